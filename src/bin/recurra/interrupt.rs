//! Ctrl-C: solvers see it at their next checkpoint, and end with a `cancelled` error.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use recurra::{Error, ErrorKind};

use crate::output;

/// How long the command has to stop by itself. One that waits for input or for its reader never would.
const GRACE: Duration = Duration::from_millis(700);

static HAPPENED: AtomicBool = AtomicBool::new(false);

pub fn watch(as_json: bool) {
    // Without a handler Ctrl-C still ends the process, only without the message.
    let _ = ctrlc::set_handler(move || {
        HAPPENED.store(true, Ordering::Relaxed);
        std::thread::sleep(GRACE);
        let error = Error::new(ErrorKind::Cancelled, "interrupted");
        output::abandon(&error, as_json);
        std::process::exit(error.kind().exit_status().into());
    });
}

pub fn happened() -> bool {
    HAPPENED.load(Ordering::Relaxed)
}
