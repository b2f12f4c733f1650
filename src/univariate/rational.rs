//! Products and quotients over QQ. With denominators cleared, a coefficient costs one gcd, and not several for each of
//! its products.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::multiplier::Schoolbook;
use super::trimmed;
use crate::field::{Ratio, Rationals, clear_denominators};
use crate::{Control, Result, check_memory};

pub(super) struct InIntegers;

impl Schoolbook<Ratio> for InIntegers {
    fn add_product(&self, sum: &mut [Ratio], start: usize, a: &[Ratio], b: &[Ratio]) {
        let (a, a_scale) = clear_denominators(a);
        let (b, b_scale) = clear_denominators(b);
        let denominator = a_scale * b_scale;
        for (position, sum) in (start..).zip(sum) {
            let overlap = (position + 1).saturating_sub(b.len())..a.len().min(position + 1);
            *sum = &*sum + &Ratio::new(&overlap.map(|i| &a[i] * &b[position - i]).sum::<IBig>(), &denominator);
        }
    }

    fn add_all(&self, sum: &mut [Ratio], a: &[Ratio]) {
        Rationals.add_all(sum, a);
    }
}

/// Long division, which leaves the remainder in `rest`. The coefficients that a step changes share one denominator,
/// which gains only what that step needs.
pub(super) fn divide(rest: &mut Vec<Ratio>, divisor: &[Ratio], control: &Control) -> Result<Vec<Ratio>> {
    let length = (rest.len() + 1).saturating_sub(divisor.len());
    if length == 0 {
        *rest = trimmed(std::mem::take(rest));
        return Ok(Vec::new());
    }
    let (mut lower, scale) = clear_denominators(divisor);
    let leading = lower.pop().expect("a nonzero divisor");
    let (mut whole, mut denominator) = clear_denominators(rest);
    let mut gained = UBig::ONE;
    let mut quotient = vec![Ratio::ZERO; length];
    for (start, c) in quotient.iter_mut().enumerate().rev() {
        control.checkpoint()?;
        whole[start] *= &gained;
        let top = whole.pop().expect("it is as long as the divisor");
        if top.is_zero() {
            continue;
        }
        let common = (&top).gcd(&leading);
        let factor = (&leading).unsigned_abs() / &common;
        let multiple = top / common * leading.sign();
        check_memory(lower.len().saturating_mul(multiple.bit_len().max(denominator.bit_len()) / 8))?;
        if !factor.is_one() {
            whole[start..].iter_mut().for_each(|entry| *entry *= &factor);
            denominator *= &factor;
            gained *= factor;
        }
        for (entry, tap) in whole[start..].iter_mut().zip(&lower).filter(|(_, tap)| !tap.is_zero()) {
            control.checkpoint()?;
            *entry -= &multiple * tap;
        }
        *c = Ratio::new(&(multiple * &scale), &denominator);
    }
    let fraction = |entry: &IBig| control.checkpoint().map(|()| Ratio::new(entry, &denominator));
    *rest = trimmed(whole.iter().map(fraction).collect::<Result<_>>()?);
    Ok(quotient)
}
