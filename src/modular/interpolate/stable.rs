//! The hash and the random numbers that checkpoints depend on.
//!
//! A checkpoint holds results but not the points they were taken at, and names its problem by a hash. Both must be
//! the same under every compiler, crate version and byte order, so they are spelt out here and never change.

use std::ops::Range;

use dashu_base::{Sign, UnsignedAbs};

use crate::multivariate::rational::Poly;

/// The function of FxHash 2.1 on 64-bit words.
#[derive(Clone, Copy, Default)]
#[must_use]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub fn word(self, word: u64) -> Self {
        Self(self.0.wrapping_add(word).wrapping_mul(0xf135_7aea_2e62_a9c5))
    }

    pub fn count(self, count: usize) -> Self {
        self.word(count as u64)
    }

    pub fn text(self, text: &str) -> Self {
        self.word(digest(text.as_bytes())).word(0xff)
    }

    /// A list of numbers, each as its little-endian bytes.
    pub fn numbers<const BYTES: usize>(self, numbers: impl IntoIterator<Item = [u8; BYTES]>) -> Self {
        let numbers = Vec::from_iter(numbers);
        self.count(numbers.len()).word(digest(numbers.as_flattened()))
    }

    pub fn list<T>(self, items: &[T], add: impl Fn(Self, &T) -> Self) -> Self {
        items.iter().fold(self.count(items.len()), add)
    }

    pub fn polynomial(self, polynomial: &Poly) -> Self {
        self.list(polynomial.terms(), |print, (monomial, coefficient)| {
            let mut bytes = coefficient.unsigned_abs().to_le_bytes().into_vec();
            bytes.resize(bytes.len().next_multiple_of(8), 0);
            print
                .word(*monomial as u64)
                .word((monomial >> 64) as u64)
                .word((coefficient.sign() == Sign::Negative).into())
                .numbers(bytes.as_chunks::<8>().0.iter().copied())
        })
    }

    pub fn finish(self) -> u64 {
        self.0.rotate_left(26)
    }
}

fn digest(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    let read = |start: usize, count: usize| {
        bytes[start..start + count].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    };
    let mut state = [0x243f_6a88_85a3_08d3, 0x1319_8a2e_0370_7344];
    for start in (0..length.saturating_sub(16)).step_by(16) {
        state = [state[1], folded_product(state[0] ^ read(start, 8), 0xa409_3822_299f_31d0 ^ read(start + 8, 8))];
    }
    let end = match length {
        0 => [0, 0],
        1..4 => [read(0, 1), read(length - 1, 1) << 8 | read(length / 2, 1)],
        4..8 => [read(0, 4), read(length - 4, 4)],
        _ => [read(length.saturating_sub(16), 8), read(length - 8, 8)],
    };
    folded_product(state[0] ^ end[0], state[1] ^ end[1]) ^ length as u64
}

fn folded_product(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// Wang Yi's generator wyrand.
pub(super) struct Generator {
    pub state: u64,
}

impl Generator {
    /// Uniform, by Lemire's rejection.
    pub fn within(&mut self, range: Range<u64>) -> u64 {
        let width = range.end - range.start;
        let biased = width.wrapping_neg() % width;
        loop {
            self.state = self.state.wrapping_add(0x2d35_8dcc_aa6c_78a5);
            let word = folded_product(self.state, self.state ^ 0x8bb8_4b93_962e_acc9);
            let scaled = u128::from(word) * u128::from(width);
            if scaled as u64 >= biased {
                return range.start + (scaled >> 64) as u64;
            }
        }
    }
}
