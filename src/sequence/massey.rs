//! The Berlekamp-Massey algorithm, one term at a time, for one sequence or several.
//!
//! Invariant: `connection` generates the terms read so far, and no shorter register does. Each auxiliary is a former
//! register that first failed on its own sequence, by a known discrepancy.

use smallvec::{SmallVec, smallvec};

use crate::field::Arithmetic;
use crate::univariate::half_gcd::Lengths;
use crate::univariate::reflected;
use crate::{Control, Result};

/// In products: enough to make reading the clock free, and what a step costs besides its own.
const WORK_BETWEEN_CHECKS: usize = 1 << 12;
const WORK_OF_A_STEP: usize = 16;

/// A shortest linear feedback shift register, with what the next term needs.
#[derive(Clone, Debug)]
pub(crate) struct Register<E> {
    /// x^L f(1/x) for a minimal polynomial f, so the constant is one. Zeros at the end may be left out.
    pub(crate) connection: Vec<E>,
    /// One for each sequence, once the register has grown on it.
    pub(crate) auxiliaries: SmallVec<[Option<Auxiliary<E>>; 1]>,
    pub(crate) lengths: Lengths,
}

#[derive(Clone, Debug)]
pub(crate) struct Auxiliary<E> {
    pub(crate) connection: Vec<E>,
    pub(crate) failed_at: usize,
    /// The inverse of the discrepancy, negated; computed when first needed.
    factor: Option<E>,
}

impl<E> Auxiliary<E> {
    pub(super) fn new(connection: Vec<E>, failed_at: usize) -> Self {
        Self { connection, failed_at, factor: None }
    }
}

/// How long after the longest each sequence starts.
pub(super) fn delays<'a, E>(sequences: &'a [&[E]]) -> impl Iterator<Item = usize> + 'a {
    let longest = sequences.iter().map(|terms| terms.len()).max().unwrap_or(0);
    sequences.iter().map(move |terms| longest - terms.len())
}

impl<E: Clone + Default> Register<E> {
    pub(super) fn new<F: Arithmetic<Element = E>>(field: &F, sequences: &[&[E]]) -> Self {
        Self {
            connection: vec![field.one()],
            auxiliaries: smallvec![None; sequences.len()],
            lengths: Lengths::new(delays(sequences)),
        }
    }

    /// Reads on to the end of the sequences, which begin with the terms already read.
    pub(super) fn read<F: Arithmetic<Element = E>>(
        &mut self,
        field: &F,
        sequences: &[&[E]],
        control: &Control,
    ) -> Result<()> {
        let end = sequences.iter().map(|terms| terms.len()).max().unwrap_or(0);
        // Only the terms that a register can reach are turned around, so that each new one costs little.
        let reach =
            self.lengths.spans.iter().fold(self.lengths.complexity, |reach, &span| reach.max(span.max(0) as usize));
        let recent = |terms: &&[E]| terms.iter().rev().take(end - self.lengths.time + reach).cloned().collect();
        let backwards: Vec<Vec<E>> = sequences.iter().map(recent).collect();
        let mut work = 0;
        for time in self.lengths.time..end {
            for (sequence, backwards) in backwards.iter().enumerate() {
                work += self.connection.len() + WORK_OF_A_STEP;
                if work > WORK_BETWEEN_CHECKS {
                    work = 0;
                    control.checkpoint()?;
                    control.progress("terms", time, end);
                }
                if sequences[sequence].len() >= end - time + self.lengths.complexity {
                    self.correct(field, sequence, |time| &backwards[end - 1 - time..]);
                }
            }
            self.lengths.advance(1);
        }
        Ok(())
    }

    /// `before` gives a sequence's terms from a time back.
    fn correct<'a, F: Arithmetic<Element = E>>(&mut self, field: &F, sequence: usize, before: impl Fn(usize) -> &'a [E])
    where
        E: 'a,
    {
        let time = self.lengths.time;
        let discrepancy = field.dot(&self.connection, before(time));
        if field.is_zero(&discrepancy) {
            return;
        }
        let former = self.lengths.grows_on(sequence).then(|| Auxiliary::new(self.connection.clone(), time));
        if let Some(Auxiliary { connection, failed_at, factor }) = &mut self.auxiliaries[sequence] {
            let factor =
                factor.get_or_insert_with(|| field.neg(&field.inv(&field.dot(connection, before(*failed_at)))));
            let gap = time - *failed_at;
            self.connection.resize(self.connection.len().max(gap + connection.len()), field.zero());
            field.add_scaled(&mut self.connection[gap..], &field.mul(&discrepancy, factor), connection);
        }
        if let Some(former) = former {
            let factor = Some(field.neg(&field.inv(&discrepancy)));
            self.auxiliaries[sequence] = Some(Auxiliary { factor, ..former });
        }
        debug_assert!(self.connection.len() <= self.lengths.complexity + 1);
    }

    /// Monic, constant first.
    pub(crate) fn minimal_polynomial(&self) -> Vec<E> {
        reflected(&self.connection, self.lengths.complexity)
    }

    /// A sequence's auxiliary as a monic polynomial, which fits until the time when it failed.
    pub(crate) fn auxiliary_polynomial(&self, sequence: usize) -> Option<Vec<E>> {
        let auxiliary = self.auxiliaries[sequence].as_ref()?;
        let degree = self.lengths.spans[sequence] as usize - (self.lengths.time - auxiliary.failed_at);
        Some(reflected(&auxiliary.connection, degree))
    }
}
