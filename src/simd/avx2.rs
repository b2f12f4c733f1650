//! The AVX2 back end: four lanes.

use std::arch::x86_64::*;

use super::intrinsics::intrinsics;
use super::{Kernel, Lanes};

#[derive(Clone, Copy)]
struct Avx2;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("pclmulqdq")
}

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,pclmulqdq")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx2)
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Words = __m256i;
    type Floats = __m256d;

    intrinsics! {
        fn splat(word: u64) -> __m256i { _mm256_set1_epi64x(word as i64) }
        fn load_by_block(words: &[u64], blocks: usize) -> __m256i {
            match blocks {
                1 => _mm256_set1_epi64x(words[0] as i64),
                2 => _mm256_blend_epi32::<0xf0>(_mm256_set1_epi64x(words[0] as i64), _mm256_set1_epi64x(words[1] as i64)),
                _ => _mm256_loadu_si256(words[..4].as_ptr().cast()),
            }
        }
        fn load_widened(halves: &[u32]) -> __m256i { _mm256_cvtepu32_epi64(_mm_loadu_si128(halves[..4].as_ptr().cast())) }
        fn load(words: &[u64]) -> __m256i { _mm256_loadu_si256(words[..4].as_ptr().cast()) }
        fn store(words: &mut [u64], a: __m256i) { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), a) }
        fn load_halves(halves: &[u32]) -> __m256i { _mm256_loadu_si256(halves[..8].as_ptr().cast()) }
        fn store_halves(halves: &mut [u32], a: __m256i) { _mm256_storeu_si256(halves[..8].as_mut_ptr().cast(), a) }

        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
        fn sub(a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi64(a, b) }
        fn mul_wide(a: __m256i, b: __m256i) -> __m256i { _mm256_mul_epu32(a, b) }
        fn add_halves(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
        fn sub_halves(a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi32(a, b) }
        fn min_halves(a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu32(a, b) }
        fn mul_halves(a: __m256i, b: __m256i) -> __m256i { _mm256_mullo_epi32(a, b) }
        fn dot_quarters(a: __m256i, b: __m256i) -> __m256i { _mm256_madd_epi16(a, b) }
        fn shift_left(a: __m256i, bits: u32) -> __m256i { _mm256_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right(a: __m256i, bits: u32) -> __m256i { _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits as i32)) }

        fn floats_of_bits(a: __m256i) -> __m256d { _mm256_castsi256_pd(a) }
        fn bits_of_floats(a: __m256d) -> __m256i { _mm256_castpd_si256(a) }
        fn add_floats(a: __m256d, b: __m256d) -> __m256d { _mm256_add_pd(a, b) }
        fn sub_floats(a: __m256d, b: __m256d) -> __m256d { _mm256_sub_pd(a, b) }
        fn mul_floats(a: __m256d, b: __m256d) -> __m256d { _mm256_mul_pd(a, b) }
        fn mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d { _mm256_fmadd_pd(a, b, c) }
        fn sub_product(c: __m256d, a: __m256d, b: __m256d) -> __m256d { _mm256_fnmadd_pd(a, b, c) }
        fn mul_sub_exact(a: __m256d, b: __m256d, q: __m256d, p: __m256d) -> __m256d {
            let rounded = _mm256_mul_pd(a, b);
            _mm256_add_pd(_mm256_fnmadd_pd(q, p, rounded), _mm256_fmsub_pd(a, b, rounded))
        }
        fn add_if_negative(a: __m256d, p: __m256d) -> __m256d {
            _mm256_add_pd(a, _mm256_and_pd(p, _mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd())))
        }

        fn mul_carryless(a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let (a0, a1) = (_mm256_castsi256_si128(a), _mm256_extracti128_si256::<1>(a));
            let (b0, b1) = (_mm256_castsi256_si128(b), _mm256_extracti128_si256::<1>(b));
            let even = _mm256_set_m128i(_mm_clmulepi64_si128::<0x00>(a1, b1), _mm_clmulepi64_si128::<0x00>(a0, b0));
            let odd = _mm256_set_m128i(_mm_clmulepi64_si128::<0x11>(a1, b1), _mm_clmulepi64_si128::<0x11>(a0, b0));
            (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd))
        }
        fn high_halves(even: __m256i, odd: __m256i) -> __m256i {
            _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(even), odd)
        }
        fn look_up_halves(table: __m256i, positions: __m256i) -> __m256i { _mm256_permutevar8x32_epi32(table, positions) }
        // Each block keeps to neighbouring lanes, so that only the first split crosses the middle of a vector.
        fn zip(a: __m256i, b: __m256i, blocks: usize) -> (__m256i, __m256i) {
            match blocks {
                2 => (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)),
                _ => (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
            }
        }
    }

    #[inline(always)]
    fn unzip(self, a: __m256i, b: __m256i, blocks: usize) -> (__m256i, __m256i) {
        self.zip(a, b, blocks)
    }
}
