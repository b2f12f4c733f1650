//! The route to a basis over a finite field.
//!
//! Under an order that is not graded, reduction can raise the degrees without bound. So when the matrices grow, the
//! basis is found for `grevlex` and then converted: by `kernel/` if the staircase is finite, and else by homogenising.

use super::engine::{self, Recording};
use super::job::{Found, Job, check_exponents};
use super::leads::Leads;
use crate::multivariate::{default_variables, staircase_size, unbounded};
use crate::tuning::crossover;
use crate::{Control, ErrorKind, Limit, Order, Polynomial, Result, Ring, Term, kernel};

/// The bytes that a matrix may take in the job's own order: about 500 columns, which cost a millisecond.
const MODEST_BYTES: usize = 1 << 18;
/// More for each term given, so that generators which are nearly a basis are never converted there and back.
const MODEST_BYTES_A_TERM: usize = 1 << 11;
/// Dense matrices of a larger staircase would pass the default limit on sizes.
const LARGEST_DENSE_STAIRCASE: usize = 1 << 13;

/// One for each run of the engine that a route may take.
#[derive(Default)]
pub(super) struct Recordings {
    direct: Recording,
    graded: Recording,
    homogeneous: Recording,
    converted: Recording,
}

impl Recordings {
    pub(super) fn erase(&self) {
        [&self.direct, &self.graded, &self.homogeneous, &self.converted].into_iter().for_each(Recording::erase);
    }
}

pub(super) fn solve(job: &Job, recordings: Option<&Recordings>, control: &Control) -> Result<Found> {
    let direct = recordings.map(|all| &all.direct);
    if job.order.weighing().is_graded(job.order.variables()) {
        return engine::solve(job, direct, control);
    }
    if recordings.is_none_or(|all| all.graded.is_empty()) {
        let given: usize = job.generators.iter().chain(job.targets).map(|polynomial| polynomial.terms.len()).sum();
        let modest = crossover(MODEST_BYTES.max(MODEST_BYTES_A_TERM * given), 0) as u64;
        let modest = control.clone().with_limit(Limit::Size, modest.min(control.limit(Limit::Size)));
        match engine::solve(job, direct, &modest) {
            Err(error) if error.kind() == ErrorKind::Limit => {}
            outcome => return outcome,
        }
    }
    let grevlex = Order::grevlex(job.order.variables());
    let generators = job.generators.iter().map(|generator| generator.reordered(&grevlex)).collect::<Vec<_>>();
    let relations = |leads: &[Term]| Ok(leads.to_vec());
    let graded = Job { order: &grevlex, generators: &generators, relations: Some(&relations), targets: &[], ..*job };
    let graded = engine::solve(&graded, recordings.map(|all| &all.graded), control)?.into_polynomials(control)?;

    let basis = match by_linear_algebra(job, &graded, control) {
        Ok(Some(basis)) => basis,
        Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
        _ => by_homogenising(job, &graded, recordings.map(|all| &all.homogeneous), control)?,
    };
    engine::solve(&Job { generators: &basis, is_basis: true, ..*job }, recordings.map(|all| &all.converted), control)
}

/// The method of Faugère, Gianni, Lazard and Mora, if the staircase is finite and not too large.
fn by_linear_algebra(job: &Job, graded: &[Polynomial], control: &Control) -> Result<Option<Vec<Polynomial>>> {
    let variables = job.order.variables();
    let leads: Vec<&Term> = graded.iter().map(|element| &element.terms[0]).collect();
    if unbounded(leads.iter().copied(), variables, job.components).is_some()
        || staircase_size(&leads, job.components, control)? > crossover(LARGEST_DENSE_STAIRCASE, 8)
    {
        return Ok(None);
    }
    let ring = Ring::new(job.field, default_variables(variables), job.order.clone())?;
    let change = kernel::Problem::change_of_order(&ring, &Ring::standard(job.field, variables), graded.to_vec());
    Ok(Some(change.with_components(job.components).with_trusted(true).solve(control)?.groebner_basis))
}

/// A minimal basis. A new last variable pads the terms of each element to one degree, so that F4 goes degree by degree.
fn by_homogenising(
    job: &Job,
    graded: &[Polynomial],
    recording: Option<&Recording>,
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let variables = job.order.variables();
    let order = job.order.with_last_variable();
    let pad = |element: &Polynomial| {
        let degree = element.terms[0].degree();
        let mut padded = element.clone();
        for term in &mut padded.terms {
            term.exponents.push((degree - term.degree()).try_into().unwrap_or(u32::MAX));
        }
        padded.terms.iter().try_for_each(|term| check_exponents(&term.exponents)).map(|()| padded.reordered(&order))
    };
    let generators = graded.iter().map(pad).collect::<Result<Vec<_>>>()?;

    let unpadded = |term: &Term| Term::new(&term.exponents[..variables], term.component());
    // The order looks at the padding last, so a divisor still comes before its multiples.
    let minimal = |leads: &[Term]| {
        let mut leads = leads.to_vec();
        let mut kept = Leads::new(job.components);
        leads.retain(|lead| {
            let is_minimal = kept.divisor(&lead.exponents[..variables], lead.component).is_none();
            if is_minimal {
                kept.insert(0, &unpadded(lead));
            }
            is_minimal
        });
        Ok(leads)
    };
    let homogeneous = Job { order: &order, generators: &generators, relations: Some(&minimal), targets: &[], ..*job };
    let mut basis = engine::solve(&homogeneous, recording, control)?.into_polynomials(control)?;
    basis.iter_mut().flat_map(|element| &mut element.terms).for_each(|term| *term = unpadded(term));
    Ok(basis)
}
