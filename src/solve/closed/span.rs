//! Linear dependence among a few vectors of rational functions.

use crate::Result;
use crate::multivariate::rational::Fraction;
use crate::solve::dense::{Dense, trim};
use crate::solve::scalars::Scalars;

/// Pivots are last entries, so polynomials of rising degree are independent at no cost.
#[derive(Default)]
pub(super) struct Span {
    /// By the position of the last entry: a vector, and how it is made from those given.
    rows: Vec<Option<(Dense, Dense)>>,
    count: usize,
}

impl Span {
    /// Adds a vector. If it depends on those before, gives a combination of them all that is zero, and ends in 1.
    pub(super) fn add(&mut self, mut vector: Dense, scalars: &Scalars) -> Result<Option<Dense>> {
        let mut combination = vec![Fraction::zero(); self.count];
        combination.push(Fraction::one());
        self.count += 1;
        loop {
            trim(&mut vector);
            let Some(last) = vector.len().checked_sub(1) else { return Ok(Some(combination)) };
            self.rows.resize(self.rows.len().max(last + 1), None);
            let Some((row, recipe)) = &self.rows[last] else {
                self.rows[last] = Some((vector, combination));
                return Ok(None);
            };
            let scale = scalars.inverse(&row[last]).expect("a pivot is not zero");
            let factor = scalars.neg(&scalars.mul(&vector[last], &scale)?);
            scalars.add_scaled(&mut vector, &factor, 0, row)?;
            scalars.add_scaled(&mut combination, &factor, 0, recipe)?;
        }
    }
}
