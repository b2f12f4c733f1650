//! Reduced bases of lattices of integer vectors.
//!
//! Floats only steer the reduction. Every step on the rows is exact and unimodular, so the lattice never changes.
//! The crates for this need GMP, nightly Rust or integers of their own, and none can be interrupted.

mod heights;
mod reduction;
mod row;

use dashu_int::IBig;

pub(crate) use heights::least_heights;
pub(crate) use reduction::reduce;

pub(crate) fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The unit vectors times `scale`.
pub(crate) fn diagonal(size: usize, scale: usize) -> Vec<Vec<IBig>> {
    (0..size).map(|i| (0..size).map(|j| IBig::from(if i == j { scale } else { 0 })).collect()).collect()
}
