//! Difference systems.

use recurra::system::{Answer, Definition, Expression, Ranking, Want};

use super::solvers::solve;
use super::{Result, ffi};
use crate::c::{RecurraControl, RecurraField};

fn expressions(answer: &Answer, list: Option<&[Expression]>) -> Vec<ffi::Expression> {
    let term = |(coefficient, place): (String, Option<(usize, Vec<i32>)>)| {
        let is_free = place.is_none();
        let (function, shift) = place.unwrap_or_default();
        ffi::ShiftedTerm { coefficient, is_free, function, shift }
    };
    let expression =
        |own| ffi::Expression { text: answer.show(own), terms: answer.terms(own).into_iter().map(term).collect() };
    list.unwrap_or_default().iter().map(expression).collect()
}

pub(super) fn solve_system(
    field: &RecurraField,
    system: ffi::System,
    only_reduce: bool,
    control: &RecurraControl,
) -> Result<ffi::SystemAnswer> {
    solve(control, |control| {
        let problem = Definition::new(system.indices, system.functions)
            .with_field(field.0.clone())
            .with_parameters(system.parameters)
            .with_equations(system.equations)
            .with_reduce(system.reduce)
            .with_eliminate(system.eliminate)
            .with_order(&system.order)
            .with_ranking(if system.elimination_ranking { Ranking::Elimination } else { Ranking::Orderly })
            .with_invertible(system.invertible)
            .check(control)?;
        let answer = if only_reduce { problem.with_want([Want::Reduced]) } else { problem }.solve(control)?;
        let masters = answer.masters().flatten();
        Ok(ffi::SystemAnswer {
            janet_like_basis: expressions(&answer, answer.janet_like_basis()),
            groebner_basis: expressions(&answer, answer.groebner_basis()),
            reduced: expressions(&answer, answer.reduced()),
            masters: expressions(&answer, masters),
            finite: masters.is_some(),
        })
    })
}
