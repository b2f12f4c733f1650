//! Faugère's F4 over a finite field: all the S-pairs of a degree are reduced together, as one sparse matrix.
//!
//! An element is kept as a *rule* that rewrites its leading term to its tail. The work on terms (`rules`, `builder`,
//! `macaulay`, `run`) is apart from the work on coefficients (`numbers`, `sweep`), so only the latter is compiled for each field,
//! and a run that was recorded modulo one prime is replayed modulo others without touching a term (`trace`).

mod builder;
mod macaulay;
mod numbers;
mod rules;
mod run;
mod sweep;
mod table;
mod trace;

use std::sync::Arc;

pub(super) use trace::Recording;

use super::job::{Found, Job};
use crate::{Control, Result};

/// Solves the job in its own order. A `recording` is replayed if it fits, and is otherwise made anew.
pub(super) fn solve(job: &Job, recording: Option<&Recording>, control: &Control) -> Result<Found> {
    if let Some(trace) = recording.and_then(Recording::trace).filter(|trace| trace.fits(job))
        && let Some(found) = numbers::with(job, &mut |numbers| trace.replay(job, numbers, control))?
    {
        return Ok(found);
    }
    let found = numbers::with(job, &mut |numbers| {
        let trace = run::run(job, numbers, recording.is_some(), control)?;
        let found = trace.found(job, numbers);
        recording.inspect(|recording| recording.keep(Some(Arc::new(trace))));
        Ok(found)
    })?;
    Ok(found.expect("a run keeps no zero coefficient"))
}
