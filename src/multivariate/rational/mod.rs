//! Sparse polynomials over ZZ or GF(p), and their quotients: the coefficients of difference equations.
//!
//! A [`PolyRing`] does the arithmetic, and a [`Poly`] is bare data. Nothing here is generic in the field, since the
//! inner loops run on machine integers whenever the coefficients allow.

mod evaluate;
mod factor;
mod fraction;
mod gcd;
mod layout;
mod poly;
mod product;
#[cfg(test)]
mod tests;
mod zippel;

pub(crate) use fraction::Fraction;
pub(crate) use layout::{Layout, Monomial};
pub(crate) use poly::{Poly, PolyRing, spread};
