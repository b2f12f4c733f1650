//! The linear recurrences of arrays in any dimension: finite tables, periodic arrays, and vectors of either.
//!
//! A polynomial is a *relation* if, with x^i y^j standing for the entry at (i, j), it vanishes at every shift.
//!
//! ```
//! use recurra::array::{Problem, Table};
//! use recurra::{Control, Field, Ring, Vector};
//!
//! // The entry at (i, j) is 2^i + 3^j.
//! let entries: Vec<u64> = (0..25).map(|k| 2u64.pow(k / 5) + 3u64.pow(k % 5)).collect();
//! let table = Table::new(&[5, 5], Vector::from_words(&Field::rationals(), &entries)?)?;
//! let ring = Ring::standard(&Field::rationals(), 2);
//! let answer = Problem::new(&ring, table).solve(&Control::new())?;
//! let relations: Vec<_> = answer.relations.iter().map(|relation| ring.format(relation)).collect();
//! assert_eq!(relations, ["x + (1/2)*y - 5/2", "y^2 - 4*y + 3"]);
//! assert!(answer.unique && answer.consistent);
//! # Ok::<(), recurra::Error>(())
//! ```

mod answer;
pub(crate) mod continuation;
pub(crate) mod data;
mod evidence;
pub(crate) mod fit;
pub(crate) mod index;
mod periodic;
mod periods;
mod problem;
mod rational;
mod routes;
mod sakata;
mod solve;
mod table;
mod task;
mod walk;

pub use answer::{Answer, Evidence, Verdict};
pub(crate) use problem::check_vector;
pub use problem::{Algorithm, Problem, Want};
pub use sakata::{Prediction, Sakata, Step, Witness};
pub use table::Table;
