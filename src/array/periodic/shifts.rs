//! The map whose kernel is the relations: a term goes to the entries that it reaches from some shifts.

use super::torus::Torus;
use crate::kernel::Walk;
use crate::matrix::{Linear, Matrix};
use crate::{Control, Order, Result, Term};

/// A vector of periodic arrays, each as its lines along y.
pub(super) struct Arrays<F: Linear> {
    torus: Torus,
    components: Vec<Matrix<F>>,
}

impl<F: Linear> Arrays<F> {
    /// `entries` holds the components one after another.
    pub(super) fn new(torus: &Torus, entries: &[F::Element]) -> Self {
        let lines = |entries: &[F::Element]| {
            let mut lines = Matrix::zero(0, torus.width());
            entries.chunks(torus.width()).for_each(|line| lines.push_row(line));
            lines
        };
        Self { torus: torus.clone(), components: entries.chunks(torus.size()).map(lines).collect() }
    }

    /// Copies the `count` entries along y that the term reaches from `start` on.
    fn copy_run(&self, target: &mut Matrix<F>, (row, column): (usize, usize), term: &Term, start: &Term, count: usize) {
        let (lines, position) = (&self.components[term.component()], self.torus.position(term, start));
        let (line, first) = (position / lines.columns(), position % lines.columns());
        let before_wrap = count.min(lines.columns() - first);
        target.copy_entries((row, column), lines, (line, first), before_wrap);
        target.copy_entries((row, column + before_wrap), lines, (line, 0), count - before_wrap);
    }
}

/// `count` consecutive shifts along y of one vector.
struct Window {
    vector: usize,
    start: Term,
    count: usize,
}

/// Periodic vectors, with enough of their shifts that a polynomial valid at these is valid at all.
pub(super) struct Shifts<F: Linear> {
    vectors: Vec<Arrays<F>>,
    windows: Vec<Window>,
}

impl<F: Linear> Shifts<F> {
    /// Each window is a vector's index, one of its lines, and a number of shifts from the start of that line.
    pub(super) fn new(vectors: Vec<Arrays<F>>, windows: impl IntoIterator<Item = (usize, usize, usize)>) -> Self {
        let window = |(vector, line, count): (usize, usize, usize)| {
            let torus = &vectors[vector].torus;
            Window { vector, start: torus.term(line * torus.width()), count }
        };
        Self { windows: windows.into_iter().filter(|window| window.2 > 0).map(window).collect(), vectors }
    }

    /// Every shift within a period.
    pub(super) fn all(vectors: Vec<Arrays<F>>) -> Self {
        let shapes = vectors.iter().map(|vector| (vector.components[0].rows(), vector.torus.width())).enumerate();
        let windows: Vec<_> =
            shapes.flat_map(|(i, (lines, width))| (0..lines).map(move |line| (i, line, width))).collect();
        Self::new(vectors, windows)
    }

    pub(super) fn count(&self) -> usize {
        self.windows.iter().map(|window| window.count).sum()
    }

    pub(super) fn images(&self, terms: &[Term]) -> Matrix<F> {
        let mut images = Matrix::zero(terms.len(), self.count());
        for (row, term) in terms.iter().enumerate() {
            let mut column = 0;
            for Window { vector, start, count } in &self.windows {
                self.vectors[*vector].copy_run(&mut images, (row, column), term, start, *count);
                column += count;
            }
        }
        images
    }

    pub(super) fn walk(&self, field: &F, order: &Order, components: usize, control: &Control) -> Result<Walk<F>> {
        Walk::new(field, order, (components, self.count()), &mut |terms| Ok(self.images(terms)), control)
    }

    /// Combinations of the shifted vectors, which share one torus: a flat row for each column of `weights`.
    pub(super) fn combine(&self, field: &F, weights: &Matrix<F>, control: &Control) -> Result<Matrix<F>> {
        let Arrays { torus, components } = &self.vectors[0];
        let (width, size) = (torus.width(), components.len() * torus.size());
        Matrix::<F>::check_size(2 * weights.columns(), size, "the relations' size in bytes", control)?;
        let lines: Vec<Term> = (0..size).step_by(width).map(|position| torus.term(position)).collect();
        let shifts = self.windows.iter().flat_map(|window| (0..window.count).map(move |step| (window, step)));
        let shifts: Vec<_> = shifts.collect();
        let (mut sums, block) =
            (Matrix::zero(weights.columns(), size), (F::PER_WORD << 23).div_ceil(size).min(F::BLOCK));
        for (first, shifts) in (0..).step_by(block).zip(shifts.chunks(block)) {
            let mut shifted = Matrix::zero(shifts.len(), size);
            for (row, (window, step)) in shifts.iter().enumerate() {
                let mut start = window.start.clone();
                start.exponents[torus.axes[torus.axes.len() - 1]] = *step as u32;
                for (i, line) in lines.iter().enumerate() {
                    self.vectors[window.vector].copy_run(&mut shifted, (row, i * width), line, &start, width);
                }
            }
            let weights = weights.select_rows(first..first + shifts.len()).transposed();
            sums.add_product(field, 0, &weights, &shifted, control)?;
        }
        Ok(sums)
    }
}
