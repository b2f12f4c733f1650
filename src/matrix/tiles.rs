//! The two ways to multiply a tile in registers: 64-bit sums for any small prime, and 32-bit sums below 2^16.

use crate::field::{Scaler, SmallPrime, inverse_of_odd};
use crate::simd::Lanes;

/// Rows of a tile. Each has two sums, which leaves four of AVX2's registers for operands.
pub(super) const TILE: usize = 6;
/// The inner length of a tile, with which its strip fits the first-level cache, and its 32-bit sums do not overflow.
pub(super) const DEPTH: usize = 256;

/// A tile of the left matrix, given by columns, times a strip of the right one that is one vector wide.
pub(super) trait Tiling<L: Lanes> {
    /// The inner indices that one step covers.
    const STEP: usize;
    /// What one step needs of the right matrix.
    type Line: Copy;

    /// From up to `STEP` entries of a row.
    fn entry(&self, entries: &[u32]) -> u64;
    /// From the first `STEP` of two rows.
    fn line(&self, first: L::Words, second: L::Words) -> Self::Line;
    /// Reduced.
    fn product(&self, tile: &[[u64; TILE]], strip: &[Self::Line]) -> [L::Words; TILE];
}

/// Keeps each sum below p 2^32, and ends with Montgomery's reduction.
pub(super) struct Wide<L: Lanes> {
    lanes: L,
    p: L::Words,
    bound: L::Words,
    /// 1/p modulo 2^32.
    inverse: L::Words,
    /// By 2^32, which the reduction cancels.
    scaler: Scaler<L>,
    /// How many products add up to less than the bound.
    run: usize,
}

impl<L: Lanes> Wide<L> {
    #[inline(always)]
    pub(super) fn new(lanes: L, field: &SmallPrime) -> Self {
        let p = field.modulus();

        Self {
            lanes,
            p: lanes.splat_halves(p),
            bound: lanes.splat(u64::from(p) << 32),
            inverse: lanes.splat(inverse_of_odd(p.into())),
            scaler: Scaler::new(lanes, field, field.reduce(1 << 32)),
            run: (u32::MAX / p) as usize,
        }
    }

    /// The multiple of p that has the same low half.
    #[inline(always)]
    fn multiple(&self, sum: L::Words) -> L::Words {
        self.lanes.mul_wide(self.lanes.mul_wide(sum, self.inverse), self.p)
    }
}

impl<L: Lanes> Tiling<L> for Wide<L> {
    const STEP: usize = 1;
    type Line = L::Words;

    #[inline(always)]
    fn entry(&self, entries: &[u32]) -> u64 {
        entries[0].into()
    }

    #[inline(always)]
    fn line(&self, first: L::Words, _: L::Words) -> L::Words {
        self.scaler.mul(first)
    }

    #[inline(always)]
    fn product(&self, tile: &[[u64; TILE]], strip: &[L::Words]) -> [L::Words; TILE] {
        let lanes = self.lanes;
        let (mut even, mut odd) = ([lanes.splat(0); TILE], [lanes.splat(0); TILE]);
        for (tile, strip) in tile.chunks(self.run).zip(strip.chunks(self.run)) {
            for (column, &row) in tile.iter().zip(strip) {
                let high = lanes.shift_right(row, 32);
                for i in 0..TILE {
                    let entry = lanes.splat(column[i]);
                    even[i] = lanes.add(even[i], lanes.mul_wide(entry, row));
                    odd[i] = lanes.add(odd[i], lanes.mul_wide(entry, high));
                }
            }
            for i in 0..TILE {
                even[i] = lanes.reduce_halves(even[i], self.bound);
                odd[i] = lanes.reduce_halves(odd[i], self.bound);
            }
        }
        for i in 0..TILE {
            let excess = lanes.high_halves(self.multiple(even[i]), self.multiple(odd[i]));
            let difference = lanes.sub_halves(lanes.high_halves(even[i], odd[i]), excess);
            even[i] = lanes.min_halves(difference, lanes.add_halves(difference, self.p));
        }
        even
    }
}

/// Multiplies pairs of signed 16-bit entries by the low and by the high bytes of the right matrix: twice as fast.
pub(super) struct Narrow<L: Lanes> {
    lanes: L,
    p: u32,
    /// A multiple of p just below 2^31, which makes a sum positive.
    offset: L::Words,
    scalers: [Scaler<L>; 2],
}

impl<L: Lanes> Narrow<L> {
    #[inline(always)]
    pub(super) fn new(lanes: L, field: &SmallPrime) -> Self {
        let (p, scalers) =
            (field.modulus(), [Scaler::new(lanes, field, 1), Scaler::new(lanes, field, field.reduce(256))]);
        Self { lanes, p, offset: lanes.splat_halves((1 << 31) / p * p), scalers }
    }
}

/// One or two residues below 2^16 as the signed quarters of a half, each nearest to zero.
#[inline(always)]
pub(super) fn centred_pair(entries: &[u32], p: u32) -> u32 {
    let centred = |entry: u32| entry.wrapping_sub(p * u32::from(entry > p / 2));
    centred(entries[0]) & 0xffff | centred(*entries.get(1).unwrap_or(&0)) << 16
}

impl<L: Lanes> Tiling<L> for Narrow<L> {
    const STEP: usize = 2;
    type Line = [L::Words; 2];

    #[inline(always)]
    fn entry(&self, entries: &[u32]) -> u64 {
        u64::from(centred_pair(entries, self.p)) * 0x1_0000_0001
    }

    #[inline(always)]
    fn line(&self, first: L::Words, second: L::Words) -> Self::Line {
        let lanes = self.lanes;
        let (pairs, bytes) = (lanes.xor(first, lanes.shift_left(second, 16)), lanes.splat_halves(0x00ff_00ff));
        [lanes.and(pairs, bytes), lanes.and(lanes.shift_right(pairs, 8), bytes)]
    }

    #[inline(always)]
    fn product(&self, tile: &[[u64; TILE]], strip: &[Self::Line]) -> [L::Words; TILE] {
        let lanes = self.lanes;
        let (mut low, mut high) = ([self.offset; TILE], [self.offset; TILE]);
        for (column, line) in tile.iter().zip(strip) {
            for i in 0..TILE {
                let entries = lanes.splat(column[i]);
                low[i] = lanes.add_halves(low[i], lanes.dot_quarters(entries, line[0]));
                high[i] = lanes.add_halves(high[i], lanes.dot_quarters(entries, line[1]));
            }
        }
        for i in 0..TILE {
            low[i] = self.scalers[1].mul_add(high[i], self.scalers[0].mul(low[i]));
        }
        low
    }
}
