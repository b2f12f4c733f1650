//! Arithmetic modulo a prime below 2^49 in floating-point lanes, and the number-theoretic transform on it.
//!
//! Residues are signed and lazily reduced. In units of the prime, a product of sizes A and B needs AB < 4 and has
//! size at most 1/2 + 3AB/16. Twiddles have size 1/2, so the butterflies, tidied where they are, keep values below
//! 2.2 between passes, below 1.5 in a spectrum, and below 8 at all times.

use super::Spectrum;
use super::butterflies::{self, Butterflies};
use crate::field::{Arithmetic, WordPrime};
use crate::simd::doubles::{Modular, centred};
use crate::simd::{Lanes, kernel};

impl<L: Lanes> Butterflies<L> for Modular<L> {
    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }

    #[inline(always)]
    fn forward(self, x: L::Words, y: L::Words, twiddle: L::Words, tidy: bool) -> (L::Words, L::Words) {
        let lanes = self.lanes;
        let (x, y) = (lanes.floats_of_bits(x), self.mul(lanes.floats_of_bits(y), lanes.floats_of_bits(twiddle)));
        let x = if tidy { self.reduce(x) } else { x };
        (lanes.bits_of_floats(lanes.add_floats(x, y)), lanes.bits_of_floats(lanes.sub_floats(x, y)))
    }

    #[inline(always)]
    fn inverse(self, x: L::Words, y: L::Words, twiddle: L::Words, tidy: bool) -> (L::Words, L::Words) {
        let lanes = self.lanes;
        let (x, y) = (lanes.floats_of_bits(x), lanes.floats_of_bits(y));
        let (sum, difference) =
            (lanes.add_floats(x, y), self.mul(lanes.sub_floats(x, y), lanes.floats_of_bits(twiddle)));
        (lanes.bits_of_floats(if tidy { self.reduce(sum) } else { sum }), lanes.bits_of_floats(difference))
    }
}

/// A root of unity whose order is `size`, a power of two that divides p - 1.
pub(super) fn root_of_unity(prime: &WordPrime, size: usize) -> u64 {
    let mut roots = (2..).map(|base| prime.power(base, (prime.modulus() - 1) / size as u64));
    roots.find(|&root| prime.power(root, size as u64 / 2) != 1).expect("half of all residues serve")
}

/// The transform of one size modulo one prime. Floats are stored as their bits.
pub(super) struct Ntt {
    pub(super) prime: WordPrime,
    twiddles: Spectrum,
    inverse_twiddles: Spectrum,
}

impl Ntt {
    /// `size` is a power of two that divides p - 1.
    pub(super) fn new(prime: WordPrime, size: usize) -> Self {
        let root = root_of_unity(&prime, size);
        let [twiddles, inverse_twiddles] = [root, prime.inv(&root)].map(|root| twiddles(&prime, root, size / 2));
        Self { prime, twiddles, inverse_twiddles }
    }

    pub(super) fn forward(&self, data: &mut [u64], filled: usize) {
        forward(self, data, filled);
    }

    /// Leaves the coefficients of the sum of the products, times the size.
    pub(super) fn inverse(&self, data: &mut [u64], pairs: &[(&[u64], &[u64])]) {
        inverse(self, data, pairs);
    }
}

kernel! {
    /// The powers of `root` in bit-reversed order.
    fn twiddles(lanes, prime: &'a WordPrime, root: u64, count: usize) -> Spectrum {
        let (modular, mut table) = (Modular::new(lanes, prime.modulus()), Spectrum::zeros(count));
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
        butterflies::forward(Modular::new(lanes, ntt.prime.modulus()), data, filled, &ntt.twiddles);
    }

    fn inverse(lanes, ntt: &'a Ntt, data: &'a mut [u64], pairs: &'a [(&'a [u64], &'a [u64])]) {
        let modular = Modular::new(lanes, ntt.prime.modulus());
        for (index, (a, b)) in pairs.iter().enumerate() {
            for ((sum, a), b) in data.chunks_exact_mut(L::WIDTH).zip(a.chunks_exact(L::WIDTH)).zip(b.chunks_exact(L::WIDTH)) {
                let product = modular.mul(lanes.floats_of_bits(lanes.load(a)), lanes.floats_of_bits(lanes.load(b)));
                let total = if index == 0 { product } else { lanes.add_floats(lanes.floats_of_bits(lanes.load(sum)), product) };
                lanes.store(sum, lanes.bits_of_floats(if index < 2 { total } else { modular.reduce(total) }));
            }
        }
        butterflies::inverse(modular, data, &ntt.inverse_twiddles);
    }
}
