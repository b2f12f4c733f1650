//! The order in which a transform applies its butterflies, whatever they compute.
//!
//! Block j of any level splits into blocks 2j and 2j + 1 by the twiddle `twiddles[j]`. The values come out in an
//! order that depends on the back end, which pointwise products do not mind.

use crate::simd::Lanes;

/// The least size of a transform: four pairs of the widest vectors, in flight together.
pub(super) const SMALLEST: usize = 64;
/// Blocks up to this size stay in the first-level cache.
const CACHED: usize = 2048;

/// `tidy` marks where a lazily reduced `x`, or sum, must be brought back into range.
pub(super) trait Butterflies<L: Lanes>: Copy {
    fn lanes(self) -> L;
    fn forward(self, x: L::Words, y: L::Words, twiddle: L::Words, tidy: bool) -> (L::Words, L::Words);
    fn inverse(self, x: L::Words, y: L::Words, twiddle: L::Words, tidy: bool) -> (L::Words, L::Words);
}

/// Zeros the words from `filled` on, as far as [`forward`] reads them.
#[inline(always)]
pub(super) fn pad(data: &mut [u64], filled: usize) {
    data[filled..filled.next_power_of_two().max(SMALLEST)].fill(0);
}

/// Transforms the first `filled` words, which have been [padded](pad), into all of `data`.
#[inline(always)]
pub(super) fn forward<L: Lanes>(butterflies: impl Butterflies<L>, data: &mut [u64], filled: usize, twiddles: &[u64]) {
    // A level whose upper half is zero only copies.
    let size = filled.next_power_of_two().max(SMALLEST);
    for start in (size..data.len()).step_by(size) {
        data.copy_within(..size, start);
    }
    let cached = size.min(CACHED);
    for start in (0..data.len()).step_by(cached) {
        let mut block = size;
        while block > 2 * L::WIDTH {
            let radix = radix::<L>(block);
            if start.is_multiple_of(block) {
                let data = &mut data[start..start + block.max(cached)];
                pass::<L, true>(butterflies, data, block, radix, twiddles, start >> block.ilog2());
            }
            block /= radix;
        }
        leaves::<L, true>(butterflies, &mut data[start..start + cached], twiddles, start / (2 * L::WIDTH));
    }
}

#[inline(always)]
pub(super) fn inverse<L: Lanes>(butterflies: impl Butterflies<L>, data: &mut [u64], twiddles: &[u64]) {
    let (size, cached) = (data.len(), data.len().min(CACHED));
    for start in (0..size).step_by(cached) {
        let (end, mut block) = (start + cached, 2 * L::WIDTH);
        leaves::<L, false>(butterflies, &mut data[start..end], twiddles, start / block);
        while block < size {
            let radix = (size / block).min(4);
            block *= radix;
            if end.is_multiple_of(block) {
                let start = end - block.max(cached);
                pass::<L, false>(butterflies, &mut data[start..end], block, radix, twiddles, start >> block.ilog2());
            }
        }
    }
}

/// Two levels at once, except for an odd one at the top.
#[inline(always)]
fn radix<L: Lanes>(block: usize) -> usize {
    if (block / (2 * L::WIDTH)).ilog2() % 2 == 1 { 2 } else { 4 }
}

/// One or two levels of each block in `data`, the first of which has the index `first`.
#[inline(always)]
fn pass<L: Lanes, const FORWARD: bool>(
    butterflies: impl Butterflies<L>,
    data: &mut [u64],
    block: usize,
    radix: usize,
    twiddles: &[u64],
    first: usize,
) {
    let lanes = butterflies.lanes();
    for (index, block) in (first..).zip(data.chunks_exact_mut(block)) {
        let outer = lanes.splat(twiddles[index]);
        let (low, high) = block.split_at_mut(block.len() / 2);
        if radix == 2 {
            for (a, b) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
                let (x, y) = (lanes.load(a), lanes.load(b));
                let (x, y) = if FORWARD {
                    butterflies.forward(x, y, outer, true)
                } else {
                    butterflies.inverse(x, y, outer, true)
                };
                lanes.store(a, x);
                lanes.store(b, y);
            }
            continue;
        }
        let (left, right) = (lanes.splat(twiddles[2 * index]), lanes.splat(twiddles[2 * index + 1]));
        let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
        let lows = a.chunks_exact_mut(L::WIDTH).zip(b.chunks_exact_mut(L::WIDTH));
        for ((a, b), (c, d)) in lows.zip(c.chunks_exact_mut(L::WIDTH).zip(d.chunks_exact_mut(L::WIDTH))) {
            let mut x = [lanes.load(a), lanes.load(b), lanes.load(c), lanes.load(d)];
            if FORWARD {
                (x[0], x[2]) = butterflies.forward(x[0], x[2], outer, true);
                (x[1], x[3]) = butterflies.forward(x[1], x[3], outer, false);
                (x[0], x[1]) = butterflies.forward(x[0], x[1], left, false);
                (x[2], x[3]) = butterflies.forward(x[2], x[3], right, false);
            } else {
                (x[0], x[1]) = butterflies.inverse(x[0], x[1], left, false);
                (x[2], x[3]) = butterflies.inverse(x[2], x[3], right, false);
                (x[0], x[2]) = butterflies.inverse(x[0], x[2], outer, true);
                (x[1], x[3]) = butterflies.inverse(x[1], x[3], outer, false);
            }
            lanes.store(a, x[0]);
            lanes.store(b, x[1]);
            lanes.store(c, x[2]);
            lanes.store(d, x[3]);
        }
    }
}

/// The levels within each pair of vectors. Zipping brings the next level's partners into the same lane, and leaves
/// the lanes cycling through consecutive blocks.
#[inline(always)]
fn leaves<L: Lanes, const FORWARD: bool>(
    butterflies: impl Butterflies<L>,
    data: &mut [u64],
    twiddles: &[u64],
    first: usize,
) {
    const PAIRS: usize = 4;
    let (lanes, last) = (butterflies.lanes(), L::WIDTH.ilog2());
    for (first, data) in (first..).step_by(PAIRS).zip(data.chunks_exact_mut(2 * PAIRS * L::WIDTH)) {
        let mut pairs = [(lanes.splat(0), lanes.splat(0)); PAIRS];
        for (pair, data) in pairs.iter_mut().zip(data.chunks_exact(2 * L::WIDTH)) {
            *pair = (lanes.load(data), lanes.load(&data[L::WIDTH..]));
        }
        // Spelled out, so that each level is compiled with its own constants.
        macro_rules! levels {
            ($($step:literal)*) => {$(
                if let Some(remaining) = last.checked_sub($step) {
                    let level = if FORWARD { $step } else { remaining };
                    let twiddles = &twiddles[first << level..][..PAIRS << level];
                    for (pair, twiddles) in pairs.iter_mut().zip(twiddles.chunks_exact(1 << level)) {
                        let twiddle = lanes.load_repeated(twiddles, 1 << level);
                        if FORWARD {
                            let (x, y) = if level > 0 { lanes.zip(pair.0, pair.1) } else { *pair };
                            *pair = butterflies.forward(x, y, twiddle, level == last);
                        } else {
                            let (x, y) = butterflies.inverse(pair.0, pair.1, twiddle, level % 2 == 0);
                            *pair = if level > 0 { lanes.unzip(x, y) } else { (x, y) };
                        }
                    }
                }
            )*};
        }
        levels!(0u32 1u32 2u32 3u32);
        for (pair, data) in pairs.iter().zip(data.chunks_exact_mut(2 * L::WIDTH)) {
            lanes.store(data, pair.0);
            lanes.store(&mut data[L::WIDTH..], pair.1);
        }
    }
}
