//! The memory that transforms work in. They reuse it, which spares allocating, zeroing and faulting it in.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use memmap2::MmapMut;

use crate::parallel;

/// Words to a cache line.
const LINE: usize = 8;

/// From this many words on, a buffer is mapped in huge pages and serves any length that fits. Faulting in small pages
/// took a tenth of the time for a million terms, and keeping buffers of each length raised the peak by half.
const LARGE: usize = 1 << 17;
const HUGE_PAGE_BYTES: usize = 2 << 20;

/// Threads are dealt this many sets of shelves in turn, so that they seldom share a lock or a cache line.
const SETS: usize = 4;

enum Buffer {
    Heap(Vec<u64>),
    Mapped(MmapMut),
}

impl Buffer {
    /// At least so many zeros, from a cache line on.
    fn zeros(length: usize) -> Self {
        let pages = (length >= LARGE).then(|| MmapMut::map_anon((8 * length).next_multiple_of(HUGE_PAGE_BYTES)));
        let Some(Ok(pages)) = pages else { return Self::Heap(vec![0; length + LINE]) };
        // Without huge pages it is only slower.
        #[cfg(target_os = "linux")]
        let _ = pages.advise(memmap2::Advice::HugePage);
        Self::Mapped(pages)
    }

    #[inline]
    fn words(&self) -> &[u64] {
        match self {
            Self::Heap(words) => &words[first_line(words)..],
            Self::Mapped(pages) => bytemuck::cast_slice(pages),
        }
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Heap(words) => {
                let start = first_line(words);
                &mut words[start..]
            }
            Self::Mapped(pages) => bytemuck::cast_slice_mut(pages),
        }
    }
}

#[inline]
fn first_line(words: &[u64]) -> usize {
    words.as_ptr().addr().wrapping_neg() / 8 % LINE
}

/// The values of a polynomial, as words that start on a cache line.
pub(crate) struct Spectrum {
    buffer: Buffer,
    length: usize,
    /// Where the buffer goes when it is dropped.
    home: Option<Arc<Shelves>>,
}

impl Spectrum {
    pub(super) fn zeros(length: usize) -> Self {
        Self { buffer: Buffer::zeros(length), length, home: None }
    }
}

/// Buffers that are not in use, by the logarithm of their length. The last shelf has all the large ones.
#[derive(Default)]
#[repr(align(128))]
struct Shelves(Mutex<[Vec<Buffer>; LARGE.ilog2() as usize + 1]>);

impl Shelves {
    fn lock(&self) -> MutexGuard<'_, [Vec<Buffer>; LARGE.ilog2() as usize + 1]> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn shelf(length: usize) -> usize {
    length.min(LARGE).ilog2() as usize
}

#[derive(Default)]
pub(super) struct Pool([OnceLock<Arc<Shelves>>; SETS]);

impl Pool {
    /// A spectrum that holds any words.
    pub(super) fn take(&self, length: usize) -> Spectrum {
        let set = if length < LARGE { parallel::thread_index() % SETS } else { 0 };
        let home = self.0[set].get_or_init(Arc::default);
        let found = {
            let free = &mut home.lock()[shelf(length)];
            if length < LARGE { free.pop() } else { best_fit(free, length) }
        };
        let buffer = found.filter(|buffer| buffer.words().len() >= length).unwrap_or_else(|| Buffer::zeros(length));
        Spectrum { buffer, length, home: Some(home.clone()) }
    }
}

/// The shortest buffer that is long enough. If there is none, as much memory is let go as a new one will take.
fn best_fit(free: &mut Vec<Buffer>, length: usize) -> Option<Buffer> {
    let fitting = (0..free.len()).filter(|&index| free[index].words().len() >= length);
    if let Some(index) = fitting.min_by_key(|&index| free[index].words().len()) {
        return Some(free.swap_remove(index));
    }
    let mut released = 0;
    while released < length {
        released += free.pop()?.words().len();
    }
    None
}

impl Drop for Spectrum {
    fn drop(&mut self) {
        if let Some(home) = &self.home {
            home.lock()[shelf(self.length)].push(std::mem::replace(&mut self.buffer, Buffer::Heap(Vec::new())));
        }
    }
}

impl Deref for Spectrum {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.buffer.words()[..self.length]
    }
}

impl DerefMut for Spectrum {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.buffer.words_mut()[..self.length]
    }
}
