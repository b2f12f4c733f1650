//! What is known about a system once it is solved.

use std::collections::BTreeSet;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::{Expression, JanetTree, Names, Problem, Term, Want};
use crate::multivariate::HilbertSeries;
use crate::multivariate::rational::Poly;
use crate::sort::Arrange;
use crate::{Control, Result};

/// What an algorithm finds. Whatever it leaves out is computed exactly from `basis`.
#[derive(Default)]
pub(crate) struct Solution {
    /// The reduced, monic Gröbner basis in any order; the free term alone for a contradiction.
    pub(crate) basis: Vec<Expression>,
    /// Each of [`Problem::extra_leads`] less its normal form.
    pub(crate) extra: Vec<Expression>,
    pub(crate) reduced: Option<Vec<Expression>>,
    /// Polynomials that are likely to divide denominators.
    pub(crate) factor_hints: Vec<Poly>,
}

impl Solution {
    pub(super) fn is_contradiction(&self) -> bool {
        self.basis.first().is_some_and(|element| element.lead().is_free())
    }

    fn hilbert_series(&self, problem: &Problem, control: &Control) -> Result<HilbertSeries> {
        let indices = problem.ranker.indices();
        if self.is_contradiction() {
            return HilbertSeries::of(&[], indices, 0, control);
        }
        let leads: Vec<_> = self.basis.iter().map(|element| element.lead().in_module()).collect();
        HilbertSeries::of(&leads, indices, problem.ranker.functions(), control)
    }
}

/// How a solution follows from the equations.
#[derive(Default)]
pub(super) struct Provenance {
    pub(super) cofactors: Vec<Expression>,
    pub(super) divisors: BTreeSet<Poly>,
}

/// The bases, masters and normal forms of a system. A part is `None` unless it was [wanted](Want).
///
/// The elements of a basis are monic, fully reduced, sorted by ascending leading term, and understood as `= 0`.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) names: Names,
    pub(crate) characteristic: UBig,
    pub(crate) wanted: Vec<Want>,
    pub(crate) contradiction: bool,
    pub(crate) groebner_basis: Option<Vec<Expression>>,
    pub(crate) janet_like_basis: Option<Vec<Expression>>,
    pub(crate) janet_basis: Option<Vec<Expression>>,
    pub(crate) masters: Option<Option<Vec<Expression>>>,
    pub(crate) targets: Vec<Expression>,
    pub(crate) reduced: Option<Vec<Expression>>,
    pub(crate) hilbert_series: Option<HilbertSeries>,
    pub(crate) cofactors: Option<Vec<Expression>>,
    pub(crate) divisors: Option<Vec<Poly>>,
    pub(crate) factor_hints: Vec<Poly>,
}

impl Answer {
    /// `solution` lacks nothing, and its basis ascends.
    pub(super) fn new(
        problem: &Problem,
        solution: Solution,
        tree: &JanetTree,
        provenance: Provenance,
        control: &Control,
    ) -> Result<Self> {
        let (wants, contradiction) = (|part| problem.wants(part), solution.is_contradiction());
        let sorted = |mut terms: Vec<Term>| {
            terms.arrange_by(|a, b| problem.ranker.compare(a, b));
            terms.into_iter()
        };
        let known: FxHashMap<_, _> =
            solution.basis.iter().chain(&solution.extra).map(|each| (each.lead(), each)).collect();
        let basis = |janet: bool| match contradiction {
            true => Ok(solution.basis.clone()),
            false => tree.leads(janet, control).map(|leads| sorted(leads).map(|lead| known[&lead].clone()).collect()),
        };
        let masters = wants(Want::Masters).then(|| tree.masters(control)).transpose()?;
        let hilbert_series =
            wants(Want::HilbertSeries).then(|| solution.hilbert_series(problem, control)).transpose()?;
        Ok(Self {
            names: problem.names.clone(),
            characteristic: problem.characteristic.clone(),
            wanted: problem.wanted.clone(),
            contradiction,
            janet_like_basis: wants(Want::JanetLikeBasis).then(|| basis(false)).transpose()?,
            janet_basis: wants(Want::JanetBasis).then(|| basis(true)).transpose()?,
            groebner_basis: wants(Want::GroebnerBasis).then_some(solution.basis),
            masters: masters.map(|masters| masters.map(|terms| sorted(terms).map(Expression::of_term).collect())),
            targets: problem.reduce.clone(),
            reduced: solution.reduced.filter(|_| wants(Want::Reduced)),
            hilbert_series,
            cofactors: wants(Want::Cofactors).then_some(provenance.cofactors),
            divisors: wants(Want::Divisors).then(|| provenance.divisors.into_iter().collect()),
            factor_hints: solution.factor_hints,
        })
    }

    /// Whether the equations imply 1 = 0, which is then each basis.
    pub fn is_contradiction(&self) -> bool {
        self.contradiction
    }

    /// The reduced Gröbner basis.
    pub fn groebner_basis(&self) -> Option<&[Expression]> {
        self.groebner_basis.as_deref()
    }

    /// The minimal Janet-like basis.
    pub fn janet_like_basis(&self) -> Option<&[Expression]> {
        self.janet_like_basis.as_deref()
    }

    /// The minimal Janet basis.
    pub fn janet_basis(&self) -> Option<&[Expression]> {
        self.janet_basis.as_deref()
    }

    /// The irreducible terms, ascending; `Some(None)` if they are infinitely many.
    pub fn masters(&self) -> Option<Option<&[Expression]>> {
        self.masters.as_ref().map(Option::as_deref)
    }

    /// The expressions that were given to reduce.
    pub fn targets(&self) -> &[Expression] {
        &self.targets
    }

    /// The normal form of each of the [targets](Self::targets), equal to it on every solution.
    pub fn reduced(&self) -> Option<&[Expression]> {
        self.reduced.as_deref()
    }

    /// Each element of the Gröbner basis as a combination of shifted equations, which are shown as `eq1`, `eq2` and so
    /// on. An equation stands for its left side less its right, raised to have no negative shift.
    pub fn cofactors(&self) -> Option<&[Expression]> {
        self.cofactors.as_deref()
    }
}
