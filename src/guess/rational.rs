//! Over QQ: the search runs modulo one prime, and only its answer is lifted, and then verified exactly.
//!
//! An equation over QQ is one modulo every prime, so a shape that the prime rules out is ruled out. An equation that
//! exists only modulo that prime fails at others, or in the exact check, and the search starts again.

use std::hash::{Hash, Hasher};

use dashu_int::IBig;
use rustc_hash::FxHasher;

use super::ansatz::{Ansatz, Series, Source};
use super::operator::{Algebra, Operator};
use super::rule::Evidence;
use super::search::Found;
use super::words::Digits;
use super::{Kind, verify};
use crate::field::{Arithmetic, Ratio, SmallPrime, clear_denominators};
use crate::modular::{self, Image, Primes};
use crate::{Control, Error, Result};

type Trial<'a, T> = dyn FnMut(&SmallPrime, &[u32]) -> Result<Option<T>> + 'a;

/// A seed that depends on the terms too.
pub(super) fn digest(terms: &[Ratio], control: &Control) -> u64 {
    let mut hasher = FxHasher::with_seed(control.random().usize(..));
    for term in terms {
        let words = term.numerator().as_sign_words().1.iter().chain(term.denominator().as_words());
        words.for_each(|word| word.hash(&mut hasher));
    }
    hasher.finish()
}

/// Calls `search` with the terms modulo one prime after another, until it does not report an unlucky one by `None`.
/// The primes depend on the terms too, so that no input is unlucky for every seed's first.
pub(super) fn at_lucky_prime<T>(terms: &[Ratio], control: &Control, search: &mut Trial<T>) -> Result<T> {
    /// Each has a chance of about the terms' length in bits to 2^30.
    const ATTEMPTS: usize = 20;
    let mut primes = Primes::new(&Control::new().with_seed(digest(terms, control)));
    for _ in 0..ATTEMPTS {
        control.checkpoint()?;
        let prime = primes.draw();
        if let Some(images) = modular::reduce(&prime, terms)
            && let Some(answer) = search(&prime, &images)?
        {
            return Ok(answer);
        }
    }
    Err(Error::internal("no prime gave an equation that holds over QQ"))
}

/// An equation modulo a prime.
pub(super) enum Reduction {
    /// The prime divides a denominator.
    Unusable,
    /// There is none, and so there is none over QQ.
    Absent,
    /// Lists of coefficients, the last of which is 1.
    Present(Vec<Vec<u32>>),
}

/// The coprime integers that `reduce` gives the images of, if they pass the exact check `holds`. The `seed` of the
/// primes must depend on the terms: a coefficient that the first few primes all divide would look like zero.
pub(super) fn lift(
    seed: u64,
    reduce: &(dyn Fn(&SmallPrime) -> Result<Reduction> + Sync),
    holds: &dyn Fn(&[Vec<IBig>]) -> Result<bool>,
    control: &Control,
) -> Result<Option<Vec<Vec<IBig>>>> {
    // The highest coefficients go first: they are the smallest, and give away the common denominator.
    let image = |prime: &SmallPrime| {
        Ok(match reduce(prime)? {
            Reduction::Unusable => None,
            Reduction::Absent => Some(Image { shape: Vec::new(), values: vec![0] }),
            Reduction::Present(lists) => Some(Image {
                shape: lists.iter().map(|list| list.len() as u64).collect(),
                values: lists.into_iter().flatten().rev().collect(),
            }),
        })
    };
    let mut refuted = Vec::new();
    modular::lift(&control.clone().with_seed(seed), image, |shape, fractions| {
        // More primes have not changed a wrong answer, so there is no right one.
        if shape.is_empty() || fractions == refuted {
            return Ok(Some(None));
        }
        let mut integers = clear_denominators(&fractions).0.into_iter().rev();
        let lists: Vec<Vec<_>> =
            shape.iter().map(|&length| integers.by_ref().take(length as usize).collect()).collect();
        refuted = fractions;
        Ok(holds(&lists)?.then_some(Some(lists)))
    })
}

/// The terms over QQ, of which a [`Series`] is the image.
pub(super) struct Exact<'a> {
    pub(super) terms: &'a [Ratio],
    pub(super) image: &'a Series<'a, SmallPrime>,
}

impl Exact<'_> {
    /// The coefficients over QQ of what the search found, unless its prime was unlucky.
    pub(super) fn lift(&self, found: &Found<u32>) -> Result<Option<Vec<Vec<IBig>>>> {
        let direct = self.direct_source(found)?.map(|source| vec![source]);
        let sources = direct.as_ref().unwrap_or(&found.sources);
        let digits: Vec<_> = sources.iter().map(|source| Digits::new(&self.terms[source.window.clone()])).collect();
        let holds = |coefficients: &[Vec<IBig>]| self.holds(coefficients, &found.evidence);
        lift(
            self.image.field.modulus().into(),
            &|prime| self.reduction(prime, sources, &digits),
            &holds,
            self.image.control,
        )
    }

    pub(super) fn holds(&self, coefficients: &[Vec<IBig>], evidence: &Evidence) -> Result<bool> {
        let Series { ansatz, offset, control, .. } = *self.image;
        match ansatz.kind() {
            Kind::Recurrence => {
                verify::recurrence(coefficients, &self.terms[evidence.start..], offset + evidence.start as i64, control)
            }
            Kind::Differential => verify::differential(coefficients, self.terms, offset, control),
            Kind::Algebraic => verify::algebraic(coefficients, self.terms, evidence.initial.len() - 1, control),
        }
    }

    /// The fewest early terms that determine the equation without a gcd, if any do.
    fn direct_source(&self, found: &Found<u32>) -> Result<Option<Source>> {
        const SPARE: usize = 2;
        let (order, degree) = (found.operator.order(), self.image.ansatz.degree(&found.operator));
        let unused = if matches!(self.image.ansatz, Ansatz::Shifts | Ansatz::Derivatives) { order } else { 0 };
        let start = found.evidence.start;
        let mut length = (order + 1) * (degree + 1) + unused + SPARE;
        while start + length <= self.terms.len() {
            let source = Source { window: start..start + length, order, degree, count: 1 };
            let solutions = self.image.within(source.window.clone()).solutions(&source)?;
            if solutions.is_some_and(|solutions| solutions[0] == found.operator) {
                return Ok(Some(source));
            }
            length *= 2;
        }
        Ok(None)
    }

    fn reduction(&self, prime: &SmallPrime, sources: &[Source], digits: &[Digits]) -> Result<Reduction> {
        let algebra = Algebra::new(prime, self.image.control);
        let mut divisor: Option<Operator<u32>> = None;
        for (source, digits) in sources.iter().zip(digits) {
            let Some(terms) = digits.reduce(prime) else {
                return Ok(Reduction::Unusable);
            };
            let series = Series { field: prime, terms: &terms, ..self.image.within(source.window.clone()) };
            let Some(solutions) = series.solutions(source)? else { return Ok(Reduction::Absent) };
            for solution in solutions {
                divisor = Some(match divisor {
                    Some(divisor) => algebra.right_gcd(&divisor, &solution)?,
                    None => solution,
                });
            }
        }
        debug_assert!(divisor.as_ref().is_some_and(|divisor| divisor.leading().last() == Some(&prime.one())));
        Ok(divisor.map_or(Reduction::Absent, |divisor| Reduction::Present(divisor.coefficients)))
    }
}
