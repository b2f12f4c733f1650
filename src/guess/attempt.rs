//! One search in one form, from terms in any field to an equation over that field.

use dashu_int::IBig;

use super::ansatz::{Ansatz, Series};
use super::plan::Plan;
use super::rational::{Exact, at_lucky_prime};
use super::rule::{Evidence, Rule};
use super::search::{Found, Searcher};
use super::{Equation, Method, Search, lattice};
use crate::field::{Ratio, Rationals, with_finite_field};
use crate::sort::Arrange;
use crate::tuning::crossover;
use crate::univariate::approximant::Approximable;
use crate::{Control, Result, Vector};

pub(super) struct Attempt<'a> {
    pub(super) ansatz: Ansatz,
    pub(super) terms: &'a Vector,
    pub(super) offset: i64,
    pub(super) max_order: Option<usize>,
    pub(super) max_degree: Option<usize>,
    pub(super) wants_smaller: bool,
    pub(super) control: &'a Control,
}

pub(super) struct Outcome {
    pub(super) least: Option<Equation>,
    pub(super) smaller: Option<Equation>,
    pub(super) search: Search,
}

/// Gives the coefficients of what was found, unless the prime was unlucky.
type Export<'a, E> = &'a dyn Fn(&Found<E>) -> Result<Option<Vec<Vector>>>;

impl Attempt<'_> {
    pub(super) fn run(&self) -> Result<Outcome> {
        let own = self.terms.field();
        let plan = Plan::new(self.ansatz, own, self.terms.len(), self.max_order, self.max_degree);
        let rule = Rule::new(self.terms);
        with_finite_field!(
            own,
            |field| {
                let terms = self.terms.values_in(field);
                let outcome = self.search(&self.series(field, &terms), &plan, &rule, &|found| {
                    Ok(Some(found.operator.coefficients.iter().map(|p| Vector::wrap(own, p.clone())).collect()))
                })?;
                Ok(outcome.expect("only lifting fails"))
            },
            rationals => {
                let terms = self.terms.values(&Rationals);
                at_lucky_prime(terms, self.control, &mut |prime, images| {
                    self.over_rationals(&Exact { terms, image: &self.series(prime, images) }, &plan, &rule)
                })
            }
        )
    }

    fn series<'s, F: Approximable>(&'s self, field: &'s F, terms: &'s [F::Element]) -> Series<'s, F> {
        Series { field, ansatz: self.ansatz, terms, offset: self.offset, control: self.control }
    }

    fn over_rationals(&self, exact: &Exact, plan: &Plan, rule: &Rule) -> Result<Option<Outcome>> {
        let export = |found: &Found<u32>| Ok(exact.lift(found)?.map(|lists| self.vectors(lists)));
        let Some(mut outcome) = self.search(exact.image, plan, rule, &export)? else { return Ok(None) };
        if outcome.least.is_none()
            && self.ansatz == Ansatz::Shifts
            && let Some((lists, evidence)) = lattice::recurrence(exact, plan, rule)?
        {
            outcome.least = Some(self.equation(self.vectors(lists), &evidence, Method::Lattice, lattice::HELD_BACK));
        }
        Ok(Some(outcome))
    }

    fn vectors(&self, lists: Vec<Vec<IBig>>) -> Vec<Vector> {
        let vector = |list: Vec<IBig>| Vector::wrap(self.terms.field(), list.into_iter().map(Ratio::from).collect());
        lists.into_iter().map(vector).collect()
    }

    fn search<F: Approximable>(
        &self,
        series: &Series<F>,
        plan: &Plan,
        rule: &Rule,
        export: Export<F::Element>,
    ) -> Result<Option<Outcome>> {
        let is_large = plan.whole_window().len() > crossover(1500, 0);
        let (found, ruled_out) = self.control.in_parallel(is_large, || {
            let mut searcher = Searcher::new(series, plan, rule);
            let least = searcher.least()?;
            let smaller =
                least.as_ref().filter(|_| self.wants_smaller).map(|least| searcher.smaller(least)).transpose()?;
            Result::<_>::Ok(([least, smaller.flatten()], searcher.ruled_out))
        })?;
        let mut equations = [None, None];
        for (equation, found) in equations.iter_mut().zip(&found) {
            let Some(found) = found else { continue };
            let Some(coefficients) = export(found)? else { return Ok(None) };
            let (method, surplus) = match rule.confirms(&found.evidence) {
                true => (Method::Linear, rule.surplus(&found.evidence)),
                false => (Method::Gcd, rule.surplus(&found.witness)),
            };
            *equation = Some(self.equation(coefficients, &found.evidence, method, surplus));
        }
        let [least, smaller] = equations;
        Ok(Some(Outcome { least, smaller, search: self.report(ruled_out, plan) }))
    }

    fn equation(&self, coefficients: Vec<Vector>, evidence: &Evidence, method: Method, surplus: usize) -> Equation {
        let index = |position: &usize| self.offset + *position as i64;
        let initial = evidence.initial.iter().map(index).collect();
        Equation { kind: self.ansatz.kind(), coefficients, from: index(&evidence.start), initial, surplus, method }
    }

    /// Keeps the shapes that no other one contains.
    fn report(&self, mut ruled_out: Vec<(usize, usize)>, plan: &Plan) -> Search {
        ruled_out.arrange_by_key(|&shape| shape);
        let mut shapes: Vec<(usize, usize)> = Vec::new();
        for (order, degree) in ruled_out.into_iter().rev() {
            if shapes.last().is_none_or(|higher| higher.1 < degree) {
                shapes.push((order, degree));
            }
        }
        shapes.reverse();
        let terms = plan.whole_window().len();
        Search { kind: self.ansatz.kind(), shapes, terms, order: plan.top_order(terms), complete: plan.is_complete() }
    }
}
