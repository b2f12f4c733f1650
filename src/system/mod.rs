//! Systems of linear difference equations, by Gerdt's Janet-like Gröbner bases.
//!
//! A [`Definition`] holds a system as text, and [`Equations`] as values. Checking either gives a [`Problem`], and solving that an [`Answer`].
//!
//! ```
//! use recurra::{Control, system::Definition};
//!
//! let control = Control::new();
//! let binomials = Definition::new(["n", "k"], ["b"])
//!     .with_equations(["(n+1-k)*b(n+1,k) = (n+1)*b(n,k)", "(k+1)*b(n,k+1) = (n-k)*b(n,k)"])
//!     .with_reduce(["b(n+1,k+1)"]);
//! let answer = binomials.check(&control)?.solve(&control)?;
//! assert_eq!(answer.show(&answer.reduced().unwrap()[0]), "(n + 1)/(k + 1)*b(n,k)");
//! # Ok::<(), recurra::Error>(())
//! ```
//!
//! Constant coefficients go to [`groebner`](crate::groebner). Variable ones take Gerdt's algorithm (`completion`), on
//! rows without fractions (`variable`, `reduction`), or are solved at numeric points (`sampled`). `exact` saturates and
//! finds normal forms, cofactors and divisors. `buchberger` is the baseline of the benchmarks.

mod answer;
mod buchberger;
mod completion;
mod constant;
mod exact;
mod expression;
mod format;
mod problem;
mod reduction;
mod row;
pub(crate) mod sampled;
mod screen;
mod solve;
mod typed;
mod variable;

pub use answer::Answer;
pub(crate) use answer::Solution;
pub use expression::Expression;
pub use format::Format;
pub(crate) use problem::Names;
pub use problem::{Algorithm, Problem, Want};
pub(crate) use row::Row;
pub use typed::{Equations, Summand};

pub use crate::multivariate::Ranking;
pub(crate) use crate::multivariate::{JanetTree, MAX_SHIFT, Ranker, Shift, ShiftedTerm as Term};

// A definition is text, and was released under this path.
pub use crate::text::system::Definition;
