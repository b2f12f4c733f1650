//! Guessed equations.

use recurra::guess::TableProblem;
use recurra::system::{Definition, Want};

use super::solvers::{solve, tables};
use super::system::expressions;
use super::{Result, ffi};
use crate::c::{self, RecurraControl, RecurraVector};

/// One equation, or none.
pub(super) fn guess(
    terms: &RecurraVector,
    kind: i32,
    offset: i64,
    control: &RecurraControl,
) -> Result<Vec<ffi::Equation>> {
    solve(control, |control| {
        let found = c::guessed(&terms.0, kind, offset, control)?.map(|equation| ffi::Equation {
            text: equation.to_string(),
            from: equation.from,
            surplus: equation.surplus,
            coefficients: equation.coefficients.into_iter().map(RecurraVector).collect(),
        });
        Ok(found.into_iter().collect())
    })
}

pub(super) fn guess_equations(
    only: ffi::Tables,
    indices: Vec<String>,
    control: &RecurraControl,
) -> Result<Vec<ffi::Expression>> {
    solve(control, |control| {
        let table = tables(only)?.swap_remove(0);
        let field = table.entries().field().clone();
        let equations = TableProblem::new(table).with_indices(indices.clone()).solve(control)?.equations();
        if equations.is_empty() {
            return Ok(Vec::new());
        }
        // Modulo nothing, each is its own normal form, which comes with its terms.
        let definition = Definition::new(indices, ["a"]).with_field(field).with_equations(["0"]).with_reduce(equations);
        let answer = definition.check(control)?.with_want([Want::Reduced]).solve(control)?;
        Ok(expressions(&answer, answer.reduced()))
    })
}
