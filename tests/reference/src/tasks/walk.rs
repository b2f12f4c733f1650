//! The walk that defines the relations of an array, with a fresh elimination at every term.

use crate::Result;
use crate::algebra::linear::{Echelon, Matrix};
use crate::algebra::{Polynomial, Ring, Term};

#[derive(Default)]
pub struct Walk {
    pub staircase: Vec<Term>,
    pub relations: Vec<Relation>,
}

pub struct Relation {
    pub polynomial: Polynomial,
    pub unique: bool,
    /// Equations minus unknown coefficients.
    pub surplus: i64,
}

impl Walk {
    /// `equations` gives the rows that a relation among the listed terms must satisfy.
    pub(super) fn new(ring: &Ring, rank: usize, mut equations: impl FnMut(&[Term]) -> Result<Matrix>) -> Result<Self> {
        let mut walk = Self::default();
        let mut ahead: Vec<Term> = (0..rank).map(|component| ring.unit(component)).collect();
        while let Some(term) = ahead.iter().min_by(|a, b| ring.order.compare(a, b)).cloned() {
            ahead.retain(|other| *other != term);
            if walk.relations.iter().any(|relation| relation.polynomial.lead().divides(&term)) {
                continue;
            }
            let unknowns = walk.staircase.len();
            let terms = [&walk.staircase[..], std::slice::from_ref(&term)].concat();
            let rows = equations(&terms)?;
            let surplus = rows.len() as i64 - unknowns as i64;
            let echelon = Echelon::new(&ring.field, rows)?;
            if let Some(coefficients) = echelon.dependency(&ring.field, unknowns) {
                let polynomial = ring.sum(terms.into_iter().zip(coefficients));
                walk.relations.push(Relation { polynomial, unique: echelon.rank() == unknowns, surplus });
            } else {
                ahead.extend((0..ring.variables.len()).map(|variable| term.raised(variable, 1)));
                walk.staircase.push(term);
            }
        }
        Ok(walk)
    }

    pub fn polynomials(&self) -> Vec<Polynomial> {
        self.relations.iter().map(|relation| relation.polynomial.clone()).collect()
    }
}
