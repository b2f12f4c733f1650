//! The walk that defines the answer, for a table of any shape and any order.
//!
//! The shifts shrink as the staircase grows, and each leading term has its own, so this is an elimination from which
//! rows leave. It keeps polynomials rather than reduced rows, because a polynomial can be evaluated at any shift.
//! That is why it does not use `matrix`; reducing by panels of pivots measured no faster than its dot products.
//!
//! Invariant: the pivots' polynomials and the free ones are a basis of the polynomials on the staircase. A pivot's
//! polynomial is 1 at its own shift and 0 at those of earlier pivots. A free one vanishes at every current shift.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use dashu_base::BitTest;
use rustc_hash::FxHasher;

use super::data::{Data, Line, Shifts};
use super::fit::{Fit, Relation, check_size, subtract};
use crate::field::Arithmetic;
use crate::multivariate::Frontier;
use crate::tuning::crossover;
use crate::{Control, Order, Result, Term, parallel};

#[derive(Clone, Copy, Hash)]
struct Shift {
    line: usize,
    offset: usize,
}

struct Pivot<E> {
    shift: Shift,
    /// Pivots are numbered as they arise.
    number: usize,
    /// The entries on which the staircase lands.
    entries: Vec<E>,
    polynomial: Vec<E>,
}

/// A polynomial on the staircase, plus the term that is being tried.
struct Candidate<E> {
    lead: Option<Term>,
    tail: Vec<E>,
    /// It vanishes at the pivots with a lower number.
    reduced: usize,
}

struct Walk<'a, F: Arithmetic> {
    field: &'a F,
    data: &'a Data<'a, F::Element>,
    control: &'a Control,
    staircase: Vec<Term>,
    shifts: Shifts,
    pivots: Vec<Pivot<F::Element>>,
    free: Vec<Vec<F::Element>>,
    count: usize,
    /// Shifts not yet tried as pivots; the last is the least likely to leave.
    fresh: Vec<Shift>,
    /// The line on which a search last succeeded.
    fruitful: usize,
    /// A value vanishes by luck about once in 2^bits.
    bits: usize,
    history: FxHasher,
}

/// A `hasty` walk takes a determined relation on trust once it holds at a sample of its shifts. If all do hold, the
/// result is the same.
pub(super) fn walk<F: Arithmetic>(
    field: &F,
    order: &Order,
    data: &Data<F::Element>,
    hasty: bool,
    control: &Control,
) -> Result<Fit<F::Element>> {
    let mut walk = Walk::new(field, data, control);
    let (mut terms, mut relations) = (Frontier::new(order, data.components()), Vec::new());
    let (mut staircase_shifts, mut full_rank) = (data.all_shifts(), true);
    loop {
        // The next terms meet the pivots together, in the hope that none turns out a multiple of a leading term.
        let mut batch = Vec::new();
        while batch.len() < (walk.staircase.len() / crossover(8, 1)).clamp(1, 48)
            && let Some(term) = terms.next(control)?
        {
            batch.push(Candidate { lead: Some(term), tail: Vec::new(), reduced: 0 });
        }
        if batch.is_empty() {
            break;
        }
        walk.reduce(&mut batch)?;
        for mut candidate in batch {
            let term = candidate.lead.clone().expect("a term is being tried");
            if !terms.is_minimal(&term) {
                terms.reject(&term);
                continue;
            }
            let mut shifts = staircase_shifts.clone();
            data.restrict(&mut shifts, &term);
            walk.move_to(shifts)?;
            let (size, determined) = (walk.staircase.len(), walk.free.is_empty());
            match walk.find_pivot(&mut candidate, None, hasty && determined)? {
                Some((shift, value)) => {
                    check_size::<F::Element>(control, size + size / 2 + relations.len(), size)?;
                    control.progress("staircase", size, 0);
                    candidate.tail.resize(size, field.zero());
                    candidate.tail.push(field.one());
                    walk.staircase.push(term);
                    walk.add_pivot(shift, candidate.tail, &value);
                    staircase_shifts.clone_from(&walk.shifts);
                    full_rank &= determined;
                }
                None => {
                    terms.reject(&term);
                    candidate.tail.resize(size, field.zero());
                    relations.push(Relation { lead: term, tail: candidate.tail, determined });
                }
            }
        }
    }
    Ok(Fit {
        staircase: walk.staircase,
        relations,
        groebner: false,
        consistent: false,
        full_rank,
        pivots: walk.history.finish(),
    })
}

impl<'a, F: Arithmetic> Walk<'a, F> {
    fn new(field: &'a F, data: &'a Data<'a, F::Element>, control: &'a Control) -> Self {
        Self {
            field,
            data,
            control,
            staircase: Vec::new(),
            shifts: data.all_shifts(),
            pivots: Vec::new(),
            free: Vec::new(),
            count: 0,
            fresh: innermost_shifts(data),
            fruitful: 0,
            bits: field.size().map_or(8, |size| size.bit_len() - 1),
            history: FxHasher::default(),
        }
    }

    /// Restores the invariant for other shifts.
    fn move_to(&mut self, shifts: Shifts) -> Result<()> {
        let before = std::mem::replace(&mut self.shifts, shifts);
        let left = self.pivots.extract_if(.., |pivot| pivot.shift.offset >= self.shifts[pivot.shift.line]);
        let mut left: Vec<_> =
            left.map(|pivot| Candidate { lead: None, tail: pivot.polynomial, reduced: pivot.number }).collect();
        if self.shifts.iter().zip(&before).any(|(now, before)| now > before) {
            let reduced = self.count;
            for tail in std::mem::take(&mut self.free) {
                self.place(Candidate { lead: None, tail, reduced }, Some(&before))?;
            }
        }
        self.reduce(&mut left)?;
        left.into_iter().try_for_each(|candidate| self.place(candidate, None))
    }

    fn place(&mut self, mut candidate: Candidate<F::Element>, vanishes: Option<&Shifts>) -> Result<()> {
        match self.find_pivot(&mut candidate, vanishes, false)? {
            Some((shift, value)) => self.add_pivot(shift, candidate.tail, &value),
            None => self.free.push(candidate.tail),
        }
        Ok(())
    }

    fn add_pivot(&mut self, shift: Shift, mut polynomial: Vec<F::Element>, value: &F::Element) {
        self.field.scale(&mut polynomial, &self.field.inv(value));
        shift.hash(&mut self.history);
        self.pivots.push(Pivot { shift, number: self.count, entries: Vec::new(), polynomial });
        self.count += 1;
    }

    /// Makes the candidates vanish at the pivots. An unknown entry counts as zero: its pivot leaves before it matters.
    fn reduce(&mut self, candidates: &mut [Candidate<F::Element>]) -> Result<()> {
        let (field, data, count) = (self.field, self.data, self.count);
        let Some(reduced) = candidates.iter().map(|candidate| candidate.reduced).min() else { return Ok(()) };
        let first = self.pivots.partition_point(|pivot| pivot.number < reduced);
        let entry =
            |shift: Shift, term: &Term| data.run(shift.line, term).get(shift.offset).cloned().unwrap_or_default();
        let mut length = candidates.iter().map(|candidate| candidate.tail.len()).max().unwrap_or(0);
        for Pivot { shift, entries, polynomial, .. } in &mut self.pivots[first..] {
            entries.extend(self.staircase[..length].iter().skip(entries.len()).map(|term| entry(*shift, term)));
            length = length.max(polynomial.len());
        }
        let mut groups: Vec<_> = candidates.chunks_mut(candidates.len().div_ceil(parallel::threads())).collect();
        for pivots in self.pivots[first..].chunks(if size_of::<F::Element>() > 8 { 1 } else { 128 }) {
            self.control.checkpoint()?;
            parallel::for_each(&mut groups, |_, group| {
                for pivot in pivots {
                    for candidate in group.iter_mut().filter(|candidate| candidate.reduced <= pivot.number) {
                        let lead = candidate.lead.as_ref().map(|term| entry(pivot.shift, term)).unwrap_or_default();
                        let value = field.add(&lead, &field.dot(&candidate.tail, &pivot.entries));
                        subtract(field, &mut candidate.tail, &value, &pivot.polynomial);
                    }
                }
            });
        }
        candidates.iter_mut().for_each(|candidate| candidate.reduced = count);
        Ok(())
    }

    /// Reduces a candidate, and finds a current shift at which it does not vanish, outside those where it is known to.
    fn find_pivot(
        &mut self,
        candidate: &mut Candidate<F::Element>,
        vanishes: Option<&Shifts>,
        hasty: bool,
    ) -> Result<Option<(Shift, F::Element)>> {
        self.reduce(std::slice::from_mut(candidate))?;
        let one = self.field.one();
        let terms = self.staircase.iter().zip(&candidate.tail).chain(candidate.lead.iter().map(|term| (term, &one)));
        let search = |line: usize, offsets: Range<usize>| {
            let found = self.data.first_failure(self.field, terms.clone(), line, offsets, self.control)?;
            Ok(found.map(|(offset, value)| (Shift { line, offset }, value)))
        };
        if vanishes.is_none() {
            let current =
                self.fresh.iter().enumerate().rev().filter(|(_, shift)| shift.offset < self.shifts[shift.line]);
            for (position, shift) in current.take((12 / self.bits).max(2)) {
                if let Some(found) = search(shift.line, shift.offset..shift.offset + 1)? {
                    self.fresh.truncate(position);
                    return Ok(Some(found));
                }
            }
        }
        // A line of pivots has nothing to show.
        let mut open = self.shifts.clone();
        self.pivots.iter().for_each(|pivot| open[pivot.shift.line] -= 1);
        let mut sample = if hasty { crossover((64 / self.bits).max(6), 1) } else { usize::MAX };
        let others = (0..open.len()).rev().filter(|&line| line != self.fruitful);
        for line in [self.fruitful].into_iter().chain(others).filter(|&line| open[line] > 0) {
            if let Some(found) = search(line, vanishes.map_or(0, |known| known[line])..self.shifts[line])? {
                self.fruitful = line;
                return Ok(Some(found));
            }
            sample = sample.saturating_sub(if line == self.fruitful { 0 } else { open[line] });
            if sample == 0 {
                break;
            }
        }
        Ok(None)
    }
}

/// More shifts than any staircase that fits in memory needs, the nearest to the origin last. Distances are relative
/// to the extents of the table.
fn innermost_shifts<E: Clone + Default + PartialEq>(data: &Data<E>) -> Vec<Shift> {
    const ENOUGH: usize = 1 << 16;
    let extents: Vec<_> = data.vectors.iter().map(|arrays| arrays.shape.extents()).collect();
    let (mut shifts, mut bound) = (Vec::new(), u64::MAX);
    let nearest = |shifts: &mut Vec<(u64, Shift)>| {
        shifts.sort_unstable_by_key(|&(distance, _)| distance);
        shifts.truncate(ENOUGH);
    };
    for (line, (Line { vector, start }, length)) in data.lines.iter().zip(data.all_shifts()).enumerate() {
        let scaled = |axis: usize, i: usize| ((i as u64) << 32) / extents[*vector][axis] as u64;
        let outer = start.iter().enumerate().map(|(axis, &i)| scaled(axis, i as usize)).max().unwrap_or(0);
        let distance = |offset| outer.max(scaled(start.len() - 1, offset));
        shifts.extend(
            (0..length.min(ENOUGH))
                .map(|offset| (distance(offset), Shift { line, offset }))
                .take_while(|near| near.0 < bound),
        );
        if shifts.len() > 4 * ENOUGH {
            nearest(&mut shifts);
            bound = shifts[ENOUGH - 1].0;
        }
    }
    nearest(&mut shifts);
    shifts.into_iter().rev().map(|(_, shift)| shift).collect()
}
