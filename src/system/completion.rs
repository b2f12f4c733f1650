//! The completion of Gerdt, "On computation of Gröbner bases for linear difference systems", on leading terms alone.
//!
//! | in the paper | here |
//! |---|---|
//! | the basis G | `basis`, and its Janet-like completion as the leaves of `tree` |
//! | the set Q of polynomials to examine | `queue` |
//! | choose the element of Q with the lowest leading term | `next_task` |
//! | its Janet-like normal form | [`Rows::reduce`] |
//! | move the multiples of a new leading term from G back to Q | `insert` |
//! | add to Q the prolongations by difference powers | `prolong` |
//! | the involutive criteria | `Classes` |
//!
//! The tree is kept complete and minimal after each insertion. A prolongation with no divisor is then a leaf that points
//! at its ancestor, and costs no arithmetic until the answer is written.
//!
//! The criteria are replaced by Buchberger's chain criterion, of which they are cases and which needs no commuting.
//! Call two elements *joined* at a common multiple w of their leading terms if their shifts to w differ by a
//! combination of lower shifts. The basis is complete when, at each prolongation w of a leaf, the leaf's owner is
//! joined to the Janet-like divisor of w. An element has *room* in an index if its leading term divides w with a
//! smaller shift there. By induction on w, all that have room in one index are joined. So the divisors of w fall into
//! classes, each known by a set of indices, and only one element of each class is reduced.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{JanetTree, Ranker, Term};
use crate::multivariate::{Key, Leaves};
use crate::sort::Arrange;
use crate::{Control, Result};

/// A row's number, and the term that leads it, as it is or after a shift.
pub(super) type Placed = (usize, Term);

/// The arithmetic: a growing list of rows, known by their numbers.
pub(super) trait Rows {
    /// Shifts a row so that the given term leads, and reduces it. What is left, unless zero, becomes a new row.
    fn reduce(&mut self, task: &Placed, tree: &JanetTree) -> Result<Option<Placed>>;

    /// The row will not be used again.
    fn retire(&mut self, row: usize);

    /// The basis has changed.
    fn update(&mut self, basis: &[Placed], tree: &JanetTree) -> Result<()>;
}

/// A set of indices.
type Indices = u128;

/// What waits at a term. Prolongations go first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Waiting {
    Prolongation,
    /// One outside the basis, which the term leads.
    Row(usize),
}

/// The classes of the divisors of one term.
struct Classes {
    /// That of the Janet-like divisor.
    own: Indices,
    /// Each other class, with its oldest element.
    others: Vec<(usize, Indices)>,
}

pub(super) struct Completion<'a> {
    rows: &'a mut dyn Rows,
    ranker: &'a Ranker,
    control: &'a Control,
    /// The rows whose leading terms no other divides.
    basis: Vec<Placed>,
    tree: JanetTree,
    queue: BTreeMap<(Key, Waiting), Term>,
    /// The classes that reductions have joined at a term, so that none is reduced twice.
    joined: FxHashMap<Term, Indices>,
}

impl<'a> Completion<'a> {
    pub(super) fn new(rows: &'a mut dyn Rows, ranker: &'a Ranker, control: &'a Control) -> Self {
        let tree = JanetTree::new(ranker.indices(), ranker.functions());
        Self { rows, ranker, control, basis: Vec::new(), tree, queue: BTreeMap::new(), joined: FxHashMap::default() }
    }

    /// From the leading term of each row, a minimal Gröbner basis in ascending order, and its tree. After a
    /// contradiction that is the whole basis.
    pub(super) fn run(mut self, leads: Vec<Term>) -> Result<(Vec<Placed>, JanetTree)> {
        for (row, lead) in leads.into_iter().enumerate() {
            self.enqueue(Waiting::Row(row), lead);
        }
        for done in 0.. {
            self.control.progress("prolongations", done, done + self.queue.len());
            let Some(task) = self.next_task()? else { break };
            let remainder = self.rows.reduce(&task, &self.tree)?;
            if self.basis.iter().all(|element| element.0 != task.0) {
                self.rows.retire(task.0);
            }
            match remainder {
                None => {}
                Some((row, lead)) if lead.is_free() => return Ok((vec![(row, lead)], self.tree)),
                Some((row, lead)) => {
                    self.insert(row, lead)?;
                    self.rows.update(&self.basis, &self.tree)?;
                    self.prolong(Leaves::Changed)?;
                }
            }
        }
        self.basis.arrange_by(|a, b| self.ranker.compare(&a.1, &b.1));
        Ok((self.basis, self.tree))
    }

    fn enqueue(&mut self, waiting: Waiting, term: Term) {
        self.queue.insert((self.ranker.key(&term), waiting), term);
    }

    /// The lowest row or prolongation that needs reducing.
    fn next_task(&mut self) -> Result<Option<Placed>> {
        loop {
            self.control.checkpoint()?;
            if self.queue.is_empty() {
                // A new element can split the classes at a term whose leaf did not change.
                self.prolong(Leaves::All)?;
            }
            let Some(((_, waiting), term)) = self.queue.pop_first() else { return Ok(None) };
            if let Waiting::Row(row) = waiting {
                return Ok(Some((row, term)));
            }
            let classes = self.classes(&term);
            let Some(&(row, class)) = classes.others.first() else { continue };
            if classes.others.len() > 1 {
                // What the first gives may settle the rest.
                self.enqueue(Waiting::Prolongation, term.clone());
            }
            self.joined.insert(term.clone(), classes.own | class);
            return Ok(Some((row, term)));
        }
    }

    fn insert(&mut self, row: usize, lead: Term) -> Result<()> {
        // Where shifts can be undone, a normal form is shifted down, and may then have a divisor again.
        if self.tree.divisor(&lead).is_some() {
            self.enqueue(Waiting::Row(row), lead);
            return Ok(());
        }
        self.tree.insert(&lead, row);
        self.tree.check_size(false, self.control)?;
        let displaced: Vec<Placed> = self.basis.extract_if(.., |element| lead.divides(&element.1)).collect();
        if !displaced.is_empty() {
            self.tree.reassign(&displaced.iter().map(|element| element.0).collect::<Vec<_>>(), row);
        }
        displaced.into_iter().for_each(|(row, lead)| self.enqueue(Waiting::Row(row), lead));
        self.basis.push((row, lead));
        debug_assert!(self.basis.iter().all(|(row, lead)| self.tree.divisor(lead) == Some(*row)));
        Ok(())
    }

    /// Queues the prolongations at which some class is not yet joined to the Janet-like divisor.
    fn prolong(&mut self, leaves: Leaves) -> Result<()> {
        for (owner, term) in self.tree.prolong(leaves) {
            self.control.checkpoint()?;
            if self.tree.divisor(&term) != Some(owner) && !self.classes(&term).others.is_empty() {
                self.enqueue(Waiting::Prolongation, term);
            }
        }
        Ok(())
    }

    fn classes(&self, term: &Term) -> Classes {
        let divisors = self.basis.iter().filter(|(_, lead)| lead.divides(term));
        let rooms: Vec<(usize, Indices)> = divisors.map(|(row, lead)| (*row, room(lead, term))).collect();
        let mut classes = Vec::from_iter(self.joined.get(term).copied());
        rooms.iter().for_each(|&(_, room)| join(&mut classes, room));

        let members = |class: Indices| rooms.iter().filter(move |(_, room)| room & class != 0).map(|(row, _)| *row);
        let reducer = self.tree.divisor(term);
        let own = classes.extract_if(.., |class| members(*class).any(|row| Some(row) == reducer)).sum();
        Classes { own, others: classes.into_iter().filter_map(|class| Some((members(class).min()?, class))).collect() }
    }
}

/// The indices in which `divisor` has a smaller shift than `term`.
fn room(divisor: &Term, term: &Term) -> Indices {
    divisor.shift.iter().zip(&term.shift).rfold(0, |set, (own, whole)| set << 1 | Indices::from(own < whole))
}

/// Merges the disjoint classes that meet `indices`.
fn join(classes: &mut Vec<Indices>, indices: Indices) {
    let merged = classes.extract_if(.., |class| *class & indices != 0).fold(indices, |merged, class| merged | class);
    classes.push(merged);
}
