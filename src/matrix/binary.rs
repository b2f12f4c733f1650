//! Rows over GF(2), 64 entries to a word, and their products by the method of the Four Russians.

use std::borrow::Cow;

use super::Matrix;
use super::linear::{Linear, Product};
use super::vector::Applier;
use crate::field::{Binary, pack_bits, unpack_bits};
use crate::simd::kernel;
use crate::tuning::crossover;

impl Linear for Binary {
    type Word = u64;
    const PER_WORD: usize = 64;
    const BLOCK: usize = 512;
    const BAND_WORK: usize = 1 << 29;

    #[inline]
    fn read(words: &[u64], column: usize) -> u8 {
        (words[column / 64] >> (column % 64)) as u8 & 1
    }

    #[inline]
    fn write(words: &mut [u64], column: usize, value: u8) {
        words[column / 64] = words[column / 64] & !(1 << (column % 64)) | u64::from(value) << (column % 64);
    }

    fn pack(elements: &[u8]) -> Cow<'_, [u64]> {
        pack_bits(elements).into()
    }

    fn unpack(words: &[u64], count: usize) -> Cow<'_, [u8]> {
        unpack_bits(words, count).into()
    }

    #[inline]
    fn copy(target: &mut [u64], to: usize, source: &[u64], from: usize, count: usize) {
        let head = (to.wrapping_neg() % 64).min(count);
        copy_within_word(target, to, source, from, head);
        let (to, from, count) = (to + head, from + head, count - head);
        let (whole, words, shift) = (&mut target[to / 64..][..count / 64], &source[from / 64..], from % 64);
        if shift == 0 {
            whole.copy_from_slice(&words[..count / 64]);
        } else {
            for ((word, low), high) in whole.iter_mut().zip(words).zip(&words[1..]) {
                *word = low >> shift | high << (64 - shift);
            }
        }
        let done = count - count % 64;
        copy_within_word(target, to + done, source, from + done, count % 64);
    }

    fn first_nonzero(words: &[u64]) -> Option<usize> {
        words.iter().position(|&word| word != 0).map(|at| 64 * at + words[at].trailing_zeros() as usize)
    }

    #[inline]
    fn add_scaled_words(&self, y: &mut [u64], c: &u8, x: &[u64]) {
        if *c != 0 {
            add(y, x);
        }
    }

    fn scale_words(&self, y: &mut [u64], c: &u8) {
        if *c == 0 {
            y.fill(0);
        }
    }

    fn add_product(&self, product: Product<'_, u64>) {
        if product.rows().min(product.inner) < crossover(8, 2) { product.by_rows(self) } else { four_russians(product) }
    }

    fn applier<'a>(&'a self, matrix: &'a Matrix<Self>) -> Applier<'a, u8> {
        Box::new(move |column| {
            let column = pack_bits(column);
            let overlap = |i| matrix.words(i).iter().zip(&column).fold(0, |sum, (a, b)| sum ^ a & b);
            (0..matrix.rows()).map(|i| overlap(i).count_ones() as u8 & 1).collect()
        })
    }
}

/// Copies `count` bits that all go to one word.
#[inline]
fn copy_within_word(target: &mut [u64], to: usize, source: &[u64], from: usize, count: usize) {
    if count > 0 {
        let pair = u128::from(source[from / 64]) | u128::from(*source.get(from / 64 + 1).unwrap_or(&0)) << 64;
        let (bits, mask) = (((pair >> (from % 64)) as u64) << (to % 64), u64::MAX >> (64 - count) << (to % 64));
        target[to / 64] = target[to / 64] & !mask | bits & mask;
    }
}

kernel! {
    fn add(_lanes, y: &'a mut [u64], x: &'a [u64]) {
        y.iter_mut().zip(x).for_each(|(y, x)| *y ^= x);
    }

    /// For a strip one vector wide, tabulates the 16 sums of every 4 rows of `right`. The 16 tables that one word of
    /// `left` needs stay in the first-level cache, which tables of 256 sums would not.
    fn four_russians(lanes, product: Product<'a, u64>) {
        let zero = lanes.splat(0);
        let mut sums = vec![zero; product.rows()];
        let mut tables = [[zero; 16]; 16];
        let Product { target, left, left_stride, right, stride, first, inner } = product;
        for start in (first..stride).step_by(L::WIDTH) {
            for word in 0..left_stride {
                for k in 0..(inner - 64 * word).min(64) {
                    // Lanes past the end of a row hold the next row's words, and are never stored.
                    let words = &right[(64 * word + k) * stride + start..];
                    let row = if words.len() >= L::WIDTH {
                        lanes.load(words)
                    } else {
                        let mut padded = [0; 8];
                        padded[..words.len()].copy_from_slice(words);
                        lanes.load(&padded)
                    };
                    let (table, bit) = (&mut tables[k / 4], 1 << (k % 4));
                    for i in 0..bit {
                        table[bit + i] = lanes.xor(table[i], row);
                    }
                }
                for (sum, left) in sums.iter_mut().zip(left.chunks_exact(left_stride)) {
                    let (bits, mut total) = (left[word], *sum);
                    for (i, table) in tables.iter().enumerate() {
                        total = lanes.xor(total, table[(bits >> (4 * i)) as usize & 15]);
                    }
                    *sum = total;
                }
            }
            for (sum, row) in sums.iter_mut().zip(target.chunks_exact_mut(stride)) {
                let row = &mut row[start..];
                if row.len() >= L::WIDTH {
                    lanes.store(row, lanes.xor(lanes.load(row), *sum));
                } else {
                    let words = lanes.words(*sum);
                    row.iter_mut().zip(words).for_each(|(y, x)| *y ^= x);
                }
                *sum = zero;
            }
        }
    }
}
