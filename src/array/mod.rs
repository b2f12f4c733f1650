//! The `array` module.
