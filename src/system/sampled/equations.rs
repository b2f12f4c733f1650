//! A system as sampling sees it: rows of integer polynomials that can be shifted and evaluated.

use std::cmp::Ordering;

use crate::field::{Arithmetic, WordPrime};
use crate::modular::interpolate;
use crate::multivariate::rational::{Layout, Poly};
use crate::system::{Ranker, Shift, Term};

/// A linear combination of terms.
pub(super) type Combination = Vec<(Term, Poly)>;

/// Something whose normal form is wanted: `terms / denominator`.
#[derive(Clone)]
pub(super) struct Target {
    pub terms: Combination,
    pub denominator: Poly,
}

pub(super) struct Equations<'a> {
    pub rows: Vec<Combination>,
    pub ranker: &'a Ranker,
    pub indices: usize,
    /// Of the indices and then the parameters.
    pub layout: Layout,
    pub invertible: bool,
}

/// A shifted equation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Seed {
    pub equation: usize,
    pub shift: Shift,
}

impl From<&Term> for Target {
    fn from(term: &Term) -> Self {
        Self { terms: vec![(term.clone(), Poly::one())], denominator: Poly::one() }
    }
}

impl Equations<'_> {
    /// The ranking, extended so that terms with a negative shift are eliminated first.
    pub fn compare(&self, a: &Term, b: &Term) -> Ordering {
        depth(&a.shift).cmp(&depth(&b.shift)).then_with(|| self.ranker.compare(a, b))
    }
}

/// The sum of the negative parts of a shift.
pub(super) fn depth(shift: &[i32]) -> i32 {
    shift.iter().map(|&step| (-step).max(0)).sum()
}

/// The sum of the positive parts of a shift.
pub(super) fn height(shift: &[i32]) -> i32 {
    shift.iter().map(|&step| step.max(0)).sum()
}

/// A shifted coefficient is the same coefficient at this point.
pub(super) fn shifted_point(field: &WordPrime, point: &[u64], shift: &[i32]) -> Vec<u64> {
    let mut shifted = point.to_vec();
    shifted.iter_mut().zip(shift).for_each(|(x, &step)| *x = field.add(x, &field.integer(&step.into())));
    shifted
}

/// The terms of a combination that do not vanish at a point, with their values.
pub(super) fn evaluate<'a>(
    combination: &'a Combination,
    layout: Layout,
    field: &'a WordPrime,
    point: &'a [u64],
) -> impl Iterator<Item = (&'a Term, u64)> {
    combination
        .iter()
        .map(move |(term, coefficient)| (term, interpolate::evaluate(coefficient, layout, field, point)))
        .filter(|entry| entry.1 != 0)
}
