//! Generates requests that aim at trouble, and judges Recurra's answers by the reference.
//!
//! The properties and the fuzz targets share all of it: bytes become a request ([`Task::generate`]), every algorithm
//! answers it on every [`Runner`] ([`check`]), and a failure is cut down to a minimal request ([`Failure::minimised`]).

mod check;
mod generate;
pub mod guess;
pub mod incremental;
pub mod integrals;
mod judge;
mod native;
mod property;
pub mod recurrence;
pub mod rings;
pub mod runaway;
mod sampling;
mod shrink;
mod source;
mod task;
pub mod text;

pub use check::{Failure, Runner, check};
pub use judge::{Depth, Referee};
pub use native::{fuzz, native_runners};
pub use property::{for_all, property};
pub use sampling::samples_masters;
pub use source::Source;
pub use task::Task;
