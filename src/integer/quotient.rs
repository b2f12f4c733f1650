//! Division by a reciprocal from Newton's iteration. The reciprocal only estimates the quotient: the remainder is
//! exact throughout, and a short division finishes.

use dashu_base::{BitTest, DivRem, DivRemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::product::product;
use crate::tuning::crossover;
use crate::{Control, Result};

/// Bits kept beyond those that must be right.
const GUARD: usize = 32;

/// The bits in both divisor and quotient from which this beats `dashu`, as timed on AVX2.
fn newton_from() -> usize {
    64 * crossover(2000, 8)
}

/// `divisor` is not zero.
pub(crate) fn div_rem(dividend: &UBig, divisor: &UBig, control: &Control) -> Result<(UBig, UBig)> {
    let excess = dividend.bit_len().saturating_sub(divisor.bit_len());
    if excess.min(divisor.bit_len()) < newton_from() {
        return Ok(dividend.div_rem(divisor));
    }
    let precision = (excess / 2 + GUARD).min(divisor.bit_len());
    Divisor::new(divisor.clone(), precision, control)?.div_rem(dividend.clone(), control)
}

pub(super) struct Divisor {
    value: IBig,
    /// The bits of a quotient that one step finds.
    precision: usize,
    reciprocal: IBig,
}

impl Divisor {
    pub(super) fn new(value: UBig, precision: usize, control: &Control) -> Result<Self> {
        debug_assert!(precision > GUARD, "each step must gain");
        let value = IBig::from(value);
        Ok(Self { reciprocal: reciprocal(&value, precision, control)?, value, precision })
    }

    pub(super) fn div_rem(&self, dividend: UBig, control: &Control) -> Result<(UBig, UBig)> {
        let bits = self.value.bit_len();
        let mut quotient = IBig::ZERO;
        let mut rest = IBig::from(dividend);
        while rest.bit_len() > bits + 2 * GUARD {
            let shift = (rest.bit_len() - bits).saturating_sub(self.precision);
            let estimate = product(&(&rest >> (bits + shift)), &self.reciprocal, control)? >> self.precision;
            rest -= product(&estimate, &self.value, control)? << shift;
            quotient += estimate << shift;
        }
        let (last, remainder) = rest.div_rem_euclid(&self.value);
        Ok(((quotient + last).unsigned_abs(), remainder))
    }
}

/// 2^(bits + precision) / value, to within a few units.
fn reciprocal(value: &IBig, precision: usize, control: &Control) -> Result<IBig> {
    let top = value >> value.bit_len().saturating_sub(precision + GUARD);
    let bits = top.bit_len();
    if precision < newton_from() / 2 {
        return Ok((IBig::ONE << (bits + precision)) / top);
    }
    let half = precision / 2 + GUARD;
    let rough = reciprocal(&top, half, control)?;
    let error = (IBig::ONE << (bits + half)) - product(&top, &rough, control)?;
    let dropped = bits.saturating_sub(half);
    let correction = product(&rough, &(error >> dropped), control)? >> (bits + 2 * half - precision - dropped);
    Ok((rough << (precision - half)) + correction)
}
