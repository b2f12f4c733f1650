//! The NEON back end: two lanes.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;

use super::intrinsics::intrinsics;
use super::{Kernel, Lanes};

#[derive(Clone, Copy)]
struct Neon;

pub(super) fn is_available() -> bool {
    // Rust's "aes" includes PMULL.
    is_aarch64_feature_detected!("neon") && is_aarch64_feature_detected!("aes")
}

#[target_feature(enable = "neon,aes")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Neon)
}

/// Applies an instruction on 32-bit lanes to vectors of words.
macro_rules! on_halves {
    ($instruction:ident($($a:expr),*)) => {
        vreinterpretq_u64_u32($instruction($(vreinterpretq_u32_u64($a)),*))
    };
}

impl Lanes for Neon {
    const WIDTH: usize = 2;
    type Words = uint64x2_t;
    type Floats = float64x2_t;

    intrinsics! {
        fn splat(word: u64) -> uint64x2_t { vdupq_n_u64(word) }
        fn load_by_block(words: &[u64], blocks: usize) -> uint64x2_t {
            if blocks == 1 { vdupq_n_u64(words[0]) } else { vld1q_u64(words[..2].as_ptr()) }
        }
        fn load_widened(halves: &[u32]) -> uint64x2_t { vmovl_u32(vld1_u32(halves[..2].as_ptr())) }
        fn load(words: &[u64]) -> uint64x2_t { vld1q_u64(words[..2].as_ptr()) }
        fn store(words: &mut [u64], a: uint64x2_t) { vst1q_u64(words[..2].as_mut_ptr(), a) }
        fn load_halves(halves: &[u32]) -> uint64x2_t { vreinterpretq_u64_u32(vld1q_u32(halves[..4].as_ptr())) }
        fn store_halves(halves: &mut [u32], a: uint64x2_t) { vst1q_u32(halves[..4].as_mut_ptr(), vreinterpretq_u32_u64(a)) }

        fn and(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vandq_u64(a, b) }
        fn xor(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { veorq_u64(a, b) }
        fn add(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vaddq_u64(a, b) }
        fn sub(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vsubq_u64(a, b) }
        fn mul_wide(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vmull_u32(vmovn_u64(a), vmovn_u64(b)) }
        fn add_halves(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { on_halves!(vaddq_u32(a, b)) }
        fn sub_halves(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { on_halves!(vsubq_u32(a, b)) }
        fn min_halves(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { on_halves!(vminq_u32(a, b)) }
        fn mul_halves(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { on_halves!(vmulq_u32(a, b)) }
        fn dot_quarters(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
            let (a, b) = (vreinterpretq_s16_u64(a), vreinterpretq_s16_u64(b));
            vreinterpretq_u64_s32(vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)))
        }
        fn shift_left(a: uint64x2_t, bits: u32) -> uint64x2_t { vshlq_u64(a, vdupq_n_s64(i64::from(bits))) }
        fn shift_right(a: uint64x2_t, bits: u32) -> uint64x2_t { vshlq_u64(a, vdupq_n_s64(-i64::from(bits))) }

        fn floats_of_bits(a: uint64x2_t) -> float64x2_t { vreinterpretq_f64_u64(a) }
        fn bits_of_floats(a: float64x2_t) -> uint64x2_t { vreinterpretq_u64_f64(a) }
        fn add_floats(a: float64x2_t, b: float64x2_t) -> float64x2_t { vaddq_f64(a, b) }
        fn sub_floats(a: float64x2_t, b: float64x2_t) -> float64x2_t { vsubq_f64(a, b) }
        fn mul_floats(a: float64x2_t, b: float64x2_t) -> float64x2_t { vmulq_f64(a, b) }
        fn mul_add(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t { vfmaq_f64(c, a, b) }
        fn sub_product(c: float64x2_t, a: float64x2_t, b: float64x2_t) -> float64x2_t { vfmsq_f64(c, a, b) }
        fn mul_sub_exact(a: float64x2_t, b: float64x2_t, q: float64x2_t, p: float64x2_t) -> float64x2_t {
            let rounded = vmulq_f64(a, b);
            vsubq_f64(vfmsq_f64(rounded, q, p), vfmsq_f64(rounded, a, b))
        }
        fn add_if_negative(a: float64x2_t, p: float64x2_t) -> float64x2_t { vbslq_f64(vcltzq_f64(a), vaddq_f64(a, p), a) }

        fn mul_carryless(a: uint64x2_t, b: uint64x2_t) -> (uint64x2_t, uint64x2_t) {
            let even = vreinterpretq_u64_p128(vmull_p64(vgetq_lane_u64::<0>(a), vgetq_lane_u64::<0>(b)));
            let odd = vreinterpretq_u64_p128(vmull_high_p64(vreinterpretq_p64_u64(a), vreinterpretq_p64_u64(b)));
            (vzip1q_u64(even, odd), vzip2q_u64(even, odd))
        }
        fn high_halves(even: uint64x2_t, odd: uint64x2_t) -> uint64x2_t { on_halves!(vtrn2q_u32(even, odd)) }
        fn mul_high_halves(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
            let a = vreinterpretq_u32_u64(a);
            let b = vtrn1q_u32(vreinterpretq_u32_u64(b), vreinterpretq_u32_u64(b));
            on_halves!(vuzp2q_u32(vmull_u32(vget_low_u32(a), vget_low_u32(b)), vmull_high_u32(a, b)))
        }
        fn look_up_halves(table: uint64x2_t, positions: uint64x2_t) -> uint64x2_t {
            // The table is read by bytes: half k is bytes 4k to 4k + 3.
            let positions = vandq_u32(vreinterpretq_u32_u64(positions), vdupq_n_u32(3));
            let bytes = vmlaq_n_u32(vdupq_n_u32(0x0302_0100), positions, 0x0404_0404);
            vreinterpretq_u64_u8(vqtbl1q_u8(vreinterpretq_u8_u64(table), vreinterpretq_u8_u32(bytes)))
        }
        fn zip(a: uint64x2_t, b: uint64x2_t, _blocks: usize) -> (uint64x2_t, uint64x2_t) { (vzip1q_u64(a, b), vzip2q_u64(a, b)) }
        fn unzip(a: uint64x2_t, b: uint64x2_t, _blocks: usize) -> (uint64x2_t, uint64x2_t) { (vuzp1q_u64(a, b), vuzp2q_u64(a, b)) }
    }
}
