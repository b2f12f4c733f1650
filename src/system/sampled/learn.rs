//! The search for seeds from which the Gröbner basis and the wanted normal forms follow.

use super::closure::Rules;
use super::consequences::{Consequences, Remainder};
use super::equations::{Equations, Target, depth};
use super::seeds::{self, Region};
use super::trace::{Recipe, Trace};
use crate::modular::interpolate::{Attempt, Sampler};
use crate::sort::Arrange;
use crate::system::{JanetTree, Shift, Term};
use crate::{Control, Error, Result};

/// How much elimination is tried before the system is declared unsuitable.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub seeds: usize,
    pub multiplications: usize,
}

/// How far a candidate is from the basis.
#[derive(PartialEq)]
pub(super) enum Verdict {
    Complete,
    Incomplete,
    /// A Gröbner basis with infinitely many masters, for which there is no test of saturation.
    Undecided,
}

pub(super) struct Learner<'a> {
    equations: &'a Equations<'a>,
    budget: Budget,
    region: Region,
    echelon: Consequences,
    /// The leading terms of the reduced Gröbner basis, ascending.
    pub leads: Vec<Term>,
}

impl<'a> Learner<'a> {
    /// Widens the seeds until they yield the basis.
    pub fn new(equations: &'a Equations, budget: Budget, sampler: &mut Sampler) -> Attempt<Self> {
        let origin = [Shift::from_elem(0, equations.indices)];
        let (mut region, mut previous, mut was_undecided) = (Region::first(equations), Vec::new(), false);
        loop {
            let echelon = eliminate(equations, region, &origin, budget, sampler)?;
            let mut learner = Self { equations, budget, region, leads: echelon.leading_terms(), echelon };
            if learner.is_contradiction() {
                learner.leads.truncate(1);
            }
            // Too few seeds leave infinitely many masters, and judging such a candidate costs more than the next one.
            let is_premature = equations.invertible
                && learner.leads != previous
                && !learner.is_contradiction()
                && masters(equations, &learner.leads, sampler.control)?.is_none();
            let targets = learner.leads.iter().map(Target::from).collect::<Vec<_>>();
            if !is_premature && let Ok(recipe) = learner.recipe(&targets, sampler) {
                let trace = Trace::new(equations, &recipe, sampler)?;
                match judge(equations, &learner.leads, &recipe, &trace, sampler.control)? {
                    Verdict::Complete => return Ok(learner),
                    Verdict::Incomplete => {}
                    Verdict::Undecided if !was_undecided => was_undecided = true,
                    Verdict::Undecided => {
                        return Err(Error::unsupported("invertible shifts leave infinitely many masters").into());
                    }
                }
            }
            previous = learner.leads;
            region = region.next();
        }
    }

    pub fn is_contradiction(&self) -> bool {
        self.leads.first().is_some_and(Term::is_free)
    }

    /// Widens the seeds, along paths to the targets that are out of reach, until all of them reduce.
    pub fn reach(&mut self, targets: &[Target], sampler: &mut Sampler) -> Result<Recipe> {
        let mut far: Vec<usize> = Vec::new();
        loop {
            match self.recipe(targets, sampler) {
                Ok(recipe) => return Ok(recipe),
                Err(missed) if missed.iter().all(|target| far.contains(target)) => self.region = self.region.next(),
                Err(missed) => far.extend(missed),
            }
            let centres =
                seeds::paths(self.equations.indices, far.iter().map(|&target| &targets[target]), self.budget.seeds)?;
            self.echelon = eliminate(self.equations, self.region, &centres, self.budget, sampler)?;
        }
    }

    /// The recipe for these targets, or else those that the present seeds leave reducible.
    fn recipe(&mut self, targets: &[Target], sampler: &mut Sampler) -> Result<Recipe, Vec<usize>> {
        let remainders: Vec<Remainder> = targets.iter().map(|target| self.echelon.remainder(target)).collect();
        let is_reducible = |term: &Term| depth(&term.shift) > 0 || self.leads.iter().any(|lead| lead.divides(term));
        let missed: Vec<usize> = (0..targets.len()).filter(|&t| remainders[t].terms.iter().any(is_reducible)).collect();
        if !missed.is_empty() {
            return Err(missed);
        }
        let seeds = self.echelon.needed_seeds(&remainders, sampler);
        let mut forms: Vec<Vec<Term>> = remainders.into_iter().map(|remainder| remainder.terms).collect();
        forms.iter_mut().for_each(|form| form.arrange_by(|a, b| self.equations.compare(b, a)));
        Ok(Recipe { seeds, targets: targets.to_vec(), forms })
    }
}

fn eliminate(
    equations: &Equations,
    region: Region,
    centres: &[Shift],
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Consequences> {
    let seeds = region.seeds(equations, centres, budget.seeds, sampler.control)?;
    Consequences::new(equations, seeds, budget.multiplications, sampler)?.ok_or_else(seeds::too_many)
}

/// `None` if they are infinitely many.
pub(super) fn masters(equations: &Equations, leads: &[Term], control: &Control) -> Result<Option<Vec<Term>>> {
    JanetTree::of(equations.ranker, leads.iter(), control)?.masters(control)
}

/// Tests the candidate whose leading terms are `leads`, the first targets of the recipe, at the trace's point.
pub(super) fn judge(
    equations: &Equations,
    leads: &[Term],
    recipe: &Recipe,
    trace: &Trace,
    control: &Control,
) -> Attempt<Verdict> {
    if leads.first().is_some_and(Term::is_free) {
        return Ok(Verdict::Complete);
    }
    let mut rules = Rules::new(equations, leads, &recipe.forms, trace, control);
    let is_complete = rules.are_closed()?
        && (!equations.invertible
            || match masters(equations, leads, control)? {
                Some(masters) => rules.are_saturated(&masters)?,
                None => return Ok(Verdict::Undecided),
            });
    Ok(if is_complete { Verdict::Complete } else { Verdict::Incomplete })
}
