//! What a vector of polynomials must satisfy, and what is left of that for given rows.

use std::ops::Range;

use super::progression::Progression;
use super::{Approximable, Approximator, Row};
use crate::field::Arithmetic;
use crate::tuning::crossover;
use crate::{Result, parallel};

/// What the items of a column are.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// The coefficients of a power series.
    Origin,
    /// The values at this integer and the following ones, which in a small field come round again.
    Integers(i64),
}

impl Place {
    pub(super) fn advanced(self, count: usize) -> Self {
        match self {
            Self::Origin => Self::Origin,
            Self::Integers(first) => Self::Integers(first + count as i64),
        }
    }
}

/// One condition for each item of the shortest column.
pub(crate) struct Conditions<'a, E> {
    pub(crate) columns: Vec<&'a [E]>,
    pub(crate) place: Place,
}

impl<'a, E: Clone + Default> Conditions<'a, E> {
    pub(crate) fn new(columns: &'a [Vec<E>], place: Place) -> Self {
        Self { columns: columns.iter().map(Vec::as_slice).collect(), place }
    }

    pub(crate) fn count(&self) -> usize {
        self.columns.iter().map(|column| column.len()).min().unwrap_or(0)
    }

    pub(super) fn prefix(&self, count: usize) -> Self {
        Self { columns: self.columns.iter().map(|column| &column[..count]).collect(), place: self.place }
    }

    pub(super) fn reader<'r, F: Arithmetic<Element = E>>(&'r self, field: &'r F, index: usize) -> Reader<'r, F> {
        let root = match self.place {
            Place::Origin => field.zero(),
            Place::Integers(first) => field.integer(&(first + index as i64 - 1).into()),
        };
        Reader { field, conditions: self, index, root, functional: Vec::new() }
    }
}

/// Gives the conditions in turn, each as the vector whose dot product with a row must vanish.
pub(super) struct Reader<'a, F: Arithmetic> {
    field: &'a F,
    conditions: &'a Conditions<'a, F::Element>,
    index: usize,
    root: F::Element,
    functional: Vec<F::Element>,
}

impl<F: Arithmetic> Reader<'_, F> {
    /// The next condition on rows of up to `length` coefficients, and the point where it stands.
    pub(super) fn next(&mut self, length: usize) -> (&[F::Element], &F::Element) {
        let (field, functional) = (self.field, &mut self.functional);
        let width = self.conditions.columns.len();
        let items = |index: usize| self.conditions.columns.iter().map(move |column| column[index].clone());
        if let Place::Origin = self.conditions.place {
            functional.splice(..0, items(self.index));
            functional.truncate(length);
            while functional.len() < length.min((self.index + 1) * width) {
                functional.extend(items(self.index - functional.len() / width));
            }
        } else {
            self.root = field.add(&self.root, &field.one());
            functional.clear();
            functional.extend(items(self.index));
            let mut power = self.root.clone();
            while functional.len() < length {
                let known = functional.len();
                functional.extend_from_within(..known.min(length - known));
                field.scale(&mut functional[known..], &power);
                power = field.mul(&power, &power);
            }
        }
        self.index += 1;
        (functional, &self.root)
    }
}

impl<F: Approximable> Approximator<'_, F> {
    /// For each row, by how much it misses each condition in `range`.
    pub(crate) fn residuals(
        &self,
        rows: &[Row<F::Element>],
        conditions: &Conditions<F::Element>,
        range: Range<usize>,
    ) -> Result<Vec<Vec<F::Element>>> {
        let width = conditions.columns.len();
        let length = rows.iter().map(|row| row.coefficients.len() / width).max().unwrap_or(0);
        let Place::Integers(first) = conditions.place.advanced(range.start) else {
            let start = range.start.saturating_sub(length);
            let series: Vec<_> = conditions.columns.iter().map(|column| &column[start..range.end]).collect();
            return self.product(rows, &series, 1, range.start - start..range.end - start);
        };
        let is_long = length > crossover(if F::IS_VECTORISED { 256 } else { 48 }, 2);
        match is_long.then(|| Progression::new(self.field, first, range.len().max(length))).flatten() {
            Some(points) => self.residuals_by_values(rows, conditions, range, &points),
            None => self.residuals_by_dots(rows, conditions, range, length * width),
        }
    }

    fn residuals_by_dots(
        &self,
        rows: &[Row<F::Element>],
        conditions: &Conditions<F::Element>,
        range: Range<usize>,
        longest: usize,
    ) -> Result<Vec<Vec<F::Element>>> {
        /// So many conditions share each pass over the rows, which do not fit the first-level cache together.
        const BATCH: usize = 4;
        let piece = crossover(if F::IS_VECTORISED { 128 } else { 8 }, 5);
        let work = |number: usize| {
            self.control.checkpoint()?;
            let start = range.start + number * piece;
            let mut reader = conditions.reader(self.field, start);
            let mut parts = vec![Vec::new(); rows.len()];
            let mut functionals = [const { Vec::new() }; BATCH];
            let count = piece.min(range.end - start);
            for done in (0..count).step_by(BATCH) {
                let batch = &mut functionals[..BATCH.min(count - done)];
                batch.iter_mut().for_each(|functional| reader.next(longest).0.clone_into(functional));
                for (part, row) in parts.iter_mut().zip(rows) {
                    part.extend(batch.iter().map(|functional| self.field.dot(&row.coefficients, functional)));
                }
            }
            Ok(parts)
        };
        let mut residuals = vec![Vec::new(); rows.len()];
        for parts in parallel::map(range.len().div_ceil(piece), work) {
            let parts: Result<Vec<Vec<F::Element>>> = parts;
            residuals.iter_mut().zip(parts?).for_each(|(residual, part)| residual.extend(part));
        }
        Ok(residuals)
    }

    fn residuals_by_values(
        &self,
        rows: &[Row<F::Element>],
        conditions: &Conditions<F::Element>,
        range: Range<usize>,
        points: &Progression<F>,
    ) -> Result<Vec<Vec<F::Element>>> {
        let field = self.field;
        let residual = |index: usize| {
            let mut sums = vec![field.zero(); range.len()];
            for (entry, column) in rows[index].entries(conditions.columns.len()).iter().zip(&conditions.columns) {
                let values = points.values(entry, range.len(), self.control)?;
                for (sum, (value, item)) in sums.iter_mut().zip(values.iter().zip(&column[range.clone()])) {
                    *sum = field.add(sum, &field.mul(value, item));
                }
            }
            Ok(sums)
        };
        parallel::map(rows.len(), residual).into_iter().collect()
    }
}
