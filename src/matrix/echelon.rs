//! Incremental elimination: which rows are independent of those before them, and how the others depend on those.
//!
//! The independent rows X are kept in panels. Each holds U = T (X + H V), where V is the U of the earlier panels.
//! U is minus the identity on its own pivot columns and zero on theirs, so clearing those columns in a block of rows
//! is one product for each panel. A square matrix of size n costs n^3/3 products.

use super::{Linear, Matrix};
use crate::sort::{Arrange, sorted_positions};
use crate::tuning::crossover;
use crate::{Control, Result};

/// One nonzero entry in this many. A product runs in registers, several times as fast for each entry.
const SPARSE_BELOW: usize = 8;

pub(crate) struct Echelon<F: Linear> {
    columns: usize,
    panels: Vec<Panel<F>>,
}

struct Panel<F: Linear> {
    /// Its places among the independent rows.
    places: Vec<usize>,
    pivots: Vec<usize>,
    /// U.
    rows: Matrix<F>,
    /// T.
    transform: Matrix<F>,
    /// H.
    history: Matrix<F>,
}

impl<F: Linear> Echelon<F> {
    pub(crate) fn new(columns: usize) -> Self {
        Self { columns, panels: Vec::new() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.panels.last().map_or(0, |panel| panel.places[0] + panel.places.len())
    }

    /// Takes in the rows, and says for each whether it is independent of all those before it.
    pub(crate) fn absorb(&mut self, field: &F, rows: &Matrix<F>, control: &Control) -> Result<Vec<bool>> {
        let mut independent = Vec::with_capacity(rows.rows);
        while independent.len() < rows.rows && self.rank() < self.columns {
            let end = rows.rows.min(independent.len() + crossover(F::BLOCK, 3));
            independent.extend(self.absorb_block(field, rows.select_rows(independent.len()..end), control)?);
        }
        independent.resize(rows.rows, false);
        Ok(independent)
    }

    fn absorb_block(&mut self, field: &F, mut block: Matrix<F>, control: &Control) -> Result<Vec<bool>> {
        let history = self.clear(field, &mut block, control)?;
        let (count, columns) = (block.rows, self.columns);
        let mut augmented = Matrix::zero(count, columns + count);
        for i in 0..count {
            augmented.copy_entries((i, 0), &block, (i, 0), columns);
            augmented.set(i, columns + i, field.one());
        }
        let mut independent = Vec::with_capacity(count);
        let (reduced, pivots) = gauss_jordan(field, augmented, columns, &mut independent, control)?;
        if pivots.is_empty() {
            return Ok(independent);
        }
        // Sorted pivots are mostly consecutive, and are then gathered in runs.
        let mut order: Vec<(usize, usize)> = pivots.into_iter().zip(0..).collect();
        order.arrange();
        let (pivots, order): (Vec<_>, Vec<_>) = order.into_iter().unzip();
        let reduced = reduced.select_rows(order);
        let kept = (0..count).filter(|&i| independent[i]);
        let places = (self.rank()..self.rank() + pivots.len()).collect();
        self.panels.push(Panel {
            places,
            pivots,
            rows: reduced.select_columns(&Vec::from_iter(0..columns)),
            transform: reduced.select_columns(&Vec::from_iter(kept.clone().map(|i| columns + i))),
            history: history.select_rows(kept),
        });
        Ok(independent)
    }

    /// Clears the pivot columns by adding C U, and returns C.
    fn clear(&self, field: &F, rows: &mut Matrix<F>, control: &Control) -> Result<Matrix<F>> {
        let mut factors = Matrix::zero(rows.rows, self.rank());
        for panel in &self.panels {
            let block = clear(field, rows, &panel.rows, &panel.pivots, control)?;
            factors.paste(panel.places[0], &block);
        }
        Ok(factors)
    }

    /// For each row, the coefficients of the combination of the independent rows that equals it on the pivot
    /// columns, and so everywhere if it is in their span.
    pub(crate) fn express(&self, field: &F, rows: &Matrix<F>, control: &Control) -> Result<Matrix<F>> {
        let mut factors = self.clear(field, &mut rows.clone(), control)?;
        let mut coefficients = Matrix::zero(rows.rows, self.rank());
        for panel in self.panels.iter().rev() {
            let own = factors.select_columns(&panel.places).times(field, &panel.transform, control)?;
            factors = factors.select_columns(&Vec::from_iter(0..panel.places[0]));
            factors.add_product(field, 0, &own, &panel.history, control)?;
            coefficients.paste(panel.places[0], &own);
        }
        coefficients.scale(field, &field.neg(&field.one()));
        Ok(coefficients)
    }

    /// A matrix Y, zero outside the pivots' rows, with X Y = `right` for the independent rows X.
    pub(crate) fn solve(&self, field: &F, right: &Matrix<F>, control: &Control) -> Result<Matrix<F>> {
        // First U Y, panel by panel, and then Y from the last panel back.
        let mut cleared = Matrix::zero(0, right.columns);
        for panel in &self.panels {
            let mut own = right.select_rows(panel.places.iter().copied());
            own.add_product(field, 0, &panel.history, &cleared, control)?;
            cleared.append(&panel.transform.times(field, &own, control)?);
        }
        cleared.scale(field, &field.neg(&field.one()));
        let mut solution = Matrix::zero(self.columns, right.columns);
        for panel in self.panels.iter().rev() {
            let mut own = cleared.select_rows(panel.places.iter().copied());
            own.add_product(field, 0, &panel.rows, &solution, control)?;
            for (i, &pivot) in panel.pivots.iter().enumerate() {
                solution.copy_entries((pivot, 0), &own, (i, 0), right.columns);
            }
        }
        Ok(solution)
    }
}

/// The reduced echelon form of all the rows so far, for a caller that needs only their span.
pub(crate) struct ReducedEchelon<F: Linear> {
    /// Minus the identity on the pivots, each of which is its row's first nonzero column.
    rows: Matrix<F>,
    pivots: Vec<usize>,
}

impl<F: Linear> ReducedEchelon<F> {
    pub(crate) fn new(columns: usize) -> Self {
        Self { rows: Matrix::zero(0, columns), pivots: Vec::new() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Takes in the rows, and says for each whether it is independent of all those before it.
    pub(crate) fn absorb(&mut self, field: &F, mut rows: Matrix<F>, control: &Control) -> Result<Vec<bool>> {
        let mut independent = vec![false; rows.rows];
        if self.rank() == self.rows.columns {
            return Ok(independent);
        }
        clear(field, &mut rows, &self.rows, &self.pivots, control)?;
        let left: Vec<usize> = (0..rows.rows).filter(|&i| !rows.is_zero_row(i)).collect();
        if left.is_empty() {
            return Ok(independent);
        }
        let mut verdicts = Vec::new();
        let (new, pivots) = gauss_jordan(field, rows.select_rows(left.clone()), rows.columns, &mut verdicts, control)?;
        left.into_iter().zip(verdicts).for_each(|(i, verdict)| independent[i] = verdict);
        clear(field, &mut self.rows, &new, &pivots, control)?;
        self.rows.append(&new);
        self.pivots.extend(pivots);
        Ok(independent)
    }

    /// By ascending pivot, each with -1 there.
    pub(crate) fn into_rows(self) -> Matrix<F> {
        self.rows.select_rows(sorted_positions(self.rank(), &|i, j| self.pivots[i].cmp(&self.pivots[j])))
    }
}

impl<F: Linear> Matrix<F> {
    /// Whether adding a multiple of a row for each nonzero entry beats a whole product.
    fn is_sparse(&self) -> bool {
        let zero = F::Word::default();
        F::PER_WORD == 1
            && self.words.iter().filter(|word| **word != zero).nth(self.words.len() / SPARSE_BELOW).is_none()
    }

    fn paste(&mut self, column: usize, block: &Self) {
        (0..block.rows).for_each(|i| self.copy_entries((i, column), block, (i, 0), block.columns));
    }
}

/// Clears the `pivots` of `rows` with `reduced`, which is minus the identity there, and returns the factors used.
fn clear<F: Linear>(
    field: &F,
    rows: &mut Matrix<F>,
    reduced: &Matrix<F>,
    pivots: &[usize],
    control: &Control,
) -> Result<Matrix<F>> {
    let factors = rows.select_columns(pivots);
    if !factors.is_sparse() {
        rows.add_product(field, 0, &factors, reduced, control)?;
        return Ok(factors);
    }
    for i in (0..rows.rows).filter(|&i| !factors.is_zero_row(i)) {
        control.checkpoint()?;
        for (k, factor) in factors.row(i).iter().enumerate().filter(|(_, factor)| !field.is_zero(factor)) {
            rows.add_rows(field, i, factor, reduced, k..k + 1);
        }
    }
    Ok(factors)
}

/// Reduces by halves, with pivots in the first `columns` only, and drops the dependent rows.
fn gauss_jordan<F: Linear>(
    field: &F,
    mut rows: Matrix<F>,
    columns: usize,
    independent: &mut Vec<bool>,
    control: &Control,
) -> Result<(Matrix<F>, Vec<usize>)> {
    if rows.rows == 1 {
        let pivot = F::first_nonzero(&rows.words).filter(|&pivot| pivot < columns);
        match pivot {
            Some(pivot) => rows.scale(field, &field.neg(&field.inv(&rows.get(0, pivot)))),
            None => rows.resize(0),
        }
        independent.push(pivot.is_some());
        return Ok((rows, pivot.into_iter().collect()));
    }
    let mut bottom = rows.split_off(rows.rows / 2);
    let (mut top, mut pivots) = gauss_jordan(field, rows, columns, independent, control)?;
    clear(field, &mut bottom, &top, &pivots, control)?;
    let (bottom, later) = gauss_jordan(field, bottom, columns, independent, control)?;
    clear(field, &mut top, &bottom, &later, control)?;
    top.append(&bottom);
    pivots.extend(later);
    Ok((top, pivots))
}
