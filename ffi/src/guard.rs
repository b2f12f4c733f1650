//! Keeps panics, and their messages, away from the host.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};

use recurra::{Error, ErrorKind, Result};

/// Runs `work`, and turns a panic into an `internal` error.
pub(crate) fn guard<R>(work: impl FnOnce() -> Result<R>) -> Result<R> {
    // The hook belongs to this library's copy of the standard library. A `Once` could be left locked by a fork.
    static SILENCED: AtomicBool = AtomicBool::new(cfg!(test));
    if !SILENCED.swap(true, Ordering::Relaxed) {
        panic::set_hook(Box::new(|_| ()));
    }
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
        Err(Error::new(ErrorKind::Internal, format!("a bug in Recurra: {}", cause.unwrap_or("a panic"))))
    })
}

pub(crate) fn input(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Input, message)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::supervisor::{Callbacks, supervise};

    #[test]
    fn a_panic_becomes_an_error_on_either_thread() {
        for cancelled in [None, Some(&(|| false) as &dyn Fn() -> bool)] {
            let callbacks = Callbacks { cancelled, progress: None };
            let outcome: Result<()> = guard(|| supervise(recurra::Control::new(), &callbacks, |_| panic!("planted")));
            assert_eq!(outcome, Err(Error::new(ErrorKind::Internal, "a bug in Recurra: planted")));
        }
    }
}
