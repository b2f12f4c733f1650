//! Ctrl-C and `--seconds`. Solvers see both at their next checkpoint, and end with an error.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use recurra::Control;

use crate::output;

/// How long the command has to stop by itself. It cannot while it waits for input, or within one huge product.
const GRACE: Duration = Duration::from_millis(700);

static HAPPENED: AtomicBool = AtomicBool::new(false);

pub fn happened() -> bool {
    HAPPENED.load(Ordering::Relaxed)
}

/// `control` must poll [`happened`], and have its deadline after `seconds`.
pub fn watch(control: &Control, seconds: Option<Duration>, as_json: bool) {
    let (on_signal, on_deadline) = (control.clone(), control.clone());
    // A system that refuses these threads still gets its answer.
    let _ = ctrlc::set_handler(move || {
        HAPPENED.store(true, Ordering::Relaxed);
        thread::sleep(GRACE);
        abandon(&on_signal, as_json);
    });
    let _ = seconds.map(|seconds| {
        thread::Builder::new().spawn(move || {
            thread::sleep(seconds.saturating_add(GRACE));
            // An answer that came in time may wait for its reader.
            if !output::is_writing() {
                abandon(&on_deadline, as_json);
            }
        })
    });
}

fn abandon(control: &Control, as_json: bool) {
    if let Err(error) = control.checkpoint() {
        // Standard output may be stuck in a full pipe.
        output::report(&error, as_json && !output::is_writing());
        std::process::exit(error.kind().exit_status().into());
    }
}
