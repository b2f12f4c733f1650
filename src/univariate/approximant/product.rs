//! Products of matrices of polynomials that are stored by powers: by transforms when the entries are long, and
//! otherwise as products of constant matrices.

use std::ops::Range;

use super::{Approximable, Approximator, Basis, Row};
use crate::Result;
use crate::matrix::Matrix;
use crate::tuning::crossover;
use crate::univariate::{PolynomialMatrix, View, trimmed};

impl<F: Approximable> Approximator<'_, F> {
    /// The rows of `outer`, which combine those of `inner`, written out.
    pub(super) fn compose(&self, outer: &Basis<F::Element>, inner: &Basis<F::Element>) -> Result<Basis<F::Element>> {
        let width = inner.width;
        let right: Vec<_> = inner.rows.iter().map(|row| &row.coefficients[..]).collect();
        let length = (outer.longest() / outer.width + inner.longest() / width).saturating_sub(1);
        let row = |(product, outer): (Vec<F::Element>, &Row<F::Element>)| {
            let mut coefficients = trimmed(product);
            coefficients.resize(coefficients.len().next_multiple_of(width), self.field.zero());
            Row { degree: outer.degree, coefficients }
        };
        let rows = self.product(&outer.rows, &right, width, 0..length)?.into_iter().zip(&outer.rows).map(row).collect();
        Ok(Basis { width, most: outer.most, rows })
    }

    /// The coefficients of the `powers` in `left` times `right`, whose rows have `width` entries.
    pub(super) fn product(
        &self,
        left: &[Row<F::Element>],
        right: &[&[F::Element]],
        width: usize,
        powers: Range<usize>,
    ) -> Result<Vec<Vec<F::Element>>> {
        let inner = right.len();
        let left_length = left.iter().map(|row| row.coefficients.len() / inner).max().unwrap_or(0);
        let right_length = right.iter().map(|row| row.len() / width).max().unwrap_or(0);
        let transforms_from = crossover(if F::IS_VECTORISED { 48 + 1000 / inner } else { 16 }, 3);
        let mut rows = match left_length.min(right_length) {
            0 => vec![Vec::new(); left.len()],
            length if length >= transforms_from => self.by_transforms(left, right, width, powers.clone())?,
            _ => {
                let mut rows = self.by_matrices(left, right, width, left_length, right_length)?;
                rows.iter_mut().for_each(|row| drop(row.drain(..row.len().min(powers.start * width))));
                rows
            }
        };
        rows.iter_mut().for_each(|row| row.resize(powers.len() * width, self.field.zero()));
        Ok(rows)
    }

    fn by_transforms(
        &self,
        left: &[Row<F::Element>],
        right: &[&[F::Element]],
        width: usize,
        powers: Range<usize>,
    ) -> Result<Vec<Vec<F::Element>>> {
        let left = PolynomialMatrix::new(right.len(), left.iter().flat_map(|row| row.entries(right.len())).collect());
        let entries = |row: &&[F::Element]| Row { degree: 0, coefficients: row.to_vec() }.entries(width);
        let right: Vec<_> = right.iter().flat_map(entries).collect();
        let right = View { columns: width, entries: right.iter().map(Vec::as_slice).collect() };
        let product = left.mul_range(&right, powers, &self.multiplier, self.control)?;
        Ok(product.entries().chunks(width).map(|entries| Row::of_entries(entries).coefficients).collect())
    }

    /// The left rows are cut into pieces of a few powers, and each meets the same block Toeplitz matrix.
    fn by_matrices(
        &self,
        left: &[Row<F::Element>],
        right: &[&[F::Element]],
        width: usize,
        left_length: usize,
        right_length: usize,
    ) -> Result<Vec<Vec<F::Element>>> {
        /// The inner size from which a product of matrices runs at full speed.
        const DEPTH: usize = 128;
        /// Pieces in one product.
        const BATCH: usize = 192;
        let (field, inner) = (self.field, right.len());
        // The corners of the Toeplitz matrix are zeros, and are kept to an eighth of it.
        let most_powers = DEPTH.div_ceil(inner).min(right_length / 8 + 1);
        let powers = left_length.div_ceil(left_length.div_ceil(most_powers));
        let mut toeplitz = Matrix::<F>::zero(0, (right_length + powers - 1) * width);
        for power in 0..powers {
            let zeros = vec![field.zero(); power * width];
            right.iter().for_each(|row| toeplitz.push_row(&[&zeros, *row].concat()));
        }
        let mut pieces = Vec::new();
        for (index, row) in left.iter().enumerate() {
            let starts = (0..).step_by(powers * width);
            pieces.extend(row.coefficients.chunks(powers * inner).zip(starts).map(|(piece, at)| (index, at, piece)));
        }
        let mut sums = vec![Vec::new(); left.len()];
        for batch in pieces.chunks(BATCH) {
            let mut stacked = Matrix::zero(0, powers * inner);
            batch.iter().for_each(|(_, _, piece)| stacked.push_row(piece));
            let product = stacked.times(field, &toeplitz, self.control)?;
            for (number, &(index, start, _)) in batch.iter().enumerate() {
                sums[index].resize(start + toeplitz.columns(), field.zero());
                field.add_scaled(&mut sums[index][start..], &field.one(), &product.row(number));
            }
        }
        Ok(sums)
    }
}
