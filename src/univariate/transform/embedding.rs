//! Taking elements of GF(p) to their residues modulo the transform primes, and back.
//!
//! With M the product of the primes q_i, and y_i the residue times the inverse of M / q_i, an integer below M / 4 is
//! the sum of the y_i M / q_i, less M times the rounded sum of the y_i / q_i. That sum is taken modulo p at once.

use std::ops::Range;

use dashu_int::UBig;
use smallvec::SmallVec;

use crate::field::{Arithmetic, BigPrime, SmallPrime, Stored, WordPrime};
use crate::simd::doubles::{Modular, centred};
use crate::simd::{Lanes, kernel};

/// A prime field whose products go through [`Residues`](super::Residues).
pub(crate) trait Embedding: Arithmetic + Sized {
    const DIRECT_BELOW: usize;

    /// Writes the residues of `a`, as the bits of floats. The rest of their last vector may change.
    fn spread(&self, a: &[Self::Element], prime: &WordPrime, data: &mut [u64]);

    /// The elements in `range`, from the residues for one prime after another.
    fn gather(
        &self,
        remaindering: &Remaindering<Self>,
        residues: &mut [u64],
        range: Range<usize>,
    ) -> Vec<Self::Element>;
}

pub(crate) struct Remaindering<F: Arithmetic> {
    scaling: Scaling,
    /// Each M / q_i, then -M.
    weights: Vec<F::Element>,
    /// The same nearest to zero, and over p; empty for p above 2^63.
    centred_weights: Vec<(i64, f64)>,
}

struct Scaling {
    size: usize,
    /// Each prime, with the inverse there of the size times the other primes.
    primes: Vec<(WordPrime, f64)>,
}

impl<F: Arithmetic> Remaindering<F> {
    pub(super) fn new(field: &F, primes: &[WordPrime], size: usize) -> Self {
        let product: UBig = primes.iter().map(WordPrime::characteristic).product();
        let cofactors: Vec<UBig> = primes.iter().map(|prime| &product / prime.modulus()).collect();
        let factor = |(prime, cofactor): (&WordPrime, &UBig)| {
            (*prime, centred(prime.inv(&prime.integer((cofactor * size).as_ibig())), prime.modulus()) as f64)
        };
        let mut weights: Vec<_> = cofactors.iter().map(|cofactor| field.integer(cofactor.as_ibig())).collect();
        weights.push(field.neg(&field.integer(product.as_ibig())));
        let centre = |weight: &F::Element| {
            let p = i64::try_from(field.characteristic()).ok()?;
            let weight = centred(weight.word()?, p as u64);
            Some((weight, weight as f64 / p as f64))
        };
        let centred_weights = weights.iter().filter_map(centre).collect();
        Self {
            scaling: Scaling { size, primes: primes.iter().zip(&cofactors).map(factor).collect() },
            weights,
            centred_weights,
        }
    }

    /// Calls `combine` with the nonnegative digits of each element: the y_i, then the multiple of M.
    fn gather_digits(
        &self,
        residues: &[u64],
        range: Range<usize>,
        combine: impl Fn(&[u64]) -> F::Element,
    ) -> Vec<F::Element> {
        let count = self.weights.len();
        let digits = digits(&self.scaling, residues, range.clone());
        digits.chunks_exact(count).skip(range.start % 8).take(range.len()).map(combine).collect()
    }
}

/// The positions of whole vectors that cover `range`.
#[inline(always)]
fn covering<L: Lanes>(range: &Range<usize>) -> impl Iterator<Item = usize> + use<L> {
    (range.start / 8 * 8..range.end).step_by(L::WIDTH)
}

/// The sum is known modulo 2^64, or 2^32 if `NARROW`, from integer products, and its quotient by p from floats.
#[inline(always)]
fn gather_words<L: Lanes, const PRIMES: usize, const NARROW: bool>(
    lanes: L,
    p: u64,
    scaling: &Scaling,
    weights: &[(i64, f64)],
    residues: &mut [u64],
    range: Range<usize>,
) {
    let (primes, weights) = (&scaling.primes[..PRIMES], &weights[..=PRIMES]);
    let mut moduli = [Modular::new(lanes, primes[0].0.modulus()); PRIMES];
    let mut reciprocals = [0.0; PRIMES];
    for i in 0..PRIMES {
        (moduli[i], reciprocals[i]) = (Modular::new(lanes, primes[i].0.modulus()), 1.0 / primes[i].0.modulus() as f64);
    }
    let (zero, one, p) = (lanes.splat_float(0.0), lanes.splat_float(1.0), lanes.splat(p));
    for at in covering::<L>(&range) {
        let (mut sum, mut quotient, mut turns) = (lanes.splat(0), zero, zero);
        for i in 0..=PRIMES {
            let digit = if i < PRIMES {
                let residue = lanes.floats_of_bits(lanes.load(&residues[i * scaling.size + at..]));
                let digit = moduli[i].mul(residue, lanes.splat_float(primes[i].1));
                turns = lanes.mul_add(digit, lanes.splat_float(reciprocals[i]), turns);
                digit
            } else {
                lanes.round_product(turns, one)
            };
            let (integer, weight) = (lanes.signed_of_floats(digit), lanes.splat(weights[i].0 as u64));
            sum = lanes.add(sum, if NARROW { lanes.mul_wide(integer, weight) } else { lanes.mul(integer, weight) });
            quotient = lanes.mul_add(digit, lanes.splat_float(weights[i].1), quotient);
        }
        let quotient = lanes.signed_of_floats(quotient);
        let element = if NARROW {
            let rest = lanes.sub(sum, lanes.mul_wide(quotient, p));
            lanes.min_halves(rest, lanes.add(rest, p))
        } else {
            let rest = lanes.sub(sum, lanes.mul(quotient, p));
            lanes.add(rest, lanes.and(p, lanes.sub(lanes.splat(0), lanes.shift_right(rest, 63))))
        };
        lanes.store(&mut residues[at..], element);
    }
}

kernel! {
    fn spread_halves(lanes, a: &'a [u32], data: &'a mut [u64]) {
        for (a, data) in a.chunks_exact(L::WIDTH).zip(data.chunks_exact_mut(L::WIDTH)) {
            lanes.store(data, lanes.bits_of_floats(lanes.floats_of_integers(lanes.load_widened(a))));
        }
        (a.len() - a.len() % L::WIDTH..a.len()).for_each(|i| data[i] = f64::from(a[i]).to_bits());
    }

    fn spread_words(lanes, a: &'a [u64], prime: &'a WordPrime, data: &'a mut [u64]) {
        let modular = Modular::new(lanes, prime.modulus());
        let radix = lanes.splat_float(centred(prime.reduce(1 << 32), prime.modulus()) as f64);
        let (whole, rest) = a.as_chunks::<8>();
        let last = [std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0))];
        for (words, start) in [(whole, 0), (&last[..rest.len().min(1)], 8 * whole.len())] {
            for (a, data) in words.as_flattened().chunks_exact(L::WIDTH).zip(data[start..].chunks_exact_mut(L::WIDTH)) {
                let high = lanes.floats_of_integers(lanes.shift_right(lanes.load(a), 32));
                let low = lanes.floats_of_integers(lanes.and(lanes.load(a), lanes.splat(u32::MAX.into())));
                lanes.store(data, lanes.bits_of_floats(lanes.add_floats(modular.mul(high, radix), low)));
            }
        }
    }

    fn gather_small(lanes, p: u32, plan: &'a Remaindering<SmallPrime>, residues: &'a mut [u64], range: Range<usize>) -> Vec<u32> {
        let (p, scaling, weights, all) = (p.into(), &plan.scaling, &plan.centred_weights[..], range.clone());
        match scaling.primes.len() {
            1 => gather_words::<L, 1, true>(lanes, p, scaling, weights, residues, all),
            2 => gather_words::<L, 2, true>(lanes, p, scaling, weights, residues, all),
            _ => gather_words::<L, 3, true>(lanes, p, scaling, weights, residues, all),
        }
        let mut elements = vec![0; range.len()];
        for (element, &word) in elements.iter_mut().zip(&residues[range]) {
            *element = word as u32;
        }
        elements
    }

    fn gather_wide(lanes, p: u64, plan: &'a Remaindering<WordPrime>, residues: &'a mut [u64], range: Range<usize>) {
        let (scaling, weights) = (&plan.scaling, &plan.centred_weights[..]);
        match scaling.primes.len() {
            1 => gather_words::<L, 1, false>(lanes, p, scaling, weights, residues, range),
            2 => gather_words::<L, 2, false>(lanes, p, scaling, weights, residues, range),
            _ => gather_words::<L, 3, false>(lanes, p, scaling, weights, residues, range),
        }
    }

    fn digits(lanes, scaling: &'a Scaling, residues: &'a [u64], range: Range<usize>) -> Vec<u64> {
        let count = scaling.primes.len() + 1;
        let mut digits = vec![0; count * (range.len() + 16)];
        for (at, digits) in covering::<L>(&range).zip(digits.chunks_exact_mut(count * L::WIDTH)) {
            let mut turns = lanes.splat_float(0.0);
            for i in 0..count {
                let digit = if let Some((prime, factor)) = scaling.primes.get(i) {
                    let (p, residue) = (prime.modulus() as f64, lanes.floats_of_bits(lanes.load(&residues[i * scaling.size + at..])));
                    let digit = lanes.add_if_negative(Modular::new(lanes, prime.modulus()).mul(residue, lanes.splat_float(*factor)), lanes.splat_float(p));
                    turns = lanes.mul_add(digit, lanes.splat_float(1.0 / p), turns);
                    digit
                } else {
                    turns
                };
                let words = lanes.words(lanes.integers_of_floats(digit));
                (0..L::WIDTH).for_each(|lane| digits[lane * count + i] = words[lane]);
            }
        }
        digits
    }
}

impl Embedding for SmallPrime {
    const DIRECT_BELOW: usize = 24;

    fn spread(&self, a: &[u32], _prime: &WordPrime, data: &mut [u64]) {
        spread_halves(a, data);
    }

    fn gather(&self, remaindering: &Remaindering<Self>, residues: &mut [u64], range: Range<usize>) -> Vec<u32> {
        gather_small(self.modulus(), remaindering, residues, range)
    }
}

impl Embedding for WordPrime {
    const DIRECT_BELOW: usize = 14;

    fn spread(&self, a: &[u64], prime: &WordPrime, data: &mut [u64]) {
        spread_words(a, prime, data);
    }

    fn gather(&self, remaindering: &Remaindering<Self>, residues: &mut [u64], range: Range<usize>) -> Vec<u64> {
        // With more primes the quotient in floats would be too coarse.
        if !(2..=4).contains(&remaindering.centred_weights.len()) {
            return remaindering.gather_digits(residues, range, |digits| self.dot(digits, &remaindering.weights));
        }
        gather_wide(self.modulus(), remaindering, residues, range.clone());
        residues[range].to_vec()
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

    fn gather(&self, remaindering: &Remaindering<Self>, residues: &mut [u64], range: Range<usize>) -> Vec<UBig> {
        remaindering.gather_digits(residues, range, |digits| self.weigh(digits, &remaindering.weights))
    }
}
