//! Rational functions.

use super::{Element, Polynomial, Ring};
use num_bigint::BigInt;

/// Coprime polynomials, the denominator monic.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl Fraction {
    pub fn whole(ring: &Ring, numerator: Polynomial) -> Self {
        Self { numerator, denominator: ring.one() }
    }

    pub fn add(&self, other: &Self, ring: &Ring) -> Self {
        let (common, left, right) = ring.cancel(&self.denominator, &other.denominator);
        let sum = ring.add(ring.mul(&right, &self.numerator), ring.mul(&left, &other.numerator));
        if sum.is_zero() {
            return Self::whole(ring, sum);
        }
        // The sum is already coprime to `left` and `right`.
        let (_, numerator, common) = ring.cancel(&sum, &common);
        Self { numerator, denominator: ring.mul(&common, &ring.mul(&left, &right)) }
    }

    pub fn mul(&self, other: &Self, ring: &Ring) -> Self {
        let (_, a, d) = ring.cancel(&self.numerator, &other.denominator);
        let (_, c, b) = ring.cancel(&other.numerator, &self.denominator);
        Self { numerator: ring.mul(&a, &c), denominator: ring.mul(&b, &d) }
    }

    pub fn inverse(&self, ring: &Ring) -> Self {
        let factor = ring.field.inverse(self.numerator.leading_coefficient());
        Self { numerator: ring.scale(&factor, &self.denominator), denominator: ring.scale(&factor, &self.numerator) }
    }

    /// `None` at a pole.
    pub fn evaluate(&self, point: &[i64], ring: &Ring) -> Option<Element> {
        let field = &ring.field;
        let value = |f: &Polynomial| {
            f.terms().iter().fold(field.zero(), |sum, (term, coefficient)| {
                let powers = point.iter().zip(&term.exponents).map(|(&x, &power)| BigInt::from(x).pow(power as u32));
                field.add(&sum, &field.mul(coefficient, &field.integer(powers.product::<BigInt>())))
            })
        };
        let denominator = value(&self.denominator);
        (!denominator.is_zero()).then(|| field.mul(&value(&self.numerator), &field.inverse(&denominator)))
    }

    /// A shift keeps leading terms and common factors, so the result is in lowest terms too.
    pub fn shift(&self, steps: &[i64], ring: &Ring) -> Self {
        let shift = |f: &Polynomial| {
            steps.iter().enumerate().filter(|(_, step)| **step != 0).fold(f.clone(), |f, (variable, &step)| {
                let moved = ring.add(ring.variable(variable), ring.constant(ring.field.integer(step)));
                ring.substitute(&f, variable, &moved)
            })
        };
        Self { numerator: shift(&self.numerator), denominator: shift(&self.denominator) }
    }
}
