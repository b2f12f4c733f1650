//! The library's errors and panics as `recurra.Error`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use recurra::{Error, ErrorKind, Result};

pub trait Raise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T> Raise<T> for Result<T> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|error| exception(py, &error).map_or_else(|failure| failure, PyErr::from_value))
    }
}

fn exception<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    py.import("recurra._error")?.getattr("Error")?.call1((error.kind().name(), error.message()))
}

pub fn refuse<T>(py: Python, message: impl Into<String>) -> PyResult<T> {
    Err(Error::new(ErrorKind::Input, message)).or_raise(py)
}

/// Runs `work`, and turns a panic into an `internal` error.
pub fn guard<R>(work: impl FnOnce() -> Result<R>) -> Result<R> {
    let bug = |_| Err(Error::new(ErrorKind::Internal, "a bug in Recurra; please report it with the input"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(bug)
}
