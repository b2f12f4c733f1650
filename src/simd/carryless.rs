//! Schoolbook products of polynomials over GF(2), 64 coefficients to a word.

use super::{Lanes, kernel};

kernel! {
    /// `sum += a * b`, where `sum` has `a.len() + b.len()` words or more.
    pub(crate) fn add_product(lanes, sum: &'a mut [u64], a: &'a [u64], b: &'a [u64]) {
        const PIECE: usize = 64;
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if long.len() <= 2 {
            return add_tiny_product(lanes, sum, short, long);
        }
        // Zeros on both sides let every output vector read whole windows.
        let mut padded = [0; PIECE + 24];
        for (index, piece) in long.chunks(PIECE).enumerate() {
            padded[L::WIDTH..][..piece.len()].copy_from_slice(piece);
            padded[L::WIDTH + piece.len()..][..L::WIDTH].fill(0);
            add_piece_product(lanes, &mut sum[index * PIECE..], short, &padded, piece.len());
        }
    }
}

#[inline(always)]
fn add_tiny_product<L: Lanes>(lanes: L, sum: &mut [u64], a: &[u64], b: &[u64]) {
    for (i, &a) in a.iter().enumerate() {
        for (j, &b) in b.iter().enumerate() {
            let (low, high) = lanes.mul_carryless(lanes.splat(a), lanes.splat(b));
            sum[i + j] ^= lanes.words(low)[0];
            sum[i + j + 1] ^= lanes.words(high)[0];
        }
    }
}

#[inline(always)]
fn add_piece_product<L: Lanes>(lanes: L, sum: &mut [u64], a: &[u64], padded: &[u64], length: usize) {
    let sum = &mut sum[..a.len() + length];
    let mut carry = 0;
    for (index, sum) in sum.chunks_mut(L::WIDTH).enumerate() {
        let start = index * L::WIDTH;
        let (mut low, mut high) = (lanes.splat(0), lanes.splat(0));
        for i in (start + 1).saturating_sub(length)..a.len().min(start + L::WIDTH) {
            let product = lanes.mul_carryless(lanes.splat(a[i]), lanes.load(&padded[L::WIDTH + start - i..]));
            (low, high) = (lanes.xor(low, product.0), lanes.xor(high, product.1));
        }
        for ((sum, low), high) in sum.iter_mut().zip(lanes.words(low)).zip(lanes.words(high)) {
            *sum ^= low ^ std::mem::replace(&mut carry, high);
        }
    }
}
