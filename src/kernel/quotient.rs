//! The quotient by a Gröbner basis: its staircase, normal forms, and multiplication by each variable.
//!
//! The normal forms of the border are the dense rows of the operators. Those of the leaders can be read off a reduced
//! basis, and are often all that one variable needs, so the rest wait until they are asked for.

use super::Relations;
use super::layout::{Layout, Led, Place};
use super::operator::{Operator, clash};
use crate::matrix::{Linear, Matrix};
use crate::multivariate::Unbounded;
use crate::univariate::Convolution;
use crate::{Control, Order, Polynomial, Result, Term};

pub(crate) struct QuotientModule<'a, F: Linear> {
    field: &'a F,
    control: &'a Control,
    layout: Layout<'a>,
    /// For each border term whose normal form is known, its row in `forms`, and its length without the last zeros.
    known: Vec<Option<(usize, usize)>>,
    forms: Matrix<F>,
}

/// Evidence that a basis is not a Gröbner basis.
pub(crate) enum Flaw {
    /// Multiplying by these two variables gives a normal form that depends on which comes first.
    Variables(usize, usize),
    /// This element has a leader that another's divides, but does not reduce to zero.
    Element(usize),
}

impl<'a, F: Linear + Convolution> QuotientModule<'a, F> {
    /// The basis need not be reduced, nor even a Gröbner basis. Its terms lie in the first `components`.
    pub(crate) fn new(
        field: &'a F,
        order: &Order,
        basis: &'a [Polynomial],
        components: usize,
        control: &'a Control,
    ) -> Result<Result<Self, Unbounded>> {
        // Polynomials usually come sorted for this order. That is cheaper to confirm afterwards than term by term.
        if let Ok(Ok(layout)) = Layout::new(order, basis, components, true, control) {
            let quotient = Self::of_layout(field, layout, control)?;
            if quotient.has_true_leaders(order) {
                return Ok(Ok(quotient));
            }
        }
        match Layout::new(order, basis, components, false, control)? {
            Ok(layout) => Self::of_layout(field, layout, control).map(Ok),
            Err(unbounded) => Ok(Err(unbounded)),
        }
    }

    /// Reads the forms of the leaders whose tails are reduced.
    fn of_layout(field: &'a F, layout: Layout<'a>, control: &'a Control) -> Result<Self> {
        let (known, forms) = (vec![None; layout.border.len()], Matrix::zero(0, layout.staircase.len()));
        let mut quotient = Self { field, control, layout, known, forms };
        for at in 0..quotient.known.len() {
            if let Some((form, outside)) = quotient.layout.border[at].1.map(|led| quotient.split_tail(led))
                && outside.is_empty()
            {
                quotient.learn(&[at], &form)?;
            }
        }
        Ok(quotient)
    }

    fn has_true_leaders(&self, order: &Order) -> bool {
        let Layout { staircase, border, redundant, .. } = &self.layout;
        let are_true = border.iter().zip(&self.known).all(|((leader, led), known)| match known {
            Some((_, length)) => staircase[..*length].last().is_none_or(|top| order.compare(top, leader).is_lt()),
            None => led.is_none_or(|led| led.leads_in(order)),
        });
        are_true && redundant.iter().all(|led| led.leads_in(order))
    }

    /// Ascending. Rows of coordinates refer to it.
    pub(crate) fn staircase(&self) -> &[Term] {
        &self.layout.staircase
    }

    /// Multiplication by a variable.
    pub(crate) fn operator(&mut self, variable: usize) -> Result<Operator<F>> {
        if self.reach(variable) < self.layout.staircase.len() {
            self.complete()?;
        }
        Ok(self.partial_operator(variable))
    }

    pub(crate) fn operators(&mut self) -> Result<Vec<Operator<F>>> {
        (0..self.layout.steps.len()).map(|variable| self.operator(variable)).collect()
    }

    /// The coordinates of each term, one to a row.
    pub(crate) fn normal_forms(&mut self, terms: &[Term]) -> Result<Matrix<F>> {
        let mut forms = Matrix::zero(0, self.layout.staircase.len());
        for term in terms {
            if self.layout.places.get(term).and_then(|&place| self.form_at(place)).is_none() {
                self.complete()?;
            }
            forms.append(&self.form_of(term)?);
        }
        Ok(forms)
    }

    /// Why the basis is not a Gröbner basis. It is one exactly if the operators commute and every element reduces to
    /// zero (Mourrain, "A new criterion for normal form algorithms").
    pub(crate) fn flaw(&mut self) -> Result<Option<Flaw>> {
        // By Buchberger's criterion an ideal has nothing to check if its leaders are coprime.
        let is_power = |term: &Term| term.component == 0 && term.exponents.iter().filter(|&&n| n > 0).count() <= 1;
        if !self.layout.border.iter().all(|(term, led)| led.is_none() || is_power(term))
            && let Some((x, y)) = clash(self.field, &self.operators()?, self.control)?
        {
            return Ok(Some(Flaw::Variables(x, y)));
        }
        for led in self.layout.redundant.clone() {
            self.complete()?;
            if self.reduced_tail(led)? != self.form_of(led.leader())? {
                return Ok(Some(Flaw::Element(led.index)));
            }
        }
        Ok(None)
    }

    /// The reduced basis for another order, if the leaders stay the same in it.
    pub(super) fn reordered(&mut self, order: &Order) -> Result<Option<Relations<F>>> {
        let minimal = || self.layout.border.iter().filter_map(|(_, led)| led.as_ref());
        if !minimal().all(|led| led.leads_in(order)) {
            return Ok(None);
        }
        let leaders = order.sorted(minimal().map(|led| (led.leader().clone(), 0)).collect()).0;
        let (staircase, columns) = order.sorted(self.layout.staircase.iter().cloned().zip(0..).collect());
        let forms = self.normal_forms(&leaders)?.select_columns(&columns);
        Ok(Some(Relations { staircase, leaders, forms }))
    }

    /// What the leader equals: the part on the staircase, and the other terms with their coefficients.
    fn split_tail(&self, led: Led<'a>) -> (Matrix<F>, Vec<(&'a Term, F::Element)>) {
        let (field, values) = (self.field, led.polynomial.coefficients.values(self.field));
        let scale = field.neg(&field.inv(&values[led.lead]));
        let (mut form, mut outside, mut previous) = (Matrix::zero(1, self.layout.staircase.len()), Vec::new(), 0usize);
        for (_, (term, value)) in led.polynomial.terms.iter().zip(values).enumerate().filter(|(i, _)| *i != led.lead) {
            // In a dense tail each term is the next one down.
            let next = previous.checked_sub(1).filter(|&next| self.layout.staircase[next] == *term);
            match next.map(Place::Standard).or_else(|| self.layout.places.get(term).copied()) {
                Some(Place::Standard(at)) => {
                    form.set(0, at, field.mul(value, &scale));
                    previous = at;
                }
                _ => outside.push((term, field.mul(value, &scale))),
            }
        }
        (form, outside)
    }

    /// The border terms below the leader are known.
    fn reduced_tail(&self, led: Led<'a>) -> Result<Matrix<F>> {
        let (mut form, outside) = self.split_tail(led);
        for (term, value) in outside {
            form.add_rows(self.field, 0, &value, &self.form_of(term)?, 0..1);
        }
        Ok(form)
    }

    fn learn(&mut self, border: &[usize], forms: &Matrix<F>) -> Result<()> {
        self.control.checkpoint()?;
        let rows = self.forms.rows() + forms.rows();
        Matrix::<F>::check_size(2 * rows, forms.columns(), "the normal forms' size in bytes", self.control)?;
        for (i, &at) in border.iter().enumerate() {
            let last = forms.row(i).iter().rposition(|entry| !self.field.is_zero(entry));
            self.known[at] = Some((self.forms.rows() + i, last.map_or(0, |last| last + 1)));
        }
        self.forms.append(forms);
        Ok(())
    }

    /// How many of the first standard terms the variable takes to terms with a known form.
    fn reach(&self, variable: usize) -> usize {
        let is_known = |place: &&Place| !matches!(place, Place::Border(at) if self.known[*at].is_none());
        self.layout.steps[variable].iter().take_while(is_known).count()
    }

    /// Right on the rows that end within the variable's reach.
    fn partial_operator(&self, variable: usize) -> Operator<F> {
        let (mut moves, mut sources, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for (from, &place) in self.layout.steps[variable].iter().enumerate() {
            match place {
                Place::Standard(to) => moves.push((from, to)),
                Place::Border(at) => {
                    let Some((row, _)) = self.known[at] else { break };
                    sources.push(from);
                    rows.push(row);
                }
            }
        }
        Operator::Mixed { moves, sources, dense: self.forms.select_rows(rows) }
    }

    /// Finds all the border's forms. One that is no leader is a variable times an earlier one. The least unknown
    /// term can always be found, and the same variable usually serves many of the next in one product.
    fn complete(&mut self) -> Result<()> {
        for least in 0..self.layout.border.len() {
            if self.known[least].is_some() {
                continue;
            }
            self.control.progress("normal forms", self.forms.rows(), self.layout.border.len());
            if let Some(led) = self.layout.border[least].1 {
                self.learn(&[least], &self.reduced_tail(led)?)?;
                continue;
            }
            let parent =
                |at: usize, variable| match *self.layout.places.get(&self.layout.border[at].0.over(variable)?)? {
                    Place::Border(parent) => self.known[parent],
                    Place::Standard(_) => None,
                };
            let dense_rows = |&variable: &usize| {
                self.layout.steps[variable].iter().filter(|to| matches!(to, Place::Border(_))).count()
            };
            let usable = (0..self.layout.steps.len()).filter(|&variable| parent(least, variable).is_some());
            let variable = usable.min_by_key(dense_rows).expect("a border term that is not minimal has a parent there");
            let reach = self.reach(variable);
            let unknown = (least..self.layout.border.len()).filter(|&at| self.known[at].is_none()).take(4 * F::BLOCK);
            let ready =
                unknown.filter_map(|at| parent(at, variable).filter(|form| form.1 <= reach).map(|form| (at, form.0)));
            let (terms, parents): (Vec<_>, Vec<_>) = ready.unzip();
            let forms =
                self.partial_operator(variable).apply(self.field, &self.forms.select_rows(parents), self.control)?;
            self.learn(&terms, &forms)?;
        }
        Ok(())
    }

    fn form_at(&self, place: Place) -> Option<Matrix<F>> {
        match place {
            Place::Border(at) => Some(self.forms.select_rows([self.known[at]?.0])),
            Place::Standard(at) => {
                let mut unit = Matrix::zero(1, self.layout.staircase.len());
                unit.set(0, at, self.field.one());
                Some(unit)
            }
        }
    }

    /// The border terms up to this term are known.
    fn form_of(&self, term: &Term) -> Result<Matrix<F>> {
        let (mut place, mut rest) =
            (self.layout.places[&Term::one(self.layout.steps.len(), term.component())], term.exponents.clone());
        for (steps, exponent) in self.layout.steps.iter().zip(&mut rest) {
            while let (Place::Standard(at), 1..) = (place, *exponent) {
                (place, *exponent) = (steps[at], *exponent - 1);
            }
        }
        let mut form = self.form_at(place).expect("a divisor's form is known");
        for (variable, &exponent) in rest.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
            form = self.partial_operator(variable).apply_power(self.field, form, exponent as usize, self.control)?;
        }
        Ok(form)
    }
}
