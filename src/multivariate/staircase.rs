//! Walking up the terms of a free module, around the multiples of leading terms.

use std::cmp::Ordering;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashSet;

use super::{Order, Term};
use crate::{Control, Limit, Result};

/// Yields, in ascending order, the terms all of whose divisors are standard. Each counts as standard until it is
/// rejected, which may happen some terms later.
pub(crate) struct Frontier<'a> {
    order: &'a Order,
    waiting: BinaryHeap<Waiting<'a>>,
    standard: FxHashSet<Term>,
    /// The term yielded last. Its multiples do not wait yet, since it is often rejected at once.
    latest: Option<Term>,
}

#[derive(PartialEq, Eq)]
struct Waiting<'a>(Term, &'a Order);

impl Ord for Waiting<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&other.0, &self.0)
    }
}

impl PartialOrd for Waiting<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<'a> Frontier<'a> {
    pub(crate) fn new(order: &'a Order, components: usize) -> Self {
        let waiting = (0..components).map(|component| Waiting(Term::one(order.variables(), component), order));
        Self { order, waiting: waiting.collect(), standard: FxHashSet::default(), latest: None }
    }

    pub(crate) fn next(&mut self, control: &Control) -> Result<Option<Term>> {
        if let Some(term) = self.latest.take().filter(|term| self.standard.contains(term)) {
            control.checkpoint()?;
            control.check(Limit::Staircase, self.standard.len(), "the staircase's size")?;
            let count = 2 * self.standard.len() + self.waiting.len() + self.order.variables();
            Term::check_count(count, self.order.variables(), "the staircase's size in bytes", control)?;
            // Raising only the last variable present, or a later one, reaches each term once.
            let last = term.exponents.iter().rposition(|&exponent| exponent > 0).unwrap_or(0);
            let multiples = (last..self.order.variables()).map(|variable| Waiting(term.times(variable), self.order));
            self.waiting.extend(multiples);
        }
        while let Some(Waiting(term, _)) = self.waiting.pop() {
            if self.is_minimal(&term) {
                self.standard.insert(term.clone());
                self.latest = Some(term.clone());
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    /// Takes a yielded term off the staircase. It leads a relation if `is_minimal` still holds for it.
    pub(crate) fn reject(&mut self, term: &Term) {
        self.standard.remove(term);
    }

    /// Whether all its proper divisors are standard.
    pub(crate) fn is_minimal(&self, term: &Term) -> bool {
        (0..term.exponents.len()).filter_map(|variable| term.over(variable)).all(|below| self.standard.contains(&below))
    }
}

/// The number of terms that no leader divides, which is finite, counted without listing them.
pub(crate) fn staircase_size(leaders: &[&Term], components: usize, control: &Control) -> Result<usize> {
    // A slice fixes the exponents before a variable, and keeps the leaders that may still divide. Each comes with the
    // number of variables that it reaches to. Slices with the same leaders are counted together.
    let mut slices = vec![(0, 1usize, Vec::new()); components];
    for &leader in leaders {
        let reach = leader.exponents.iter().rposition(|&exponent| exponent > 0).map_or(0, |last| last + 1);
        slices[leader.component()].2.push((leader, reach));
    }
    let mut size = 0usize;
    while let Some((variable, copies, leaders)) = slices.pop() {
        control.checkpoint()?;
        let ends = leaders.iter().filter(|(_, reach)| *reach <= variable + 1);
        let Some(end) = ends.map(|(leader, _)| leader.exponents[variable]).min() else {
            size = size.saturating_add(copies);
            control.check(Limit::Staircase, size, "the staircase's size")?;
            continue;
        };
        let exponents = leaders.iter().map(|(leader, _)| leader.exponents[variable]).filter(|&exponent| exponent < end);
        let levels: BTreeSet<u32> = exponents.chain([0, end]).collect();
        for (&level, &next) in levels.iter().zip(levels.iter().skip(1)) {
            let kept = leaders.iter().filter(|(leader, _)| leader.exponents[variable] <= level).copied();
            slices.push((variable + 1, copies.saturating_mul((next - level) as usize), kept.collect()));
        }
    }
    Ok(size)
}

/// A variable, and a component in which no power of it is a leading term.
pub(crate) struct Unbounded {
    pub(crate) variable: usize,
    pub(crate) component: usize,
}

pub(crate) fn unbounded<'t>(
    leaders: impl Iterator<Item = &'t Term>,
    variables: usize,
    components: usize,
) -> Option<Unbounded> {
    let mut bounded = FxHashSet::default();
    for leader in leaders {
        let mut present = (0..variables).filter(|&variable| leader.exponents[variable] > 0);
        if let (only, None) = (present.next(), present.next()) {
            bounded.insert((leader.component(), only));
        }
    }
    let pairs =
        (0..components).flat_map(|component| (0..variables).map(move |variable| Unbounded { variable, component }));
    pairs.into_iter().find(|at| [None, Some(at.variable)].iter().all(|&only| !bounded.contains(&(at.component, only))))
}

/// The terms that none of the minimal leaders divides, ascending, unless they are infinitely many.
pub(crate) fn staircase(
    leaders: &[Term],
    order: &Order,
    components: usize,
    control: &Control,
) -> Result<Option<Vec<Term>>> {
    if unbounded(leaders.iter(), order.variables(), components).is_some() {
        return Ok(None);
    }
    let size = staircase_size(&Vec::from_iter(leaders), components, control)?;
    Term::check_count(3 * size, order.variables(), "the staircase's size in bytes", control)?;
    let leaders: FxHashSet<&Term> = leaders.iter().collect();
    let mut frontier = Frontier::new(order, components);
    let mut terms = Vec::with_capacity(size);
    while let Some(term) = frontier.next(control)? {
        if leaders.contains(&term) { frontier.reject(&term) } else { terms.push(term) }
    }
    Ok(Some(terms))
}
