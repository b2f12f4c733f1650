//! Bringing long fractions to lowest terms.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::{div_rem, gcd, product};
use crate::field::Ratio;
use crate::{Control, Result};

/// The denominator is not zero.
pub(crate) fn lowest_terms(numerator: &IBig, denominator: &UBig, control: &Control) -> Result<Ratio> {
    cancel(numerator, denominator, denominator, control)
}

/// Each numerator over the denominator. What one shares with it, their product does too. That is seldom much, so one
/// long gcd serves them all.
pub(crate) fn over_common_denominator(
    numerators: &[&IBig],
    denominator: &UBig,
    control: &Control,
) -> Result<Vec<Ratio>> {
    let mut all = IBig::ONE;
    for numerator in numerators.iter().filter(|numerator| !numerator.is_zero()) {
        all = div_rem(&product(&all, numerator, control)?.unsigned_abs(), denominator, control)?.1.into();
    }
    let shared = gcd(&all.unsigned_abs(), denominator, control)?;
    numerators.iter().map(|numerator| cancel(numerator, denominator, &shared, control)).collect()
}

/// `bound` divides the denominator, and holds all that a nonzero numerator shares with it.
fn cancel(numerator: &IBig, denominator: &UBig, bound: &UBig, control: &Control) -> Result<Ratio> {
    if numerator.is_zero() || denominator.is_one() {
        return Ok(numerator.clone().into());
    }
    let (sign, size) = numerator.clone().into_parts();
    let common = gcd(&size, bound, control)?;
    let above = IBig::from_parts(sign, div_rem(&size, &common, control)?.0);
    Ok(Ratio::of_coprime(above, div_rem(denominator, &common, control)?.0))
}
