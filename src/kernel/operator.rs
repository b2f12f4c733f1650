//! Multiplication by one variable on a finite-dimensional space.

use crate::matrix::{Applier, Echelon, Linear, Matrix};
use crate::tuning::crossover;
use crate::univariate::{Convolution, Modulus};
use crate::{Control, Result};

/// Up to this size a whole basis of probes costs no more than the random ones over GF(2).
const EXACT_UP_TO: usize = 64;

/// A square matrix, which acts on rows from the right.
pub(crate) enum Operator<F: Linear> {
    Diagonal(Vec<F::Element>),
    /// Row `from` of each move is the unit vector at `to`. The rows `sources` are those of `dense`.
    Mixed {
        moves: Vec<(usize, usize)>,
        sources: Vec<usize>,
        dense: Matrix<F>,
    },
}

impl<F: Linear> Operator<F> {
    pub(super) fn of_matrix(field: &F, matrix: &Matrix<F>) -> Self {
        let (mut moves, mut sources) = (Vec::new(), Vec::new());
        for i in 0..matrix.rows() {
            let row = matrix.row(i);
            let mut entries = row.iter().enumerate().filter(|(_, entry)| !field.is_zero(entry));
            match (entries.next(), entries.next()) {
                (None, _) => {}
                (Some((to, entry)), None) if *entry == field.one() => moves.push((i, to)),
                _ => sources.push(i),
            }
        }
        Self::Mixed { moves, dense: matrix.select_rows(sources.iter().copied()), sources }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Self::Diagonal(entries) => entries.len(),
            Self::Mixed { dense, .. } => dense.columns(),
        }
    }

    pub(super) fn dense_rows(&self) -> usize {
        if let Self::Mixed { sources, .. } = self { sources.len() } else { 0 }
    }

    /// Multiplies each row. A row may be several vectors side by side.
    pub(crate) fn apply(&self, field: &F, rows: &Matrix<F>, control: &Control) -> Result<Matrix<F>> {
        if rows.columns() != self.size() {
            return Ok(self.apply(field, &rows.reshaped(self.size()), control)?.reshaped(rows.columns()));
        }
        control.checkpoint()?;
        match self {
            Self::Diagonal(entries) => {
                Ok(Matrix::from_fn(rows.rows(), entries.len(), |i, j| field.mul(&rows.get(i, j), &entries[j])))
            }
            Self::Mixed { moves, sources, dense } => {
                let mut product = rows.select_columns(sources).times(field, dense, control)?;
                for i in 0..rows.rows() {
                    for &(from, to) in moves {
                        product.set(i, to, field.add(&product.get(i, to), &rows.get(i, from)));
                    }
                }
                Ok(product)
            }
        }
    }

    /// A function that multiplies a column, that is a linear form, from the left.
    pub(crate) fn on_columns<'a>(&'a self, field: &'a F) -> Applier<'a, F::Element> {
        match self {
            Self::Diagonal(entries) => {
                Box::new(move |column| entries.iter().zip(column).map(|(a, b)| field.mul(a, b)).collect())
            }
            Self::Mixed { moves, sources, dense } => {
                let mut dense = dense.applier(field);
                Box::new(move |column| {
                    let mut product = vec![field.zero(); column.len()];
                    moves.iter().for_each(|&(from, to)| product[from] = column[to].clone());
                    sources.iter().zip(dense(column)).for_each(|(&from, entry)| product[from] = entry);
                    product
                })
            }
        }
    }
}

impl<F: Linear + Convolution> Operator<F> {
    /// A row times a power of the operator. A high power is first reduced modulo the row's minimal polynomial.
    pub(super) fn apply_power(
        &self,
        field: &F,
        row: Matrix<F>,
        exponent: usize,
        control: &Control,
    ) -> Result<Matrix<F>> {
        let size = row.columns();
        if row.is_zero() {
            return Ok(row);
        }
        if exponent <= 4 * size {
            return (0..exponent).try_fold(row, |row, _| self.apply(field, &row, control));
        }
        Matrix::<F>::check_size(3 * size, size, "the elimination's size in bytes", control)?;
        let (mut powers, mut echelon) = (row, Echelon::new(size));
        for last in 0..size {
            powers.append(&self.apply(field, &powers.select_rows([last]), control)?);
        }
        echelon.absorb(field, &powers, control)?;
        let degree = echelon.rank();
        let lower = echelon.express(field, &powers.select_rows([degree]), control)?;
        let minimal: Vec<_> = lower.row(0).iter().map(|c| field.neg(c)).chain([field.one()]).collect();
        let mut remainder = Matrix::zero(0, size + 1);
        remainder.push_row(&Modulus::new(field, &minimal, control)?.power_of_x(exponent as u64, control)?);
        remainder.times(field, &powers, control)
    }
}

/// Rows that a nonzero matrix does not all send to zero. For a small size they are a basis, and that is certain.
/// Otherwise they are random, and it fails with a probability below 2^-64 (Freivalds).
pub(super) fn probes<F: Linear>(field: &F, size: usize, rng: &mut fastrand::Rng) -> Matrix<F> {
    let bits = field.size().map_or(30, |size| dashu_base::BitTest::bit_len(&size) - 1);
    if size <= crossover(EXACT_UP_TO, 2) {
        return Matrix::identity(field, size);
    }
    Matrix::from_fn(64usize.div_ceil(bits), size, |_, _| field.random(rng))
}

/// Two operators that do not commute, as far as [`probes`] can tell.
pub(super) fn clash<F: Linear>(
    field: &F,
    operators: &[Operator<F>],
    control: &Control,
) -> Result<Option<(usize, usize)>> {
    let [first, _, ..] = operators else { return Ok(None) };
    let probes = probes(field, first.size(), &mut control.random());
    let once: Vec<_> =
        operators.iter().map(|operator| operator.apply(field, &probes, control)).collect::<Result<_>>()?;
    for (j, second) in operators.iter().enumerate() {
        for (i, first) in operators[..j].iter().enumerate() {
            if first.apply(field, &once[j], control)? != second.apply(field, &once[i], control)? {
                return Ok(Some((i, j)));
            }
        }
    }
    Ok(None)
}
