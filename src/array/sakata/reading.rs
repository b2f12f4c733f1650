//! What a minimal set says about the points seen.

use std::hash::Hasher;

use super::dual::Entries;
use super::minimal_set::{MinimalSet, Monic};
use super::support::Support;
use crate::array::fit::{Fit, Relation, subtract};
use crate::array::index::{Index, along, sum};
use crate::field::Arithmetic;
use crate::sort::Arrange;
use crate::{Control, Result, Term};

impl<F: Arithmetic> MinimalSet<F> {
    /// The value of a polynomial at a shift, where unknown entries count as zero.
    pub(super) fn value(
        &self,
        field: &F,
        polynomial: &[F::Element],
        shift: &[u32],
        entries: Entries<F::Element>,
    ) -> F::Element {
        let terms = &self.support.terms[..polynomial.len()];
        field.dot(polynomial, &terms.iter().map(|term| entries(shift, term).unwrap_or_default()).collect::<Vec<_>>())
    }

    /// Whether a relation led by `monomial` has been tested on the whole dual staircase, given the last point seen
    /// in each vector. The entries on the staircase at those shifts form a nonsingular matrix, and for each shift
    /// missed a witness could be added to the relation, so this holds exactly when the relation is determined.
    pub(super) fn determines(&self, monomial: &[u32], last: &[Index]) -> bool {
        self.duals.iter().zip(last).all(|(dual, last)| {
            dual.greatest.as_ref().is_none_or(|shift| self.order.compare_monomials(&sum(shift, monomial), last).is_le())
        })
    }

    /// Whether the points seen prove the relations a Gröbner basis. Multiplying a staircase term by two variables,
    /// in either order, gives normal forms whose difference vanishes on the dual staircase and is therefore zero.
    pub(super) fn is_settled(&self, last: &[Index]) -> bool {
        let Some(greatest) = &self.greatest else { return true };
        let twice = |variable| along(greatest.len(), variable, 2);
        (0..greatest.len()).all(|variable| self.determines(&sum(greatest, &twice(variable)), last))
    }

    /// The positions of the staircase's terms, ascending.
    fn staircase(&self) -> Vec<usize> {
        let Support { terms, in_staircase, .. } = &self.support;
        let mut positions: Vec<usize> = (0..terms.len()).filter(|&position| in_staircase[position]).collect();
        positions.arrange_by(|&a, &b| self.order.compare(&terms[a], &terms[b]));
        positions
    }

    pub(super) fn staircase_terms(&self) -> Vec<Term> {
        self.staircase().into_iter().map(|position| self.support.terms[position].clone()).collect()
    }

    pub(super) fn lead(&self, relation: &Monic<F>) -> &Term {
        &self.support.terms[relation.lead]
    }

    /// The relations by ascending leading term.
    pub(super) fn ascending(&self) -> Vec<&Monic<F>> {
        let mut relations: Vec<_> = self.relations.iter().flatten().collect();
        relations.arrange_by(|a, b| self.order.compare(self.lead(a), self.lead(b)));
        relations
    }

    /// The relations reduced by one another. `last` has the last point seen in each vector, or is empty when the
    /// points seen are known to determine everything.
    pub(super) fn fit(&self, field: &F, last: &[Index], control: &Control) -> Result<Fit<F::Element>> {
        let (terms, positions) = (&self.support.terms, self.staircase());
        let staircase: Vec<Term> = positions.iter().map(|&position| terms[position].clone()).collect();
        let (ascending, mut relations) = (self.ascending(), Vec::<Relation<F::Element>>::new());
        for Monic { lead, coefficients } in &ascending {
            control.checkpoint()?;
            let lead = terms[*lead].clone();
            let below = staircase.partition_point(|term| self.order.compare(term, &lead).is_lt());
            let coefficient = |&position: &usize| coefficients.get(position).cloned().unwrap_or_default();
            let mut tail: Vec<F::Element> = positions[..below].iter().map(coefficient).collect();
            for (earlier, reduced) in ascending.iter().zip(&relations) {
                subtract(field, &mut tail, &coefficient(&earlier.lead), &reduced.tail);
            }
            relations.push(Relation { determined: self.determines(lead.exponents(), last), lead, tail });
        }
        let full_rank = self.greatest.as_ref().is_none_or(|greatest| self.determines(greatest, last));
        Ok(Fit {
            staircase,
            relations,
            groebner: self.is_settled(last),
            consistent: false,
            full_rank,
            pivots: self.history.finish(),
        })
    }
}
