//! High powers of x modulo a polynomial. Over QQ they are watched for growth.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::field::{Ratio, Stored};
use crate::integer::lowest_terms;
use crate::univariate::{Convolution, Modulus};
use crate::{Control, Field, Limit, Result, Vector, sequence};

/// The size of an element's code.
pub(super) fn bits(element: &impl Stored) -> usize {
    let code = element.code();
    code.numerator().bit_len() + code.denominator().bit_len()
}

/// The monic polynomial of least degree that fits the terms.
pub(super) fn minimal_polynomial<F: Convolution>(
    field: &F,
    name: &Field,
    terms: Vec<F::Element>,
    control: &Control,
) -> Result<Vec<F::Element>> {
    if terms.is_empty() {
        return Ok(vec![field.one()]);
    }
    let answer = sequence::Problem::new(vec![Vector::wrap(name, terms)]).solve(control)?;
    Ok(answer.minimal_polynomial.values(field).to_vec())
}

/// x^exponent modulo a monic polynomial. For a negative exponent, its constant has an inverse.
pub(super) fn power_of_x<F: Convolution>(
    field: &F,
    modulus: &[F::Element],
    exponent: &IBig,
    control: &Control,
) -> Result<Vec<F::Element>> {
    let degree = modulus.len() - 1;
    if degree == 0 {
        return Ok(Vec::new());
    }
    let Some(exponent) = exponent.as_ubig() else {
        // In y = 1/x, the power y^(d - 1 - exponent) has the same coefficients backwards.
        let mut mirrored: Vec<_> = modulus.iter().rev().cloned().collect();
        field.scale(&mut mirrored, &field.inv(&modulus[0]));
        let mut power = power_of_x(field, &mirrored, &(degree - 1 - exponent), control)?;
        power.resize(degree, field.zero());
        power.reverse();
        return Ok(power);
    };
    if field.size().is_none() {
        let modulus: Vec<Ratio> = modulus.iter().map(Stored::code).collect();
        return Ok(rational_power(&modulus, exponent, control)?.iter().map(Stored::of_code).collect());
    }
    let modulus = Modulus::new(field, modulus, control)?;
    let low_bits = exponent.bit_len().saturating_sub(u64::BITS as usize);
    let mut power = modulus.power_of_x(u64::try_from(exponent >> low_bits).expect("a word"), control)?;
    for bit in (0..low_bits).rev() {
        control.checkpoint()?;
        power = modulus.mul(&power, &power, control)?;
        if exponent.bit(bit) {
            power.insert(0, field.zero());
            power = modulus.reduce(&power, control)?;
        }
    }
    Ok(power)
}

/// With y = sx for a suitable s, the modulus is monic and whole, and no fraction arises until the end.
fn rational_power(modulus: &[Ratio], exponent: &UBig, control: &Control) -> Result<Vec<Ratio>> {
    let (degree, (scale, tail)) = (modulus.len() - 1, made_whole(modulus, control)?);
    let check = |bits: u128| {
        match scale.is_one() {
            true => control.check(Limit::NumberBits, bits, "the term's projected size in bits")?,
            // Bringing a fraction to lowest terms takes quadratic time.
            false => {
                control.check(Limit::NumberBits, bits.saturating_mul(16), "16 times the fraction's projected bits")?
            }
        }
        control.check(
            Limit::Size,
            bits.saturating_mul(degree as u128) / 2,
            "the bytes that finding the term would take",
        )
    };
    // Growth that is past every limit at this exponent is so at any greater one.
    let capped = u128::try_from(exponent).unwrap_or(u128::MAX).min(1 << 80);
    check(capped * (scale.bit_len() as u128 - 1))?;
    check(least_bits(&tail, capped, control)?)?;

    let (mut power, mut size) = (vec![IBig::ONE], 0);
    for remaining in (0..exponent.bit_len()).rev() {
        power = square(&power, exponent.bit(remaining).into(), control)?;
        while power.len() > degree {
            let (top, start) = (power.pop().expect("not empty"), power.len() - degree);
            if top.is_zero() {
                continue;
            }
            control.checkpoint()?;
            power[start..].iter_mut().zip(&tail).for_each(|(coefficient, c)| *coefficient -= &top * c);
        }
        let grown = power.iter().map(|c| c.unsigned_abs().bit_len()).max().unwrap_or(0);
        // Roots of unity add about one bit a doubling for each multiple root. Any other root doubles the gain each time.
        let gain = grown.saturating_sub(std::mem::replace(&mut size, grown));
        let is_exponential = gain > 4 * degree + 256 && exponent >> remaining >= UBig::from(4 * degree);
        check(if is_exponential { (gain as u128) << (remaining + 1).min(64) } else { grown as u128 })?;
    }
    let lowest = if scale.is_one() { UBig::ONE } else { scale.pow(capped as usize) };
    let fraction =
        |(i, c): (usize, IBig)| control.checkpoint().and_then(|()| lowest_terms(&(c * scale.pow(i)), &lowest, control));
    power.into_iter().enumerate().map(fraction).collect()
}

/// An s for which s^d f(y/s) is whole, and its coefficients below the leading one.
fn made_whole(f: &[Ratio], control: &Control) -> Result<(UBig, Vec<IBig>)> {
    let (degree, mut scale) = (f.len() - 1, UBig::ONE);
    let scaled = |i: usize, scale: &UBig| -> Result<Ratio> {
        control.checkpoint()?;
        let bytes = (degree as u128).pow(2) * (scale.bit_len() as u128 - 1) / 8;
        control.check(Limit::Size, bytes, "the size in bytes of the recurrence without fractions")?;
        Ok(&f[i] * &Ratio::from(scale.pow(degree - i)))
    };
    for i in (0..degree).rev() {
        scale = scaled(i, &scale)?.into_parts().1 * scale;
    }
    let tail = (0..degree).map(|i| Ok(scaled(i, &scale)?.into_parts().0)).collect::<Result<_>>()?;
    Ok((scale, tail))
}

/// A quick lower bound on the size of a power of x modulo x^d + `tail`. The sum of the k-th powers of the roots, which
/// Newton's identities give, is at most d times that of the largest.
fn least_bits(tail: &[IBig], exponent: u128, control: &Control) -> Result<u128> {
    const SMALL: usize = 64;
    let (degree, mut sums) = (tail.len(), Vec::<IBig>::new());
    for k in 1..=256 {
        control.checkpoint()?;
        let own = degree.checked_sub(k).map_or(IBig::ZERO, |i| &tail[i] * k);
        sums.push(-tail.iter().rev().zip(sums.iter().rev()).fold(own, |total, (c, sum)| total + c * sum));
        let bits = (&sums[k - 1]).unsigned_abs().bit_len().saturating_sub(degree.bit_len() + 1);
        if bits > SMALL {
            return Ok(exponent.saturating_sub(degree as u128) * bits as u128 / k as u128);
        }
    }
    Ok(0)
}

/// x^shift times the square.
fn square(a: &[IBig], shift: usize, control: &Control) -> Result<Vec<IBig>> {
    let mut square = vec![IBig::ZERO; 2 * a.len() - 1 + shift];
    for (i, first) in a.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        control.checkpoint()?;
        square[2 * i + shift] += first.sqr();
        let twice = first * 2u8;
        for (sum, second) in square[2 * i + shift..].iter_mut().zip(&a[i..]).skip(1) {
            control.checkpoint()?;
            *sum += &twice * second;
        }
    }
    Ok(square)
}
