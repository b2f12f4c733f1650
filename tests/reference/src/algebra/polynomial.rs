//! Polynomials, elements of free modules and shift operators, all as sums of terms.

use super::{Element, Field, Order, Term};
use crate::effort::{self, spend};
use crate::{Result, invalid};

/// Distinct terms with nonzero coefficients, ascending in the order of their ring.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(Vec<(Term, Element)>);

impl Polynomial {
    pub fn terms(&self) -> &[(Term, Element)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether no term but 1 occurs.
    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|(term, _)| term.component == 0 && term.exponents.iter().all(|&exponent| exponent == 0))
    }

    pub fn lead(&self) -> &Term {
        &self.0.last().expect("zero has no leading term").0
    }

    pub fn leading_coefficient(&self) -> &Element {
        &self.0.last().expect("zero has no leading coefficient").1
    }

    pub fn coefficient(&self, wanted: &Term) -> Option<&Element> {
        self.0.iter().find(|(term, _)| term == wanted).map(|(_, coefficient)| coefficient)
    }

    pub(super) fn pop_lead(&mut self) -> Option<(Term, Element)> {
        self.0.pop()
    }
}

/// A polynomial ring with its free modules.
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    pub field: Field,
    pub variables: Vec<String>,
    pub order: Order,
    /// Empty, unless the variables are shifts: then the names of the unknown functions, for components 1, 2 and so on.
    pub functions: Vec<String>,
}

impl Ring {
    pub fn new(field: Field, variables: Vec<String>, order: Order) -> Self {
        Self { field, variables, order, functions: Vec::new() }
    }

    pub fn with_order(&self, order: Order) -> Self {
        Self { order, ..self.clone() }
    }

    /// The sum of terms given in any order.
    pub fn sum(&self, terms: impl IntoIterator<Item = (Term, Element)>) -> Polynomial {
        let mut terms: Vec<_> = terms.into_iter().collect();
        spend(terms.len() as u64);
        terms.sort_by(|a, b| self.order.compare(&a.0, &b.0));
        terms.dedup_by(|later, earlier| {
            let alike = later.0 == earlier.0;
            if alike {
                earlier.1 = self.field.add(&earlier.1, &later.1);
            }
            alike
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Polynomial(terms)
    }

    /// `f`, possibly from another ring, with each term replaced.
    pub fn map_terms(&self, f: &Polynomial, replace: impl Fn(&Term) -> Term) -> Polynomial {
        self.sum(f.0.iter().map(|(term, coefficient)| (replace(term), coefficient.clone())))
    }

    /// The coefficients of `terms` in `f`, zeros included.
    pub fn coordinates(&self, f: &Polynomial, terms: &[Term]) -> Vec<Element> {
        terms.iter().map(|term| f.coefficient(term).cloned().unwrap_or(self.field.zero())).collect()
    }

    pub fn unit(&self, component: usize) -> Term {
        Term::unit(self.variables.len(), component)
    }

    pub fn term(&self, term: Term) -> Polynomial {
        self.sum([(term, self.field.one())])
    }

    pub fn constant(&self, value: Element) -> Polynomial {
        self.sum([(self.unit(0), value)])
    }

    pub fn one(&self) -> Polynomial {
        self.term(self.unit(0))
    }

    pub fn variable(&self, variable: usize) -> Polynomial {
        self.term(self.unit(0).raised(variable, 1))
    }

    pub fn add(&self, f: Polynomial, g: Polynomial) -> Polynomial {
        self.sum(f.0.into_iter().chain(g.0))
    }

    pub fn sub(&self, f: Polynomial, g: &Polynomial) -> Polynomial {
        self.add(f, self.scale(&self.field.integer(-1), g))
    }

    pub fn scale(&self, factor: &Element, f: &Polynomial) -> Polynomial {
        self.sum(f.0.iter().map(|(term, coefficient)| (term.clone(), self.field.mul(factor, coefficient))))
    }

    pub fn monic(&self, f: &Polynomial) -> Polynomial {
        if f.is_zero() { f.clone() } else { self.scale(&self.field.inverse(f.leading_coefficient()), f) }
    }

    /// The product of a monomial and `f`. Shifts act on the coefficients as they pass them.
    pub fn shift(&self, monomial: &[i64], f: &Polynomial) -> Polynomial {
        let mut steps = if self.functions.is_empty() { Vec::new() } else { monomial.to_vec() };
        if self.variables.last().is_some_and(|name| name == Self::BACK) {
            let back = steps.pop().expect("one exponent for each variable");
            steps.iter_mut().for_each(|step| *step -= back);
        }
        self.sum(f.0.iter().map(|(term, coefficient)| (term.times(monomial), self.field.shift(coefficient, &steps))))
    }

    /// The name of an extra, last variable that shifts every index down by one.
    pub(crate) const BACK: &str = "(back)";

    /// The polynomial or operator `f` applied to `g`, which may lie in a module.
    pub fn mul(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        self.sum(f.0.iter().flat_map(|(term, factor)| self.scale(factor, &self.shift(&term.exponents, g)).0))
    }

    /// The terms of the components `0..rank` that none of `leads` divides, ascending.
    pub fn staircase(&self, leads: &[Term], rank: usize) -> Result<Vec<Term>> {
        let mut terms: Vec<Term> = (0..rank).map(|component| self.unit(component)).collect();
        let is_step = |term: &Term| !leads.iter().any(|lead| lead.divides(term));
        let highest = leads.iter().map(Term::degree).max().unwrap_or(0);
        for variable in 0..self.variables.len() {
            if terms.iter().any(|term| is_step(&term.raised(variable, highest))) {
                return invalid("the staircase is infinite");
            }
            let powers = |term: Term| (0..).map(move |exponent| term.raised(variable, exponent)).take_while(is_step);
            terms = terms.into_iter().flat_map(powers).collect();
            spend(terms.len() as u64);
            effort::check()?;
        }
        terms.sort_by(|a, b| self.order.compare(a, b));
        Ok(terms)
    }
}
