//! Dense polynomials in one variable: slices of coefficients, constant first. Results have no leading zeros.

pub(crate) mod approximant;
mod convolution;
mod division;
mod elimination;
pub(crate) mod factor;
mod gcd;
pub(crate) mod half_gcd;
mod matrix;
mod multiplier;
mod rational;
pub(crate) mod short;
#[cfg(test)]
mod tests;
mod transform;

use std::ops::Range;

pub(crate) use convolution::Convolution;
pub(crate) use division::{Modulus, div_rem, inverse_series};
pub(crate) use elimination::Packing;
pub(crate) use gcd::{extended_gcd, gcd, scaled_gcd};
pub(crate) use matrix::{Coefficient, PolynomialMatrix, View};
pub(crate) use multiplier::Multiplier;
pub(crate) use transform::{Transform, transform_prime};

use crate::{Control, Result, check_memory};

pub(crate) fn trimmed<E: Default + PartialEq>(mut a: Vec<E>) -> Vec<E> {
    a.truncate(a.iter().rposition(|c| *c != E::default()).map_or(0, |degree| degree + 1));
    a
}

/// x^degree f(1/x).
pub(crate) fn reflected<E: Clone + Default>(f: &[E], degree: usize) -> Vec<E> {
    let f = &f[..f.len().min(degree + 1)];
    let mut reflected = Vec::with_capacity(degree + 1);
    reflected.resize(degree + 1 - f.len(), E::default());
    reflected.extend(f.iter().rev().cloned());
    reflected
}

pub(crate) fn mul<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    control: &Control,
) -> Result<Vec<F::Element>> {
    mul_range(field, a, b, 0..(a.len() + b.len()).saturating_sub(1), control).map(trimmed)
}

/// Exactly the coefficients of `a * b` in `range`, zeros included.
pub(crate) fn mul_range<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    range: Range<usize>,
    control: &Control,
) -> Result<Vec<F::Element>> {
    mul_range_by(&field.multiplier(1), a, b, range, control)
}

/// [`mul_range`] by a multiplier that many products share.
pub(crate) fn mul_range_by<E: Coefficient>(
    multiplier: &Multiplier<E>,
    a: &[E],
    b: &[E],
    range: Range<usize>,
    control: &Control,
) -> Result<Vec<E>> {
    let [a, b] = [a, b].map(|factor| &factor[..factor.len().min(range.end)]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    check_memory((short.len() + range.len()).saturating_mul(size_of::<E>()))?;
    let left = PolynomialMatrix::new(1, vec![short.to_vec()]);
    let right = View { columns: 1, entries: smallvec::smallvec![long] };
    let mut product = left.mul_range(&right, range.clone(), multiplier, control)?.into_entries().remove(0);
    product.resize(range.len(), E::default());
    Ok(product)
}
