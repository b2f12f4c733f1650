//! Independent jobs, shared among threads and among the processes of a cluster.

use crate::{Control, Result, parallel};

/// The words that `job(0)` to `job(count - 1)` give, in order.
pub(crate) fn run_jobs(
    control: &Control,
    count: usize,
    job: &(dyn Fn(usize) -> Result<Vec<u64>> + Sync),
) -> Result<Vec<Vec<u64>>> {
    parallel::map(count, |index| control.checkpoint().and_then(|()| job(index))).into_iter().collect()
}
