//! Fast transforms, each a way to multiply long polynomials.
//!
//! They share one traversal, on every back end. The crate `tfhe-ntt` measured about level with the modular ones, and
//! has no transform over GF(2).

mod additive;
mod butterflies;
mod embedding;
mod estimate;
mod floats;
mod kronecker;
mod paired;
mod remaindering;
mod residues;
mod spectrum;

use std::ops::Range;

use smallvec::SmallVec;

pub(super) use additive::Additive;
pub(super) use kronecker::Kronecker;
pub(super) use paired::Paired;
pub(super) use residues::Residues;
pub(crate) use residues::transform_prime;
pub(super) use spectrum::Spectrum;

/// For products that do not wrap around, or whose wrapped part is not used.
pub(super) fn fastest<E>(transform: &dyn Transform<E>, capacity: usize) -> &dyn Transform<E> {
    transform.negacyclic(capacity).unwrap_or(transform)
}

/// The same part of each spectrum.
fn factors<'a>(pairs: &[(&'a Spectrum, &'a Spectrum)], part: Range<usize>) -> SmallVec<[butterflies::Factors<'a>; 4]> {
    pairs.iter().map(|(a, b)| (&a[part.clone()], &b[part.clone()])).collect()
}

/// Turns products of polynomials with coefficients `E` into products of values.
pub(crate) trait Transform<E>: Send + Sync {
    /// Factors shorter than this multiply faster directly.
    fn shortest(&self) -> usize;

    /// The coefficients in the smallest transform that holds `length` of them.
    fn capacity(&self, length: usize) -> usize;

    /// The size of a spectrum.
    fn bytes(&self, capacity: usize) -> usize;

    /// Builds the tables for this capacity ahead of their first use.
    fn prepare(&self, _capacity: usize) {}

    fn forward(&self, a: &[E], capacity: usize) -> Spectrum;

    /// The coefficients in `range` of the sum of the products, of which there is at least one.
    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<E>;

    /// Whether a product past the capacity wraps around, as modulo x^capacity - 1. If not, it is garbage.
    fn is_cyclic(&self) -> bool {
        false
    }

    /// A faster transform for this capacity, if there is one, whose products wrap around with the opposite sign.
    fn negacyclic(&self, _capacity: usize) -> Option<&dyn Transform<E>> {
        None
    }
}
