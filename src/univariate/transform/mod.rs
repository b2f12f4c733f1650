//! Fast transforms, each a way to multiply polynomials.

mod additive;
mod butterflies;
mod embedding;
mod floats;
mod kronecker;
mod residues;

use std::ops::{Deref, DerefMut, Range};

pub(crate) use additive::Additive;
pub(super) use kronecker::Kronecker;
pub(super) use residues::Residues;

/// Multiplies polynomials with coefficients `E`, by transforming them or directly.
pub(crate) trait Multiplier<E>: Send + Sync {
    /// Factors shorter than this multiply directly.
    fn direct_below(&self) -> usize;

    /// Adds the coefficients of `a * b` from position `start` on to `sum`.
    fn add_product(&self, sum: &mut [E], start: usize, a: &[E], b: &[E]);

    /// `sum[i] += a[i]`.
    fn add(&self, sum: &mut [E], a: &[E]);

    /// The coefficients in the smallest transform that holds `length` of them.
    fn capacity(&self, length: usize) -> usize;

    fn forward(&self, a: &[E], capacity: usize) -> Spectrum;

    /// The coefficients in `range` of the sum of the products.
    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<E>;

    /// Whether a product past the capacity wraps around, as modulo x^capacity - 1. If not, it is garbage.
    fn is_cyclic(&self) -> bool {
        false
    }

    /// A product has `a.len() - 1 + b.len() + spill` coefficients.
    fn spill(&self) -> usize {
        0
    }
}

/// The values of a polynomial, as words that start on a cache line.
pub(crate) struct Spectrum {
    words: Vec<u64>,
    start: usize,
}

impl Spectrum {
    const LINE: usize = 8;

    fn zeros(length: usize) -> Self {
        let mut words = vec![0u64; length + Self::LINE];
        let start = words.as_ptr().align_offset(8 * Self::LINE).min(Self::LINE);
        words.truncate(start + length);
        Self { words, start }
    }
}

impl Deref for Spectrum {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.words[self.start..]
    }
}

impl DerefMut for Spectrum {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..]
    }
}
