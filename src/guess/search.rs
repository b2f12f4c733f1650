//! The search for an equation of unknown order and degree, in a finite field.
//!
//! One basis answers for every degree of its order. The orders go in stages that double, and a stage computes the basis
//! of its top order only: dropping a column gives the next lower one. Short windows of the terms come first, so an
//! easy equation is found early. A confirmed equation then gives way to its right gcd with the others near it.

use std::ops::{Range, RangeInclusive};

use super::ansatz::{Ansatz, Series, Source};
use super::evidence::weigh;
use super::operator::{Algebra, Operator};
use super::plan::Plan;
use super::rule::{Evidence, Rule};
use crate::Result;
use crate::univariate::approximant::{Approximable, Approximator};

/// The rows of one basis that are tried in a gcd.
const ROWS: usize = 3;
/// A gcd is tried with equations of up to so many orders above a confirmed one.
const FURTHER_ORDERS: usize = 3;
/// The most orders between the two operators of a gcd, whose degrees grow with each.
const WIDEST_GAP: usize = 100;
/// A gcd that comes to nothing is the costliest, and shows that the terms fit equations by accident.
const MOST_FAILED_GCDS: usize = 4;

/// An equation that is confirmed, or that follows from one.
pub(super) struct Found<E> {
    pub(super) operator: Operator<E>,
    pub(super) evidence: Evidence,
    /// It is the right gcd of their solutions, of which the first is confirmed.
    pub(super) sources: Vec<Source>,
    /// That first one's.
    pub(super) witness: Evidence,
}

/// The least solutions of one order that have conditions to spare, with their degrees.
struct Candidates<E> {
    window: Range<usize>,
    order: usize,
    solutions: Vec<(Operator<E>, usize)>,
}

impl<E> Candidates<E> {
    fn source(&self, count: usize) -> Source {
        Source { window: self.window.clone(), order: self.order, degree: self.solutions[count - 1].1, count }
    }
}

pub(super) struct Searcher<'a, F: Approximable> {
    series: &'a Series<'a, F>,
    plan: &'a Plan,
    rule: &'a Rule,
    algebra: Algebra<'a, F>,
    /// The last few equations that the rule refused, since the same ones come up at order after order.
    refused: Vec<Operator<F::Element>>,
    failed_gcds: usize,
    /// Orders, each with a degree up to which there is no solution on the plan's whole window.
    pub(super) ruled_out: Vec<(usize, usize)>,
}

impl<'a, F: Approximable> Searcher<'a, F> {
    pub(super) fn new(series: &'a Series<'a, F>, plan: &'a Plan, rule: &'a Rule) -> Self {
        let algebra = Algebra::new(series.field, series.control);
        Self { series, plan, rule, algebra, refused: Vec::new(), failed_gcds: 0, ruled_out: Vec::new() }
    }

    /// The equation of least order.
    pub(super) fn least(&mut self) -> Result<Option<Found<F::Element>>> {
        let mut best = self.constant()?;
        let mut pending = Vec::new();
        for (window, top) in self.plan.windows(self.rule.leading_zeros()) {
            // Only more terms can show a lower order.
            if let Some(found) = &best
                && window != self.plan.window_from(found.evidence.start, self.rule.leading_zeros())
            {
                continue;
            }
            let mut lowest = 1;
            loop {
                let ceiling = match &best {
                    Some(found) if found.operator.order() <= 1 || self.series.ansatz == Ansatz::Powers => {
                        return Ok(best);
                    }
                    Some(found) => top.min(found.sources[0].order + FURTHER_ORDERS),
                    None => top,
                };
                if lowest > ceiling {
                    break;
                }
                let highest = stage_top(lowest).min(ceiling);
                let stage = self.sweep(window.clone(), lowest..=highest)?;
                let goes_on = stage.last().is_some_and(|last| last.order == highest);
                let is_new = self.improve(&mut best, &stage)?;
                pending.extend(stage);
                if let Some(found) = &mut best {
                    pending.drain(..).try_for_each(|candidates| self.divide(found, &candidates))?;
                }
                // The orders at which the terms suffice form an interval.
                if is_new && !goes_on {
                    break;
                }
                lowest = highest + 1;
            }
        }
        Ok(best)
    }

    /// A confirmed recurrence of higher order that has at most three quarters of the coefficients: the one with fewest.
    pub(super) fn smaller(&mut self, least: &Found<F::Element>) -> Result<Option<Found<F::Element>>> {
        let (order, mut most) = (least.operator.order(), 3 * least.operator.size() / 4);
        if least.operator.degree() == 0 {
            return Ok(None);
        }
        let mut best = self.constant()?.filter(|found| found.operator.size() <= most);
        most = best.as_ref().map_or(most, |found| found.operator.size() - 1);
        let whole = self.plan.window_from(least.evidence.start, self.rule.leading_zeros());
        let window = whole.end - whole.len().min(3 * most / 2 + 8)..whole.end;
        let top = self.plan.top_order(window.len()).min(most / 2);
        let mut lowest = order + 1;
        while lowest <= top {
            let highest = stage_top(lowest).min(top);
            for candidates in self.sweep(window.clone(), lowest..=highest)? {
                if candidates.solutions[0].0.size() <= most
                    && let Some(found) = self.confirmed(&candidates)?.filter(|found| found.operator.order() > order)
                {
                    most = found.operator.size() - 1;
                    best = Some(found);
                }
            }
            lowest = highest + 1;
        }
        Ok(best)
    }

    /// Constant coefficients reach any order, by Berlekamp-Massey.
    fn constant(&mut self) -> Result<Option<Found<F::Element>>> {
        if self.series.ansatz != Ansatz::Shifts {
            return Ok(None);
        }
        let window = self.plan.constant_window();
        let operator = self.series.within(window.clone()).constant()?;
        let order = operator.order();
        let reach = order.min(window.len().div_ceil(2)).checked_sub(1);
        self.ruled_out.extend(reach.map(|order| (order.min(self.plan.max_order), 0)));
        if 2 * order >= window.len() {
            return Ok(None);
        }
        let found = self.confirmed(&Candidates { window, order, solutions: vec![(operator, 0)] })?;
        Ok(found.filter(|found| found.operator.order() <= self.plan.max_order))
    }

    /// The candidates of these orders, ascending.
    fn sweep(&mut self, window: Range<usize>, orders: RangeInclusive<usize>) -> Result<Vec<Candidates<F::Element>>> {
        let (lowest, highest) = orders.clone().into_inner();
        let series = self.series.within(window.clone());
        let most_at = |order: usize| {
            let conditions = series.ansatz.conditions(order, window.len(), series.offset);
            Some((conditions / (order + 1)).checked_sub(1)?.min(self.plan.max_degree))
        };
        let Some(most) = most_at(lowest) else { return Ok(Vec::new()) };
        series.check_size(highest)?;
        series.control.progress("orders", lowest, self.plan.top_order(window.len()));
        let approximator = Approximator::new(series.field, highest + 1, series.control);
        let columns = series.columns(highest)?;
        let mut imposed = series.conditions(&columns, highest).count();
        let mut basis = approximator.basis(&series.conditions(&columns, highest), &vec![0; highest + 1], most)?;
        let mut stage = Vec::new();
        for order in orders.rev() {
            if order < highest {
                let conditions = series.conditions(&columns, order);
                approximator.drop_last_column(&mut basis)?;
                approximator.impose(&mut basis, &conditions, imposed..conditions.count())?;
                imposed = conditions.count();
            }
            let Some(most) = most_at(order) else { continue };
            let solutions = series.least(&basis, ROWS, most);
            if window == self.plan.whole_window() {
                let empty_up_to = solutions.first().map_or(Some(most), |(_, degree)| degree.checked_sub(1));
                self.ruled_out.extend(empty_up_to.map(|degree| (order, degree)));
            }
            if solutions.iter().any(|(operator, _)| operator.order() == order) {
                stage.push(Candidates { window: window.clone(), order, solutions });
            }
        }
        stage.reverse();
        Ok(stage)
    }

    /// Takes the first candidate that is confirmed and lowers the order, and says whether there was one.
    fn improve(&mut self, best: &mut Option<Found<F::Element>>, stage: &[Candidates<F::Element>]) -> Result<bool> {
        let order = best.as_ref().map_or(usize::MAX, |found| found.operator.order());
        for candidates in stage.iter().filter(|candidates| candidates.order < order) {
            if let Some(found) = self.confirmed(candidates)? {
                *best = Some(found);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn confirmed(&mut self, candidates: &Candidates<F::Element>) -> Result<Option<Found<F::Element>>> {
        const REMEMBERED: usize = 16;
        let operator = self.algebra.primitive(candidates.solutions[0].0.clone())?;
        if operator.degree() > self.plan.max_degree || self.refused.contains(&operator) {
            return Ok(None);
        }
        let evidence = weigh(self.series, &operator)?;
        let Some(evidence) = evidence.filter(|evidence| self.rule.confirms(evidence)) else {
            self.refused.truncate(REMEMBERED);
            self.refused.insert(0, operator);
            return Ok(None);
        };
        Ok(Some(Found { operator, witness: evidence.clone(), evidence, sources: vec![candidates.source(1)] }))
    }

    /// Replaces an equation by its right gcd with the candidates. They need no confirming: a right factor that holds on
    /// the terms describes the same sequence.
    fn divide(&mut self, found: &mut Found<F::Element>, candidates: &Candidates<F::Element>) -> Result<()> {
        let is_near = candidates.order <= found.sources[0].order + FURTHER_ORDERS
            && candidates.order.abs_diff(found.operator.order()) <= WIDEST_GAP;
        // A polynomial's factors have lower degrees too, so the first one found is irreducible.
        if !is_near || self.series.ansatz == Ansatz::Powers {
            return Ok(());
        }
        for (index, (solution, _)) in candidates.solutions.iter().enumerate() {
            if found.operator.order() <= 1 || self.failed_gcds == MOST_FAILED_GCDS {
                break;
            }
            let divisor = self.algebra.right_gcd(&found.operator, &self.algebra.primitive(solution.clone())?)?;
            if divisor.order() == found.operator.order() {
                continue;
            }
            if divisor.order() == 0 || divisor.degree() > self.plan.max_degree {
                self.failed_gcds += 1;
                break;
            }
            // The confirmed equation may hide exceptions of the divisor, as many as its left factor has coefficients.
            let Source { order, degree, .. } = found.sources[0];
            let latest = found.witness.start + (order - divisor.order() + 1) * (degree + 1) - 1;
            let Some(evidence) = weigh(self.series, &divisor)?.filter(|evidence| evidence.start <= latest) else {
                break;
            };
            found.operator = divisor;
            found.evidence = evidence;
            found.sources.push(candidates.source(index + 1));
        }
        Ok(())
    }
}

/// The stages have 4, 8, 16, ... columns.
fn stage_top(lowest: usize) -> usize {
    (lowest + 1).next_power_of_two().max(4) - 1
}
