//! Fast transforms, each a way to multiply long polynomials.

mod additive;
mod butterflies;
mod embedding;
mod floats;
mod kronecker;
mod paired;
mod residues;
mod spectrum;

use std::ops::Range;

pub(super) use additive::Additive;
pub(super) use kronecker::Kronecker;
pub(super) use paired::Paired;
pub(super) use residues::Residues;
pub(super) use spectrum::Spectrum;

/// Turns products of polynomials with coefficients `E` into products of values.
pub(crate) trait Transform<E>: Send + Sync {
    /// Factors shorter than this multiply faster directly.
    fn shortest(&self) -> usize;

    /// The coefficients in the smallest transform that holds `length` of them.
    fn capacity(&self, length: usize) -> usize;

    /// The size of a spectrum.
    fn bytes(&self, capacity: usize) -> usize;

    fn forward(&self, a: &[E], capacity: usize) -> Spectrum;

    /// The coefficients in `range` of the sum of the products, of which there is at least one.
    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<E>;

    /// Whether a product past the capacity wraps around, as modulo x^capacity - 1. If not, it is garbage.
    fn is_cyclic(&self) -> bool {
        false
    }
}
