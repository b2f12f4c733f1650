//! Tables over QQ: lifted from images modulo primes, and proved.
//!
//! Relations that hold exactly at their shifts bound the staircase from above. A rank modulo a prime is at most the
//! rank over QQ, so where it is full it bounds the staircase from below and settles which relations are determined.
//! Where it is not full no image proves anything, and the work is done in fractions.

use dashu_ratio::RBig;

use super::Answer;
use super::data::{Arrays, Data};
use super::evidence::{all_hold, checked_shifts};
use super::fit::{Fit, Relation};
use super::routes::Task;
use crate::field::{Rationals, SmallPrime, clear_denominators};
use crate::modular::{Image, lift, reduce};
use crate::{Field, Result, Term};

pub(super) fn solve(task: &Task) -> Result<Answer> {
    let data = task.data(&Rationals);
    let accept = |shape: &[u64], values| {
        if shape.is_empty() {
            return task.solve_in(&Rationals).map(Some);
        }
        let mut fit = decode(shape, values, task.problem.ring.order().variables());
        if !holds(task, &data, &fit)? {
            return Ok(None);
        }
        // An inconsistent image refutes consistency. A Gröbner basis that holds throughout whole segments
        // regenerates them.
        if fit.consistent && !(task.segments.are_whole() && fit.groebner) {
            fit.consistent = task.is_consistent(&Rationals, task.problem.ring.field(), &data, &fit)?;
        }
        task.answer(&Rationals, &data, &fit).map(Some)
    };
    lift(task.control, |prime| image(task, &data, prime), accept)
}

/// The image has an empty shape if its ranks prove nothing.
fn image(task: &Task, exact: &Data<RBig>, prime: &SmallPrime) -> Result<Option<Image>> {
    let reduced = |arrays: &Arrays<RBig>| arrays.components.iter().map(|entries| reduce(prime, entries)).collect();
    let Some(entries) = exact.vectors.iter().map(reduced).collect::<Option<Vec<Vec<_>>>>() else { return Ok(None) };
    let data = exact.with_entries(&entries);
    let fit = task.fit(prime, &Field::of_prime(prime.modulus().into()), &data)?;
    let mut full_rank = fit.full_rank;
    if !fit.is_unique() {
        for checked in checked_shifts(&data, &fit, task.control) {
            let (relation, shifts) = checked?;
            full_rank &= relation.determined || shifts.iter().sum::<usize>() < relation.tail.len();
        }
    }
    Ok(Some(if full_rank { encode(&fit) } else { Image { shape: Vec::new(), values: Vec::new() } }))
}

/// Whether each relation vanishes at its shifts. Whole numbers spare a greatest common divisor at every step.
fn holds(task: &Task, data: &Data<RBig>, fit: &Fit<RBig>) -> Result<bool> {
    let whole = |numbers: &[RBig]| -> Vec<RBig> { clear_denominators(numbers).0.into_iter().map(RBig::from).collect() };
    let scaled = |arrays: &Arrays<RBig>| {
        whole(&arrays.components.concat()).chunks(arrays.shape.len()).map(<[RBig]>::to_vec).collect()
    };
    let entries: Vec<Vec<_>> = data.vectors.iter().map(scaled).collect();
    all_hold(&Rationals, &data.with_entries(&entries), fit, |coefficients| whole(&coefficients), task.control)
}

fn encode(fit: &Fit<u32>) -> Image {
    let pivots = if fit.is_unique() { 0 } else { fit.pivots };
    let mut shape = vec![pivots, fit.consistent.into(), fit.groebner.into(), fit.staircase.len() as u64];
    shape.extend(fit.staircase.iter().flat_map(Term::words));
    for relation in &fit.relations {
        shape.extend([relation.tail.len() as u64, relation.determined.into()].into_iter().chain(relation.lead.words()));
    }
    Image { shape, values: fit.relations.iter().flat_map(|relation| &relation.tail).copied().collect() }
}

fn decode(shape: &[u64], values: Vec<RBig>, variables: usize) -> Fit<RBig> {
    let (staircase, relations) = shape[4..].split_at(shape[3] as usize * (variables + 1));
    let mut values = values.into_iter();
    let relation = |words: &[u64]| Relation {
        tail: values.by_ref().take(words[0] as usize).collect(),
        determined: words[1] == 1,
        lead: Term::of_words(&words[2..]),
    };
    Fit {
        staircase: staircase.chunks(variables + 1).map(Term::of_words).collect(),
        relations: relations.chunks(variables + 3).map(relation).collect(),
        pivots: shape[0],
        consistent: shape[1] == 1,
        groebner: shape[2] == 1,
        full_rank: true,
    }
}
