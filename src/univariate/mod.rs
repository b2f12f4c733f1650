//! Dense polynomials in one variable: slices of coefficients, constant first. Results have no leading zeros.

mod convolution;
mod division;
mod elimination;
mod matrix;
mod multiplier;
pub(crate) mod short;
#[cfg(test)]
mod tests;
mod transform;

use std::ops::Range;

pub(crate) use convolution::Convolution;
pub(crate) use division::{Modulus, div_rem, extended_gcd, inverse_series};
pub(crate) use elimination::Packing;
pub(crate) use matrix::{Coefficient, Matrix, View};
pub(crate) use multiplier::Multiplier;
pub(crate) use transform::Transform;

use crate::{Control, Result};

pub(crate) fn trimmed<E: Default + PartialEq>(mut a: Vec<E>) -> Vec<E> {
    a.truncate(a.iter().rposition(|c| *c != E::default()).map_or(0, |degree| degree + 1));
    a
}

pub(crate) fn mul<F: Convolution>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    trimmed(mul_range(field, a, b, 0..(a.len() + b.len()).saturating_sub(1)))
}

/// Exactly the coefficients of `a * b` in `range`, zeros included.
pub(crate) fn mul_range<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    range: Range<usize>,
) -> Vec<F::Element> {
    mul_range_by(&field.multiplier(1), a, b, range)
}

/// [`mul_range`] by a multiplier that many products share.
pub(crate) fn mul_range_by<E: Coefficient>(
    multiplier: &Multiplier<E>,
    a: &[E],
    b: &[E],
    range: Range<usize>,
) -> Vec<E> {
    let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (left, right) = (Matrix::new(1, vec![short.to_vec()]), View { columns: 1, entries: smallvec::smallvec![long] });
    let mut product =
        uninterrupted(|control| left.mul_range(&right, range.clone(), multiplier, control)).into_entries().remove(0);
    product.resize(range.len(), E::default());
    product
}

fn uninterrupted<T>(work: impl FnOnce(&Control) -> Result<T>) -> T {
    work(&Control::new()).expect("nothing cancels it")
}
