//! Independent jobs, shared among threads and among the processes of a cluster.
//!
//! Every process runs the same program and reaches each call here with the same arguments. It does its own share,
//! and receives the others' results, or the first error, so that all go on, or stop, together.

use super::Message;
use crate::{Cluster, Control, Error, ErrorKind, Result, parallel};

/// An error travels as one more than its position here; 0 announces results.
const KINDS: [ErrorKind; 5] =
    [ErrorKind::Internal, ErrorKind::Input, ErrorKind::Limit, ErrorKind::Unsupported, ErrorKind::Cancelled];

/// What `job(0)` to `job(count - 1)` give, in order.
pub(crate) fn run_jobs<T: Message>(
    control: &Control,
    count: usize,
    job: &(dyn Fn(usize) -> Result<T> + Sync),
) -> Result<Vec<T>> {
    let (rank, size) = control.cluster().map_or((0, 1), |cluster| (cluster.rank(), cluster.size()));
    let share = count.saturating_sub(rank).div_ceil(size);
    let mine = parallel::map(share, |turn| control.checkpoint().and_then(|()| job(rank + turn * size)));
    let mine: Result<Vec<T>> = mine.into_iter().collect();
    let Some(cluster) = control.cluster() else { return mine };
    let mut shares: Vec<_> = exchange(cluster, mine)?.into_iter().map(Vec::into_iter).collect();
    (0..count).map(|index| shares[index % size].next().ok_or_else(out_of_step)).collect()
}

/// The words that `job` gives on the first process, which alone runs it.
pub(crate) fn on_first_rank(control: &Control, job: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
    let Some(cluster) = control.cluster() else { return job() };
    Ok(exchange(cluster, if cluster.rank() == 0 { job() } else { Ok(Vec::new()) })?.swap_remove(0))
}

impl dyn Cluster + '_ {
    /// Waits until every process has finished its problem. One that stopped early, as at a deadline, thereby stops the
    /// others, and the next problem finds all in step.
    pub fn rejoin(&self) {
        while self.exchange(Vec::new()).is_ok_and(|messages| messages.iter().any(|message| !message.is_empty())) {}
    }
}

/// What each process has, by rank, or the first error.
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
