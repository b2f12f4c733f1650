//! Gröbner bases of ideals and modules, over every field, in every order and of any dimension.
//!
//! ```
//! use recurra::{Control, Field, Order, Ring, groebner};
//!
//! let control = Control::new();
//! let ring = Ring::new(&Field::rationals(), vec!["x".into(), "y".into()], Order::lex(2))?;
//! let generators = vec![ring.parse("x^2 + y^2 - 5", &control)?, ring.parse("x*y - 2", &control)?];
//! let answer = groebner::Problem::new(&ring, generators).solve(&control)?;
//! assert_eq!(ring.format(&answer.groebner_basis.unwrap()[0]), "y^4 - 5*y^2 + 4");
//! # Ok::<(), recurra::Error>(())
//! ```

mod criterion;
mod engine;
mod job;
mod leads;
mod pairs;
mod problem;
mod rational;
mod routes;

pub(crate) use criterion::first_flaw;
pub(crate) use job::Job;
pub use problem::{Answer, Problem, Want};
pub(crate) use rational::solve;

pub use crate::multivariate::HilbertSeries;
