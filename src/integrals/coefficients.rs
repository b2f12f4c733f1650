//! The coefficients of a reduction, in the problem's field and dimension.
//!
//! The recipe holds over QQ. Modulo a prime it is eliminated directly if no symbol is left, or else sampled if the prime
//! allows. Where neither works, and for a special dimension, the answer over QQ is specialised.

use fastrand::Rng;

use super::answer::Coefficient;
use super::check::check;
use super::fingerprint::fingerprint;
use super::identities::Identities;
use super::linear::substitute;
use super::problem::Problem;
use super::record::{Record, System};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::interpolate::{self, Attempt, Fault, Sampler, Schedule};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::simd::doubles::PRIME_BITS;
use crate::{Control, Error, ErrorKind, Result, parallel};

/// For each target, the numbers of its masters and their coefficients.
type Forms = Vec<Vec<(usize, Coefficient)>>;

pub(super) struct Interpolation<'a> {
    problem: &'a Problem,
    /// Whether the last variable stands for the dimension.
    has_late_dimension: bool,
    /// The variables of the dimension, in which nothing is homogeneous.
    dimensionless: Vec<bool>,
    /// In the problem's field if it can be sampled, and otherwise over QQ.
    sampler: Sampler<'a>,
    is_in_field: bool,
}

impl<'a> Interpolation<'a> {
    pub fn new(
        problem: &'a Problem,
        identities: &Identities,
        dimension: &Fraction,
        control: &'a Control,
    ) -> Result<Self> {
        let ring = problem.family.ring(control);
        let has_late_dimension = *dimension != problem.family.dimension;
        let prime = u64::try_from(problem.field.characteristic()).ok().filter(|_| !has_late_dimension);
        let in_field = prime.and_then(|prime| Sampler::new(prime, control));
        let is_in_field = in_field.is_some();
        let mut sampler = in_field.unwrap_or_else(|| Sampler::rational(control)).with_schedule(Schedule::Thrifty);
        if let Some(path) = &problem.checkpoint {
            sampler.keep_checkpoint(path, fingerprint(problem, identities))?;
        }
        let degrees = ring.degrees(&dimension.numerator).into_iter().zip(ring.degrees(&dimension.denominator));
        let dimensionless = degrees.map(|(above, below)| above + below > 0).collect();
        Ok(Self { problem, has_late_dimension, dimensionless, sampler, is_in_field })
    }

    pub fn save_checkpoint(&mut self) -> Result<()> {
        self.sampler.save_checkpoint()
    }

    /// `None` on all ranks of a cluster but the first.
    pub fn reduce(&mut self, system: &System, random: &mut Rng) -> Attempt<Option<Forms>> {
        let control = self.sampler.control;
        let rational = &self.problem.family.ring(control);
        let ring = &PolyRing::new(rational.layout.count(), &self.problem.field.characteristic(), control);
        let own = system
            .targets
            .iter()
            .flat_map(|target| target.terms.iter().map(|term| &term.1).chain([&target.denominator]));
        let monomials =
            own.chain(&system.identities.coefficients).flat_map(Poly::terms).fold(0, |all, term| all | term.0);
        let held: Vec<usize> = ring.layout.support(monomials).collect();

        let prime = u64::try_from(self.problem.field.characteristic()).ok().filter(|&prime| prime > 2);
        if let Some(field) = prime.filter(|_| held.is_empty()).map(WordPrime::new)
            && let Some(record) = Fault::split(system.record(field, &vec![0; ring.layout.count()], rational))?
        {
            let number = |&value: &u64| Coefficient::of(ring.constant(value.into()).into(), ring).map(Some);
            return Ok(Some(sorted(&record.course.forms, record.values.iter().map(number).collect::<Result<_>>()?)));
        }

        let field = WordPrime::draw(PRIME_BITS, random);
        let point: Vec<u64> = (0..ring.layout.count()).map(|_| field.random(random)).collect();
        let mut record = system.record(field, &point, rational)?;
        (0..ring.layout.count()).filter(|at| !held.contains(at)).for_each(|unused| record.circuit.set_to_one(unused));
        let scales: Vec<usize> = held.into_iter().filter(|&variable| !self.dimensionless[variable]).collect();
        let sample = |ring: &PolyRing, sampler: &mut Sampler| sample(system, &record, &scales, ring, sampler);
        let found = match sample(if self.is_in_field { ring } else { rational }, &mut self.sampler) {
            Ok(found) if self.is_in_field => {
                return Ok(found.map(|found| sorted(&record.course.forms, found.into_iter().map(Some).collect())));
            }
            Err(Fault::Unlucky) if self.is_in_field && ring.modulus().is_some() => {
                sample(rational, &mut Sampler::rational(control).with_schedule(Schedule::Thrifty))?
            }
            found => found?,
        };
        let Some(found) = found else { return Ok(None) };
        let specialised = parallel::map(found.len(), |at| self.specialise(&found[at], rational, ring));
        Ok(Some(sorted(&record.course.forms, specialised.into_iter().collect::<Result<_>>()?)))
    }

    fn specialise(
        &self,
        coefficient: &Coefficient,
        rational: &PolyRing,
        ring: &PolyRing,
    ) -> Result<Option<Coefficient>> {
        let mut coefficient = Some(coefficient.clone());
        if self.has_late_dimension {
            let last = ring.layout.count() - 1;
            let change = |part: &Poly| substitute(&part.clone().into(), last, &self.problem.family.dimension, rational);
            let pole = || {
                Error::input(
                    "the reduction has a pole at this dimension; give one such as 4 - 2*eps and expand, or prefer other masters",
                )
            };
            coefficient = coefficient.map(|c| c.changed(&change, &pole, rational)).transpose()?.flatten();
        }
        if let Some(prime) = ring.modulus() {
            let change = |part: &Poly| Ok(ring.collect(part.terms().to_vec()).into());
            let pole = || {
                Error::input(format!(
                    "the reduction divides by zero modulo {prime}; choose another prime or other values"
                ))
            };
            coefficient = coefficient.map(|c| c.changed(&change, &pole, ring)).transpose()?.flatten();
        }
        Ok(coefficient)
    }
}

/// The outputs of a record, which may be homogeneous in some of the variables `scales`.
fn sample(
    system: &System,
    record: &Record,
    scales: &[usize],
    ring: &PolyRing,
    sampler: &mut Sampler,
) -> Attempt<Option<Vec<Coefficient>>> {
    let accept = &mut |fractions: &_, sampler: &mut Sampler| check(system, &record.course, fractions, sampler);
    let fractions =
        match interpolate::reconstruct(record.circuit.clone(), &record.outputs, scales, ring, sampler, accept) {
            Err(Fault::Failed(error)) if error.kind() == ErrorKind::Unsupported => {
                return Err(Error::limit(format!(
                    "{}; ask for simpler integrals, or give numbers for some invariants",
                    error.message()
                ))
                .into());
            }
            fractions => fractions?.gathered(ring.control)?,
        };
    Ok(fractions.map(|fractions| Coefficient::all_of(fractions, &system.strides, ring)).transpose()?)
}

/// Deals the coefficients out to their targets. `None` is zero.
fn sorted(forms: &[Vec<usize>], coefficients: Vec<Option<Coefficient>>) -> Forms {
    let mut coefficients = coefficients.into_iter();
    let form = |masters: &Vec<usize>| {
        masters.iter().zip(coefficients.by_ref()).filter_map(|(&at, c)| Some((at, c?))).collect()
    };
    forms.iter().map(form).collect()
}
