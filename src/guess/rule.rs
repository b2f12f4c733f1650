//! The rule for accepting an equation.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;

use crate::Vector;
use crate::field::Rationals;

/// Conditions that an equation must meet beyond those that any data would.
pub(super) const SPARE: usize = 3;
/// In a finite field, random data meet those with a chance below 2 to the minus this.
pub(super) const CHANCE_BITS: usize = 24;

/// How an equation fits the terms.
#[derive(Clone, Debug)]
pub(super) struct Evidence {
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

pub(super) struct Rule<'a> {
    terms: &'a Vector,
    /// The positions from the first term that is not zero to the last.
    support: std::ops::Range<usize>,
}

impl<'a> Rule<'a> {
    pub(super) fn new(terms: &'a Vector) -> Self {
        let first = terms.iter().take_while(|term| term.is_zero()).count();
        let end = terms.len() - terms.iter().rev().take_while(|term| term.is_zero()).count();
        Self { terms, support: first.min(end)..end }
    }

    pub(super) fn leading_zeros(&self) -> usize {
        self.support.start
    }

    /// The conditions beyond those that any terms would meet.
    pub(super) fn surplus(&self, evidence: &Evidence) -> usize {
        let spare = evidence.conditions.saturating_sub(evidence.unknowns);
        let has_ended = 4 * self.support.end <= self.terms.len();
        if has_ended { spare } else { spare.min(evidence.telling.saturating_sub(evidence.used)) }
    }

    pub(super) fn confirms(&self, evidence: &Evidence) -> bool {
        let count = self.terms.len();
        let settled = evidence.initial.last().map_or(0, |last| last + 1).max(self.support.start);
        let surplus = self.surplus(evidence);
        surplus >= 3 && self.bits(surplus) >= 0 && 2 * (count - settled) >= count - self.support.start
    }

    fn bits(&self, count: usize) -> i64 {
        if !self.terms.field().is_rationals() {
            return (count * (self.terms.field().characteristic().pow(self.terms.field().degree()).bit_len() - 1)) as i64 - 20;
        }
        let size = |term: &RBig| term.numerator().unsigned_abs().bit_len();
        self.terms.values(&Rationals).iter().rev().take(count).map(size).sum::<usize>() as i64
    }
}
