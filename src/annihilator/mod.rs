//! The `annihilator` module.
