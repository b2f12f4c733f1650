//! Terms, monomial orders and sparse polynomials.

mod order;
mod polynomial;
pub(crate) mod rational;
mod ring;
mod staircase;
mod term;

pub use order::Order;
pub(crate) use order::OrderKind;
pub use polynomial::Polynomial;
pub use ring::Ring;
pub(crate) use ring::{check_names, default_variables};
pub(crate) use staircase::{Frontier, staircase_size};
pub(crate) use term::Exponents;
pub use term::Term;
