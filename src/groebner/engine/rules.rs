//! The terms of the rules. Those that come from one matrix tend to have the same terms, and then share a *support*,
//! which is multiplied by a monomial once for all of them.

use std::sync::Arc;

use super::table::{Terms, Words, words};
use crate::Term;

/// How many of the latest supports a new rule tries to share.
const CANDIDATES: usize = 16;

pub(super) struct Rule {
    /// A polynomial that is only to be reduced is all tail, and has 1 here.
    pub(super) lead: Words,
    pub(super) support: u32,
    /// The tail has the lowest terms of the support, so many of them.
    pub(super) length: u32,
}

/// Where a rule stands in a dense row, whose positions descend in the order.
pub(super) struct Placement {
    pub(super) lead: Option<u32>,
    /// Descending, so that their terms ascend.
    positions: Arc<[u32]>,
    length: usize,
}

impl Placement {
    pub(super) fn of_form(positions: &[u32]) -> Self {
        Self { lead: None, positions: positions.iter().rev().copied().collect(), length: positions.len() }
    }

    pub(super) fn tail(&self) -> &[u32] {
        &self.positions[..self.length]
    }
}

pub(super) struct Rules {
    pub(super) variables: usize,
    pub(super) rules: Vec<Rule>,
    /// Each ascends.
    pub(super) supports: Vec<Terms>,
    /// What the terms and the coefficients take.
    pub(super) bytes: usize,
}

impl Rules {
    pub(super) fn new(variables: usize) -> Self {
        Self { variables, rules: Vec::new(), supports: Vec::new(), bytes: 0 }
    }

    /// `tail` descends.
    pub(super) fn push(&mut self, lead: &Term, tail: &[Term]) {
        let mut support = Terms::new(self.variables);
        tail.iter().rev().for_each(|term| support.push(&words(term)));
        self.rules.push(Rule { lead: words(lead), support: self.supports.len() as u32, length: tail.len() as u32 });
        self.push_support(support);
    }

    fn push_support(&mut self, support: Terms) {
        self.bytes += support.bytes();
        self.supports.push(support);
    }

    /// Adds the rules of an echelon form, given the nonzero positions of each row and the term at each position.
    pub(super) fn push_echelon(&mut self, rows: impl Iterator<Item = Vec<u32>>, terms: &Terms) -> Vec<Placement> {
        let first_support = self.supports.len();
        let mut shared: Vec<Arc<[u32]>> = Vec::new();
        let mut placements = Vec::new();
        for row in rows {
            let (&lead, tail) = row.split_first().expect("a row of an echelon form is not zero");
            let mut candidates = shared.iter().enumerate().rev().take(CANDIDATES);
            let fitting = candidates.find_map(|(number, positions)| Some((number, length_within(tail, positions)?)));
            let (number, length) = fitting.unwrap_or_else(|| {
                shared.push(tail.iter().rev().copied().collect());
                self.push_support(terms.select(&shared[shared.len() - 1]));
                (shared.len() - 1, tail.len())
            });
            let support = (first_support + number) as u32;
            self.rules.push(Rule { lead: terms.words(lead).into(), support, length: length as u32 });
            placements.push(Placement { lead: Some(lead), positions: Arc::clone(&shared[number]), length });
        }
        placements
    }
}

/// How many of the descending `positions` hold all of the ascending `tail`, if few of them are not in it.
fn length_within(tail: &[u32], positions: &[u32]) -> Option<usize> {
    let length = tail.first().map_or(0, |&highest| positions.partition_point(|&position| position >= highest));
    let is_dense = 8 * tail.len() >= 7 * length;
    let mut offered = positions[..length].iter().rev();
    (is_dense && tail.iter().all(|wanted| offered.any(|position| position == wanted))).then_some(length)
}
