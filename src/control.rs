//! Threads, deadline, cancellation, progress, seed and limits: how a problem is solved, never what its answer is.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limit;
use crate::parallel;

type Cancellation = dyn Fn() -> bool + Send + Sync;
type Progress = dyn Fn(&str, u64, u64) + Send + Sync;

/// Processes that run the same program on the same problem and share its independent jobs, as MPI ranks do.
pub trait Cluster: Send + Sync {
    /// This process's number, below [`size`](Self::size).
    fn rank(&self) -> usize;

    /// The number of processes.
    fn size(&self) -> usize;

    /// Gives `words` to every process, and returns what each gave, by rank.
    fn exchange(&self, words: Vec<u64>) -> Result<Vec<Vec<u64>>>;
}

/// The settings of a call. The default is all cores, no deadline, a fixed seed and the default limits.
///
/// Threads live only while a call runs, so a process may fork or unload the library between calls.
///
/// ```
/// use std::time::Duration;
///
/// let control = recurra::Control::new().with_threads(1).with_timeout(Duration::from_secs(60));
/// assert!(control.checkpoint().is_ok());
/// ```
#[derive(Clone)]
pub struct Control {
    threads: usize,
    deadline: Option<Instant>,
    seed: u64,
    limits: [u64; Limit::COUNT],
    cancellation: Option<Arc<Cancellation>>,
    progress: Option<Arc<Progress>>,
    cluster: Option<Arc<dyn Cluster>>,
}

impl Control {
    /// The default settings.
    pub fn new() -> Self {
        let mut limits = [0; Limit::COUNT];
        Limit::all().for_each(|limit| limits[limit as usize] = limit.default_value());
        Self { threads: 0, deadline: None, seed: 0, limits, cancellation: None, progress: None, cluster: None }
    }

    /// Uses at most this many threads; 0 means one for each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Fails with a `limit` error once this much time has passed from now. An earlier deadline stays.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        let deadline = Instant::now().checked_add(timeout).into_iter().chain(self.deadline).min();
        Self { deadline, ..self }
    }

    /// Seeds the random choices. They change the time taken, but no answer that is unique.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Raises or lowers a limit.
    #[must_use]
    pub fn with_limit(mut self, limit: Limit, value: u64) -> Self {
        self.limits[limit as usize] = value;
        self
    }

    /// Fails with a `cancelled` error once `cancelled` returns true. It is called often, and from any thread.
    #[must_use]
    pub fn with_cancellation(self, cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { cancellation: Some(Arc::new(cancelled)), ..self }
    }

    /// Reports a stage's name, the work done and its total (0 when unknown). It is called from any thread.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(&str, u64, u64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Shares modular images and samples among the processes of a cluster.
    #[must_use]
    pub fn with_cluster(self, cluster: Arc<dyn Cluster>) -> Self {
        Self { cluster: Some(cluster), ..self }
    }

    /// The bound in force.
    pub fn limit(&self, limit: Limit) -> u64 {
        self.limits[limit as usize]
    }

    /// Fails if the call was cancelled or its deadline has passed.
    pub fn checkpoint(&self) -> Result<()> {
        if self.cancellation.as_ref().is_some_and(|cancelled| cancelled()) {
            return Err(Error::new(ErrorKind::Cancelled, "interrupted"));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::limit("out of time; raise \"seconds\" to go on"));
        }
        Ok(())
    }

    /// Fails if `value` is past the limit; `what` names the quantity, as in "the staircase's size".
    pub fn check(&self, limit: Limit, value: impl TryInto<u64>, what: &str) -> Result<()> {
        let (bound, name) = (self.limit(limit), limit.name());
        let size = match value.try_into() {
            Ok(value) if value <= bound => return Ok(()),
            Ok(value) if value < u64::MAX => format!(" {value},"),
            _ => String::new(),
        };
        Err(Error::limit(format!("{what} is{size} past the limit \"{name}\" of {bound}, which you can raise")))
    }

    pub(crate) fn progress(&self, stage: &str, done: usize, total: usize) {
        if let Some(report) = &self.progress {
            report(stage, done as u64, total as u64);
        }
    }

    /// The same numbers for the same seed.
    pub(crate) fn random(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.seed ^ 0x5265_6375_7272_6121)
    }

    pub(crate) fn cluster(&self) -> Option<&dyn Cluster> {
        self.cluster.as_deref()
    }

    pub(crate) fn threads(&self) -> usize {
        const MOST: usize = 1024;
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads.min(MOST),
        }
    }

    /// Runs `work` with threads behind [`parallel`]. Starting them costs about 0.1 ms, hence `worthwhile`.
    pub(crate) fn in_parallel<R: Send>(&self, worthwhile: bool, work: impl FnOnce() -> R + Send) -> R {
        if worthwhile { parallel::with_threads(self.threads(), 0, work) } else { work() }
    }

    /// The same for work that forks up to four ways, too briefly to wait for a sleeping thread.
    pub(crate) fn in_fine_parallel<R: Send>(&self, worthwhile: bool, work: impl FnOnce() -> R + Send) -> R {
        if worthwhile { parallel::with_threads(self.threads(), 3, work) } else { work() }
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut settings = out.debug_struct("Control");
        settings.field("threads", &self.threads).field("deadline", &self.deadline).field("seed", &self.seed);
        settings.finish_non_exhaustive()
    }
}
