//! Values and closed forms of recurrences at whole-number indices.
//!
//! Each equation, at each point where it holds, is one linear equation on values. [`store`] eliminates them as they
//! come, so a coefficient that vanishes is never divided by. [`line`] and [`grid`] choose the points, in one index and
//! in several. Where a [`companion`] matrix exists, [`far`] jumps over long stretches and [`closed`] finds formulas.

mod base_cases;
mod closed;
mod companion;
mod dense;
mod factorials;
mod far;
mod grid;
mod growth;
mod instances;
mod line;
mod problem;
mod recurrence;
mod scalars;
mod schedule;
mod store;

pub(crate) use closed::{Factor, Formula, Part, closed_forms};
pub(crate) use growth::{Growth, Linear};
pub(crate) use problem::{Argument, Bounds, Equation, Problem, Summand, Unknown};
pub use recurrence::Recurrence;
pub(crate) use scalars::Scalars;
pub(crate) use store::Form;

use crate::{Control, Result};

/// Each target, whose indices are all fixed, as a combination of the values that the equations leave open.
pub(crate) fn values(problem: &Problem, targets: &[Equation], control: &Control) -> Result<Vec<Form>> {
    match problem.indices() {
        1 => line::values(problem, targets, control),
        _ => grid::values(problem, targets, control),
    }
}
