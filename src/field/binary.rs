//! GF(2), an element to a byte. Solvers pack long vectors into words with [`pack_bits`].

use dashu_int::{IBig, UBig};

use super::Arithmetic;
use crate::simd::kernel;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Binary;

impl Arithmetic for Binary {
    type Element = u8;

    fn characteristic(&self) -> UBig {
        UBig::from(2u8)
    }

    fn one(&self) -> u8 {
        1
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn sub(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn mul(&self, a: &u8, b: &u8) -> u8 {
        a & b
    }

    fn inv(&self, a: &u8) -> u8 {
        *a
    }

    fn integer(&self, n: &IBig) -> u8 {
        u8::from(n.trailing_zeros() == Some(0))
    }

    fn random(&self, rng: &mut fastrand::Rng) -> u8 {
        rng.bool().into()
    }

    fn dot(&self, a: &[u8], b: &[u8]) -> u8 {
        dot(a, b)
    }

    fn add_scaled(&self, y: &mut [u8], c: &u8, x: &[u8]) {
        if *c != 0 {
            add(y, x);
        }
    }
}

// The compiler vectorises these for each back end.
kernel! {
    fn dot(_lanes, a: &'a [u8], b: &'a [u8]) -> u8 {
        a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ (a & b))
    }

    fn add(_lanes, y: &'a mut [u8], x: &'a [u8]) {
        y.iter_mut().zip(x).for_each(|(y, x)| *y ^= x);
    }
}

/// 64 elements to a word, the first in the lowest bit.
pub(crate) fn pack_bits(bits: &[u8]) -> Vec<u64> {
    let gather = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let (whole, rest) = bits.as_chunks::<64>();
    let packed =
        whole.iter().map(|bits| bits.as_chunks().0.iter().rev().fold(0, |word, bytes| word << 8 | gather(bytes)));
    let last = (!rest.is_empty()).then(|| rest.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit)));
    packed.chain(last).collect()
}

/// The first `count` elements of packed words, with zeros past their end.
pub(crate) fn unpack_bits(words: &[u64], count: usize) -> Vec<u8> {
    let spread = |byte: u8| {
        let isolated = (u64::from(byte) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
        ((isolated + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101).to_le_bytes()
    };
    let mut bits = Vec::with_capacity(count.next_multiple_of(64));
    for word in words.iter().take(count.div_ceil(64)) {
        bits.extend_from_slice(word.to_le_bytes().map(spread).as_flattened());
    }
    bits.resize(count, 0);
    bits
}
