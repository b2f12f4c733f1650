//! Rankings: orders on shifted functions that shifts preserve.

use std::cmp::Ordering;
use std::str::FromStr;

use smallvec::SmallVec;

use super::{Shift, ShiftedTerm as Term, Weighing};
use crate::error::choose;
use crate::{Error, Order, Result};

/// Whether terms compare by their shift or by their function first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ranking {
    /// Shift, then function.
    #[default]
    Orderly,
    /// Function, then shift.
    Elimination,
}

impl FromStr for Ranking {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("ranking", name, &[("orderly", Self::Orderly), ("elimination", Self::Elimination)])
    }
}

/// An inverse for each index keeps degrees and coefficients low, but doubles the Janet tree. Past this many indices one
/// inverse undoes their product.
const MOST_INVERSES: usize = 6;

/// Compares as its term does.
pub(crate) type Key = SmallVec<[i128; 8]>;

/// One ranking, in full.
#[derive(Clone, Debug)]
pub(crate) struct Ranker {
    /// The order on shifts: rows of weights, each as its nonzero entries.
    weights: Vec<Vec<(usize, i64)>>,
    /// For each function, the number that is compared before its shift.
    blocks: Vec<i64>,
    indices: usize,
    /// How many of the indices, the last ones, undo shifts. Of k such, number j undoes indices j, j + k and so on.
    inverses: usize,
}

impl Ranker {
    /// `eliminated` has an entry for each function.
    pub(crate) fn new(order: &Order, ranking: Ranking, eliminated: &[bool]) -> Self {
        let block = |(function, &above): (i64, &bool)| {
            i64::from(above) * i64::from(Term::FREE) - if ranking == Ranking::Elimination { function } else { 0 }
        };
        let blocks = (0..).zip(eliminated).map(block).collect();
        Self { weights: order.weighing().rows, blocks, indices: order.variables(), inverses: 0 }
    }

    /// With further indices that undo shifts, and whose total is compared first, so that they are eliminated.
    pub(crate) fn with_inverses(&self) -> Self {
        let inverses = if self.indices <= MOST_INVERSES { self.indices } else { 1 };
        let mut weights = self.weights.clone();
        weights.extend((self.indices..self.indices + inverses).map(|index| vec![(index, 1)]));
        Self { weights, blocks: self.blocks.clone(), indices: self.indices + inverses, inverses }
    }

    /// The same order on a module whose components are the functions, last first, and perhaps a lowest one before them.
    pub(crate) fn on_components(&self, has_lowest: bool) -> Order {
        let lowest = self.blocks.iter().min().filter(|_| has_lowest);
        let ranks = lowest.into_iter().chain(self.blocks.iter().rev()).copied().collect();
        let undoing: Vec<_> = (self.indices - self.inverses..self.indices).map(|index| (index, 1)).collect();
        let ahead = Vec::from_iter((self.inverses > 0).then_some(undoing));
        Order::of_weighing(
            self.indices,
            Weighing { ahead: ahead.len(), rows: [ahead, self.weights.clone()].concat(), ranks },
        )
    }

    pub(crate) fn inverses(&self) -> usize {
        self.inverses
    }

    /// One step in an inverse and in each index that it undoes, which together do nothing.
    pub(crate) fn there_and_back(&self, inverse: usize) -> Shift {
        let there = (0..self.indices - self.inverses).map(|index| index % self.inverses == inverse);
        let back = (0..self.inverses).map(|other| other == inverse);
        there.chain(back).map(i32::from).collect()
    }

    /// What a shift adds to the indices that are no inverses.
    pub(crate) fn action(&self, shift: &[i32]) -> Shift {
        let (own, inverses) = shift.split_at(self.indices - self.inverses);
        own.iter()
            .zip(inverses.iter().cycle().chain(std::iter::repeat(&0)))
            .map(|(step, undone)| step - undone)
            .collect()
    }

    /// The least shift with this action and no negative entry.
    pub(crate) fn with_action(&self, action: &[i32]) -> Shift {
        let undone = |first| action[first..].iter().step_by(self.inverses).fold(0, |most: i32, &step| most.max(-step));
        let inverses: Shift = (0..self.inverses).map(undone).collect();
        action.iter().zip(inverses.iter().cycle()).map(|(step, undone)| step + undone).chain(inverses.clone()).collect()
    }

    pub(crate) fn indices(&self) -> usize {
        self.indices
    }

    /// With [`Self::blocks`], the numbers by which a checkpoint knows this ranking.
    pub(crate) fn weight_rows(&self) -> &[Vec<(usize, i64)>] {
        &self.weights
    }

    pub(crate) fn blocks(&self) -> &[i64] {
        &self.blocks
    }

    pub(crate) fn functions(&self) -> usize {
        self.blocks.len()
    }

    /// Whether the total shift is compared first.
    pub(crate) fn is_graded(&self) -> bool {
        let first = &self.weights[0];
        let uniform = first.len() == self.indices && first.iter().all(|entry| entry.1 == first[0].1);
        uniform && self.blocks.iter().all(|&block| block == self.blocks[0])
    }

    #[inline]
    fn prefix(&self, function: u32, shift: &[i32]) -> [i64; 2] {
        match self.blocks.get(function as usize) {
            Some(&block) => [shift[self.indices - self.inverses..].iter().map(|&step| i64::from(step)).sum(), block],
            None => [-1, -i64::from(function)],
        }
    }

    #[inline]
    fn weights<'a>(&'a self, shift: &'a [i32]) -> impl Iterator<Item = i128> {
        self.weights.iter().map(|row| row.iter().map(|&(i, weight)| i128::from(weight) * i128::from(shift[i])).sum())
    }

    pub(crate) fn compare(&self, a: &Term, b: &Term) -> Ordering {
        let blocks = self.prefix(a.function, &a.shift).cmp(&self.prefix(b.function, &b.shift));
        blocks.then_with(|| self.weights(&a.shift).cmp(self.weights(&b.shift))).then(b.function.cmp(&a.function))
    }

    pub(crate) fn key(&self, term: &Term) -> Key {
        let [inverse, block] = self.prefix(term.function, &term.shift).map(i128::from);
        let weights = self.weights(&term.shift).chain([-i128::from(term.function)]);
        [(inverse << 64) + block].into_iter().chain(weights).collect()
    }
}
