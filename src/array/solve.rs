//! The way from a problem to its answer: periods, sequences, QQ and finite fields each have their own.

use super::answer::Answer;
use super::evidence::{assess, unscaled};
use super::fit::{Fit, Relation};
use super::problem::{Algorithm, Problem};
use super::sakata::{self, Segments, Step};
use super::table::Table;
use super::task::Task;
use super::{periods, rational, routes};
use crate::field::{Arithmetic, with_field};
use crate::tuning::crossover;
use crate::{Control, Error, Limit, Result, Term, sequence};

/// A table with fewer entries is solved before threads would have started.
const THREADS_FROM: usize = 4000;
/// A shorter sequence goes faster through Sakata's algorithm than through a second problem.
const SEQUENCE_FROM: usize = 64;

impl Problem {
    /// Finds the relations.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        self.check(control)?;
        if self.periodic && self.algorithm != Algorithm::Sakata {
            return periods::solve(self, control);
        }
        let size: usize = self.vectors.iter().flatten().map(Table::len).sum();
        self.with_task(control, |task| control.in_parallel(size > THREADS_FROM, || solve(task)))
    }

    /// The steps of Sakata's algorithm, whichever algorithm is chosen. Of a table that is not an initial segment of
    /// the order, they cover the longest one inside it.
    pub fn trace(&self, control: &Control) -> Result<Vec<Step>> {
        self.check(control)?;
        self.with_task(control, |task| {
            with_field!(self.ring.field(), |field| {
                sakata::trace(field, &self.ring, &task.data(field), &task.segments, control)
            })
        })
    }

    fn with_task<R>(&self, control: &Control, work: impl FnOnce(&Task) -> Result<R>) -> Result<R> {
        if self.periodic {
            let (vectors, periods) = periods::written_out(&self.vectors, control)?;
            let segments = Segments::PERIODIC;
            return work(&Task { problem: self, vectors: &vectors, periods: &periods, segments, control });
        }
        let segments = Segments::new(self.ring.order(), &self.vectors, control)?;
        work(&Task { problem: self, vectors: &self.vectors, periods: &[], segments, control })
    }
}

fn solve(task: &Task) -> Result<Answer> {
    let Problem { ring, algorithm, .. } = task.problem;
    if let (Algorithm::Sakata, Some((vector, gap))) = (algorithm, &task.segments.gap) {
        return Err(Error::unsupported(format!(
            "sakata needs an initial segment of the order, but {} lacks the entry at {gap:?} and has later ones; \
             leave the algorithm out",
            task.problem.place(*vector)
        )));
    }
    let is_sequence = ring.order().variables() == 1 && task.vectors[0].len() == 1;
    if *algorithm == Algorithm::Auto && is_sequence && task.vectors[0][0].len() >= crossover(SEQUENCE_FROM, 4) {
        return with_field!(ring.field(), |field| {
            assess(field, task, &task.data(field), &sequence_fit(field, task)?, unscaled)
        });
    }
    with_field!(
        ring.field(),
        |field| {
            let data = task.data(field);
            assess(field, task, &data, &routes::fit(field, ring.field(), task, &data)?, unscaled)
        },
        rationals => rational::solve(task)
    )
}

/// In one variable the answer is the shortest recurrence.
fn sequence_fit<F: Arithmetic>(field: &F, task: &Task) -> Result<Fit<F::Element>> {
    let sequences = task.vectors.iter().map(|tables| tables[0].entries.clone()).collect();
    let answer = sequence::Problem::new(sequences).solve(task.control)?;
    let degree = answer.linear_complexity;
    task.control.check(Limit::Staircase, degree, "the staircase's size")?;
    let power = |exponent: usize| Term::new(&[exponent as u32], 0);
    let tail = answer.minimal_polynomial.values(field)[..degree].to_vec();
    Ok(Fit {
        staircase: (0..degree).map(power).collect(),
        relations: vec![Relation { lead: power(degree), tail, determined: answer.unique }],
        groebner: true,
        consistent: true,
        full_rank: false,
        pivots: 0,
    })
}
