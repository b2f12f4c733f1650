//! Small linear algebra and substitution on rational functions of the parameters.

use std::collections::BTreeMap;

use dashu_int::IBig;

use crate::multivariate::rational::{Fraction, Layout, Poly, PolyRing};
use crate::{Error, Result};

/// Adds to one entry of a map that holds no zeros.
pub(super) fn add<K: Ord>(terms: &mut BTreeMap<K, Fraction>, key: K, value: &Fraction, ring: &PolyRing) -> Result<()> {
    let sum = match terms.remove(&key) {
        Some(present) => ring.sum(&present, value)?,
        None => value.clone(),
    };
    if !sum.is_zero() {
        terms.insert(key, sum);
    }
    Ok(())
}

/// The terms times their least common denominator, and that denominator.
pub(super) fn cleared<K>(terms: Vec<(K, Fraction)>, ring: &PolyRing) -> Result<(Vec<(K, Poly)>, Poly)> {
    let mut multiple = Poly::one();
    for (_, c) in terms.iter().filter(|term| !term.1.denominator.is_one()) {
        multiple = ring.mul(&multiple, &ring.cofactors(&multiple, &c.denominator)?.2)?;
    }
    let clear = |(key, c): (K, Fraction)| match c.denominator == multiple {
        true => Ok((key, c.numerator)),
        false => Ok((key, ring.mul(&c.numerator, &ring.exact(&multiple, &c.denominator)?)?)),
    };
    Ok((terms.into_iter().map(clear).collect::<Result<_>>()?, multiple))
}

pub(super) fn derivative(value: &Fraction, variable: usize, ring: &PolyRing) -> Result<Fraction> {
    let Fraction { numerator, denominator } = value;
    let slope = |polynomial: &Poly| {
        let exponent = |monomial| ring.layout.exponent(monomial, variable);
        let terms = polynomial.terms().iter().filter(|term| exponent(term.0) > 0);
        ring.collect(
            terms.map(|(monomial, c)| (monomial - ring.layout.power(variable, 1), c * exponent(*monomial))).collect(),
        )
    };
    let top = ring.dot(&[(&slope(numerator), denominator), (&ring.neg(&slope(denominator)), numerator)])?;
    ring.fraction(&top, &ring.mul(denominator, denominator)?)
}

/// `target` with `value` in place of a variable.
pub(super) fn substitute(target: &Fraction, variable: usize, value: &Fraction, ring: &PolyRing) -> Result<Fraction> {
    let horner = |polynomial: &Poly| {
        let mut by_power = vec![Vec::<(_, IBig)>::new(); ring.degrees(polynomial)[variable] as usize + 1];
        for (monomial, c) in polynomial.terms() {
            let power = ring.layout.exponent(*monomial, variable);
            by_power[power as usize].push((monomial - ring.layout.power(variable, power), c.clone()));
        }
        by_power.into_iter().rev().try_fold(Fraction::zero(), |sum, terms| {
            ring.control.checkpoint()?;
            ring.sum(&ring.product(&sum, value)?, &ring.collect(terms).into())
        })
    };
    let denominator = horner(&target.denominator)?;
    if denominator.is_zero() {
        return Err(Error::input("the value makes a denominator vanish"));
    }
    ring.quotient(&horner(&target.numerator)?, &denominator)
}

/// The same fraction in another ring, where variable `i` is number `places[i]`. Those with no place do not occur.
pub(crate) fn repacked(value: &Fraction, from: Layout, places: &[Option<usize>], ring: &PolyRing) -> Result<Fraction> {
    let polynomial = |polynomial: &Poly| {
        let term = |(monomial, c): &(_, IBig)| {
            let mut exponents = vec![0; ring.layout.count()];
            let placed = places.iter().zip(from.exponents(*monomial));
            placed.for_each(|(place, exponent)| place.iter().for_each(|&place| exponents[place] = exponent));
            Ok((ring.layout.pack(&exponents)?, c.clone()))
        };
        Ok(ring.collect(polynomial.terms().iter().map(term).collect::<Result<_>>()?))
    };
    let denominator: Poly = polynomial(&value.denominator)?;
    if denominator.is_zero() {
        return Err(Error::input("division by zero"));
    }
    match ring.modulus() {
        None => Ok(ring.coprime_fraction(polynomial(&value.numerator)?, denominator)),
        Some(_) => ring.fraction(&polynomial(&value.numerator)?, &denominator),
    }
}
