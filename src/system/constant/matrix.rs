//! Reduction of many rows with constant coefficients at once, as in Faugère's F4.
//!
//! The rows, and the Janet-like reducer of each term that turns up, become one sparse matrix. What is left of the rows
//! lies in the irreducible columns, where it is brought to reduced echelon form.

use super::basis::Equation;
use super::sweep::{BLOCK, Line, Sweep};
use crate::system::completion::{Placed, Rows};
use crate::system::term::check_shift;
use crate::system::{JanetTree, Ranker, Term};
use crate::{Control, Limit, Result, parallel, tuning};

/// Remainders are dense, so only this many normal forms are taken at once.
const BATCH: usize = 512;

/// About what a column takes, with its term, its reducer and its lanes.
const COLUMN_BYTES: usize = 512;

/// Terms side by side: each is its function and then its shift, with a hash that is linear in those.
#[derive(Default)]
struct Terms {
    words: Vec<i32>,
    hashes: Vec<u64>,
}

fn hash(words: &[i32]) -> u64 {
    let mut weights = fastrand::Rng::with_seed(0);
    words.iter().fold(0, |sum, &word| sum.wrapping_add(weights.u64(..).wrapping_mul(word as u64)))
}

fn words(term: &Term) -> Vec<i32> {
    [&[term.function as i32], &term.shift[..]].concat()
}

/// A monic row, in descending rank.
struct Sparse<E> {
    terms: Terms,
    coefficients: Vec<E>,
}

/// Numbers terms as they turn up.
struct Columns {
    width: usize,
    terms: Terms,
    /// An open hash table of numbers, a power of two in length.
    slots: Vec<u32>,
}

impl Columns {
    const EMPTY: u32 = u32::MAX;

    fn len(&self) -> usize {
        self.terms.hashes.len()
    }

    #[inline]
    fn words(&self, column: u32) -> &[i32] {
        &self.terms.words[column as usize * self.width..][..self.width]
    }

    fn parts(&self, column: u32) -> (u32, &[i32]) {
        (self.words(column)[0] as u32, &self.words(column)[1..])
    }

    #[inline]
    fn slot(&self, hash: u64, is_it: impl Fn(u32) -> bool) -> usize {
        let mut slot = (hash >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot] != Self::EMPTY && !is_it(self.slots[slot]) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// The columns of a row that is shifted so that `lead` leads.
    fn shifted(&mut self, row: &Terms, lead: &[i32]) -> Vec<u32> {
        if 2 * (self.len() + row.hashes.len()) > self.slots.len() {
            self.slots = vec![Self::EMPTY; (4 * (self.len() + row.hashes.len())).next_power_of_two()];
            for column in 0..self.len() {
                let slot = self.slot(self.terms.hashes[column], |_| false);
                self.slots[slot] = column as u32;
            }
        }
        let by: Vec<i32> = lead.iter().zip(&row.words).map(|(a, b)| a - b).collect();
        let (moved, still) = ((&by[..], hash(&by)), (&vec![0; by.len()][..], 0));
        let number = |(words, own): (&[i32], &u64)| {
            let (by, offset) = if words[0] == Term::FREE as i32 { still } else { moved };
            let (hash, shifted) = (own.wrapping_add(offset), || words.iter().zip(by).map(|(a, b)| a + b));
            let slot = self.slot(hash, |column| {
                self.terms.hashes[column as usize] == hash
                    && shifted().zip(self.words(column)).fold(0, |differences, (a, b)| differences | (a ^ b)) == 0
            });
            if self.slots[slot] == Self::EMPTY {
                self.slots[slot] = self.len() as u32;
                self.terms.words.extend(shifted());
                self.terms.hashes.push(hash);
            }
            self.slots[slot]
        };
        row.words.chunks_exact(by.len()).zip(&row.hashes).map(number).collect()
    }
}

/// Takes a position, and the normal form of the term there.
type Receiver<'a, E> = dyn FnMut(usize, Equation<E>) -> Result<()> + 'a;

/// Rows in normal form.
struct Remainders<E> {
    columns: Columns,
    /// The irreducible columns, in descending rank.
    free: Vec<u32>,
    rows: Vec<Vec<E>>,
}

pub(super) struct Matrices<'a, F: Sweep> {
    pub(super) field: &'a F,
    ranker: &'a Ranker,
    rows: Vec<Sparse<F::Element>>,
}

impl<'a, F: Sweep> Matrices<'a, F> {
    /// No equation is zero.
    pub(super) fn new(field: &'a F, ranker: &'a Ranker, equations: &[Equation<F::Element>]) -> Self {
        let mut matrices = Self { field, ranker, rows: Vec::new() };
        equations.iter().for_each(|equation| matrices.push(equation));
        matrices
    }

    fn push(&mut self, equation: &[(Term, F::Element)]) {
        let mut terms: Vec<_> = equation.iter().collect();
        terms.sort_unstable_by(|a, b| self.ranker.compare(&b.0, &a.0));
        let words: Vec<i32> = terms.iter().flat_map(|term| words(&term.0)).collect();
        let hashes = words.chunks(self.ranker.indices() + 1).map(hash).collect();
        let mut coefficients: Vec<_> = terms.iter().map(|term| term.1.clone()).collect();
        self.field.scale(&mut coefficients, &self.field.inv(&terms[0].1));
        self.rows.push(Sparse { terms: Terms { words, hashes }, coefficients });
    }

    pub(super) fn leads(&self) -> impl Iterator<Item = Term> {
        (0..self.rows.len()).map(|row| self.lead(row))
    }

    pub(super) fn normal_forms(
        &mut self,
        terms: Vec<Term>,
        tree: &JanetTree,
        control: &Control,
        receive: &mut Receiver<F::Element>,
    ) -> Result<()> {
        let (field, first) = (self.field, self.rows.len());
        let tasks: Vec<Placed> = (first..).zip(terms).collect();
        tasks.iter().for_each(|task| self.push(&[(task.1.clone(), field.one())]));
        for tasks in tasks.chunks(BATCH) {
            let Remainders { columns, free, rows } = self.remainders(tasks, tree, control)?;
            for (task, row) in tasks.iter().zip(rows) {
                let form = free.iter().zip(row).filter(|(_, c)| !field.is_zero(c));
                receive(task.0 - first, form.map(|(&column, c)| (term(columns.words(column)), c)).collect())?;
            }
        }
        self.rows.truncate(first);
        Ok(())
    }

    fn remainders(&self, tasks: &[Placed], tree: &JanetTree, control: &Control) -> Result<Remainders<F::Element>> {
        let mut columns = Columns { width: self.ranker.indices() + 1, terms: Terms::default(), slots: Vec::new() };
        let mut bytes = 0;
        let mut line = |columns: &mut Columns, row: usize, lead: &[i32]| -> Result<_> {
            let Sparse { terms, coefficients } = &self.rows[row];
            bytes += size_of::<u32>() * coefficients.len();
            control.check(
                Limit::Size,
                bytes + COLUMN_BYTES * columns.len(),
                "the size of a matrix of prolongations",
            )?;
            control.checkpoint()?;
            Ok(Line { columns: columns.shifted(terms, lead), coefficients })
        };
        let mut lines =
            tasks.iter().map(|(row, lead)| line(&mut columns, *row, &words(lead))).collect::<Result<Vec<_>>>()?;
        let mut pivots = Vec::new();
        while pivots.len() < columns.len() {
            let lead = columns.words(pivots.len() as u32).to_vec();
            check_shift(&lead[1..])?;
            pivots.push(tree.find(lead[0] as u32, &lead[1..]).map(|row| line(&mut columns, row, &lead)).transpose()?);
        }

        let mut order: Vec<u32> = (0..columns.len() as u32).collect();
        order.sort_unstable_by(|&a, &b| self.ranker.compare_parts(columns.parts(b), columns.parts(a)));
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        for line in lines.iter_mut().chain(pivots.iter_mut().flatten()) {
            line.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        let free: Vec<u32> = order.iter().copied().filter(|&column| pivots[column as usize].is_none()).collect();
        let pivots: Vec<_> = order.iter().map(|&column| pivots[column as usize].take()).collect();
        control.check(
            Limit::Size,
            lines.len() * free.len() * size_of::<F::Element>(),
            "the size of a matrix of remainders",
        )?;

        let blocks: Vec<_> = lines.chunks(BLOCK).collect();
        let sweep = |i: usize| self.field.sweep(blocks[i], &pivots, control);
        let rows: Result<Vec<_>> = match bytes < tuning::crossover(1 << 16, 0) {
            true => (0..blocks.len()).map(sweep).collect(),
            false => parallel::map(blocks.len(), sweep).into_iter().collect(),
        };
        Ok(Remainders { columns, free, rows: rows?.into_iter().flatten().collect() })
    }

    /// The reduced echelon form, each row with the place of its pivot.
    fn echelon(&self, rows: Vec<Vec<F::Element>>, control: &Control) -> Result<Vec<(usize, Vec<F::Element>)>> {
        let field = self.field;
        let eliminate = |row: &mut [F::Element], (pivot, by): (usize, &[F::Element])| {
            if !field.is_zero(&row[pivot]) {
                let factor = field.neg(&row[pivot]);
                field.add_scaled(&mut row[pivot..], &factor, &by[pivot..]);
            }
        };
        let mut echelon: Vec<(usize, Vec<F::Element>)> = Vec::new();
        for mut row in rows {
            control.checkpoint()?;
            echelon.iter().for_each(|(pivot, by)| eliminate(&mut row, (*pivot, by)));
            let Some(pivot) = row.iter().position(|c| !field.is_zero(c)) else { continue };
            let inverse = field.inv(&row[pivot]);
            field.scale(&mut row[pivot..], &inverse);
            echelon.iter_mut().for_each(|(_, earlier)| eliminate(earlier, (pivot, &row)));
            echelon.push((pivot, row));
        }
        echelon.sort_unstable_by_key(|row| row.0);
        Ok(echelon)
    }
}

fn term(words: &[i32]) -> Term {
    Term { function: words[0] as u32, shift: words[1..].into() }
}

impl<F: Sweep> Rows for Matrices<'_, F> {
    fn len(&self) -> usize {
        self.rows.len()
    }

    fn lead(&self, row: usize) -> Term {
        term(&self.rows[row].terms.words[..=self.ranker.indices()])
    }

    fn reduce(&mut self, tasks: &[Placed], tree: &JanetTree, control: &Control) -> Result<()> {
        let Remainders { columns, free, rows } = self.remainders(tasks, tree, control)?;
        for (_, row) in self.echelon(rows, control)? {
            let (mut terms, mut coefficients) = (Terms::default(), Vec::new());
            for (&column, c) in free.iter().zip(row).filter(|(_, c)| !self.field.is_zero(c)) {
                terms.words.extend_from_slice(columns.words(column));
                terms.hashes.push(columns.terms.hashes[column as usize]);
                coefficients.push(c);
            }
            self.rows.push(Sparse { terms, coefficients });
        }
        let size: usize = self.rows.iter().map(|row| size_of_val(&row.terms.words[..])).sum();
        control.check(Limit::Size, 2 * size, "the size of the basis")
    }

    fn retire(&mut self, row: usize) {
        self.rows[row] = Sparse { terms: Terms::default(), coefficients: Vec::new() };
    }
}
