//! The known entries of an array in any dimension.

use std::fmt::Write;
use std::ops::Range;

use super::index::Index;
use crate::{Element, Error, Result, Vector};

/// Finitely many entries of an array, such that every entry below a known entry is known.
///
/// The entry at `[i, j]` belongs to the term x^i y^j.
///
/// ```
/// use recurra::{Field, Vector, array::Table};
///
/// // [[1, 2, 3], [4]]: one list of two rows, which hold three entries and one.
/// let entries = Vector::from_words(&Field::rationals(), &[1, 2, 3, 4])?;
/// let table = Table::ragged(&[vec![2], vec![3, 1]], entries)?;
/// assert_eq!(table.get(&[1, 0]).and_then(|entry| entry.to_word()), Some(4));
/// assert!(table.get(&[1, 1]).is_none());
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    pub(crate) shape: Shape,
    pub(crate) entries: Vector,
}

impl Table {
    /// A box with these extents, its entries listed with the last index running fastest.
    pub fn new(extents: &[usize], entries: Vector) -> Result<Self> {
        let size = extents.iter().try_fold(1usize, |size, &extent| size.checked_mul(extent));
        if size != Some(entries.len()) {
            return Err(Error::input(format!("a box of extents {extents:?} does not have {} entries", entries.len())));
        }
        let mut lists = 1;
        let level = |&extent: &usize| {
            let extent = if entries.is_empty() { 0 } else { extent };
            let lengths = vec![extent; lists];
            lists *= extent;
            lengths
        };
        let lengths: Vec<_> = extents.iter().map(level).collect();
        Self::ragged(&lengths, entries)
    }

    /// Nested lists whose rows may shorten. `lengths[d]` has the length of every list at depth `d`, and `entries`
    /// the entries, both in reading order.
    pub fn ragged(lengths: &[Vec<usize>], entries: Vector) -> Result<Self> {
        Ok(Self { shape: Shape::new(lengths, entries.len())?, entries })
    }

    /// The number of indices of an entry.
    pub fn dimension(&self) -> usize {
        self.shape.starts.len()
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether no entry is known.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The extents of the smallest box around the entries.
    pub fn extents(&self) -> Vec<usize> {
        self.shape.extents()
    }

    /// Whether the lists at each depth are equally long.
    pub fn is_box(&self) -> bool {
        self.shape.starts.iter().all(|starts| starts.windows(2).all(|list| list[1] - list[0] == starts[1]))
    }

    /// The entry at an index, if it is known.
    pub fn get(&self, index: &[usize]) -> Option<Element> {
        let run = self.shape.run(index.iter().copied());
        self.entries.get(run.clone().next().filter(|_| index.len() == self.dimension())?)
    }

    /// The entries in reading order.
    pub fn entries(&self) -> &Vector {
        &self.entries
    }

    /// What a solver spends on copies of the entries, and on the places of the rows or, in a period, of the entries.
    pub(super) fn working_bytes(&self, is_period: bool) -> usize {
        let rows = self.shape.starts.last().map_or(0, Vec::len);
        4 * self.entries.bytes() + 128 * rows + if is_period { 16 * self.len() } else { 0 }
    }
}

/// Which entries are known, and where each is stored.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// `starts[d][k]..starts[d][k + 1]` numbers the items of the k-th list at depth d.
    starts: Vec<Vec<usize>>,
}

impl Shape {
    fn new(lengths: &[Vec<usize>], size: usize) -> Result<Self> {
        let mismatch = || Error::input("the lengths of the lists do not add up to the number of their items");
        if lengths.is_empty() {
            return Err(Error::input("an array needs at least one dimension"));
        }
        let (mut starts, mut items) = (Vec::new(), 1);
        for lengths in lengths {
            if lengths.len() != items {
                return Err(mismatch());
            }
            let mut level = vec![0];
            items = 0;
            for &length in lengths {
                items = u32::try_from(length).ok().and(items.checked_add(length)).ok_or_else(mismatch)?;
                level.push(items);
            }
            starts.push(level);
        }
        if items != size {
            return Err(mismatch());
        }
        let shape = Self { starts };
        shape.check_closed_below()?;
        Ok(shape)
    }

    fn check_closed_below(&self) -> Result<()> {
        for (mut index, row) in self.rows() {
            for axis in 0..index.len() - 1 {
                let Some(before) = index[axis].checked_sub(1) else { continue };
                index[axis] = before;
                let (known, name) = (self.run(index.iter().map(|&i| i as usize)).len(), row_name);
                if known < row.len() {
                    let shorter = name(&index);
                    index[axis] += 1;
                    return Err(Error::input(format!(
                        "row {} has {} entries but row {shorter} only {known}; rows may shorten, never lengthen",
                        name(&index),
                        row.len()
                    )));
                }
                index[axis] += 1;
            }
        }
        Ok(())
    }

    /// The number of entries.
    pub(crate) fn len(&self) -> usize {
        self.starts.last().and_then(|level| level.last()).map_or(0, |&end| end)
    }

    pub(crate) fn extents(&self) -> Vec<usize> {
        let along = |axis: usize| {
            let unit = |length: usize| (0..self.starts.len()).map(move |i| if i == axis { length } else { 0 });
            let lists = self.starts[axis].get(1).copied().unwrap_or(0);
            // Empty lists may trail the last entry.
            (0..lists).rev().find(|&i| !self.run(unit(i)).is_empty()).map_or(0, |last| last + 1)
        };
        (0..self.starts.len()).map(along).collect()
    }

    /// The positions of the entry at `index` and of those after it in its row; empty if it is unknown.
    #[inline]
    pub(crate) fn run(&self, index: impl Iterator<Item = usize>) -> Range<usize> {
        let mut run = 0..1;
        for (starts, i) in self.starts.iter().zip(index) {
            let (start, end) = (starts[run.start], starts[run.start + 1]);
            if i >= end - start {
                return 0..0;
            }
            run = start + i..end;
        }
        run
    }

    /// The index of the entry at a position.
    pub(crate) fn index_of(&self, position: usize) -> Index {
        let (mut index, row) = self.rows().find(|(_, row)| row.contains(&position)).expect("the position of an entry");
        index[self.starts.len() - 1] = (position - row.start) as u32;
        index
    }

    /// The index of the first entry of each nonempty row, and the positions of the row, in reading order.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (Index, Range<usize>)> {
        let (rows, outer) = self.starts.split_last().expect("at least one dimension");
        let mut lists = vec![0; outer.len()];
        rows.windows(2).enumerate().filter(|(_, row)| row[0] < row[1]).map(move |(mut item, row)| {
            let mut index = Index::from_elem(0, outer.len() + 1);
            for (axis, starts) in outer.iter().enumerate().rev() {
                while starts[lists[axis] + 1] <= item {
                    lists[axis] += 1;
                }
                (index[axis], item) = ((item - starts[lists[axis]]) as u32, lists[axis]);
            }
            (index, row[0]..row[1])
        })
    }
}

/// Empty lists make no difference.
impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        self.starts.len() == other.starts.len() && self.rows().eq(other.rows())
    }
}

impl Eq for Shape {}

/// `[2][0]` for the row that starts at (2, 0, 0).
fn row_name(start: &[u32]) -> String {
    start[..start.len() - 1].iter().fold(String::new(), |mut name, i| {
        write!(name, "[{i}]").expect("a string grows");
        name
    })
}
