//! The C functions. Their comments become the header's.

mod basis;
mod control;
mod groebner;
mod guess;
mod job;
mod json;
mod pointers;
mod sequence;
mod status;
mod system;
mod vector;

pub use basis::*;
pub use control::*;
pub use groebner::*;
pub use guess::*;
pub use job::*;
pub use json::*;
pub use sequence::*;
pub use status::*;
pub use system::*;
pub use vector::*;
