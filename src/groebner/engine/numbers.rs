//! The coefficients of the rules, and all arithmetic on them.
//!
//! Most S-pairs reduce to zero. So in place of many tasks, random combinations of them are reduced until some have
//! brought nothing new. In a field of q elements m such failures come too early with probability below 4/q^m, and m is
//! chosen to bring that below 2^-64.

use dashu_base::BitTest;

use super::macaulay::Macaulay;
use super::rules::Placement;
use super::sweep::{Block, Filled, Sweep};
use crate::field::{Binary, SmallPrime, with_finite_field};
use crate::groebner::job::{Found, Job};
use crate::matrix::{Matrix, ReducedEchelon};
use crate::tuning::crossover;
use crate::{Control, Field, Polynomial, Result, Vector, parallel};

/// 64, and 2 for the factor 4 in the bound above.
const ERROR_BITS: usize = 66;
/// Lines shorter than this on average reduce to sparse rows, which combining would fill.
const COMBINE_FROM_LENGTH: usize = 32;
/// A block of a matrix with fewer entries takes no longer than waking a thread.
const PARALLEL_FROM_ENTRIES: usize = 1 << 14;
/// How many reduced tasks enter the echelon form together.
const WAVE: usize = 64;

/// Each reduction leaves dense *rows* on the matrix's free columns, until the next.
pub(super) trait Numbers {
    /// Leaves the reduced echelon form of the tasks' remainders, and says which tasks were independent.
    fn eliminate(&mut self, matrix: &Macaulay, control: &Control) -> Result<Vec<bool>>;

    /// Leaves the same rows, by random combinations where that is faster.
    fn eliminate_by_chance(&mut self, matrix: &Macaulay, rng: &mut fastrand::Rng, control: &Control) -> Result<()>;

    /// Leaves the remainder of each task.
    fn reduce(&mut self, matrix: &Macaulay, control: &Control) -> Result<()>;

    fn rows(&self) -> usize;

    /// The positions at which a row is not zero.
    fn nonzero(&self, row: usize) -> Vec<u32>;

    /// Makes a row the next rule. False if its lead is elsewhere, or it has an entry outside the placement.
    fn keep(&mut self, row: usize, placement: &Placement) -> bool;

    /// What the coefficients of the rules take.
    fn bytes(&self) -> usize;

    /// The coefficients of the last `count` rules, descending, unless one is zero. The first `relations` of them come
    /// as the lead less the tail, and the others as the tail.
    fn last(&self, count: usize, relations: usize, field: &Field) -> Option<Vec<Vector>>;
}

type Work<'a> = dyn FnMut(&mut dyn Numbers) -> Result<Option<Found>> + 'a;

/// Runs `work` on the rules of the job's generators, and then of its targets.
pub(super) fn with(job: &Job, work: &mut Work) -> Result<Option<Found>> {
    if job.field.size() == Some(2) {
        // Lanes are much faster than single bits.
        let read = |vector: &Vector| vector.values(&Binary).iter().map(|&bit| bit.into()).collect();
        let wrap = |field: &Field, bits: Vec<u32>| Vector::wrap(field, bits.iter().map(|&bit| bit as u8).collect());
        return work(&mut Tails::new(&SmallPrime::new(2), job, &read, wrap));
    }
    with_finite_field!(job.field, |field| {
        work(&mut Tails::new(field, job, &|vector| vector.values_in(field).into_owned(), Vector::wrap))
    })
}

type Wrap<E> = fn(&Field, Vec<E>) -> Vector;

struct Tails<'a, F: Sweep> {
    field: &'a F,
    wrap: Wrap<F::Element>,
    /// For each rule, by ascending term.
    tails: Vec<Vec<F::Element>>,
    entries: usize,
    rows: Matrix<F>,
}

impl<'a, F: Sweep> Tails<'a, F> {
    fn new(field: &'a F, job: &Job, read: &dyn Fn(&Vector) -> Vec<F::Element>, wrap: Wrap<F::Element>) -> Self {
        let ascending = |polynomial: &Polynomial| {
            let mut values = read(&polynomial.coefficients);
            values.reverse();
            values
        };
        let solved = |mut tail: Vec<F::Element>| {
            let lead = tail.pop().expect("no generator is zero");
            field.scale(&mut tail, &field.neg(&field.inv(&lead)));
            tail
        };
        let tails = job.generators.iter().map(ascending).map(solved).chain(job.targets.iter().map(ascending));
        Self { field, wrap, tails: tails.collect(), entries: 0, rows: Matrix::zero(0, 0) }
    }

    /// The remainders of the blocks, which threads share. `kept` rows are in memory already.
    fn sweep(&self, matrix: &Macaulay, blocks: &[Block], kept: usize, control: &Control) -> Result<Matrix<F>> {
        let count = kept + blocks.len() * F::LANES;
        Matrix::<F>::check_size(count, matrix.free.len(), "the size of a matrix of remainders", control)?;
        let filled = Filled { matrix, tails: &self.tails, control };
        let sweep = |i: usize| control.checkpoint().and_then(|()| self.field.sweep(&filled, &blocks[i]));
        let swept = match threads_for(matrix) {
            1 => (0..blocks.len()).map(sweep).collect(),
            _ => parallel::map(blocks.len(), sweep),
        };
        let mut rows = Matrix::zero(0, matrix.free.len());
        for block in swept {
            rows.append(&block?);
        }
        Ok(rows)
    }

    fn blocks(matrix: &Macaulay) -> Vec<Block<'static>> {
        let count = matrix.tasks.len();
        (0..count).step_by(F::LANES).map(|start| Block::Tasks(start..count.min(start + F::LANES))).collect()
    }
}

fn threads_for(matrix: &Macaulay) -> usize {
    match parallel::threads() {
        threads @ 2.. if matrix.entries() >= crossover(PARALLEL_FROM_ENTRIES, 0) => threads,
        _ => 1,
    }
}

impl<F: Sweep> Numbers for Tails<'_, F> {
    fn eliminate(&mut self, matrix: &Macaulay, control: &Control) -> Result<Vec<bool>> {
        let mut echelon = ReducedEchelon::new(matrix.free.len());
        let mut independent = Vec::new();
        for wave in Self::blocks(matrix).chunks(crossover(WAVE, 1).div_ceil(F::LANES) * threads_for(matrix)) {
            independent.extend(echelon.absorb(
                self.field,
                self.sweep(matrix, wave, echelon.rank(), control)?,
                control,
            )?);
        }
        self.rows = echelon.into_rows();
        Ok(independent)
    }

    fn eliminate_by_chance(&mut self, matrix: &Macaulay, rng: &mut fastrand::Rng, control: &Control) -> Result<()> {
        let tasks = matrix.tasks.len();
        let failures = ERROR_BITS.div_ceil(self.field.size().expect("a finite field").bit_len() - 1);
        let is_dense = matrix.entries() >= crossover(COMBINE_FROM_LENGTH, 0) * (tasks + matrix.passes.len());
        if !is_dense || tasks <= crossover(F::LANES + 2 * failures, 1) {
            return self.eliminate(matrix, control).map(drop);
        }
        let passes = matrix.combining_passes();
        let mut echelon = ReducedEchelon::new(matrix.free.len());
        let mut drawn = 0;
        while drawn < echelon.rank() + failures && echelon.rank() < tasks.min(matrix.free.len()) {
            let count = threads_for(matrix).min((tasks + failures).saturating_sub(drawn).div_ceil(F::LANES)).max(1);
            let wave: Vec<_> = (0..count).map(|_| Block::Combinations { passes: &passes, seed: rng.u64(..) }).collect();
            echelon.absorb(self.field, self.sweep(matrix, &wave, echelon.rank(), control)?, control)?;
            drawn += count * F::LANES;
        }
        self.rows = echelon.into_rows();
        Ok(())
    }

    fn reduce(&mut self, matrix: &Macaulay, control: &Control) -> Result<()> {
        self.rows = self.sweep(matrix, &Self::blocks(matrix), 0, control)?;
        Ok(())
    }

    fn rows(&self) -> usize {
        self.rows.rows()
    }

    fn nonzero(&self, row: usize) -> Vec<u32> {
        let row = self.rows.row(row);
        (0..).zip(row.iter()).filter(|(_, c)| !self.field.is_zero(c)).map(|(position, _)| position).collect()
    }

    fn keep(&mut self, row: usize, placement: &Placement) -> bool {
        let count = |values: &[F::Element]| values.iter().filter(|c| !self.field.is_zero(c)).count();
        let row = self.rows.row(row);
        let tail: Vec<_> = placement.tail().iter().map(|&position| row[position as usize].clone()).collect();
        let has_lead = placement.lead.is_none_or(|lead| !self.field.is_zero(&row[lead as usize]));
        let fits = has_lead && count(&row) == count(&tail) + usize::from(placement.lead.is_some());
        self.entries += tail.len();
        self.tails.push(tail);
        fits
    }

    fn bytes(&self) -> usize {
        self.entries * size_of::<F::Element>()
    }

    fn last(&self, count: usize, relations: usize, name: &Field) -> Option<Vec<Vector>> {
        let field = self.field;
        let descending = |(number, tail): (usize, &Vec<F::Element>)| {
            let values = match number < relations {
                true => [field.one()].into_iter().chain(tail.iter().rev().map(|c| field.neg(c))).collect(),
                false => tail.iter().rev().cloned().collect(),
            };
            (!tail.contains(&field.zero())).then(|| (self.wrap)(name, values))
        };
        self.tails[self.tails.len() - count..].iter().enumerate().map(descending).collect()
    }
}
