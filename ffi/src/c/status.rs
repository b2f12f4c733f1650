//! Statuses, the last error and the version.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int};
use std::thread::LocalKey;

use recurra::Result;

use super::pointers::c_string;
use crate::guard::guard;

/// Success. The other statuses are the command's exit statuses too.
pub const RECURRA_OK: c_int = 0;
/// A bug in Recurra.
pub const RECURRA_INTERNAL: c_int = 1;
/// The arguments or the request are wrong.
pub const RECURRA_INPUT: c_int = 2;
/// Past a limit or the deadline, or unsupported; recurra_last_error_kind() tells which.
pub const RECURRA_LIMIT: c_int = 3;
/// Interrupted.
pub const RECURRA_CANCELLED: c_int = 130;

/// A string that C may read until the thread stores another.
pub(super) type Kept = LocalKey<RefCell<CString>>;

thread_local! {
    static KIND: RefCell<CString> = RefCell::default();
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Does nothing on a thread that is ending, whose storage is gone.
pub(super) fn keep(slot: &'static Kept, text: impl Into<String>) {
    let _ = slot.try_with(|slot| slot.replace(c_string(text.into())));
}

pub(super) fn kept(slot: &'static Kept, otherwise: &'static CStr) -> *const c_char {
    slot.try_with(|slot| slot.borrow().as_ptr()).unwrap_or(otherwise.as_ptr())
}

/// The body of every function that can fail.
pub(super) fn status(work: impl FnOnce() -> Result<()>) -> c_int {
    let Err(error) = guard(work) else { return RECURRA_OK };
    keep(&KIND, error.kind().name());
    keep(&MESSAGE, error.message());
    error.kind().exit_status().into()
}

/// The library's version, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn recurra_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's last failure, valid until its next; empty before the first.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_last_error() -> *const c_char {
    kept(&MESSAGE, c"")
}

/// The kind of that failure: "input", "limit", "unsupported", "cancelled" or "internal".
#[unsafe(no_mangle)]
pub extern "C" fn recurra_last_error_kind() -> *const c_char {
    kept(&KIND, c"")
}
