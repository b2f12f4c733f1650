//! The order in which a transform applies its butterflies, whatever they compute.
//!
//! Block j of any level splits into blocks 2j and 2j + 1 by twiddle j. A value has `N` words, and a vector of values
//! is stored as one vector for each. The values come out in an order that depends on the back end, which pointwise
//! products do not mind.

use std::slice::ChunksExact;

use crate::simd::{Lanes, for_vectors};

/// The least words in a transform: four pairs of the widest vectors, in flight together.
pub(super) const SMALLEST: usize = 64;
/// Blocks of up to so many words stay in the first-level cache.
const CACHED: usize = 2048;

pub(super) type Values<L, const N: usize> = [<L as Lanes>::Words; N];
pub(super) type Pair<L, const N: usize> = (Values<L, N>, Values<L, N>);
pub(super) type Factors<'a> = (&'a [u64], &'a [u64]);

/// `tidy` marks where a lazily reduced `x`, or sum, must be brought back into range.
pub(super) trait Butterflies<L: Lanes, const N: usize = 1>: Copy {
    fn lanes(self) -> L;
    fn forward(self, pair: Pair<L, N>, twiddle: Values<L, N>, tidy: bool) -> Pair<L, N>;
    fn inverse(self, pair: Pair<L, N>, twiddle: Values<L, N>, tidy: bool) -> Pair<L, N>;

    /// The butterfly that ends the forward transform.
    #[inline(always)]
    fn last(self, pair: Pair<L, N>, twiddle: Values<L, N>) -> Pair<L, N> {
        self.forward(pair, twiddle, true)
    }

    /// Sets `sum` to the sum of the products of the pairs of spectra, from their word `start` on.
    fn sum_products(self, sum: &mut [u64], pairs: &[Factors], start: usize);
}

#[derive(Clone, Copy)]
pub(super) struct Twiddles<'a, const N: usize = 1> {
    /// A table for each word of a value.
    pub(super) tables: [&'a [u64]; N],
    /// The index of the block that is the whole. With roots of unity, 0 is x^n - 1 and 1 is x^n + 1.
    pub(super) whole: usize,
}

impl<'a> Twiddles<'a> {
    #[inline(always)]
    pub(super) fn from_first(table: &'a [u64]) -> Self {
        Self { tables: [table], whole: 0 }
    }
}

impl<const N: usize> Twiddles<'_, N> {
    /// Those of so many blocks from `first` on, in the lanes of their blocks.
    #[inline(always)]
    fn load<L: Lanes>(self, lanes: L, first: usize, blocks: usize) -> Values<L, N> {
        let mut values = [lanes.splat(0); N];
        for (part, value) in values.iter_mut().enumerate() {
            *value = lanes.load_by_block(&self.tables[part][first..], blocks);
        }
        values
    }

    /// Those of `count` blocks from `first` on, so that one check of bounds serves them all.
    #[inline(always)]
    fn part(mut self, first: usize, count: usize) -> Self {
        for table in &mut self.tables {
            *table = &table[first..][..count];
        }
        self
    }
}

#[inline(always)]
pub(super) fn load<L: Lanes, const N: usize>(lanes: L, words: &[u64]) -> Values<L, N> {
    let mut values = [lanes.splat(0); N];
    for (part, value) in values.iter_mut().enumerate() {
        *value = lanes.load(&words[part * L::WIDTH..]);
    }
    values
}

#[inline(always)]
pub(super) fn store<L: Lanes, const N: usize>(lanes: L, words: &mut [u64], values: Values<L, N>) {
    for (part, value) in values.into_iter().enumerate() {
        lanes.store(&mut words[part * L::WIDTH..], value);
    }
}

/// The vectors of a spectrum in so many words from `start` on.
#[inline(always)]
pub(super) fn vectors(spectrum: &[u64], start: usize, length: usize, vector: usize) -> ChunksExact<'_, u64> {
    spectrum[start..][..length].chunks_exact(vector)
}

/// Zeros the words from `filled` on, as far as [`forward`] reads them.
#[inline(always)]
pub(super) fn pad(data: &mut [u64], filled: usize) {
    data[filled..filled.next_power_of_two().max(SMALLEST)].fill(0);
}

/// Transforms the first `filled` words, which have been [padded](pad), into all of `data`.
#[inline(always)]
pub(super) fn forward<L: Lanes, const N: usize>(
    butterflies: impl Butterflies<L, N>,
    data: &mut [u64],
    filled: usize,
    twiddles: Twiddles<N>,
) {
    debug_assert!(data.len().is_power_of_two() && filled <= data.len());
    // A level whose upper half is zero only copies.
    let size = filled.next_power_of_two().max(SMALLEST);
    for start in (size..data.len()).step_by(size) {
        data.copy_within(..size, start);
    }
    let leaf = 2 * N * L::WIDTH;
    let cached = size.min(CACHED);
    let offset = twiddles.whole * data.len();
    for start in (0..data.len()).step_by(cached) {
        let mut block = size;
        while block > leaf {
            // Two levels at once, except for an odd one at the top.
            let levels = 2 - (block / leaf).ilog2() % 2;
            if start & (block - 1) == 0 {
                let data = &mut data[start..start + block.max(cached)];
                pass::<L, N, true>(butterflies, data, block, levels, twiddles, (offset + start) >> block.ilog2());
            }
            block >>= levels;
        }
        leaves::<L, N, true>(butterflies, &mut data[start..start + cached], twiddles, (offset + start) / leaf);
    }
}

/// Fills `data` with the coefficients of the sum of the products, times the number of values.
#[inline(always)]
pub(super) fn inverse<L: Lanes, const N: usize>(
    butterflies: impl Butterflies<L, N>,
    data: &mut [u64],
    pairs: &[Factors],
    twiddles: Twiddles<N>,
) {
    debug_assert!(!pairs.is_empty() && data.len().is_power_of_two() && data.len() >= SMALLEST);
    let size = data.len();
    let cached = size.min(CACHED);
    let offset = twiddles.whole * size;
    for start in (0..size).step_by(cached) {
        let end = start + cached;
        let mut block = 2 * N * L::WIDTH;
        butterflies.sum_products(&mut data[start..end], pairs, start);
        leaves::<L, N, false>(butterflies, &mut data[start..end], twiddles, (offset + start) / block);
        while block < size {
            let levels = if 4 * block <= size { 2 } else { 1 };
            block <<= levels;
            if end & (block - 1) == 0 {
                let start = end - block.max(cached);
                let first = (offset + start) >> block.ilog2();
                pass::<L, N, false>(butterflies, &mut data[start..end], block, levels, twiddles, first);
            }
        }
    }
}

/// One or two levels of each block in `data`, the first of which has the index `first`.
#[inline(always)]
fn pass<L: Lanes, const N: usize, const FORWARD: bool>(
    butterflies: impl Butterflies<L, N>,
    data: &mut [u64],
    block: usize,
    levels: u32,
    twiddles: Twiddles<N>,
    first: usize,
) {
    let lanes = butterflies.lanes();
    let vector = N * L::WIDTH;
    for index in 0..data.len() >> block.ilog2() {
        let (low, high) = data[index * block..][..block].split_at_mut(block / 2);
        let outer = twiddles.load(lanes, first + index, 1);
        if levels == 1 {
            for_vectors!((a in low.chunks_exact_mut(vector), b in high[..block / 2].chunks_exact_mut(vector)) {
                let pair = (load(lanes, a), load(lanes, b));
                let (x, y) = if FORWARD {
                    butterflies.forward(pair, outer, true)
                } else {
                    butterflies.inverse(pair, outer, true)
                };
                store(lanes, a, x);
                store(lanes, b, y);
            });
            continue;
        }
        let inner = twiddles.part(2 * (first + index), 2);
        let (left, right) = (inner.load(lanes, 0, 1), inner.load(lanes, 1, 1));
        let (a, b) = low.split_at_mut(block / 4);
        let (c, d) = high.split_at_mut(block / 4);
        let [a, b, c, d] = [a, &mut b[..block / 4], c, &mut d[..block / 4]];
        for_vectors!((
            a in a.chunks_exact_mut(vector),
            b in b.chunks_exact_mut(vector),
            c in c.chunks_exact_mut(vector),
            d in d.chunks_exact_mut(vector)
        ) {
            let mut x = [load(lanes, a), load(lanes, b), load(lanes, c), load(lanes, d)];
            if FORWARD {
                (x[0], x[2]) = butterflies.forward((x[0], x[2]), outer, true);
                (x[1], x[3]) = butterflies.forward((x[1], x[3]), outer, false);
                (x[0], x[1]) = butterflies.forward((x[0], x[1]), left, false);
                (x[2], x[3]) = butterflies.forward((x[2], x[3]), right, false);
            } else {
                (x[0], x[1]) = butterflies.inverse((x[0], x[1]), left, false);
                (x[2], x[3]) = butterflies.inverse((x[2], x[3]), right, false);
                (x[0], x[2]) = butterflies.inverse((x[0], x[2]), outer, true);
                (x[1], x[3]) = butterflies.inverse((x[1], x[3]), outer, false);
            }
            store(lanes, a, x[0]);
            store(lanes, b, x[1]);
            store(lanes, c, x[2]);
            store(lanes, d, x[3]);
        });
    }
}

/// The levels within each pair of vectors. Zipping brings the next level's partners into the same lane.
#[inline(always)]
fn leaves<L: Lanes, const N: usize, const FORWARD: bool>(
    butterflies: impl Butterflies<L, N>,
    data: &mut [u64],
    twiddles: Twiddles<N>,
    first: usize,
) {
    const MOST_PAIRS: usize = 4;
    let lanes = butterflies.lanes();
    let vector = N * L::WIDTH;
    let count = MOST_PAIRS / N;
    let last = L::WIDTH.ilog2();
    for (group, data) in data.chunks_exact_mut(2 * count * vector).enumerate() {
        let mut pairs = [([lanes.splat(0); N], [lanes.splat(0); N]); MOST_PAIRS];
        let pairs = &mut pairs[..count];
        for (index, pair) in pairs.iter_mut().enumerate() {
            *pair = (load(lanes, &data[2 * index * vector..]), load(lanes, &data[(2 * index + 1) * vector..]));
        }
        // Spelled out, so that each level is compiled with its own constants.
        macro_rules! levels {
            ($($step:literal)*) => {$(
                if const { L::WIDTH >= 1 << $step } {
                    let level = if FORWARD { $step } else { last - $step };
                    let blocks = 1 << level;
                    let twiddles = twiddles.part((first + group * count) * blocks, count * blocks);
                    for (index, pair) in pairs.iter_mut().enumerate() {
                        let twiddle = twiddles.load(lanes, index * blocks, blocks);
                        *pair = if !FORWARD {
                            regrouped::<L, N, false>(lanes, butterflies.inverse(*pair, twiddle, level % 2 == 0), blocks)
                        } else if level < last {
                            butterflies.forward(regrouped::<L, N, true>(lanes, *pair, blocks), twiddle, false)
                        } else {
                            butterflies.last(regrouped::<L, N, true>(lanes, *pair, blocks), twiddle)
                        };
                    }
                }
            )*};
        }
        levels!(0u32 1u32 2u32 3u32);
        for (index, pair) in pairs.iter().enumerate() {
            store(lanes, &mut data[2 * index * vector..], pair.0);
            store(lanes, &mut data[(2 * index + 1) * vector..], pair.1);
        }
    }
}

#[inline(always)]
fn regrouped<L: Lanes, const N: usize, const ZIP: bool>(
    lanes: L,
    (mut x, mut y): Pair<L, N>,
    blocks: usize,
) -> Pair<L, N> {
    if blocks > 1 {
        for (part, x) in x.iter_mut().enumerate() {
            (*x, y[part]) = if ZIP { lanes.zip(*x, y[part], blocks) } else { lanes.unzip(*x, y[part], blocks) };
        }
    }
    (x, y)
}
