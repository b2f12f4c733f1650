//! Gerdt's algorithm: reduce prolongations by difference powers until all vanish. Only leading terms appear here.
//!
//! Call two elements *joined* at a common multiple w of their leading terms if their shifts to w differ by a
//! combination of lower shifts. The basis is complete when, at each prolongation w of a leaf of the Janet tree, the
//! leaf's owner is joined to the Janet-like divisor of w. By induction on w, all that divide w with room to spare in
//! the same index are joined: this is Buchberger's chain criterion, which needs no commuting. So only one element of
//! each remaining class is reduced, and the classes joined at w are remembered, so that none is reduced twice.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ranking::Key;
use super::{JanetTree, Ranker, Term};
use crate::{Control, Result};

/// A row's number, and the term that leads it, as it is or after a shift.
pub(super) type Placed = (usize, Term);

/// The arithmetic: a growing list of rows, known by their numbers.
pub(super) trait Rows {
    fn len(&self) -> usize;

    fn lead(&self, row: usize) -> Term;

    /// Shifts each row so that the given term leads, reduces it, and appends rows that span what is left.
    fn reduce(&mut self, tasks: &[Placed], tree: &JanetTree, control: &Control) -> Result<()>;

    /// The row will not be used again.
    fn retire(&mut self, row: usize);

    /// The basis has grown.
    fn update(&mut self, _basis: &[Placed], _tree: &JanetTree) -> Result<()> {
        Ok(())
    }
}

/// Which waiting rows are reduced next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    /// The one with the lowest leading term.
    Lowest,
    /// All of the least total shift or, if the ranking is not graded, of the least *sugar*: the total shift that they
    /// would have if the equations had been made homogeneous.
    Degree,
}

/// A set of indices.
type Indices = u128;

pub(super) struct Completion<'a> {
    rows: &'a mut dyn Rows,
    ranker: &'a Ranker,
    strategy: Strategy,
    /// Whether the product criterion holds, as it does for one function with constant coefficients and no free term.
    commutative: bool,
    tree: JanetTree,
    /// The rows whose leading terms no other divides.
    basis: Vec<Placed>,
    /// For each row, its sugar less its total shift.
    excess: Vec<i64>,
    /// Leading terms to visit: of a row outside the basis, or else of a prolongation.
    queue: BTreeMap<(i64, Key, Option<usize>), Term>,
    /// The classes that have been joined at a term.
    joined: FxHashMap<Term, Indices>,
}

impl<'a> Completion<'a> {
    pub(super) fn new(rows: &'a mut dyn Rows, ranker: &'a Ranker, strategy: Strategy, commutative: bool) -> Self {
        let tree = JanetTree::new(ranker.indices(), ranker.functions());
        let (basis, excess, queue, joined) = Default::default();
        Self { rows, ranker, strategy, commutative, tree, basis, excess, queue, joined }
    }

    /// A minimal Gröbner basis in ascending order, as rows with their leading terms, and its tree. `degrees` has the
    /// greatest total shift in each row.
    pub(super) fn run(mut self, degrees: &[i64], control: &Control) -> Result<(Vec<Placed>, JanetTree)> {
        for (row, degree) in degrees.iter().enumerate() {
            let lead = self.rows.lead(row);
            self.excess.push(degree - lead.degree());
            self.enqueue(row, lead, true);
        }
        let mut done = 0;
        loop {
            control.progress("prolongations", done, done + self.queue.len());
            let Some((sugar, tasks)) = self.select(control)? else {
                // A new element can split the classes at a term whose leaf did not change.
                self.prolong(true, control)?;
                if self.queue.is_empty() {
                    break;
                }
                continue;
            };
            let known = self.rows.len();
            self.rows.reduce(&tasks, &self.tree, control)?;
            done += tasks.len();
            let spent = tasks.iter().filter(|task| self.basis.iter().all(|element| element.0 != task.0));
            spent.for_each(|task| self.rows.retire(task.0));
            if self.rows.len() > known && !self.insert(known..self.rows.len(), sugar, control)? {
                break;
            }
        }
        self.basis.sort_by(|a, b| self.ranker.compare(&a.1, &b.1));
        Ok((self.basis, self.tree))
    }

    fn sugar(&self, row: usize, lead: &Term) -> i64 {
        lead.degree() + if self.ranker.is_graded() { 0 } else { self.excess[row] }
    }

    /// Queues `row` itself, or its prolongation to `lead`.
    fn enqueue(&mut self, row: usize, lead: Term, itself: bool) {
        let priority = match self.strategy {
            Strategy::Lowest => 0,
            Strategy::Degree => self.sugar(row, &lead),
        };
        self.queue.insert((priority, self.ranker.key(&lead), itself.then_some(row)), lead);
    }

    /// The next rows to reduce, and their sugar.
    fn select(&mut self, control: &Control) -> Result<Option<(i64, Vec<Placed>)>> {
        let (mut tasks, mut level) = (Vec::new(), None);
        while let Some(entry) = self.queue.first_entry() {
            control.checkpoint()?;
            if !tasks.is_empty() && (self.strategy != Strategy::Degree || level != Some(entry.key().0)) {
                break;
            }
            let ((priority, _, row), lead) = entry.remove_entry();
            level = Some(priority);
            if let Some(row) = row {
                tasks.push((row, lead));
                continue;
            }
            let (mut joined, mut others) = self.unjoined(&lead);
            if self.strategy == Strategy::Lowest && others.len() > 1 {
                // What the first gives may settle the rest.
                others.truncate(1);
                self.enqueue(others[0].0, lead.clone(), false);
            }
            for (row, class) in others {
                joined |= class;
                self.joined.insert(lead.clone(), joined);
                tasks.push((row, lead.clone()));
            }
        }
        Ok(tasks.iter().map(|(row, lead)| lead.degree() + self.excess[*row]).max().map(|sugar| (sugar, tasks)))
    }

    /// The class of the Janet-like divisor of `term`, and each other class with one of its elements.
    fn unjoined(&self, term: &Term) -> (Indices, Vec<(usize, Indices)>) {
        let indices = |lead: &Term, test: fn(i32, i32) -> bool| {
            lead.shift
                .iter()
                .zip(&term.shift)
                .rfold(0, |set, (&own, &whole)| set << 1 | Indices::from(test(own, whole)))
        };
        let divisors = self.basis.iter().filter(|element| element.1.divides(term));
        let divisors: Vec<_> =
            divisors.map(|(row, lead)| (*row, indices(lead, |own, whole| own < whole), lead)).collect();
        let mut classes = Vec::from_iter(self.joined.get(term).copied());
        for &(_, room, _) in &divisors {
            join(&mut classes, room);
        }
        if self.commutative && classes.len() > 1 {
            let supports: Vec<_> =
                divisors.iter().map(|(_, room, lead)| (*room, indices(lead, |own, _| own > 0))).collect();
            for (i, a) in supports.iter().enumerate() {
                supports[..i].iter().filter(|b| a.1 & b.1 == 0).for_each(|b| join(&mut classes, a.0 | b.0));
            }
        }
        let reducer = self.tree.divisor(term);
        let members =
            |class: Indices| divisors.iter().filter(move |divisor| divisor.1 & class != 0).map(|divisor| divisor.0);
        let own = classes.extract_if(.., |class| members(*class).any(|row| Some(row) == reducer)).sum();
        (own, classes.into_iter().filter_map(|class| Some((members(class).min()?, class))).collect())
    }

    /// False on a contradiction, which is then the whole basis.
    fn insert(&mut self, rows: Range<usize>, sugar: i64, control: &Control) -> Result<bool> {
        let mut leads: Vec<_> = rows.map(|row| (row, self.rows.lead(row))).collect();
        self.excess.extend(leads.iter().map(|(_, lead)| (sugar - lead.degree()).max(0)));
        leads.sort_by(|a, b| self.ranker.compare(&a.1, &b.1));
        for (row, lead) in leads {
            if lead.is_free() {
                self.basis = vec![(row, lead)];
                return Ok(false);
            }
            if self.tree.divisor(&lead).is_some() {
                self.enqueue(row, lead, true);
                continue;
            }
            self.tree.insert(&lead, row);
            self.tree.check_size(false, control)?;
            let displaced: Vec<_> = self.basis.extract_if(.., |element| lead.divides(&element.1)).collect();
            if !displaced.is_empty() {
                self.tree.reassign(&displaced.iter().map(|element| element.0).collect::<Vec<_>>(), row);
            }
            displaced.into_iter().for_each(|(row, lead)| self.enqueue(row, lead, true));
            self.basis.push((row, lead));
        }
        self.rows.update(&self.basis, &self.tree)?;
        self.prolong(false, control)?;
        Ok(true)
    }

    fn prolong(&mut self, all: bool, control: &Control) -> Result<()> {
        for (owner, term) in self.tree.prolong(all) {
            control.checkpoint()?;
            if self.tree.divisor(&term) != Some(owner)
                && let Some(&(row, _)) = self.unjoined(&term).1.first()
            {
                let reducer = self.tree.divisor(&term).filter(|&reducer| self.excess[reducer] > self.excess[row]);
                self.enqueue(reducer.unwrap_or(row), term, false);
            }
        }
        Ok(())
    }
}

/// Merges the disjoint classes that meet `indices`.
fn join(classes: &mut Vec<Indices>, indices: Indices) {
    let merged = classes.extract_if(.., |class| *class & indices != 0).fold(indices, |merged, class| merged | class);
    classes.push(merged);
}
