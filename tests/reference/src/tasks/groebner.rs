//! The reduced basis of any generators, and what its leading terms decide.

use super::{leads, monomial_ideal};
use crate::algebra::{Element, Field, Order, Polynomial, Ring, Term};
use crate::request::{list, names};
use crate::{Refusal, Result, invalid, unspecified};
use serde_json::Value;

pub struct Problem {
    pub ring: Ring,
    pub rank: usize,
    pub generators: Vec<Polynomial>,
    pub targets: Vec<Polynomial>,
}

impl Problem {
    pub fn read(request: &Value) -> Result<Self> {
        if request.get("variables").is_none() {
            return unspecified("the variables are not named");
        }
        let ring = Ring::of_request(request, names(&request["variables"])?.len())?;
        let targets = request.get("reduce").cloned().unwrap_or(Value::Array(Vec::new()));
        let length = |element: &Value| Ok(element.as_array().map(Vec::len));
        let lengths = [list(&request["generators"], length)?, list(&targets, length)?].concat();
        if lengths.iter().any(|&length| length != lengths[0] || length == Some(0)) {
            return invalid("elements of different ranks");
        }
        let rank = lengths.first().copied().flatten().unwrap_or(1);
        Ok(Self {
            generators: ring.polynomials(&request["generators"])?,
            targets: ring.polynomials(&targets)?,
            ring,
            rank,
        })
    }

    /// `None` if it is infinite.
    pub fn staircase(&self, basis: &[Polynomial]) -> Result<Option<Vec<Term>>> {
        match self.ring.staircase(&leads(basis), self.rank) {
            Err(Refusal::Invalid(_)) => Ok(None),
            staircase => staircase.map(Some),
        }
    }

    pub fn janet_like_basis(&self, basis: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let mut terms: Vec<Term> =
            self.ideals(basis).flat_map(|ideal| monomial_ideal::completion(ideal, 0, true)).collect();
        terms.sort_by(|a, b| self.ring.order.compare(a, b));
        let element = |lead: Polynomial| Ok(self.ring.sub(lead.clone(), &self.ring.reduce(lead, basis)?));
        terms.into_iter().map(|term| element(self.ring.term(term))).collect()
    }

    /// The size of the largest set of variables in which, in some component, no leading term can be written.
    pub fn dimension(&self, basis: &[Polynomial]) -> i64 {
        let is_within =
            |lead: &Term, set: u32| lead.exponents.iter().zip(0..).all(|(&n, i)| n == 0 || set >> i & 1 == 1);
        let is_free = |set: &u32| self.ideals(basis).any(|ideal| !ideal.iter().any(|lead| is_within(lead, *set)));
        (0..1u32 << self.ring.variables.len()).filter(is_free).map(|set| set.count_ones().into()).max().unwrap_or(-1)
    }

    /// The series, with the field QQ(t) that it lies in.
    pub fn hilbert_series(&self, basis: &[Polynomial]) -> Result<(Field, Element)> {
        let field = Field::Functions(Box::new(Ring::new(Field::Rationals, vec!["t".to_owned()], Order::default())));
        let add = |sum, ideal| field.add(&sum, &monomial_ideal::hilbert_numerator(&field, ideal));
        let numerator = self.ideals(basis).fold(field.zero(), add);
        let series = field.mul(&numerator, &field.read(&format!("1/(1-t)^{}", self.ring.variables.len()))?);
        Ok((field, series))
    }

    /// The leading terms in each component.
    fn ideals(&self, basis: &[Polynomial]) -> impl Iterator<Item = Vec<Term>> {
        let leads = leads(basis);
        (0..self.rank).map(move |component| leads.iter().filter(|lead| lead.component == component).cloned().collect())
    }
}
