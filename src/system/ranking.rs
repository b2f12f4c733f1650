//! Rankings: orders on shifted functions that shifts preserve.

use std::cmp::Ordering;
use std::str::FromStr;

use smallvec::SmallVec;

use super::{Shift, Term};
use crate::error::choose;
use crate::multivariate::OrderKind;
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
        let sparse = |row: &Vec<i64>| row.iter().copied().enumerate().filter(|entry| entry.1 != 0).collect();
        let (indices, lex) = (order.variables(), order.precedence.iter().map(|&index| vec![(index, 1)]));
        let total = [(0..indices).map(|index| (index, 1)).collect()].into_iter();
        let weights = match &order.kind {
            OrderKind::Lex => lex.collect(),
            OrderKind::Grlex => total.chain(lex).collect(),
            OrderKind::Grevlex => {
                total.chain(order.precedence[1..].iter().rev().map(|&index| vec![(index, -1)])).collect()
            }
            OrderKind::Weights(rows) => rows.iter().map(sparse).chain(lex).collect(),
        };
        Self { weights, blocks: (0..).zip(eliminated).map(block).collect(), indices, inverses: 0 }
    }

    /// With further indices that undo shifts, and whose total is compared first, so that they are eliminated.
    pub(super) fn with_inverses(&self) -> Self {
        // An inverse for each index keeps degrees and coefficients low, but doubles the Janet tree.
        let inverses = if self.indices <= 6 { self.indices } else { 1 };
        let mut weights = self.weights.clone();
        weights.extend((self.indices..self.indices + inverses).map(|index| vec![(index, 1)]));
        Self { weights, blocks: self.blocks.clone(), indices: self.indices + inverses, inverses }
    }

    /// Orderly `grevlex` on the same terms.
    pub(super) fn graded(&self) -> Self {
        Self::new(&Order::grevlex(self.indices), Ranking::Orderly, &vec![false; self.functions()])
    }

    /// With a new first index, which only breaks ties, and a new last function, which ranks lowest.
    pub(super) fn homogeneous(&self) -> Self {
        let moved = |row: &Vec<(usize, i64)>| row.iter().map(|&(index, weight)| (index + 1, weight)).collect();
        let weights = self.weights.iter().map(moved).chain([vec![(0, 1)]]).collect();
        let blocks = self.blocks.iter().copied().chain([-i64::from(Term::FREE)]).collect();
        Self { weights, blocks, indices: self.indices + 1, inverses: self.inverses }
    }

    pub(super) fn inverses(&self) -> usize {
        self.inverses
    }

    /// What a shift adds to the indices that are no inverses.
    pub(super) fn action(&self, shift: &[i32]) -> Shift {
        let (own, inverses) = shift.split_at(self.indices - self.inverses);
        own.iter()
            .zip(inverses.iter().cycle().chain(std::iter::repeat(&0)))
            .map(|(step, undone)| step - undone)
            .collect()
    }

    /// The least shift with this action and no negative entry.
    pub(super) fn with_action(&self, action: &[i32]) -> Shift {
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
        self.compare_parts((a.function, &a.shift), (b.function, &b.shift))
    }

    pub(super) fn compare_parts(&self, a: (u32, &[i32]), b: (u32, &[i32])) -> Ordering {
        let blocks = self.prefix(a.0, a.1).cmp(&self.prefix(b.0, b.1));
        blocks.then_with(|| self.weights(a.1).cmp(self.weights(b.1))).then(b.0.cmp(&a.0))
    }

    pub(crate) fn key(&self, term: &Term) -> Key {
        let [inverse, block] = self.prefix(term.function, &term.shift).map(i128::from);
        let weights = self.weights(&term.shift).chain([-i128::from(term.function)]);
        [(inverse << 64) + block].into_iter().chain(weights).collect()
    }
}
