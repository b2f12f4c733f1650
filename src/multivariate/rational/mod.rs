//! Sparse polynomials over ZZ or GF(p), and their quotients: the coefficients of difference equations.
//!
//! A [`PolyRing`] does the arithmetic, and a [`Poly`] is bare data. Nothing here is generic in the field, since the
//! inner loops run on machine integers whenever the coefficients allow.
//!
//! Products and exact quotients sum into a dense window over the last variables. A gcd first bounds its degrees by
//! univariate images, which settles most pairs as coprime. Otherwise Zippel's sparse interpolation finds the smaller of
//! the gcd and a cofactor, and division checks it, so luck affects only the time. Primes up to 1024 evaluate in an
//! extension field. The crate `zippel-gcd` works only over QQ, and measured slower.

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
