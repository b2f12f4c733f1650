//! All the relations of periodic arrays, without the matrix of all their shifts.
//!
//! Coprime periods fold into one sequence. Any others go through Euclid's algorithm on polynomials whose coefficients
//! are polynomials, which gives the linear complexity; the basis then follows for the order at hand.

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
