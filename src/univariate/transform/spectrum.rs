//! The memory that transforms work in. The many short ones reuse it, which spares allocating and zeroing.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Words to a cache line.
const LINE: usize = 8;

/// The values of a polynomial, as words that start on a cache line.
pub(crate) struct Spectrum {
    words: Vec<u64>,
    start: usize,
    /// Where the words go when it is dropped.
    pool: Option<Pool>,
}

impl Spectrum {
    pub(super) fn zeros(length: usize) -> Self {
        let mut words = vec![0u64; length + LINE];
        let start = words.as_ptr().align_offset(8 * LINE).min(LINE);
        words.truncate(start + length);
        Self { words, start, pool: None }
    }
}

/// Spectra that are no longer in use, by the logarithm of their length.
#[derive(Clone, Default)]
pub(super) struct Pool(Arc<Mutex<Vec<Vec<Spectrum>>>>);

impl Pool {
    /// A spectrum that holds any words.
    pub(super) fn take(&self, length: usize) -> Spectrum {
        /// Keeping longer ones raises the peak by half, and saves no time.
        const LONGEST: usize = 1 << 16;
        if length > LONGEST {
            return Spectrum::zeros(length);
        }
        let found = self.shelves(length)[length.ilog2() as usize].pop().filter(|spectrum| spectrum.len() == length);
        let mut spectrum = found.unwrap_or_else(|| Spectrum::zeros(length));
        spectrum.pool = Some(self.clone());
        spectrum
    }

    fn shelves(&self, length: usize) -> MutexGuard<'_, Vec<Vec<Spectrum>>> {
        let mut shelves = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let count = shelves.len().max(length.ilog2() as usize + 1);
        shelves.resize_with(count, Vec::new);
        shelves
    }
}

impl Drop for Spectrum {
    fn drop(&mut self) {
        if let Some(pool) = self.pool.take() {
            let (length, words) = (self.len(), std::mem::take(&mut self.words));
            pool.shelves(length)[length.ilog2() as usize].push(Self { words, start: self.start, pool: None });
        }
    }
}

impl Deref for Spectrum {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.words[self.start..]
    }
}

impl DerefMut for Spectrum {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..]
    }
}
