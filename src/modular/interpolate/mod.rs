//! Rational functions of many variables, recovered from their values modulo primes.
//!
//! The functions are the outputs of a [`Circuit`]. For each prime, the factors of the denominators are found first
//! ([`denominators`]); multiplying by them leaves polynomials, which share one grid of samples ([`grid`]). Primes are
//! added until the caller accepts the lifted result.
//!
//! Three choices depart from the usual ones.
//!
//! - A Newton grid, not Zippel's or Ben-Or and Tiwari's method. The numerators of loop integrals are nearly dense below
//!   their highest terms, so the grid takes about one sample a term, and needs no roots, logarithms or Vandermonde
//!   systems. A sparse polynomial of high degree in many variables would be slow.
//! - 49-bit primes, not 31-bit ones. A point of a grid cannot be skipped, and among a million points with hundreds of
//!   pivots each, a 31-bit prime would often meet a zero. With a common denominator, one prime carries coefficients of
//!   about 44 bits.
//! - Our own interpolation, not the crate `zippel-interp`. Given the largest coefficient of the triangle with three
//!   masses (1321 terms over 255, in 7 variables), version 0.4 took 62,635 samples and 6.9 s outside the black box,
//!   where the whole family, with 30 coefficients, takes 0.02 s here.

mod circuit;
mod denominators;
mod foresight;
mod fractions;
mod grid;
mod journal;
mod lift;
mod line;
mod program;
mod recorder;
mod residues;
mod sampler;
mod scaling;
mod stable;
mod strides;
mod survey;
#[cfg(test)]
mod tests;

use dashu_int::IBig;

pub(crate) use circuit::{Circuit, Wire};
use denominators::{Denominators, Simple};
pub(crate) use fractions::{Factored, Fractions};
pub(crate) use lift::multiply;
use lift::{Combined, Modular};
pub(crate) use program::{Program, WIDTH};
pub(crate) use recorder::{Entry, Recorder};
use residues::Residues;
pub(crate) use residues::evaluate;
pub(crate) use sampler::{Sampler, Schedule};
use scaling::Scaling;
pub(crate) use stable::Fingerprint;
pub(crate) use strides::Strides;

use crate::field::WordPrime;
use crate::multivariate::rational::{Monomial, PolyRing};
use crate::{Cluster, Control, Error, Limit, Result};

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
    pub fn split<T>(attempt: Attempt<T>) -> Result<Option<T>> {
        match attempt {
            Ok(value) => Ok(Some(value)),
            Err(Self::Unlucky) => Ok(None),
            Err(Self::Failed(error)) => Err(error),
        }
    }
}

pub(crate) type Attempt<T> = Result<T, Fault>;

/// The nonzero functions on the wires `outputs`. They may be homogeneous in some of the variables `parameters`.
/// `accept` is the caller's check: primes are added while it refuses.
pub(crate) fn reconstruct(
    mut circuit: Circuit,
    outputs: &[Wire],
    parameters: &[usize],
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
    let mut earlier: Option<Combined> = None;
    let mut known = None;
    let mut refused = None;
    let mut refusals = 0;
    for primes in 1.. {
        let field = sampler.field();
        let mut circuit = circuit.clone();
        let found = denominators_at(&mut circuit, outputs, &field, &mut known, primes, sampler)?;
        let image = image(circuit, outputs, found, &field, sampler)?;
        let fits = sampler.all_agree(earlier.as_ref().is_some_and(|earlier| earlier.fits(&image, &field)))?;
        let mut combined = Combined::with(earlier.filter(|_| fits), image, &field);
        sampler.control.check(Limit::NumberBits, combined.bits(), "the length of the coefficients")?;
        let lifted = combined.fractions(ring)?;
        if sampler.all_agree(lifted.is_some())?
            && let Some(mut fractions) = lifted
        {
            fractions.is_split = sampler.split().is_some();
            if let Some(scaling) = &scaling {
                fractions = scaling.restore(fractions, ring)?;
            }
            if accept(&fractions, sampler)? {
                return Ok(fractions);
            }
            // A few long numbers often look like short fractions, but never like the same ones twice.
            let digest = fractions
                .fractions
                .iter()
                .fold(Fingerprint::default(), |print, each| print.polynomial(&each.numerator));
            let is_repeated = sampler.all_agree(refused.replace(digest.finish()) == Some(digest.finish()))?;
            refusals += usize::from(is_repeated || sampler.schedule == Schedule::Plain);
        }
        if refusals > MOST_REFUSALS {
            break;
        }
        earlier = Some(combined);
    }
    Err(Fault::Unlucky)
}

/// The denominators modulo the prime number `primes`, from those that are `known` if there are any.
fn denominators_at(
    circuit: &mut Circuit,
    outputs: &[Wire],
    field: &WordPrime,
    known: &mut Option<(Denominators, Simple)>,
    primes: usize,
    sampler: &mut Sampler,
) -> Attempt<Denominators> {
    /// A long number looks simple under one prime in a million, and lifting would then never end.
    const SECOND_LOOK: usize = 12;

    if let Some((found, simple)) = known.as_mut().filter(|_| primes != SECOND_LOOK) {
        found.carry(simple, field);
        return Ok(found.clone());
    }
    let found = denominators::find(circuit, outputs, field, sampler)?;
    if sampler.schedule == Schedule::Thrifty && sampler.prime.is_none() {
        let simple = found.simple(field);
        if known.as_ref().is_some_and(|known| Some(&known.1) != simple.as_ref()) {
            return Err(Fault::Unlucky);
        }
        *known = simple.map(|simple| (found.clone(), simple));
    }
    Ok(found)
}

/// Fails if polynomials with so many terms in all would take too much memory.
pub(crate) fn check_terms(terms: usize, control: &Control) -> Result<()> {
    let bytes = terms * size_of::<(Monomial, IBig)>();
    control.check(Limit::AnswerBytes, bytes, "ask for less with \"want\": the answer's size in memory")
}

fn image(
    mut circuit: Circuit,
    outputs: &[Wire],
    found: Denominators,
    field: &WordPrime,
    sampler: &mut Sampler,
) -> Attempt<Modular> {
    let numerators = denominators::clear(&mut circuit, outputs, &found.factors, &found.powers);
    let mixture = circuit.mixture(&numerators, || sampler.residue(field));
    let mut source = Numerators {
        circuit: &circuit,
        field,
        mixture,
        numerators,
        program: None,
        schedule: sampler.schedule,
        split: sampler.split(),
    };
    let numerators =
        grid::interpolate(&mut source, &found.numerator_degrees, circuit.layout, field, sampler, "numerators")?;
    check_terms(numerators.iter().map(|numerator| numerator.monomials.len()).sum(), sampler.control)?;
    let mut polynomials = found.factors;
    polynomials.extend(numerators);
    Ok(Modular { polynomials, powers: found.powers })
}

struct Numerators<'a> {
    circuit: &'a Circuit,
    field: &'a WordPrime,
    mixture: Wire,
    numerators: Vec<Wire>,
    program: Option<Program>,
    schedule: Schedule,
    split: Option<&'a dyn Cluster>,
}

impl grid::Source for Numerators<'_> {
    fn select(&mut self, wanted: &[usize]) -> usize {
        let outputs: Vec<Wire> = [self.mixture].into_iter().chain(wanted.iter().map(|&i| self.numerators[i])).collect();
        let program = self.program.insert(Program::new(self.circuit, &outputs, self.field));
        if self.schedule == Schedule::Plain { program.points_per_job() } else { WIDTH }
    }

    fn evaluate(&self, points: &[u64]) -> Attempt<Vec<u64>> {
        self.program.as_ref().expect("outputs are selected first").run(points)
    }

    fn looks_ahead(&self) -> Option<Vec<usize>> {
        (self.schedule == Schedule::Thrifty).then(|| self.circuit.free_variables())
    }

    fn keeps(&self, block: usize) -> bool {
        self.split.is_none_or(|cluster| block % cluster.size() == cluster.rank())
    }
}
