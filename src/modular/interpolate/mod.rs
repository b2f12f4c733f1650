//! Rational functions of many variables, recovered from their values modulo primes.
//!
//! The functions are the outputs of a [`Circuit`]. For each prime, the factors of the denominators are found first
//! ([`denominators`]); multiplying by them leaves polynomials, which share one grid of samples ([`grid`]). Primes are
//! added until the caller accepts the lifted result.

mod circuit;
mod denominators;
mod grid;
mod journal;
mod lift;
mod line;
mod program;
mod residues;
mod sampler;
mod scaling;
mod stable;
#[cfg(test)]
mod tests;

use std::ops::Range;

use dashu_int::{IBig, UBig};

pub(crate) use circuit::{Circuit, Wire};
pub(crate) use lift::multiply;
use lift::{Combined, Image};
pub(crate) use program::{Program, WIDTH};
use residues::Residues;
pub(crate) use residues::evaluate;
pub(crate) use sampler::Sampler;
use scaling::Scaling;
pub(crate) use stable::Fingerprint;

use super::jobs::run_jobs;
use crate::field::{Arithmetic, WordPrime};
use crate::multivariate::rational::{Layout, Monomial, Poly, PolyRing};
use crate::{Control, Error, Limit, Result};

/// Why a randomised step stopped.
#[derive(Debug)]
pub(crate) enum Fault {
    /// A random choice hit a special value; other choices will do.
    Unlucky,
    Failed(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl Fault {
    /// Bad luck as `None`, which a job can return.
    fn split<T>(attempt: Attempt<T>) -> Result<Option<T>> {
        match attempt {
            Ok(value) => Ok(Some(value)),
            Err(Self::Unlucky) => Ok(None),
            Err(Self::Failed(error)) => Err(error),
        }
    }
}

pub(crate) type Attempt<T> = Result<T, Fault>;

/// Fractions in lowest terms whose denominators are made of the same coprime factors.
#[derive(Default)]
pub(crate) struct Fractions {
    pub factors: Vec<Poly>,
    pub quotients: Vec<Quotient>,
}

/// `numerator / (divisor * product of factors[i]^powers[i])`.
pub(crate) struct Quotient {
    pub numerator: Poly,
    pub divisor: UBig,
    pub powers: Vec<u32>,
}

impl Fractions {
    pub fn evaluate(&self, layout: Layout, field: &WordPrime, point: &[u64], control: &Control) -> Attempt<Vec<u64>> {
        let factors: Vec<u64> = self.factors.iter().map(|factor| evaluate(factor, layout, field, point)).collect();
        let values = run_jobs(control, self.quotients.len(), &|index| {
            let Quotient { numerator, divisor, powers } = &self.quotients[index];
            let powers = factors.iter().zip(powers).map(|(&factor, &power)| field.power(factor, power.into()));
            let denominator = powers.fold(divisor % field.modulus(), |product, power| field.mul(&product, &power));
            Ok((denominator != 0).then(|| field.div(&evaluate(numerator, layout, field, point), &denominator)))
        });
        values?.into_iter().collect::<Option<_>>().ok_or(Fault::Unlucky)
    }
}

/// The nonzero functions on the wires `outputs`. They may be homogeneous in some of the variables `parameters`.
/// `accept` is the caller's check: primes are added while it refuses.
pub(crate) fn reconstruct(
    mut circuit: Circuit,
    outputs: &[Wire],
    parameters: Range<usize>,
    ring: &PolyRing,
    sampler: &mut Sampler,
    accept: &mut dyn FnMut(&Fractions, &mut Sampler) -> Attempt<bool>,
) -> Attempt<Fractions> {
    /// More refusals than this mean that the circuit itself is wrong.
    const MOST_REFUSALS: usize = 4;

    if outputs.is_empty() {
        return if accept(&Fractions::default(), sampler)? { Ok(Fractions::default()) } else { Err(Fault::Unlucky) };
    }
    let scaling = Scaling::find(&circuit, outputs, parameters, sampler)?;
    scaling.iter().for_each(|scaling| circuit.set_to_one(scaling.unit));
    let (mut earlier, mut refusals) = (None, 0);
    while refusals <= MOST_REFUSALS {
        let field = sampler.field();
        let combined = Combined::with(earlier, image(circuit.clone(), outputs, &field, sampler)?, &field);
        sampler.control.check(Limit::NumberBits, combined.bits(), "the length of the coefficients")?;
        if let Some(mut fractions) = combined.fractions(ring)? {
            if let Some(scaling) = &scaling {
                fractions = scaling.restore(fractions, ring)?;
            }
            if accept(&fractions, sampler)? {
                return Ok(fractions);
            }
            refusals += 1;
        }
        earlier = Some(combined);
    }
    Err(Fault::Unlucky)
}

/// Fails if polynomials with so many terms in all would take too much memory.
pub(crate) fn check_terms(terms: usize, control: &Control) -> Result<()> {
    let bytes = terms * size_of::<(Monomial, IBig)>();
    control.check(Limit::AnswerBytes, bytes, "ask for less with \"want\": the answer's size in memory")
}

fn image(mut circuit: Circuit, outputs: &[Wire], field: &WordPrime, sampler: &mut Sampler) -> Attempt<Image> {
    let found = denominators::find(&mut circuit, outputs, field, sampler)?;
    let numerators = denominators::clear(&mut circuit, outputs, &found.factors, &found.powers);
    let mixture = circuit.mixture(&numerators, || sampler.residue(field));
    let mut source = Numerators { circuit: &circuit, field, mixture, numerators, program: None };
    let numerators =
        grid::interpolate(&mut source, &found.numerator_degrees, circuit.layout, field, sampler, "numerators")?;
    check_terms(numerators.iter().map(|numerator| numerator.monomials.len()).sum(), sampler.control)?;
    let mut polynomials = found.factors;
    polynomials.extend(numerators);
    Ok(Image { polynomials, powers: found.powers })
}

struct Numerators<'a> {
    circuit: &'a Circuit,
    field: &'a WordPrime,
    mixture: Wire,
    numerators: Vec<Wire>,
    program: Option<Program>,
}

impl grid::Source for Numerators<'_> {
    fn select(&mut self, wanted: &[usize]) -> usize {
        let outputs: Vec<Wire> = [self.mixture].into_iter().chain(wanted.iter().map(|&i| self.numerators[i])).collect();
        self.program.insert(Program::new(self.circuit, &outputs, self.field)).points_per_job()
    }

    fn evaluate(&self, points: &[u64]) -> Attempt<Vec<u64>> {
        self.program.as_ref().expect("outputs are selected first").run(points)
    }
}
