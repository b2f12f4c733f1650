//! The `sampled` algorithm: eliminate at numeric points modulo primes, and reconstruct only the answer.
//!
//! A shifted coefficient is the same coefficient at a shifted point, so shifted equations are rows of numbers.
//! [`learn`] shifts the equations over growing regions, as in Laporta's method, and takes the minimal leading terms as
//! a candidate basis; if [`closure`] refutes it, the region widens. [`trace`] records the elimination of the rows that
//! were used, interpolation replays it at as many points as the answer has terms, and [`verify`] checks the result
//! under fresh primes.

mod closure;
mod consequences;
mod descent;
mod equations;
mod fingerprint;
mod learn;
mod seeds;
mod statement;
mod task;
mod trace;
mod verify;

use dashu_int::UBig;

use learn::{Budget, Learner};
use statement::Statement;
pub(crate) use task::{Options, Task};
use trace::Trace;

use super::{Expression, JanetTree, Solution, Term};
use crate::field::WordPrime;
use crate::modular::interpolate::{self, Attempt, Fault, Sampler};
use crate::multivariate::rational::{Fraction, Layout, Poly, PolyRing};
use crate::{Control, Error, Result};

/// Under `auto` the exact algorithm waits behind this one, so a hopeless search ends within a second or two.
const AUTOMATIC_BUDGET: Budget = Budget { seeds: 30_000, multiplications: 300_000_000 };
const FULL_BUDGET: Budget = Budget { seeds: 300_000, multiplications: usize::MAX };

/// The largest shifts, exponents and numbers for which `auto` samples.
const MILD_STEPS_PER_INDEX: usize = 6;
const MILD_EXPONENT: u32 = 12;
const MILD_BITS: usize = 256;

/// Bad luck this many times in a row is no longer luck.
const ATTEMPTS: usize = 8;

/// Whether `auto` tries sampling first. Coefficients swell when there are several equations in several indices. The
/// search for seeds ends soon when the ranking compares total shifts first, and with invertible shifts it beats exact
/// saturation even if it does not. A grid is small when degrees are low, which they are not after a long shift.
pub(crate) fn suits(task: &Task) -> bool {
    let (indices, layout) = (task.ranker.indices(), Layout::new(task.variables));
    let swells = indices >= 2 && task.equations.len() >= 2;
    let is_small = |polynomial: &Poly| {
        let mut exponents = polynomial.terms().iter().flat_map(|term| layout.exponents(term.0));
        polynomial.bits() <= MILD_BITS && exponents.all(|exponent| exponent <= MILD_EXPONENT)
    };
    let is_mild = |(term, coefficient): &(Term, Fraction)| {
        let distance: usize = term.shift.iter().map(|step| step.unsigned_abs() as usize).sum();
        distance <= MILD_STEPS_PER_INDEX * indices
            && is_small(&coefficient.numerator)
            && is_small(&coefficient.denominator)
    };
    let mut terms = task.equations.iter().chain(task.reduce).flat_map(|expression| &expression.terms);
    swells && (task.ranker.is_graded() || task.invertible) && terms.all(is_mild) || task.options.checkpoint.is_some()
}

/// An `unsupported` error leaves the problem to the exact algorithm.
pub(crate) fn solve(task: &Task, control: &Control) -> Result<Solution> {
    let characteristic = u64::try_from(task.characteristic).ok().filter(|&prime| prime != 2);
    let prime = characteristic.ok_or_else(|| Error::unsupported("sampling needs QQ, or an odd prime below 2^64"))?;
    control.in_parallel(true, || match Sampler::new(prime, control) {
        Some(sampler) => sample(task, None, sampler),
        None => {
            let sampler = Sampler::rational(control);
            let equations = &descent::lift(task.equations, task, control)?;
            let reduce = &descent::lift(task.reduce, task, control)?;
            let zero = UBig::ZERO;
            let lifted = Task { characteristic: &zero, equations, reduce, ..*task };
            let solution = sample(&lifted, Some(WordPrime::new(prime)), sampler)?;
            descent::descend(solution, &task.ring(control))
        }
    })
}

/// `descent` is the field that the solution must hold in, if the problem was lifted from there.
fn sample(task: &Task, descent: Option<WordPrime>, mut sampler: Sampler) -> Result<Solution> {
    let ring = task.ring(sampler.control);
    let statement = Statement::new(task, &ring)?;
    if let Some(path) = &task.options.checkpoint {
        sampler.keep_checkpoint(path, fingerprint::fingerprint(task, &statement, descent))?;
    }
    let solution = (0..ATTEMPTS).find_map(|_| match attempt(task, &statement, descent, &ring, &mut sampler) {
        Ok(solution) => Some(Ok(solution)),
        Err(Fault::Failed(error)) => Some(Err(error)),
        Err(Fault::Unlucky) => None,
    });
    let solution = solution.unwrap_or_else(|| Err(Error::unsupported("sampling keeps meeting special points")));
    let saved = sampler.save_checkpoint();
    solution.and_then(|solution| saved.map(|()| solution))
}

fn attempt(
    task: &Task,
    statement: &Statement,
    descent: Option<WordPrime>,
    ring: &PolyRing,
    sampler: &mut Sampler,
) -> Attempt<Solution> {
    let (equations, control) = (&statement.equations, sampler.control);
    let mut learner = Learner::new(equations, if task.is_patient { FULL_BUDGET } else { AUTOMATIC_BUDGET }, sampler)?;
    let leads = learner.leads.clone();
    let (mut rules, mut asked) = (leads.clone(), &statement.targets[..]);
    if learner.is_contradiction() {
        asked = &[];
    } else {
        rules.extend((task.extra_leads)(&JanetTree::of(task.ranker, leads.iter(), control)?)?);
    }
    let targets: Vec<_> = rules.iter().map(Into::into).chain(asked.iter().cloned()).collect();
    let recipe = learner.reach(&targets, sampler)?;
    if let Some(field) = descent {
        descent::certify(equations, &mut learner, &targets, field, sampler)?;
    }
    drop(learner);

    // The basis is always checked, but its coefficients, which may be far larger than the normal forms that were
    // asked for, are reconstructed only if they are wanted.
    let skipped = if task.wants_basis { 0 } else { rules.len() };
    let first_output = recipe.forms[..skipped].iter().map(Vec::len).sum();
    let Trace { circuit, outputs, .. } = Trace::new(equations, &recipe, sampler)?;
    let parameters = Vec::from_iter(equations.indices..ring.layout.count());
    let fractions = interpolate::reconstruct(
        circuit,
        &outputs[first_output..],
        &parameters,
        ring,
        sampler,
        &mut |fractions, sampler| verify::verify(equations, &leads, &recipe, fractions, sampler),
    )?;

    let (coefficients, factor_hints) = statement.restore(fractions, ring)?;
    let mut coefficients = coefficients.into_iter();
    let mut forms = recipe.forms.into_iter().enumerate().map(|(target, form)| match target < skipped {
        true => Expression::default(),
        false => Expression { terms: form.into_iter().zip(coefficients.by_ref()).collect() },
    });
    let mut basis: Vec<_> = rules.into_iter().zip(forms.by_ref()).map(|(lead, form)| rule(lead, form, ring)).collect();
    let reduced = forms.chain(std::iter::repeat_with(Expression::default)).take(task.reduce.len()).collect();
    Ok(Solution { extra: basis.split_off(leads.len()), basis, reduced: Some(reduced), factor_hints })
}

/// `lead - form`.
fn rule(lead: Term, form: Expression, ring: &PolyRing) -> Expression {
    let mut rule = Expression::of_term(lead);
    rule.terms.extend(form.terms.into_iter().map(|(term, coefficient)| (term, ring.negative(&coefficient))));
    rule
}
