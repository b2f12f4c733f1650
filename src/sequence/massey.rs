//! The Berlekamp-Massey algorithm, one term at a time.
//!
//! Invariant: `connection` generates the terms read so far, and no shorter register does. `auxiliary` is the register
//! from before the last change of length, and failed `gap` terms ago.

use crate::field::Arithmetic;
use crate::{Control, Result};

/// A shortest linear feedback shift register, with what the next term needs.
#[derive(Clone, Debug)]
pub(crate) struct Register<E> {
    /// x^length f(1/x) for a minimal polynomial f, so the constant is one. Zeros at the end may be left out.
    pub(crate) connection: Vec<E>,
    /// Empty while all the terms are zero.
    pub(crate) auxiliary: Vec<E>,
    /// The inverse of the discrepancy by which `auxiliary` failed.
    pub(super) inverse_discrepancy: E,
    pub(super) gap: usize,
    /// The linear complexity.
    pub(crate) length: usize,
    pub(crate) terms_read: usize,
    /// The positions of the terms at which the length grew.
    pub(crate) jumps: Vec<usize>,
}

impl<E: Clone + Default> Register<E> {
    pub(super) fn new<F: Arithmetic<Element = E>>(field: &F) -> Self {
        let (connection, auxiliary, jumps) = (vec![field.one()], Vec::new(), Vec::new());
        Self { connection, auxiliary, inverse_discrepancy: field.one(), gap: 1, length: 0, terms_read: 0, jumps }
    }

    /// Reads on to the end of `terms`, which begin with those already read.
    pub(super) fn read<F: Arithmetic<Element = E>>(&mut self, field: &F, terms: &[E], control: &Control) -> Result<()> {
        let oldest = self.terms_read.saturating_sub(self.length.max(self.terms_read + 1 - self.length));
        let backwards: Vec<E> = terms[oldest..].iter().rev().cloned().collect();
        let mut spare = Vec::new();
        for position in self.terms_read..terms.len() {
            if position % 64 == 63 || self.length > 256 {
                control.checkpoint()?;
            }
            let discrepancy = field.dot(&self.connection, &backwards[terms.len() - 1 - position..]);
            if !field.is_zero(&discrepancy) {
                let grows = 2 * self.length <= position;
                if grows {
                    spare.clone_from(&self.connection);
                    self.length = position + 1 - self.length;
                    self.jumps.push(position);
                }
                if !self.auxiliary.is_empty() {
                    self.connection.resize(self.connection.len().max(self.gap + self.auxiliary.len()), field.zero());
                    let factor = field.neg(&field.mul(&discrepancy, &self.inverse_discrepancy));
                    field.add_scaled(&mut self.connection[self.gap..], &factor, &self.auxiliary);
                }
                if grows {
                    std::mem::swap(&mut self.auxiliary, &mut spare);
                    (self.inverse_discrepancy, self.gap) = (field.inv(&discrepancy), 0);
                }
            }
            self.gap += 1;
            self.terms_read += 1;
        }
        Ok(())
    }

    /// Monic, constant first.
    pub(crate) fn minimal_polynomial(&self) -> Vec<E> {
        reflected(&self.connection, self.length)
    }
}

/// x^degree f(1/x).
pub(crate) fn reflected<E: Clone + Default>(f: &[E], degree: usize) -> Vec<E> {
    (0..=degree).rev().map(|i| f.get(i).cloned().unwrap_or_default()).collect()
}
