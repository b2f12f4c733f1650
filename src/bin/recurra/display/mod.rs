//! Answers as people read them: what was found, and how far to trust it.

pub mod blocks;
mod extras;
mod page;
pub mod plot;
pub mod sequence;
pub mod staircase;
mod words;

pub use extras::Extras;
pub use page::Page;
