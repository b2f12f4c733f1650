//! Rational functions in lowest terms.

use super::{Poly, PolyRing};
use crate::Result;

/// A quotient of coprime polynomials whose denominator is positive over ZZ, and monic over GF(p).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fraction {
    pub(crate) numerator: Poly,
    pub(crate) denominator: Poly,
}

impl Fraction {
    pub(crate) fn zero() -> Self {
        Poly::zero().into()
    }

    pub(crate) fn one() -> Self {
        Poly::one().into()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.numerator.is_constant() && self.denominator.is_constant()
    }
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Self {
        Self { numerator, denominator: Poly::one() }
    }
}

impl PolyRing<'_> {
    /// `denominator` is not zero.
    pub(crate) fn fraction(&self, numerator: &Poly, denominator: &Poly) -> Result<Fraction> {
        if numerator.is_zero() || denominator.is_one() {
            return Ok(numerator.clone().into());
        }
        let (_, numerator, denominator) = self.cofactors(numerator, denominator)?;
        Ok(self.coprime_fraction(numerator, denominator))
    }

    pub(crate) fn coprime_fraction(&self, numerator: Poly, denominator: Poly) -> Fraction {
        let leading = &denominator.terms()[0].1;
        let factor = self.inverse(leading).unwrap_or_else(|| leading.signum());
        if factor.is_one() {
            return Fraction { numerator, denominator };
        }
        Fraction { numerator: self.scale(&numerator, &factor), denominator: self.scale(&denominator, &factor) }
    }

    pub(crate) fn negative(&self, a: &Fraction) -> Fraction {
        Fraction { numerator: self.neg(&a.numerator), denominator: a.denominator.clone() }
    }

    /// Only the common factor of the denominators can cancel.
    pub(crate) fn sum(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        if a.denominator == b.denominator {
            return self.fraction(&self.add(&a.numerator, &b.numerator), &a.denominator);
        }
        let (common, a_rest, b_rest) = self.cofactors(&a.denominator, &b.denominator)?;
        let part = self.fraction(&self.dot(&[(&a.numerator, &b_rest), (&b.numerator, &a_rest)])?, &common)?;
        Ok(self.coprime_fraction(part.numerator, self.mul(&part.denominator, &self.mul(&a_rest, &b_rest)?)?))
    }

    pub(crate) fn product(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        if a.is_zero() || b.is_zero() {
            return Ok(Fraction::zero());
        }
        let (left, right) =
            (self.fraction(&a.numerator, &b.denominator)?, self.fraction(&b.numerator, &a.denominator)?);
        let numerator = self.mul(&left.numerator, &right.numerator)?;
        Ok(Fraction { numerator, denominator: self.mul(&left.denominator, &right.denominator)? })
    }

    /// `b` is not zero.
    pub(crate) fn quotient(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.product(a, &self.coprime_fraction(b.denominator.clone(), b.numerator.clone()))
    }

    pub(crate) fn shift_fraction(&self, a: &Fraction, by: &[i32]) -> Result<Fraction> {
        Ok(Fraction { numerator: self.shift(&a.numerator, by)?, denominator: self.shift(&a.denominator, by)? })
    }
}
