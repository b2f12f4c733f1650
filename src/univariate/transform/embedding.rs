//! Taking elements of GF(p), as integers from 0 up, into the transforms and back.

use std::ops::Range;

use dashu_int::UBig;
use smallvec::SmallVec;

use super::remaindering::Remaindering;
use crate::field::{Arithmetic, BigPrime, SmallPrime, WordPrime};
use crate::simd::doubles::{Modular, Prime};
use crate::simd::{Lanes, kernel};

/// Of the halves of a word. It needs no reduction: a prime below it is the field's own, and the high halves are zero.
const RADIX: f64 = (1u64 << 32) as f64;

type Round<E> = for<'a> fn(&'a [E], &'a mut [u64]);

/// A prime field whose products go through [`Residues`](super::Residues).
pub(crate) trait Embedding: Arithmetic + Sized {
    /// Where a schoolbook product and a transform take equally long, as timed on random polynomials.
    const DIRECT_BELOW: usize;

    /// Fills the input of an [estimate](super::estimate) with the nearest floats, and zeros.
    const ROUND: Option<Round<Self::Element>> = None;

    /// Writes the residues of `a`, as the bits of floats. The rest of their last vector may change.
    fn spread(&self, a: &[Self::Element], prime: &WordPrime, data: &mut [u64]);

    /// The elements in `range`, from the residues for one prime after another.
    fn gather(&self, remaindering: &Remaindering<Self>, residues: &[u64], range: Range<usize>) -> Vec<Self::Element>;
}

/// The high and the low halves of words, as floats.
#[inline(always)]
fn split<L: Lanes>(lanes: L, words: &[u64]) -> (L::Floats, L::Floats) {
    let words = lanes.load(words);
    let low = lanes.and(words, lanes.splat(u32::MAX.into()));
    (lanes.floats_of_integers(lanes.shift_right(words, 32)), lanes.floats_of_integers(low))
}

/// Stores the floats of each vector of `a` in the next of `places`, with zeros after the last element.
macro_rules! convert {
    ($lanes:ident, $a:ident, $places:ident, |$vector:ident| $floats:block) => {
        let rest = $a.chunks_exact(L::WIDTH).remainder();
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        for part in [$a, &last[..rest.len().next_multiple_of(L::WIDTH)]] {
            for $vector in part.chunks_exact(L::WIDTH) {
                let Some(place) = $places.next() else { break };
                $lanes.store(place, $lanes.bits_of_floats($floats));
            }
        }
    };
}

/// The same into the [places](super::estimate::place) of an estimate, of which the rest become zero.
macro_rules! convert_halves {
    ($lanes:ident, $a:ident, $data:ident, |$vector:ident| $floats:block) => {
        let (lower, upper) = $a.split_at($a.len().min($data.len() / 2));
        for (half, offset) in [(lower, 0), (upper, L::WIDTH)] {
            let mut places = $data.chunks_exact_mut(2 * L::WIDTH).map(|pair| &mut pair[offset..]);
            convert!($lanes, half, places, |$vector| $floats);
            for place in places {
                $lanes.store(place, $lanes.splat(0));
            }
        }
    };
}

kernel! {
    fn spread_halves(lanes, a: &'a [u32], data: &'a mut [u64]) {
        let mut places = data.chunks_exact_mut(L::WIDTH);
        convert!(lanes, a, places, |halves| { lanes.floats_of_integers(lanes.load_widened(halves)) });
    }

    fn round_halves(lanes, a: &'a [u32], data: &'a mut [u64]) {
        convert_halves!(lanes, a, data, |halves| { lanes.floats_of_integers(lanes.load_widened(halves)) });
    }

    fn spread_words(lanes, a: &'a [u64], prime: Prime, data: &'a mut [u64]) {
        let modular = Modular::new(lanes, prime);
        let radix = lanes.splat_float(RADIX);
        let mut places = data.chunks_exact_mut(L::WIDTH);
        convert!(lanes, a, places, |words| {
            let (high, low) = split(lanes, words);
            lanes.add_floats(modular.scale(high, radix), low)
        });
    }

    fn round_words(lanes, a: &'a [u64], data: &'a mut [u64]) {
        convert_halves!(lanes, a, data, |words| {
            let (high, low) = split(lanes, words);
            lanes.mul_add(high, lanes.splat_float(RADIX), low)
        });
    }
}

impl Embedding for SmallPrime {
    const DIRECT_BELOW: usize = 24;
    const ROUND: Option<Round<u32>> = Some(round_halves);

    fn spread(&self, a: &[u32], _prime: &WordPrime, data: &mut [u64]) {
        spread_halves(a, data);
    }

    fn gather(&self, remaindering: &Remaindering<Self>, residues: &[u64], range: Range<usize>) -> Vec<u32> {
        remaindering.scaling.halves(self.modulus(), residues, range)
    }
}

impl Embedding for WordPrime {
    const DIRECT_BELOW: usize = 14;
    const ROUND: Option<Round<u64>> = Some(round_words);

    fn spread(&self, a: &[u64], prime: &WordPrime, data: &mut [u64]) {
        spread_words(a, Prime::new(prime.modulus()), data);
    }

    fn gather(
        &self,
        Remaindering { scaling, weights }: &Remaindering<Self>,
        residues: &[u64],
        range: Range<usize>,
    ) -> Vec<u64> {
        let in_lanes = scaling.words(self.modulus(), residues, range.clone());
        in_lanes.unwrap_or_else(|| scaling.by_digits(residues, range, |digits| self.dot(digits, weights)))
    }
}

impl Embedding for BigPrime {
    const DIRECT_BELOW: usize = 10;

    fn spread(&self, a: &[UBig], prime: &WordPrime, data: &mut [u64]) {
        let next = |&power: &u64| Some(prime.reduce(u128::from(power) << 64));
        let powers: SmallVec<[u64; 16]> =
            std::iter::successors(Some(1), next).take(self.modulus().as_words().len()).collect();
        for (a, data) in a.iter().zip(data) {
            *data = (prime.dot(a.as_words(), &powers) as i64 as f64).to_bits();
        }
    }

    fn gather(
        &self,
        Remaindering { scaling, weights }: &Remaindering<Self>,
        residues: &[u64],
        range: Range<usize>,
    ) -> Vec<UBig> {
        scaling.by_digits(residues, range, |digits| self.weigh(digits, weights))
    }
}
