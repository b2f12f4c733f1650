//! Linear combinations of shifted unknowns.

use super::{Ranker, Shift, Term};
use crate::Result;
use crate::multivariate::lowest_shift;
use crate::multivariate::rational::{Fraction, PolyRing};
use crate::sort::Arrange;

/// A linear combination of shifted functions and a free term. [`Answer::show`](super::Answer::show) prints it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression {
    /// In descending rank, with no zero coefficient.
    pub(crate) terms: Vec<(Term, Fraction)>,
}

impl Expression {
    /// From distinct terms in any order.
    pub(crate) fn sorted(mut terms: Vec<(Term, Fraction)>, ranker: &Ranker) -> Self {
        terms.arrange_by(|a, b| ranker.compare(&b.0, &a.0));
        Self { terms }
    }

    pub(crate) fn of_term(term: Term) -> Self {
        Self { terms: vec![(term, Fraction::one())] }
    }

    /// `rename` keeps the terms distinct.
    pub(super) fn renamed(&self, rename: impl Fn(&Term) -> Term, ranker: &Ranker) -> Self {
        Self::sorted(self.terms.iter().map(|(term, c)| (rename(term), c.clone())).collect(), ranker)
    }

    pub(crate) fn lead(&self) -> &Term {
        &self.terms[0].0
    }

    pub(super) fn has_negative_shift(&self) -> bool {
        self.terms.iter().any(|(term, _)| term.shift.iter().any(|&step| step < 0))
    }

    pub(crate) fn has_constant_coefficients(&self) -> bool {
        self.terms.iter().all(|term| term.1.is_constant())
    }

    /// Shifted just enough to have no negative shift.
    pub(crate) fn raised(self, ring: &PolyRing) -> Result<Self> {
        let low = lowest_shift(self.terms.iter().map(|term| &term.0)).unwrap_or_default();
        let by: Shift = low.iter().map(|&low| -low.min(0)).collect();
        let terms = self.terms.iter().map(|(term, c)| Ok((term.shifted(&by), ring.shift_fraction(c, &by)?)));
        Ok(Self { terms: terms.collect::<Result<_>>()? })
    }
}
