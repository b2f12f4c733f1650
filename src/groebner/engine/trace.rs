//! Traverso's Gröbner traces: the matrices of a run, less the tasks that brought nothing, to run again on other numbers.
//!
//! A replay finds elements of the ideal, with the recorded terms or not at all. They are a basis if the recorded
//! prime was lucky.

use std::sync::{Arc, Mutex, PoisonError};

use super::macaulay::Macaulay;
use super::numbers::Numbers;
use super::rules::Placement;
use crate::groebner::job::{Found, Job, Outline};
use crate::{Control, Result, Term};

pub(super) struct Step {
    pub(super) matrix: Macaulay,
    /// Of the rows that it gives: an echelon form if they have leads, and otherwise normal forms.
    pub(super) placements: Vec<Placement>,
}

pub(super) struct Trace {
    /// The terms of the generators and of the targets.
    pub(super) inputs: Vec<Vec<Term>>,
    pub(super) steps: Vec<Step>,
    pub(super) outline: Arc<Outline>,
}

impl Trace {
    pub(super) fn fits(&self, job: &Job) -> bool {
        job.generators.iter().chain(job.targets).map(|polynomial| &polynomial.terms).eq(&self.inputs)
    }

    /// `None` if the numbers take another course.
    pub(super) fn replay(&self, job: &Job, numbers: &mut dyn Numbers, control: &Control) -> Result<Option<Found>> {
        for Step { matrix, placements } in &self.steps {
            match placements[0].lead {
                Some(_) => drop(numbers.eliminate(matrix, control)?),
                None => numbers.reduce(matrix, control)?,
            }
            let mut rows = placements.iter().enumerate();
            if numbers.rows() != placements.len() || !rows.all(|(row, placement)| numbers.keep(row, placement)) {
                return Ok(None);
            }
        }
        Ok(self.found(job, numbers))
    }

    /// The answer, once all steps are taken, unless a coefficient in it is zero.
    pub(super) fn found(&self, job: &Job, numbers: &dyn Numbers) -> Option<Found> {
        let count = self.outline.rows.len();
        let coefficients = numbers.last(count, count - job.targets.len(), job.field)?;
        Some(Found { outline: Arc::clone(&self.outline), coefficients })
    }
}

/// The latest trace, which the runs modulo all primes share.
#[derive(Default)]
pub(in crate::groebner) struct Recording(Mutex<Option<Arc<Trace>>>);

impl Recording {
    pub(super) fn trace(&self) -> Option<Arc<Trace>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn keep(&self, trace: Option<Arc<Trace>>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = trace;
    }

    pub(in crate::groebner) fn is_empty(&self) -> bool {
        self.trace().is_none()
    }

    pub(in crate::groebner) fn erase(&self) {
        self.keep(None);
    }
}
