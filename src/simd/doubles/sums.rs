//! Sums of products, on many residues at once.
//!
//! A residue is an integer of magnitude at most a hair over p/2. A fused multiply-add splits a product into a high
//! and a low part without error, so a sum of products costs four operations a term and is reduced only now and then.
//! Every loop has a fixed length, and becomes vector instructions once it is inlined into a [`crate::simd::Kernel`].

use crate::simd::lanes::ROUNDER;

/// How many products a [`Sum`] holds exactly.
pub(crate) const PRODUCTS_PER_SUM: usize = 8;

/// Adding this to a number below 2^100 rounds it to a multiple of 2^49.
const SPLITTER: f64 = (3u128 << 100) as f64;

#[derive(Clone, Copy)]
pub(crate) struct Modulus {
    prime: f64,
    reciprocal: f64,
}

impl Modulus {
    pub fn new(prime: u64) -> Self {
        let prime = prime as f64;
        Self { prime, reciprocal: 1.0 / prime }
    }

    #[inline(always)]
    pub fn load(self, residue: u64) -> f64 {
        let value = f64::from_bits(ROUNDER.to_bits() + residue) - ROUNDER;
        if value + value > self.prime { value - self.prime } else { value }
    }

    #[inline(always)]
    pub fn store(self, value: f64) -> u64 {
        // The low bits of the rounded sum are the integer itself, and this vectorises where a cast does not.
        let positive = if value < 0.0 { value + self.prime } else { value };
        (positive + ROUNDER).to_bits() - ROUNDER.to_bits()
    }

    #[inline(always)]
    fn reduce(self, value: f64) -> f64 {
        let quotient = value.mul_add(self.reciprocal, ROUNDER) - ROUNDER;
        (-quotient).mul_add(self.prime, value)
    }

    #[inline(always)]
    pub fn mul(self, a: f64, b: f64) -> f64 {
        let high = a * b;
        self.reduce(self.reduce(high) + a.mul_add(b, -high))
    }
}

/// A residue plus up to [`PRODUCTS_PER_SUM`] products, in each of `N` lanes.
pub(crate) struct Sum<const N: usize> {
    high: [f64; N],
    low: [f64; N],
}

impl<const N: usize> Sum<N> {
    #[inline(always)]
    pub fn new(start: [f64; N]) -> Self {
        Self { high: [SPLITTER; N], low: start }
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: &[f64; N], b: &[f64; N]) {
        for lane in 0..N {
            let high = a[lane].mul_add(b[lane], self.high[lane]);
            self.low[lane] += a[lane].mul_add(b[lane], self.high[lane] - high);
            self.high[lane] = high;
        }
    }

    #[inline(always)]
    pub fn reduced(&self, modulus: Modulus) -> [f64; N] {
        let mut result = self.low;
        for (low, high) in result.iter_mut().zip(&self.high) {
            *low = modulus.reduce(modulus.reduce(high - SPLITTER) + *low);
        }
        result
    }
}
