//! Runs a host's callbacks on the thread that called us, since few hosts can be entered from any other.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{io, thread};

use recurra::{Control, Error, ErrorKind, Result};

/// The time between callbacks.
pub(crate) const TICK: Duration = Duration::from_millis(20);

type Progress<'a> = &'a dyn Fn(&str, u64, u64);

pub(crate) struct Callbacks<'a> {
    pub(crate) cancelled: Option<&'a dyn Fn() -> bool>,
    pub(crate) progress: Option<Progress<'a>>,
}

/// Does the work, on another thread if there are callbacks to make meanwhile.
pub(crate) fn supervise<R: Send>(
    control: Control,
    callbacks: &Callbacks,
    work: impl FnOnce(&Control) -> Result<R> + Send,
) -> Result<R> {
    let (mut work, mut outcome) = (Some(work), None);
    supervise_erased(control, callbacks, &mut |control| outcome = work.take().map(|work| work(control)))?;
    outcome.expect("the work ran")
}

fn supervise_erased(control: Control, callbacks: &Callbacks, work: &mut (dyn FnMut(&Control) + Send)) -> Result<()> {
    control.checkpoint()?;
    if callbacks.cancelled.is_none() && callbacks.progress.is_none() {
        work(&control);
        return Ok(());
    }
    let (stop, latest) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(None)));
    let (stopped, report, outer) = (stop.clone(), latest.clone(), control.clone());
    let mut control = control.with_cancellation(move || {
        stopped.load(Ordering::Relaxed) || outer.checkpoint().is_err_and(|error| error.kind() == ErrorKind::Cancelled)
    });
    if callbacks.progress.is_some() {
        control = control.with_progress(move |stage, done, total| {
            *report.lock().expect("no panic holds it") = Some((stage.to_owned(), done, total));
        });
    }
    let pass_on_progress = || {
        let report = latest.lock().expect("no panic holds it").take();
        if let (Some(progress), Some((stage, done, total))) = (callbacks.progress, report) {
            progress(&stage, done, total);
        }
    };
    let ask = || {
        if !stop.load(Ordering::Relaxed) && callbacks.cancelled.is_some_and(|cancelled| cancelled()) {
            stop.store(true, Ordering::Relaxed);
        }
    };
    ask();
    control.checkpoint()?;
    thread::scope(|scope| {
        let (running, end) = mpsc::channel::<()>();
        let worker = start_thread(|builder| {
            builder.spawn_scoped(scope, move || {
                let _running = running;
                work(&control);
            })
        })?;
        while end.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            pass_on_progress();
            ask();
        }
        pass_on_progress();
        worker.join().map_err(|panic| std::panic::resume_unwind(panic))
    })
}

/// Starts a thread with every signal blocked, so that the host's handlers never run on it or on its workers.
pub(crate) fn start_thread<H>(spawn: impl FnOnce(thread::Builder) -> io::Result<H>) -> Result<H> {
    const STACK_BYTES: usize = 8 << 20;
    let builder = thread::Builder::new().name("recurra".into()).stack_size(STACK_BYTES);
    let handle = without_signals(|| spawn(builder));
    handle.map_err(|error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}")))
}

#[cfg(unix)]
fn without_signals<R>(work: impl FnOnce() -> R) -> R {
    let mut all = std::mem::MaybeUninit::uninit();
    let mut before = std::mem::MaybeUninit::uninit();
    // SAFETY: both calls write a whole set, and the second reads the set that the first wrote.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
    }
    let outcome = work();
    // SAFETY: `before` was written above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), std::ptr::null_mut()) };
    outcome
}

/// Windows runs a handler of Ctrl-C on a thread of its own.
#[cfg(not(unix))]
fn without_signals<R>(work: impl FnOnce() -> R) -> R {
    work()
}
