//! Short dense polynomials over [`Scalars`], which no [`Arithmetic`](crate::field::Arithmetic) covers when there are
//! parameters. Constant first, with no leading zero.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::scalars::Scalars;
use crate::multivariate::rational::{Fraction, Poly};
use crate::{Error, Limit, Result};

pub(crate) type Dense = Vec<Fraction>;

pub(super) fn trim(a: &mut Dense) {
    a.truncate(a.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1));
}

impl Scalars<'_> {
    /// The coefficients of the powers of one variable.
    pub(crate) fn dense(&self, a: &Poly, variable: usize) -> Dense {
        let layout = self.ring.layout;
        let mut parts: Vec<Vec<_>> = Vec::new();
        for (monomial, c) in a.terms() {
            let exponent = layout.exponent(*monomial, variable);
            parts.resize(parts.len().max(exponent as usize + 1), Vec::new());
            parts[exponent as usize].push((monomial - layout.power(variable, exponent), c.clone()));
        }
        parts.into_iter().map(|terms| self.ring.collect(terms).into()).collect()
    }

    /// The value at `x`, which may be a variable.
    pub(crate) fn horner(&self, a: &[Fraction], x: &Fraction) -> Result<Fraction> {
        a.iter().rev().try_fold(Fraction::zero(), |value, c| {
            self.control.checkpoint()?;
            self.add(&self.mul(&value, x)?, c)
        })
    }

    /// `sum += c x^shift a`, which may leave leading zeros.
    pub(super) fn add_scaled(&self, sum: &mut Dense, c: &Fraction, shift: usize, a: &[Fraction]) -> Result<()> {
        if c.is_zero() {
            return Ok(());
        }
        self.control.checkpoint()?;
        sum.resize(sum.len().max(shift + a.len()), Fraction::zero());
        sum[shift..].iter_mut().zip(a).try_for_each(|(sum, a)| self.add_product(sum, c, a))
    }

    pub(super) fn product(&self, a: &[Fraction], b: &[Fraction]) -> Result<Dense> {
        let mut product = Dense::new();
        a.iter().enumerate().try_for_each(|(shift, c)| self.add_scaled(&mut product, c, shift, b))?;
        trim(&mut product);
        Ok(product)
    }

    /// The leading coefficient is a unit.
    pub(super) fn monic(&self, a: Dense) -> Result<Dense> {
        let scale = a.last().and_then(|leading| self.inverse(leading));
        self.product(&[scale.ok_or_else(|| Error::internal("a leading coefficient has no inverse"))?], &a)
    }

    /// Returns the quotient by a monic polynomial, and leaves the remainder.
    pub(super) fn divide(&self, rest: &mut Dense, divisor: &[Fraction]) -> Result<Dense> {
        let lower = &divisor[..divisor.len() - 1];
        let mut quotient = Dense::new();
        while let Some(top) = (rest.len() > lower.len()).then(|| rest.pop()).flatten() {
            let shift = rest.len() - lower.len();
            self.add_scaled(rest, &self.neg(&top), shift, lower)?;
            quotient.push(top);
        }
        trim(rest);
        quotient.reverse();
        Ok(quotient)
    }

    pub(super) fn product_modulo(&self, a: &[Fraction], b: &[Fraction], modulus: &[Fraction]) -> Result<Dense> {
        let mut product = self.product(a, b)?;
        self.divide(&mut product, modulus).map(|_| product)
    }

    pub(super) fn inverse_modulo(&self, a: &[Fraction], modulus: &[Fraction]) -> Result<Dense> {
        // Each remainder is its cofactor times `a`.
        let mut high = (modulus.to_vec(), Dense::new());
        let mut low = (a.to_vec(), vec![Fraction::one()]);
        loop {
            let Some(scale) = low.0.last().and_then(|leading| self.inverse(leading)) else {
                return Err(Error::unsupported("the closed form needs factors of a polynomial in the parameters"));
            };
            let scale = [scale];
            low = (self.product(&scale, &low.0)?, self.product(&scale, &low.1)?);
            if low.0.len() == 1 {
                return Ok(low.1);
            }
            let quotient = self.divide(&mut high.0, &low.0)?;
            self.add_scaled(&mut high.1, &self.integer(-1), 0, &self.product(&quotient, &low.1)?)?;
            std::mem::swap(&mut high, &mut low);
        }
    }

    /// Refuses a result that is too large as soon as the growth of the squares shows it.
    pub(super) fn power_modulo(&self, base: &[Fraction], exponent: &UBig, modulus: &[Fraction]) -> Result<Dense> {
        let mut power = self.product_modulo(&[Fraction::one()], &[Fraction::one()], modulus)?;
        let mut size = 0;
        for remaining in (0..exponent.bit_len()).rev() {
            power = self.product_modulo(&power, &power, modulus)?;
            if exponent.bit(remaining) {
                power = self.product_modulo(base, &power, modulus)?;
            }
            let grown = power.iter().map(|c| c.numerator.bits().max(c.denominator.bits())).max().unwrap_or(0);
            let gain = grown.saturating_sub(std::mem::replace(&mut size, grown));
            // A root of unity adds a bit for each multiplicity. Any other root doubles its gain each time.
            if gain > 4 * modulus.len() + 256 && exponent >> remaining > UBig::from(4 * modulus.len()) {
                let projected = UBig::from(gain) << (remaining + 1);
                self.control.check(Limit::NumberBits, &projected, "the term's projected size in bits")?;
                self.control.check(
                    Limit::Size,
                    projected * modulus.len() / 2u8,
                    "the bytes that finding the term takes",
                )?;
            }
        }
        Ok(power)
    }
}
