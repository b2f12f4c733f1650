//! From C's pointers to checked values, and back. `name` is always the parameter's.

use std::ffi::{CStr, CString, c_char, c_int};
use std::mem::MaybeUninit;
use std::{ptr, slice};

use recurra::Result;

use super::status::status;
use crate::guard::input;

pub(super) fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| input(format!("{name} is a null pointer")))
}

/// # Safety
/// `pointer` is null or ends in a zero byte.
pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: by the contract.
    let bytes = given((!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }), name)?;
    bytes.to_str().map_err(|error| input(format!("{name} is not UTF-8 at byte {}", error.valid_up_to())))
}

/// # Safety
/// `pointer` is null or points to `count` items.
pub(super) unsafe fn items<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    if !pointer.is_aligned() || count > isize::MAX as usize / size_of::<T>() {
        return Err(input(format!("{name} is misaligned, or cannot hold {count} items")));
    }
    // SAFETY: by the contract and the checks.
    given((!pointer.is_null()).then(|| unsafe { slice::from_raw_parts(pointer, count) }), name)
}

/// # Safety
/// As for [`items`], and for [`text`] on each.
pub(super) unsafe fn texts<'a>(pointer: *const *const c_char, count: usize, name: &str) -> Result<Vec<&'a str>> {
    // SAFETY: by the contract.
    unsafe {
        items(pointer, count, name)?.iter().zip(0..).map(|(&item, i)| text(item, &format!("{name}[{i}]"))).collect()
    }
}

/// # Safety
/// `out` is null or has room for `capacity` items.
pub(super) unsafe fn copy_out<T: Copy>(values: &[T], out: *mut T, capacity: usize) -> Result<()> {
    if capacity < values.len() {
        return Err(input(format!("out has room for {capacity} items, and needs {}", values.len())));
    }
    // SAFETY: by the contract, `out` has room for the values; they are ours, so the two do not overlap.
    unsafe {
        if !items(out.cast::<MaybeUninit<T>>(), values.len(), "out")?.is_empty() {
            ptr::copy_nonoverlapping(values.as_ptr(), out, values.len());
        }
    }
    Ok(())
}

/// Stores the pointer that `make` gives, or null if it fails.
fn give<T>(out: Option<&mut MaybeUninit<*mut T>>, make: impl FnOnce() -> Result<*mut T>) -> c_int {
    status(|| {
        let out = given(out, "out")?.write(ptr::null_mut());
        *out = make()?;
        Ok(())
    })
}

pub(super) fn give_handle<T>(out: Option<&mut MaybeUninit<*mut T>>, make: impl FnOnce() -> Result<T>) -> c_int {
    give(out, || Ok(Box::into_raw(Box::new(make()?))))
}

pub(super) fn give_text(out: Option<&mut MaybeUninit<*mut c_char>>, make: impl FnOnce() -> Result<String>) -> c_int {
    give(out, || Ok(c_string(make()?).into_raw()))
}

/// Null stands for `None`.
pub(super) fn give_optional_handle<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    make: impl FnOnce() -> Result<Option<T>>,
) -> c_int {
    give(out, || Ok(make()?.map_or(ptr::null_mut(), |value| Box::into_raw(Box::new(value)))))
}

pub(super) fn give_optional_text(
    out: Option<&mut MaybeUninit<*mut c_char>>,
    make: impl FnOnce() -> Result<Option<String>>,
) -> c_int {
    give(out, || Ok(make()?.map_or(ptr::null_mut(), |text| c_string(text).into_raw())))
}

/// A message may quote a zero byte from a JSON escape.
pub(super) fn c_string(text: String) -> CString {
    let text = if text.contains('\0') { text.replace('\0', "\\0") } else { text };
    CString::new(text).unwrap_or_default()
}
