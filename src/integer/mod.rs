//! Products, quotients, gcds and digits of long integers in quasi-linear time, on the transforms of `univariate`. Short ones
//! go to `dashu`, so callers need not tell them apart.

mod decimal;
mod euclid;
mod fractions;
mod product;
mod quotient;
mod remainder;
#[cfg(test)]
mod tests;

pub(crate) use decimal::{read_decimal, write_decimal};
pub(crate) use euclid::{SPARE_FRACTION_BITS, gcd, likeliest_fraction, reconstruct_fraction, small_residue};
pub(crate) use fractions::{lowest_terms, over_common_denominator};
pub(crate) use product::{matrix_product, product};
pub(crate) use quotient::div_rem;
pub(crate) use remainder::NextPrime;
