//! Long integers as plain words, for the two loops in which exact checks spend their time.

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, UBig};

use crate::field::{Arithmetic, Ratio, SmallPrime};

/// A polynomial whose coefficients are in two's complement, all as wide as its values.
pub(super) struct Horner {
    width: usize,
    /// The leading coefficient first.
    words: Vec<u64>,
}

fn negate(words: &mut [u64]) {
    let mut carry = true;
    words.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
}

impl Horner {
    /// For arguments up to `largest` in size.
    pub(super) fn new(polynomial: &[IBig], largest: u64) -> Self {
        let height = polynomial.iter().map(IBig::bit_len).max().unwrap_or(0);
        let width = (height + polynomial.len() * largest.max(1).bit_len() + 2).div_ceil(64);
        let mut words = vec![0; width * polynomial.len()];
        for (slot, coefficient) in words.chunks_mut(width).zip(polynomial.iter().rev()) {
            let (sign, size) = coefficient.as_sign_words();
            slot[..size.len()].copy_from_slice(size);
            if sign == Sign::Negative {
                negate(slot);
            }
        }
        Self { width, words }
    }

    pub(super) fn value(&self, n: i64) -> IBig {
        let mut sum = vec![0; self.width];
        for coefficient in self.words.chunks(self.width) {
            if n < 0 {
                negate(&mut sum);
            }
            let mut carry = 0;
            for (word, &addend) in sum.iter_mut().zip(coefficient) {
                let total = u128::from(*word) * u128::from(n.unsigned_abs()) + u128::from(addend) + carry;
                *word = total as u64;
                carry = total >> 64;
            }
        }
        if sum[self.width - 1] >> 63 == 0 {
            return UBig::from_words(&sum).into();
        }
        negate(&mut sum);
        -IBig::from(UBig::from_words(&sum))
    }
}

/// Below every prime that images are taken at.
const DIGIT_BITS: usize = 28;

/// Fractions cut into digits, so that each residue is one dot product with the powers of the base.
pub(super) struct Digits<'a> {
    fractions: &'a [Ratio],
    /// Of the numerator and the denominator, lowest first.
    digits: Vec<[Vec<u32>; 2]>,
}

fn digits(words: &[u64]) -> Vec<u32> {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    let digit = |bit: usize| ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u32 % (1 << DIGIT_BITS);
    (0..64 * words.len()).step_by(DIGIT_BITS).map(digit).collect()
}

impl<'a> Digits<'a> {
    pub(super) fn new(fractions: &'a [Ratio]) -> Self {
        let both =
            |fraction: &Ratio| [fraction.numerator().as_sign_words().1, fraction.denominator().as_words()].map(digits);
        Self { fractions, digits: fractions.iter().map(both).collect() }
    }

    /// The images, unless the prime divides a denominator.
    pub(super) fn reduce(&self, prime: &SmallPrime) -> Option<Vec<u32>> {
        let longest = self.digits.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let next = |power: &u32| Some(prime.mul(power, &(1 << DIGIT_BITS)));
        let powers: Vec<_> = std::iter::successors(Some(1), next).take(longest).collect();
        let image = |(fraction, [numerator, denominator]): (&Ratio, &[Vec<u32>; 2])| {
            let size = prime.dot(numerator, &powers);
            let image = if fraction.sign() == Sign::Negative { prime.neg(&size) } else { size };
            if fraction.is_int() {
                return Some(image);
            }
            Some(prime.mul(&image, &prime.inverse(&prime.dot(denominator, &powers))?))
        };
        self.fractions.iter().zip(&self.digits).map(image).collect()
    }
}
