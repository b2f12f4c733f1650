//! Berlekamp-Massey by halves, which is the half-gcd algorithm read from the other end: quasi-linear time.
//!
//! Any run of steps changes the register and its auxiliaries by a matrix of polynomials, and depends only on their
//! *residuals*: the discrepancies that each would have over that run if it stayed as it is. So the first half's matrix
//! gives the second half's residuals, and the two matrices multiply.

use std::ops::Range;

use super::lengths::Lengths;
use crate::tuning::crossover;
use crate::univariate::{Coefficient, Matrix, Multiplier, Transform, View};
use crate::{Control, Result, parallel};

/// The base case.
pub(super) trait Steps<E>: Sync {
    /// The terms in one coefficient.
    fn packing(&self) -> usize;

    /// The longest run, in coefficients. Just under a power of two, it leaves every product just inside a transform.
    fn longest_run(&self) -> usize;

    /// The matrix of the next `terms` steps. The residuals have a row for the register and for each auxiliary, and a
    /// column for each sequence.
    fn run(&self, residuals: &View<E>, terms: usize, lengths: &mut Lengths) -> Matrix<E>;
}

pub(super) struct Halves<'a, E> {
    pub(super) steps: &'a dyn Steps<E>,
    pub(super) multiplier: &'a Multiplier<'a, E>,
    pub(super) control: &'a Control,
    pub(super) one: E,
    pub(super) lengths: Lengths,
    /// The terms in the longest sequence.
    pub(super) end: usize,
}

/// The register and then its auxiliaries, up to scalars. Each auxiliary is times x to the number of terms since it
/// failed, less `idle` whole coefficients; it is zero until the register has grown on its sequence.
pub(super) struct Outcome<E> {
    pub(super) rows: Vec<Vec<E>>,
    pub(super) idle: usize,
    pub(super) lengths: Lengths,
}

impl<E: Coefficient> Halves<'_, E> {
    /// Reads the sequences, a row of equal lengths, in runs that double. So no bound on the order is needed, and a
    /// register that has stopped changing costs one short product.
    pub(super) fn solve(mut self, sequences: &View<E>) -> Result<Outcome<E>> {
        let (count, total) = (sequences.columns, self.end.div_ceil(self.steps.packing()));
        let mut rows = vec![Vec::new(); count + 1];
        rows[0].push(self.one.clone());
        let (mut done, mut idle) = (0, 0);
        loop {
            if done == 0
                || self.lengths.spans.iter().all(|&span| span > (self.lengths.complexity + crossover(32, 1)) as isize)
            {
                idle = self.skip_fitting(&rows[0], sequences, done..total)? - done;
                done += idle;
                self.lengths.advance((idle * self.steps.packing()).min(self.end - self.lengths.time));
            }
            if done == total {
                return Ok(Outcome { rows, idle, lengths: self.lengths });
            }
            for row in rows[1..].iter_mut().filter(|row| idle > 0 && !row.is_empty()) {
                row.splice(..0, std::iter::repeat_n(E::default(), idle));
            }
            let run = self.first_half(done.max(self.steps.longest_run()) + 1).min(total - done);
            let column = Matrix::new(1, rows);
            let residuals = self.residuals(&column, sequences, done..done + run)?;
            let matrix = self.run(&residuals.view(), run)?;
            drop(residuals);
            rows = matrix.mul(&column, self.multiplier, self.control)?.into_entries();
            (done, idle) = (done + run, 0);
        }
    }

    /// The first position in `range` at which the register fails, or its end.
    fn skip_fitting(&self, register: &[E], sequences: &View<E>, range: Range<usize>) -> Result<usize> {
        let (register, length) = (Matrix::new(1, vec![register.to_vec()]), register.len());
        let (mut start, mut stride) = (range.start, length);
        while start < range.end {
            self.report()?;
            stride = (2 * stride).min((1 << 16).max(32 * length));
            let residuals =
                register.mul_range(sequences, start..range.end.min(start + stride), self.multiplier, self.control)?;
            let failures =
                residuals.entries().iter().filter_map(|residual| residual.iter().position(|c| *c != E::default()));
            match failures.min() {
                Some(offset) => return Ok(start + offset),
                None => start += stride,
            }
        }
        Ok(range.end)
    }

    fn residuals(&self, column: &Matrix<E>, sequences: &View<E>, range: Range<usize>) -> Result<Matrix<E>> {
        let count = sequences.columns;
        let mut residuals = column.mul_range(sequences, range, self.multiplier, self.control)?.into_entries();
        for (sequence, row) in residuals.chunks_mut(count).skip(1).enumerate() {
            // The numerators, which are not kept, reach only the first coefficient. There an auxiliary has passed the
            // sequences before its own; one that is still zero cancels any discrepancy by its numerator alone.
            row[..sequence]
                .iter_mut()
                .filter_map(|residual| residual.first_mut())
                .for_each(|first| *first = E::default());
            if column.entries()[sequence + 1].is_empty() {
                row[sequence] = vec![self.one.clone()];
            }
        }
        Ok(Matrix::new(count, residuals))
    }

    /// The matrix of the steps through the next `run` coefficients.
    fn run(&mut self, residuals: &View<E>, run: usize) -> Result<Matrix<E>> {
        if run <= self.steps.longest_run() {
            self.report()?;
            let terms = (run * self.steps.packing()).min(self.end - self.lengths.time);
            return Ok(self.steps.run(residuals, terms, &mut self.lengths));
        }
        let half = self.first_half(run);
        let first = self.run(&residuals.slice(0..half), half)?;
        self.finish(first, residuals, half..run)
    }

    /// The same, given the matrix of the steps before `rest`.
    fn finish(&mut self, first: Matrix<E>, residuals: &View<E>, rest: Range<usize>) -> Result<Matrix<E>> {
        let (multiplier, control) = (self.multiplier, self.control);
        let later = |range| first.mul_range(residuals, range, multiplier, control);
        let is_cyclic = multiplier.transform(rest.len()).is_some_and(Transform::is_cyclic);
        let second = if parallel::threads() > 1 && is_cyclic && rest.len() > self.steps.longest_run() {
            // The last residuals are not needed yet, so they keep a thread busy while the first steps go one by one.
            let half = self.first_half(rest.len());
            let head = later(rest.start..rest.start + half)?;
            let (begun, tail) = parallel::join(|| self.run(&head.view(), half), || later(rest.start + half..rest.end));
            self.finish(begun?, &head.followed_by(tail?, half).view(), half..rest.len())?
        } else {
            self.run(&later(rest.clone())?.view(), rest.len())?
        };
        second.mul(&first, multiplier, control)
    }

    /// The longest run, doubled as often as stays below `run`.
    fn first_half(&self, run: usize) -> usize {
        let base = self.steps.longest_run();
        base << ((run - 1) / base).ilog2()
    }

    fn report(&self) -> Result<()> {
        self.control.progress("terms", self.lengths.time, self.end);
        self.control.checkpoint()
    }
}
