//! The linear complexity test of NIST SP 800-22, section 2.10.
//!
//! The standard sorts a block of M bits with complexity L by T = (-1)^M (L - mean) + 2/9. That is always within 1/2 of
//! the integer L - M/2 for even M, and (M + 1)/2 - L for odd M, so the classes are found without floating point.

use super::shortest;
use crate::field::Binary;
use crate::{Control, Error, Result, Vector, parallel};

/// The outcome of [`BlockTest::run`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlockTest {
    /// The number of whole blocks; bits after the last are ignored.
    pub blocks: usize,
    /// The blocks in each class, from T at most -2.5 to T above 2.5.
    pub counts: [usize; 7],
    /// Pearson's statistic, with six degrees of freedom.
    pub chi_square: f64,
    /// The chance that random bits give a statistic at least as large.
    pub p_value: f64,
}

impl BlockTest {
    /// The share of each class among long random blocks.
    pub const PROBABILITIES: [f64; 7] =
        [1.0 / 96.0, 1.0 / 32.0, 1.0 / 8.0, 1.0 / 2.0, 1.0 / 4.0, 1.0 / 16.0, 1.0 / 48.0];

    /// Tests bits in blocks of `length`. The standard asks for at least 200 blocks of 500 to 5000 bits.
    pub fn run(bits: &Vector, length: usize, control: &Control) -> Result<Self> {
        if bits.field().size() != Some(2) {
            return Err(Error::input(format!("the block test is for bits, over GF(2), not {}", bits.field())));
        }
        if length == 0 || length > bits.len() {
            return Err(Error::input(format!("a block must have from 1 to {} bits, not {length}", bits.len())));
        }
        let blocks = bits.len() / length;
        let whole = &bits.values(&Binary)[..blocks * length];
        let counts = control.in_parallel(whole.len() > 1 << 15, || count(whole, length, control))?;
        let deviation =
            |(&count, share): (&usize, f64)| (count as f64 - share * blocks as f64).powi(2) / (share * blocks as f64);
        let chi_square: f64 = counts.iter().zip(Self::PROBABILITIES).map(deviation).sum();
        let half = chi_square / 2.0;
        Ok(Self { blocks, counts, chi_square, p_value: (-half).exp() * (1.0 + half + half * half / 2.0) })
    }
}

fn count(bits: &[u8], length: usize, control: &Control) -> Result<[usize; 7]> {
    const BITS_A_ROUND: usize = 1 << 18;
    let round = (BITS_A_ROUND / length).max(parallel::threads()) * length;
    let total = bits.len() / length;
    let mut counts = [0; 7];
    for (number, bits) in bits.chunks(round).enumerate() {
        control.checkpoint()?;
        let complexity =
            |block: usize| shortest(&Binary, &bits[block * length..][..length], control).map(|f| f.len() - 1);
        for complexity in parallel::map(bits.len() / length, complexity) {
            counts[class(complexity?, length)] += 1;
        }
        control.progress("blocks", (number * round + bits.len()) / length, total);
    }
    Ok(counts)
}

fn class(complexity: usize, length: usize) -> usize {
    let excess = complexity as i64 - length.div_ceil(2) as i64;
    let t = if length.is_multiple_of(2) { excess } else { -excess };
    (t.clamp(-3, 3) + 3) as usize
}

#[cfg(test)]
mod tests {
    use dashu_base::BitTest;
    use dashu_int::UBig;

    use super::*;
    use crate::Field;

    fn over_two(bits: Vec<u8>) -> Vector {
        Vector::wrap(&Field::prime(2).unwrap(), bits)
    }

    /// The sum of 1/((from + 1) ... k) over from < k <= to, as a fraction.
    fn factorial_series(from: u32, to: u32) -> (UBig, UBig) {
        if to == from + 1 {
            return (UBig::ONE, to.into());
        }
        let middle = from.midpoint(to);
        let ((p, q), (r, s)) = (factorial_series(from, middle), factorial_series(middle, to));
        (p * &s + r, q * s)
    }

    #[test]
    fn a_million_bits_of_e_give_the_counts_of_the_standard() {
        const BITS: usize = 1_000_000;
        let (p, q) = factorial_series(0, 70_000);
        let e = ((p + &q) << (BITS - 2)) / q;
        let test = BlockTest::run(
            &over_two((0..BITS).rev().map(|place| e.bit(place).into()).collect()),
            1000,
            &Control::new(),
        )
        .unwrap();
        assert_eq!(test.counts, [11, 31, 116, 501, 258, 57, 26]);
        assert!((test.p_value - 0.8447).abs() < 5e-5, "{}", test.p_value);
    }

    #[test]
    fn classes_follow_the_formula_for_odd_and_even_lengths() {
        for length in 1..60 {
            let m = length as f64;
            let sign = if length % 2 == 0 { 1.0 } else { -1.0 };
            let mean = m / 2.0 + (9.0 - sign) / 36.0 - (m / 3.0 + 2.0 / 9.0) / m.exp2();
            for complexity in 0..=length {
                let t = sign * (complexity as f64 - mean) + 2.0 / 9.0;
                let expected = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5].iter().filter(|&&bound| t > bound).count();
                assert_eq!(class(complexity, length), expected, "{complexity} of {length}");
            }
        }
    }

    #[test]
    fn all_blocks_of_a_length_give_the_expected_shares() {
        for length in [10, 11] {
            let bits =
                (0..1 << length).flat_map(|block: usize| (0..length).map(move |place| (block >> place & 1) as u8));
            let test = BlockTest::run(&over_two(bits.collect()), length, &Control::new()).unwrap();
            let expected = BlockTest::PROBABILITIES.map(|share| share * test.blocks as f64);
            assert!(
                test.counts.iter().zip(expected).all(|(&count, expected)| (count as f64 - expected).abs() < 1.0),
                "{test:?}"
            );
        }
    }
}
