//! The half-gcd algorithm, read from the constant term up, where it is Berlekamp-Massey by halves. It is PM-Basis of
//! Giorgi, Jeannerod and Villard, "On the complexity of polynomial matrix computations".
//!
//! There is a row for the *register* and for each *auxiliary*, and a column for each sequence. The *residuals* R are
//! power series: the discrepancies that each row would have, term by term, if it stayed as it is. One step clears the
//! register's constant terms by the auxiliaries, and multiplies those by x. So n steps multiply the rows by a matrix
//! M of polynomials with M R = 0 modulo x^n, and M depends only on R modulo x^n. For h below n:
//!
//! ```text
//! M1 = matrix(R, h)        R1 = M1 R / x^h        M2 = matrix(R1, n - h)        M = M2 M1
//! ```
//!
//! The papers' shift, which decides when a row becomes an auxiliary, is kept in [`Lengths`].

mod lengths;
mod packed;
mod steps;

use std::ops::Range;

pub(crate) use lengths::Lengths;
pub(crate) use packed::{PackedSteps, short_rows};
pub(crate) use steps::FieldSteps;

use super::matrix::{Coefficient, PolynomialMatrix, View};
use super::multiplier::Multiplier;
use super::transform::Transform;
use crate::{Control, Result, parallel};

/// The base case, which takes the steps one by one.
pub(crate) trait Steps<E>: Sync {
    /// The terms in one coefficient.
    fn packing(&self) -> usize;

    /// The longest run, in coefficients. Just under a power of two, it leaves every product just inside a transform.
    fn longest_run(&self) -> usize;

    /// The matrix of the next `terms` steps.
    fn run(&self, residuals: &View<E>, terms: usize, lengths: &mut Lengths) -> PolynomialMatrix<E>;
}

pub(crate) struct HalfGcd<'a, E> {
    pub(crate) steps: &'a dyn Steps<E>,
    pub(crate) multiplier: &'a Multiplier<'a, E>,
    pub(crate) control: &'a Control,
    pub(crate) lengths: Lengths,
    /// The terms to read in all.
    pub(crate) end: usize,
    /// The name under which progress is reported, if it is.
    pub(crate) stage: Option<&'static str>,
}

impl<E: Coefficient> HalfGcd<'_, E> {
    /// The matrix of the steps through the first `run` coefficients of the residuals.
    pub(crate) fn matrix(&mut self, residuals: &View<E>, run: usize) -> Result<PolynomialMatrix<E>> {
        if run <= self.steps.longest_run() {
            self.report()?;
            let terms = self.terms_in(run);
            return Ok(self.steps.run(residuals, terms, &mut self.lengths));
        }
        let half = self.first_half(run);
        let first = self.matrix(&residuals.slice(0..half), half)?;
        self.continued(first, residuals, half..run)
    }

    /// The matrix of the steps up to the end of `rest`, given the `first` one of those before it.
    fn continued(
        &mut self,
        first: PolynomialMatrix<E>,
        residuals: &View<E>,
        rest: Range<usize>,
    ) -> Result<PolynomialMatrix<E>> {
        let Self { multiplier, control, .. } = *self;
        let updated = |range| first.mul_range(residuals, range, multiplier, control);
        let second = if self.overlaps(rest.len()) {
            // This is `matrix` again, but the tail is not needed yet, and keeps a thread busy during the first steps.
            let half = self.first_half(rest.len());
            let middle = rest.start + half;
            let head = updated(rest.start..middle)?;
            let with_tail = || updated(middle..rest.end).map(|tail| head.followed_by(&tail, half));
            let (begun, whole) = parallel::join(|| self.matrix(&head.view(), half), with_tail);
            self.continued(begun?, &whole?.view(), half..rest.len())?
        } else {
            self.matrix(&updated(rest.clone())?.view(), rest.len())?
        };
        second.into_product(&first, multiplier, control)
    }

    /// Whether to update the residuals of a run in two parts. That is free only with a cyclic transform.
    fn overlaps(&self, run: usize) -> bool {
        parallel::threads() > 1
            && run > self.steps.longest_run()
            && self.multiplier.transform(run).is_some_and(Transform::is_cyclic)
    }

    /// The longest run, doubled as often as stays below `run`.
    pub(crate) fn first_half(&self, run: usize) -> usize {
        let base = self.steps.longest_run();
        base << ((run - 1) / base).ilog2()
    }

    /// The terms in the next `run` coefficients, of which the last may be partly filled.
    pub(crate) fn terms_in(&self, run: usize) -> usize {
        (run * self.steps.packing()).min(self.end - self.lengths.time)
    }

    pub(crate) fn report(&self) -> Result<()> {
        if let Some(stage) = self.stage {
            self.control.progress(stage, self.lengths.time, self.end);
        }
        self.control.checkpoint()
    }
}
