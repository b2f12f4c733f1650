//! Dense polynomials in one variable: slices of coefficients, constant first. Results have no leading zeros.

use dashu_base::BitTest;
use dashu_int::UBig;

use crate::field::Arithmetic;
use crate::{Control, Result};

/// A field with products of polynomials.
pub(crate) trait Convolution: Arithmetic {}

impl<F: Arithmetic> Convolution for F {}

pub(crate) fn trimmed<E: Default + PartialEq>(mut a: Vec<E>) -> Vec<E> {
    a.truncate(a.iter().rposition(|c| *c != E::default()).map_or(0, |degree| degree + 1));
    a
}

pub(crate) fn mul<F: Convolution>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    trimmed(mul_range(field, a, b, 0..a.len() + b.len()))
}

/// Exactly the coefficients of `a * b` in `range`, zeros included.
pub(crate) fn mul_range<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    range: std::ops::Range<usize>,
) -> Vec<F::Element> {
    let mut product = vec![field.zero(); range.end.max(a.len() + b.len())];
    a.iter().enumerate().for_each(|(i, c)| field.add_scaled(&mut product[i..], c, b));
    product[range].to_vec()
}

/// The quotient and the remainder; `b` is not zero.
pub(crate) fn div_rem<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
) -> (Vec<F::Element>, Vec<F::Element>) {
    let (mut rest, b) = (a.to_vec(), trimmed(b.to_vec()));
    let (scale, mut quotient) = (field.inv(&b[b.len() - 1]), vec![field.zero(); (a.len() + 1).saturating_sub(b.len())]);
    for (i, c) in quotient.iter_mut().enumerate().rev() {
        *c = field.mul(&rest[i + b.len() - 1], &scale);
        field.add_scaled(&mut rest[i..], &field.neg(c), &b);
    }
    (trimmed(quotient), trimmed(rest))
}

/// `[g, u, v]` with `g = u * a + v * b` the monic greatest common divisor, or zero.
pub(crate) fn extended_gcd<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    control: &Control,
) -> Result<[Vec<F::Element>; 3]> {
    let mut high = [trimmed(a.to_vec()), vec![field.one()], Vec::new()];
    let mut low = [trimmed(b.to_vec()), Vec::new(), vec![field.one()]];
    while !low[0].is_empty() {
        control.checkpoint()?;
        let quotient = div_rem(field, &high[0], &low[0]).0;
        for (high, low) in high.iter_mut().zip(&low) {
            let product = mul(field, &quotient, low);
            high.resize(high.len().max(product.len()), field.zero());
            field.add_scaled(high, &field.neg(&field.one()), &product);
            *high = trimmed(std::mem::take(high));
        }
        std::mem::swap(&mut high, &mut low);
    }
    if let Some(scale) = high[0].last().map(|leading| field.inv(leading)) {
        high.iter_mut().for_each(|polynomial| field.scale(polynomial, &scale));
    }
    Ok(high)
}

/// Arithmetic modulo a monic polynomial.
pub(crate) struct Modulus<'a, F: Convolution> {
    field: &'a F,
    modulus: Vec<F::Element>,
}

impl<'a, F: Convolution> Modulus<'a, F> {
    pub(crate) fn new(field: &'a F, modulus: &[F::Element]) -> Self {
        Self { field, modulus: modulus.to_vec() }
    }

    pub(crate) fn reduce(&self, a: &[F::Element]) -> Vec<F::Element> {
        div_rem(self.field, a, &self.modulus).1
    }

    pub(crate) fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
        self.reduce(&mul(self.field, a, b))
    }

    pub(crate) fn power_of_x(&self, exponent: u64, control: &Control) -> Result<Vec<F::Element>> {
        let exponent = UBig::from(exponent);
        (0..exponent.bit_len()).rev().try_fold(self.reduce(&[self.field.one()]), |power, bit| {
            control.checkpoint()?;
            let square = self.mul(&power, &power);
            Ok(if exponent.bit(bit) { self.reduce(&[vec![self.field.zero()], square].concat()) } else { square })
        })
    }
}
