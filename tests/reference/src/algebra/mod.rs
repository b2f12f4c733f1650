//! Fields, polynomials, orders, linear algebra and Gröbner bases.

mod buchberger;
mod conway;
mod field;
mod fraction;
mod gcd;
pub mod linear;
mod order;
mod polynomial;
mod term;

pub use field::{Element, Field};
pub use order::Order;
pub use polynomial::{Polynomial, Ring};
pub use term::Term;
