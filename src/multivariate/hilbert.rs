//! The Hilbert series of a staircase, by Bigatti's pivots.
//!
//! For a monomial p of degree d, the terms outside an ideal I are those outside I + (p), and p times those outside
//! I : p. So N(I) = N(I + (p)) + t^d N(I : p) for the numerators N over (1 - t)^n. Generators in disjoint sets of
//! variables multiply their numerators.

use dashu_int::IBig;

use super::{Exponents, Term};
use crate::field::Ratio;
use crate::sort::Arrange;
use crate::{Control, Element, Error, Field, Limit, Result};

/// Pivots within pivots; this many fit a thread's least stack.
const DEEPEST: usize = 2000;

/// Cancelling 1 - t fills the gaps between the terms, which a numerator of this degree or more is better without.
const CANCEL_BELOW: u64 = 200;

/// A polynomial in t, by ascending degree and without zeros.
type Numerator = Vec<(u64, IBig)>;

/// The series in `t` that counts the terms of a staircase by total degree. It prints as `(1 + 2*t)/(1 - t)^2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    /// The series times (1 - t)^variables.
    numerator: Numerator,
    variables: usize,
}

impl HilbertSeries {
    /// Of the terms that none of the leads divides.
    pub(crate) fn of(leads: &[Term], variables: usize, components: usize, control: &Control) -> Result<Self> {
        let mut ideals = vec![Vec::new(); components];
        leads.iter().for_each(|lead| ideals[lead.component()].push(lead.exponents.clone()));
        let mut sum = Vec::new();
        for ideal in ideals {
            sum.extend(numerator(ideal, 0, control)?);
        }
        Ok(Self { numerator: collected(sum), variables })
    }

    /// The order of the pole at 1, which is the Krull dimension of the quotient; -1 if the series is zero.
    pub fn dimension(&self) -> isize {
        self.zero_at_one().map_or(-1, |(order, _)| (self.variables - order) as isize)
    }

    /// The degree of the quotient, a whole number in QQ. In dimension 0 it is the size of the staircase.
    pub fn multiplicity(&self) -> Element {
        let multiplicity = self.zero_at_one().map_or(IBig::ZERO, |(_, value)| value);
        Element::new(&Field::rationals(), &Ratio::from(multiplicity))
    }

    /// The numerator, and the power of 1 - t below it, as they are printed.
    pub(crate) fn cancelled(&self) -> (Numerator, usize) {
        let mut numerator = self.numerator.clone();
        let mut poles = self.variables;
        let sum_to = |terms: &Numerator, degree| -> IBig {
            terms.iter().filter(|term| term.0 <= degree).map(|term| &term.1).sum()
        };
        while poles > 0
            && numerator.iter().all(|term| term.0 < CANCEL_BELOW)
            && sum_to(&numerator, CANCEL_BELOW).is_zero()
        {
            let end = numerator.last().map_or(0, |term| term.0);
            numerator = collected((0..end).map(|degree| (degree, sum_to(&numerator, degree))).collect());
            poles -= 1;
        }
        (numerator, poles)
    }

    /// The first term of the numerator's expansion in powers of 1 - t.
    fn zero_at_one(&self) -> Option<(usize, IBig)> {
        // Invariant: each is a coefficient times (-1)^order binomial(degree, order).
        let mut terms = self.numerator.clone();
        (0..=self.variables).find_map(|order| {
            let sum: IBig = terms.iter().map(|term| &term.1).sum();
            terms.iter_mut().for_each(|(degree, c)| *c = &*c * (IBig::from(order) - *degree) / (order + 1));
            (!sum.is_zero()).then_some((order, sum))
        })
    }
}

fn collected(mut terms: Numerator) -> Numerator {
    terms.arrange_by_key(|term| term.0);
    let sum = |alike: &[(u64, IBig)]| (alike[0].0, alike.iter().map(|term| &term.1).sum::<IBig>());
    terms.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|term| !term.1.is_zero()).collect()
}

fn degree(monomial: &Exponents) -> u64 {
    monomial.iter().map(|&exponent| u64::from(exponent)).sum()
}

/// No generator divides another.
fn numerator(mut generators: Vec<Exponents>, depth: usize, control: &Control) -> Result<Numerator> {
    if depth > DEEPEST {
        return Err(Error::limit("the leading terms are too entangled for their Hilbert series"));
    }
    let mut product = vec![(0, IBig::ONE)];
    while !generators.is_empty() {
        control.checkpoint()?;
        let factor = match &connected_part(&mut generators)[..] {
            [only] => vec![(0, IBig::ONE), (degree(only), IBig::NEG_ONE)],
            part => by_pivot(part, depth, control)?,
        };
        control.check(Limit::Expansion, product.len() * factor.len(), "the size of the Hilbert series")?;
        let products = factor.iter().flat_map(|(i, a)| product.iter().map(move |(j, b)| (i + j, a * b)));
        product = collected(products.collect());
    }
    Ok(product)
}

/// Removes the last generator, and all that are linked to it through shared variables.
fn connected_part(generators: &mut Vec<Exponents>) -> Vec<Exponents> {
    let mut part = Vec::from_iter(generators.pop());
    let mut visited = 0;
    while visited < part.len() && !generators.is_empty() {
        let member = part[visited].clone();
        part.extend(generators.extract_if(.., |other| other.iter().zip(&member).any(|(a, b)| *a.min(b) > 0)));
        visited += 1;
    }
    part
}

/// The generators are at least two, and connected.
fn by_pivot(generators: &[Exponents], depth: usize, control: &Control) -> Result<Numerator> {
    let variables = generators[0].len();
    let uses = |variable: usize| generators.iter().filter(|generator| generator[variable] > 0).count();
    // The middle one of the most used variables is the likeliest to cut the rest in two.
    let most = (0..variables).map(uses).max();
    let busiest: Vec<usize> = (0..variables).filter(|&variable| Some(uses(variable)) == most).collect();
    let variable = busiest[busiest.len() / 2];
    // A pure power has the greatest exponent, and the lower median is below that, so the pivot is not in the ideal.
    let mut exponents: Vec<u32> = generators.iter().map(|own| own[variable]).filter(|&own| own > 0).collect();
    exponents.arrange();
    let exponent = exponents[(exponents.len() - 1) / 2];

    let mut pivot = Exponents::from_elem(0, variables);
    pivot[variable] = exponent;
    let sum = generators.iter().filter(|own| own[variable] < exponent).cloned().chain([pivot]).collect();
    let mut quotients = generators.to_vec();
    quotients.iter_mut().for_each(|own| own[variable] = own[variable].saturating_sub(exponent));

    let mut terms = numerator(sum, depth + 1, control)?;
    let beyond = numerator(minimal(quotients, variable, control)?, depth + 1, control)?;
    terms.extend(beyond.into_iter().map(|(degree, c)| (degree + u64::from(exponent), c)));
    Ok(collected(terms))
}

/// Drops the multiples of others. Only those that lack the variable can have become divisors.
fn minimal(mut generators: Vec<Exponents>, variable: usize, control: &Control) -> Result<Vec<Exponents>> {
    generators.arrange_by_key(degree);
    let mut kept: Vec<Exponents> = Vec::new();
    for generator in generators {
        if kept.len() % 256 == 255 {
            control.checkpoint()?;
        }
        if !kept.iter().any(|own| own[variable] == 0 && own.iter().zip(&generator).all(|(a, b)| a <= b)) {
            kept.push(generator);
        }
    }
    Ok(kept)
}
