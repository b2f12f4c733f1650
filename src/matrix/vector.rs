//! One matrix applied to many vectors in turn, as in a Krylov sequence. The speed is that of reading the matrix.

use super::tiles::centred_pair;
use super::{Linear, Matrix};
use crate::field::SmallPrime;
use crate::simd::kernel;

/// Multiplies a matrix by a column.
pub(crate) type Applier<'a, E> = Box<dyn FnMut(&[E]) -> Vec<E> + 'a>;

impl<F: Linear> Matrix<F> {
    pub(crate) fn applier<'a>(&'a self, field: &'a F) -> Applier<'a, F::Element> {
        field.applier(self)
    }

    pub(super) fn applier_by_dots<'a>(&'a self, field: &'a F) -> Applier<'a, F::Element> {
        Box::new(move |column| (0..self.rows).map(|i| field.dot(&self.row(i), column)).collect())
    }
}

/// Rows in a band.
const BAND: usize = 32;
/// Products of a pair of entries and a pair of bytes whose sum fits in 32 bits.
const RUN: usize = 128;

/// Two columns of a band, as signed 16-bit entries.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Pairs([u32; BAND]);

/// For p below 2^16. Entries take two bytes, and the column is split into its low and its high bytes.
pub(super) fn narrow_applier<'a>(field: &'a SmallPrime, matrix: &'a Matrix<SmallPrime>) -> Applier<'a, u32> {
    let p = field.modulus();
    let pack = |rows: &[u32]| {
        let mut band = vec![Pairs([0; BAND]); matrix.columns.div_ceil(2)];
        for (i, row) in rows.chunks(matrix.columns).enumerate() {
            for (pairs, entries) in band.iter_mut().zip(row.chunks(2)) {
                pairs.0[i] = centred_pair(entries, p);
            }
        }
        band.truncate(band.iter().rposition(|pairs| pairs.0 != [0; BAND]).map_or(0, |last| last + 1));
        band
    };
    let bands: Vec<Vec<Pairs>> = matrix.words.chunks(BAND * matrix.columns).map(pack).collect();
    let mut bytes = Vec::new();
    Box::new(move |column| {
        let split = |entries: &[u32]| {
            let both = u64::from(entries[0] | entries.get(1).unwrap_or(&0) << 16);
            [both, both >> 8].map(|pair| (pair & 0x00ff_00ff) * 0x1_0000_0001)
        };
        let (pairs, odd) = column.as_chunks::<2>();
        bytes.clear();
        bytes.extend(pairs.iter().map(|pair| split(pair)));
        bytes.extend(odd.chunks(1).map(split));
        // A multiple of p, large enough to make every sum positive.
        let offset = i64::from(p) << 46;
        let mut product = Vec::with_capacity(bands.len() * BAND);
        for band in &bands {
            product.extend(band_sums(band, &bytes).map(|sum| field.reduce((sum + offset) as u64)));
        }
        product.truncate(matrix.rows);
        product
    })
}

kernel! {
    fn band_sums(lanes, band: &'a [Pairs], bytes: &'a [[u64; 2]]) -> [i64; BAND] {
        let (width, mut totals) = (2 * L::WIDTH, [0; BAND]);
        for (band, bytes) in band.chunks(RUN).zip(bytes.chunks(RUN)) {
            let (mut low, mut high) = ([lanes.splat(0); BAND / 2], [lanes.splat(0); BAND / 2]);
            for (pairs, bytes) in band.iter().zip(bytes) {
                for i in 0..BAND / width {
                    let entries = lanes.load_halves(&pairs.0[i * width..]);
                    low[i] = lanes.add_halves(low[i], lanes.dot_quarters(entries, lanes.splat(bytes[0])));
                    high[i] = lanes.add_halves(high[i], lanes.dot_quarters(entries, lanes.splat(bytes[1])));
                }
            }
            let mut sums = [[0; BAND]; 2];
            for i in 0..BAND / width {
                lanes.store_halves(&mut sums[0][i * width..], low[i]);
                lanes.store_halves(&mut sums[1][i * width..], high[i]);
            }
            for (i, total) in totals.iter_mut().enumerate() {
                *total += i64::from(sums[0][i] as i32) + (i64::from(sums[1][i] as i32) << 8);
            }
        }
        totals
    }
}
