//! Rational reconstruction: the small integer or fraction that has a given residue.

use dashu_base::{Abs, BitTest, DivRem, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// The bits that a fraction may take. The rest of the modulus makes a chance fit unlikely.
fn room(modulus: &UBig) -> usize {
    modulus.bit_len() - (modulus.bit_len() / 2).min(64)
}

/// A fraction congruent to `residue` whose numerator and denominator together are well below the modulus, in any
/// proportion (Monagan, "Maximal quotient rational reconstruction").
pub(crate) fn reconstruct_fraction(residue: &UBig, modulus: &UBig) -> Option<RBig> {
    // Each row is a remainder and its cofactor of `residue`.
    let mut rows = [(IBig::from(modulus.clone()), IBig::ZERO), (IBig::from(residue.clone()), IBig::ONE)];
    loop {
        let [high, low] = rows;
        if low.0.is_zero() {
            return residue.is_zero().then_some(RBig::ZERO);
        }
        if low.0.bit_len() + low.1.clone().abs().bit_len() <= room(modulus) + 1 {
            return Some(RBig::from_parts_signed(low.0, low.1));
        }
        rows = match leading_steps(&high.0, &low.0) {
            Some(steps) => steps.map(|(a, b)| {
                let row = (&high.0 * a + &low.0 * b, &high.1 * a + &low.1 * b);
                if row.0.sign() == Sign::Negative { (-row.0, -row.1) } else { row }
            }),
            None => {
                let (quotient, rest) = (&high.0).div_rem(&low.0);
                let next = (rest, high.1 - quotient * &low.1);
                [low, next]
            }
        };
        if rows[0].0 < rows[1].0 {
            rows.swap(0, 1);
        }
    }
}

/// Lehmer's method: the Euclidean steps that the leading bits decide. They end before any quotient large enough to
/// mark a fraction, and a wrong last one costs nothing, since every step can be undone.
fn leading_steps(high: &IBig, low: &IBig) -> Option<[(i64, i64); 2]> {
    let shift = high.bit_len().checked_sub(126)?;
    let leading = |n: &IBig| u128::try_from(n >> shift).ok();
    let (mut high, mut low, mut rows) = (leading(high)?, leading(low)?, [(1, 0), (0, 1)]);
    while low >> 72 > 0 {
        let quotient = (high / low) as i64;
        (high, low) = (low, high - quotient as u128 * low);
        rows = [rows[1], (rows[0].0 - quotient * rows[1].0, rows[0].1 - quotient * rows[1].1)];
    }
    (rows[0] != (1, 0)).then_some(rows)
}
