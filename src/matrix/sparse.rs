//! Incremental elimination of sparse rows modulo a prime below 2^49, which remembers where each pivot came from.
//!
//! A row's pivot is its highest column. Sums are kept unreduced in 128 bits until their column's turn comes.

use std::ops::Range;

use crate::Result;
use crate::field::{Arithmetic, WordPrime};
use crate::memory::check_room;

/// Pairs of a column and a value, or of a pivot and a multiplier.
pub(crate) type Entries = Vec<(u32, u64)>;

const NO_PIVOT: u32 = u32::MAX;

#[derive(Clone)]
struct Pivot {
    /// The row is its leading column minus these.
    tail: Range<usize>,
    /// The row is `scale` times: the inserted row, less these multiples of earlier pivots.
    used: Range<usize>,
    scale: u64,
}

/// What is left of a row, and how it got there.
#[derive(Clone, Default)]
pub(crate) struct Remainder {
    /// The entries outside the pivots' columns, descending.
    pub rest: Entries,
    /// The multiples of pivots that were subtracted.
    pub used: Entries,
}

/// Pivots are numbered in the order of their insertion.
#[derive(Clone)]
pub(crate) struct SparseEchelon {
    field: WordPrime,
    pivot_of: Vec<u32>,
    pivots: Vec<Pivot>,
    tails: Entries,
    histories: Entries,
    /// The row being reduced, and a bit for each of its entries that may be nonzero.
    sums: Vec<u128>,
    touched: Vec<u64>,
    scratch: Remainder,
    products: usize,
}

impl SparseEchelon {
    pub fn new(field: WordPrime, columns: usize) -> Self {
        Self {
            field,
            pivot_of: vec![NO_PIVOT; columns],
            pivots: Vec::new(),
            tails: Vec::new(),
            histories: Vec::new(),
            sums: vec![0; columns],
            touched: vec![0; columns.div_ceil(64)],
            scratch: Remainder::default(),
            products: 0,
        }
    }

    /// Makes room for further columns. `places` ascends, and says where the present ones go.
    pub fn widen(&mut self, places: &[u32], columns: usize) {
        debug_assert!(places.len() == self.pivot_of.len() && places.is_sorted());
        let old = std::mem::replace(&mut self.pivot_of, vec![NO_PIVOT; columns]);
        places.iter().zip(old).for_each(|(&place, pivot)| self.pivot_of[place as usize] = pivot);
        self.tails.iter_mut().for_each(|(column, _)| *column = places[*column as usize]);
        self.sums.resize(columns, 0);
        self.touched.resize(columns.div_ceil(64), 0);
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub fn has_pivot(&self, column: u32) -> bool {
        self.pivot_of[column as usize] != NO_PIVOT
    }

    /// How many entries are stored.
    pub fn entries(&self) -> usize {
        self.tails.len() + self.histories.len()
    }

    /// How many products have been taken.
    pub fn products(&self) -> usize {
        self.products
    }

    /// Whether the row is independent of the earlier ones. Its columns may repeat, and its values be unreduced.
    pub fn insert(&mut self, row: &[(u32, u64)]) -> Result<bool> {
        self.reduce_into_scratch(row);
        let Some((&(column, leading), tail)) = self.scratch.rest.split_first() else { return Ok(false) };
        check_room(&self.tails, tail.len())?;
        check_room(&self.histories, self.scratch.used.len())?;
        let field = self.field;
        let scale = field.inv(&leading);
        let negated = field.neg(&scale);
        self.pivot_of[column as usize] = self.pivots.len() as u32;
        self.pivots.push(Pivot {
            tail: self.tails.len()..self.tails.len() + tail.len(),
            used: self.histories.len()..self.histories.len() + self.scratch.used.len(),
            scale,
        });
        self.tails.extend(tail.iter().map(|(column, value)| (*column, field.mul(value, &negated))));
        self.histories.extend_from_slice(&self.scratch.used);
        Ok(true)
    }

    pub fn reduce(&mut self, row: &[(u32, u64)]) -> Remainder {
        self.reduce_into_scratch(row);
        self.scratch.clone()
    }

    fn reduce_into_scratch(&mut self, row: &[(u32, u64)]) {
        let field = self.field;
        let (sums, touched) = (&mut self.sums[..], &mut self.touched[..]);
        let Remainder { rest, used } = &mut self.scratch;
        rest.clear();
        used.clear();
        add(sums, touched, row, 1);
        self.products += row.len();
        let words = row.iter().map(|entry| entry.0 as usize / 64 + 1).max().unwrap_or(0);
        for word in (0..words).rev() {
            while let Some(bit) = touched[word].checked_ilog2() {
                touched[word] ^= 1 << bit;
                let column = word * 64 + bit as usize;
                match (residue(&field, std::mem::take(&mut sums[column])), self.pivot_of[column]) {
                    (0, _) => {}
                    (value, NO_PIVOT) => rest.push((column as u32, value)),
                    (value, pivot) => {
                        let tail = &self.tails[self.pivots[pivot as usize].tail.clone()];
                        add(sums, touched, tail, value);
                        self.products += tail.len();
                        used.push((pivot, value));
                    }
                }
            }
        }
    }

    /// Writes a combination of pivots in the rows that they came from. The pivots' numbers ascend in the result.
    pub fn sources(&self, combination: &[(u32, u64)]) -> Entries {
        let field = &self.field;
        let mut weights = vec![0u128; combination.iter().map(|entry| entry.0 as usize + 1).max().unwrap_or(0)];
        combination.iter().for_each(|&(pivot, weight)| weights[pivot as usize] += u128::from(weight));
        let mut sources = Vec::new();
        for (number, pivot) in self.pivots[..weights.len()].iter().enumerate().rev() {
            let weight = if weights[number] == 0 { 0 } else { residue(field, weights[number]) };
            if weight == 0 {
                continue;
            }
            let weight = field.mul(&weight, &pivot.scale);
            let negated = u128::from(field.neg(&weight));
            for &(earlier, multiplier) in &self.histories[pivot.used.clone()] {
                weights[earlier as usize] += negated * u128::from(multiplier);
            }
            sources.push((number as u32, weight));
        }
        sources.reverse();
        sources
    }
}

#[inline]
fn add(sums: &mut [u128], touched: &mut [u64], entries: &[(u32, u64)], multiplier: u64) {
    for &(column, value) in entries {
        sums[column as usize] += u128::from(value) * u128::from(multiplier);
        touched[column as usize / 64] |= 1 << (column % 64);
    }
}

#[inline]
fn residue(field: &WordPrime, sum: u128) -> u64 {
    let is_short = ((sum >> 64) as u64) < field.modulus();
    if is_short { field.reduce(sum) } else { (sum % u128::from(field.modulus())) as u64 }
}
