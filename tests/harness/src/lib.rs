//! The harness crate.
