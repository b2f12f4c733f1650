//! Solves on another thread, while the calling one watches for signals and makes the callbacks.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use recurra::{Control, Error, ErrorKind, Result};

use crate::error::{Raise, guard};

const TICK: Duration = Duration::from_millis(20);
/// How long an interrupted solver is waited for. After that it reaches its next checkpoint alone.
const GRACE: Duration = Duration::from_millis(400);
const STACK_BYTES: usize = 8 << 20;

/// Threads, seconds, the seed and the progress callback.
#[derive(FromPyObject)]
pub struct Settings<'py>(usize, Option<f64>, u64, Option<Bound<'py, PyAny>>);

impl Settings<'_> {
    fn control(&self) -> Control {
        let &Self(threads, seconds, seed, _) = self;
        let timeout = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        timeout.into_iter().fold(Control::new().with_threads(threads).with_seed(seed), Control::with_timeout)
    }

    /// For work that takes about as long as starting a thread would.
    pub fn at_once<R>(&self, py: Python, work: impl FnOnce(&Control) -> Result<R>) -> PyResult<R> {
        guard(|| work(&self.control())).or_raise(py)
    }

    /// Does the work without the interpreter's lock. An exception from a signal handler or the callback stops it.
    pub fn supervise<R: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Control) -> Result<R> + Send + 'static,
    ) -> PyResult<R> {
        let Self(.., callback) = self;
        let stop = Arc::new(AtomicBool::new(false));
        let latest = Arc::new(Mutex::new(None));
        let stopped = stop.clone();
        let mut control = self.control().with_cancellation(move || stopped.load(Ordering::Relaxed));
        if callback.is_some() {
            let latest = latest.clone();
            control = control
                .with_progress(move |stage, done, total| *locked(&latest) = Some((stage.to_owned(), done, total)));
        }
        let (sender, mut outcomes) = mpsc::channel();
        let builder = thread::Builder::new().name("recurra".into()).stack_size(STACK_BYTES);
        let worker = builder.spawn(move || drop(sender.send(guard(|| work(&control)))));
        worker.map_err(|error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}"))).or_raise(py)?;
        loop {
            let outcome = wait(py, &mut outcomes, TICK);
            let report = locked(&latest).take();
            let reported =
                callback.as_ref().zip(report).map_or(Ok(()), |(callback, report)| callback.call1(report).map(drop));
            match (outcome, reported.and_then(|()| py.check_signals())) {
                (Some(outcome), Ok(())) => return outcome.or_raise(py),
                (None, Ok(())) => {}
                (_, Err(exception)) => {
                    stop.store(true, Ordering::Relaxed);
                    wait(py, &mut outcomes, GRACE);
                    return Err(exception);
                }
            }
        }
    }
}

fn wait<R: Send>(py: Python, outcomes: &mut Receiver<R>, time: Duration) -> Option<R> {
    py.detach(move || outcomes.recv_timeout(time).ok())
}

/// A panic has been reported as an error already, so a poisoned lock adds nothing.
pub fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
