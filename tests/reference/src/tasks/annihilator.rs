//! Norton's ideal: the forms in x and z whose coefficients fit the sequence, degree by degree.

use super::sequence::{equations, sequences};
use crate::Result;
use crate::algebra::linear::Echelon;
use crate::algebra::{Element, Polynomial, Ring, Term};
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
        Ok(Self { sequences: sequences(&ring.field, &request)?, ring })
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
