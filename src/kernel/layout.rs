//! What the leading terms of a basis determine: the staircase, and the *border* of terms just outside it.

use rustc_hash::FxHashMap;

use crate::multivariate::{Frontier, Unbounded, staircase_size, unbounded};
use crate::sort::Arrange;
use crate::{Control, Order, Polynomial, Result, Term};

pub(super) struct Layout<'a> {
    /// Ascending.
    pub(super) staircase: Vec<Term>,
    /// Ascending, each with the element of the basis that it leads, if it is a minimal leader.
    pub(super) border: Vec<(Term, Option<Led<'a>>)>,
    /// The elements whose leader is a multiple of another's.
    pub(super) redundant: Vec<Led<'a>>,
    pub(super) places: FxHashMap<Term, Place>,
    /// For each variable, where it takes each standard term.
    pub(super) steps: Vec<Vec<Place>>,
}

/// A term of the staircase or of the border, by its index there.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Standard(usize),
    Border(usize),
}

/// A polynomial, with its position in the basis and that of its leading term.
#[derive(Clone, Copy)]
pub(super) struct Led<'a> {
    pub(super) polynomial: &'a Polynomial,
    pub(super) index: usize,
    pub(super) lead: usize,
}

impl Led<'_> {
    pub(super) fn leads_in(&self, order: &Order) -> bool {
        self.polynomial.terms.iter().all(|term| order.compare(term, self.leader()).is_le())
    }

    pub(super) fn leader(&self) -> &Term {
        &self.polynomial.terms[self.lead]
    }
}

impl<'a> Layout<'a> {
    /// With `sorted`, each polynomial's first term is taken to lead it.
    pub(super) fn new(
        order: &Order,
        basis: &'a [Polynomial],
        components: usize,
        sorted: bool,
        control: &Control,
    ) -> Result<Result<Self, Unbounded>> {
        let (variables, mut leaders, mut redundant) = (order.variables(), FxHashMap::default(), Vec::new());
        for (index, polynomial) in basis.iter().enumerate() {
            let terms = &polynomial.terms;
            let candidates = (0..terms.len()).take(if sorted { 1 } else { usize::MAX });
            let Some(lead) = candidates.max_by(|&a, &b| order.compare(&terms[a], &terms[b])) else { continue };
            redundant.extend(leaders.insert(&terms[lead], Led { polynomial, index, lead }));
        }
        if let Some(unbounded) = unbounded(leaders.keys().copied(), variables, components) {
            return Ok(Err(unbounded));
        }
        let size = staircase_size(&Vec::from_iter(leaders.keys().copied()), components, control)?;
        Term::check_count(size.saturating_mul(variables + 1), variables, "the border's size in bytes", control)?;

        // The border is numbered as it is met, and then again in ascending order.
        let mut places = FxHashMap::with_capacity_and_hasher(size + leaders.len(), Default::default());
        let (mut frontier, mut staircase) = (Frontier::new(order, components), Vec::with_capacity(size));
        let (mut met, mut minimal) = (Vec::new(), Vec::new());
        while let Some(term) = frontier.next(control)? {
            if let Some(led) = leaders.remove(&term) {
                frontier.reject(&term);
                places.insert(term.clone(), Place::Border(met.len()));
                met.push((term, met.len()));
                minimal.push(led);
            } else {
                places.insert(term.clone(), Place::Standard(staircase.len()));
                staircase.push(term);
            }
        }
        let mut steps = vec![Vec::new(); variables];
        for (variable, steps) in steps.iter_mut().enumerate() {
            control.checkpoint()?;
            steps.extend(staircase.iter().map(|term| {
                *places.entry(term.times(variable)).or_insert_with_key(|term| {
                    met.push((term.clone(), met.len()));
                    Place::Border(met.len() - 1)
                })
            }));
        }
        let mut ranks = vec![0; met.len()];
        let (terms, numbers) = order.sorted(met);
        numbers.iter().enumerate().for_each(|(rank, &number)| ranks[number] = rank);
        for place in places.values_mut().chain(steps.iter_mut().flatten()) {
            if let Place::Border(at) = place {
                *at = ranks[*at];
            }
        }
        let border =
            terms.into_iter().zip(numbers).map(|(term, number)| (term, minimal.get(number).copied())).collect();
        redundant.extend(leaders.into_values());
        redundant.arrange_by_key(|led| led.index);
        Ok(Ok(Self { staircase, border, redundant, places, steps }))
    }
}
