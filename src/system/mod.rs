//! The `system` module.
