//! Recurra's C interface (`include/recurra.h`) and C++ interface (`include/recurra.hpp`).

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]
#![expect(clippy::missing_safety_doc, reason = "the header states the one contract: pointers are null or valid")]

#[cfg(feature = "cxx")]
mod bridge;
mod c;
mod guard;
mod supervisor;

pub use c::*;
