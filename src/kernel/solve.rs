//! Checking a problem, and handing it to its field.

use super::answer::Answer;
use super::finite::Solver;
use super::problem::{Problem, Source};
use super::rational;
use crate::field::{Rationals, with_field};
use crate::{Control, Error, Limit, Result, Term, Vector, check_memory};

/// Smaller matrices are eliminated before threads have started.
const PARALLEL_FROM_ENTRIES: usize = 1 << 15;

impl Problem {
    /// Finds the kernel.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        let Self { ring, components, .. } = self;
        ring.field().require_field("a kernel")?;
        let entries = check(self, control)?;
        control.in_parallel(entries > PARALLEL_FROM_ENTRIES, || {
            with_field!(
                ring.field(),
                |field| Solver { field, problem: self, control }.relations()?.into_answer(field, ring, *components, control),
                rationals => rational::relations(self, control)?.into_answer(&Rationals, ring, *components, control)
            )
        })
    }
}

/// Checks fields and shapes, and estimates the number of entries in the problem's matrices.
fn check(problem: &Problem, control: &Control) -> Result<usize> {
    let Problem { ring, source, vectors, components, .. } = problem;
    let variables = ring.variables().len();
    let rank = components.unwrap_or(1);
    let check_vector = |vector: &Vector, length: usize, place: &dyn Fn() -> String| match vector.len() {
        _ if vector.field() != ring.field() => Err(Error::input("the entries belong to another field").at(place())),
        found if found != length => Err(Error::input(format!("expected {length} entries, found {found}")).at(place())),
        _ => Ok(()),
    };
    if variables == 0 || rank == 0 {
        return Err(Error::input(if rank == 0 {
            "vectors: a module needs a component"
        } else {
            "there must be a variable"
        }));
    }
    Term::check_count(rank.saturating_mul(variables), variables, "the first terms' size in bytes", control)?;
    match (source, vectors) {
        (Source::Matrices(_), Some(vectors)) if vectors.len() == rank => {}
        (Source::Matrices(_) | Source::Points(_), None) if components.is_none() => {}
        (Source::Basis(..) | Source::Custom(_), None) => {}
        _ => return Err(Error::input("vectors go with matrices, and a number of components with a map or a basis")),
    }
    match source {
        Source::Points(points) => {
            control.check(Limit::Size, points.len(), "the number of points")?;
            (0..points.len()).try_for_each(|i| check_vector(&points[i], variables, &|| format!("points[{i}]")))?;
            check_memory(points.iter().map(|point| 3 * point.bytes() + 32).sum())?;
            Ok(points.len().pow(2))
        }
        Source::Matrices(matrices) => {
            if matrices.len() != variables {
                return Err(Error::input(format!("matrices: {} matrices for {variables} variables", matrices.len())));
            }
            let size = matrices[0].len();
            for (k, rows) in matrices.iter().enumerate() {
                if rows.len() != size {
                    return Err(Error::input(format!("matrices[{k}]: expected {size} rows, found {}", rows.len())));
                }
                (0..size).try_for_each(|i| check_vector(&rows[i], size, &|| format!("matrices[{k}][{i}]")))?;
            }
            for (i, vector) in vectors.iter().flatten().enumerate() {
                check_vector(vector, size, &|| components.map_or("vector".into(), |_| format!("vectors[{i}]")))?;
            }
            check_memory(4 * matrices.iter().flatten().map(Vector::bytes).sum::<usize>())?;
            Ok(size * size)
        }
        Source::Basis(basis_ring, basis) => {
            if (basis_ring.field(), basis_ring.variables()) != (ring.field(), ring.variables()) {
                return Err(Error::input(
                    "the two rings of a change of order must have one field and the same variables",
                ));
            }
            let fits = |term: &Term| term.exponents.len() == variables && term.component() < rank;
            match basis.iter().position(|f| f.coefficients.field() != ring.field() || !f.terms.iter().all(fits)) {
                Some(i) => {
                    Err(Error::input(format!("basis[{i}]: it has another field, or other variables or components")))
                }
                None => Ok(basis.iter().map(|f| f.terms.len()).max().unwrap_or(0).pow(2)),
            }
        }
        Source::Custom(_) => Ok(usize::MAX),
    }
}
