//! A Gröbner basis over a finite field, by the route that suits the ranking.

use super::change;
use super::matrix::Matrices;
use super::sweep::Sweep;
use crate::system::completion::{Completion, Strategy};
use crate::system::{JanetTree, Ranker, Term};
use crate::{Control, ErrorKind, Limit, Result, tuning};

/// Terms with their nonzero coefficients.
pub(super) type Equation<E> = Vec<(Term, E)>;

pub(super) struct Basis<'a, F: Sweep> {
    pub(super) matrices: Matrices<'a, F>,
    /// Ascending; the free term alone after a contradiction.
    pub(super) leads: Vec<Term>,
    pub(super) tree: JanetTree,
}

impl<'a, F: Sweep> Basis<'a, F> {
    /// Under a ranking that is not graded, reduction can raise the degrees without bound. So when the matrices grow,
    /// the basis is found for a graded ranking, and then converted.
    pub(super) fn new(
        field: &'a F,
        ranker: &'a Ranker,
        equations: &[Equation<F::Element>],
        control: &Control,
    ) -> Result<Self> {
        if ranker.is_graded() {
            return Self::complete(field, ranker, equations, control);
        }
        let modest = control.limit(Limit::Size).min(tuning::crossover(1 << 18, 0) as u64);
        match Self::complete(field, ranker, equations, &control.clone().with_limit(Limit::Size, modest)) {
            Err(error) if error.kind() == ErrorKind::Limit => {}
            outcome => return outcome,
        }
        let graded = ranker.graded();
        let mut basis = Basis::complete(field, &graded, equations, control)?;
        let minimal = match basis.is_contradiction() {
            true => basis.reduced(control)?,
            false => change::of_ranking(field, &mut basis, ranker, control)?,
        };
        let matrices = Matrices::new(field, ranker, &minimal);
        let leads: Vec<_> = matrices.leads().collect();
        Ok(Self { tree: JanetTree::of(ranker, leads.iter(), control)?, matrices, leads })
    }

    pub(super) fn complete(
        field: &'a F,
        ranker: &'a Ranker,
        equations: &[Equation<F::Element>],
        control: &Control,
    ) -> Result<Self> {
        let mut matrices = Matrices::new(field, ranker, equations);
        let commutative = equations.iter().flatten().all(|term| term.0.function == 0);
        let degree = |equation: &Equation<F::Element>| equation.iter().map(|term| term.0.degree()).max().unwrap_or(0);
        let degrees: Vec<_> = equations.iter().map(degree).collect();
        let (basis, tree) =
            Completion::new(&mut matrices, ranker, Strategy::Degree, commutative).run(&degrees, control)?;
        Ok(Self { matrices, leads: basis.into_iter().map(|element| element.1).collect(), tree })
    }

    pub(super) fn is_contradiction(&self) -> bool {
        self.leads.first().is_some_and(Term::is_free)
    }

    /// The reduced basis.
    pub(super) fn reduced(&mut self, control: &Control) -> Result<Vec<Equation<F::Element>>> {
        self.relations(self.leads.clone(), control)
    }

    /// For each term u, which has a divisor, u less its normal form.
    pub(super) fn relations(&mut self, leads: Vec<Term>, control: &Control) -> Result<Vec<Equation<F::Element>>> {
        let (field, mut size) = (self.matrices.field, 0);
        let mut relations: Vec<_> = leads.iter().map(|lead| vec![(lead.clone(), field.one())]).collect();
        if !self.is_contradiction() {
            self.matrices.normal_forms(leads, &self.tree, control, &mut |position, form| {
                size += 1 + form.len();
                relations[position].extend(form.into_iter().map(|(term, c)| (term, field.neg(&c))));
                control.check(Limit::Expansion, 3 * size, "the size of the basis")
            })?;
        }
        Ok(relations)
    }
}
