//! Independent jobs, shared among threads and among the processes of a cluster.
//!
//! Every process runs the same program and reaches each call here with the same arguments. It does its own share,
//! and receives the others' results, or the first error, so that all go on, or stop, together.

use std::time::{Duration, Instant};

use super::Message;
use crate::{Cluster, Control, Error, ErrorKind, Result, parallel, tuning};

/// An error travels as one more than its position here; 0 announces results.
const KINDS: [ErrorKind; 5] =
    [ErrorKind::Internal, ErrorKind::Input, ErrorKind::Limit, ErrorKind::Unsupported, ErrorKind::Cancelled];

/// What `job(0)` to `job(count - 1)` give, in order.
pub(crate) fn run_jobs<T: Message>(
    control: &Control,
    count: usize,
    job: &(dyn Fn(usize) -> Result<T> + Sync),
) -> Result<Vec<T>> {
    let Some(cluster) = control.cluster() else { return run_here(control, count, job) };
    // Processes differ in speed. Each stops after a while, and what is left is dealt out again.
    let patience = Duration::from_millis(tuning::crossover(150, 0) as u64);
    let fewest = tuning::crossover(8, 1) * parallel::threads();
    let mut results: Vec<Option<T>> = (0..count).map(|_| None).collect();
    let mut pending: Vec<usize> = (0..count).collect();
    while !pending.is_empty() {
        let dealt = |rank: usize| pending.iter().copied().skip(rank).step_by(cluster.size());
        let (mine, start) = (Vec::from_iter(dealt(cluster.rank())), Instant::now());
        let if_in_time = |turn| (turn < fewest || start.elapsed() < patience).then(|| job(mine[turn])).transpose();
        for (rank, share) in exchange(cluster, run_here(control, mine.len(), &if_in_time))?.into_iter().enumerate() {
            if share.len() != dealt(rank).len() {
                return Err(out_of_step());
            }
            dealt(rank).zip(share).for_each(|(index, result)| results[index] = result);
        }
        pending.retain(|&index| results[index].is_none());
    }
    Ok(results.into_iter().flatten().collect())
}

/// The same on this process's threads alone, for results that take longer to send than to compute.
pub(crate) fn run_here<T: Send>(
    control: &Control,
    count: usize,
    job: &(dyn Fn(usize) -> Result<T> + Sync),
) -> Result<Vec<T>> {
    parallel::map(count, |index| control.checkpoint().and_then(|()| job(index))).into_iter().collect()
}

/// The words that `job` gives on the first process, which alone runs it.
pub(crate) fn on_first_rank(control: &Control, job: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
    let Some(cluster) = control.cluster() else { return job() };
    Ok(exchange(cluster, if cluster.rank() == 0 { job() } else { Ok(Vec::new()) })?.swap_remove(0))
}

/// What each process has, by rank, or the first error.
pub(crate) fn from_all_ranks<T: Message>(control: &Control, mine: Result<T>) -> Result<Vec<T>> {
    match control.cluster() {
        Some(cluster) => exchange(cluster, mine),
        None => Ok(vec![mine?]),
    }
}

impl dyn Cluster + '_ {
    /// Waits until every process has finished its problem. One that stopped early, as at a deadline, thereby stops the
    /// others, and the next problem finds all in step.
    pub fn rejoin(&self) {
        while self.exchange(Vec::new()).is_ok_and(|messages| messages.iter().any(|message| !message.is_empty())) {}
    }
}

fn exchange<T: Message>(cluster: &dyn Cluster, mine: Result<T>) -> Result<Vec<T>> {
    let message = match &mine {
        Ok(results) => {
            let mut words = vec![0];
            results.write(&mut words);
            words
        }
        Err(error) => {
            let kind = KINDS.iter().position(|&kind| kind == error.kind()).unwrap_or(0);
            [kind as u64 + 1].into_iter().chain(error.message().chars().map(u64::from)).collect()
        }
    };
    let messages = cluster.exchange(message)?;
    if messages.len() != cluster.size() {
        return Err(out_of_step());
    }
    match messages.iter().map(|message| message.split_first()).find(|message| !matches!(message, Some((0, _)))) {
        None => {
            let mut mine = mine.ok();
            let read = |(rank, message): (usize, &Vec<u64>)| {
                if rank == cluster.rank() { mine.take() } else { T::read(&mut &message[1..]) }
            };
            messages.iter().enumerate().map(read).collect::<Option<_>>().ok_or_else(out_of_step)
        }
        Some(None) => Err(Error::limit("another process of the cluster has stopped")),
        Some(Some((&kind, text))) => {
            let text: String = text.iter().filter_map(|&letter| char::from_u32(letter as u32)).collect();
            Err(Error::new(*KINDS.get(kind as usize - 1).ok_or_else(out_of_step)?, text))
        }
    }
}

fn out_of_step() -> Error {
    Error::input("the processes of the cluster are out of step; give each the same problem and options")
}
