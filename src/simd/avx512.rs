//! The AVX-512 back end: eight lanes.

use std::arch::x86_64::*;

use super::intrinsics::intrinsics;
use super::{Kernel, Lanes};

#[derive(Clone, Copy)]
struct Avx512;

pub(super) fn is_available() -> bool {
    super::avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("vpclmulqdq")
}

#[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,vpclmulqdq,bmi1,bmi2,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx512)
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    type Words = __m512i;
    type Floats = __m512d;

    intrinsics! {
        fn splat(word: u64) -> __m512i { _mm512_set1_epi64(word as i64) }
        fn load_by_block(words: &[u64], blocks: usize) -> __m512i {
            match blocks {
                1 => _mm512_set1_epi64(words[0] as i64),
                2 => _mm512_broadcast_i64x2(_mm_loadu_si128(words[..2].as_ptr().cast())),
                4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(words[..4].as_ptr().cast())),
                _ => _mm512_loadu_si512(words[..8].as_ptr().cast()),
            }
        }
        fn load_widened(halves: &[u32]) -> __m512i { _mm512_cvtepu32_epi64(_mm256_loadu_si256(halves[..8].as_ptr().cast())) }
        fn load(words: &[u64]) -> __m512i { _mm512_loadu_si512(words[..8].as_ptr().cast()) }
        fn store(words: &mut [u64], a: __m512i) { _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), a) }
        fn load_halves(halves: &[u32]) -> __m512i { _mm512_loadu_si512(halves[..16].as_ptr().cast()) }
        fn store_halves(halves: &mut [u32], a: __m512i) { _mm512_storeu_si512(halves[..16].as_mut_ptr().cast(), a) }

        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
        fn sub(a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi64(a, b) }
        fn mul(a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi64(a, b) }
        fn mul_wide(a: __m512i, b: __m512i) -> __m512i { _mm512_mul_epu32(a, b) }
        fn add_halves(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
        fn sub_halves(a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi32(a, b) }
        fn min_halves(a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu32(a, b) }
        fn mul_halves(a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi32(a, b) }
        fn dot_quarters(a: __m512i, b: __m512i) -> __m512i { _mm512_madd_epi16(a, b) }
        fn shift_left(a: __m512i, bits: u32) -> __m512i { _mm512_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right(a: __m512i, bits: u32) -> __m512i { _mm512_srl_epi64(a, _mm_cvtsi32_si128(bits as i32)) }

        fn floats_of_bits(a: __m512i) -> __m512d { _mm512_castsi512_pd(a) }
        fn bits_of_floats(a: __m512d) -> __m512i { _mm512_castpd_si512(a) }
        fn add_floats(a: __m512d, b: __m512d) -> __m512d { _mm512_add_pd(a, b) }
        fn sub_floats(a: __m512d, b: __m512d) -> __m512d { _mm512_sub_pd(a, b) }
        fn mul_floats(a: __m512d, b: __m512d) -> __m512d { _mm512_mul_pd(a, b) }
        fn mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d { _mm512_fmadd_pd(a, b, c) }
        fn sub_product(c: __m512d, a: __m512d, b: __m512d) -> __m512d { _mm512_fnmadd_pd(a, b, c) }
        fn mul_sub_exact(a: __m512d, b: __m512d, q: __m512d, p: __m512d) -> __m512d {
            let rounded = _mm512_mul_pd(a, b);
            _mm512_add_pd(_mm512_fnmadd_pd(q, p, rounded), _mm512_fmsub_pd(a, b, rounded))
        }
        fn add_if_negative(a: __m512d, p: __m512d) -> __m512d {
            _mm512_mask_add_pd(a, _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, _mm512_setzero_pd()), a, p)
        }

        fn mul_carryless(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
            let (even, odd) = (_mm512_clmulepi64_epi128::<0x00>(a, b), _mm512_clmulepi64_epi128::<0x11>(a, b));
            (_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd))
        }
        fn high_halves(even: __m512i, odd: __m512i) -> __m512i { _mm512_mask_shuffle_epi32::<0xf5>(odd, 0x5555, even) }
        fn look_up_halves(table: __m512i, positions: __m512i) -> __m512i { _mm512_permutexvar_epi32(positions, table) }
        fn zip(a: __m512i, b: __m512i, _blocks: usize) -> (__m512i, __m512i) {
            let low = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b);
            (low, _mm512_permutex2var_epi64(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b))
        }
        fn unzip(a: __m512i, b: __m512i, _blocks: usize) -> (__m512i, __m512i) {
            let even = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
            (even, _mm512_permutex2var_epi64(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b))
        }
    }
}
