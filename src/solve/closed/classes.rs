//! The irreducible factors of polynomials in the index, and their classes under shifts by whole numbers.

use dashu_base::DivEuclid;
use dashu_int::IBig;

use crate::modular::factor;
use crate::multivariate::rational::{Fraction, Poly};
use crate::solve::dense::Dense;
use crate::solve::scalars::{Scalars, number, whole};
use crate::{Limit, Result};

pub(super) fn degree(a: &Poly, scalars: &Scalars) -> usize {
    a.terms().first().map_or(0, |term| scalars.ring.layout.exponent(term.0, 0) as usize)
}

/// A polynomial in the index with the same roots.
pub(super) fn cleared(a: &[Fraction], scalars: &Scalars) -> Result<Poly> {
    Ok(scalars.horner(a, &scalars.ring.variable(0).into())?.numerator)
}

/// The primitive factors that hold the index. One with parameters is split only into contents, repeated factors and
/// factors that are linear in all the variables.
pub(super) fn irreducible(a: &Poly, scalars: &Scalars) -> Result<Vec<(Poly, i64)>> {
    let ring = &scalars.ring;
    let is_numeric = |a: &Poly| ring.degrees(a)[1..].iter().all(|&degree| degree == 0);
    let pieces = if is_numeric(a) { vec![(a.clone(), 1)] } else { ring.factors(a)?.1 };
    let mut factors = Vec::new();
    for (piece, times) in pieces.into_iter().filter(|(piece, _)| degree(piece, scalars) > 0) {
        if !is_numeric(&piece) {
            factors.push((piece, times.into()));
            continue;
        }
        let coefficients: Vec<IBig> = scalars.dense(&piece, 0).iter().filter_map(whole).cloned().collect();
        for (factor, multiplicity) in factor::over_integers(&coefficients, scalars.control)? {
            let terms = factor.into_iter().zip(0..).map(|(c, exponent)| (ring.layout.power(0, exponent), c));
            factors.push((ring.collect(terms.collect()), multiplicity as i64 * i64::from(times)));
        }
    }
    Ok(factors)
}

/// The same as monic polynomials.
pub(super) fn monic_factors(a: &[Fraction], scalars: &Scalars) -> Result<Vec<(Dense, usize)>> {
    let monic = |(factor, times): (Poly, i64)| Ok((scalars.monic(scalars.dense(&factor, 0))?, times as usize));
    irreducible(&cleared(a, scalars)?, scalars)?.into_iter().map(monic).collect()
}

/// The whole numbers at which `a`, which is not zero, vanishes for all values of the parameters.
pub(super) fn whole_roots(a: &Poly, scalars: &Scalars) -> Result<Vec<IBig>> {
    let mut roots = Vec::new();
    for (factor, _) in irreducible(a, scalars)?.iter().filter(|(factor, _)| degree(factor, scalars) == 1) {
        roots.extend(whole(&centre(factor, scalars)?).map(|offset| -offset));
    }
    Ok(roots)
}

/// Minus the mean of the roots: a for n + a.
pub(super) fn centre(factor: &Poly, scalars: &Scalars) -> Result<Fraction> {
    let coefficients = scalars.dense(factor, 0);
    let degree = coefficients.len() - 1;
    scalars.ring.quotient(&coefficients[degree - 1], &scalars.mul(&coefficients[degree], &scalars.integer(degree))?)
}

/// Factors that differ by a shift.
pub(super) struct Class {
    /// If its root is rational, that lies in [-1, 0).
    pub(super) base: Poly,
    /// Each as its shift from the base, with its multiplicity: positive in the upper polynomial, negative in the lower.
    pub(super) members: Vec<(i32, i64)>,
}

impl Class {
    /// The sum of the multiplicities that pass a test.
    pub(super) fn total(&self, counts: impl Fn(i32, i64) -> bool) -> i64 {
        self.members.iter().filter(|(shift, times)| counts(*shift, *times)).map(|member| member.1).sum()
    }
}

pub(super) fn classes(upper: &Poly, lower: &Poly, scalars: &Scalars) -> Result<Vec<Class>> {
    let ring = &scalars.ring;
    let shift = |shift: &IBig| {
        let size = i32::try_from(shift).map_or(u64::MAX, |shift| shift.unsigned_abs().into());
        scalars.control.check(Limit::Shift, size, "the distance between roots of the coefficients")?;
        super::small(shift).map(|shift| shift as i32)
    };
    let lower = irreducible(lower, scalars)?.into_iter().map(|(factor, times)| (factor, -times));
    let mut classes: Vec<Class> = Vec::new();
    'factors: for (factor, times) in irreducible(upper, scalars)?.into_iter().chain(lower) {
        let own = centre(&factor, scalars)?;
        for class in classes.iter_mut().filter(|class| degree(&class.base, scalars) == degree(&factor, scalars)) {
            let distance = scalars.add(&own, &scalars.neg(&centre(&class.base, scalars)?))?;
            if let Some(by) = whole(&distance).map(shift).transpose()?
                && ring.shift(&class.base, &[by])? == factor
            {
                class.members.push((by, times));
                continue 'factors;
            }
        }
        let by = match number(&own).filter(|_| degree(&factor, scalars) == 1) {
            Some((numerator, denominator)) => shift(&(numerator - IBig::ONE).div_euclid(denominator))?,
            None => 0,
        };
        classes.push(Class { base: ring.shift(&factor, &[-by])?, members: vec![(by, times)] });
    }
    Ok(classes)
}
