//! The `extend` module.
