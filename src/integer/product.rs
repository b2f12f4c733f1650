//! Integers multiply as polynomials in their digits, modulo two or three primes that have transforms of their own.

use std::slice::from_ref;

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

use crate::field::{Arithmetic, WordPrime};
use crate::simd::doubles::PRIME_BITS;
use crate::tuning::crossover;
use crate::univariate::{Convolution, PolynomialMatrix, transform_prime};
use crate::{Control, Result, check_memory};

/// Ascending.
const PRIMES: [u64; 3] = [transform_prime(2), transform_prime(1), transform_prime(0)];

/// The words in the shorter factor from which transforms beat Toom's method, as timed on AVX2. In a matrix each
/// transform serves several products.
const TRANSFORMS_FROM: usize = 600;
const MATRIX_TRANSFORMS_FROM: usize = 200;

fn words(n: &IBig) -> &[u64] {
    n.as_sign_words().1
}

fn longest(numbers: &[IBig]) -> usize {
    numbers.iter().map(|n| words(n).len()).max().unwrap_or(0)
}

pub(crate) fn product(a: &IBig, b: &IBig, control: &Control) -> Result<IBig> {
    if words(a).len().min(words(b).len()) < crossover(TRANSFORMS_FROM, 8) {
        return Ok(a * b);
    }
    Ok(by_transforms(from_ref(a), from_ref(b), 1, control)?.remove(0))
}

/// The product of two matrices, given by rows. The left one has `inner` columns.
pub(crate) fn matrix_product(left: &[IBig], right: &[IBig], inner: usize, control: &Control) -> Result<Vec<IBig>> {
    let threshold = if inner > 1 { MATRIX_TRANSFORMS_FROM } else { TRANSFORMS_FROM };
    if longest(left).min(longest(right)) >= crossover(threshold, 8) {
        return by_transforms(left, right, inner, control);
    }
    let columns = right.len() / inner;
    let entry = |row: &[IBig], j: usize| row.iter().zip(right[j..].iter().step_by(columns)).map(|(a, b)| a * b).sum();
    Ok(left.chunks(inner).flat_map(|row| (0..columns).map(move |j| entry(row, j))).collect())
}

fn by_transforms(left: &[IBig], right: &[IBig], inner: usize, control: &Control) -> Result<Vec<IBig>> {
    let lengths = [longest(left), longest(right)];
    let columns = right.len() / inner;
    let count = left.len() / inner * columns;
    check_memory(8 * 2 * PRIMES.len() * count * (lengths[0] + lengths[1]))?;
    let radix = Radix::cheapest(lengths, inner);
    let fields = PRIMES.map(WordPrime::new);
    let mut images = Vec::new();
    for field in &fields[..radix.primes] {
        control.checkpoint()?;
        let matrix = |numbers: &[IBig], columns| {
            PolynomialMatrix::new(columns, numbers.iter().map(|n| radix.digits(n, field)).collect())
        };
        let image = matrix(left, inner).mul(&matrix(right, columns), &field.multiplier(inner), control)?;
        images.push(image.into_entries());
    }
    let garner = Garner::new(fields);
    let entry = |index: usize| {
        let residues: Vec<&[u64]> = images.iter().map(|image| &image[index][..]).collect();
        radix.carry(&residues, &garner)
    };
    Ok((0..count).map(entry).collect())
}

/// Digits so narrow that the primes determine each signed sum of their products.
#[derive(Clone, Copy)]
struct Radix {
    primes: usize,
    bits: usize,
}

impl Radix {
    /// Transforms have powers of two for sizes, so either number of primes may fill them better.
    fn cheapest(lengths: [usize; 2], inner: usize) -> Self {
        let summands = (2 * lengths[0].min(lengths[1]) * inner).next_power_of_two();
        let radix = |primes: usize| {
            let room = primes * PRIME_BITS as usize - 3 - summands.ilog2() as usize;
            Self { primes, bits: (room / 2).min(64) }
        };
        let cost = |radix: Self| {
            let digits: usize = lengths.iter().map(|length| (64 * length).div_ceil(radix.bits)).sum();
            radix.primes * (digits - 1).next_power_of_two()
        };
        // The count of summands allows for two digits to a word.
        if radix(2).bits >= 32 && cost(radix(2)) < cost(radix(3)) { radix(2) } else { radix(3) }
    }

    fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The digits modulo a prime, each with the sign of the whole.
    fn digits(self, n: &IBig, field: &WordPrime) -> Vec<u64> {
        let (sign, words) = n.as_sign_words();
        let digit = |start: usize| {
            let next = words.get(start / 64 + 1).copied().unwrap_or(0);
            let pair = u128::from(next) << 64 | u128::from(words[start / 64]);
            let residue = field.reduce(((pair >> (start % 64)) as u64 & self.mask()).into());
            if sign == Sign::Negative { field.neg(&residue) } else { residue }
        };
        (0..64 * words.len()).step_by(self.bits).map(digit).collect()
    }

    /// The integer whose digits, before carrying, have these residues modulo each prime.
    fn carry(self, residues: &[&[u64]], garner: &Garner) -> IBig {
        let length = residues.iter().map(|digits| digits.len()).max().unwrap_or(0);
        let mut words = vec![0; length * self.bits / 64 + 2];
        let first_prime = i128::from(PRIMES[0]);
        let mut carry = 0i128;
        for position in 0..length {
            let residue = |prime: usize| residues[prime].get(position).copied().unwrap_or(0);
            let multiple = garner.multiple(residue(0), residue(1), (self.primes > 2).then(|| residue(2)));
            // The digit may pass 128 bits, so the upper part of the multiple goes straight to the carry.
            let sum = carry + i128::from(residue(0)) + first_prime * i128::from(multiple as u64 & self.mask());
            carry = (sum >> self.bits) + first_prime * (multiple >> self.bits);
            let start = position * self.bits;
            let placed = u128::from(sum as u64 & self.mask()) << (start % 64);
            words[start / 64] |= placed as u64;
            words[start / 64 + 1] = (placed >> 64) as u64;
        }
        IBig::from(UBig::from_words(&words)) + (IBig::from(carry) << (length * self.bits))
    }
}

/// Garner's method of Chinese remaindering.
struct Garner {
    fields: [WordPrime; 3],
    /// The inverses of the first prime modulo the second and the third, and of the second modulo the third.
    inverses: [u64; 3],
}

impl Garner {
    fn new(fields: [WordPrime; 3]) -> Self {
        Self { fields, inverses: [fields[1].inv(&PRIMES[0]), fields[2].inv(&PRIMES[0]), fields[2].inv(&PRIMES[1])] }
    }

    /// The multiple of the first prime that takes `first` to the number nearest zero with these residues.
    #[inline]
    fn multiple(&self, first: u64, second: u64, third: Option<u64>) -> i128 {
        let signed = |residue: u64, p: u64| i128::from(residue) - if residue > p / 2 { i128::from(p) } else { 0 };
        let [_, middle, last] = &self.fields;
        let low = middle.mul(&middle.sub(&second, &first), &self.inverses[0]);
        let Some(third) = third else { return signed(low, PRIMES[1]) };
        let whole = last.mul(&last.sub(&third, &first), &self.inverses[1]);
        let high = last.mul(&last.sub(&whole, &low), &self.inverses[2]);
        i128::from(low) + i128::from(PRIMES[1]) * signed(high, PRIMES[2])
    }
}
