//! Tables over QQ: lifted from images modulo primes, and proved.
//!
//! Relations that hold exactly at their shifts bound the staircase from above. A rank modulo a prime is at most the
//! rank over QQ, so where it is full it bounds the staircase from below and settles which relations are determined.
//! Where it is not full, and for the claim that the relations regenerate the table, a [`Referee`] confirms the image.

use super::answer::Answer;
use super::data::{Arrays, Data};
use super::evidence::{all_hold, assess, checked_shifts};
use super::fit::{Fit, Relation};
use super::routes;
use super::task::Task;
use crate::field::{Ratio, Rationals, SmallPrime, clear_denominators};
use crate::matrix::Linear;
use crate::modular::{Image, Referee, lift, reduce};
use crate::univariate::Convolution;
use crate::{Field, Result, Term};

pub(super) fn solve(task: &Task) -> Result<Answer> {
    // A multiple of a vector has the same relations, and whole numbers spare a gcd at every step.
    let given = task.data(&Rationals);
    let scaled = |arrays: &Arrays<Ratio>| {
        whole(arrays.components.concat()).chunks(arrays.shape.len()).map(<[Ratio]>::to_vec).collect()
    };
    let entries: Vec<Vec<_>> = given.vectors.iter().map(scaled).collect();
    let data = given.with_entries(&entries);
    let mut referee = Referee::new(&Vec::from_iter(entries.iter().flatten().map(Vec::as_slice)), task.control);

    let image = |prime: &SmallPrime| {
        let fit = fit_modulo(prime, task, &data)?;
        let values = fit.relations.iter().flat_map(|relation| &relation.tail).copied().collect();
        Ok(Some(Image { shape: encode(&fit), values }))
    };
    lift(task.control, image, |shape, values| {
        let fit = decode(shape, values, task.problem.ring.order().variables());
        if !all_hold(&Rationals, &data, &fit, whole, task.control)? {
            return Ok(None);
        }
        if !is_proved(task, &data, &fit)?
            && !referee.confirms(&|prime| Ok(Some(encode(&fit_modulo(prime, task, &data)?) == shape)))?
        {
            return Ok(None);
        }
        assess(&Rationals, task, &data, &fit, whole).map(Some)
    })
}

fn whole(numbers: Vec<Ratio>) -> Vec<Ratio> {
    clear_denominators(&numbers).0.into_iter().map(Ratio::from).collect()
}

fn fit_modulo<F: Linear + Convolution>(prime: &F, task: &Task, integers: &Data<Ratio>) -> Result<Fit<F::Element>> {
    let reduced = |entries: &&[Ratio]| reduce(prime, entries).expect("whole numbers");
    let entries: Vec<Vec<_>> =
        integers.vectors.iter().map(|arrays| arrays.components.iter().map(reduced).collect()).collect();
    routes::fit(prime, &Field::of_prime(prime.characteristic()), task, &integers.with_entries(&entries))
}

/// Whether all else follows from the image, once the relations hold.
fn is_proved(task: &Task, data: &Data<Ratio>, fit: &Fit<Ratio>) -> Result<bool> {
    // An inconsistent image refutes consistency. A Gröbner basis that holds throughout whole segments regenerates them.
    let regenerates = task.segments.are_whole() && fit.groebner;
    if !fit.full_rank || fit.consistent && !regenerates {
        return Ok(false);
    }
    for checked in checked_shifts(data, fit, task.control) {
        let (relation, shifts) = checked?;
        if !relation.determined && shifts.iter().sum::<usize>() >= relation.tail.len() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The words of a shape before its terms.
const HEAD: usize = 5;

fn encode<E>(fit: &Fit<E>) -> Vec<u64> {
    let pivots = if fit.is_unique() { 0 } else { fit.pivots };
    let head: [u64; HEAD] =
        [pivots, fit.consistent.into(), fit.groebner.into(), fit.full_rank.into(), fit.staircase.len() as u64];
    let mut shape = head.to_vec();
    shape.extend(fit.staircase.iter().flat_map(Term::words));
    for relation in &fit.relations {
        shape.extend([relation.tail.len() as u64, relation.determined.into()].into_iter().chain(relation.lead.words()));
    }
    shape
}

fn decode(shape: &[u64], values: Vec<Ratio>, variables: usize) -> Fit<Ratio> {
    let (staircase, relations) = shape[HEAD..].split_at(shape[4] as usize * (variables + 1));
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
        full_rank: shape[3] == 1,
    }
}
