//! The ffi crate.
