//! Berlekamp-Massey in quasi-linear time: the sequences are read in runs that double, each by the
//! [half-gcd](crate::univariate::half_gcd), whose words are used here. So no bound on the order is needed, and a
//! register that has stopped changing costs one short product.
//!
//! Invariant: after t terms of the series S, each row is a polynomial C with C S = P + x^t R, for a numerator P that
//! is not kept and the residual R. A run with the matrix M replaces the column of all the C by M C.

use std::ops::Range;

use crate::tuning::crossover;
use crate::univariate::half_gcd::{HalfGcd, Lengths};
use crate::univariate::{Coefficient, PolynomialMatrix, View};
use crate::{Result, parallel};

/// A register that has fitted this many terms more than it must is likely to be final. Random bits do so with
/// probability 2^-32, so they never pay for the test.
const SETTLED_AFTER: usize = 32;

/// The test of a settled register takes stretches of up to this many coefficients, or so many times its length. Both
/// only bound the memory and the work past a failure.
const LONGEST_STRETCH: usize = 1 << 16;
const REGISTERS_IN_STRETCH: usize = 32;

/// The register and then its auxiliaries, up to scalars. Each auxiliary is times x to the number of terms since it
/// failed, less `idle` whole coefficients; it is zero until the register has grown on its sequence.
pub(super) struct Outcome<E> {
    pub(super) rows: Vec<Vec<E>>,
    pub(super) idle: usize,
    pub(super) lengths: Lengths,
}

/// `sequences` is one row, of equal lengths.
pub(super) fn solve<E: Coefficient>(
    half_gcd: HalfGcd<E>,
    sequences: &View<E>,
    one: &E,
    uses_threads: bool,
) -> Result<Outcome<E>> {
    half_gcd.control.in_fine_parallel(uses_threads, || read_in_runs(half_gcd, sequences, one))
}

fn read_in_runs<E: Coefficient>(mut half_gcd: HalfGcd<E>, sequences: &View<E>, one: &E) -> Result<Outcome<E>> {
    let HalfGcd { steps, multiplier, control, end, .. } = half_gcd;
    let total = end.div_ceil(steps.packing());
    let mut rows = vec![Vec::new(); sequences.columns + 1];
    rows[0].push(one.clone());
    let mut done = 0;
    loop {
        let mut idle = 0;
        if done == 0 || is_settled(&half_gcd.lengths) {
            idle = first_failure(&half_gcd, &rows[0], sequences, done..total)? - done;
            done += idle;
            half_gcd.lengths.advance(half_gcd.terms_in(idle));
        }
        if done == total {
            return Ok(Outcome { rows, idle, lengths: half_gcd.lengths });
        }
        // Each step that the register fits only multiplies the auxiliaries by x.
        for auxiliary in rows[1..].iter_mut().filter(|row| idle > 0 && !row.is_empty()) {
            auxiliary.splice(..0, std::iter::repeat_n(E::default(), idle));
        }

        let run = half_gcd.first_half(done.max(steps.longest_run()) + 1).min(total - done);
        let column = PolynomialMatrix::new(1, rows);
        let products = column.mul_range(sequences, done..done + run, multiplier, control)?;
        done += run;
        let prepare_next_run = || {
            if parallel::threads() > 1 && done < total {
                multiplier.prepare(done);
            }
        };
        let steps_of_run = || half_gcd.matrix(&less_numerators(products, &column, one).view(), run);
        let (matrix, ()) = parallel::join(steps_of_run, prepare_next_run);
        rows = matrix?.into_product(&column, multiplier, control)?.into_entries();
    }
}

/// An auxiliary's span grows by one with each term that the register fits.
fn is_settled(lengths: &Lengths) -> bool {
    lengths.spans.iter().all(|&span| span > (lengths.complexity + crossover(SETTLED_AFTER, 1)) as isize)
}

/// The first position in `range` at which the register fails, or its end.
fn first_failure<E: Coefficient>(
    half_gcd: &HalfGcd<E>,
    register: &[E],
    sequences: &View<E>,
    range: Range<usize>,
) -> Result<usize> {
    let longest = LONGEST_STRETCH.max(REGISTERS_IN_STRETCH * register.len());
    let mut stretch = register.len();
    let register = PolynomialMatrix::new(1, vec![register.to_vec()]);
    let mut start = range.start;
    while start < range.end {
        half_gcd.report()?;
        stretch = longest.min(2 * stretch);
        let positions = start..range.end.min(start + stretch);
        let residuals = register.mul_range(sequences, positions, half_gcd.multiplier, half_gcd.control)?;
        let failure = |residual: &Vec<E>| residual.iter().position(|c| *c != E::default());
        match residuals.entries().iter().filter_map(failure).min() {
            Some(offset) => return Ok(start + offset),
            None => start += stretch,
        }
    }
    Ok(range.end)
}

/// The residuals R, from the coefficients of C S from x^t on. They differ where a numerator P reaches x^t:
///
/// - Within one term the sequences are read in order, so the auxiliary of sequence j had no discrepancy on those
///   before j when it failed. Its residuals on them start with zero.
/// - An auxiliary with C = 0 has P = -x^t on its own sequence, and so the residual 1.
fn less_numerators<E: Coefficient>(
    products: PolynomialMatrix<E>,
    column: &PolynomialMatrix<E>,
    one: &E,
) -> PolynomialMatrix<E> {
    let auxiliaries = &column.entries()[1..];
    let mut residuals = products.into_entries();
    for (sequence, row) in residuals.chunks_mut(auxiliaries.len()).skip(1).enumerate() {
        for constant in row[..sequence].iter_mut().filter_map(|residual| residual.first_mut()) {
            *constant = E::default();
        }
        if auxiliaries[sequence].is_empty() {
            row[sequence] = vec![one.clone()];
        }
    }
    PolynomialMatrix::new(auxiliaries.len(), residuals)
}
