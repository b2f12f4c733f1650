//! Eliminating the pivot columns of a sparse matrix from a block of rows.

use crate::field::{Arithmetic, BigPrime, SmallPrime, WordPrime};
use crate::simd::kernel;
use crate::{Control, Result};

/// How many rows share one pass over the pivots, a row to a lane.
pub(super) const BLOCK: usize = 16;

/// How many entries are worked through between two checkpoints.
const PATIENCE: usize = 1 << 16;

/// A sparse row with ascending columns. A pivot's first coefficient is one.
pub(super) struct Line<'a, E> {
    pub(super) columns: Vec<u32>,
    pub(super) coefficients: &'a [E],
}

impl<E> Line<'_, E> {
    #[inline(always)]
    fn entries(&self, from: usize) -> impl Iterator<Item = (&u32, &E)> {
        self.columns[from..].iter().zip(&self.coefficients[from..])
    }
}

pub(super) trait Sweep: Arithmetic {
    /// What is left of each line in the columns that have no pivot.
    fn sweep(
        &self,
        lines: &[Line<Self::Element>],
        pivots: &[Option<Line<Self::Element>>],
        control: &Control,
    ) -> Result<Vec<Vec<Self::Element>>> {
        let sweep = |line: &Line<Self::Element>| {
            let (mut dense, mut left) = (vec![self.zero(); pivots.len()], Vec::new());
            line.entries(0).for_each(|(&column, c)| dense[column as usize] = c.clone());
            for (place, pivot) in pivots.iter().enumerate() {
                let value = std::mem::take(&mut dense[place]);
                match pivot {
                    None => left.push(value),
                    Some(_) if self.is_zero(&value) => {}
                    Some(pivot) => {
                        control.checkpoint()?;
                        for (&column, c) in pivot.entries(1) {
                            dense[column as usize] = self.sub(&dense[column as usize], &self.mul(&value, c));
                        }
                    }
                }
            }
            Ok(left)
        };
        lines.iter().map(sweep).collect()
    }
}

impl Sweep for WordPrime {}

impl Sweep for BigPrime {}

impl Sweep for SmallPrime {
    fn sweep(&self, lines: &[Line<u32>], pivots: &[Option<Line<u32>>], control: &Control) -> Result<Vec<Vec<u32>>> {
        sweep_lanes(self, lines, pivots, control)
    }
}

/// One column of a block, on its own cache lines. Each lane stays below p 2^32.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Column([u64; BLOCK]);

kernel! {
    fn sweep_lanes(
        lanes,
        field: &'a SmallPrime,
        lines: &'a [Line<'a, u32>],
        pivots: &'a [Option<Line<'a, u32>>],
        control: &'a Control,
    ) -> Result<Vec<Vec<u32>>> {
        let (mut dense, mut left) = (vec![Column::default(); pivots.len()], vec![Vec::new(); lines.len()]);
        for (lane, line) in lines.iter().enumerate() {
            line.entries(0).for_each(|(&column, &c)| dense[column as usize].0[lane] = c.into());
        }
        let (bound, mut work) = (lanes.splat(u64::from(field.modulus()) << 32), 0);
        for (place, pivot) in pivots.iter().enumerate() {
            let Column(sums) = dense[place];
            let Some(pivot) = pivot else {
                left.iter_mut().zip(sums).for_each(|(row, sum)| row.push(field.reduce(sum)));
                continue;
            };
            if sums.iter().fold(0, |any, sum| any | sum) == 0 {
                continue;
            }
            let mut factors = [0; BLOCK];
            for (factor, sum) in factors.iter_mut().zip(sums) {
                *factor = field.neg(&field.reduce(sum)).into();
            }
            for (&column, &c) in pivot.entries(1) {
                let (sums, c) = (&mut dense[column as usize].0, lanes.splat_halves(c));
                for (sums, factors) in sums.chunks_exact_mut(L::WIDTH).zip(factors.chunks_exact(L::WIDTH)) {
                    let sum = lanes.add(lanes.load(sums), lanes.mul_wide(lanes.load(factors), c));
                    lanes.store(sums, lanes.reduce_halves(sum, bound));
                }
            }
            work += pivot.columns.len();
            if work > PATIENCE {
                work = 0;
                control.checkpoint()?;
            }
        }
        Ok(left)
    }
}
