//! Difference systems, with their values and closed forms.

use recurra::recurrence::{self, ClosedForm, Value};
use recurra::system::{Answer, Definition, Expression, Ranking, Want};

use super::solvers::solve;
use super::{Result, ffi};
use crate::c::{self, RecurraControl, RecurraField, RecurraVector};
use crate::guard::input;

pub(super) fn expressions(answer: &Answer, list: Option<&[Expression]>) -> Vec<ffi::Expression> {
    let term = |(coefficient, place): (String, Option<(usize, Vec<i32>)>)| {
        let is_free = place.is_none();
        let (function, shift) = place.unwrap_or_default();
        ffi::ShiftedTerm { coefficient, is_free, function, shift }
    };
    let expression =
        |own| ffi::Expression { text: answer.show(own), terms: answer.terms(own).into_iter().map(term).collect() };
    list.unwrap_or_default().iter().map(expression).collect()
}

fn definition(field: &RecurraField, system: ffi::System) -> Definition {
    Definition::new(system.indices, system.functions)
        .with_field(field.0.clone())
        .with_parameters(system.parameters)
        .with_equations(system.equations)
        .with_reduce(system.reduce)
        .with_eliminate(system.eliminate)
        .with_order(&system.order)
        .with_ranking(if system.elimination_ranking { Ranking::Elimination } else { Ranking::Orderly })
        .with_invertible(system.invertible)
}

pub(super) fn solve_system(
    field: &RecurraField,
    system: ffi::System,
    only_reduce: bool,
    control: &RecurraControl,
) -> Result<ffi::SystemAnswer> {
    solve(control, |control| {
        let problem = definition(field, system).check(control)?;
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

/// The indices of a term that is left open stand where its shifts would.
fn expression(value: &Value) -> recurra::Result<ffi::Expression> {
    let index = |text: &String| text.parse().map_err(|_| input(format!("{} is left open, far from 0", value.target())));
    let term = |(coefficient, place): (String, Option<(usize, Vec<String>)>)| {
        let is_free = place.is_none();
        let (function, indices) = place.unwrap_or_default();
        Ok(ffi::ShiftedTerm {
            coefficient,
            is_free,
            function,
            shift: indices.iter().map(index).collect::<recurra::Result<_>>()?,
        })
    };
    Ok(ffi::Expression {
        text: value.text().to_owned(),
        terms: value.terms().into_iter().map(term).collect::<recurra::Result<_>>()?,
    })
}

pub(super) fn values_at(
    field: &RecurraField,
    system: ffi::System,
    initial: Vec<String>,
    control: &RecurraControl,
) -> Result<Vec<ffi::Expression>> {
    solve(control, |control| {
        let definition = definition(field, system).with_initial(initial).with_want([Want::Reduced]);
        let answer = recurrence::Problem::new(&definition, control)?.solve(control)?;
        if answer.system().and_then(Answer::reduced).is_some_and(|forms| !forms.is_empty()) {
            return Err(input("a value needs whole-number indices"));
        }
        answer.values().iter().map(expression).collect()
    })
}

/// An empty formula stands for none.
fn shared(form: Option<ClosedForm>) -> ffi::ClosedForm {
    let (formula, from) = form.map(|form| (form.formula().to_owned(), form.from())).unwrap_or_default();
    ffi::ClosedForm { formula, from }
}

pub(super) fn closed_forms(
    field: &RecurraField,
    system: ffi::System,
    initial: Vec<String>,
    control: &RecurraControl,
) -> Result<Vec<ffi::ClosedForm>> {
    solve(control, |control| {
        Ok(c::closed_forms(definition(field, system).with_initial(initial), control)?.into_iter().map(shared).collect())
    })
}

pub(super) fn closed_form(terms: &RecurraVector, control: &RecurraControl) -> Result<ffi::ClosedForm> {
    solve(control, |control| c::sequence_closed_form(&terms.0, control).map(shared))
}
