//! The indices at which entries are wanted.

use smallvec::SmallVec;

use crate::array::continuation::Run;
use crate::{Control, Error, Limit, Result};

const GREATEST: u64 = 1 << 63;

#[derive(Clone, Debug)]
pub(super) enum Wanted {
    Indices(Vec<Vec<u64>>),
    Block { start: Vec<u64>, extents: Vec<usize> },
}

impl Default for Wanted {
    fn default() -> Self {
        Self::Indices(Vec::new())
    }
}

impl Wanted {
    /// The indices as ascending runs, which may overlap, and their number.
    pub(super) fn runs(&self, dimension: usize, components: usize, control: &Control) -> Result<(Vec<Run>, usize)> {
        let check_size = |count: usize, rows: usize| {
            let bytes = count.saturating_mul(32 * components).saturating_add(rows.saturating_mul(size_of::<Run>()));
            control.check(Limit::Size, bytes, "the size of the entries wanted, in bytes,")
        };
        let mut runs: Vec<Run> = Vec::new();
        let count = match self {
            Self::Indices(indices) => {
                check_size(indices.len(), 0)?;
                for (position, index) in indices.iter().enumerate() {
                    check_index(index, dimension).map_err(|error| error.at(format!("at[{position}]")))?;
                    let (row, column) = (&index[..dimension - 1], index[dimension - 1]);
                    match runs.last_mut() {
                        Some(run) if run.row[..] == *row && run.columns.end == column => run.columns.end += 1,
                        _ => runs.push(Run { row: row.into(), columns: column..column + 1, position }),
                    }
                }
                runs.sort_by(|a, b| (&a.row, a.columns.start).cmp(&(&b.row, b.columns.start)));
                indices.len()
            }
            Self::Block { start, extents } => {
                let last = |(start, &extent): (&u64, &usize)| start.saturating_add(extent.saturating_sub(1) as u64);
                check_index(start, extents.len())?;
                check_index(&start.iter().zip(extents).map(last).collect::<Vec<_>>(), dimension)?;
                let (count, width) =
                    (extents.iter().fold(1, |count, n| n.saturating_mul(count)), extents[dimension - 1]);
                check_size(count, count / width.max(1))?;
                let first = start[dimension - 1];
                for position in (0..count).step_by(width.max(1)) {
                    let (mut row, mut rest) = (SmallVec::from_slice(&start[..dimension - 1]), position / width);
                    for (index, extent) in row.iter_mut().zip(extents).rev() {
                        (*index, rest) = (*index + (rest % extent) as u64, rest / extent);
                    }
                    runs.push(Run { row, columns: first..first + width as u64, position });
                }
                count
            }
        };
        Ok((runs, count))
    }
}

fn check_index(index: &[u64], dimension: usize) -> Result<()> {
    if index.len() != dimension {
        return Err(Error::input(format!("{} indices for {dimension} dimensions", index.len())));
    }
    if index.iter().any(|&i| i > GREATEST) {
        return Err(Error::input("an index may be at most 2^63"));
    }
    Ok(())
}
