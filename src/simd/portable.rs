//! The back end for any processor: one lane.

use super::Lanes;

/// Also serves the other back ends, for the elements that do not fill a vector.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

#[inline(always)]
fn by_halves(a: u64, b: u64, operation: impl Fn(u32, u32) -> u32) -> u64 {
    u64::from(operation(a as u32, b as u32)) | u64::from(operation((a >> 32) as u32, (b >> 32) as u32)) << 32
}

/// Integer products of every fifth bit: the gaps absorb the carries.
fn carryless(a: u64, b: u64) -> u128 {
    const EVERY_FIFTH: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let part = |word: u64, offset: usize| u128::from(word & (EVERY_FIFTH as u64) << offset);
    (0..5).fold(0, |product, offset| {
        let sum = (0..5).fold(0, |sum, i| sum ^ (part(a, i) * part(b, (5 + offset - i) % 5)));
        product | sum & EVERY_FIFTH << offset
    })
}

macro_rules! inlined {
    ($(fn $name:ident($($arg:ident: $ty:ty),*) $(-> $out:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($arg: $ty),*) $(-> $out)? $body
    )*};
}

impl Lanes for Portable {
    const WIDTH: usize = 1;
    type Words = u64;
    type Floats = f64;

    inlined! {
        fn splat(word: u64) -> u64 { word }
        fn load(words: &[u64]) -> u64 { words[0] }
        fn store(words: &mut [u64], a: u64) { words[0] = a; }
        fn load_by_block(words: &[u64], _blocks: usize) -> u64 { words[0] }
        fn load_halves(halves: &[u32]) -> u64 { u64::from(halves[0]) | u64::from(halves[1]) << 32 }
        fn store_halves(halves: &mut [u32], a: u64) { halves[..2].copy_from_slice(&[a as u32, (a >> 32) as u32]); }
        fn load_widened(halves: &[u32]) -> u64 { halves[0].into() }

        fn and(a: u64, b: u64) -> u64 { a & b }
        fn xor(a: u64, b: u64) -> u64 { a ^ b }
        fn add(a: u64, b: u64) -> u64 { a.wrapping_add(b) }
        fn sub(a: u64, b: u64) -> u64 { a.wrapping_sub(b) }
        fn shift_left(a: u64, bits: u32) -> u64 { a << bits }
        fn shift_right(a: u64, bits: u32) -> u64 { a >> bits }
        fn mul(a: u64, b: u64) -> u64 { a.wrapping_mul(b) }
        fn mul_wide(a: u64, b: u64) -> u64 { u64::from(a as u32) * u64::from(b as u32) }
        fn mul_carryless(a: u64, b: u64) -> (u64, u64) {
            let product = carryless(a, b);
            (product as u64, (product >> 64) as u64)
        }

        fn add_halves(a: u64, b: u64) -> u64 { by_halves(a, b, u32::wrapping_add) }
        fn sub_halves(a: u64, b: u64) -> u64 { by_halves(a, b, u32::wrapping_sub) }
        fn min_halves(a: u64, b: u64) -> u64 { by_halves(a, b, u32::min) }
        fn mul_halves(a: u64, b: u64) -> u64 { by_halves(a, b, u32::wrapping_mul) }
        fn dot_quarters(a: u64, b: u64) -> u64 {
            let product = |a: u32, b: u32| i32::from(a as i16) * i32::from(b as i16);
            by_halves(a, b, |a, b| product(a, b).wrapping_add(product(a >> 16, b >> 16)) as u32)
        }
        fn high_halves(even: u64, odd: u64) -> u64 { even >> 32 | odd >> 32 << 32 }
        fn look_up_halves(table: u64, positions: u64) -> u64 {
            by_halves(positions, 0, |position, _| (table >> (32 * (position & 1))) as u32)
        }

        fn zip(a: u64, b: u64, _blocks: usize) -> (u64, u64) { (a, b) }
        fn unzip(a: u64, b: u64, _blocks: usize) -> (u64, u64) { (a, b) }

        fn floats_of_bits(a: u64) -> f64 { f64::from_bits(a) }
        fn bits_of_floats(a: f64) -> u64 { a.to_bits() }
        fn add_floats(a: f64, b: f64) -> f64 { a + b }
        fn sub_floats(a: f64, b: f64) -> f64 { a - b }
        fn mul_floats(a: f64, b: f64) -> f64 { a * b }
        fn mul_add(a: f64, b: f64, c: f64) -> f64 { a * b + c }
        fn sub_product(c: f64, a: f64, b: f64) -> f64 { c - a * b }
        fn mul_sub_exact(a: f64, b: f64, q: f64, p: f64) -> f64 {
            (a as i64).wrapping_mul(b as i64).wrapping_sub((q as i64).wrapping_mul(p as i64)) as f64
        }
        fn add_if_negative(a: f64, p: f64) -> f64 { if a < 0.0 { a + p } else { a } }
    }
}
