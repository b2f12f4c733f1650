//! Products over GF(p) for p below 2^31, in tiles whose sums are held in registers and reduced once.

use super::Matrix;
use super::linear::{Product, Unpacked};
use super::tiles::{DEPTH, Narrow, TILE, Tiling, Wide};
use super::vector::{Applier, narrow_applier};
use crate::field::SmallPrime;
use crate::simd::{Lanes, kernel};
use crate::tuning::crossover;

const NARROW_BELOW: u32 = 1 << 16;

impl Unpacked for SmallPrime {
    const ROWS: usize = 32 * TILE;
    const WORK: usize = 1 << 28;

    fn multiply(&self, product: Product<'_, u32>) {
        match self.modulus() {
            _ if product.rows().min(product.inner) < crossover(4, 2) => product.by_rows(self),
            ..NARROW_BELOW => by_narrow_tiles(self, product),
            _ => by_wide_tiles(self, product),
        }
    }

    fn prepare<'a>(&'a self, matrix: &'a Matrix<Self>) -> Applier<'a, u32> {
        let narrow = self.modulus() < NARROW_BELOW && matrix.rows().min(matrix.columns()) >= crossover(16, 1);
        if narrow { narrow_applier(self, matrix) } else { matrix.applier_by_dots(self) }
    }
}

kernel! {
    fn by_narrow_tiles(lanes, field: &'a SmallPrime, product: Product<'a, u32>) {
        by_tiles(lanes, &Narrow::new(lanes, field), field.modulus(), product);
    }

    fn by_wide_tiles(lanes, field: &'a SmallPrime, product: Product<'a, u32>) {
        by_tiles(lanes, &Wide::new(lanes, field), field.modulus(), product);
    }
}

#[inline(always)]
fn by_tiles<L: Lanes, T: Tiling<L>>(lanes: L, tiling: &T, p: u32, product: Product<'_, u32>) {
    let (rows, p) = (product.rows(), lanes.splat_halves(p));
    let Product { target, left, right, stride, first, inner, .. } = product;
    let (mut tiles, mut strip) = (Vec::new(), Vec::with_capacity(DEPTH.min(inner)));
    for top in (0..inner).step_by(DEPTH) {
        let bottom = inner.min(top + DEPTH);
        let steps = (bottom - top).div_ceil(T::STEP);
        tiles.clear();
        tiles.resize(rows.div_ceil(TILE) * steps, [0; TILE]);
        for (i, row) in left.chunks_exact(inner).enumerate() {
            for (column, entries) in tiles[i / TILE * steps..].iter_mut().zip(row[top..bottom].chunks(T::STEP)) {
                column[i % TILE] = tiling.entry(entries);
            }
        }
        for start in (first..stride).step_by(2 * L::WIDTH) {
            strip.clear();
            for k in (top..bottom).step_by(T::STEP) {
                // Lanes past the end of a row hold the next row's entries, and are never stored.
                let last = (k + T::STEP).min(bottom) - 1;
                let second = load_padded(lanes, &right[last * stride + start..]);
                strip.push(tiling.line(load_padded(lanes, &right[k * stride + start..]), second));
            }
            for (tile, rows) in tiles.chunks_exact(steps).zip(target.chunks_mut(TILE * stride)) {
                let sums = tiling.product(tile, &strip);
                for (i, &sum) in sums.iter().enumerate().take(rows.len() / stride) {
                    let kept = (stride - start).min(2 * L::WIDTH);
                    add_to(lanes, &mut rows[i * stride + start..], kept, sum, p);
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

/// Adds the first `kept` halves of `sum` to the start of `entries`.
#[inline(always)]
fn add_to<L: Lanes>(lanes: L, entries: &mut [u32], kept: usize, sum: L::Words, p: L::Words) {
    const MASKS: [[u32; 16]; 2] = [[u32::MAX; 16], [0; 16]];
    let sum = lanes.and(sum, lanes.load_halves(&MASKS.as_flattened()[16 - kept..]));
    let total = lanes.reduce_halves(lanes.add_halves(load_padded(lanes, entries), sum), p);
    if entries.len() >= 2 * L::WIDTH {
        return lanes.store_halves(entries, total);
    }
    let mut padded = [0; 16];
    lanes.store_halves(&mut padded, total);
    entries.copy_from_slice(&padded[..entries.len()]);
}
