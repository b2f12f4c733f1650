//! Shifted unknowns, and their linear combinations.

use smallvec::{SmallVec, smallvec};

use super::Ranker;
use crate::multivariate::rational::{Fraction, PolyRing};
use crate::{Error, Result};

/// What is added to each index.
pub(crate) type Shift = SmallVec<[i32; 8]>;

/// Keeps every sum of shifts far from overflow.
pub(crate) const MAX_SHIFT: i32 = 1 << 28;

/// One step in one index.
pub(super) fn unit_shift(indices: usize, index: usize) -> Shift {
    (0..indices).map(|other| (other == index).into()).collect()
}

pub(super) fn check_shift(shift: &[i32]) -> Result<()> {
    match shift.iter().all(|step| step.abs() <= MAX_SHIFT) {
        true => Ok(()),
        false => Err(Error::limit(format!("a shift has grown past {MAX_SHIFT}"))),
    }
}

/// A function at shifted indices.
///
/// Below the unknown functions rank the free term, and below that the *tracers*, which no reduction touches and which
/// so record what was done to a row: one for each equation, and one for the scale of a normal form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub(crate) function: u32,
    pub(crate) shift: Shift,
}

impl Term {
    pub(crate) const FREE: u32 = 1 << 29;
    pub(super) const SCALE: u32 = Self::FREE + 1;
    pub(crate) const FIRST_EQUATION: u32 = Self::FREE + 2;

    pub(crate) fn unshifted(function: u32, indices: usize) -> Self {
        Self { function, shift: smallvec![0; indices] }
    }

    pub(crate) fn free(indices: usize) -> Self {
        Self::unshifted(Self::FREE, indices)
    }

    pub(crate) fn is_free(&self) -> bool {
        self.function == Self::FREE
    }

    pub(crate) fn is_unknown(&self) -> bool {
        self.function < Self::FREE
    }

    pub(super) fn is_tracer(&self) -> bool {
        self.function > Self::FREE
    }

    pub(crate) fn shifted(&self, by: &[i32]) -> Self {
        let mut term = self.clone();
        if !self.is_free() {
            term.shift.iter_mut().zip(by).for_each(|(shift, step)| *shift += step);
        }
        term
    }

    pub(crate) fn divides(&self, other: &Self) -> bool {
        self.function == other.function && self.shift.iter().zip(&other.shift).all(|(a, b)| a <= b)
    }

    /// The least common multiple with a term of the same function.
    pub(super) fn lcm(&self, other: &Self) -> Self {
        Self { shift: self.shift.iter().zip(&other.shift).map(|(&a, &b)| a.max(b)).collect(), ..*self }
    }

    /// The shift that takes `divisor` here.
    pub(crate) fn over(&self, divisor: &Self) -> Shift {
        self.shift.iter().zip(&divisor.shift).map(|(a, b)| a - b).collect()
    }

    pub(crate) fn degree(&self) -> i64 {
        self.shift.iter().map(|&step| i64::from(step)).sum()
    }
}

/// The least shift in each index among the unknowns, if there are any.
pub(crate) fn lowest_shift<'a>(terms: impl Iterator<Item = &'a Term>) -> Option<Shift> {
    let shifts = terms.filter(|term| term.is_unknown()).map(|term| term.shift.clone());
    shifts.reduce(|low, shift| low.iter().zip(shift).map(|(&a, b)| a.min(b)).collect())
}

/// A linear combination of shifted functions and a free term. [`Answer::show`](super::Answer::show) prints it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression {
    /// In descending rank, with no zero coefficient.
    pub(crate) terms: Vec<(Term, Fraction)>,
}

impl Expression {
    /// From distinct terms in any order.
    pub(crate) fn sorted(mut terms: Vec<(Term, Fraction)>, ranker: &Ranker) -> Self {
        terms.sort_by(|a, b| ranker.compare(&b.0, &a.0));
        Self { terms }
    }

    pub(crate) fn of_term(term: Term) -> Self {
        Self { terms: vec![(term, Fraction::one())] }
    }

    /// `rename` keeps the terms distinct.
    pub(super) fn renamed(&self, rename: impl Fn(&Term) -> Term, ranker: &Ranker) -> Self {
        Self::sorted(self.terms.iter().map(|(term, c)| (rename(term), c.clone())).collect(), ranker)
    }

    pub(crate) fn lead(&self) -> &Term {
        &self.terms[0].0
    }

    pub(crate) fn has_constant_coefficients(&self) -> bool {
        self.terms.iter().all(|term| term.1.is_constant())
    }

    /// Shifted just enough to have no negative shift.
    pub(crate) fn raised(self, ring: &PolyRing) -> Result<Self> {
        let low = lowest_shift(self.terms.iter().map(|term| &term.0)).unwrap_or_default();
        let by: Shift = low.iter().map(|&low| -low.min(0)).collect();
        let terms = self.terms.iter().map(|(term, c)| Ok((term.shifted(&by), ring.shift_fraction(c, &by)?)));
        Ok(Self { terms: terms.collect::<Result<_>>()? })
    }
}
