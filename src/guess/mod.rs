//! Equations with polynomial coefficients, guessed from data: the recurrence of a sequence, the differential and the
//! algebraic equation of its generating function, and the recurrences of a table.
//!
//! ```
//! use recurra::{Control, Field, Vector, guess};
//!
//! let catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786];
//! let answer = guess::Problem::new(Vector::from_words(&Field::rationals(), &catalan)?).solve(&Control::new())?;
//! assert_eq!(answer.recurrence.unwrap().to_string(), "(n + 2)*a(n+1) - (4*n + 2)*a(n)");
//! # Ok::<(), recurra::Error>(())
//! ```

mod ansatz;
mod answer;
mod attempt;
mod evidence;
mod expansion;
mod lattice;
mod operator;
pub(crate) mod parametric;
mod plan;
mod problem;
mod rational;
mod rule;
mod search;
mod table;
mod verify;
mod words;

pub use answer::{Answer, Equation, Kind, Method, Search, Want};
pub use problem::Problem;
pub use table::{TableAnswer, TableProblem};
