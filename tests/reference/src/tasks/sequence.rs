//! The least degree at which the Hankel equations of all the sequences have a monic solution.

use crate::algebra::linear::{Echelon, Matrix};
use crate::algebra::{Element, Field, Ring};
use crate::{Result, invalid};
use serde_json::Value;

pub struct Problem {
    pub ring: Ring,
    pub sequences: Vec<Vec<Element>>,
}

impl Problem {
    pub fn read(request: &Value) -> Result<Self> {
        let ring = Ring::of_request(request, 1)?;
        Ok(Self { sequences: sequences(&ring.field, request)?, ring })
    }

    pub fn linear_complexity(&self) -> Result<usize> {
        least_degree(&self.ring.field, &self.sequences, 0)
    }

    /// Whether just one monic polynomial of this degree fits, given that one does.
    pub fn is_unique(&self, degree: usize) -> Result<bool> {
        Ok(Echelon::new(&self.ring.field, equations(&self.sequences, degree))?.rank() == degree)
    }

    pub fn surplus(&self, degree: usize) -> i64 {
        self.sequences.iter().map(|s| s.len().saturating_sub(degree) as i64).sum::<i64>() - degree as i64
    }

    /// The complexity after each term of the first sequence.
    pub fn profile(&self) -> Result<Vec<usize>> {
        profile(&self.ring.field, &self.sequences[0])
    }
}

pub(super) fn profile(field: &Field, sequence: &[Element]) -> Result<Vec<usize>> {
    let mut profile = Vec::new();
    for length in 1..=sequence.len() {
        let so_far = profile.last().copied().unwrap_or(0);
        profile.push(least_degree(field, &[sequence[..length].to_vec()], so_far)?);
    }
    Ok(profile)
}

pub(super) fn sequences(field: &Field, request: &Value) -> Result<Vec<Vec<Element>>> {
    let sequences = field.matrix(&request["sequences"])?;
    if sequences.is_empty() || sequences.iter().any(Vec::is_empty) { invalid("no terms") } else { Ok(sequences) }
}

/// One row for each place where a polynomial of this degree must fit.
pub(super) fn equations(sequences: &[Vec<Element>], degree: usize) -> Matrix {
    sequences.iter().flat_map(|sequence| sequence.windows(degree + 1)).map(<[Element]>::to_vec).collect()
}

fn least_degree(field: &Field, sequences: &[Vec<Element>], mut degree: usize) -> Result<usize> {
    while Echelon::new(field, equations(sequences, degree))?.dependency(field, degree).is_none() {
        degree += 1;
    }
    Ok(degree)
}
