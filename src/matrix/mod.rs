//! Dense matrices: products and elimination, blocked, vectorised and threaded, and bit-packed over GF(2). Sparse rows
//! have an elimination of their own.
//!
//! Nearly all of a dense elimination is matrix products, which run in bands of rows on all threads.
//!
//! | field | product |
//! |---|---|
//! | GF(2) | 64 entries to a word; the Four Russians' method with tables of 16 sums, which stay in the first-level cache |
//! | primes below 2^31 | tiles of sums in vector registers, reduced once; below 2^16, pairs of 16-bit entries |
//! | larger primes | scalar dot products, reduced once |
//! | QQ | integer dot products, with the denominators of rows and columns cleared |
//! | extensions | multiples of rows |

mod binary;
mod echelon;
pub(crate) mod lattice;
mod linear;
mod small_prime;
mod sparse;
#[cfg(test)]
mod tests;
mod tiles;
mod vector;

use std::borrow::Cow;

pub(crate) use echelon::{Echelon, ReducedEchelon};
pub(crate) use linear::Linear;
use linear::Product;
pub(crate) use sparse::{Entries, SparseEchelon};
pub(crate) use vector::Applier;

use crate::tuning::crossover;
use crate::{Control, Result, parallel};

/// Rows of equal length, one after another. The bits that pad a packed row are zero.
pub(crate) struct Matrix<F: Linear> {
    rows: usize,
    columns: usize,
    words: Vec<F::Word>,
}

impl<F: Linear> Clone for Matrix<F> {
    fn clone(&self) -> Self {
        Self { words: self.words.clone(), ..*self }
    }
}

impl<F: Linear> PartialEq for Matrix<F> {
    fn eq(&self, other: &Self) -> bool {
        (self.rows, self.columns) == (other.rows, other.columns) && self.words == other.words
    }
}

impl<F: Linear> Matrix<F> {
    pub(crate) fn zero(rows: usize, columns: usize) -> Self {
        Self { rows, columns, words: vec![F::Word::default(); rows * columns.div_ceil(F::PER_WORD)] }
    }

    pub(crate) fn identity(field: &F, size: usize) -> Self {
        let mut matrix = Self::zero(size, size);
        (0..size).for_each(|i| matrix.set(i, i, field.one()));
        matrix
    }

    pub(crate) fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> F::Element) -> Self {
        let (mut matrix, mut row) = (Self::zero(0, columns), Vec::with_capacity(columns));
        matrix.words.reserve_exact(rows * matrix.stride());
        for i in 0..rows {
            row.clear();
            row.extend((0..columns).map(|j| entry(i, j)));
            matrix.push_row(&row);
        }
        matrix
    }

    /// Fails if a matrix of this shape would take more bytes than the size limit.
    pub(crate) fn check_size(rows: usize, columns: usize, what: &str, control: &Control) -> Result<()> {
        let weight = size_of::<F::Word>() as u128;
        control.check(crate::Limit::Size, rows as u128 * columns.div_ceil(F::PER_WORD) as u128 * weight, what)
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    fn stride(&self) -> usize {
        self.columns.div_ceil(F::PER_WORD)
    }

    #[inline]
    fn words(&self, row: usize) -> &[F::Word] {
        &self.words[row * self.stride()..][..self.stride()]
    }

    #[inline]
    fn words_mut(&mut self, row: usize) -> &mut [F::Word] {
        let stride = self.stride();
        &mut self.words[row * stride..][..stride]
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> F::Element {
        F::read(self.words(row), column)
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, column: usize, value: F::Element) {
        F::write(self.words_mut(row), column, value);
    }

    pub(crate) fn row(&self, row: usize) -> Cow<'_, [F::Element]> {
        F::unpack(self.words(row), self.columns)
    }

    /// Appends a row, padded with zeros if it is short.
    pub(crate) fn push_row(&mut self, row: &[F::Element]) {
        assert!(row.len() <= self.columns);
        self.words.extend_from_slice(&F::pack(row));
        self.resize(self.rows + 1);
    }

    /// Drops the last rows, or appends zero ones.
    pub(crate) fn resize(&mut self, rows: usize) {
        self.rows = rows;
        self.words.resize(rows * self.stride(), F::Word::default());
    }

    pub(crate) fn append(&mut self, other: &Self) {
        assert_eq!(self.columns, other.columns);
        self.rows += other.rows;
        self.words.extend_from_slice(&other.words);
    }

    /// Removes and returns the rows from `row` on.
    pub(crate) fn split_off(&mut self, row: usize) -> Self {
        let rest =
            Self { rows: self.rows - row, columns: self.columns, words: self.words.split_off(row * self.stride()) };
        self.rows = row;
        rest
    }

    pub(crate) fn is_zero_row(&self, row: usize) -> bool {
        F::first_nonzero(self.words(row)).is_none()
    }

    pub(crate) fn is_zero(&self) -> bool {
        F::first_nonzero(&self.words).is_none()
    }

    pub(crate) fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let (rows, mut selection) = (rows.into_iter(), Self::zero(0, self.columns));
        selection.words.reserve(rows.size_hint().0 * self.stride());
        for row in rows {
            selection.words.extend_from_slice(self.words(row));
            selection.rows += 1;
        }
        selection
    }

    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        let mut selection = Self::zero(self.rows, columns.len());
        let runs: Vec<&[usize]> = columns.chunk_by(|a, b| a + 1 == *b).collect();
        for row in 0..self.rows {
            let (target, source, mut filled) = (selection.words_mut(row), self.words(row), 0);
            for run in &runs {
                F::copy(target, filled, source, run[0], run.len());
                filled += run.len();
            }
        }
        selection
    }

    /// Copies `count` entries of one row of `source`; both places are (row, column).
    #[inline]
    pub(crate) fn copy_entries(&mut self, to: (usize, usize), source: &Self, from: (usize, usize), count: usize) {
        F::copy(self.words_mut(to.0), to.1, source.words(from.0), from.1, count);
    }

    /// The same entries in the same order, in rows of another length, which divides this one or is a multiple of it.
    pub(crate) fn reshaped(&self, columns: usize) -> Self {
        let total = self.rows * self.columns;
        let mut reshaped = Self::zero(total / columns, columns);
        let step = columns.min(self.columns);
        for at in (0..total).step_by(step) {
            reshaped.copy_entries((at / columns, at % columns), self, (at / self.columns, at % self.columns), step);
        }
        reshaped
    }

    /// Each row with its entries moved `by` places to the right, around the end.
    pub(crate) fn rotated(&self, by: usize) -> Self {
        let mut rotated = Self::zero(self.rows, self.columns);
        for row in 0..self.rows {
            rotated.copy_entries((row, by), self, (row, 0), self.columns - by);
            rotated.copy_entries((row, 0), self, (row, self.columns - by), by);
        }
        rotated
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self.get(j, i))
    }

    pub(crate) fn scale(&mut self, field: &F, factor: &F::Element) {
        field.scale_words(&mut self.words, factor);
    }

    /// Adds `factor` times the given rows of `source` to as many rows from `row` on.
    pub(crate) fn add_rows(
        &mut self,
        field: &F,
        row: usize,
        factor: &F::Element,
        source: &Self,
        rows: std::ops::Range<usize>,
    ) {
        let stride = self.stride();
        let source = &source.words[rows.start * stride..rows.end * stride];
        field.add_scaled_words(&mut self.words[row * stride..][..source.len()], factor, source);
    }

    pub(crate) fn times(&self, field: &F, right: &Self, control: &Control) -> Result<Self> {
        let mut product = Self::zero(self.rows, right.columns);
        product.add_product(field, 0, self, right, control)?;
        Ok(product)
    }

    /// Adds `left * right` to as many rows from `row` on.
    pub(crate) fn add_product(
        &mut self,
        field: &F,
        row: usize,
        left: &Self,
        right: &Self,
        control: &Control,
    ) -> Result<()> {
        assert!(left.columns == right.rows && right.columns == self.columns);
        let (stride, left_stride, inner) = (self.stride(), left.stride(), right.rows);
        // Rows in echelon form begin with zeros, and skipping those saves a third of an elimination.
        let first = (0..inner).fold(stride, |first, k| {
            F::first_nonzero(&right.words(k)[..first]).map_or(first, |column| column / F::PER_WORD)
        });
        if left.rows == 0 || first == stride {
            return Ok(());
        }
        let work = inner * (stride - first);
        let share = if left.rows * work < crossover(F::BAND_WORK / 256, 0) { 1 } else { parallel::threads() };
        let band = left.rows.div_ceil(share).min((F::BAND_WORK / work).clamp(F::BLOCK / 8, 2 * F::BLOCK));
        let bands = self.words[row * stride..][..left.rows * stride].chunks_mut(band * stride);
        let mut jobs: Vec<_> = bands.zip(left.words.chunks(band * left_stride)).map(|band| (band, Ok(()))).collect();
        parallel::for_each(&mut jobs, |_, ((target, left), outcome)| {
            *outcome = control.checkpoint().map(|()| {
                field.add_product(Product { target, left, left_stride, right: &right.words, stride, first, inner });
            });
        });
        jobs.into_iter().try_for_each(|(_, outcome)| outcome)
    }
}
