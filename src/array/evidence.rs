//! The shifts at which the walk checks each relation, and what they say about it.

use rustc_hash::FxHashSet;

use super::answer::{Answer, Evidence, Verdict};
use super::data::{Data, Shifts};
use super::fit::{Fit, Relation};
use super::task::Task;
use crate::field::Arithmetic;
use crate::{Control, Result, Term};

/// Each relation with the shifts at which its leading term and the staircase terms below land on known entries.
pub(super) fn checked_shifts<'a, E: Clone + Default + PartialEq>(
    data: &'a Data<E>,
    fit: &'a Fit<E>,
    control: &'a Control,
) -> impl Iterator<Item = Result<(&'a Relation<E>, Shifts)>> {
    let (mut shifts, mut done) = (data.all_shifts(), 0);
    fit.relations.iter().map(move |relation| {
        let added = &fit.staircase[std::mem::replace(&mut done, relation.tail.len())..done];
        restrict_to_all(data, &mut shifts, added.iter(), control)?;
        let mut own = shifts.clone();
        data.restrict(&mut own, &relation.lead);
        Ok((relation, own))
    })
}

/// Keeps the shifts at which all the terms land on known entries. A term lands wherever a multiple of it does.
fn restrict_to_all<'a, E: Clone + Default + PartialEq>(
    data: &Data<E>,
    shifts: &mut Shifts,
    terms: impl Iterator<Item = &'a Term> + Clone,
    control: &Control,
) -> Result<()> {
    let all: FxHashSet<&Term> = terms.clone().collect();
    for term in terms.filter(|term| (0..term.exponents.len()).all(|variable| !all.contains(&term.times(variable)))) {
        control.checkpoint()?;
        data.restrict(shifts, term);
    }
    Ok(())
}

/// Replaces the coefficients of a relation by a multiple that is quicker to compute with.
pub(super) type Rescale<E> = fn(Vec<E>) -> Vec<E>;

pub(super) fn unscaled<E>(coefficients: Vec<E>) -> Vec<E> {
    coefficients
}

/// Whether each relation vanishes at its shifts.
pub(super) fn all_hold<F: Arithmetic>(
    field: &F,
    data: &Data<F::Element>,
    fit: &Fit<F::Element>,
    rescale: Rescale<F::Element>,
    control: &Control,
) -> Result<bool> {
    for checked in checked_shifts(data, fit, control) {
        let (relation, shifts) = checked?;
        let coefficients = rescale([&relation.tail[..], &[field.one()]].concat());
        let terms = fit.support(relation).zip(&coefficients);
        if data.fails(field, terms, None, &shifts, control)? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn assess<F: Arithmetic>(
    field: &F,
    task: &Task,
    data: &Data<F::Element>,
    fit: &Fit<F::Element>,
    rescale: Rescale<F::Element>,
) -> Result<Answer> {
    // A consistent relation holds everywhere, and on an initial segment the walk leaves out no shift.
    let may_fail = !fit.consistent && !task.segments.are_whole();
    let fails_elsewhere = |relation: &Relation<F::Element>, checked: &Shifts| {
        let coefficients = rescale([&relation.tail[..], &[field.one()]].concat());
        let terms = fit.support(relation).zip(&coefficients).filter(|(_, coefficient)| !field.is_zero(coefficient));
        let mut shifts = data.all_shifts();
        restrict_to_all(data, &mut shifts, terms.clone().map(|(term, _)| term), task.control)?;
        data.fails(field, terms, Some(checked), &shifts, task.control)
    };
    let weigh = |(relation, checked): (&Relation<F::Element>, Shifts)| {
        let shifts = checked.iter().sum();
        let unknowns = relation.tail.len();
        let verdict = if !relation.determined {
            Verdict::Undetermined
        } else if may_fail && fails_elsewhere(relation, &checked)? {
            Verdict::Contradicted
        } else if shifts == unknowns && !task.problem.periodic {
            Verdict::Fitted
        } else {
            Verdict::Confirmed
        };
        Ok(Evidence { shifts, unknowns, verdict })
    };
    let ring = &task.problem.ring;
    Ok(Answer {
        ring: ring.clone(),
        rank: task.problem.rank,
        relations: fit.polynomials(field, ring.field()),
        staircase: fit.staircase.clone(),
        linear_complexity: fit.staircase.len(),
        unique: fit.is_unique(),
        consistent: fit.consistent,
        evidence: checked_shifts(data, fit, task.control).map(|checked| weigh(checked?)).collect::<Result<_>>()?,
    })
}
