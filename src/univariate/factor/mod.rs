//! Factoring over finite fields: by multiplicity, then by degree, then at random. Luck affects only the time.
//!
//! All polynomials here are monic.

mod degrees;
mod frobenius;

pub(crate) use degrees::{distinct_degrees, equal_degrees};
pub(crate) use frobenius::power;

use super::{Convolution, div_rem, gcd, trimmed};
use crate::field::Arithmetic;
use crate::{Control, Result};

/// Polynomials, each with a number: its multiplicity, or the degree of its factors.
pub(crate) type Parts<E> = Vec<(Vec<E>, usize)>;

/// The irreducible factors with their multiplicities, in no order.
pub(crate) fn irreducible<F: Convolution>(field: &F, f: &[F::Element], control: &Control) -> Result<Parts<F::Element>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in squarefree(field, f, control)? {
        for (product, degree) in distinct_degrees(field, &part, control)? {
            for factor in equal_degrees(field, product, degree, control)? {
                factors.push((factor, multiplicity));
            }
        }
    }
    Ok(factors)
}

/// For each multiplicity, the product of the irreducible factors that have it.
pub(crate) fn squarefree<F: Convolution>(field: &F, f: &[F::Element], control: &Control) -> Result<Parts<F::Element>> {
    let mut parts = Vec::new();
    let mut rest = f.to_vec();
    let mut scale = 1;
    loop {
        // `once` has the factors left whose multiplicity the characteristic does not divide, and `rest` their other copies.
        let repeated = gcd(field, &rest, &derivative(field, &rest), control)?;
        let mut once = div_rem(field, &rest, &repeated, control)?.0;
        rest = repeated;
        let mut multiplicity = scale;
        while once.len() > 1 {
            control.checkpoint()?;
            let again = gcd(field, &rest, &once, control)?;
            if again.len() < once.len() {
                parts.push((div_rem(field, &once, &again, control)?.0, multiplicity));
            }
            rest = div_rem(field, &rest, &again, control)?.0;
            once = again;
            multiplicity += scale;
        }
        if rest.len() == 1 {
            return Ok(parts);
        }
        let p = usize::try_from(field.characteristic()).expect("what is left is a p-th power");
        let root_exponent = field.characteristic().pow(field.degree() - 1);
        rest = rest.iter().step_by(p).map(|c| field.pow(c, &root_exponent)).collect();
        scale *= p;
    }
}

pub(crate) fn derivative<F: Arithmetic>(field: &F, f: &[F::Element]) -> Vec<F::Element> {
    trimmed(f.iter().enumerate().skip(1).map(|(i, c)| field.mul(c, &field.integer(&i.into()))).collect())
}

/// `a + c * b`.
pub(crate) fn plus_scaled<F: Arithmetic>(
    field: &F,
    a: &[F::Element],
    c: &F::Element,
    b: &[F::Element],
) -> Vec<F::Element> {
    let mut sum = a.to_vec();
    sum.resize(a.len().max(b.len()), field.zero());
    field.add_scaled(&mut sum, c, b);
    trimmed(sum)
}
