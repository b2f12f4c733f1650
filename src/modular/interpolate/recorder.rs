//! An elimination of sparse rows, recorded as a circuit that can be replayed at any point.
//!
//! The columns that stay are known beforehand, so all others may go in any order, and pivots are chosen by Markowitz's
//! rule to keep the rows short. Each entry carries its value at one random point, which tells when it cancels, and the
//! products that it still has to add up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Circuit, Schedule, Wire};
use crate::field::{Arithmetic, WordPrime};
use crate::multivariate::rational::Layout;
use crate::{Control, Limit, Result};

const NONE: u32 = u32::MAX;

/// A column's rows are queued again when so few are left. Doing it for all columns gives no shorter circuits.
const SHORT_COLUMN: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub column: u32,
    pub value: u64,
    start: Wire,
    /// The last of a chain of products to add to `start`.
    pending: u32,
}

impl Entry {
    pub fn new(column: u32, value: u64, wire: Wire) -> Self {
        Self { column, value, start: wire, pending: NONE }
    }
}

pub(crate) struct Recorder {
    pub circuit: Circuit,
    /// Each ascending by column. A pivot's row ends up empty.
    pub rows: Vec<Vec<Entry>>,
    field: WordPrime,
    schedule: Schedule,
    /// Columns below this stay.
    kept: u32,
    /// For each column that goes, the rows with an entry in it.
    occupants: Vec<Vec<u32>>,
    products: Vec<([Wire; 2], u32)>,
    inverses: FxHashMap<Wire, (u64, Wire)>,
}

impl Recorder {
    pub fn new(field: WordPrime, layout: Layout, kept: usize, schedule: Schedule) -> Self {
        Self {
            circuit: Circuit::new(layout),
            rows: Vec::new(),
            field,
            schedule,
            kept: kept as u32,
            occupants: Vec::new(),
            products: Vec::new(),
            inverses: FxHashMap::default(),
        }
    }

    /// The entries are nonzero, in distinct columns.
    pub fn push(&mut self, mut row: Vec<Entry>) {
        row.sort_unstable_by_key(|entry| entry.column);
        let columns = row.last().map_or(0, |entry| entry.column as usize + 1);
        self.occupants.resize(columns.max(self.occupants.len()), Vec::new());
        row.iter().for_each(|entry| self.occupy(entry.column, self.rows.len() as u32));
        self.rows.push(row);
    }

    /// Takes pivots from the first `equations` rows while there are any, and returns their rows and columns in order.
    pub fn eliminate(&mut self, equations: usize, control: &Control) -> Result<Vec<(usize, u32)>> {
        match self.schedule {
            Schedule::Plain => self.eliminate_by_scanning(equations, control),
            Schedule::Thrifty => self.eliminate_by_queue(equations, control),
        }
    }

    /// Adds up an entry, which will not change any more.
    pub fn wire(&mut self, entry: &Entry) -> Wire {
        let link = |link: u32| self.products.get(link as usize);
        let chain = std::iter::successors(link(entry.pending), |product| link(product.1));
        self.circuit.sum_of(Some(entry.start).filter(|&start| start != NONE), chain.map(|product| product.0))
    }

    /// Quadratic, but checkpoints of the plain schedule depend on the size of exactly this circuit.
    fn eliminate_by_scanning(&mut self, equations: usize, control: &Control) -> Result<Vec<(usize, u32)>> {
        let mut unused: Vec<usize> = (0..equations).collect();
        let mut pivots = Vec::new();
        loop {
            let mut best: Option<(usize, usize, u32)> = None;
            for (position, &row) in unused.iter().enumerate() {
                let Some((cost, column)) = self.cheapest(row) else { continue };
                if best.is_none_or(|best| cost < best.0) {
                    best = Some((cost, position, column));
                }
                if cost == 0 {
                    break;
                }
            }
            let Some((_, position, column)) = best else { return Ok(pivots) };
            let row = unused.swap_remove(position);
            self.pivot(row, column, control)?;
            pivots.push((row, column));
        }
    }

    /// A row's place in the queue is corrected when the row changes, and when it comes to the front.
    fn eliminate_by_queue(&mut self, equations: usize, control: &Control) -> Result<Vec<(usize, u32)>> {
        let mut queued = vec![usize::MAX; equations];
        let mut queue = BinaryHeap::new();
        let mut changed: Vec<u32> = (0..equations as u32).collect();
        let mut pivots = Vec::new();
        loop {
            for row in changed.drain(..).map(|row| row as usize).filter(|&row| row < equations) {
                if let Some((cost, _)) = self.cheapest(row).filter(|cheapest| cheapest.0 < queued[row]) {
                    queued[row] = cost;
                    queue.push(Reverse((cost, row)));
                }
            }
            let Some(Reverse((promised, row))) = queue.pop() else { return Ok(pivots) };
            if promised != queued[row] {
                continue;
            }
            queued[row] = usize::MAX;
            let Some((cost, column)) = self.cheapest(row) else { continue };
            if cost > promised {
                changed.push(row as u32);
                continue;
            }
            if pivots.len() % 1024 == 0 {
                control.progress("recording", pivots.len(), equations);
            }
            changed.extend_from_slice(&self.occupants[column as usize]);
            let tail = self.pivot(row, column, control)?;
            let columns = tail.iter().map(|entry| &self.occupants[entry.column as usize]);
            changed.extend(columns.filter(|rows| rows.len() <= SHORT_COLUMN).flatten());
            pivots.push((row, column));
        }
    }

    /// The fewest products that a pivot in this row takes, and the highest column where it does.
    fn cheapest(&self, row: usize) -> Option<(usize, u32)> {
        let row = &self.rows[row];
        let candidates = row.iter().rev().take_while(|entry| entry.column >= self.kept);
        let cost = |entry: &Entry| (row.len() - 1) * (self.occupants[entry.column as usize].len() - 1);
        candidates.map(|entry| (cost(entry), entry.column)).min_by_key(|candidate| candidate.0)
    }

    fn occupy(&mut self, column: u32, row: u32) {
        if column >= self.kept {
            self.occupants[column as usize].push(row);
        }
    }

    fn vacate(&mut self, column: u32, row: u32) {
        let rows = &mut self.occupants[column as usize];
        if let Some(position) = rows.iter().position(|&other| other == row) {
            rows.swap_remove(position);
        }
    }

    fn negated_inverse(&mut self, entry: &Entry) -> (u64, Wire) {
        let wire = self.wire(entry);
        let mut invert = || (self.field.neg(&self.field.inv(&entry.value)), self.circuit.negated_inverse(wire));
        match self.schedule {
            Schedule::Plain => invert(),
            Schedule::Thrifty => *self.inverses.entry(wire).or_insert_with(invert),
        }
    }

    /// Clears a column, and returns the other entries of the pivot's row.
    fn pivot(&mut self, pivot_row: usize, column: u32, control: &Control) -> Result<Vec<Entry>> {
        let field = self.field;
        let mut tail = std::mem::take(&mut self.rows[pivot_row]);
        tail.iter().for_each(|entry| self.vacate(entry.column, pivot_row as u32));
        let pivot = tail.remove(tail.partition_point(|entry| entry.column < column));
        let (inverse, inverse_wire) = self.negated_inverse(&pivot);
        let others = std::mem::take(&mut self.occupants[column as usize]);
        control.checkpoint()?;
        let words = 4 * (self.products.len() + tail.len() * others.len());
        control.check(Limit::Samples, words, "the number of words that one elimination takes")?;

        // The division goes into the pivot's row or into its column, whichever is shorter.
        let scales_row = tail.len() < others.len();
        let scaled = |recorder: &mut Self, entry: &Entry, is_scaled: bool| {
            let wire = recorder.wire(entry);
            if is_scaled { recorder.circuit.product(wire, inverse_wire) } else { wire }
        };
        let wires: Vec<Wire> = tail.iter().map(|entry| scaled(self, entry, scales_row)).collect();
        for other in others {
            let mut row = std::mem::take(&mut self.rows[other as usize]);
            let cleared = row.remove(row.partition_point(|entry| entry.column < column));
            let multiplier = field.mul(&cleared.value, &inverse);
            let multiplier_wire = scaled(self, &cleared, !scales_row);
            let mut merged = Vec::with_capacity(row.len() + tail.len());
            let mut rest = row.into_iter().peekable();
            for (source, &wire) in tail.iter().zip(&wires) {
                merged.extend(std::iter::from_fn(|| rest.next_if(|entry| entry.column < source.column)));
                let entry = rest.next_if(|entry| entry.column == source.column).unwrap_or_else(|| {
                    self.occupy(source.column, other);
                    Entry::new(source.column, 0, NONE)
                });
                match field.add(&entry.value, &field.mul(&multiplier, &source.value)) {
                    0 => self.vacate(source.column, other),
                    value => {
                        merged.push(Entry { value, pending: self.products.len() as u32, ..entry });
                        self.products.push(([multiplier_wire, wire], entry.pending));
                    }
                }
            }
            merged.extend(rest);
            self.rows[other as usize] = merged;
        }
        Ok(tail)
    }
}
