//! The number-theoretic transform modulo a prime below 2^49, in floating-point lanes.
//!
//! Residues are signed and lazily reduced. In units of the prime, a product of sizes A and B needs AB < 4 and has
//! size at most 1/2 + 3AB/16. Twiddles have size 1/2, so the butterflies, tidied where they are, keep values below
//! 2.2 between passes, below 1.5 in a spectrum, and below 8 at all times.

use super::Spectrum;
use super::butterflies::{self, Butterflies, Factors, Pair, Twiddles, Values, vectors};
use crate::field::{Arithmetic, WordPrime};
use crate::simd::doubles::{Modular, Prime, centred};
use crate::simd::{Lanes, for_vectors, kernel};

impl<L: Lanes> Butterflies<L> for Modular<L> {
    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }

    #[inline(always)]
    fn forward(self, ([x], [y]): Pair<L, 1>, [twiddle]: Values<L, 1>, tidy: bool) -> Pair<L, 1> {
        let lanes = self.lanes;
        let x = lanes.floats_of_bits(x);
        let y = self.scale(lanes.floats_of_bits(y), lanes.floats_of_bits(twiddle));
        let x = if tidy { self.reduce(x) } else { x };
        ([lanes.bits_of_floats(lanes.add_floats(x, y))], [lanes.bits_of_floats(lanes.sub_floats(x, y))])
    }

    #[inline(always)]
    fn inverse(self, ([x], [y]): Pair<L, 1>, [twiddle]: Values<L, 1>, tidy: bool) -> Pair<L, 1> {
        let lanes = self.lanes;
        let (x, y) = (lanes.floats_of_bits(x), lanes.floats_of_bits(y));
        let sum = lanes.add_floats(x, y);
        let difference = self.scale(lanes.sub_floats(x, y), lanes.floats_of_bits(twiddle));
        ([lanes.bits_of_floats(if tidy { self.reduce(sum) } else { sum })], [lanes.bits_of_floats(difference)])
    }

    #[inline(always)]
    fn sum_products(self, sum: &mut [u64], mut pairs: &[Factors], start: usize) {
        let lanes = self.lanes;
        let length = sum.len();
        let part = |spectrum| vectors(spectrum, start, length, L::WIDTH);
        // Two products fit without a reduction, and they are the common case.
        if let [(a, b), (c, d), ref rest @ ..] = *pairs {
            for_vectors!((sum in sum.chunks_exact_mut(L::WIDTH), a in part(a), b in part(b), c in part(c), d in part(d)) {
                lanes.store(sum, lanes.bits_of_floats(lanes.add_floats(product(self, a, b), product(self, c, d))));
            });
            pairs = rest;
        } else {
            sum.fill(0);
        }
        for &(a, b) in pairs {
            for_vectors!((sum in sum.chunks_exact_mut(L::WIDTH), a in part(a), b in part(b)) {
                let earlier = self.reduce(lanes.floats_of_bits(lanes.load(sum)));
                lanes.store(sum, lanes.bits_of_floats(lanes.add_floats(earlier, product(self, a, b))));
            });
        }
    }
}

#[inline(always)]
fn product<L: Lanes>(modular: Modular<L>, a: &[u64], b: &[u64]) -> L::Floats {
    let lanes = modular.lanes;
    modular.mul(lanes.floats_of_bits(lanes.load(a)), lanes.floats_of_bits(lanes.load(b)))
}

/// A root of unity whose order is `size`, a power of two that divides p - 1.
pub(super) fn root_of_unity(prime: &WordPrime, size: usize) -> u64 {
    let mut roots = (2..).map(|base| prime.power(base, (prime.modulus() - 1) / size as u64));
    roots.find(|&root| prime.power(root, size as u64 / 2) != 1).expect("half of all residues serve")
}

/// The transform of one size modulo one prime. Floats are stored as their bits.
pub(super) struct Ntt {
    pub(super) prime: WordPrime,
    in_floats: Prime,
    is_negacyclic: bool,
    twiddles: Spectrum,
    inverse_twiddles: Spectrum,
}

impl Ntt {
    /// Modulo x^size - 1 or x^size + 1, whose roots the prime has.
    pub(super) fn new(prime: WordPrime, size: usize, is_negacyclic: bool) -> Self {
        let order = if is_negacyclic { 2 * size } else { size };
        let root = root_of_unity(&prime, order);
        let [twiddles, inverse_twiddles] = [root, prime.inv(&root)].map(|root| twiddles(&prime, root, order / 2));
        Self { prime, in_floats: Prime::new(prime.modulus()), is_negacyclic, twiddles, inverse_twiddles }
    }

    #[inline(always)]
    fn whole<'a>(&self, table: &'a [u64]) -> Twiddles<'a> {
        Twiddles { tables: [table], whole: self.is_negacyclic.into() }
    }

    pub(super) fn forward(&self, data: &mut [u64], filled: usize) {
        forward(self, data, filled);
    }

    /// Leaves the coefficients of the sum of the products, times the size.
    pub(super) fn inverse(&self, data: &mut [u64], pairs: &[Factors]) {
        inverse(self, data, pairs);
    }
}

kernel! {
    /// The powers of `root` in bit-reversed order.
    fn twiddles(lanes, prime: &'a WordPrime, root: u64, count: usize) -> Spectrum {
        let modular = Modular::new(lanes, Prime::new(prime.modulus()));
        let mut table = Spectrum::zeros(count);
        let roots: Vec<u64> = std::iter::successors(Some(root), |root| Some(prime.mul(root, root))).take(count.ilog2() as usize).collect();
        table[0] = 1f64.to_bits();
        for (level, &root) in roots.iter().rev().enumerate() {
            let root = lanes.splat_float(centred(root, prime.modulus()) as f64);
            for i in (0..1 << level).step_by(L::WIDTH) {
                let next = modular.reduce(modular.mul(lanes.floats_of_bits(lanes.load(&table[i..])), root));
                lanes.store(&mut table[(1 << level) + i..], lanes.bits_of_floats(next));
            }
        }
        table
    }

    fn forward(lanes, ntt: &'a Ntt, data: &'a mut [u64], filled: usize) {
        butterflies::pad(data, filled);
        butterflies::forward(Modular::new(lanes, ntt.in_floats), data, filled, ntt.whole(&ntt.twiddles));
    }

    fn inverse(lanes, ntt: &'a Ntt, data: &'a mut [u64], pairs: &'a [Factors<'a>]) {
        butterflies::inverse(Modular::new(lanes, ntt.in_floats), data, pairs, ntt.whole(&ntt.inverse_twiddles));
    }
}
