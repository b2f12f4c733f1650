use dashu_base::{BitTest, DivRem, Gcd, Sign};
use dashu_int::{IBig, UBig};

use super::*;
use crate::Control;
use crate::field::Ratio;
use crate::tuning::Tuning;

/// Random bits, or all ones, which make the largest sums and the longest carries.
fn natural(most_words: usize, rng: &mut fastrand::Rng) -> UBig {
    let is_full = rng.u8(..4) == 0;
    let words: Vec<u64> =
        (0..rng.usize(1..=most_words)).map(|_| if is_full { u64::MAX } else { rng.u64(..) }).collect();
    (UBig::from_words(&words) >> rng.usize(..64)) | UBig::ONE
}

fn signed(most_words: usize, rng: &mut fastrand::Rng) -> IBig {
    IBig::from_parts(if rng.bool() { Sign::Positive } else { Sign::Negative }, natural(most_words, rng))
}

/// Runs a check at sizes on both sides of the crossovers, on every back end.
fn across_crossovers(check: impl Fn(usize, &mut fastrand::Rng, &Control)) {
    let mut rng = fastrand::Rng::with_seed(11);
    for tuning in Tuning::all() {
        let sizes: &[usize] = if tuning.low_crossovers { &[2, 9, 20, 40, 90, 200] } else { &[90, 1500, 6000] };
        for &words in sizes {
            for _ in 0..if words > 1000 { 1 } else { 6 } {
                tuning.apply(|| check(words, &mut rng, &Control::new()));
            }
        }
    }
}

#[test]
fn products_agree_with_dashu() {
    across_crossovers(|words, rng, control| {
        let [a, b, c, d] = [(); 4].map(|()| signed(words, rng));
        assert_eq!(product(&a, &b, control).unwrap(), &a * &b);
        let expected = [&a * &c + &b * &d, IBig::ZERO, IBig::ZERO + &d * &d, IBig::ZERO];
        let left = [a, b, IBig::ZERO, d.clone()];
        assert_eq!(matrix_product(&left, &[c, IBig::ZERO, d, IBig::ZERO], 2, control).unwrap(), expected);
    });
}

#[test]
fn quotients_and_digits_agree_with_dashu() {
    across_crossovers(|words, rng, control| {
        let divisor = natural(words, rng);
        let multiple = natural(2 * words, rng) * &divisor;
        for dividend in [natural(3 * words, rng), &multiple - UBig::ONE, multiple] {
            assert_eq!(div_rem(&dividend, &divisor, control).unwrap(), (&dividend).div_rem(&divisor));
        }
        let power = UBig::from(10u8).pow(rng.usize(1..20 * words));
        for number in [divisor, &power - UBig::ONE, power, UBig::ZERO] {
            let mut text = String::new();
            write_decimal(&mut text, &number);
            assert_eq!(text, number.to_string());
            assert_eq!(read_decimal(text.as_bytes(), control).unwrap(), number.clone().into());
            assert_eq!(read_decimal(format!("{text:0>400}").as_bytes(), control).unwrap(), number.into());
        }
    });
}

#[test]
fn gcds_agree_with_dashu() {
    across_crossovers(|words, rng, control| {
        let shared = natural(words / 2, rng);
        let [a, b] = [(); 2].map(|()| natural(words, rng) * &shared);
        assert_eq!(gcd(&a, &b, control).unwrap(), (&a).gcd(&b));
    });
}

#[test]
fn fractions_over_one_denominator_are_in_lowest_terms() {
    across_crossovers(|words, rng, control| {
        let factors = [(); 3].map(|()| natural(words.min(1000) / 2, rng));
        let denominator = factors[0].sqr() * &factors[1] * &factors[2];
        let numerators = [signed(words, rng) * &factors[0], IBig::ZERO, signed(9, rng) * &factors[1], IBig::NEG_ONE];
        let expected = numerators.each_ref().map(|numerator| Ratio::new(numerator, &denominator));
        assert_eq!(over_common_denominator(&numerators.each_ref(), &denominator, control).unwrap(), expected);
        assert_eq!(lowest_terms(&numerators[0], &denominator, control).unwrap(), expected[0]);
    });
}

#[test]
fn fractions_of_any_proportion_are_found_with_few_bits_to_spare() {
    across_crossovers(|words, rng, control| {
        let words = words.min(1000);
        let fraction = Ratio::new(&signed(words, rng), &natural(words, rng));
        let (numerator, denominator) = (fraction.numerator(), fraction.denominator());
        let bits = (numerator.bit_len() + denominator.bit_len() + 66).max(128);
        // Modulo a power of two, numbers that are all ones have other small fractions too.
        let mut modulus = UBig::from(3u8).pow((bits as f64 / 3f64.log2()) as usize + 1) + rng.u64(..);
        while !(&modulus).gcd(denominator).is_one() {
            modulus += 1u8;
        }
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
        let residue = (ring.reduce(numerator.clone()) * ring.reduce(denominator.clone()).inv().unwrap()).residue();
        assert_eq!(reconstruct_fraction(&residue, &modulus, control).unwrap(), Some(fraction));
    });
}
