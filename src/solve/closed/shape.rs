//! The factors with which a hypergeometric term is written, given how often each class of factors is in its ratio.

use dashu_int::IBig;

use super::classes::{Class, centre, degree};
use super::factor::Factor;
use crate::Result;
use crate::multivariate::rational::{Fraction, Poly};
use crate::solve::scalars::{Scalars, number, whole};

/// Γ(n + 1/q) ... Γ(n + q/q) is written as (qn)! up to this q.
const LARGEST_SCALE: i64 = 30;

/// A factor so far from the base of its class is worth a rational function rather than a factorial of its own.
const NEAR: i32 = 6;

#[derive(Default)]
pub(super) struct Shape {
    pub(super) factors: Vec<(Factor, i64)>,
}

impl Shape {
    /// The product of each class's base to its exponent, up to a power z^n.
    pub(super) fn of_bases(exponents: &[(&Class, i64)], scalars: &Scalars) -> Result<Self> {
        let mut shape = Self::default();
        for (class, exponent) in exponents {
            shape.multiply_by_product(&class.base, *exponent, scalars)?;
        }
        shape.gather(scalars)?;
        Ok(shape)
    }

    /// The solution from `first` on of a recurrence of order 1, up to z^n and a small rational function.
    pub(super) fn of_ratio(classes: &[Class], first: i64, scalars: &Scalars) -> Result<Self> {
        let mut shape = Self::default();
        for class in classes {
            // The whole numbers' base is n + 1.
            let is_whole = degree(&class.base, scalars) == 1 && whole(&centre(&class.base, scalars)?).is_some();
            let ends = |shift: i32| is_whole && -i64::from(shift) > first;
            let is_near = |(shift, _): &(i32, i64)| shift.abs() <= NEAR && !ends(*shift);
            if class.members.iter().all(is_near) {
                shape.multiply_by_product(&class.base, class.total(|_, _| true), scalars)?;
                continue;
            }
            for &(shift, times) in &class.members {
                if ends(shift) {
                    let offset = (-first).max(0);
                    shape.multiply(
                        Factor::Choose { top: scalars.integer(offset - i64::from(shift) - 1), offset },
                        times,
                    );
                    shape.multiply(Factor::factorial(offset), times);
                } else {
                    shape.multiply_by_product(&scalars.ring.shift(&class.base, &[shift])?, times, scalars)?;
                }
            }
        }
        shape.gather(scalars)?;
        Ok(shape)
    }

    /// By a power of the product of an irreducible polynomial's values below n.
    fn multiply_by_product(&mut self, polynomial: &Poly, exponent: i64, scalars: &Scalars) -> Result<()> {
        if degree(polynomial, scalars) > 1 {
            self.multiply(Factor::Product(polynomial.clone()), exponent);
            return Ok(());
        }
        let a = centre(polynomial, scalars)?;
        match whole(&a) {
            Some(a) => self.multiply(Factor::factorial(super::small(a)? - 1), exponent),
            // Unlike Γ(n - m)/Γ(-m), this keeps its meaning at a whole m.
            None if number(&a).is_none() && a.numerator.is_negative() => {
                self.multiply(Factor::Choose { top: scalars.neg(&a), offset: 0 }, exponent);
                self.multiply(Factor::factorial(0), exponent);
            }
            None => self.multiply(Factor::Rising(a), exponent),
        }
        Ok(())
    }

    fn multiply(&mut self, factor: Factor, exponent: i64) {
        match self.factors.iter_mut().find(|own| own.0 == factor) {
            Some(own) => own.1 += exponent,
            None => self.factors.push((factor, exponent)),
        }
        self.factors.retain(|own| own.1 != 0);
    }

    fn exponent(&self, factor: &Factor) -> i64 {
        self.factors.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1)
    }

    /// Gauss's multiplication formula, and then central binomial coefficients.
    fn gather(&mut self, scalars: &Scalars) -> Result<()> {
        let has_fraction = |scale: i64, factors: &[(Factor, i64)]| {
            factors
                .iter()
                .any(|own| matches!(&own.0, Factor::Rising(a) if a.denominator.as_constant() == Some(&scale.into())))
        };
        for scale in (2..=LARGEST_SCALE).rev() {
            if !has_fraction(scale, &self.factors) {
                continue;
            }
            let fractions =
                (1..scale).map(|j| scalars.ratio(&j.into(), &scale.into())).collect::<Result<Vec<Fraction>>>()?;
            let primitive = fractions.iter().filter(|a| a.denominator.as_constant() == Some(&IBig::from(scale)));
            let exponents: Vec<i64> = primitive.map(|a| self.exponent(&Factor::Rising(a.clone()))).collect();
            let common = exponents.iter().copied().reduce(common_part).unwrap_or(0);
            self.multiply(Factor::Factorial { scale, offset: 0 }, common);
            self.multiply(Factor::factorial(0), -common);
            fractions.into_iter().for_each(|a| self.multiply(Factor::Rising(a), -common));
        }
        let double = Factor::Factorial { scale: 2, offset: 0 };
        let common = common_part(self.exponent(&double), -self.exponent(&Factor::factorial(0)) / 2);
        self.multiply(Factor::Central, common);
        self.multiply(double, -common);
        self.multiply(Factor::factorial(0), 2 * common);
        Ok(())
    }

    /// Its value at n + 1 over that at n.
    pub(super) fn ratio(&self, scalars: &Scalars) -> Result<Fraction> {
        self.factors.iter().try_fold(Fraction::one(), |product, (factor, exponent)| {
            scalars.mul(
                &product,
                &scalars.power(&factor.ratio(scalars)?, &(*exponent).into())?.expect("a ratio is not zero"),
            )
        })
    }
}

/// The exponent nearer to zero, if both have one sign.
fn common_part(a: i64, b: i64) -> i64 {
    a.clamp(b.min(0), b.max(0))
}
