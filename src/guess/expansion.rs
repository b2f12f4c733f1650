//! More terms of a series from its algebraic equation, by Newton's iteration.

use dashu_int::IBig;

use super::ansatz::{Ansatz, Series};
use super::evidence::{branching, derivative, value};
use super::rational::{Reduction, digest, lift};
use super::verify;
use crate::field::{Arithmetic, Ratio, Rationals, SmallPrime};
use crate::univariate::{inverse_series, mul_range};
use crate::{Control, Result, Vector, modular};

/// The first `count` coefficients of the root over QQ that starts with `terms`, if they single it out.
pub(super) fn expand(
    coefficients: &[Vector],
    terms: &Vector,
    count: usize,
    control: &Control,
) -> Result<Option<Vector>> {
    let known = terms.values(&Rationals);
    let polynomials: Vec<_> = coefficients.iter().map(|p| p.values(&Rationals)).collect();
    let integers: Vec<Vec<_>> = polynomials.iter().map(|p| p.iter().map(|c| c.numerator().clone()).collect()).collect();
    let reduce = |prime: &SmallPrime| {
        let reduced: Option<Vec<_>> = polynomials.iter().map(|p| modular::reduce(prime, p)).collect();
        let Some((reduced, known)) = reduced.zip(modular::reduce(prime, known)) else { return Ok(Reduction::Unusable) };
        Ok(newton(prime, &reduced, known, count, control)?.map_or(Reduction::Absent, |mut terms| {
            terms.reverse();
            Reduction::Present(vec![terms, vec![1]])
        }))
    };
    let fractions = |lists: &[Vec<IBig>]| -> Vec<_> {
        lists[0].iter().rev().map(|term| Ratio::quotient(term, &lists[1][0])).collect()
    };
    let holds = |lists: &[Vec<IBig>]| {
        let terms = fractions(lists);
        Ok(terms.starts_with(known) && verify::algebraic(&integers, &terms, 0, control)?)
    };
    Ok(lift(digest(known, control), &reduce, &holds, control)?
        .map(|lists| Vector::wrap(terms.field(), fractions(&lists))))
}

/// If the derivative has valuation v, a step takes n right terms to 2n - v.
fn newton(
    field: &SmallPrime,
    coefficients: &[Vec<u32>],
    mut terms: Vec<u32>,
    count: usize,
    control: &Control,
) -> Result<Option<Vec<u32>>> {
    let slope = derivative(field, coefficients);
    while terms.len() < count {
        let series = Series { field, ansatz: Ansatz::Powers, terms: &terms, offset: 0, control };
        let Some(valuation) = branching(&series, &slope)? else { return Ok(None) };
        let more = (terms.len() - valuation).min(count - terms.len());
        let error = value(&series, coefficients, valuation + terms.len() + more)?;
        let inverse = inverse_series(field, &value(&series, &slope, valuation + more)?[valuation..], more, control)?;
        let correction = mul_range(field, &error[valuation + terms.len()..], &inverse, 0..more, control)?;
        terms.extend(correction.iter().map(|c| field.neg(c)));
    }
    Ok(Some(terms))
}
