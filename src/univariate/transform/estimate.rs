//! Estimates of products of integer polynomials modulo x^n + 1, by a Fourier transform in doubles.
//!
//! An estimate gives the leading 40 bits or so of each coefficient, for under half the cost of a prime, and the primes
//! give the rest exactly. A real polynomial modulo x^n + 1 is a complex one modulo x^(n/2) - i, whose real parts are
//! the lower coefficients and whose imaginary parts are the upper.
//!
//! The error is bounded, not merely likely to be small. With u = 2^-53, a twiddle is off by at most 1.1u, a complex
//! product by 2.24u and a sum by u, so each level of each of the three transforms adds a relative error below 4.5u.
//! As in Percival, "Rapid multiplication modulo the sum and difference of highly composite numbers", a coefficient of
//! a b is then off by at most the total of those, times the Euclidean norms of a and b.

use dashu_int::UBig;

use super::Spectrum;
use super::butterflies::{self, Butterflies, Factors, Pair, Twiddles, Values, load, store, vectors};
use crate::simd::{Lanes, for_vectors, kernel};

/// The whole part of `margin` times the largest error in a sum of products of `size` coefficients below `bound`.
pub(super) fn largest_error(bound: &UBig, size: usize, summands: usize, margin: usize) -> UBig {
    const ROUNDINGS_PER_LEVEL: usize = 14;
    /// Of both inputs, the pointwise product, and the scaling and the sums that use the estimate.
    const OTHER_ROUNDINGS: usize = 12;
    let roundings = ROUNDINGS_PER_LEVEL * size.ilog2() as usize + summands + OTHER_ROUNDINGS;
    (bound.sqr() * size * summands * roundings * margin) >> f64::MANTISSA_DIGITS as usize
}

/// Where the vector of the coefficients from `position` on lies, before and after a transform.
#[inline(always)]
pub(super) fn place<L: Lanes>(position: usize, size: usize) -> usize {
    if position < size / 2 { 2 * position } else { 2 * position - size + L::WIDTH }
}

/// The transform of one size. Floats are stored as their bits.
pub(super) struct Fourier {
    /// The real and the imaginary parts, with block 1 as x^(n/2) - i.
    twiddles: [Spectrum; 2],
}

/// A complex number in units of 2^-62, in which 32 products lose less than 2^-54.
type Fixed = [i64; 2];
const FRACTION_BITS: u32 = 62;

/// Entry k is at the angle pi / 2^(k+1).
const ROOTS: [Fixed; 33] = {
    let mut roots = [[0, 1 << FRACTION_BITS]; 33];
    let mut k = 1;
    while k < roots.len() {
        let [cosine, sine] = roots[k - 1];
        let halved = (((1i128 << FRACTION_BITS) + cosine as i128) << (FRACTION_BITS - 1)).isqrt();
        roots[k] = [halved as i64, (((sine as i128) << (FRACTION_BITS - 1)) / halved) as i64];
        k += 1;
    }
    roots
};

fn fixed_product([a, b]: Fixed, [c, d]: Fixed) -> Fixed {
    let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
    [wide(a, c) - wide(b, d), wide(a, d) + wide(b, c)].map(|part| (part >> FRACTION_BITS) as i64)
}

impl Fourier {
    pub(super) fn new(size: usize) -> Self {
        let [mut real, mut imaginary] = [(); 2].map(|()| Spectrum::zeros(size / 2));
        for level in 0..size.ilog2() as usize - 1 {
            let first = 1 << level;
            [real[first], imaginary[first]] = ROOTS[level + 1].map(i64::cast_unsigned);
            for (doubling, &root) in ROOTS[..level].iter().enumerate() {
                let known = 1 << doubling;
                for index in first..first + known {
                    let product = fixed_product([real[index], imaginary[index]].map(u64::cast_signed), root);
                    [real[index + known], imaginary[index + known]] = product.map(i64::cast_unsigned);
                }
            }
        }
        for word in real.iter_mut().chain(imaginary.iter_mut()) {
            *word = (word.cast_signed() as f64 / (1u64 << FRACTION_BITS) as f64).to_bits();
        }
        Self { twiddles: [real, imaginary] }
    }

    #[inline(always)]
    fn twiddles(&self) -> Twiddles<'_, 2> {
        Twiddles { tables: [&self.twiddles[0], &self.twiddles[1]], whole: 1 }
    }

    /// The coefficients are in their [places](place).
    pub(super) fn forward(&self, data: &mut [u64]) {
        forward(self, data);
    }

    /// Leaves the coefficients of the sum of the products in their places, times half the size.
    pub(super) fn inverse(&self, data: &mut [u64], pairs: &[Factors]) {
        inverse(self, data, pairs);
    }
}

#[derive(Clone, Copy)]
struct Complex<L>(L);

impl<L: Lanes> Complex<L> {
    #[inline(always)]
    fn floats(self, [real, imaginary]: Values<L, 2>) -> [L::Floats; 2] {
        [self.0.floats_of_bits(real), self.0.floats_of_bits(imaginary)]
    }

    #[inline(always)]
    fn bits(self, real: L::Floats, imaginary: L::Floats) -> Values<L, 2> {
        [self.0.bits_of_floats(real), self.0.bits_of_floats(imaginary)]
    }

    #[inline(always)]
    fn add(self, x: Values<L, 2>, y: Values<L, 2>) -> Values<L, 2> {
        let ([a, b], [c, d]) = (self.floats(x), self.floats(y));
        self.bits(self.0.add_floats(a, c), self.0.add_floats(b, d))
    }

    #[inline(always)]
    fn sub(self, x: Values<L, 2>, y: Values<L, 2>) -> Values<L, 2> {
        let ([a, b], [c, d]) = (self.floats(x), self.floats(y));
        self.bits(self.0.sub_floats(a, c), self.0.sub_floats(b, d))
    }

    #[inline(always)]
    fn mul(self, x: Values<L, 2>, y: Values<L, 2>) -> Values<L, 2> {
        let Self(lanes) = self;
        let ([a, b], [c, d]) = (self.floats(x), self.floats(y));
        self.bits(lanes.sub_product(lanes.mul_floats(a, c), b, d), lanes.mul_add(a, d, lanes.mul_floats(b, c)))
    }

    #[inline(always)]
    fn mul_by_conjugate(self, x: Values<L, 2>, y: Values<L, 2>) -> Values<L, 2> {
        let Self(lanes) = self;
        let ([a, b], [c, d]) = (self.floats(x), self.floats(y));
        self.bits(lanes.mul_add(b, d, lanes.mul_floats(a, c)), lanes.sub_product(lanes.mul_floats(b, c), a, d))
    }

    #[inline(always)]
    fn product(self, a: &[u64], b: &[u64]) -> Values<L, 2> {
        self.mul(load(self.0, a), load(self.0, b))
    }
}

impl<L: Lanes> Butterflies<L, 2> for Complex<L> {
    #[inline(always)]
    fn lanes(self) -> L {
        self.0
    }

    #[inline(always)]
    fn forward(self, (x, y): Pair<L, 2>, twiddle: Values<L, 2>, _tidy: bool) -> Pair<L, 2> {
        let y = self.mul(y, twiddle);
        (self.add(x, y), self.sub(x, y))
    }

    #[inline(always)]
    fn inverse(self, (x, y): Pair<L, 2>, twiddle: Values<L, 2>, _tidy: bool) -> Pair<L, 2> {
        (self.add(x, y), self.mul_by_conjugate(self.sub(x, y), twiddle))
    }

    #[inline(always)]
    fn sum_products(self, sum: &mut [u64], mut pairs: &[Factors], start: usize) {
        let vector = 2 * L::WIDTH;
        let length = sum.len();
        let part = |spectrum| vectors(spectrum, start, length, vector);
        if let [(a, b), (c, d), ref rest @ ..] = *pairs {
            for_vectors!((sum in sum.chunks_exact_mut(vector), a in part(a), b in part(b), c in part(c), d in part(d)) {
                store(self.0, sum, self.add(self.product(a, b), self.product(c, d)));
            });
            pairs = rest;
        } else {
            sum.fill(0);
        }
        for &(a, b) in pairs {
            for_vectors!((sum in sum.chunks_exact_mut(vector), a in part(a), b in part(b)) {
                store(self.0, sum, self.add(load(self.0, sum), self.product(a, b)));
            });
        }
    }
}

kernel! {
    fn forward(lanes, fourier: &'a Fourier, data: &'a mut [u64]) {
        butterflies::forward(Complex(lanes), data, data.len(), fourier.twiddles());
    }

    fn inverse(lanes, fourier: &'a Fourier, data: &'a mut [u64], pairs: &'a [Factors<'a>]) {
        butterflies::inverse(Complex(lanes), data, pairs, fourier.twiddles());
    }
}
