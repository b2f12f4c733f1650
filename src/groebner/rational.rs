//! A basis over QQ, from its images modulo primes. The first run is recorded, and the others replay it.
//!
//! A reconstruction is accepted when whole runs modulo two fresh primes agree with it. Let B be the bit length of the
//! product of the unlucky primes and of a wrong coefficient's error. There are over 5 * 10^7 primes to draw from, of
//! which at most B/30 hide the fault, so a wrong candidate passes with probability below (B/10^9)^2.

use std::sync::Arc;

use super::job::{Found, Job};
use super::routes::{self, Recordings};
use crate::field::{Arithmetic, Ratio, Rationals, SmallPrime};
use crate::modular::{self, Image, Primes};
use crate::{Control, Field, Polynomial, Result, Vector, parallel};

const CHECKS: usize = 2;

/// Solves a job over any field.
pub(crate) fn solve(job: &Job, control: &Control) -> Result<Found> {
    if job.field.is_rationals() { lift(job, control) } else { routes::solve(job, None, control) }
}

fn lift(job: &Job, control: &Control) -> Result<Found> {
    let seed = job.digest(control);
    let mut fresh = Primes::new(&control.clone().with_seed(!seed));
    let control = &control.clone().with_seed(seed);
    // Recording reduces every task, which does not pay if there is nothing to lift.
    let recordings = (job.relations.is_some() || !job.targets.is_empty()).then(Recordings::default);
    let encode = |field: &SmallPrime, found: Found| Image {
        shape: vec![found.outline.digest],
        values: found.coefficients.iter().flat_map(|row| row.values(field)).copied().collect(),
    };
    let image =
        |field: &SmallPrime| Ok(modulo(field, job, recordings.as_ref(), control)?.map(|found| encode(field, found)));

    modular::lift(control, image, |shape, values| {
        let primes = [(); CHECKS].map(|()| fresh.draw());
        let checks = parallel::map(CHECKS, |i| modulo(&primes[i], job, None, control));
        let mut outline = None;
        for (field, check) in primes.iter().zip(checks) {
            let Some(check) = check? else { return Ok(None) };
            if shape != [check.outline.digest] {
                // The recorded prime may be the unlucky one.
                recordings.iter().for_each(Recordings::erase);
                return Ok(None);
            }
            outline = Some(Arc::clone(&check.outline));
            if !has_image(&values, field, &encode(field, check).values) {
                return Ok(None);
            }
        }
        let outline = outline.expect("there is a check");
        let mut values = values.into_iter();
        let row = |terms: &Vec<u32>| Vector::wrap(job.field, values.by_ref().take(terms.len()).collect::<Vec<_>>());
        Ok(Some(Found { coefficients: outline.rows.iter().map(row).collect(), outline }))
    })
}

/// `None` if the prime divides a numerator or a denominator of the job.
fn modulo(prime: &SmallPrime, job: &Job, recordings: Option<&Recordings>, control: &Control) -> Result<Option<Found>> {
    let field = Field::of_prime(prime.characteristic());
    let reduce = |polynomial: &Polynomial| {
        let values = modular::reduce(prime, polynomial.coefficients.values(&Rationals))?;
        (!values.contains(&0))
            .then(|| Polynomial { terms: polynomial.terms.clone(), coefficients: Vector::wrap(&field, values) })
    };
    let reduce_all = |polynomials: &[Polynomial]| polynomials.iter().map(reduce).collect::<Option<Vec<_>>>();
    let Some((generators, targets)) = reduce_all(job.generators).zip(reduce_all(job.targets)) else { return Ok(None) };
    routes::solve(&Job { field: &field, generators: &generators, targets: &targets, ..*job }, recordings, control)
        .map(Some)
}

fn has_image(fractions: &[Ratio], field: &SmallPrime, residues: &[u32]) -> bool {
    let agrees = |(fraction, residue): (&Ratio, &u32)| {
        field.integer(fraction.numerator()) == field.mul(residue, &field.integer(fraction.denominator().as_ibig()))
    };
    fractions.len() == residues.len() && fractions.iter().zip(residues).all(agrees)
}
