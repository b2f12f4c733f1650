//! All the relations of periodic arrays, without the matrix of all their shifts.
//!
//! A reversed period s is an element of k[x, y]/(x^m - 1, y^n - 1), and the relations are the f with f s = 0. No route
//! rests on luck.
//!
//! | case | method |
//! |---|---|
//! | pairwise coprime periods | the diagonal is one sequence with the same complexity |
//! | the field holds the periods' roots of unity | a Fourier transform (`fourier`) |
//! | large, with factors 2 or the characteristic in its periods | a test on a much smaller period (`unit`) |
//! | large, the characteristic divides the periods, complexity only | the least period that tells (`vanishing`) |
//! | in general | Euclid's algorithm over k\[y\]/(y^n - 1), with a block for each further plane or array (`euclid`) |
//! | large, separable, and Euclid's algorithm does not end early | a power of s generates the relations (`complement`) |
//! | small, or with a common period far larger than each array's own | the blocked walk on all the shifts |
//!
//! For an n x n period, Euclid's algorithm takes about n^4 operations that are matrix products, and keeps a few rows of
//! n^2 entries. A kernel of a polynomial matrix would need n^3 memory, and Sakata's algorithm n^5 operations.
//!
//! The basis then follows for the order at hand (`basis`). That can cost min(r, N - r)^3 for a complexity r and a period
//! of N entries, so the relations of a large array can pass the limit `size` while its complexity is quick.

mod basis;
mod complement;
mod euclid;
mod fourier;
mod rational;
mod shifts;
mod solver;
mod torus;
mod triangular;
mod unit;
mod vanishing;

use dashu_base::Gcd;

use self::solver::Solver;
use crate::field::{Rationals, with_field};
use crate::{Control, Result, Ring, Vector, kernel};

/// One period of an array, the last index running fastest.
pub(crate) struct Period {
    /// One for each variable, none zero.
    pub(crate) lengths: Vec<usize>,
    pub(crate) entries: Vector,
}

/// The relations common to the vectors, each a list of arrays of one shape. `plain` asks for the plain
/// Sweedler-Taylor algorithm.
pub(crate) fn relations(
    ring: &Ring,
    vectors: &[Vec<Period>],
    plain: bool,
    control: &Control,
) -> Result<kernel::Answer> {
    let components = Some(vectors[0].len()).filter(|&count| count > 1);
    control.in_parallel(is_large(vectors), || {
        with_field!(ring.field(), |field| {
            let solver = Solver::new(field, ring.order(), vectors, control);
            if plain { solver.plain() } else { solver.relations() }?.into_answer(field, ring, components, control)
        }, rationals => {
            let solver = Solver::new(&Rationals, ring.order(), vectors, control);
            if plain { solver.plain() } else { solver.lifted_relations() }?.into_answer(&Rationals, ring, components, control)
        })
    })
}

/// The size of the staircase of [`relations`], for much less work.
pub(crate) fn complexity(ring: &Ring, vectors: &[Vec<Period>], plain: bool, control: &Control) -> Result<usize> {
    if plain {
        return Ok(relations(ring, vectors, plain, control)?.staircase.len());
    }
    control.in_parallel(is_large(vectors), || {
        with_field!(ring.field(), |field| Solver::new(field, ring.order(), vectors, control).complexity(),
            rationals => Solver::new(&Rationals, ring.order(), vectors, control).lifted_complexity())
    })
}

fn is_large(vectors: &[Vec<Period>]) -> bool {
    vectors.iter().any(|arrays| arrays[0].entries.len() > 2000)
}

fn lcm(a: usize, b: usize) -> Option<usize> {
    (a / a.gcd(b)).checked_mul(b)
}
