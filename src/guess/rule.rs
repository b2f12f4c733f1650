//! The rule for accepting an equation.
//!
//! Spare conditions alone prove little. Terms that are small, or smooth but for small jumps, meet many by accident, and
//! an equation can swallow any exception at a root of its leading coefficient. So each prediction counts for the bits
//! that differences do not already explain, and must pay for the unknowns and for the terms before the last exception.

use std::ops::Range;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::Vector;

/// Conditions that an equation must meet beyond those that any data would.
pub(super) const SPARE: usize = 3;
/// In a finite field, random data meet those with a chance below 2 to the minus this.
pub(super) const CHANCE_BITS: usize = 20;
/// What a prediction counts for at least.
const LEAST_BITS: f64 = 2.0;
/// Terms with so many bits meet no condition by accident, however many the unknowns.
const RICH_BITS: f64 = 16.0;
/// What any equation must pay.
const BASE_COST: usize = 4;
/// What it must pay for each term up to its last exception. For poor terms that must then lie in the first quarter.
const EXCEPTION_COST: usize = 6;

/// How an equation fits the terms.
#[derive(Clone, Debug)]
pub(super) struct Evidence {
    pub(super) order: usize,
    /// The position of the first n at which a recurrence holds.
    pub(super) start: usize,
    /// The positions of the terms that it does not determine, ascending.
    pub(super) initial: Vec<usize>,
    /// The coefficients of an equation of its order and degree, less one for the scale.
    pub(super) unknowns: usize,
    /// The same for the coefficients that are not zero.
    pub(super) used: usize,
    /// The conditions that it meets.
    pub(super) conditions: usize,
    /// Those of them in which it meets something other than zeros.
    pub(super) telling: usize,
}

pub(super) struct Rule {
    count: usize,
    /// The positions from the first term that is not zero to the last.
    support: Range<usize>,
    /// What one predicted term counts for.
    bits: f64,
    /// The logarithm of the field's size.
    field_bits: f64,
    /// Whether the field has so few integers that a polynomial may well vanish at some index.
    has_chance_roots: bool,
}

impl Rule {
    pub(super) fn new(terms: &Vector) -> Self {
        /// A field with up to so many integers for each term has few.
        const FEW_INTEGERS: usize = 64;
        let field = terms.field();
        let first = terms.iter().take_while(|term| term.is_zero()).count();
        let end = terms.len() - terms.iter().rev().take_while(|term| term.is_zero()).count();
        let size = field.characteristic().pow(field.degree());
        let field_bits = match u64::try_from(&size) {
            Ok(0) => f64::INFINITY,
            Ok(size) => (size as f64).log2(),
            Err(_) => size.bit_len() as f64,
        };
        Self {
            count: terms.len(),
            support: first.min(end)..end,
            bits: roughness(terms, &size).max(LEAST_BITS).min(field_bits),
            field_bits,
            has_chance_roots: !field.is_rationals() && field.characteristic() <= (FEW_INTEGERS * terms.len()).into(),
        }
    }

    pub(super) fn leading_zeros(&self) -> usize {
        self.support.start
    }

    /// Whether the terms have bits enough for a short equation to stand out among all that fit.
    pub(super) fn is_uneven(&self) -> bool {
        self.bits >= RICH_BITS / 2.0
    }

    /// Whether the terms are large, or else look random in their field.
    fn is_rich(&self) -> bool {
        /// A random residue, taken nearest to zero, is about two bits shorter than the modulus.
        const SLACK: f64 = 3.0;
        self.bits >= RICH_BITS.min(self.field_bits - SLACK)
    }

    /// The conditions beyond those that any terms would meet. Zeros count only where the sequence has long ended.
    pub(super) fn surplus(&self, evidence: &Evidence) -> usize {
        let spare = evidence.conditions.saturating_sub(evidence.unknowns);
        let has_ended = 4 * self.support.end <= self.count;
        if has_ended { spare } else { spare.min(evidence.telling.saturating_sub(evidence.used)) }
    }

    pub(super) fn confirms(&self, evidence: &Evidence) -> bool {
        let unknowns = if self.is_rich() { 0 } else { evidence.unknowns };
        let spare = evidence.conditions.saturating_sub(evidence.unknowns);
        spare as f64 * self.field_bits >= CHANCE_BITS as f64
            && self.pays(evidence, self.surplus(evidence), SPARE, unknowns)
    }

    /// The same for an equation that was found without so many of the last terms.
    pub(super) fn confirms_held_back(&self, evidence: &Evidence, count: usize) -> bool {
        self.support.end == self.count && self.pays(evidence, count, count, 0)
    }

    fn pays(&self, evidence: &Evidence, predictions: usize, fewest: usize, unknowns: usize) -> bool {
        let last_free = evidence.initial.last().filter(|_| !self.has_chance_roots);
        let settled = last_free.map_or(evidence.start, |last| last + 1).max(self.support.start);
        let exceptions = settled.saturating_sub(self.support.start + evidence.order);
        let later = self.count.saturating_sub(settled);
        let predictions = predictions.min(later);
        // However large the terms, an exception in the last third suggests that more will come.
        exceptions <= 2 * later
            && predictions >= fewest
            && predictions as f64 * self.bits >= (BASE_COST + unknowns + EXCEPTION_COST * exceptions) as f64
    }
}

/// The mean length in bits of the later terms or of their differences, whichever order of these is shortest.
/// Numerators and denominators count apart, and `modulus` is 0 for QQ.
fn roughness(terms: &Vector, modulus: &UBig) -> f64 {
    const SAMPLE: usize = 64;
    const DIFFERENCES: usize = 4;
    let sample = (terms.len() / 2).clamp(1, SAMPLE);
    let last: Vec<_> = terms.iter().rev().take(sample + DIFFERENCES).collect();
    let length = |number: &IBig| match number.as_sign_words().1 {
        words if modulus.is_zero() => UBig::from_words(words).bit_len(),
        words => {
            let residue = UBig::from_words(words) % modulus;
            residue.bit_len().min((modulus - residue).bit_len())
        }
    };
    let least = |mut numbers: Vec<IBig>| {
        let mut least = f64::INFINITY;
        for _ in 0..=DIFFERENCES.min(numbers.len() - 1) {
            let count = sample.min(numbers.len());
            least = least.min(numbers[..count].iter().map(length).sum::<usize>() as f64 / count as f64);
            numbers = numbers.windows(2).map(|pair| &pair[0] - &pair[1]).collect();
        }
        least
    };
    least(last.iter().map(|term| term.code().numerator().clone()).collect())
        + least(last.iter().map(|term| term.code().denominator().clone().into()).collect())
}
