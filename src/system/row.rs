//! Equations with polynomial coefficients, on which reduction needs no fractions.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Expression, Term};

use crate::multivariate::rational::{Fraction, Poly, PolyRing, spread};
use crate::{Control, Result};

/// An expression, up to a factor.
#[derive(Clone, Default)]
pub(crate) struct Row {
    /// In descending rank, with no zero coefficient.
    pub(crate) terms: Vec<(Term, Poly)>,
    /// The row follows from the equations wherever none of these vanishes. Kept only when they are wanted.
    pub(super) divisors: BTreeSet<Poly>,
}

impl Row {
    /// The expression times the least common multiple of its denominators.
    pub(crate) fn new(expression: &Expression, ring: &PolyRing) -> Result<Self> {
        let mut multiple = Poly::one();
        for (_, c) in &expression.terms {
            if c.denominator != multiple && ring.divide(&multiple, &c.denominator)?.is_none() {
                multiple = ring.mul(&multiple, &ring.cofactors(&multiple, &c.denominator)?.2)?;
            }
        }
        let clear = |c: &Fraction| match c.denominator == multiple {
            true => Ok(c.numerator.clone()),
            false => ring.mul(&c.numerator, &ring.exact(&multiple, &c.denominator)?),
        };
        let terms = expression.terms.iter().map(|(term, c)| Ok((term.clone(), clear(c)?)));
        Ok(Self { terms: terms.collect::<Result<_>>()?, divisors: BTreeSet::new() })
    }

    /// `None` if the row says nothing.
    pub(super) fn lead(&self) -> Option<&Term> {
        self.terms.first().map(|term| &term.0).filter(|term| !term.is_tracer())
    }

    pub(super) fn size(&self) -> usize {
        self.terms.iter().map(|term| term.1.weight()).sum()
    }

    /// `rename` keeps the terms in order.
    pub(super) fn renamed(&self, rename: impl Fn(&Term) -> Term) -> Self {
        Self {
            terms: self.terms.iter().map(|(term, c)| (rename(term), c.clone())).collect(),
            divisors: self.divisors.clone(),
        }
    }

    pub(super) fn untraced(mut self) -> Self {
        self.terms.retain(|term| !term.0.is_tracer());
        self
    }

    /// The row over one of its coefficients.
    pub(super) fn over(&self, position: usize, ring: &PolyRing) -> Result<Expression> {
        let terms = spread(self.terms.len(), self.size(), |i| {
            Ok((self.terms[i].0.clone(), ring.fraction(&self.terms[i].1, &self.terms[position].1)?))
        });
        Ok(Expression { terms: terms? })
    }
}

/// A seed that depends on the rows too, so that no fixed input is unlucky for every random choice.
pub(super) fn digest(rows: &[Row], control: &Control) -> u64 {
    let mut hasher = FxHasher::with_seed(control.random().usize(..));
    rows.iter().for_each(|row| row.terms.hash(&mut hasher));
    hasher.finish()
}
