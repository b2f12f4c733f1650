//! Sparse polynomials, as problems and answers hold them.

use super::{Order, Term};
use crate::field::{Arithmetic, with_field};
use crate::sort::Arrange;
use crate::{Element, Error, Field, Result, Vector};

/// A polynomial, or an element of a free module. [`Ring`](crate::Ring) reads and prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    /// Descending in the order that it was made for.
    pub(crate) terms: Vec<Term>,
    /// None is zero.
    pub(crate) coefficients: Vector,
}

impl Polynomial {
    /// The sum of the terms times the coefficients, which may come in any order and repeat.
    pub fn new(terms: Vec<Term>, coefficients: &Vector, order: &Order) -> Result<Self> {
        if terms.len() != coefficients.len() || terms.iter().any(|term| term.exponents.len() != order.variables()) {
            return Err(Error::input("each term needs a coefficient, and an exponent for each variable"));
        }
        let field = coefficients.field();
        Ok(with_field!(field, |arithmetic| {
            let pairs = terms.into_iter().zip(coefficients.values(arithmetic).iter().cloned());
            Self::collect(field, arithmetic, order, pairs.collect())
        }))
    }

    /// Sorts the terms, adds up like ones and drops zeros.
    pub(crate) fn collect<F: Arithmetic>(
        field: &Field,
        arithmetic: &F,
        order: &Order,
        mut pairs: Vec<(Term, F::Element)>,
    ) -> Self {
        pairs.arrange_by(|a, b| order.compare(&b.0, &a.0));
        pairs.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            if alike {
                kept.1 = arithmetic.add(&kept.1, &next.1);
            }
            alike
        });
        let (terms, values): (_, Vec<_>) = pairs.into_iter().filter(|(_, value)| !arithmetic.is_zero(value)).unzip();
        Self { terms, coefficients: Vector::wrap(field, values) }
    }

    /// The same polynomial, descending in this order.
    pub(crate) fn reordered(&self, order: &Order) -> Self {
        if self.terms.is_sorted_by(|a, b| order.compare(a, b).is_gt()) {
            return self.clone();
        }
        Self::new(self.terms.clone(), &self.coefficients, order).expect("the order has the polynomial's variables")
    }

    /// The terms with a nonzero coefficient, the leading one first.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// One for each term.
    pub fn coefficients(&self) -> &Vector {
        &self.coefficients
    }

    /// Each term with its coefficient.
    pub fn iter(&self) -> impl Iterator<Item = (&Term, Element)> {
        self.terms.iter().zip(self.coefficients.iter())
    }
}
