//! The settings of a call.

use std::ffi::{c_char, c_int, c_void};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use recurra::{Control, Result};

use super::pointers::{c_string, given, text};
use super::status::status;
use crate::guard::input;
use crate::supervisor::{Callbacks, supervise};

/// Returns true to cancel the call.
pub type RecurraCancelled = Option<unsafe extern "C" fn(data: *mut c_void) -> bool>;

/// Is told a stage's name, the work done, and its total or 0.
pub type RecurraProgress = Option<unsafe extern "C" fn(data: *mut c_void, stage: *const c_char, done: u64, total: u64)>;

/// Threads, deadline, seed, limits, cancellation and progress, for any number of calls.
#[derive(Default)]
pub struct RecurraControl {
    settings: Control,
    timeout: Option<Duration>,
    stop: Arc<AtomicBool>,
    cancelled: (RecurraCancelled, *mut c_void),
    progress: (RecurraProgress, *mut c_void),
}

/// Does the work under the control, or under the defaults.
pub(crate) fn under<R: Send>(
    control: Option<&RecurraControl>,
    work: impl FnOnce(&Control) -> Result<R> + Send,
) -> Result<R> {
    let Some(control) = control else { return work(&Control::new()) };
    let stop = control.stop.clone();
    let mut settings = control.settings.clone().with_cancellation(move || stop.load(Ordering::Relaxed));
    if let Some(timeout) = control.timeout {
        settings = settings.with_timeout(timeout);
    }
    // SAFETY: the caller vouched for the function and its data in setting them.
    let cancelled = control.cancelled.0.map(|ask| move || unsafe { ask(control.cancelled.1) });
    let progress = control.progress.0.map(|tell| {
        // SAFETY: the same; the stage's name outlives the call.
        move |stage: &str, done, total| unsafe {
            tell(control.progress.1, c_string(stage.into()).as_ptr(), done, total)
        }
    });
    let callbacks = Callbacks {
        cancelled: cancelled.as_ref().map(|ask| ask as _),
        progress: progress.as_ref().map(|tell| tell as _),
    };
    supervise(settings, &callbacks, work)
}

pub(super) fn duration(seconds: f64, name: &str) -> Result<Duration> {
    if seconds >= 0.0 {
        Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
    } else {
        Err(input(format!("{name} is {seconds}, and must be 0 or more")))
    }
}

fn set(control: Option<&mut RecurraControl>, change: impl FnOnce(&mut RecurraControl) -> Result<()>) -> c_int {
    status(|| change(given(control, "control")?))
}

fn adjust(control: Option<&mut RecurraControl>, change: impl FnOnce(Control) -> Result<Control>) -> c_int {
    set(control, |control| change(control.settings.clone()).map(|settings| control.settings = settings))
}

/// The defaults: all cores, no deadline, a fixed seed. Never null.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_control_new() -> Box<RecurraControl> {
    Box::default()
}

/// Frees a control that no call is using.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_control_free(control: Option<Box<RecurraControl>>) {
    drop(control);
}

/// Uses at most this many threads; 0 means one for each core.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_control_set_threads(control: Option<&mut RecurraControl>, threads: usize) -> c_int {
    adjust(control, |settings| Ok(settings.with_threads(threads)))
}

/// Gives each call this much time; 0 means no deadline.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_control_set_seconds(control: Option<&mut RecurraControl>, seconds: f64) -> c_int {
    set(control, |control| duration(seconds, "seconds").map(|time| control.timeout = (seconds > 0.0).then_some(time)))
}

/// Seeds the random choices, which change no answer that is unique.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_control_set_seed(control: Option<&mut RecurraControl>, seed: u64) -> c_int {
    adjust(control, |settings| Ok(settings.with_seed(seed)))
}

/// Raises or lowers the limit that an error's message names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_control_set_limit(
    control: Option<&mut RecurraControl>,
    name: *const c_char,
    value: u64,
) -> c_int {
    // SAFETY: the header's contract.
    adjust(control, |settings| Ok(settings.with_limit(unsafe { text(name, "name") }?.parse()?, value)))
}

/// Cancels the running calls and all later ones. Any thread or signal handler may call it.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_control_cancel(control: Option<&RecurraControl>) {
    if let Some(control) = control {
        control.stop.store(true, Ordering::Relaxed);
    }
}

/// Asks `cancelled` at the start of each call and then every 20 ms, on the calling thread. It must return normally.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_control_cancel_when(
    control: Option<&mut RecurraControl>,
    cancelled: RecurraCancelled,
    data: *mut c_void,
) -> c_int {
    set(control, |control| {
        control.cancelled = (cancelled, data);
        Ok(())
    })
}

/// Gives `progress` the latest report, at most every 20 ms, on the calling thread. It must return normally.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_control_on_progress(
    control: Option<&mut RecurraControl>,
    progress: RecurraProgress,
    data: *mut c_void,
) -> c_int {
    set(control, |control| {
        control.progress = (progress, data);
        Ok(())
    })
}
