//! Norton's Algorithm 6.2, from "On the annihilator ideal of an inverse form": a viable pair, one term at a time.
//!
//! Invariant: the forms f1 and f2 generate the annihilator ideal of the terms read, z does not divide f1, and
//! d = |f2| - |f1|. Forms are kept with z = 1, which loses nothing since their degrees are known.

use super::massey::{Auxiliary, Register};
use crate::field::Arithmetic;
use crate::univariate::half_gcd::Lengths;
use crate::univariate::reflected;
use crate::{Control, Result};

pub(crate) struct ViablePair<E> {
    /// Of total degree `f1.len() - 1`.
    pub(crate) f1: Vec<E>,
    /// Empty while all the terms are zero.
    pub(crate) f2: Vec<E>,
    pub(crate) d: isize,
    delta2: E,
    /// The terms read.
    pub(crate) i: usize,
}

impl<E: Clone + Default> ViablePair<E> {
    pub(crate) fn new<F: Arithmetic<Element = E>>(field: &F) -> Self {
        Self { f1: vec![field.one()], f2: Vec::new(), d: 1, delta2: field.one(), i: 0 }
    }

    /// Reads the next of `terms`, and returns q.
    pub(crate) fn step<F: Arithmetic<Element = E>>(&mut self, field: &F, terms: &[E]) -> E {
        let delta1 = field.dot(&self.f1, &terms[self.i + 1 - self.f1.len()..]);
        let mut q = field.zero();
        if !field.is_zero(&delta1) {
            q = field.div(&delta1, &self.delta2);
            if self.d <= 0 {
                field.add_scaled(&mut self.f1[self.d.unsigned_abs()..], &field.neg(&q), &self.f2);
            } else {
                let mut raised = [vec![field.zero(); self.d as usize], self.f1.clone()].concat();
                field.add_scaled(&mut raised, &field.neg(&q), &self.f2);
                self.f2 = std::mem::replace(&mut self.f1, raised);
                (self.delta2, self.d) = (delta1, -self.d);
            }
        }
        (self.d, self.i) = (self.d + 1, self.i + 1);
        q
    }
}

pub(super) fn register<F: Arithmetic>(
    field: &F,
    terms: &[F::Element],
    control: &Control,
) -> Result<Register<F::Element>> {
    let mut pair = ViablePair::new(field);
    let mut lengths = Lengths::new([0].into_iter());
    let mut failed_at = 0;
    for time in 0..terms.len() {
        control.checkpoint()?;
        control.progress("terms", time, terms.len());
        if !field.is_zero(&pair.step(field, terms)) && lengths.grows_on(0) {
            failed_at = time;
        }
        lengths.advance(1);
    }
    let auxiliary = pair.f2.len().checked_sub(1).map(|degree| Auxiliary::new(reflected(&pair.f2, degree), failed_at));
    Ok(Register { connection: reflected(&pair.f1, lengths.complexity), auxiliaries: [auxiliary].into(), lengths })
}
