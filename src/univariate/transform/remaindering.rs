//! From residues modulo the transform primes to elements of GF(p).
//!
//! With M the product of the primes q_i, and y_i the residue times the inverse of M / q_i, an integer X is the sum of
//! the y_i M / q_i, less M times a number of *turns*. That is the sum of the y_i / q_i less X / M, rounded, for which X
//! must be known to within M / 4: by its size, or by an estimate. The whole sum is taken modulo p at once.

use std::ops::Range;

use dashu_int::UBig;

use super::estimate::place;
use crate::field::{Arithmetic, Stored, WordPrime};
use crate::simd::doubles::{Modular, Prime, centred};
use crate::simd::{Lanes, for_vectors, kernel};

/// With more primes the quotient by p in floats would be too coarse.
const MOST_IN_LANES: usize = 3;

/// Ranges are widened to multiples of this, the words in the widest vector.
const ALIGNMENT: usize = 8;

pub(crate) struct Remaindering<F: Arithmetic> {
    pub(super) scaling: Scaling,
    /// Each M / q_i, then -M.
    pub(super) weights: Vec<F::Element>,
}

pub(super) struct Scaling {
    size: usize,
    /// Each prime, with the inverse there of the size times the other primes.
    primes: Vec<(Prime, f64)>,
    /// The weights nearest to zero, and over p; empty for p above 2^63.
    weights: Vec<(i64, f64)>,
    /// What turns an estimate into -X / M, if there is one.
    estimate: Option<f64>,
}

impl<F: Arithmetic> Remaindering<F> {
    pub(super) fn new(field: &F, primes: &[WordPrime], size: usize, is_estimated: bool) -> Self {
        let product: UBig = primes.iter().map(WordPrime::characteristic).product();
        let cofactors: Vec<UBig> = primes.iter().map(|prime| &product / prime.modulus()).collect();
        let factor = |(prime, cofactor): (&WordPrime, &UBig)| {
            (
                Prime::new(prime.modulus()),
                centred(prime.inv(&prime.integer((cofactor * size).as_ibig())), prime.modulus()) as f64,
            )
        };
        let mut weights: Vec<_> = cofactors.iter().map(|cofactor| field.integer(cofactor.as_ibig())).collect();
        weights.push(field.neg(&field.integer(product.as_ibig())));
        let centre = |weight: &F::Element| {
            let p = i64::try_from(field.characteristic()).ok()?;
            let weight = centred(weight.word()?, p as u64);
            Some((weight, weight as f64 / p as f64))
        };
        let scaling = Scaling {
            size,
            primes: primes.iter().zip(&cofactors).map(factor).collect(),
            weights: weights.iter().filter_map(centre).collect(),
            estimate: is_estimated.then(|| -2.0 / (product * size).to_f64().value()),
        };
        Self { scaling, weights }
    }
}

impl Scaling {
    /// The elements in `range`, for p below 2^31.
    pub(super) fn halves(&self, p: u32, residues: &[u64], range: Range<usize>) -> Vec<u32> {
        unaligned(gather_halves(p, self, residues, aligned(&range)), range)
    }

    /// The same for a word, if they can be found in lanes.
    pub(super) fn words(&self, p: u64, residues: &[u64], range: Range<usize>) -> Option<Vec<u64>> {
        let is_in_lanes = !self.weights.is_empty() && self.primes.len() <= MOST_IN_LANES;
        is_in_lanes.then(|| unaligned(gather_words(p, self, residues, aligned(&range)), range))
    }

    /// Calls `combine` with the nonnegative digits of each element: the y_i, then the turns.
    pub(super) fn by_digits<E>(&self, residues: &[u64], range: Range<usize>, combine: impl Fn(&[u64]) -> E) -> Vec<E> {
        debug_assert!(self.estimate.is_none());
        let digits = digits(self, residues, aligned(&range));
        digits
            .chunks_exact(self.primes.len() + 1)
            .skip(range.start % ALIGNMENT)
            .take(range.len())
            .map(combine)
            .collect()
    }
}

fn aligned(range: &Range<usize>) -> Range<usize> {
    range.start / ALIGNMENT * ALIGNMENT..range.end.next_multiple_of(ALIGNMENT)
}

fn unaligned<E>(mut elements: Vec<E>, range: Range<usize>) -> Vec<E> {
    elements.drain(..range.start % ALIGNMENT);
    elements.truncate(range.len());
    elements
}

/// The integers that make a vector of elements: the y_i, the turns, and the quotient of their weighted sum by p.
type Digits<L> = [<L as Lanes>::Words; MOST_IN_LANES + 2];

/// The digits of so many vectors are found before any is used, since one long chain for each would stall the processor.
const BATCH: usize = 16;

/// Fills `elements` from position `start` on.
#[inline(always)]
fn gather<L: Lanes, E: Narrowed, const PRIMES: usize>(
    lanes: L,
    p: u64,
    scaling: &Scaling,
    residues: &[u64],
    start: usize,
    elements: &mut [E],
) {
    let Scaling { size, estimate, .. } = *scaling;
    let primes: [_; PRIMES] = std::array::from_fn(|index| scaling.primes[index]);
    let weights = &scaling.weights[..=PRIMES];
    let zero = lanes.splat_float(0.0);
    let mut batch: [Digits<L>; BATCH] = [[lanes.splat(0); MOST_IN_LANES + 2]; BATCH];
    for (number, elements) in elements.chunks_mut(BATCH * L::WIDTH).enumerate() {
        let start = start + number * BATCH * L::WIDTH;
        let batch = &mut batch[..elements.len() / L::WIDTH];
        let parts: [_; PRIMES] = std::array::from_fn(|index| &residues[index * size + start..][..elements.len()]);
        for (vector, digits) in batch.iter_mut().enumerate() {
            let at = vector * L::WIDTH;
            let mut quotient = zero;
            let mut turns = zero;
            if let Some(factor) = estimate {
                let estimate = lanes.load(&residues[PRIMES * size + place::<L>(start + at, size)..]);
                turns = lanes.mul_floats(lanes.floats_of_bits(estimate), lanes.splat_float(factor));
            }
            for (index, &(_, over_p)) in weights.iter().enumerate() {
                let digit = if let Some(&(prime, factor)) = primes.get(index) {
                    let modular = Modular::new(lanes, prime);
                    let residue = lanes.floats_of_bits(lanes.load(&parts[index][at..]));
                    let digit = modular.scale(residue, lanes.splat_float(factor));
                    turns = lanes.mul_add(digit, modular.reciprocal, turns);
                    digit
                } else {
                    lanes.round_product(turns, lanes.splat_float(1.0))
                };
                quotient = lanes.mul_add(digit, lanes.splat_float(over_p), quotient);
                digits[index] = lanes.signed_of_floats(digit);
            }
            digits[PRIMES + 1] = lanes.signed_of_floats(quotient);
        }
        // The weighted sum less the quotient times p is below p in size, so its low bits are all that is needed.
        for_vectors!((elements in elements.chunks_exact_mut(L::WIDTH), digits in batch.iter()) {
            let mut rest = E::times(lanes, digits[PRIMES + 1], p.wrapping_neg());
            for (index, &(weight, _)) in weights.iter().enumerate() {
                rest = lanes.add(rest, E::times(lanes, digits[index], weight as u64));
            }
            E::store(lanes, elements, rest, lanes.splat(p));
        });
    }
}

/// Elements as the low bits of words.
trait Narrowed: Clone + Default {
    fn times<L: Lanes>(lanes: L, words: L::Words, factor: u64) -> L::Words;

    /// Stores an element for each signed word, which is below p in size.
    fn store<L: Lanes>(lanes: L, elements: &mut [Self], words: L::Words, p: L::Words);
}

impl Narrowed for u32 {
    #[inline(always)]
    fn times<L: Lanes>(lanes: L, words: L::Words, factor: u64) -> L::Words {
        lanes.mul_wide(words, lanes.splat(factor))
    }

    #[inline(always)]
    fn store<L: Lanes>(lanes: L, elements: &mut [u32], words: L::Words, p: L::Words) {
        let words = lanes.words(lanes.min_halves(words, lanes.add(words, p)));
        for (lane, element) in elements.iter_mut().enumerate() {
            *element = words[lane] as u32;
        }
    }
}

impl Narrowed for u64 {
    #[inline(always)]
    fn times<L: Lanes>(lanes: L, words: L::Words, factor: u64) -> L::Words {
        lanes.mul(words, lanes.splat(factor))
    }

    #[inline(always)]
    fn store<L: Lanes>(lanes: L, elements: &mut [u64], words: L::Words, p: L::Words) {
        let is_negative = lanes.sub(lanes.splat(0), lanes.shift_right(words, 63));
        lanes.store(elements, lanes.add(words, lanes.and(p, is_negative)));
    }
}

#[inline(always)]
fn gather_any<L: Lanes, E: Narrowed>(
    lanes: L,
    p: u64,
    scaling: &Scaling,
    residues: &[u64],
    range: Range<usize>,
) -> Vec<E> {
    let mut elements = vec![E::default(); range.len()];
    match scaling.primes.len() {
        0 => gather::<L, E, 0>(lanes, p, scaling, residues, range.start, &mut elements),
        1 => gather::<L, E, 1>(lanes, p, scaling, residues, range.start, &mut elements),
        2 => gather::<L, E, 2>(lanes, p, scaling, residues, range.start, &mut elements),
        _ => gather::<L, E, MOST_IN_LANES>(lanes, p, scaling, residues, range.start, &mut elements),
    }
    elements
}

kernel! {
    fn gather_halves(lanes, p: u32, scaling: &'a Scaling, residues: &'a [u64], range: Range<usize>) -> Vec<u32> {
        gather_any(lanes, p.into(), scaling, residues, range)
    }

    fn gather_words(lanes, p: u64, scaling: &'a Scaling, residues: &'a [u64], range: Range<usize>) -> Vec<u64> {
        gather_any(lanes, p, scaling, residues, range)
    }

    fn digits(lanes, scaling: &'a Scaling, residues: &'a [u64], range: Range<usize>) -> Vec<u64> {
        let count = scaling.primes.len() + 1;
        let mut digits = vec![0; count * range.len()];
        for (at, digits) in range.step_by(L::WIDTH).zip(digits.chunks_exact_mut(count * L::WIDTH)) {
            let mut turns = lanes.splat_float(0.0);
            for index in 0..count {
                let mut digit = turns;
                if let Some((prime, factor)) = scaling.primes.get(index) {
                    let modular = Modular::new(lanes, *prime);
                    let residue = lanes.floats_of_bits(lanes.load(&residues[index * scaling.size + at..]));
                    digit = lanes.add_if_negative(modular.scale(residue, lanes.splat_float(*factor)), modular.p);
                    turns = lanes.mul_add(digit, modular.reciprocal, turns);
                }
                let words = lanes.words(lanes.integers_of_floats(digit));
                (0..L::WIDTH).for_each(|lane| digits[lane * count + index] = words[lane]);
            }
        }
        digits
    }
}
