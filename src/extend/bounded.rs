//! Entries from a Gröbner basis with a finite staircase.
//!
//! Along each axis the whole array obeys one recurrence in that variable alone, of degree at most the staircase's
//! size. A long move along the axis is a power of the variable modulo that recurrence.

use dashu_base::Signed;
use rustc_hash::FxHashSet;

use super::job::{Job, no_way_back, not_a_basis};
use super::power::{minimal_polynomial, power_of_x};
use super::problem::Problem;
use crate::array::continuation::{Side, Stepper, visit_entries};
use crate::kernel::QuotientModule;
use crate::matrix::Linear;
use crate::multivariate::Frontier;
use crate::tuning::crossover;
use crate::univariate::{Convolution, mul};
use crate::{Error, Field, Result, Term};

/// Whether each component has a leading power of each variable.
pub(super) fn is_finite(problem: &Problem) -> bool {
    let leads = || problem.relations.iter().filter_map(|relation| relation.terms.first());
    let is_power =
        |lead: &Term, axis| lead.exponents.iter().enumerate().all(|(i, &exponent)| i == axis || exponent == 0);
    (0..problem.ring.order().variables()).all(|axis| {
        let bounded: FxHashSet<_> = leads().filter(|lead| is_power(lead, axis)).map(Term::component).collect();
        bounded.len() == problem.known.len()
    })
}

pub(super) fn fill<F: Linear + Convolution>(job: &mut Job<F>) -> Result<()> {
    let (field, control, Problem { ring, relations, known, .. }) = (job.field, job.control, job.problem);
    check_initial_values(job)?;
    let quotient = QuotientModule::new(field, ring.order(), relations, known.len(), control)?;
    let mut quotient = quotient.map_err(|_| Error::internal("a finite staircase turned out infinite"))?;
    if ring.field().is_field() && quotient.flaw()?.is_some() {
        return Err(not_a_basis("reducing by them gives a result that depends on which is used first"));
    }
    let operators = quotient.operators()?;
    let mut stepper = Stepper::new(field, &mut quotient, &operators, known.len(), control)?;
    let origin = stepper.origin(&job.arrays);
    if let Some((component, position, expected)) = stepper.first_mismatch(&origin, &job.arrays)? {
        return Err(job.broken(component, position, &expected));
    }

    let generators = stepper.generators.clone();
    let mut recurrences = vec![None; operators.len()];
    for (axis, variable) in ring.variables().iter().enumerate() {
        if job.far.iter().any(|far| far.index[axis].is_negative()) && !is_invertible(&mut stepper, ring.field(), axis)?
        {
            return Err(no_way_back(variable));
        }
        if !job.far.is_empty() {
            recurrences[axis] = Some(recurrence_along(&mut stepper, ring.field(), Side::Window, axis, &origin)?);
        }
    }
    for far in job.far {
        let mut window = origin.clone();
        for (axis, recurrence) in recurrences.iter().flatten().enumerate() {
            let power = power_of_x(field, recurrence, &far.index[axis], control)?;
            window = evaluate(&mut stepper, Side::Window, axis, &power, window)?;
        }
        for (component, generator) in generators.iter().enumerate() {
            job.put(component, far.position, field.dot(&window, generator))?;
        }
    }

    let mut advance = |side, axis: usize, gap: u64, vector: Vec<F::Element>| {
        let near = recurrences[axis].as_ref().map_or(crossover(4, 0) * origin.len(), Vec::len) + crossover(16, 1);
        if gap <= near as u64 {
            return stepper.advance(side, axis, gap, vector);
        }
        let recurrence = match &mut recurrences[axis] {
            Some(recurrence) => recurrence,
            unknown => unknown.insert(recurrence_along(&mut stepper, ring.field(), Side::Window, axis, &origin)?),
        };
        evaluate(&mut stepper, side, axis, &power_of_x(field, recurrence, &gap.into(), control)?, vector)
    };
    visit_entries(field, &generators, &origin, job.runs, &mut advance, &mut |component, position, value| {
        job.put(component, position, value).map(|()| true)
    })
}

/// Comes first, since it bounds the staircase by the size of the table.
fn check_initial_values<F: Linear>(job: &Job<F>) -> Result<()> {
    let leads: FxHashSet<&Term> = job.problem.relations.iter().filter_map(|relation| relation.terms.first()).collect();
    let mut terms = Frontier::new(job.problem.ring.order(), job.values.len());
    while let Some(term) = terms.next(job.control)? {
        if leads.contains(&term) {
            terms.reject(&term);
        } else if job.arrays.entry(&term).is_none() {
            return Err(job.missing(term.component(), term.exponents()));
        }
    }
    Ok(())
}

/// Whether the step along an axis can be undone: each generator obeys a recurrence with an invertible constant.
fn is_invertible<F: Linear + Convolution>(stepper: &mut Stepper<F>, name: &Field, axis: usize) -> Result<bool> {
    for generator in stepper.generators.clone() {
        let recurrence = recurrence_along(stepper, name, Side::NormalForm, axis, &generator)?;
        if stepper.field.inverse(&recurrence[0]).is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A recurrence that a vector obeys along an axis, over a field the least (Wiedemann). A random combination of its
/// entries obeys a factor of it. That factor is applied, and the search goes on until nothing is left.
fn recurrence_along<F: Linear + Convolution>(
    stepper: &mut Stepper<F>,
    name: &Field,
    side: Side,
    axis: usize,
    origin: &[F::Element],
) -> Result<Vec<F::Element>> {
    let (field, mut rng) = (stepper.field, stepper.control.random());
    let (mut recurrence, mut rest) = (vec![field.one()], origin.to_vec());
    while rest.iter().any(|entry| !field.is_zero(entry)) {
        let weights: Vec<_> = rest.iter().map(|_| field.random(&mut rng)).collect();
        let (mut terms, mut window) = (Vec::new(), rest.clone());
        // Modulo a composite number, a factor need not shorten the recurrence of the rest.
        let found = if name.is_field() { recurrence.len() - 1 } else { 0 };
        for _ in 0..2 * (origin.len() - found) {
            terms.push(field.dot(&weights, &window));
            window = stepper.advance(side, axis, 1, window)?;
        }
        let factor = minimal_polynomial(field, name, terms, stepper.control)?;
        rest = evaluate(stepper, side, axis, &factor, rest)?;
        recurrence = mul(field, &recurrence, &factor, stepper.control)?;
    }
    Ok(recurrence)
}

/// A polynomial in the step along an axis, applied to a vector.
fn evaluate<F: Linear + Convolution>(
    stepper: &mut Stepper<F>,
    side: Side,
    axis: usize,
    polynomial: &[F::Element],
    mut vector: Vec<F::Element>,
) -> Result<Vec<F::Element>> {
    let mut sum = vec![stepper.field.zero(); vector.len()];
    for (exponent, coefficient) in polynomial.iter().enumerate() {
        vector = stepper.advance(side, axis, exponent.min(1) as u64, vector)?;
        stepper.field.add_scaled(&mut sum, coefficient, &vector);
    }
    Ok(sum)
}
