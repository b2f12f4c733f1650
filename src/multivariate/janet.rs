//! Janet trees: the minimal Janet-like basis of a set of leading terms, arranged for finding divisors.
//!
//! Level i branches on the shift in index i, so the leaves under a node are one of Janet's groups. A branch with shift
//! s stands for all shifts from s to just below the next branch, and the gap is the *difference power* of its leaves.
//! Invariant: a branch holds exactly the leading terms with shift at most s, and differs from the branch before it.
//! So the tree is always complete and minimal, and a term has a Janet-like divisor as soon as it has any.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Ranker, Shift, ShiftedTerm as Term};
use crate::sort::Arrange;
use crate::{Control, Error, Limit, Order, Result};

/// The tree is walked by recursion, and this many levels fit a thread's least stack.
const MOST_LEVELS: usize = 1000;

/// Which leaves to prolong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leaves {
    All,
    /// Those whose owner or difference powers have changed since they were last prolonged.
    Changed,
}

#[derive(Clone, Default)]
struct Node {
    branches: Vec<(i32, Node)>,
    /// In a leaf, the element whose leading term divides it.
    owner: Option<usize>,
    /// In a leaf, a digest of its state when it was last prolonged.
    prolonged: u64,
}

/// A leaf with its term, and for each index the shift at which its cone ends, or 0 if it does not.
type Visitor<'a> = dyn FnMut(&mut Node, &Term, &[i32]) + 'a;

impl Node {
    #[inline]
    fn find(&self, shift: &[i32]) -> Option<usize> {
        let mut node = self;
        for &step in shift {
            node = &node.branches[node.branches.partition_point(|branch| branch.0 <= step).checked_sub(1)?].1;
        }
        node.owner
    }

    fn insert(&mut self, shift: &[i32], owner: usize) {
        let Some((&step, rest)) = shift.split_first() else { return self.owner = Some(owner) };
        let at = self.branches.partition_point(|branch| branch.0 < step);
        if self.branches.get(at).is_none_or(|branch| branch.0 != step) {
            let before = self.branches[..at].last().map(|branch| branch.1.clone());
            self.branches.insert(at, (step, before.unwrap_or_default()));
        }
        let lacking = self.branches[at..].iter_mut().take_while(|branch| branch.1.find(rest).is_none());
        lacking.for_each(|branch| branch.1.insert(rest, owner));
        self.branches.dedup_by(|later, earlier| later.1.has_shape_of(&earlier.1));
    }

    fn has_shape_of(&self, other: &Self) -> bool {
        self.branches.len() == other.branches.len()
            && self.branches.iter().zip(&other.branches).all(|(a, b)| a.0 == b.0 && a.1.has_shape_of(&b.1))
    }

    /// Each branch, with the shift of the next.
    fn spans(&self) -> impl Iterator<Item = (i32, Option<i32>, &Node)> {
        let ends = self.branches.iter().skip(1).map(|branch| Some(branch.0)).chain([None]);
        self.branches.iter().zip(ends).map(|((start, node), end)| (*start, end, node))
    }

    fn visit(&mut self, level: usize, term: &mut Term, ends: &mut [i32], visitor: &mut Visitor) {
        if self.owner.is_some() {
            return visitor(self, term, ends);
        }
        for i in 0..self.branches.len() {
            (term.shift[level], ends[level]) = (self.branches[i].0, self.branches.get(i + 1).map_or(0, |next| next.0));
            self.branches[i].1.visit(level + 1, term, ends, visitor);
        }
    }

    /// The leaves, with the gaps between branches filled if `janet`.
    fn count(&self, janet: bool) -> u64 {
        let spans = self.spans().map(|(start, end, node)| {
            node.count(janet).saturating_mul(end.filter(|_| janet).map_or(1, |end| (end - start) as u64))
        });
        spans.fold(self.owner.is_some().into(), u64::saturating_add)
    }

    fn list(&self, janet: bool, term: &mut Term, terms: &mut Vec<Term>) {
        terms.extend(self.owner.map(|_| term.clone()));
        for (start, end, node) in self.spans() {
            for step in start..end.filter(|_| janet).unwrap_or(start + 1) {
                term.shift.push(step);
                node.list(janet, term, terms);
                term.shift.pop();
            }
        }
    }

    /// How many terms have no divisor, with so many levels to go; `None` for infinitely many.
    fn count_masters(&self, levels: usize) -> Option<u64> {
        if levels == 0 {
            return Some(self.owner.is_none().into());
        }
        let first = self.branches.first().map(|branch| branch.0).filter(|&first| first == 0 || levels == 1)?;
        self.spans().try_fold(first as u64, |count, (start, end, node)| match (node.count_masters(levels - 1)?, end) {
            (0, _) => Some(count),
            (each, end) => Some(count.saturating_add(each.saturating_mul((end? - start) as u64))),
        })
    }
}

/// One tree for each function.
#[derive(Clone)]
pub(crate) struct JanetTree {
    indices: usize,
    roots: Vec<Node>,
}

impl JanetTree {
    pub(crate) fn new(indices: usize, functions: usize) -> Self {
        Self { indices, roots: vec![Node::default(); functions] }
    }

    /// Of leading terms, numbered as they come, none of which divides another.
    pub(crate) fn of<'a>(ranker: &Ranker, leads: impl Iterator<Item = &'a Term>, control: &Control) -> Result<Self> {
        let mut tree = Self::new(ranker.indices(), ranker.functions());
        for (owner, lead) in leads.enumerate() {
            tree.insert(lead, owner);
            tree.check_size(false, control)?;
        }
        Ok(tree)
    }

    pub(crate) fn check_size(&self, janet: bool, control: &Control) -> Result<()> {
        control.checkpoint()?;
        let leaves = self.roots.iter().map(|root| root.count(janet)).fold(0, u64::saturating_add);
        control.check(Limit::Staircase, leaves.saturating_mul(self.indices as u64), "the size of the Janet tree")
    }

    /// `lead` has no divisor yet. The free term, which leads a contradiction, divides everything.
    pub(crate) fn insert(&mut self, lead: &Term, owner: usize) {
        debug_assert!(self.divisor(lead).is_none());
        match self.roots.get_mut(lead.function as usize) {
            Some(root) => root.insert(&lead.shift, owner),
            None => self.roots.iter_mut().for_each(|root| root.insert(&lead.shift, owner)),
        }
    }

    /// The owner of the term's Janet-like divisor.
    #[inline]
    pub(crate) fn divisor(&self, term: &Term) -> Option<usize> {
        self.roots.get(term.function as usize)?.find(&term.shift)
    }

    fn visit(&mut self, visitor: &mut Visitor) {
        for (root, function) in self.roots.iter_mut().zip(0..) {
            root.visit(0, &mut Term::unshifted(function, self.indices), &mut vec![0; self.indices], visitor);
        }
    }

    /// Hands the leaves of the `displaced` elements to one whose leading term divides theirs.
    pub(crate) fn reassign(&mut self, displaced: &[usize], heir: usize) {
        self.visit(&mut |leaf, _, _| {
            leaf.owner = leaf.owner.map(|old| if displaced.contains(&old) { heir } else { old })
        });
    }

    /// Each leaf times each of its difference powers, with its owner.
    pub(crate) fn prolong(&mut self, leaves: Leaves) -> Vec<(usize, Term)> {
        let mut prolongations = Vec::new();
        self.visit(&mut |leaf, term, ends| {
            let digest = FxBuildHasher.hash_one((leaf.owner, term, ends));
            if std::mem::replace(&mut leaf.prolonged, digest) != digest || leaves == Leaves::All {
                for (index, &end) in ends.iter().enumerate().filter(|(_, end)| **end > 0) {
                    let mut term = term.clone();
                    term.shift[index] = end;
                    prolongations.extend(leaf.owner.map(|owner| (owner, term)));
                }
            }
        });
        prolongations
    }

    /// The leading terms of the minimal Janet basis, or else of the minimal Janet-like basis.
    pub(crate) fn leads(&self, janet: bool, control: &Control) -> Result<Vec<Term>> {
        self.check_size(janet, control)?;
        let mut terms = Vec::new();
        for (root, function) in self.roots.iter().zip(0..) {
            root.list(janet, &mut Term { function, shift: Shift::new() }, &mut terms);
        }
        Ok(terms)
    }

    /// `None` for infinitely many.
    fn count_masters(&self) -> Option<u64> {
        self.roots.iter().try_fold(0u64, |sum, root| Some(sum.saturating_add(root.count_masters(self.indices)?)))
    }

    /// The terms with no divisor, unless they are infinitely many.
    pub(crate) fn masters(&self, control: &Control) -> Result<Option<Vec<Term>>> {
        let Some(count) = self.count_masters() else { return Ok(None) };
        control.check(Limit::Staircase, count.saturating_mul(4), "4 times the number of masters")?;
        let mut masters = Vec::new();
        for function in 0..self.roots.len() as u32 {
            // An odometer, which carries on meeting a divisor.
            let (mut term, mut wheel) = (Term::unshifted(function, self.indices), 0);
            while wheel < self.indices {
                if self.divisor(&term).is_none() {
                    masters.push(term.clone());
                    wheel = 0;
                } else {
                    term.shift[wheel] = 0;
                    wheel += 1;
                }
                term.shift.get_mut(wheel).into_iter().for_each(|step| *step += 1);
            }
        }
        Ok(Some(masters))
    }
}

/// The leading terms of the minimal Janet-like basis of a module, ascending, from those of its reduced basis.
pub(crate) fn janet_like_leads(
    leads: &[super::Term],
    order: &Order,
    components: usize,
    control: &Control,
) -> Result<Vec<super::Term>> {
    if order.variables() > MOST_LEVELS {
        return Err(Error::limit(format!("a Janet-like basis can have at most {MOST_LEVELS} variables")));
    }
    let mut tree = JanetTree::new(order.variables(), components);
    for (owner, lead) in leads.iter().enumerate() {
        tree.insert(
            &Term { function: lead.component, shift: lead.exponents.iter().map(|&n| n as i32).collect() },
            owner,
        );
        tree.check_size(false, control)?;
    }
    let mut leads: Vec<_> = tree.leads(false, control)?.iter().map(Term::in_module).collect();
    leads.arrange_by(|a, b| order.compare(a, b));
    Ok(leads)
}
