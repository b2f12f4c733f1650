//! The reference crate.
