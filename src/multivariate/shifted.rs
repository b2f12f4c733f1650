//! The terms of difference equations. Unlike those of a module they may be shifted backwards, or stand for no unknown.

use smallvec::{SmallVec, smallvec};

use crate::{Error, Result};

/// What is added to each index.
pub(crate) type Shift = SmallVec<[i32; 8]>;

/// Keeps every sum of shifts far from overflow.
pub(crate) const MAX_SHIFT: i32 = 1 << 28;

/// One step in one index.
pub(crate) fn unit_shift(indices: usize, index: usize) -> Shift {
    (0..indices).map(|other| (other == index).into()).collect()
}

pub(crate) fn check_shift(shift: &[i32]) -> Result<()> {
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
pub(crate) struct ShiftedTerm {
    pub(crate) function: u32,
    pub(crate) shift: Shift,
}

impl ShiftedTerm {
    pub(crate) const FREE: u32 = 1 << 29;
    pub(crate) const SCALE: u32 = Self::FREE + 1;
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

    pub(crate) fn is_tracer(&self) -> bool {
        self.function > Self::FREE
    }

    /// That of its function, or of a tracer's equation; `None` for the free term.
    pub(crate) fn number(&self) -> Option<usize> {
        (!self.is_free()).then(|| self.function.checked_sub(Self::FIRST_EQUATION).unwrap_or(self.function) as usize)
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
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        Self { shift: self.shift.iter().zip(&other.shift).map(|(&a, &b)| a.max(b)).collect(), ..*self }
    }

    /// The shift that takes `divisor` here.
    pub(crate) fn over(&self, divisor: &Self) -> Shift {
        self.shift.iter().zip(&divisor.shift).map(|(a, b)| a - b).collect()
    }

    /// The term of a module that has a component for each function. No shift is negative.
    pub(crate) fn in_module(&self) -> super::Term {
        debug_assert!(self.is_unknown() && self.shift.iter().all(|&step| step >= 0));
        super::Term { exponents: self.shift.iter().map(|&step| step as u32).collect(), component: self.function }
    }
}

/// The least shift in each index among the unknowns, if there are any.
pub(crate) fn lowest_shift<'a>(terms: impl Iterator<Item = &'a ShiftedTerm>) -> Option<Shift> {
    let shifts = terms.filter(|term| term.is_unknown()).map(|term| term.shift.clone());
    shifts.reduce(|low, shift| low.iter().zip(shift).map(|(&a, b)| a.min(b)).collect())
}
