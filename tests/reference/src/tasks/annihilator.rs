//! Norton's ideal: the forms in x and z whose coefficients fit the sequence, degree by degree.

use super::sequence::{equations, profile, sequences};
use crate::algebra::linear::Echelon;
use crate::algebra::{Element, Polynomial, Ring, Term};
use crate::request::{list, one_of, text};
use crate::{Result, invalid};
use serde_json::{Value, json};

pub struct Problem {
    pub ring: Ring,
    pub sequences: Vec<Vec<Element>>,
}

impl Problem {
    pub fn read(request: &Value) -> Result<Self> {
        let mut request = request.clone();
        request["variables"] = request.get("variables").cloned().unwrap_or(json!(["x", "z"]));
        request["order"] = json!("grlex");
        let ring = Ring::of_request(&request, 2)?;
        let sequences = match (one_of(&request, &["sequences", "inverse_form"])?, &request["inverse_form"]) {
            ("sequences", _) => sequences(&ring.field, &request)?,
            (_, forms) if forms.is_array() => list(forms, |form| coefficients(&ring, form))?,
            (_, form) => vec![coefficients(&ring, form)?],
        };
        if sequences.is_empty() { invalid("no forms") } else { Ok(Self { sequences, ring }) }
    }

    /// For each complexity that the first sequence passes through, greatest first: the total degree of the inverse
    /// form of the longest prefix that has it.
    pub fn degree_vector(&self) -> Result<Vec<i64>> {
        let profile = [vec![0], profile(&self.ring.field, &self.sequences[0])?].concat();
        let lengths = (0..profile.len()).rev().filter(|&length| profile.get(length + 1) != Some(&profile[length]));
        Ok(lengths.map(|length| 1 - length as i64).collect())
    }

    pub fn groebner_basis(&self) -> Result<Vec<Polynomial>> {
        let (first, others) = self.sequences.split_first().expect("at least one sequence");
        others.iter().try_fold(self.ideal(first)?, |ideal, other| self.ring.intersection(&ideal, &self.ideal(other)?))
    }

    /// Every form whose degree reaches the length annihilates, so no higher degree is needed.
    fn ideal(&self, sequence: &[Element]) -> Result<Vec<Polynomial>> {
        let (field, mut forms) = (&self.ring.field, Vec::new());
        for degree in 0..=sequence.len() {
            let echelon = Echelon::new(field, equations(&[sequence.to_vec()], degree))?;
            let terms = (0..).map(|i| Term { exponents: vec![i, degree as i64 - i], component: 0 });
            let kernel = (0..=degree).filter_map(|column| echelon.dependency(field, column));
            forms.extend(kernel.map(|coefficients| self.ring.sum(terms.clone().zip(coefficients))));
        }
        self.ring.groebner_basis(&forms)
    }
}

/// The sequence of an inverse form: at i, the coefficient of x^-i.
fn coefficients(ring: &Ring, form: &Value) -> Result<Vec<Element>> {
    let form = ring.read_laurent(&text(form)?)?;
    let degree = if form.is_zero() { 0 } else { form.lead().degree() };
    if form.terms().iter().any(|(term, _)| term.degree() != degree || term.exponents.iter().any(|&power| power > 0)) {
        return invalid("not an inverse form");
    }
    let terms: Vec<Term> = (0..=-degree).map(|i| Term { exponents: vec![-i, degree + i], component: 0 }).collect();
    Ok(ring.coordinates(&form, &terms))
}
