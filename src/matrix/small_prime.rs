//! Products over GF(p) for p below 2^31: tiles of 64-bit sums held in registers, and reduced once.

use super::Matrix;
use super::linear::{Product, Unpacked};
use super::vector::{Applier, narrow_applier};
use crate::field::{Scaler, SmallPrime};
use crate::simd::{Lanes, kernel};
use crate::tuning::crossover;

/// Rows of a tile. Each has two sums, which leaves four of AVX2's registers for operands.
const TILE: usize = 6;
/// Rows of `right` in a strip that fits the first-level cache.
const DEPTH: usize = 256;

impl Unpacked for SmallPrime {
    const ROWS: usize = 24 * TILE;
    const WORK: usize = 1 << 28;

    fn multiply(&self, product: Product<'_, u32>) {
        if product.rows().min(product.inner) < crossover(4, 2) {
            product.by_rows(self)
        } else {
            by_tiles(self, product)
        }
    }

    fn prepare<'a>(&'a self, matrix: &'a Matrix<Self>) -> Applier<'a, u32> {
        let narrow = self.modulus() < 1 << 16 && matrix.rows().min(matrix.columns()) >= crossover(16, 1);
        if narrow { narrow_applier(self, matrix) } else { matrix.applier_by_dots(self) }
    }
}

kernel! {
    fn by_tiles(lanes, field: &'a SmallPrime, product: Product<'a, u32>) {
        let (rows, width) = (product.rows(), 2 * L::WIDTH);
        let Product { target, left, right, stride, first, inner, .. } = product;
        let modulus = Modulus::new(lanes, field.modulus());
        // The factor 2^32 cancels in Montgomery's reduction.
        let scaler = Scaler::new(lanes, field, field.reduce(1 << 32));
        let (mut tiles, mut strip) = (Vec::new(), Vec::with_capacity(DEPTH.min(inner)));
        for top in (0..inner).step_by(DEPTH) {
            let depth = DEPTH.min(inner - top);
            tiles.clear();
            tiles.resize(rows.div_ceil(TILE) * depth, [0u64; TILE]);
            for (i, row) in left.chunks_exact(inner).enumerate() {
                for (column, &entry) in tiles[i / TILE * depth..][..depth].iter_mut().zip(&row[top..]) {
                    column[i % TILE] = entry.into();
                }
            }
            for start in (first..stride).step_by(width) {
                strip.clear();
                for k in top..top + depth {
                    strip.push(scaler.mul(load_padded(lanes, &right[k * stride + start..])));
                }
                for (tile, rows) in tiles.chunks_exact(depth).zip(target.chunks_mut(TILE * stride)) {
                    let sums = modulus.tile(tile, &strip);
                    for (row, sum) in rows.chunks_exact_mut(stride).zip(sums) {
                        modulus.add_to(&mut row[start..], sum);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn load_padded<L: Lanes>(lanes: L, halves: &[u32]) -> L::Words {
    if halves.len() >= 2 * L::WIDTH {
        return lanes.load_halves(halves);
    }
    let mut padded = [0; 16];
    padded[..halves.len()].copy_from_slice(halves);
    lanes.load_halves(&padded)
}

struct Modulus<L: Lanes> {
    lanes: L,
    p: L::Words,
    /// p 2^32, the bound on a sum between runs.
    bound: L::Words,
    /// 1/p modulo 2^32.
    inverse: L::Words,
    /// How many products add up to less than the bound.
    run: usize,
}

impl<L: Lanes> Modulus<L> {
    #[inline(always)]
    fn new(lanes: L, p: u32) -> Self {
        let inverse = (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let (bound, run) = (lanes.splat(u64::from(p) << 32), (u32::MAX / p) as usize);
        Self { lanes, p: lanes.splat_halves(p), bound, inverse: lanes.splat(inverse.into()), run }
    }

    /// The product of a tile, given by columns, and a strip, divided by 2^32.
    #[inline(always)]
    fn tile(&self, tile: &[[u64; TILE]], strip: &[L::Words]) -> [L::Words; TILE] {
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

    /// The multiple of p that has the same low half.
    #[inline(always)]
    fn multiple(&self, sum: L::Words) -> L::Words {
        self.lanes.mul_wide(self.lanes.mul_wide(sum, self.inverse), self.p)
    }

    /// Adds as much of `sum` as fits to the start of `row`.
    #[inline(always)]
    fn add_to(&self, row: &mut [u32], sum: L::Words) {
        let lanes = self.lanes;
        let total = lanes.reduce_halves(lanes.add_halves(load_padded(lanes, row), sum), self.p);
        if row.len() >= 2 * L::WIDTH {
            return lanes.store_halves(row, total);
        }
        let mut padded = [0; 16];
        lanes.store_halves(&mut padded, total);
        row.copy_from_slice(&padded[..row.len()]);
    }
}
