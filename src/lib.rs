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

mod integer;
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

pub mod integrals;
mod solve;

mod text;

mod request;

/// Values and closed forms of recurrences, from their initial values.
///
/// A [`Problem`](recurrence::Problem) answers whatever a [`system::Definition`] asks. A
/// [`Recurrence`](recurrence::Recurrence) needs no text.
///
/// ```
/// use recurra::{Control, recurrence::Problem, system::{Definition, Want}};
///
/// let control = Control::new();
/// let hanoi = Definition::parse("a(n) = 2a(n-1) + 1, a(0) = 0", &control)?;
/// let answer = Problem::new(&hanoi.with_reduce(["a(10)"]).also(Want::ClosedForms), &control)?.solve(&control)?;
/// assert_eq!(answer.values()[0].text(), "1023");
/// assert_eq!(answer.closed_forms().unwrap()[0].as_ref().unwrap().formula(), "2^n - 1");
/// # Ok::<(), recurra::Error>(())
/// ```
pub mod recurrence {
    pub use crate::request::recurrence::{Answer, Problem};
    pub use crate::solve::Recurrence;
    pub use crate::text::system::{ClosedForm, Value};
}

pub mod family {
    //! Families of loop integrals as text: reading a [`Problem`](crate::integrals::Problem), and printing its answer.

    pub use crate::request::family::to_json;
    pub use crate::text::family::{Definition, coefficient_text, export, integral_text, show};
}

pub use control::{Cluster, Control};
pub use error::{Error, ErrorKind, Result};
pub use field::{Element, Field, Number, Vector};
pub use limits::Limit;
pub use memory::check_memory;
#[doc(hidden)]
pub use modular::first_primes;
pub use multivariate::{Order, Polynomial, Ring, Term};
pub use request::{Response, run, run_all, run_with};
