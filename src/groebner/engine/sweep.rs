//! Eliminating the reducible columns of a matrix from a block of rows.

use std::ops::Range;

use super::macaulay::{BUNDLE, Line, Macaulay, Pass};
use crate::field::{Arithmetic, SmallPrime, Wide, WordPrime};
use crate::matrix::{Linear, Matrix};
use crate::simd::{Lanes, kernel};
use crate::{Control, Result};

/// How many rows share one pass over the reducers modulo a small prime, a row to a lane.
const BLOCK: usize = 8;

/// How many entries are worked through between two checkpoints.
const PATIENCE: usize = 1 << 16;

/// The rows to reduce.
pub(super) enum Block<'a> {
    Tasks(Range<usize>),
    /// A full block of random combinations of all tasks, by the matrix's combining passes.
    Combinations {
        passes: &'a [Pass],
        seed: u64,
    },
}

/// A matrix with the coefficients of its rules.
pub(super) struct Filled<'a, E> {
    pub(super) matrix: &'a Macaulay,
    pub(super) tails: &'a [Vec<E>],
    pub(super) control: &'a Control,
}

impl<E> Filled<'_, E> {
    #[inline(always)]
    fn entries(&self, line: &Line) -> impl Iterator<Item = (usize, &E)> {
        self.matrix.tail(line).iter().map(|&column| column as usize).zip(&self.tails[line.rule as usize])
    }
}

pub(super) trait Sweep: Linear {
    /// The most rows in a block.
    const LANES: usize = 1;

    /// What is left of each row in the free columns.
    fn sweep(&self, filled: &Filled<Self::Element>, block: &Block) -> Result<Matrix<Self>> {
        let matrix = filled.matrix;
        let mut dense = vec![self.zero(); matrix.columns];
        let add_tail = |dense: &mut [Self::Element], line: &Line, factor: &Self::Element| {
            for (column, c) in filled.entries(line) {
                dense[column] = self.add(&dense[column], &self.mul(factor, c));
            }
            filled.control.checkpoint()
        };
        let (tasks, mut rng) = match block {
            Block::Tasks(range) => (&matrix.tasks[range.clone()], None),
            Block::Combinations { seed, .. } => (&matrix.tasks[..], Some(fastrand::Rng::with_seed(*seed))),
        };
        for task in tasks {
            let factor = rng.as_mut().map_or_else(|| self.one(), |rng| self.random(rng));
            add_tail(&mut dense, task, &factor)?;
            if let Some(lead) = task.lead {
                dense[lead as usize] = self.sub(&dense[lead as usize], &factor);
            }
        }
        for Pass { line, .. } in &matrix.passes {
            let factor = std::mem::take(&mut dense[lead(line)]);
            if !self.is_zero(&factor) {
                add_tail(&mut dense, line, &factor)?;
            }
        }
        Ok(Matrix::from_fn(1, matrix.free.len(), |_, j| std::mem::take(&mut dense[matrix.free[j] as usize])))
    }
}

#[inline(always)]
fn lead(line: &Line) -> usize {
    line.lead.expect("the line of a pass has a lead") as usize
}

impl Sweep for WordPrime {}

impl Sweep for Wide {}

/// One column of a block, on its own cache lines. Each lane stays below p 2^32.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Column([u64; BLOCK]);

impl Column {
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |any, sum| any | sum) == 0
    }
}

impl Sweep for SmallPrime {
    const LANES: usize = BLOCK;

    fn sweep(&self, filled: &Filled<u32>, block: &Block) -> Result<Matrix<Self>> {
        let matrix = filled.matrix;
        let mut dense = Vec::new();
        let rows = match block {
            Block::Tasks(range) => {
                dense.resize(matrix.columns, Column::default());
                for (lane, task) in matrix.tasks[range.clone()].iter().enumerate() {
                    filled.entries(task).for_each(|(column, &c)| dense[column].0[lane] = c.into());
                    task.lead.inspect(|&lead| dense[lead as usize].0[lane] = self.neg(&1).into());
                }
                range.len()
            }
            Block::Combinations { passes, seed } => {
                dense.resize(matrix.columns + matrix.tasks.len(), Column::default());
                let mut rng = fastrand::Rng::with_seed(*seed);
                for (task, own) in matrix.tasks.iter().zip(matrix.columns..) {
                    for lane in 0..BLOCK {
                        let factor = self.random(&mut rng);
                        dense[own].0[lane] = factor.into();
                        dense[lead(task)].0[lane] += u64::from(self.neg(&factor));
                    }
                }
                run_passes(self, filled, passes, &mut dense)?;
                BLOCK
            }
        };
        run_passes(self, filled, &matrix.passes, &mut dense)?;
        let mut left = Matrix::zero(rows, matrix.free.len());
        for (j, &column) in matrix.free.iter().enumerate().filter(|(_, column)| !dense[**column as usize].is_zero()) {
            (0..rows).for_each(|lane| left.set(lane, j, self.reduce(dense[column as usize].0[lane])));
        }
        Ok(left)
    }
}

kernel! {
    /// Leaves in each lead's column the factors that its tail was added with.
    fn run_passes(
        lanes,
        field: &'a SmallPrime,
        filled: &'a Filled<'a, u32>,
        passes: &'a [Pass],
        dense: &'a mut [Column],
    ) -> Result<()> {
        let bound = lanes.splat(u64::from(field.modulus()) << 32);
        let mut work = 0;
        for Pass { line, shared, earlier } in passes {
            let (sharing, own) = filled.matrix.tail(line).split_at(*shared as usize);
            if !dense[lead(line)].is_zero() {
                for sum in &mut dense[lead(line)].0 {
                    *sum = field.reduce(*sum).into();
                }
                let tail = &filled.tails[line.rule as usize][sharing.len()..];
                add_tails::<L, 1>(lanes, bound, dense, own, &[(lead(line), tail)]);
                work += line.length as usize;
            }
            if !earlier.is_empty() {
                let mut members = [(0, &[][..]); BUNDLE];
                let mut count = 0;
                for member in earlier.iter().chain([line]) {
                    members[count] = (lead(member), &filled.tails[member.rule as usize][..]);
                    count += usize::from(!dense[lead(member)].is_zero());
                }
                match count {
                    0 => {}
                    1 => add_tails::<L, 1>(lanes, bound, dense, sharing, &members),
                    2 => add_tails::<L, 2>(lanes, bound, dense, sharing, &members),
                    3 => add_tails::<L, 3>(lanes, bound, dense, sharing, &members),
                    _ => add_tails::<L, BUNDLE>(lanes, bound, dense, sharing, &members),
                }
            }
            if work > PATIENCE {
                work = 0;
                filled.control.checkpoint()?;
            }
        }
        Ok(())
    }
}

/// Adds the first `N` members to the `columns`. Each is the column of its factors, and its coefficients.
#[inline(always)]
fn add_tails<L: Lanes, const N: usize>(
    lanes: L,
    bound: L::Words,
    dense: &mut [Column],
    columns: &[u32],
    members: &[(usize, &[u32])],
) {
    let mut factors = [Column::default(); N];
    let mut tails = [&[][..]; N];
    for i in 0..N {
        factors[i] = dense[members[i].0];
        tails[i] = &members[i].1[..columns.len()];
    }
    for (position, &column) in columns.iter().enumerate() {
        let mut coefficients = [bound; N];
        for i in 0..N {
            coefficients[i] = lanes.splat_halves(tails[i][position]);
        }
        let sums = &mut dense[column as usize].0;
        for part in 0..BLOCK / L::WIDTH {
            let start = part * L::WIDTH;
            let mut sum = lanes.load(&sums[start..]);
            for i in 0..N {
                sum = lanes.add(sum, lanes.mul_wide(lanes.load(&factors[i].0[start..]), coefficients[i]));
                // Two products are below the bound.
                if i % 2 == 1 || i == N - 1 {
                    sum = lanes.reduce_halves(sum, bound);
                }
            }
            lanes.store(&mut sums[start..], sum);
        }
    }
}
