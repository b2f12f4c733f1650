//! Products, quotients and gcds of long integers in quasi-linear time, on the transforms of `univariate`. Short ones
//! go to `dashu`, so callers need not tell them apart.

mod decimal;
mod euclid;
mod product;
mod quotient;
#[cfg(test)]
mod tests;

pub(crate) use decimal::write_decimal;
pub(crate) use euclid::{gcd, reconstruct_fraction, small_residue};
pub(crate) use product::{matrix_product, product};
pub(crate) use quotient::div_rem;
