//! Quotients, remainders and greatest common divisors.

use super::matrix::Matrix;

use super::{Convolution, Multiplier, mul_range, mul_range_by, short, trimmed, uninterrupted};
use crate::tuning::crossover;
use crate::{Control, Result};

type Polynomial<F> = Vec<<F as crate::field::Arithmetic>::Element>;

fn reversed<E: Clone>(a: &[E]) -> Vec<E> {
    a.iter().rev().cloned().collect()
}

/// The first `precision` coefficients of `1 / a`, by Newton's iteration; the constant of `a` is not zero.
pub(crate) fn inverse_series<F: Convolution>(field: &F, a: &[F::Element], precision: usize) -> Polynomial<F> {
    let (multiplier, mut inverse) = (field.multiplier(1), vec![field.inv(&a[0])]);
    while inverse.len() < precision {
        let known = inverse.len();
        let error = mul_range_by(&multiplier, &inverse, a, known..precision.min(2 * known));
        inverse.extend(mul_range_by(&multiplier, &error, &inverse, 0..error.len()).iter().map(|c| field.neg(c)));
    }
    inverse.truncate(precision);
    inverse
}

fn is_short<F: Convolution>(field: &F, length: usize) -> bool {
    length < crossover(256, 4) || field.size().is_none()
}

/// The quotient and the remainder; `b` is not zero.
pub(crate) fn div_rem<F: Convolution>(field: &F, a: &[F::Element], b: &[F::Element]) -> (Polynomial<F>, Polynomial<F>) {
    let (mut rest, b) = (trimmed(a.to_vec()), trimmed(b.to_vec()));
    let length = (rest.len() + 1).saturating_sub(b.len());
    if is_short(field, length.min(b.len())) {
        return (short::divide(field, &mut rest, &b), rest);
    }
    let inverse = inverse_series(field, &reversed(&b), length);
    let quotient = reversed(&mul_range(field, &reversed(&rest[b.len() - 1..]), &inverse, 0..length));
    rest.truncate(b.len() - 1);
    field.add_scaled(&mut rest, &field.neg(&field.one()), &mul_range(field, &quotient, &b, 0..b.len() - 1));
    (quotient, trimmed(rest))
}

/// `[g, u, v]` with `g = u * a + v * b` the monic greatest common divisor, or zero. It takes quadratic time.
pub(crate) fn extended_gcd<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    control: &Control,
) -> Result<[Polynomial<F>; 3]> {
    let mut high = [trimmed(a.to_vec()), vec![field.one()], Vec::new()];
    let mut low = [trimmed(b.to_vec()), Vec::new(), vec![field.one()]];
    while !low[0].is_empty() {
        control.checkpoint()?;
        let quotient = short::divide(field, &mut high[0], &low[0]);
        for (high, low) in high.iter_mut().zip(&low).skip(1) {
            high.resize(high.len().max(quotient.len() + low.len()), field.zero());
            quotient.iter().enumerate().for_each(|(i, c)| field.add_scaled(&mut high[i..], &field.neg(c), low));
            *high = trimmed(std::mem::take(high));
        }
        std::mem::swap(&mut high, &mut low);
    }
    if let Some(scale) = high[0].last().map(|leading| field.inv(leading)) {
        high.iter_mut().for_each(|polynomial| field.scale(polynomial, &scale));
    }
    Ok(high)
}

/// Arithmetic modulo a monic polynomial of degree d, by Barrett's method with the fixed factors transformed once.
pub(crate) struct Modulus<'a, F: Convolution> {
    field: &'a F,
    multiplier: Multiplier<'a, F::Element>,
    modulus: Polynomial<F>,
    /// x^(2d - 1) / modulus, and the modulus without its leading term; absent for a small d.
    factors: Option<[Matrix<F::Element>; 2]>,
}

fn single<E: super::Coefficient>(a: Vec<E>) -> Matrix<E> {
    Matrix::new(1, vec![a])
}

impl<'a, F: Convolution> Modulus<'a, F> {
    pub(crate) fn new(field: &'a F, modulus: &[F::Element]) -> Self {
        let degree = modulus.len() - 1;
        let factors = (!is_short(field, 2 * degree)).then(|| {
            [reversed(&inverse_series(field, &reversed(modulus), degree)), modulus[..degree].to_vec()].map(single)
        });
        Self { field, multiplier: field.multiplier(1), modulus: modulus.to_vec(), factors }
    }

    pub(crate) fn reduce(&self, a: &[F::Element]) -> Polynomial<F> {
        uninterrupted(|control| self.reduce_owned(a.to_vec(), control))
    }

    fn reduce_owned(&self, mut rest: Polynomial<F>, control: &Control) -> Result<Polynomial<F>> {
        let (field, degree) = (self.field, self.modulus.len() - 1);
        let fast = self.factors.as_ref().zip(self.multiplier.transform(usize::MAX));
        let Some(([reciprocal, lower], transform)) = fast.filter(|_| rest.len() > degree + 2) else {
            short::divide(field, &mut rest, &self.modulus);
            return Ok(rest);
        };
        // Each round clears up to d of the leading coefficients.
        while rest.len() > degree {
            let start = rest.len().saturating_sub(2 * degree);
            let high = rest.split_off(start + degree);
            let (whole, minus_one) = (transform.capacity(2 * degree - 1), field.neg(&field.one()));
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

    pub(crate) fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Polynomial<F> {
        self.reduce(&mul_range_by(&self.multiplier, a, b, 0..(a.len() + b.len()).saturating_sub(1)))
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
