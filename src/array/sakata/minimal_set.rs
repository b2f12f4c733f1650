//! Sakata's algorithm: a minimal set of relations, updated one point at a time.
//!
//! A relation with leading term t is tested at the point p, if t divides p, by its value at the shift p - t.
//!
//! Invariant: every relation holds at each point seen so far, and each corner of the dual staircase has a witness, a
//! former relation that first failed at that shift. Several vectors share the relations, and each has its own dual
//! staircase.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHasher};

use super::dual::{Dual, Entries, Shared, Witness};
use super::support::Support;
use crate::array::fit::{check_size, subtract};
use crate::array::index::{Index, degree, difference, divides, shifted};
use crate::field::Arithmetic;
use crate::tuning::crossover;
use crate::{Control, Limit, Order, Result, Term, parallel};

/// A monic polynomial, dense over the support.
pub(super) struct Monic<F: Arithmetic> {
    /// The position of the leading term.
    pub(super) lead: usize,
    pub(super) coefficients: Vec<F::Element>,
}

/// A point of one vector of arrays, all of whose earlier points have been seen.
pub(super) struct Point<'a, F: Arithmetic> {
    pub(super) vector: usize,
    pub(super) index: &'a [u32],
    pub(super) entries: Entries<'a, F::Element>,
    /// The last index of a period. Shifts beyond it repeat earlier ones, so no relation fails there.
    pub(super) period: Option<&'a [u32]>,
}

/// A relation that failed at a shift with no witness.
struct Failure<F: Arithmetic> {
    relation: usize,
    shift: Index,
    discrepancy: F::Element,
}

pub(super) struct MinimalSet<F: Arithmetic> {
    pub(super) order: Order,
    pub(super) support: Support,
    /// By the component of the leading term.
    pub(super) relations: Vec<Vec<Monic<F>>>,
    pub(super) duals: Vec<Dual<F::Element>>,
    /// The greatest monomial in the staircase.
    pub(super) greatest: Option<Index>,
    pub(super) history: FxHasher,
}

impl<F: Arithmetic> MinimalSet<F> {
    /// Before the first point every polynomial is a relation.
    pub(super) fn trivial(field: &F, order: &Order, vectors: usize, components: usize) -> Self {
        let (mut support, origin) = (Support::default(), Index::from_elem(0, order.variables()));
        let generator = |component| {
            let lead = support.add(Term::new(&origin, component));
            let mut coefficients = vec![field.zero(); lead];
            coefficients.push(field.one());
            vec![Monic { lead, coefficients }]
        };
        let relations = (0..components).map(generator).collect();
        let duals = (0..vectors).map(|_| Dual::default()).collect();
        Self { order: order.clone(), support, relations, duals, greatest: None, history: FxHasher::default() }
    }

    /// Makes the relations hold at one more point.
    pub(super) fn step(&mut self, field: &F, point: &Point<F>, control: &Control) -> Result<()> {
        for component in 0..self.relations.len() {
            control.checkpoint()?;
            let failures = self.repair(field, point, component, control)?;
            if !failures.is_empty() {
                self.replace(field, point, component, failures, control)?;
            }
        }
        self.duals[point.vector].sweep();
        Ok(())
    }

    /// Cancels each discrepancy that has a witness, and returns the others.
    fn repair(&mut self, field: &F, point: &Point<F>, component: usize, control: &Control) -> Result<Vec<Failure<F>>> {
        let mut slots = Vec::with_capacity(self.relations[component].len());
        for relation in 0..self.relations[component].len() {
            let Monic { lead, coefficients } = &self.relations[component][relation];
            let (shift, length) = (difference(point.index, &self.support.terms[*lead].exponents), coefficients.len());
            let shift = shift.filter(|shift| point.period.is_none_or(|period| divides(shift, period)));
            slots.push(shift.map(|shift| self.prepare(field, point, &shift, length, control)).transpose()?);
        }
        let cache = &self.duals[point.vector].cache;
        let mut tests: Vec<_> = (self.relations[component].iter_mut().zip(slots).enumerate())
            .filter_map(|(relation, (monic, slot))| Some((relation, monic, &cache[slot?], field.zero())))
            .collect();
        let test = |(_, relation, shared, unrepaired): &mut (usize, &mut Monic<F>, &Shared<_>, F::Element)| {
            let discrepancy = field.dot(&relation.coefficients, &shared.entries);
            match &shared.witness {
                Some(witness) => subtract(field, &mut relation.coefficients, &discrepancy, witness),
                None => *unrepaired = discrepancy,
            }
        };
        match tests.len() * self.support.terms.len() < crossover(100_000, 4) {
            true => tests.iter_mut().for_each(test),
            false => parallel::for_each(&mut tests, |_, item| test(item)),
        }
        let failed = tests.into_iter().filter(|(.., discrepancy)| !field.is_zero(discrepancy));
        Ok(failed
            .map(|(relation, _, shared, discrepancy)| Failure { relation, shift: shared.shift.clone(), discrepancy })
            .collect())
    }

    /// Caches the first `length` entries at a shift, and its witness if it has one. Returns their place in the cache.
    fn prepare(
        &mut self,
        field: &F,
        point: &Point<F>,
        shift: &Index,
        length: usize,
        control: &Control,
    ) -> Result<usize> {
        let dual = &mut self.duals[point.vector];
        let slot = dual.slot(shift);
        dual.gather(slot, &self.support, length, point.entries);
        if dual.cache[slot].witness.is_none() && dual.shifts.contains(shift) {
            let above = self.duals[point.vector].witnesses.iter();
            let (witness, excess) = (above.filter_map(|witness| Some((witness, difference(&witness.span, shift)?))))
                .min_by_key(|(_, excess)| degree(excess))
                .expect("a corner above each shift");
            let moved = self.multiple(field, &witness.coefficients, &excess, control)?;
            self.duals[point.vector].cache[slot].witness = Some(moved);
        }
        Ok(slot)
    }

    /// The staircase gains each multiple t of a failed leading term for which p - t is a shift without a witness.
    /// Multiples of the failed relations take the new leading terms, and the failed relations become witnesses.
    fn replace(
        &mut self,
        field: &F,
        point: &Point<F>,
        component: usize,
        mut failures: Vec<Failure<F>>,
        control: &Control,
    ) -> Result<()> {
        let lead_of = |failure: &Failure<F>| self.relations[component][failure.relation].lead;
        let failed: Vec<usize> = failures.iter().map(lead_of).collect();
        let (leads, gained_shifts) = self.grow_staircase(point, &failed, control)?;
        let count = self.relations.iter().map(Vec::len).sum::<usize>() + leads.len();
        check_size::<F::Element>(control, 6 * count, self.support.terms.len())?;

        let mut successors = Vec::new();
        for lead in leads {
            let term = self.support.terms[lead].clone();
            // The least multiplier sends the fewest terms out of the support.
            let multiplier = |&failed: &usize| difference(term.exponents(), self.support.terms[failed].exponents());
            let (failure, multiplier) = (failures.iter().zip(&failed))
                .filter_map(|(failure, failed)| Some((failure, multiplier(failed)?)))
                .min_by(|a, b| self.order.compare_monomials(&a.1, &b.1))
                .expect("a failed leading term below each new one");
            let failed = &self.relations[component][failure.relation].coefficients;
            let mut coefficients = self.multiple(field, failed, &multiplier, control)?;
            if let Some(shift) = difference(point.index, term.exponents()) {
                let slot = self.prepare(field, point, &shift, 0, control)?;
                let witness = self.duals[point.vector].cache[slot].witness.as_ref().expect("an old shift");
                subtract(field, &mut coefficients, &failure.discrepancy, witness);
            }
            successors.push(Monic { lead, coefficients });
        }

        while let Some(Failure { relation, shift, discrepancy }) = failures.pop() {
            let mut coefficients = self.relations[component].remove(relation).coefficients;
            field.scale(&mut coefficients, &field.inv(&discrepancy));
            self.duals[point.vector].add_witness(Witness { span: shift, coefficients });
        }
        self.relations[component].append(&mut successors);
        gained_shifts.into_iter().for_each(|shift| self.gain_shift(point.vector, shift));
        Ok(())
    }

    /// Returns the positions of the new leading terms, and the shifts that the dual staircase gains.
    fn grow_staircase(
        &mut self,
        point: &Point<F>,
        failed: &[usize],
        control: &Control,
    ) -> Result<(Vec<usize>, Vec<Index>)> {
        let (mut leads, mut gained) = (Vec::new(), Vec::new());
        let mut candidates: VecDeque<usize> = failed.iter().copied().collect();
        while let Some(position) = candidates.pop_front() {
            control.checkpoint()?;
            let term = self.support.terms[position].clone();
            let shift = difference(point.index, term.exponents());
            let Some(shift) = shift.filter(|shift| !self.duals[point.vector].shifts.contains(shift)) else {
                leads.push(position);
                continue;
            };
            (point.vector, &shift, &term).hash(&mut self.history);
            gained.push(shift);
            control.check(Limit::Staircase, self.support.terms.len(), "the staircase's size")?;
            self.gain_term(position);
            for variable in (0..point.index.len()).rev() {
                let successor = term.times(variable);
                if self.support.borders(&successor) {
                    candidates.push_back(self.support.add(successor));
                }
            }
        }
        Ok((leads, gained))
    }

    pub(super) fn gain_term(&mut self, position: usize) {
        self.support.in_staircase[position] = true;
        raise_to(&self.order, &mut self.greatest, self.support.terms[position].exponents());
    }

    pub(super) fn gain_shift(&mut self, vector: usize, shift: Index) {
        raise_to(&self.order, &mut self.duals[vector].greatest, &shift);
        self.duals[vector].shifts.insert(shift);
    }

    /// A polynomial times a monomial, reduced by the relations just enough to lie on the support.
    fn multiple(
        &self,
        field: &F,
        polynomial: &[F::Element],
        monomial: &[u32],
        control: &Control,
    ) -> Result<Vec<F::Element>> {
        let mut inside = vec![field.zero(); self.support.terms.len()];
        let mut outside: FxHashMap<Term, F::Element> = FxHashMap::default();
        let mut add = |outside: &mut FxHashMap<Term, F::Element>, polynomial: &[F::Element], monomial: &[u32]| {
            let shifter = self.support.shifter(monomial);
            for (position, coefficient) in polynomial.iter().enumerate() {
                let sum = match shifter(position) {
                    Some(target) => &mut inside[target],
                    None if field.is_zero(coefficient) => continue,
                    None => outside.entry(shifted(&self.support.terms[position], monomial)).or_default(),
                };
                *sum = field.add(sum, coefficient);
            }
        };
        add(&mut outside, polynomial, monomial);
        while let Some((term, coefficient)) = outside.iter().max_by(|a, b| self.order.compare(a.0, b.0)) {
            let term = term.clone();
            if !field.is_zero(coefficient) {
                control.checkpoint()?;
                let quotient = |lead: usize| difference(term.exponents(), self.support.terms[lead].exponents());
                let (relation, monomial) = (self.relations[term.component()].iter())
                    .find_map(|relation| Some((relation, quotient(relation.lead)?)))
                    .expect("a leading term below each term outside");
                let mut scaled = relation.coefficients.clone();
                field.scale(&mut scaled, &field.neg(coefficient));
                add(&mut outside, &scaled, &monomial);
            }
            outside.remove(&term);
        }
        inside.truncate(inside.iter().rposition(|coefficient| !field.is_zero(coefficient)).map_or(0, |last| last + 1));
        Ok(inside)
    }
}

fn raise_to(order: &Order, greatest: &mut Option<Index>, monomial: &[u32]) {
    if greatest.as_ref().is_none_or(|greatest| order.compare_monomials(greatest, monomial).is_lt()) {
        *greatest = Some(monomial.into());
    }
}
