//! The tables of a problem as bare elements.

use std::ops::Range;

use super::index::{Index, divides};
use super::table::{Shape, Table};
use crate::field::Arithmetic;
use crate::tuning::crossover;
use crate::{Control, Result, Term};

/// Arrays of one shape, one for each component of the relations.
pub(crate) struct Arrays<'a, E> {
    pub(crate) shape: &'a Shape,
    pub(crate) components: Vec<&'a [E]>,
}

impl<'a, E> Arrays<'a, E> {
    pub(crate) fn new<F: Arithmetic<Element = E>>(field: &F, tables: &'a [Table]) -> Self {
        Self { shape: &tables[0].shape, components: tables.iter().map(|table| table.entries.values(field)).collect() }
    }

    /// The entry that belongs to a term, if it is known.
    pub(crate) fn entry(&self, term: &Term) -> Option<&'a E> {
        self.components[term.component()][self.shape.run(term.exponents().iter().map(|&i| i as usize))].first()
    }

    /// The entries on which `term` lands at `shift`, and at the shifts after it along the last axis.
    #[inline]
    pub(crate) fn run(&self, shift: &[u32], term: &Term) -> &'a [E] {
        let index = shift.iter().zip(term.exponents()).map(|(&a, &b)| a as usize + b as usize);
        &self.components[term.component()][self.shape.run(index)]
    }
}

/// The shifts of one vector of arrays that differ from `start` in the last index only.
pub(super) struct Line {
    pub(super) vector: usize,
    pub(super) start: Index,
}

/// A set of shifts, as its length on each line.
pub(super) type Shifts = Vec<usize>;

/// Vectors of arrays, whose common relations are wanted.
pub(super) struct Data<'a, E> {
    pub(super) vectors: Vec<Arrays<'a, E>>,
    pub(super) lines: Vec<Line>,
    /// For periodic arrays, written out far enough, the last index of each vector's period. Otherwise empty.
    pub(super) periods: &'a [Index],
}

impl<'a, E: Clone + Default + PartialEq> Data<'a, E> {
    pub(super) fn new(vectors: Vec<Arrays<'a, E>>, periods: &'a [Index]) -> Self {
        let lines_of = |vector: usize| vectors[vector].shape.rows().map(move |(start, _)| Line { vector, start });
        Self { lines: (0..vectors.len()).flat_map(lines_of).collect(), vectors, periods }
    }

    /// The same shapes with other entries, listed by vector and component.
    pub(super) fn with_entries<T: Clone + Default + PartialEq>(&self, entries: &'a [Vec<Vec<T>>]) -> Data<'a, T> {
        let arrays = |(arrays, entries): (&Arrays<'a, E>, &'a Vec<Vec<T>>)| Arrays {
            shape: arrays.shape,
            components: entries.iter().map(Vec::as_slice).collect(),
        };
        Data::new(self.vectors.iter().zip(entries).map(arrays).collect(), self.periods)
    }

    pub(super) fn components(&self) -> usize {
        self.vectors[0].components.len()
    }

    /// The number of known indices, over all vectors.
    pub(super) fn len(&self) -> usize {
        self.vectors.iter().map(|arrays| arrays.shape.len()).sum()
    }

    #[inline]
    pub(super) fn run(&self, line: usize, term: &Term) -> &'a [E] {
        let Line { vector, start } = &self.lines[line];
        self.vectors[*vector].run(start, term)
    }

    /// The known indices, or those of one period.
    pub(super) fn all_shifts(&self) -> Shifts {
        let length = |Line { vector, start }: &Line| match self.periods.get(*vector) {
            Some(period) if divides(start, period) => period[period.len() - 1] as usize + 1,
            Some(_) => 0,
            None => self.vectors[*vector].shape.run(start.iter().map(|&i| i as usize)).len(),
        };
        self.lines.iter().map(length).collect()
    }

    /// Keeps the shifts at which `term` lands on a known entry.
    pub(super) fn restrict(&self, shifts: &mut Shifts, term: &Term) {
        for (line, length) in shifts.iter_mut().enumerate().filter(|(_, length)| **length > 0) {
            *length = self.run(line, term).len().min(*length);
        }
    }

    /// Whether a polynomial is nonzero at one of `shifts` outside `known`.
    pub(super) fn fails<'t, F: Arithmetic<Element = E>>(
        &self,
        field: &F,
        polynomial: impl Iterator<Item = (&'t Term, &'t E)> + Clone,
        known: Option<&Shifts>,
        shifts: &Shifts,
        control: &Control,
    ) -> Result<bool>
    where
        E: 't,
    {
        for (line, &length) in shifts.iter().enumerate() {
            let offsets = known.map_or(0, |known| known[line])..length;
            if self.first_failure(field, polynomial.clone(), line, offsets, control)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The first of these shifts of a line at which a polynomial does not vanish, and its value there.
    pub(super) fn first_failure<'t, F: Arithmetic<Element = E>>(
        &self,
        field: &F,
        polynomial: impl Iterator<Item = (&'t Term, &'t E)> + Clone,
        line: usize,
        offsets: Range<usize>,
        control: &Control,
    ) -> Result<Option<(usize, E)>>
    where
        E: 't,
    {
        let stretch = if size_of::<E>() > 8 { 4 } else { crossover(256, 2) };
        for start in offsets.clone().step_by(stretch) {
            control.checkpoint()?;
            let stretch = start..offsets.end.min(start + stretch);
            let mut values = vec![field.zero(); stretch.len()];
            for (term, coefficient) in polynomial.clone().filter(|(_, coefficient)| !field.is_zero(coefficient)) {
                field.add_scaled(&mut values, coefficient, &self.run(line, term)[stretch.clone()]);
            }
            if let Some(failure) = stretch.zip(values).find(|(_, value)| !field.is_zero(value)) {
                return Ok(Some(failure));
            }
        }
        Ok(None)
    }
}
