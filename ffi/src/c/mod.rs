//! The C functions. Their comments become the header's.

mod basis;
mod control;
mod job;
mod json;
mod pointers;
mod sequence;
mod status;
mod vector;

pub use basis::*;
pub use control::*;
pub use job::*;
pub use json::*;
pub use sequence::*;
pub use status::*;
pub use vector::*;
