//! Quotients and remainders.

use super::matrix::PolynomialMatrix;
use super::{Convolution, Multiplier, mul_range_by, trimmed};
use crate::tuning::crossover;
use crate::{Control, Result, check_memory};

type Polynomial<F> = Vec<<F as crate::field::Arithmetic>::Element>;

/// From this length of both the quotient and the divisor, Newton's iteration beats long division.
const NEWTON_FROM: usize = 256;

fn reversed<E: Clone>(a: &[E]) -> Vec<E> {
    a.iter().rev().cloned().collect()
}

/// The first `precision` coefficients of `1 / a`, by Newton's iteration; the constant of `a` is not zero.
pub(crate) fn inverse_series<F: Convolution>(
    field: &F,
    a: &[F::Element],
    precision: usize,
    control: &Control,
) -> Result<Polynomial<F>> {
    inverse_series_by(field, &field.multiplier(1), a, precision, control)
}

fn inverse_series_by<F: Convolution>(
    field: &F,
    multiplier: &Multiplier<F::Element>,
    a: &[F::Element],
    precision: usize,
    control: &Control,
) -> Result<Polynomial<F>> {
    debug_assert!(!field.is_zero(&a[0]));
    check_memory(precision.saturating_mul(2 * size_of::<F::Element>()))?;
    let mut inverse = vec![field.inv(&a[0])];
    while inverse.len() < precision {
        let known = inverse.len();
        let error = mul_range_by(multiplier, &inverse, a, known..precision.min(2 * known), control)?;
        let correction = mul_range_by(multiplier, &error, &inverse, 0..error.len(), control)?;
        inverse.extend(correction.iter().map(|c| field.neg(c)));
    }
    inverse.truncate(precision);
    Ok(inverse)
}

fn is_long(length: usize) -> bool {
    length >= crossover(NEWTON_FROM, 4)
}

/// The quotient and the remainder; `b` is not zero.
pub(crate) fn div_rem<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    control: &Control,
) -> Result<(Polynomial<F>, Polynomial<F>)> {
    check_memory(2 * (size_of_val(a) + size_of_val(b)))?;
    let mut rest = trimmed(a.to_vec());
    let b = trimmed(b.to_vec());
    let degree = b.len() - 1;
    let length = rest.len().saturating_sub(degree);
    if !F::HAS_TRANSFORM || !is_long(length.min(b.len())) {
        return Ok((field.divide(&mut rest, &b, control)?, rest));
    }
    let multiplier = &field.multiplier(1);
    let inverse = inverse_series_by(field, multiplier, &reversed(&b), length, control)?;
    let quotient = reversed(&mul_range_by(multiplier, &reversed(&rest[degree..]), &inverse, 0..length, control)?);
    let product = mul_range_by(multiplier, &quotient, &b, 0..degree, control)?;
    rest.truncate(degree);
    field.add_scaled(&mut rest, &field.neg(&field.one()), &product);
    Ok((quotient, trimmed(rest)))
}

/// Arithmetic modulo a monic polynomial of degree d, by Barrett's method with the fixed factors transformed once.
pub(crate) struct Modulus<'a, F: Convolution> {
    field: &'a F,
    multiplier: Multiplier<'a, F::Element>,
    modulus: Polynomial<F>,
    /// x^(2d - 1) / modulus, and the modulus without its leading term; absent for a small d.
    factors: Option<[PolynomialMatrix<F::Element>; 2]>,
}

fn single<E: super::Coefficient>(a: Vec<E>) -> PolynomialMatrix<E> {
    PolynomialMatrix::new(1, vec![a])
}

impl<'a, F: Convolution> Modulus<'a, F> {
    pub(crate) fn new(field: &'a F, modulus: &[F::Element], control: &Control) -> Result<Self> {
        debug_assert!(modulus.last() == Some(&field.one()));
        let degree = modulus.len() - 1;
        let multiplier = field.multiplier(1);
        let mut factors = None;
        if F::HAS_TRANSFORM && is_long(2 * degree) {
            let reciprocal = reversed(&inverse_series_by(field, &multiplier, &reversed(modulus), degree, control)?);
            factors = Some([reciprocal, modulus[..degree].to_vec()].map(single));
        }
        Ok(Self { field, multiplier, modulus: modulus.to_vec(), factors })
    }

    pub(crate) fn reduce(&self, a: &[F::Element], control: &Control) -> Result<Polynomial<F>> {
        self.reduce_owned(a.to_vec(), control)
    }

    fn reduce_owned(&self, mut rest: Polynomial<F>, control: &Control) -> Result<Polynomial<F>> {
        let field = self.field;
        let degree = self.modulus.len() - 1;
        let fast = self.factors.as_ref().zip(self.multiplier.transform(usize::MAX));
        let Some(([reciprocal, lower], transform)) = fast.filter(|_| rest.len() > degree + 2) else {
            field.divide(&mut rest, &self.modulus, control)?;
            return Ok(rest);
        };
        let minus_one = field.neg(&field.one());
        // Each round clears up to d of the leading coefficients.
        while rest.len() > degree {
            let start = rest.len().saturating_sub(2 * degree);
            let high = rest.split_off(start + degree);
            let whole = transform.capacity(2 * degree - 1);
            let quotient =
                reciprocal.mul_within(&single(high.clone()), whole, degree - 1..2 * degree - 1, transform, control)?;
            let capacity = if transform.is_cyclic() { transform.capacity(degree) } else { whole };
            let product = lower.mul_within(&quotient, capacity, 0..degree, transform, control)?;
            field.add_scaled(&mut rest[start..], &minus_one, &product.entries()[0]);
            // What wrapped around is known: from x^d on, quotient * lower is high - quotient.
            let wrapped = |a: &'_ [F::Element]| (capacity - degree).min(a.len());
            field.add_scaled(&mut rest[start..], &field.one(), &high[wrapped(&high)..]);
            field.add_scaled(&mut rest[start..], &minus_one, &quotient.entries()[0][wrapped(&quotient.entries()[0])..]);
        }
        Ok(trimmed(rest))
    }

    pub(crate) fn mul(&self, a: &[F::Element], b: &[F::Element], control: &Control) -> Result<Polynomial<F>> {
        self.reduce_owned(
            mul_range_by(&self.multiplier, a, b, 0..(a.len() + b.len()).saturating_sub(1), control)?,
            control,
        )
    }

    pub(crate) fn power_of_x(&self, exponent: u64, control: &Control) -> Result<Polynomial<F>> {
        // The leading bits of the exponent need no reduction.
        let bits = (0..64).find(|bits| exponent >> bits < self.modulus.len() as u64).unwrap_or(64);
        let mut power = vec![self.field.zero(); exponent.checked_shr(bits).unwrap_or(0) as usize];
        power.push(self.field.one());
        (0..bits).rev().try_fold(self.reduce_owned(power, control)?, |power, bit| {
            control.checkpoint()?;
            let power = single(power);
            let mut square = power.mul(&power, &self.multiplier, control)?.into_entries().remove(0);
            if exponent >> bit & 1 == 1 {
                square.insert(0, self.field.zero());
            }
            self.reduce_owned(square, control)
        })
    }
}
