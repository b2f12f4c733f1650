//! Recurra finds and solves linear recurrences exactly.
//!
//! Each solver is a module with a `Problem` to state and an `Answer` to read. [`run`] takes the same problems as JSON.
//!
//! ```
//! use recurra::{Control, Field, Vector, sequence};
//!
//! let terms = Vector::from_words(&Field::rationals(), &[1, 1, 2, 3, 5, 8, 13])?;
//! let answer = sequence::Problem::new(vec![terms]).solve(&Control::new())?;
//! assert_eq!(answer.minimal_polynomial.format_polynomial("x"), "x^2 - x - 1");
//! # Ok::<(), recurra::Error>(())
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]

// Each module imports only from the groups above it and from its own.
mod control;
mod error;
mod limits;
mod memory;
mod parallel;
mod simd;
mod sort;
#[doc(hidden)]
pub mod tuning;

mod field;

mod matrix;
mod modular;
mod multivariate;
mod univariate;

pub mod annihilator;
pub mod array;
pub mod extend;
pub mod groebner;
pub mod guess;
pub mod kernel;
pub mod sequence;
pub mod system;

mod text;

mod request;

pub use control::{Cluster, Control};
pub use error::{Error, ErrorKind, Result};
pub use field::{Element, Field, Number, Vector};
pub use limits::Limit;
pub use memory::check_memory;
#[doc(hidden)]
pub use modular::first_primes;
pub use multivariate::{Order, Polynomial, Ring, Term};
pub use request::{Response, run, run_all, run_with};
