//! Exact arithmetic modulo a prime below 2^49, in doubles. A fused multiply-add gives the part of a product that
//! rounding loses, so a residue needs no integer multiplication.
//!
//! [`Modular`] reduces each product, in registers, for transforms. [`Sum`] reduces once for several products, in
//! arrays, for circuits and interpolation.

mod products;
mod sums;

pub(crate) use products::{Modular, Prime, centred};
pub(crate) use sums::{Modulus, PRODUCTS_PER_SUM, Sum};

/// Primes are below `2^PRIME_BITS`.
pub(crate) const PRIME_BITS: u32 = 49;
