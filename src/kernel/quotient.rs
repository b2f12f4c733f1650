//! The quotient by a Gröbner basis: its staircase, normal forms, and multiplication by each variable.
//!
//! The *border* is the terms just outside the staircase. Their normal forms are the dense rows of the operators. Those
//! of the leaders can be read off a reduced basis, and are often all that one variable needs, so the rest wait until
//! they are asked for.

use rustc_hash::FxHashMap;

use super::Relations;
use super::operator::{Operator, clash};
use crate::matrix::{Linear, Matrix};
use crate::multivariate::{Frontier, staircase_size};
use crate::univariate::Convolution;
use crate::{Control, Order, Polynomial, Result, Term};

/// A term of the staircase or of the border, by its index there.
#[derive(Clone, Copy)]
enum Place {
    Standard(usize),
    Border(usize),
}

pub(crate) struct Quotient<'a, F: Linear> {
    field: &'a F,
    control: &'a Control,
    staircase: Vec<Term>,
    /// Ascending, each with the element of the basis that it leads, if it is a minimal leader.
    border: Vec<(Term, Option<Led<'a>>)>,
    /// The elements whose leader is a multiple of another's.
    redundant: Vec<Led<'a>>,
    places: FxHashMap<Term, Place>,
    /// For each variable, where it takes each standard term.
    steps: Vec<Vec<Place>>,
    /// For each border term whose normal form is known, its row in `forms`, and its length without the last zeros.
    known: Vec<Option<(usize, usize)>>,
    forms: Matrix<F>,
}

/// A polynomial, with its position in the basis and that of its leading term.
#[derive(Clone, Copy)]
struct Led<'a> {
    polynomial: &'a Polynomial,
    index: usize,
    lead: usize,
}

impl Led<'_> {
    fn leader(&self) -> &Term {
        &self.polynomial.terms[self.lead]
    }
}

/// A variable, and a component in which no power of it is a leading term.
pub(crate) struct Unbounded {
    pub(crate) variable: usize,
    pub(crate) component: usize,
}

/// Evidence that a basis is not a Gröbner basis.
pub(crate) enum Flaw {
    /// Multiplying by these two variables gives a normal form that depends on which comes first.
    Variables(usize, usize),
    /// This element has a leader that another's divides, but does not reduce to zero.
    Element(usize),
}

impl<'a, F: Linear + Convolution> Quotient<'a, F> {
    /// The basis need not be reduced, nor even a Gröbner basis. Its terms lie in the first `components`.
    pub(crate) fn new(
        field: &'a F,
        order: &Order,
        basis: &'a [Polynomial],
        components: usize,
        control: &'a Control,
    ) -> Result<Result<Self, Unbounded>> {
        let (mut leaders, mut redundant) = (FxHashMap::default(), Vec::new());
        for (index, polynomial) in basis.iter().enumerate() {
            let terms = &polynomial.terms;
            let Some(lead) = (0..terms.len()).max_by(|&a, &b| order.compare(&terms[a], &terms[b])) else { continue };
            redundant.extend(leaders.insert(&terms[lead], Led { polynomial, index, lead }));
        }
        if let Some(unbounded) = unbounded(leaders.keys().copied(), order.variables(), components) {
            return Ok(Err(unbounded));
        }
        let variables = order.variables();
        let size = staircase_size(&Vec::from_iter(leaders.keys().copied()), components, control)?;
        Term::check_count(size.saturating_mul(variables + 1), variables, "the border's size in bytes", control)?;
        let (mut frontier, mut staircase, mut border) =
            (Frontier::new(order, components), Vec::new(), FxHashMap::default());
        while let Some(term) = frontier.next(control)? {
            let Some(led) = leaders.remove(&term) else {
                staircase.push(term);
                continue;
            };
            frontier.reject(&term);
            border.insert(term, Some(led));
        }
        redundant.extend(leaders.into_values());
        redundant.sort_by_key(|led| led.index);

        let mut places: FxHashMap<_, _> = staircase.iter().cloned().zip((0..).map(Place::Standard)).collect();
        let multiples = |variable| staircase.iter().map(move |term: &Term| term.times(variable));
        for term in (0..variables).flat_map(multiples).filter(|term| !places.contains_key(term)) {
            border.entry(term).or_default();
        }
        control.checkpoint()?;
        let mut border: Vec<_> = border.into_iter().collect();
        border.sort_unstable_by(|a, b| order.compare(&a.0, &b.0));
        places.extend(border.iter().map(|(term, _)| term.clone()).zip((0..).map(Place::Border)));
        let steps = (0..variables).map(|variable| multiples(variable).map(|term| places[&term]).collect()).collect();
        let (known, forms) = (vec![None; border.len()], Matrix::zero(field, 0, staircase.len()));
        let mut quotient = Self { field, control, staircase, border, redundant, places, steps, known, forms };
        quotient.read_reduced_leaders()?;
        Ok(Ok(quotient))
    }

    /// Ascending. Rows of coordinates refer to it.
    pub(crate) fn staircase(&self) -> &[Term] {
        &self.staircase
    }

    /// Multiplication by a variable.
    pub(crate) fn operator(&mut self, variable: usize) -> Result<Operator<F>> {
        if self.reach(variable) < self.staircase.len() {
            self.complete()?;
        }
        Ok(self.partial_operator(variable))
    }

    pub(crate) fn operators(&mut self) -> Result<Vec<Operator<F>>> {
        (0..self.steps.len()).map(|variable| self.operator(variable)).collect()
    }

    /// The coordinates of each term, one to a row.
    pub(crate) fn normal_forms(&mut self, terms: &[Term]) -> Result<Matrix<F>> {
        let mut forms = Matrix::zero(self.field, 0, self.staircase.len());
        for term in terms {
            if self.places.get(term).and_then(|&place| self.form_at(place)).is_none() {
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
        if !self.border.iter().all(|(term, led)| led.is_none() || is_power(term))
            && let Some((x, y)) = clash(self.field, &self.operators()?, self.control)?
        {
            return Ok(Some(Flaw::Variables(x, y)));
        }
        for led in self.redundant.clone() {
            self.complete()?;
            if self.reduced_tail(led)? != self.form_of(led.leader())? {
                return Ok(Some(Flaw::Element(led.index)));
            }
        }
        Ok(None)
    }

    /// The reduced basis for another order, if the leaders stay the same in it.
    pub(super) fn reordered(&mut self, order: &Order) -> Result<Option<Relations<F>>> {
        let minimal = || self.border.iter().filter_map(|(_, led)| led.as_ref());
        if minimal().any(|led| led.polynomial.terms.iter().any(|term| order.compare(term, led.leader()).is_gt())) {
            return Ok(None);
        }
        let mut leaders: Vec<Term> = minimal().map(|led| led.leader().clone()).collect();
        leaders.sort_by(|a, b| order.compare(a, b));
        let mut columns: Vec<usize> = (0..self.staircase.len()).collect();
        columns.sort_by(|&a, &b| order.compare(&self.staircase[a], &self.staircase[b]));
        let forms = self.normal_forms(&leaders)?.select_columns(self.field, &columns);
        Ok(Some(Relations { staircase: columns.iter().map(|&i| self.staircase[i].clone()).collect(), leaders, forms }))
    }

    fn read_reduced_leaders(&mut self) -> Result<()> {
        for at in 0..self.border.len() {
            let Some(led) = self.border[at].1 else { continue };
            if let (form, outside) = self.split_tail(led)
                && outside.is_empty()
            {
                self.learn(&[at], &form)?;
            }
        }
        Ok(())
    }

    /// What the leader equals: the part on the staircase, and the other terms with their coefficients.
    fn split_tail(&self, led: Led<'a>) -> (Matrix<F>, Vec<(&'a Term, F::Element)>) {
        let (field, values) = (self.field, led.polynomial.coefficients.values(self.field));
        let scale = field.neg(&field.inv(&values[led.lead]));
        let (mut form, mut outside, mut previous) = (Matrix::zero(field, 1, self.staircase.len()), Vec::new(), 0usize);
        for (_, (term, value)) in led.polynomial.terms.iter().zip(values).enumerate().filter(|(i, _)| *i != led.lead) {
            // In a dense tail each term is the next one down.
            let next = previous.checked_sub(1).filter(|&next| self.staircase[next] == *term);
            match next.map(Place::Standard).or_else(|| self.places.get(term).copied()) {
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
            let last = forms.row(self.field, i).iter().rposition(|entry| !self.field.is_zero(entry));
            self.known[at] = Some((self.forms.rows() + i, last.map_or(0, |last| last + 1)));
        }
        self.forms.append(forms);
        Ok(())
    }

    /// How many of the first standard terms the variable takes to terms with a known form.
    fn reach(&self, variable: usize) -> usize {
        let is_known = |place: &&Place| !matches!(place, Place::Border(at) if self.known[*at].is_none());
        self.steps[variable].iter().take_while(is_known).count()
    }

    /// Right on the rows that end within the variable's reach.
    fn partial_operator(&self, variable: usize) -> Operator<F> {
        let (mut moves, mut sources, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for (from, &place) in self.steps[variable].iter().enumerate() {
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
        for least in 0..self.border.len() {
            if self.known[least].is_some() {
                continue;
            }
            self.control.progress("normal forms", self.forms.rows(), self.border.len());
            if let Some(led) = self.border[least].1 {
                self.learn(&[least], &self.reduced_tail(led)?)?;
                continue;
            }
            let parent = |at: usize, variable| match *self.places.get(&self.border[at].0.over(variable)?)? {
                Place::Border(parent) => self.known[parent],
                Place::Standard(_) => None,
            };
            let dense_rows =
                |&variable: &usize| self.steps[variable].iter().filter(|to| matches!(to, Place::Border(_))).count();
            let usable = (0..self.steps.len()).filter(|&variable| parent(least, variable).is_some());
            let variable = usable.min_by_key(dense_rows).expect("a border term that is not minimal has a parent there");
            let reach = self.reach(variable);
            let unknown = (least..self.border.len()).filter(|&at| self.known[at].is_none()).take(4 * F::BLOCK);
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
                let mut unit = Matrix::zero(self.field, 1, self.staircase.len());
                unit.set(0, at, self.field.one());
                Some(unit)
            }
        }
    }

    /// The border terms up to this term are known.
    fn form_of(&self, term: &Term) -> Result<Matrix<F>> {
        let (mut place, mut rest) =
            (self.places[&Term::one(self.steps.len(), term.component())], term.exponents.clone());
        for (steps, exponent) in self.steps.iter().zip(&mut rest) {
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

fn unbounded<'t>(leaders: impl Iterator<Item = &'t Term>, variables: usize, components: usize) -> Option<Unbounded> {
    let mut bounded = rustc_hash::FxHashSet::default();
    for leader in leaders {
        let mut present = (0..variables).filter(|&variable| leader.exponents[variable] > 0);
        if let (only, None) = (present.next(), present.next()) {
            bounded.insert((leader.component(), only));
        }
    }
    let pairs =
        (0..components).flat_map(|component| (0..variables).map(move |variable| Unbounded { variable, component }));
    pairs.into_iter().find(|at| [None, Some(at.variable)].iter().all(|&only| !bounded.contains(&(at.component, only))))
}
