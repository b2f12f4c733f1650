//! The reduced Gröbner basis of the kernel of a map from polynomials to a finite-dimensional space: ideals of points,
//! annihilators of commuting matrices, changes of order, or a map of your own.
//!
//! ```
//! use recurra::{Control, Field, Ring, Vector, kernel};
//!
//! let ring = Ring::standard(&Field::rationals(), 2);
//! let points = [[0, 0], [1, 0], [0, 1]].iter().map(|point| Vector::from_words(ring.field(), point));
//! let answer = kernel::Problem::points(&ring, points.collect::<Result<_, _>>()?).solve(&Control::new())?;
//! let basis: Vec<String> = answer.groebner_basis.iter().map(|f| ring.format(f)).collect();
//! assert_eq!(basis, ["y^2 - y", "x*y", "x^2 - x"]);
//! # Ok::<(), recurra::Error>(())
//! ```
//!
//! Every map becomes commuting operators (`module`), except a caller's own. For an order that eliminates all variables
//! but one, a Krylov sequence is tried first (`shape`). Otherwise the terms are walked upward, a block at a time
//! (`blocked`), or one at a time as in the paper (`plain`). A given basis yields its operators through `quotient`, and
//! QQ is solved modulo primes (`rational`).

mod answer;
mod blocked;
mod custom;
mod finite;
mod layout;
mod module;
mod operator;
mod plain;
mod problem;
mod quotient;
mod rational;
mod relations;
mod shape;
mod solve;

pub use answer::Answer;
pub(crate) use blocked::Walk;
pub(crate) use operator::Operator;
pub(crate) use plain::sweedler_taylor;
pub use problem::{Algorithm, Problem, Want};
pub(crate) use quotient::QuotientModule;
pub(crate) use relations::{Map, Relations, lift};
