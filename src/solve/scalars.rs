//! The values of a recurrence: fractions, residues modulo any number, or rational functions of parameters.
//!
//! All are a [`Fraction`], so that nothing is compiled for each field. Numbers take a short cut past the polynomials.

use dashu_base::{BitTest, ExtendedGcd, RemEuclid, UnsignedAbs};
use dashu_int::IBig;

use super::problem::Problem;
use crate::integer;
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::{Control, Field, Limit, Result};

pub(crate) struct Scalars<'a> {
    pub(crate) ring: PolyRing<'a>,
    pub(crate) control: &'a Control,
    pub(super) field: Field,
}

/// The numerator and the denominator of a number.
pub(super) fn number(a: &Fraction) -> Option<(&IBig, &IBig)> {
    static ZERO: IBig = IBig::ZERO;
    let numerator = if a.is_zero() { &ZERO } else { a.numerator.as_constant()? };
    Some((numerator, a.denominator.as_constant()?))
}

/// The value of a whole number.
pub(super) fn whole(a: &Fraction) -> Option<&IBig> {
    number(a).filter(|(_, denominator)| denominator.is_one()).map(|(numerator, _)| numerator)
}

pub(super) fn bits(n: &IBig) -> usize {
    let words = n.as_sign_words().1;
    words.last().map_or(0, |top| (words.len() - 1) * 8 * size_of_val(top) + top.bit_len())
}

pub(super) fn gcd(a: &IBig, b: &IBig, control: &Control) -> Result<IBig> {
    if a.is_one() || b.is_one() {
        return Ok(IBig::ONE);
    }
    Ok(integer::gcd(&a.unsigned_abs(), &b.unsigned_abs(), control)?.into())
}

/// The quotient by a positive number, rounded towards zero, and the size of the remainder.
pub(super) fn div_rem(a: &IBig, b: &IBig, control: &Control) -> Result<(IBig, IBig)> {
    if b.is_one() {
        return Ok((a.clone(), IBig::ZERO));
    }
    let (quotient, rest) = integer::div_rem(&a.unsigned_abs(), &b.unsigned_abs(), control)?;
    Ok((IBig::from_parts(a.sign(), quotient), rest.into()))
}

impl<'a> Scalars<'a> {
    pub(crate) fn new(problem: &Problem, control: &'a Control) -> Self {
        let ring = PolyRing::new(problem.spare() + 1, &problem.field.characteristic(), control);
        Self { ring, control, field: problem.field.clone() }
    }

    pub(crate) fn integer(&self, n: impl Into<IBig>) -> Fraction {
        self.ring.constant(n.into()).into()
    }

    /// Over QQ, with a positive denominator.
    pub(super) fn ratio(&self, numerator: &IBig, denominator: &IBig) -> Result<Fraction> {
        let common = gcd(numerator, denominator, self.control)?;
        self.coprime(self.cancel(numerator, &common)?, self.cancel(denominator, &common)?)
    }

    fn coprime(&self, numerator: IBig, denominator: IBig) -> Result<Fraction> {
        self.check_bits(bits(&numerator).max(bits(&denominator)))?;
        Ok(Fraction { numerator: self.ring.constant(numerator), denominator: self.ring.constant(denominator) })
    }

    fn cancel(&self, a: &IBig, factor: &IBig) -> Result<IBig> {
        Ok(div_rem(a, factor, self.control)?.0)
    }

    pub(super) fn check_bits(&self, bits: impl TryInto<u64>) -> Result<()> {
        self.control.check(Limit::NumberBits, bits, "a value's size in bits")
    }

    /// The image of a polynomial over the integers.
    pub(super) fn image(&self, a: &Poly) -> Fraction {
        self.ring.collect(a.terms().to_vec()).into()
    }

    /// The same, with numbers for the first variables.
    pub(super) fn at(&self, a: &Poly, point: &[IBig]) -> Result<Fraction> {
        let layout = self.ring.layout;
        let mut terms = a.terms().to_vec();
        for (variable, value) in point.iter().enumerate() {
            let value = self.ring.modulus().map_or_else(|| value.clone(), |m| value.rem_euclid(m).into());
            for (monomial, c) in &mut terms {
                let exponent = layout.exponent(*monomial, variable);
                if exponent > 0 {
                    self.check_bits(exponent as usize * bits(&value))?;
                    if exponent > 64 {
                        self.control.checkpoint()?;
                    }
                    *monomial -= layout.power(variable, exponent);
                    *c *= value.pow(exponent as usize);
                }
            }
        }
        Ok(self.ring.collect(terms).into())
    }

    /// The value of a quotient of polynomials over the integers, if it has one.
    pub(super) fn quotient_at(&self, a: &Fraction, point: &[IBig]) -> Result<Option<Fraction>> {
        let Some(inverse) = self.inverse(&self.at(&a.denominator, point)?) else { return Ok(None) };
        self.mul(&self.at(&a.numerator, point)?, &inverse).map(Some)
    }

    pub(crate) fn neg(&self, a: &Fraction) -> Fraction {
        self.ring.negative(a)
    }

    pub(crate) fn add(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        if a.is_zero() || b.is_zero() {
            return Ok(if a.is_zero() { b } else { a }.clone());
        }
        let Some(((x, u), (y, v))) = number(a).zip(number(b)) else { return self.ring.sum(a, b) };
        if u.is_one() && v.is_one() {
            return Ok(self.integer(x + y));
        }
        // Only the common factor of the denominators can cancel.
        let times = |a: &IBig, b: &IBig| integer::product(a, b, self.control);
        let common = gcd(u, v, self.control)?;
        let u_rest = self.cancel(u, &common)?;
        let sum = times(x, &self.cancel(v, &common)?)? + times(y, &u_rest)?;
        if sum.is_zero() {
            return Ok(Fraction::zero());
        }
        let factor = gcd(&sum, &common, self.control)?;
        self.coprime(self.cancel(&sum, &factor)?, times(&u_rest, &self.cancel(v, &factor)?)?)
    }

    pub(crate) fn mul(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        if a.is_zero() || b.is_zero() {
            return Ok(Fraction::zero());
        }
        let Some(((x, u), (y, v))) = number(a).zip(number(b)) else { return self.ring.product(a, b) };
        let times = |a: &IBig, b: &IBig| integer::product(a, b, self.control);
        if u.is_one() && v.is_one() {
            self.check_bits(bits(x) + bits(y) - 1)?;
            return Ok(self.integer(times(x, y)?));
        }
        let left = gcd(x, v, self.control)?;
        let right = gcd(y, u, self.control)?;
        self.coprime(
            times(&self.cancel(x, &left)?, &self.cancel(y, &right)?)?,
            times(&self.cancel(u, &right)?, &self.cancel(v, &left)?)?,
        )
    }

    /// `sum += a b`.
    pub(crate) fn add_product(&self, sum: &mut Fraction, a: &Fraction, b: &Fraction) -> Result<()> {
        if !a.is_zero() && !b.is_zero() {
            let product = self.mul(a, b)?;
            *sum = if sum.is_zero() { product } else { self.add(sum, &product)? };
        }
        Ok(())
    }

    /// `None` for zero and its divisors.
    pub(crate) fn inverse(&self, a: &Fraction) -> Option<Fraction> {
        match self.ring.modulus().zip(whole(a)) {
            _ if a.is_zero() => None,
            Some((m, residue)) => {
                let (gcd, inverse, _) = residue.gcd_ext(m);
                gcd.is_one().then(|| self.integer(inverse))
            }
            None => Some(self.ring.coprime_fraction(a.denominator.clone(), a.numerator.clone())),
        }
    }

    /// `None` if one of the powers is.
    pub(super) fn product_of_powers(&self, powers: &[(Fraction, IBig)]) -> Result<Option<Fraction>> {
        let mut product = Fraction::one();
        for (base, exponent) in powers {
            let Some(power) = self.power(base, exponent)? else { return Ok(None) };
            product = self.mul(&product, &power)?;
        }
        Ok(Some(product))
    }

    /// `None` for a negative power of what has no inverse.
    pub(crate) fn power(&self, base: &Fraction, exponent: &IBig) -> Result<Option<Fraction>> {
        let base = if *exponent < IBig::ZERO { self.inverse(base) } else { Some(base.clone()) };
        let Some(base) = base else { return Ok(None) };
        if exponent.is_one() {
            return Ok(Some(base));
        }
        let exponent = exponent.unsigned_abs();
        if self.ring.modulus().is_none() {
            let growth = base.numerator.bits().max(base.denominator.bits()) - 1;
            self.check_bits(&exponent * growth)?;
        }
        let mut power = Fraction::one();
        for bit in (0..exponent.bit_len()).rev() {
            if bit % 16 == 15 {
                self.control.checkpoint()?;
            }
            power = self.mul(&power, &power)?;
            if exponent.bit(bit) {
                power = self.mul(&power, &base)?;
            }
        }
        Ok(Some(power))
    }
}
