//! The source of random primes and points, and the one way in which sample jobs are run and checkpointed.
//!
//! Every choice comes from one generator and no result depends on timing, so each rank of a cluster, and each run
//! that resumes from a checkpoint, asks for the same jobs in the same order.

use std::path::Path;

use super::journal::Journal;
use super::stable::Generator;
use super::{Attempt, Fault, Fingerprint};
use crate::field::{WordPrime, is_prime_word};
use crate::modular::Message;
use crate::modular::jobs::{self, run_jobs};
use crate::simd::doubles::PRIME_BITS;
use crate::{Cluster, Control, Limit, Result, tuning};

/// Below this, some point of a large grid is too likely to make a pivot vanish.
const SMALLEST_PRIME: u64 = 1 << 29;

/// Under the thrifty schedule the results of a round take about so many words, unless that leaves too few jobs.
const WORDS_PER_ROUND: usize = 1 << 22;
const FEWEST_JOBS_PER_ROUND: usize = 16;

/// Which samples are taken, in which order. Checkpoints depend on it, so a change is a new schedule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Schedule {
    /// For shifted systems, whose grids have many variables and wide layers.
    Plain,
    /// For few variables and long circuits: it fills idle lanes with points of later layers, finds simple denominators
    /// once for all primes, and leaves each numerator to one rank.
    Thrifty,
}

pub(crate) struct Sampler<'a> {
    pub control: &'a Control,
    pub(super) schedule: Schedule,
    /// The field's characteristic, unless it is 0.
    pub(super) prime: Option<u64>,
    random: Generator,
    /// Held by the first rank alone.
    journal: Option<Journal>,
    is_recording: bool,
    is_resuming: bool,
    jobs_done: usize,
}

impl<'a> Sampler<'a> {
    /// `None` if the field is GF(p) for a p that is too small or too large to sample.
    pub fn new(characteristic: u64, control: &'a Control) -> Option<Self> {
        let is_supported = characteristic == 0 || (SMALLEST_PRIME..1 << PRIME_BITS).contains(&characteristic);
        is_supported.then(|| Self {
            control,
            schedule: Schedule::Plain,
            prime: Some(characteristic).filter(|&prime| prime != 0),
            random: Generator { state: control.random().get_seed() },
            journal: None,
            is_recording: false,
            is_resuming: false,
            jobs_done: 0,
        })
    }

    pub fn rational(control: &'a Control) -> Self {
        Self::new(0, control).expect("QQ can be sampled")
    }

    pub fn with_schedule(self, schedule: Schedule) -> Self {
        Self { schedule, ..self }
    }

    /// Resumes from the file if there is one, and keeps it up to date. Call this before anything else.
    pub fn keep_checkpoint(&mut self, path: &Path, problem: u64) -> Result<()> {
        let seed = jobs::on_first_rank(self.control, || {
            let (journal, seed) = Journal::open(path, problem, self.random.state)?;
            self.journal = Some(journal);
            Ok(vec![seed])
        })?;
        self.random.state = seed[0];
        self.is_recording = true;
        self.is_resuming = true;
        Ok(())
    }

    pub fn save_checkpoint(&mut self) -> Result<()> {
        self.journal.as_mut().map_or(Ok(()), Journal::save)
    }

    /// The field itself, or for QQ a random prime of [`PRIME_BITS`] bits.
    pub fn field(&mut self) -> WordPrime {
        let odd = std::iter::repeat_with(|| self.random.within(1 << (PRIME_BITS - 1)..1 << PRIME_BITS) | 1);
        let mut primes = self.prime.into_iter().chain(odd.filter(|&number| is_prime_word(number)));
        WordPrime::new(primes.next().expect("the search has no end"))
    }

    pub fn residue(&mut self, field: &WordPrime) -> u64 {
        self.random.within(1..field.modulus())
    }

    pub fn point(&mut self, field: &WordPrime, variables: usize) -> Vec<u64> {
        (0..variables).map(|_| self.residue(field)).collect()
    }

    pub(super) fn check_samples(&self, residues: usize) -> Result<()> {
        self.control.check(Limit::Samples, residues, "the number of residues that interpolation holds")
    }

    /// The ranks among which the numerators are split, if they are.
    pub(super) fn split(&self) -> Option<&'a dyn Cluster> {
        self.control.cluster().filter(|_| self.schedule == Schedule::Thrifty)
    }

    /// Whether something holds for every share of the numerators.
    pub(super) fn all_agree(&self, holds: bool) -> Result<bool> {
        match self.split() {
            Some(_) => Ok(!jobs::from_all_ranks(self.control, Ok(u64::from(holds)))?.contains(&0)),
            None => Ok(holds),
        }
    }

    /// Runs jobs `0..count`, and hands their results to `take` in order. `words` is the size of a result, if it is large.
    pub(super) fn run<T: Message>(
        &mut self,
        stage: &str,
        count: usize,
        words: usize,
        job: &(dyn Fn(usize) -> Attempt<T> + Sync),
        take: &mut dyn FnMut(T),
    ) -> Attempt<()> {
        let most = match self.schedule {
            Schedule::Plain => usize::MAX,
            Schedule::Thrifty => FEWEST_JOBS_PER_ROUND.max(WORDS_PER_ROUND / words.max(1)),
        };
        let jobs_per_round = tuning::crossover(512, 2).min(most);
        for first in (0..count).step_by(jobs_per_round) {
            self.control.progress(stage, first, count);
            let results = self.round(jobs_per_round.min(count - first), &|offset| Fault::split(job(first + offset)))?;
            results.into_iter().collect::<Option<Vec<T>>>().ok_or(Fault::Unlucky)?.into_iter().for_each(&mut *take);
        }
        Ok(())
    }

    fn round<T: Message>(&mut self, count: usize, job: &(dyn Fn(usize) -> Result<T> + Sync)) -> Result<Vec<T>> {
        self.control.checkpoint()?;
        self.jobs_done += count;
        let key = Fingerprint::default().word(self.random.state).count(self.jobs_done).finish();
        let journal = &mut self.journal;
        if self.is_resuming {
            let next = || {
                Ok(journal.as_mut().map(|journal| journal.next_round(key)).transpose()?.flatten().unwrap_or_default())
            };
            if let Some(recorded) = Vec::read(&mut &jobs::on_first_rank(self.control, next)?[..]) {
                return Ok(recorded);
            }
            self.is_resuming = false;
        }
        let results = run_jobs(self.control, count, job)?;
        if self.is_recording {
            jobs::on_first_rank(self.control, || {
                journal.as_mut().map(|journal| journal.record(key, &results)).transpose()?;
                Ok(Vec::new())
            })?;
        }
        Ok(results)
    }
}
