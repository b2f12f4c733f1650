//! The base case of [`halves`](super::halves) over any field.
//!
//! A row keeps its residuals and its part of the matrix in one array, so that a step is one vector operation. Slot s
//! has a place for each sequence. The residuals of step t start in slot t + 1; as they are cleared, the matrix's
//! auxiliary columns grow into their place from slot 0. The register's column follows the residuals.

use super::halves::Steps;
use super::lengths::Lengths;
use crate::tuning::crossover;
use crate::univariate::{Convolution, Matrix, View};

pub(super) struct FieldSteps<'a, F>(pub(super) &'a F);

/// An auxiliary row, with room in front to be multiplied by x in place.
struct Sliding<E> {
    buffer: Vec<E>,
    /// The register's column has this many slots in use.
    used: usize,
    pivot: E,
}

impl<F: Convolution> Steps<F::Element> for FieldSteps<'_, F> {
    fn packing(&self) -> usize {
        1
    }

    fn longest_run(&self) -> usize {
        crossover(self.0.crossovers().longest_run, 3)
    }

    fn run(&self, residuals: &View<F::Element>, terms: usize, lengths: &mut Lengths) -> Matrix<F::Element> {
        let (field, count) = (self.0, residuals.columns);
        let (own_column, mut start) = ((terms + 1) * count, terms * count);
        let width = |used: usize| (own_column + used * count).next_multiple_of(16);
        let row = |index: usize, start: usize| {
            let mut buffer = vec![field.zero(); start + width(terms + 1)];
            buffer[start + index.checked_sub(1).unwrap_or(own_column)] = field.one();
            for (sequence, residual) in residuals.entries[index * count..][..count].iter().enumerate() {
                let slots = buffer[start + count + sequence..].iter_mut().step_by(count);
                slots.zip(residual.iter().take(terms)).for_each(|(slot, c)| slot.clone_from(c));
            }
            buffer
        };
        let auxiliary = |sequence: usize| {
            let buffer = row(sequence + 1, start);
            Sliding { pivot: field.prepare_pivot(&buffer[start + count + sequence]), buffer, used: 0 }
        };
        let mut auxiliaries: Vec<_> = (0..count).map(auxiliary).collect();
        let (mut register, mut used, mut spare) = (row(0, 0), 1, vec![field.zero(); start + width(terms + 1)]);
        // The spare is a former auxiliary, and is zero from here on.
        let mut spare_end = 0;

        for step in 0..terms {
            for (sequence, auxiliary) in auxiliaries.iter_mut().enumerate() {
                let discrepancy = register[(step + 1) * count + sequence].clone();
                if field.is_zero(&discrepancy) {
                    continue;
                }
                let former_used = used;
                used = used.max(auxiliary.used);
                let (active, grows) = (&mut register[..width(used)], lengths.grows_on(sequence));
                if grows {
                    spare[start..][..active.len()].clone_from_slice(active);
                }
                field.eliminate(active, &discrepancy, &auxiliary.pivot, &auxiliary.buffer[start..][..active.len()]);
                if grows {
                    spare[start + active.len()..spare_end.max(start + active.len())].fill(field.zero());
                    spare_end = start + width(auxiliary.used);
                    std::mem::swap(&mut auxiliary.buffer, &mut spare);
                    (auxiliary.used, auxiliary.pivot) = (former_used, field.prepare_pivot(&discrepancy));
                }
            }
            start -= count;
            for auxiliary in &mut auxiliaries {
                auxiliary.buffer[start + own_column..][..count].fill(field.zero());
                auxiliary.used += 1;
            }
            lengths.advance(1);
        }

        let mut entries = Vec::with_capacity((count + 1) * (count + 1));
        for (row, used) in [(&register, used)].into_iter().chain(auxiliaries.iter().map(|row| (&row.buffer, row.used)))
        {
            let column = |places: &[F::Element]| places.iter().step_by(count).cloned().collect();
            entries.push(column(&row[own_column..][..used * count]));
            entries.extend((0..count).map(|sequence| column(&row[sequence..own_column])));
        }
        Matrix::new(count + 1, entries)
    }
}
