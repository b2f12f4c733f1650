//! Linear difference systems as left modules over shift operators with rational coefficients.
//!
//! Component 0 is the constant function 1, which carries the free terms, ranks lowest and is fixed by every shift.
//! Where shifts can be undone, one more variable stands for the inverse of their product, and is eliminated.

use super::{family, leads, monomial_ideal};
use crate::algebra::{Element, Field, Order, Polynomial, Ring, Term};
use crate::request::names;
use crate::{Refusal, Result, invalid, unspecified};
use serde_json::Value;

pub struct Problem {
    pub ring: Ring,
    /// Raised to have no negative shifts.
    pub equations: Vec<Polynomial>,
    pub expressions: Vec<Polynomial>,
    pub(super) invertible: bool,
}

impl Problem {
    pub fn read(request: &Value) -> Result<Self> {
        let request = &family::expand(request)?;
        let ring = ring(request)?;
        let equations: Vec<_> = ring
            .polynomials(&request["equations"])?
            .iter()
            .map(|f| apply(&ring, &ring.term(ring.unit(0).times(&depth(&ring, f))), f))
            .collect();
        let expressions = request.get("reduce").map_or(Ok(Vec::new()), |expressions| ring.polynomials(expressions))?;
        let invertible = request["invertible"] == true;
        if !invertible && expressions.iter().any(|f| depth(&ring, f).iter().any(|&depth| depth > 0)) {
            return invalid("a negative shift to reduce");
        }
        if equations.is_empty() {
            return unspecified("no equations");
        }
        Ok(Self { ring, equations, expressions, invertible })
    }

    pub fn solve(&self) -> Result<Solution> {
        let ring = &self.ring;
        let basis = ring.groebner_basis(&[self.equations.clone(), constancy(ring)].concat())?;

        let mut laurent =
            ring.with_order(ring.order.clone().after([vec![0; ring.variables.len()], vec![1]].concat(), Vec::new()));
        laurent.variables.push(Ring::BACK.to_owned());
        let mut solution = Solution { ring: ring.clone(), laurent, basis: Vec::new() };
        solution.basis = basis.iter().map(|f| solution.embed(f)).collect();
        if self.invertible {
            let laurent = &solution.laurent;
            let there_and_back = laurent.term(laurent.unit(0).times(&vec![1; laurent.variables.len()]));
            let identity = laurent.sub(there_and_back, &laurent.one());
            solution
                .basis
                .extend((0..=ring.functions.len()).map(|j| laurent.mul(&identity, &laurent.term(laurent.unit(j)))));
            solution.basis = laurent.groebner_basis(&solution.basis)?;
        }
        Ok(solution)
    }
}

/// A Gröbner basis of a system, and what follows from it.
pub struct Solution {
    ring: Ring,
    /// The ring with the backward shift as one more variable.
    laurent: Ring,
    basis: Vec<Polynomial>,
}

impl Solution {
    pub fn is_contradictory(&self) -> bool {
        self.basis.iter().any(Polynomial::is_constant)
    }

    pub fn groebner_basis(&self) -> Vec<Polynomial> {
        if self.is_contradictory() {
            return vec![self.ring.one()];
        }
        self.basis.iter().filter(|f| f.lead().component > 0).filter_map(|f| self.restrict(f)).collect()
    }

    /// The minimal Janet basis or, with `skip_gaps`, the minimal Janet-like basis.
    pub fn involutive_basis(&self, skip_gaps: bool) -> Result<Vec<Polynomial>> {
        if self.is_contradictory() {
            return Ok(self.groebner_basis());
        }
        let mut terms: Vec<Term> =
            self.ideals().flat_map(|ideal| monomial_ideal::completion(ideal, 0, skip_gaps)).collect();
        terms.sort_by(|a, b| self.ring.order.compare(a, b));
        let element =
            |lead: Polynomial| Ok(self.ring.sub(lead.clone(), &self.normal_form(&lead)?.expect("no negative shifts")));
        terms.into_iter().map(|term| element(self.ring.term(term))).collect()
    }

    /// The irreducible terms, if finitely many.
    pub fn masters(&self) -> Result<Option<Vec<Term>>> {
        let leads: Vec<Term> = self.ideals().flatten().chain([self.ring.unit(0)]).collect();
        match self.ring.staircase(&leads, self.ring.functions.len() + 1) {
            Err(Refusal::Invalid(_)) => Ok(None),
            staircase => staircase.map(Some),
        }
    }

    /// The series, with the field QQ(t) that it lies in.
    pub fn hilbert_series(&self) -> Result<(Field, Element)> {
        let field = Field::Functions(Box::new(Ring::new(Field::Rationals, vec!["t".to_owned()], Order::default())));
        let add = |sum, ideal| field.add(&sum, &monomial_ideal::hilbert_numerator(&field, ideal));
        let numerator = self.ideals().fold(field.zero(), add);
        let series = field.mul(&numerator, &field.read(&format!("1/(1-t)^{}", self.ring.variables.len()))?);
        Ok((field, series))
    }

    /// `None` if `f` has negative shifts that the system cannot remove.
    pub fn normal_form(&self, f: &Polynomial) -> Result<Option<Polynomial>> {
        if self.is_contradictory() {
            return Ok(Some(Polynomial::default()));
        }
        Ok(self.restrict(&self.laurent.reduce(self.embed(f), &self.basis)?))
    }

    /// The leading terms of each function.
    fn ideals(&self) -> impl Iterator<Item = Vec<Term>> {
        let (leads, components) = (leads(&self.groebner_basis()), 1..=self.ring.functions.len());
        components.map(move |component| match self.is_contradictory() {
            true => vec![self.ring.unit(component)],
            false => leads.iter().filter(|lead| lead.component == component).cloned().collect(),
        })
    }

    fn embed(&self, f: &Polynomial) -> Polynomial {
        self.laurent.map_terms(f, |term| {
            let back = term.exponents.iter().fold(0, |back, exponent| i64::max(back, -exponent));
            let exponents = term.exponents.iter().chain([&0]).map(|exponent| exponent + back).collect();
            Term { exponents, component: term.component }
        })
    }

    fn restrict(&self, f: &Polynomial) -> Option<Polynomial> {
        let count = self.ring.variables.len();
        let forward = |term: &Term| Term { exponents: term.exponents[..count].to_vec(), component: term.component };
        f.terms().iter().all(|(term, _)| term.exponents[count] == 0).then(|| self.ring.map_terms(f, forward))
    }
}

/// The ring of a request, in which later components are greater functions.
pub fn ring(request: &Value) -> Result<Ring> {
    let (indices, mut functions) = (names(&request["indices"])?, names(&request["functions"])?);
    let (parameters, eliminated) = (names(&request["parameters"])?, names(&request["eliminate"])?);
    functions.reverse();
    let base = Field::of_request(request)?;
    if indices.is_empty() || functions.is_empty() || matches!(base, Field::Extension { .. }) {
        return unspecified("no indices, no functions, or an extension field");
    }
    if !eliminated.iter().all(|name| functions.contains(name)) {
        return invalid("an undeclared function to eliminate");
    }
    let mut order = Order::of_value(&request["order"], &indices)?;
    if request["ranking"] == "elimination" {
        order = order.after(Vec::new(), (0..=functions.len() as i64).collect());
    }
    let blocks = functions.iter().map(|name| if eliminated.contains(name) { 2 } else { 1 });
    let order = order.after(Vec::new(), [0].into_iter().chain(blocks).collect());
    let coefficients = Ring::new(base, [indices.clone(), parameters].concat(), Order::default());
    Ok(Ring { field: Field::Functions(Box::new(coefficients)), variables: indices, order, functions })
}

/// The equations that say that no shift changes the function 1.
pub fn constancy(ring: &Ring) -> Vec<Polynomial> {
    (0..ring.variables.len()).map(|index| ring.sub(ring.variable(index), &ring.one())).collect()
}

/// An operator applied to an equation, whose free term stays a free term.
pub fn apply(ring: &Ring, operator: &Polynomial, equation: &Polynomial) -> Polynomial {
    ring.map_terms(&ring.mul(operator, equation), |term| if term.component == 0 { ring.unit(0) } else { term.clone() })
}

/// How far each index must be raised for `f` to have no negative shift.
fn depth(ring: &Ring, f: &Polynomial) -> Vec<i64> {
    let deepest = |index: usize| f.terms().iter().fold(0, |depth, (term, _)| i64::max(depth, -term.exponents[index]));
    (0..ring.variables.len()).map(deepest).collect()
}
