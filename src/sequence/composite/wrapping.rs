//! The integers modulo a power of two up to 2^64, in which the machine's own products need no reduction.

use dashu_base::RemEuclid;
use dashu_int::{IBig, UBig};

use crate::field::{Arithmetic, inverse_of_odd};

pub(super) struct Wrapping {
    /// The modulus less one.
    mask: u64,
}

impl Wrapping {
    pub(super) fn new(modulus: &UBig) -> Option<Self> {
        u64::try_from(modulus - 1u8).ok().filter(|_| modulus.count_ones() == 1).map(|mask| Self { mask })
    }
}

impl Arithmetic for Wrapping {
    type Element = u64;

    fn characteristic(&self) -> UBig {
        UBig::from(self.mask) + 1u8
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_add(*b) & self.mask
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_sub(*b) & self.mask
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_mul(*b) & self.mask
    }

    fn inv(&self, a: &u64) -> u64 {
        inverse_of_odd(*a) & self.mask
    }

    fn integer(&self, n: &IBig) -> u64 {
        let word = u64::try_from(n).or_else(|_| u64::try_from(n.rem_euclid(IBig::ONE << 64)));
        word.expect("below 2^64") & self.mask
    }

    fn random(&self, rng: &mut fastrand::Rng) -> u64 {
        rng.u64(..=self.mask)
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        a.iter().zip(b).fold(0, |sum, (a, b)| a.wrapping_mul(*b).wrapping_add(sum)) & self.mask
    }

    fn add_scaled(&self, y: &mut [u64], c: &u64, x: &[u64]) {
        y.iter_mut().zip(x).for_each(|(y, x)| *y = c.wrapping_mul(*x).wrapping_add(*y) & self.mask);
    }
}
