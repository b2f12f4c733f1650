//! The indices at which entries are wanted.

use dashu_int::IBig;
use smallvec::SmallVec;

use crate::array::continuation::Run;
use crate::sort::Arrange;
use crate::{Control, Error, Limit, Number, Result};

/// The greatest index in a run.
const GREATEST: u64 = 1 << 63;

#[derive(Clone, Debug)]
pub(super) enum Wanted {
    Indices(Vec<Vec<u64>>),
    Integers(Vec<Vec<Number>>),
    Block { start: Vec<u64>, extents: Vec<usize> },
}

impl Default for Wanted {
    fn default() -> Self {
        Self::Indices(Vec::new())
    }
}

/// The entries wanted, sorted by how they are reached.
#[derive(Default)]
pub(super) struct Places {
    /// Ascending; they may overlap.
    pub(super) runs: Vec<Run>,
    pub(super) far: Vec<Far>,
    pub(super) count: usize,
}

/// An entry with an index that is negative or above 2^63.
pub(super) struct Far {
    pub(super) index: Vec<IBig>,
    /// Its position among all the entries wanted.
    pub(super) position: usize,
}

impl Wanted {
    pub(super) fn places(&self, dimension: usize, components: usize, control: &Control) -> Result<Places> {
        let check_size = |count: usize, rows: usize| {
            let bytes = count.saturating_mul(32 * components).saturating_add(rows.saturating_mul(size_of::<Run>()));
            control.check(Limit::Size, bytes, "the size of the entries wanted, in bytes,")
        };
        let mut places = Places::default();
        match self {
            Self::Indices(indices) => {
                check_size(indices.len(), 0)?;
                for index in indices {
                    places.push(Ok(index.iter().map(|&i| i.into()).collect()), dimension)?;
                }
            }
            Self::Integers(indices) => {
                check_size(indices.len(), 0)?;
                for index in indices {
                    places.push(index.iter().map(whole).collect(), dimension)?;
                }
            }
            Self::Block { start, extents } => {
                check_dimension(start.len(), extents.len())?;
                check_dimension(extents.len(), dimension)?;
                let last = |(start, &extent): (&u64, &usize)| start.saturating_add(extent.saturating_sub(1) as u64);
                if start.iter().zip(extents).map(last).any(|i| i > GREATEST) {
                    return Err(Error::input("an index in a box may be at most 2^63"));
                }
                let width = extents[dimension - 1];
                let first = start[dimension - 1];
                places.count = extents.iter().fold(1, |count, n| n.saturating_mul(count));
                check_size(places.count, places.count / width.max(1))?;
                for position in (0..places.count).step_by(width.max(1)) {
                    let mut row = SmallVec::from_slice(&start[..dimension - 1]);
                    let mut rest = position / width;
                    for (index, extent) in row.iter_mut().zip(extents).rev() {
                        *index += (rest % extent) as u64;
                        rest /= extent;
                    }
                    places.runs.push(Run { row, columns: first..first + width as u64, position });
                }
                return Ok(places);
            }
        }
        places.runs.arrange_by(|a, b| (&a.row, a.columns.start).cmp(&(&b.row, b.columns.start)));
        Ok(places)
    }
}

impl Places {
    fn push(&mut self, index: Result<SmallVec<[IBig; 2]>>, dimension: usize) -> Result<()> {
        let position = self.count;
        self.count += 1;
        let index = index.and_then(|index| check_dimension(index.len(), dimension).map(|()| index));
        let index = index.map_err(|error| error.at(format_args!("at[{position}]")))?;
        let near = index.iter().map(|i| u64::try_from(i).ok().filter(|&i| i <= GREATEST));
        let Some(mut row) = near.collect::<Option<SmallVec<[u64; 2]>>>() else {
            self.far.push(Far { index: index.into_vec(), position });
            return Ok(());
        };
        let column = row.pop().expect("one dimension at least");
        let follows_far = self.far.last().is_some_and(|far| far.position + 1 == position);
        match self.runs.last_mut() {
            Some(run) if run.row == row && run.columns.end == column && !follows_far => run.columns.end += 1,
            _ => self.runs.push(Run { row, columns: column..column + 1, position }),
        }
        Ok(())
    }
}

fn whole(index: &Number) -> Result<IBig> {
    match index.is_integer() {
        true => Ok(index.0.numerator().clone()),
        false => Err(Error::input("an index must be a whole number")),
    }
}

fn check_dimension(indices: usize, dimension: usize) -> Result<()> {
    if indices == dimension {
        Ok(())
    } else {
        Err(Error::input(format!("{indices} indices for {dimension} dimensions")))
    }
}
