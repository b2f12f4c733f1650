//! Matrices of polynomials, whose products transform each entry once.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use smallvec::SmallVec;

use super::transform::{Spectrum, Transform, fastest};
use super::{Multiplier, trimmed};
use crate::tuning::crossover;
use crate::{Control, Result, check_memory, parallel};

pub(crate) trait Coefficient: Clone + Default + PartialEq + Send + Sync {}

impl<E: Clone + Default + PartialEq + Send + Sync> Coefficient for E {}

/// `None` for an entry that is zero.
type Spectra = Vec<Option<Spectrum>>;

/// Remembers its last transform, so it must always meet the same multiplier.
pub(crate) struct PolynomialMatrix<E> {
    columns: usize,
    /// Row by row, without leading zeros.
    entries: Vec<Vec<E>>,
    transformed: Mutex<Option<Transformed>>,
}

struct Transformed {
    capacity: usize,
    is_cyclic: bool,
    spectra: Arc<Spectra>,
}

/// Entries of this many bytes are worth another thread; timed on sequences over word primes, on two cores.
const SHARED_FROM: usize = 2048;

/// From this capacity on, spectra ask for their memory first. Smaller ones fit in the headroom that asking leaves.
const ASKS_FROM: usize = 1 << 12;

/// A right factor this many times as long as the left one goes in pieces.
const UNBALANCED: usize = 3;

/// Pieces are transformed in batches of about so many coefficients, to hold few spectra.
const BATCH: usize = 1 << 16;

/// `work` on each index, for entries of `length` coefficients. It runs on threads, and can be interrupted, if they are long.
fn map<E, R: Send>(
    count: usize,
    length: usize,
    control: &Control,
    work: &(dyn Fn(usize) -> R + Sync),
) -> Result<Vec<R>> {
    if length * size_of::<E>() < crossover(SHARED_FROM, 0) {
        return Ok((0..count).map(work).collect());
    }
    parallel::map(count, |index| control.checkpoint().map(|()| work(index))).into_iter().collect()
}

/// The capacity for pieces of a right factor that cover `span` coefficients in all, where the left one has `length`.
fn piece_capacity(length: usize, reach: usize, span: usize) -> usize {
    /// With more pieces than this, a larger transform repays its cost by wasting less of each.
    const MANY_PIECES: usize = 16;
    const ROOMY: usize = 4;
    /// Below this, the overhead of a piece counts.
    const LEAST_ROOMY: usize = 1024;
    let is_roomy = span > MANY_PIECES * length;
    let ample = if is_roomy { (ROOMY * length).max(crossover(LEAST_ROOMY, 0)) } else { length + reach };
    ample.min(span + reach)
}

impl<E: Coefficient> PolynomialMatrix<E> {
    pub(crate) fn new(columns: usize, entries: Vec<Vec<E>>) -> Self {
        Self { columns, entries: entries.into_iter().map(trimmed).collect(), transformed: Mutex::new(None) }
    }

    pub(crate) fn entries(&self) -> &[Vec<E>] {
        &self.entries
    }

    pub(crate) fn into_entries(self) -> Vec<Vec<E>> {
        self.entries
    }

    pub(crate) fn view(&self) -> View<'_, E> {
        View { columns: self.columns, entries: self.entries.iter().map(Vec::as_slice).collect() }
    }

    /// `self + x^length * later`, where no entry is longer than `length`.
    pub(super) fn followed_by(&self, later: &Self, length: usize) -> Self {
        let joined = |(earlier, later): (&Vec<E>, &Vec<E>)| {
            let mut entry = Vec::with_capacity(length + later.len());
            entry.extend_from_slice(earlier);
            entry.resize(length, E::default());
            entry.extend_from_slice(later);
            entry
        };
        Self::new(self.columns, self.entries.iter().zip(&later.entries).map(joined).collect())
    }

    fn length(&self) -> usize {
        self.entries.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    fn spectra(&self, transform: &dyn Transform<E>, capacity: usize, control: &Control) -> Result<Arc<Spectra>> {
        // The lock is not held while transforming, when this thread may take up other work on the same matrix.
        let lock = || self.transformed.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let is_cyclic = transform.is_cyclic();
        let mut kept = lock();
        match &*kept {
            Some(kept) if kept.capacity == capacity && kept.is_cyclic == is_cyclic => return Ok(kept.spectra.clone()),
            _ => *kept = None,
        }
        drop(kept);
        let spectra = Arc::new(self.view().spectra(transform, capacity, control)?);
        *lock() = Some(Transformed { capacity, is_cyclic, spectra: spectra.clone() });
        Ok(spectra)
    }

    fn product_length(&self, right: &Self, multiplier: &Multiplier<E>) -> usize {
        (self.length() + right.length() + multiplier.direct.spill()).saturating_sub(1)
    }

    /// The transform and the capacity in which to take the whole product at once, if that is best.
    fn whole<'a>(&self, right: &Self, multiplier: &'a Multiplier<E>) -> Option<(&'a dyn Transform<E>, usize)> {
        let transform = multiplier.transform(self.length().min(right.length()))?;
        let capacity = transform.capacity(self.product_length(right, multiplier));
        (UNBALANCED * self.length() >= right.length()).then(|| (fastest(transform, capacity), capacity))
    }

    /// The whole product.
    pub(crate) fn mul(&self, right: &Self, multiplier: &Multiplier<E>, control: &Control) -> Result<Self> {
        let all = 0..self.product_length(right, multiplier);
        match self.whole(right, multiplier) {
            Some((transform, capacity)) => self.mul_within(right, capacity, all, transform, control),
            None => self.mul_range(&right.view(), all, multiplier, control),
        }
    }

    /// The same where the left factor is not needed again. Each row is one job, and its spectra are soon let go.
    pub(crate) fn into_product(self, right: &Self, multiplier: &Multiplier<E>, control: &Control) -> Result<Self> {
        let Some((transform, capacity)) = self.whole(right, multiplier) else {
            return self.mul(right, multiplier, control);
        };
        let length = self.product_length(right, multiplier);
        let spectra = right.spectra(transform, capacity, control)?;
        let product = Product { transform, control, rows: 1, inner: self.columns, columns: right.columns, capacity };
        let row = |index: usize| {
            let entries = self.entries[index * self.columns..][..self.columns].iter().map(Vec::as_slice).collect();
            let row = View { columns: self.columns, entries }.spectra(transform, capacity, control)?;
            product.of_spectra(&row, &spectra, 0..length)
        };
        let mut entries = Vec::with_capacity(self.rows() * right.columns);
        for row in map::<E, _>(self.rows(), capacity, control, &row)? {
            entries.append(&mut row?);
        }
        Ok(Self::new(right.columns, entries))
    }

    /// The coefficients in `range` of the product in a transform of this capacity.
    pub(super) fn mul_within(
        &self,
        right: &Self,
        capacity: usize,
        range: Range<usize>,
        transform: &dyn Transform<E>,
        control: &Control,
    ) -> Result<Self> {
        let left = self.spectra(transform, capacity, control)?;
        let spectra = right.spectra(transform, capacity, control)?;
        let product =
            Product { transform, control, rows: self.rows(), inner: self.columns, columns: right.columns, capacity };
        Ok(Self::new(right.columns, product.of_spectra(&left, &spectra, range)?))
    }

    /// The coefficients in `range` of the product, moved down to start at 0. The right factor goes in pieces, so the
    /// cost follows the length of the left one and of the range.
    pub(crate) fn mul_range(
        &self,
        right: &View<E>,
        range: Range<usize>,
        multiplier: &Multiplier<E>,
        control: &Control,
    ) -> Result<Self> {
        debug_assert_eq!(self.columns * right.columns, right.entries.len());
        let length = self.length();
        let columns = right.columns;
        let count = self.rows() * columns;
        check_memory((count * size_of::<E>()).saturating_mul(range.len()))?;
        let Some(transform) = multiplier.transform(length.min(right.length()).min(range.len())) else {
            let entry = |index: usize| {
                let mut sum = vec![E::default(); range.len()];
                for inner in 0..self.columns {
                    let left = &self.entries[index / columns * self.columns + inner];
                    multiplier.direct.add_product(
                        &mut sum,
                        range.start,
                        left,
                        right.entries[inner * columns + index % columns],
                    );
                }
                sum
            };
            return Ok(Self::new(columns, map::<E, _>(count, range.len(), control, &entry)?));
        };

        // Each coefficient of the product depends on this many before it in the right factor.
        let reach = length - 1 + multiplier.direct.spill();
        let used = range.start.saturating_sub(reach)..range.end.min(right.length());
        let wraps = transform.is_cyclic();
        let pieces = if wraps { range.clone() } else { used };
        let capacity = transform.capacity(piece_capacity(length, reach, pieces.len()));
        let transform = fastest(transform, capacity);
        let step = capacity - reach;
        let left = self.spectra(transform, capacity, control)?;
        let product = Product { transform, control, rows: self.rows(), inner: self.columns, columns, capacity };

        // A piece gives its position in the product, and its coefficients from there on.
        let piece = |index: usize| {
            let start = pieces.start + index * step;
            let end = pieces.end.min(start + step);
            let (input, output) = match wraps {
                true => (start.saturating_sub(reach)..end, start..end),
                false => (start..end, start.max(range.start)..range.end.min(end + reach)),
            };
            let spectra = right.slice(input.clone()).spectra(transform, capacity, control)?;
            Ok((
                output.start,
                product.of_spectra(&left, &spectra, output.start - input.start..output.end - input.start)?,
            ))
        };
        let mut sums: Vec<Vec<E>> = vec![Vec::new(); count];
        let piece_count = pieces.len().div_ceil(step.max(1));
        let batch = (BATCH / capacity).max(parallel::threads() / right.entries.len()).max(1);
        for first in (0..piece_count).step_by(batch) {
            for outcome in
                map::<E, _>(batch.min(piece_count - first), capacity, control, &|index| piece(first + index))?
            {
                let (position, parts): (usize, Vec<Vec<E>>) = outcome?;
                for (sum, part) in sums.iter_mut().zip(parts) {
                    add_at(sum, position - range.start, part, multiplier);
                }
            }
        }
        Ok(Self::new(columns, sums))
    }
}

fn add_at<E: Coefficient>(sum: &mut Vec<E>, position: usize, mut part: Vec<E>, multiplier: &Multiplier<E>) {
    if sum.is_empty() && position == 0 {
        *sum = part;
        return;
    }
    sum.resize(sum.len().max(position), E::default());
    let overlap = part.len().min(sum.len() - position);
    multiplier.direct.add_all(&mut sum[position..], &part[..overlap]);
    sum.extend(part.drain(overlap..));
}

/// A matrix whose entries are borrowed.
pub(crate) struct View<'a, E> {
    pub(crate) columns: usize,
    pub(crate) entries: SmallVec<[&'a [E]; 4]>,
}

impl<E: Coefficient> View<'_, E> {
    fn length(&self) -> usize {
        self.entries.iter().map(|entry| entry.len()).max().unwrap_or(0)
    }

    /// The coefficients in `range`, as far as each entry has them.
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let cut = |length: usize| range.start.min(length)..range.end.min(length);
        Self { columns: self.columns, entries: self.entries.iter().map(|entry| &entry[cut(entry.len())]).collect() }
    }

    fn spectra(&self, transform: &dyn Transform<E>, capacity: usize, control: &Control) -> Result<Spectra> {
        if capacity >= ASKS_FROM {
            // The spectra of the products, their coefficients and the twiddles take about as much again.
            check_memory(2 * (self.entries.len() + parallel::threads()) * transform.bytes(capacity))?;
        }
        let spectrum = |index: usize| {
            Some(self.entries[index]).filter(|entry| !entry.is_empty()).map(|entry| transform.forward(entry, capacity))
        };
        map::<E, _>(self.entries.len(), capacity, control, &spectrum)
    }
}

struct Product<'a, E> {
    transform: &'a dyn Transform<E>,
    control: &'a Control,
    rows: usize,
    inner: usize,
    columns: usize,
    capacity: usize,
}

impl<E: Coefficient> Product<'_, E> {
    fn of_spectra(&self, left: &Spectra, right: &Spectra, range: Range<usize>) -> Result<Vec<Vec<E>>> {
        check_memory(self.rows * self.columns * range.len() * size_of::<E>())?;
        map::<E, _>(self.rows * self.columns, self.capacity, self.control, &|index| {
            let (row, column) = (index / self.columns, index % self.columns);
            let pair = |k: usize| left[row * self.inner + k].as_ref().zip(right[k * self.columns + column].as_ref());
            let pairs: SmallVec<[_; 4]> = (0..self.inner).filter_map(pair).collect();
            if pairs.is_empty() { Vec::new() } else { self.transform.inverse(&pairs, self.capacity, range.clone()) }
        })
    }
}
