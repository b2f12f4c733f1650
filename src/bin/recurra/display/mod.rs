//! Answers as people read them: what was found, and how far to trust it.

pub mod annihilator;
pub mod array;
pub mod basis;
pub mod blocks;
mod extras;
pub mod groebner;
pub mod guess;
pub mod integrals;
mod page;
pub mod parametric;
pub mod plot;
mod register;
pub mod sequence;
pub mod staircase;
pub mod system;
pub mod words;

pub use extras::Extras;
pub use page::Page;
