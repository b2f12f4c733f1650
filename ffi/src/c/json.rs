//! Requests and answers in JSON.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;

use recurra::{Control, Response, Result};

use super::control::{RecurraControl, under};
use super::pointers::{c_string, given, text};
use super::status::{keep, kept, status};
use crate::guard::guard;

pub(crate) fn answer(request: &str, control: &Control) -> Result<String> {
    let response = recurra::run_with(request, control);
    response.error.map_or(Ok(response.json), Err)
}

/// The status and the line of JSON, for an answer or an error.
pub(super) fn respond(outcome: Result<String>) -> (c_int, String) {
    match outcome {
        Ok(json) => (0, json),
        Err(error) => (status(|| Err(error.clone())), Response::from(error).json),
    }
}

/// # Safety
/// As for [`text`].
unsafe fn run(request: *const c_char, control: Option<&RecurraControl>) -> (c_int, String) {
    respond(guard(|| {
        // SAFETY: by the contract.
        let request = unsafe { text(request, "request") }?;
        under(control, |control| answer(request, control))
    }))
}

/// Answers a JSON request. Always sets `*response`, to an answer or an error in JSON, for recurra_string_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_run(request: *const c_char, response: Option<&mut MaybeUninit<*mut c_char>>) -> c_int {
    // SAFETY: the same contract.
    unsafe { recurra_run_with(request, None, response) }
}

/// recurra_run() under a control, which the request's own keys refine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_run_with(
    request: *const c_char,
    control: Option<&RecurraControl>,
    response: Option<&mut MaybeUninit<*mut c_char>>,
) -> c_int {
    let Some(response) = response else { return status(|| given(None, "response")) };
    // SAFETY: the header's contract.
    let (code, json) = unsafe { run(request, control) };
    response.write(c_string(json).into_raw());
    code
}

/// recurra_run() for hosts that cannot free. The response is valid until this thread's next call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_run_borrowed(request: *const c_char) -> *const c_char {
    thread_local!(static RESPONSE: RefCell<CString> = RefCell::default());
    // SAFETY: the header's contract. The request may be the last response, which is replaced only afterwards.
    keep(&RESPONSE, unsafe { run(request, None) }.1);
    kept(&RESPONSE, cr#"{"error":{"kind":"unsupported","message":"this thread is ending; call recurra_run"}}"#)
}

/// Frees a string that this library gave, unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_string_free(response: *mut c_char) {
    if !response.is_null() {
        // SAFETY: it came from `CString::into_raw`.
        drop(unsafe { CString::from_raw(response) });
    }
}
