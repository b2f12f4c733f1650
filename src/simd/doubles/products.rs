//! Single products of signed, lazily reduced residues.

use super::PRIME_BITS;
use crate::simd::Lanes;

/// A prime with its reciprocal.
#[derive(Clone, Copy)]
pub(crate) struct Prime {
    value: f64,
    reciprocal: f64,
}

impl Prime {
    #[inline(always)]
    pub(crate) fn new(prime: u64) -> Self {
        debug_assert!(prime >> PRIME_BITS == 0);
        let value = prime as i64 as f64;
        Self { value, reciprocal: 1.0 / value }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Modular<L: Lanes> {
    pub(crate) lanes: L,
    pub(crate) p: L::Floats,
    pub(crate) reciprocal: L::Floats,
}

impl<L: Lanes> Modular<L> {
    #[inline(always)]
    pub(crate) fn new(lanes: L, prime: Prime) -> Self {
        Self { lanes, p: lanes.splat_float(prime.value), reciprocal: lanes.splat_float(prime.reciprocal) }
    }

    /// In units of the prime, factors of sizes A and B need AB < 4, and the result has size at most 1/2 + 3AB/16.
    #[inline(always)]
    pub(crate) fn mul(self, a: L::Floats, b: L::Floats) -> L::Floats {
        let quotient = self.lanes.round_product(self.lanes.mul_floats(a, b), self.reciprocal);
        self.lanes.mul_sub_exact(a, b, quotient, self.p)
    }

    /// The same where `factor` is known early, or serves often: the quotient does not wait for the product.
    #[inline(always)]
    pub(crate) fn scale(self, a: L::Floats, factor: L::Floats) -> L::Floats {
        let quotient = self.lanes.round_product(a, self.lanes.mul_floats(factor, self.reciprocal));
        self.lanes.mul_sub_exact(a, factor, quotient, self.p)
    }

    /// From a size below 15 to a hair over 1/2.
    #[inline(always)]
    pub(crate) fn reduce(self, a: L::Floats) -> L::Floats {
        self.lanes.sub_product(a, self.lanes.round_product(a, self.reciprocal), self.p)
    }
}

/// The representative nearest to zero.
pub(crate) fn centred(residue: u64, p: u64) -> i64 {
    if residue > p / 2 { residue.wrapping_sub(p) as i64 } else { residue as i64 }
}
