//! The base case over any field.
//!
//! A row keeps its residuals and its part of the matrix in one array, so that a step is one vector operation. A *slot*
//! has a place for each sequence. For n steps the slots are:
//!
//! ```text
//! 0 ..= n    the residuals, those of step t in slot t + 1; the auxiliaries' columns grow from slot 0 as they clear
//! n + 1      zero: it catches the residual that a multiplication by x pushes out
//! n + 2 ..   the register's column
//! ```

use super::{Lengths, Steps};
use crate::tuning::crossover;
use crate::univariate::elimination::Elimination;
use crate::univariate::matrix::{PolynomialMatrix, View};

pub(crate) struct FieldSteps<'a, F>(pub(crate) &'a F);

#[derive(Clone, Copy)]
struct Layout {
    sequences: usize,
    terms: usize,
    /// A power of two, to which widths are rounded up.
    multiple: usize,
}

impl Layout {
    /// Where the slot of this step's residuals starts.
    fn residuals(self, step: usize) -> usize {
        (step + 1) * self.sequences
    }

    fn overflow(self) -> usize {
        self.residuals(self.terms)
    }

    fn own_column(self) -> usize {
        self.overflow() + self.sequences
    }

    /// The places that a step covers, when so many slots of the register's column are in use.
    fn width(self, used: usize) -> usize {
        (self.own_column() + used * self.sequences + self.multiple - 1) & !(self.multiple - 1)
    }
}

/// It has zeros in front, to be multiplied by x in place.
struct Row<E> {
    buffer: Vec<E>,
    start: usize,
    /// The slots in use of the register's column, and of the auxiliaries'.
    used: usize,
    used_below: usize,
}

impl<E: Clone + Default> Row<E> {
    /// Row `index` of the identity matrix, with its residuals.
    fn new(layout: Layout, index: usize, one: E, residuals: &[&[E]]) -> Self {
        let start = layout.residuals(layout.terms);
        let mut buffer = vec![E::default(); start + layout.width(layout.terms + 1)];
        let is_register = index == 0;
        buffer[start + if is_register { layout.own_column() } else { index - 1 }] = one;
        for (sequence, residual) in residuals.iter().enumerate() {
            let places = buffer[start + layout.residuals(0) + sequence..].iter_mut().step_by(layout.sequences);
            places.zip(residual.iter().take(layout.terms)).for_each(|(place, c)| place.clone_from(c));
        }
        Self { buffer, start, used: is_register.into(), used_below: (!is_register).into() }
    }

    fn at(&self, place: usize) -> &E {
        &self.buffer[self.start + place]
    }

    fn places(&mut self, width: usize) -> &mut [E] {
        &mut self.buffer[self.start..][..width]
    }

    fn clear_overflow(&mut self, layout: Layout) {
        for place in layout.overflow()..layout.own_column() {
            self.buffer[self.start + place] = E::default();
        }
    }

    fn multiply_by_x(&mut self, layout: Layout) {
        self.start -= layout.sequences;
        self.used += 1;
        self.used_below += 1;
        self.clear_overflow(layout);
    }

    fn append_entries(&self, layout: Layout, entries: &mut Vec<Vec<E>>) {
        let places = &self.buffer[self.start..];
        let column = |places: &[E]| match layout.sequences {
            1 => places.to_vec(),
            sequences => places.iter().step_by(sequences).cloned().collect(),
        };
        entries.push(column(&places[layout.own_column()..][..self.used * layout.sequences]));
        let below = &places[..self.used_below * layout.sequences];
        entries.extend((0..layout.sequences).map(|sequence| column(below.get(sequence..).unwrap_or_default())));
    }
}

struct Auxiliary<E> {
    row: Row<E>,
    /// Its discrepancy on its own sequence, prepared for elimination.
    pivot: E,
}

impl<F: Elimination> Steps<F::Element> for FieldSteps<'_, F> {
    fn packing(&self) -> usize {
        1
    }

    fn longest_run(&self) -> usize {
        crossover(self.0.crossovers().longest_run, 3)
    }

    fn run(&self, residuals: &View<F::Element>, terms: usize, lengths: &mut Lengths) -> PolynomialMatrix<F::Element> {
        let field = self.0;
        let sequences = residuals.columns;
        let layout = Layout { sequences, terms, multiple: F::ROW_MULTIPLE };
        let row = |index| Row::new(layout, index, field.one(), &residuals.entries[index * sequences..][..sequences]);
        let auxiliary = |sequence: usize| {
            let row = row(sequence + 1);
            debug_assert!(!field.is_zero(row.at(layout.residuals(0) + sequence)), "an auxiliary fails at once");
            Auxiliary { pivot: field.prepare_pivot(row.at(layout.residuals(0) + sequence)), row }
        };
        let mut auxiliaries: Vec<_> = (0..sequences).map(auxiliary).collect();
        let mut register = row(0);

        let mut step = 0;
        while step < terms {
            let mut taken = 1;
            for (sequence, auxiliary) in auxiliaries.iter_mut().enumerate() {
                let place = layout.residuals(step) + sequence;
                if field.is_zero(register.at(place)) {
                    continue;
                }
                if !lengths.grows_on(sequence) {
                    clear(field, layout, &mut register, place, &auxiliary.row, &auxiliary.pivot);
                    continue;
                }
                // The register becomes the auxiliary, so the two trade roles and nothing is copied.
                std::mem::swap(&mut register, &mut auxiliary.row);
                auxiliary.pivot = field.prepare_pivot(auxiliary.row.at(place));
                if sequences == 1 && step + 1 < terms {
                    clear_two(field, layout, &mut register, place, auxiliary);
                    taken = 2;
                } else {
                    clear(field, layout, &mut register, place, &auxiliary.row, &auxiliary.pivot);
                }
            }
            debug_assert!(
                (layout.residuals(step)..layout.residuals(step + taken)).all(|at| field.is_zero(register.at(at)))
            );
            for auxiliary in &mut auxiliaries {
                (0..taken).for_each(|_| auxiliary.row.multiply_by_x(layout));
            }
            lengths.advance(taken);
            step += taken;
        }

        let mut entries = Vec::with_capacity((sequences + 1) * (sequences + 1));
        register.append_entries(layout, &mut entries);
        auxiliaries.iter().for_each(|auxiliary| auxiliary.row.append_entries(layout, &mut entries));
        PolynomialMatrix::new(sequences + 1, entries)
    }
}

/// Clears the register at `place`, where `other` has the prepared `pivot`.
fn clear<F: Elimination>(
    field: &F,
    layout: Layout,
    register: &mut Row<F::Element>,
    place: usize,
    other: &Row<F::Element>,
    pivot: &F::Element,
) {
    register.used = register.used.max(other.used);
    register.used_below = register.used_below.max(other.used_below);
    let width = layout.width(register.used);
    let discrepancy = register.at(place).clone();
    field.eliminate(register.places(width), &discrepancy, pivot, &other.buffer[other.start..][..width]);
}

/// Clears the next place too, for one sequence. A register never grows twice running, so both steps use one auxiliary.
fn clear_two<F: Elimination>(
    field: &F,
    layout: Layout,
    register: &mut Row<F::Element>,
    place: usize,
    Auxiliary { row: other, pivot }: &Auxiliary<F::Element>,
) {
    register.used = register.used.max(other.used + 1);
    register.used_below = register.used_below.max(other.used_below + 1);
    let zeros = register.used_below..place;
    debug_assert!(zeros.start <= place);
    let width = layout.width(register.used);
    field.eliminate_two(register.places(width), zeros, pivot, &other.buffer[other.start - 1..][..=width]);
    register.clear_overflow(layout);
}
