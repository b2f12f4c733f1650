//! GF(p) for odd p below 2^31, in 32-bit lanes.

use dashu_int::{IBig, UBig};

use super::Arithmetic;
use super::word_prime::{euclid_inverse, residue};
use crate::simd::{Lanes, kernel};

#[derive(Clone, Copy, Debug)]
pub(crate) struct SmallPrime {
    p: u32,
    /// 2^64 / p, for Barrett's reduction.
    reciprocal: u64,
}

/// Shorter slices are not worth a dispatch.
const VECTOR_FROM: usize = 8;

impl SmallPrime {
    pub(crate) const BOUND: u64 = 1 << 31;

    pub(crate) fn new(p: u32) -> Self {
        Self { p, reciprocal: u64::MAX / u64::from(p) }
    }

    #[inline]
    pub(crate) fn modulus(&self) -> u32 {
        self.p
    }

    #[inline]
    fn div_rem(&self, n: u64) -> (u64, u32) {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (n - quotient * u64::from(self.p)) as u32;
        (quotient + u64::from(rest >= self.p), rest.min(rest.wrapping_sub(self.p)))
    }

    #[inline]
    pub(crate) fn reduce(&self, n: u64) -> u32 {
        self.div_rem(n).1
    }

    /// c 2^32 / p, with which Shoup's method multiplies by c.
    #[inline]
    pub(crate) fn shoup(&self, c: u32) -> u32 {
        self.div_rem(u64::from(c) << 32).0 as u32
    }
}

impl Arithmetic for SmallPrime {
    type Element = u32;

    fn characteristic(&self) -> UBig {
        self.p.into()
    }

    #[inline]
    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        a.wrapping_sub(*b).min(a + self.p - b)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.reduce(u64::from(*a) * u64::from(*b))
    }

    fn inv(&self, a: &u32) -> u32 {
        euclid_inverse!(*a, self.p)
    }

    fn integer(&self, n: &IBig) -> u32 {
        residue(n, self.p.into()) as u32
    }

    fn random(&self, rng: &mut fastrand::Rng) -> u32 {
        rng.u32(..self.p)
    }

    #[inline]
    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        let length = a.len().min(b.len());
        let (mut low, mut high, done) = if length < VECTOR_FROM { (0, 0, 0) } else { dot(&a[..length], &b[..length]) };
        for (&a, &b) in a[done..].iter().zip(&b[done..]) {
            let product = u64::from(a) * u64::from(b);
            (low, high) = (low.wrapping_add(product), high + (product >> 32));
        }
        let low = low.wrapping_sub(high << 32);
        self.reduce((u64::from(self.reduce(high)) << 32) + low)
    }

    #[inline]
    fn add_scaled(&self, y: &mut [u32], c: &u32, x: &[u32]) {
        let length = y.len().min(x.len());
        let done = if length < VECTOR_FROM { 0 } else { add_scaled(self, &mut y[..length], *c, &x[..length]) };
        for (y, x) in y[done..].iter_mut().zip(&x[done..]) {
            *y = self.reduce(u64::from(*y) + u64::from(*c) * u64::from(*x));
        }
    }

    fn scale(&self, y: &mut [u32], c: &u32) {
        let done = if y.len() < VECTOR_FROM { 0 } else { scale(self, y, *c) };
        y[done..].iter_mut().for_each(|y| *y = self.mul(c, y));
    }
}

/// Multiplication of halves by one element.
#[derive(Clone, Copy)]
pub(crate) struct Scaler<L: Lanes> {
    lanes: L,
    p: L::Words,
    c: L::Words,
    shoup: L::Words,
}

impl<L: Lanes> Scaler<L> {
    #[inline(always)]
    pub(crate) fn new(lanes: L, field: &SmallPrime, c: u32) -> Self {
        let shoup = lanes.splat_halves(field.shoup(c));
        Self { lanes, p: lanes.splat_halves(field.p), c: lanes.splat_halves(c), shoup }
    }

    /// `c * x`, reduced, for any halves `x`.
    #[inline(always)]
    pub(crate) fn mul(&self, x: L::Words) -> L::Words {
        let Self { lanes, p, c, shoup } = *self;
        let quotient = lanes.high_halves(lanes.mul_wide(x, shoup), lanes.mul_wide(lanes.shift_right(x, 32), shoup));
        lanes.reduce_halves(lanes.sub_halves(lanes.mul_halves(x, c), lanes.mul_halves(quotient, p)), p)
    }

    /// `y + c * x`, reduced.
    #[inline(always)]
    pub(crate) fn mul_add(&self, x: L::Words, y: L::Words) -> L::Words {
        self.lanes.reduce_halves(self.lanes.add_halves(self.mul(x), y), self.p)
    }
}

// Each covers the whole vectors, and returns how many elements those are.
kernel! {
    /// The sum of the products modulo 2^64, and the sum of their high halves, which together determine it.
    fn dot(lanes, a: &'a [u32], b: &'a [u32]) -> (u64, u64, usize) {
        let (mut low, mut high) = (lanes.splat(0), lanes.splat(0));
        for (a, b) in a.chunks_exact(2 * L::WIDTH).zip(b.chunks_exact(2 * L::WIDTH)) {
            let (a, b) = (lanes.load_halves(a), lanes.load_halves(b));
            let odd = lanes.mul_wide(lanes.shift_right(a, 32), lanes.shift_right(b, 32));
            let pair = lanes.add(lanes.mul_wide(a, b), odd);
            (low, high) = (lanes.add(low, pair), lanes.add(high, lanes.shift_right(pair, 32)));
        }
        let total = |words: [u64; 8]| words.into_iter().fold(0, u64::wrapping_add);
        (total(lanes.words(low)), total(lanes.words(high)), a.len() - a.len() % (2 * L::WIDTH))
    }

    fn add_scaled(lanes, field: &'a SmallPrime, y: &'a mut [u32], c: u32, x: &'a [u32]) -> usize {
        let (scaler, step) = (Scaler::new(lanes, field, c), 2 * L::WIDTH);
        let Some(last) = y.len().checked_sub(step) else { return 0 };
        // The last vector overlaps its neighbour, so it is computed from the old values and stored at the end.
        let end = scaler.mul_add(lanes.load_halves(&x[last..]), lanes.load_halves(&y[last..]));
        for (y, x) in y.chunks_exact_mut(step).zip(x.chunks_exact(step)) {
            lanes.store_halves(y, scaler.mul_add(lanes.load_halves(x), lanes.load_halves(y)));
        }
        lanes.store_halves(&mut y[last..], end);
        y.len()
    }

    fn scale(lanes, field: &'a SmallPrime, y: &'a mut [u32], c: u32) -> usize {
        let scaler = Scaler::new(lanes, field, c);
        for y in y.chunks_exact_mut(2 * L::WIDTH) {
            lanes.store_halves(y, scaler.mul(lanes.load_halves(y)));
        }
        y.len() - y.len() % (2 * L::WIDTH)
    }
}
