//! The terms on which Sakata's polynomials are stored: the staircase and the leading terms.
//!
//! A leading term stays one until it joins the staircase, so this set only grows, and a polynomial is a dense
//! vector over the terms in their order of arrival.

use rustc_hash::FxHashMap;

use crate::Term;
use crate::array::index::{degree, shifted};

const OUTSIDE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Support {
    pub(super) terms: Vec<Term>,
    pub(super) in_staircase: Vec<bool>,
    positions: FxHashMap<Term, usize>,
    /// For each variable and term, the position of their product.
    successors: Vec<Vec<u32>>,
}

impl Support {
    /// Adds a leading term, whose divisors are all here, and returns its position.
    pub(super) fn add(&mut self, term: Term) -> usize {
        let position = self.terms.len();
        self.successors.resize(term.exponents.len(), Vec::new());
        for (variable, divisor) in lowered(&term) {
            self.successors[variable][self.positions[&divisor]] = position as u32;
        }
        self.successors.iter_mut().for_each(|successors| successors.push(OUTSIDE));
        self.positions.insert(term.clone(), position);
        self.in_staircase.push(false);
        self.terms.push(term);
        position
    }

    /// Whether every proper divisor of `term` is in the staircase.
    pub(super) fn borders(&self, term: &Term) -> bool {
        lowered(term).all(|(_, divisor)| self.positions.get(&divisor).is_some_and(|&at| self.in_staircase[at]))
    }

    /// The position of a term times a variable.
    #[inline]
    pub(super) fn successor(&self, position: usize, variable: usize) -> Option<usize> {
        let next = self.successors[variable][position];
        (next != OUTSIDE).then_some(next as usize)
    }

    /// The function from a term's position to that of its multiple by `shift`.
    pub(super) fn shifter<'a>(&'a self, shift: &'a [u32]) -> impl Fn(usize) -> Option<usize> + 'a {
        const FEW_STEPS: u64 = 8;
        let near = degree(shift) <= FEW_STEPS;
        let steps =
            shift.iter().enumerate().flat_map(|(variable, &steps)| std::iter::repeat_n(variable, steps as usize));
        let steps: Vec<usize> = if near { steps.collect() } else { Vec::new() };

        move |position| match near {
            true => steps.iter().try_fold(position, |position, &variable| self.successor(position, variable)),
            false => self.positions.get(&shifted(&self.terms[position], shift)).copied(),
        }
    }
}

/// Each variable that divides the term, and the quotient.
fn lowered(term: &Term) -> impl Iterator<Item = (usize, Term)> {
    (0..term.exponents.len()).filter_map(|variable| Some((variable, term.over(variable)?)))
}
