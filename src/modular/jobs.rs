//! Independent jobs, shared among threads and among the processes of a cluster.
//!
//! Every process runs the same program and reaches each call here with the same arguments. It does its own share,
//! and receives the others' results, or the first error, so that all go on, or stop, together.

use crate::{Cluster, Control, Error, ErrorKind, Result, parallel};

/// An error travels as one more than its position here; 0 announces results.
const KINDS: [ErrorKind; 5] =
    [ErrorKind::Internal, ErrorKind::Input, ErrorKind::Limit, ErrorKind::Unsupported, ErrorKind::Cancelled];

/// The words that `job(0)` to `job(count - 1)` give, in order.
pub(crate) fn run_jobs(
    control: &Control,
    count: usize,
    job: &(dyn Fn(usize) -> Result<Vec<u64>> + Sync),
) -> Result<Vec<Vec<u64>>> {
    let (rank, size) = control.cluster().map_or((0, 1), |cluster| (cluster.rank(), cluster.size()));
    let share = count.saturating_sub(rank).div_ceil(size);
    let mine = parallel::map(share, |turn| control.checkpoint().and_then(|()| job(rank + turn * size)));
    let mine: Result<Vec<Vec<u64>>> = mine.into_iter().collect();
    let Some(cluster) = control.cluster() else { return mine };
    let messages = exchange(cluster, mine)?;
    let mut shares: Vec<_> = messages.iter().map(|message| unpack(&message[1..])).collect();
    let results: Option<_> = (0..count).map(|index| shares[index % size].next().map(<[u64]>::to_vec)).collect();
    results.ok_or_else(out_of_step)
}

/// The words that `job` gives on the first process, which alone runs it.
pub(crate) fn on_first_rank(control: &Control, job: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
    let Some(cluster) = control.cluster() else { return job() };
    let mine = if cluster.rank() == 0 { job().map(|words| vec![words]) } else { Ok(Vec::new()) };
    let messages = exchange(cluster, mine)?;
    unpack(&messages[0][1..]).next().map(<[u64]>::to_vec).ok_or_else(out_of_step)
}

impl dyn Cluster + '_ {
    /// Waits until every process has finished its problem. One that stopped early, as at a deadline, thereby stops the
    /// others, and the next problem finds all in step.
    pub fn rejoin(&self) {
        while self.exchange(Vec::new()).is_ok_and(|messages| messages.iter().any(|message| !message.is_empty())) {}
    }
}

fn exchange(cluster: &dyn Cluster, mine: Result<Vec<Vec<u64>>>) -> Result<Vec<Vec<u64>>> {
    let message = match mine {
        Ok(results) => pack(vec![0], &results),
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
        None => Ok(messages),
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

/// Appends each list to `words`, after its length.
pub(crate) fn pack(mut words: Vec<u64>, lists: &[Vec<u64>]) -> Vec<u64> {
    words.reserve(lists.iter().map(|list| 1 + list.len()).sum());
    for list in lists {
        words.push(list.len() as u64);
        words.extend_from_slice(list);
    }
    words
}

/// The lists that [`pack`] appended.
pub(crate) fn unpack(mut words: &[u64]) -> impl Iterator<Item = &[u64]> {
    std::iter::from_fn(move || {
        let (&length, rest) = words.split_first()?;
        let list;
        (list, words) = rest.split_at_checked(length as usize)?;
        Some(list)
    })
}
