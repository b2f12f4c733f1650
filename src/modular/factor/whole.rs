//! Polynomials with integer coefficients.

use dashu_base::{BitTest, DivRem, Gcd, Signed};
use dashu_int::{IBig, UBig};

use crate::{Control, Result};

/// Without its content, and with a positive leading coefficient.
pub(super) fn primitive(f: Vec<IBig>) -> Vec<IBig> {
    let leading = f.last().expect("a nonzero polynomial");
    let content = f.iter().fold(leading.clone(), |content, c| (&content).gcd(c).into());
    let content = if leading.is_negative() { -content } else { content };
    if content.is_one() { f } else { f.iter().map(|c| c / &content).collect() }
}

/// The representative nearest to zero.
pub(super) fn centred(residue: &UBig, modulus: &UBig) -> IBig {
    if residue << 1 > *modulus { residue.as_ibig() - modulus } else { residue.as_ibig().clone() }
}

pub(super) fn product(a: &[IBig], b: &[IBig], control: &Control) -> Result<Vec<IBig>> {
    let mut product = vec![IBig::ZERO; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        control.checkpoint()?;
        product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    Ok(product)
}

/// Mignotte's bound: the coefficients of a factor g of f, times those of f / g, have fewer bits than this.
pub(super) fn factor_bits(f: &[IBig]) -> usize {
    f.len() + f.len().bit_len() + f.iter().map(IBig::bit_len).max().unwrap_or(0)
}

/// `f / divisor`, if that is a polynomial with integer coefficients. The constant of `f` is not zero.
pub(super) fn exact_quotient(f: &[IBig], divisor: &[IBig], control: &Control) -> Result<Option<Vec<IBig>>> {
    if divisor.len() > f.len() || divisor[0].is_zero() || !(&f[0] % &divisor[0]).is_zero() {
        return Ok(None);
    }
    let (leading, lower) = divisor.split_last().expect("not zero");
    let most_bits = factor_bits(f);
    let mut rest = f.to_vec();
    let mut quotient = vec![IBig::ZERO; f.len() - lower.len()];
    for (i, slot) in quotient.iter_mut().enumerate().rev() {
        control.checkpoint()?;
        let (c, remainder) = rest.pop().expect("one for each").div_rem(leading);
        if !remainder.is_zero() || c.bit_len() > most_bits {
            return Ok(None);
        }
        if !c.is_zero() {
            rest[i..].iter_mut().zip(lower).for_each(|(rest, lower)| *rest -= &c * lower);
        }
        *slot = c;
    }
    Ok(rest.iter().all(IBig::is_zero).then_some(quotient))
}
