//! Requests that run in the background, for hosts that notice an interrupt only between foreign calls.

use std::cell::Cell;
use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use recurra::{Control, Result};

use super::control::duration;
use super::json::{answer, respond};
use super::pointers::{c_string, give_handle, given, text};
use super::status::status;
use crate::guard::guard;
use crate::supervisor::{Callbacks, TICK, start_thread, supervise};

/// A JSON request that runs in the background. It does not survive a fork.
pub struct RecurraJob {
    attention: Arc<Attention>,
    end: mpsc::Receiver<Result<String>>,
    failure: Option<recurra::Error>,
    response: Option<CString>,
}

#[derive(Default)]
struct Attention {
    waiting: AtomicBool,
    has_waited: AtomicBool,
    freed: AtomicBool,
}

fn work(request: &str, attention: &Attention, patience: Duration) -> Result<String> {
    // Ticks are counted, not timed, so that a process that was suspended keeps its job.
    let unattended = Cell::new(Duration::ZERO);
    let abandoned = || {
        let attended = attention.has_waited.swap(false, Relaxed) || attention.waiting.load(Relaxed);
        unattended.set(if attended { Duration::ZERO } else { unattended.get() + TICK });
        attention.freed.load(Relaxed) || (!patience.is_zero() && unattended.get() > patience.max(TICK))
    };
    let callbacks = Callbacks { cancelled: Some(&abandoned), progress: None };
    guard(|| supervise(Control::new(), &callbacks, |control| answer(request, control)))
}

/// Starts a job. If `patience` is not 0, the job cancels itself once nobody has waited for it for that many seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_job_start(
    request: *const c_char,
    patience: f64,
    out: Option<&mut MaybeUninit<*mut RecurraJob>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        let request = unsafe { text(request, "request") }?.to_owned();
        let patience = duration(patience, "patience")?;
        let (attention, (finish, end)) = (Arc::<Attention>::default(), mpsc::channel());
        let shared = attention.clone();
        start_thread(|builder| builder.spawn(move || finish.send(work(&request, &shared, patience))))?;
        Ok(RecurraJob { attention, end, failure: None, response: None })
    })
}

/// Waits up to `seconds`. While the job runs, sets `*response` to null and returns RECURRA_OK. After that it acts as
/// recurra_run() does, but the job keeps the response.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_job_wait(
    job: Option<&mut RecurraJob>,
    seconds: f64,
    response: Option<&mut MaybeUninit<*const c_char>>,
) -> c_int {
    status(|| {
        let response = given(response, "response")?.write(ptr::null());
        let (job, time) = (given(job, "job")?, duration(seconds, "seconds")?);
        job.attention.waiting.store(true, Relaxed);
        if job.response.is_none()
            && let Ok(outcome) = job.end.recv_timeout(time)
        {
            job.failure = outcome.as_ref().err().cloned();
            job.response = Some(c_string(respond(outcome).1));
        }
        job.attention.has_waited.store(true, Relaxed);
        job.attention.waiting.store(false, Relaxed);
        *response = job.response.as_ref().map_or(ptr::null(), |json| json.as_ptr());
        job.failure.clone().map_or(Ok(()), Err)
    })
}

/// Cancels the job if it is running, waits for it to stop, and frees it.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_job_free(job: Option<Box<RecurraJob>>) {
    if let Some(job) = job {
        job.attention.freed.store(true, Relaxed);
        job.end.iter().for_each(drop);
    }
}
