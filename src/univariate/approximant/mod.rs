//! Shifted approximant and interpolant bases: the vectors of polynomials p for which p_0 f_0 + p_1 f_1 + ... vanishes
//! to a given order at the origin, or at each of a run of consecutive integers.
//!
//! One condition at a time, this is the algorithm of Beckermann and Labahn, "A uniform approach for the fast
//! computation of matrix-type Padé approximants". Many conditions go by halves, as in Giorgi, Jeannerod and Villard,
//! "On the complexity of polynomial matrix computations": the first half's basis turns the second half into a problem
//! of the same kind, and the two bases are multiplied.
//!
//! Invariant: terms are ordered by shifted degree and then by position. The rows lead at ascending positions, and
//! generate every solution of degree up to `most`. So the least row is the least solution, whatever route led to it.

mod conditions;
mod product;
mod progression;

use std::ops::Range;

pub(crate) use conditions::{Conditions, Place};
pub(crate) use progression::values_from;

use super::{Convolution, Multiplier, trimmed};
use crate::matrix::Linear;
use crate::tuning::crossover;
use crate::{Control, Result};

/// A field with products of polynomials and of matrices.
pub(crate) trait Approximable: Convolution + Linear {
    /// Whether its slices are worked on in vectors, which moves every crossover.
    const IS_VECTORISED: bool = size_of::<Self::Element>() == 4;
}

impl<F: Convolution + Linear> Approximable for F {}

/// A vector of polynomials.
#[derive(Clone)]
pub(crate) struct Row<E> {
    /// The greatest sum of an entry's degree and its shift.
    pub(crate) degree: usize,
    /// The constants of all entries, then their coefficients of x, and so on.
    coefficients: Vec<E>,
}

impl<E: Clone + Default + PartialEq> Row<E> {
    pub(crate) fn of_entries(entries: &[Vec<E>]) -> Self {
        let length = entries.iter().map(Vec::len).max().unwrap_or(0);
        let mut coefficients = vec![E::default(); length * entries.len()];
        for (position, entry) in entries.iter().enumerate() {
            coefficients
                .iter_mut()
                .skip(position)
                .step_by(entries.len())
                .zip(entry)
                .for_each(|(to, c)| *to = c.clone());
        }
        Self { degree: length.saturating_sub(1), coefficients }
    }

    fn entry(&self, position: usize, width: usize) -> impl Iterator<Item = &E> {
        self.coefficients.iter().skip(position).step_by(width)
    }

    /// Its `width` polynomials.
    pub(crate) fn entries(&self, width: usize) -> Vec<Vec<E>> {
        (0..width).map(|position| trimmed(self.entry(position, width).cloned().collect())).collect()
    }
}

/// What all the steps of one computation share.
pub(crate) struct Approximator<'a, F: Approximable> {
    field: &'a F,
    multiplier: Multiplier<'a, F::Element>,
    control: &'a Control,
}

pub(crate) struct Basis<E> {
    /// The entries of a row.
    pub(crate) width: usize,
    /// Rows that pass this degree are dropped: they never reduce a lower one.
    most: usize,
    pub(crate) rows: Vec<Row<E>>,
}

impl<E> Basis<E> {
    fn degrees(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.degree).collect()
    }

    fn longest(&self) -> usize {
        self.rows.iter().map(|row| row.coefficients.len()).max().unwrap_or(0)
    }
}

impl<'a, F: Approximable> Approximator<'a, F> {
    /// For problems of up to `width` columns.
    pub(crate) fn new(field: &'a F, width: usize, control: &'a Control) -> Self {
        Self { field, multiplier: field.multiplier(width), control }
    }

    /// The basis of the solutions of degree up to `most`, where `shift` is added to the degrees of the entries.
    pub(crate) fn basis(
        &self,
        conditions: &Conditions<F::Element>,
        shift: &[usize],
        most: usize,
    ) -> Result<Basis<F::Element>> {
        let (width, count) = (shift.len(), conditions.count());
        debug_assert_eq!(width, conditions.columns.len());
        if count <= Self::longest_run(width) {
            let mut basis = self.identity(shift, most);
            self.impose(&mut basis, conditions, 0..count)?;
            return Ok(basis);
        }
        let first = self.basis(&conditions.prefix(count / 2), shift, most)?;
        if first.rows.is_empty() {
            return Ok(first);
        }
        let residuals = self.residuals(&first.rows, conditions, count / 2..count)?;
        let rest = Conditions::new(&residuals, conditions.place.advanced(count / 2));
        let second = self.basis(&rest, &first.degrees(), most)?;
        self.compose(&second, &first)
    }

    /// The most conditions to take one by one.
    fn longest_run(width: usize) -> usize {
        let measured = if F::IS_VECTORISED { (6000 / width).max(256) } else { 128 };
        crossover(measured.max(3 * width), 3)
    }

    fn identity(&self, shift: &[usize], most: usize) -> Basis<F::Element> {
        let unit = |(position, &degree): (usize, &usize)| {
            let mut coefficients = vec![self.field.zero(); shift.len()];
            coefficients[position] = self.field.one();
            Row { degree, coefficients }
        };
        let rows = shift.iter().enumerate().map(unit).filter(|row| row.degree <= most).collect();
        Basis { width: shift.len(), most, rows }
    }

    /// Narrows a basis that meets the conditions before `range` to those in it too, one at a time.
    pub(crate) fn impose(
        &self,
        basis: &mut Basis<F::Element>,
        conditions: &Conditions<F::Element>,
        range: Range<usize>,
    ) -> Result<()> {
        let mut reader = conditions.reader(self.field, range.start);
        let (mut discrepancies, mut spare) = (Vec::new(), Vec::new());
        for index in range {
            if index % 16 == 0 || !F::IS_VECTORISED {
                self.control.checkpoint()?;
            }
            let (functional, root) = reader.next(basis.longest());
            discrepancies.clear();
            discrepancies.extend(basis.rows.iter().map(|row| self.field.dot(&row.coefficients, functional)));
            self.step(basis, &discrepancies, root, &mut spare);
        }
        Ok(())
    }

    /// The least row that fails clears the discrepancies of the others, and is then multiplied by x - `root`.
    fn step(
        &self,
        basis: &mut Basis<F::Element>,
        discrepancies: &[F::Element],
        root: &F::Element,
        spare: &mut Vec<F::Element>,
    ) {
        let field = self.field;
        let failing = || (0..discrepancies.len()).filter(|&index| !field.is_zero(&discrepancies[index]));
        let Some(least) = failing().min_by_key(|&index| basis.rows[index].degree) else { return };
        let pivot = std::mem::replace(&mut basis.rows[least].coefficients, std::mem::take(spare));
        let scale = field.neg(&field.inv(&discrepancies[least]));
        for index in failing().filter(|&index| index != least) {
            let row = &mut basis.rows[index].coefficients;
            row.resize(row.len().max(pivot.len()), field.zero());
            field.add_scaled(row, &field.mul(&scale, &discrepancies[index]), &pivot);
        }
        let row = &mut basis.rows[least];
        row.degree += 1;
        row.coefficients.clear();
        row.coefficients.resize(basis.width, field.zero());
        row.coefficients.extend_from_slice(&pivot);
        if !field.is_zero(root) {
            field.add_scaled(&mut row.coefficients, &field.neg(root), &pivot);
        }
        if row.degree > basis.most {
            basis.rows.remove(least);
        }
        *spare = pivot;
    }

    /// Narrows a basis to the solutions whose last entry is zero, and drops that entry. The conditions are that it
    /// vanish at the origin, to ever higher order, until it is left in one row alone. Their number is only the degree
    /// of the rows, so this costs a small part of a new basis.
    pub(crate) fn drop_last_column(&self, basis: &mut Basis<F::Element>) -> Result<()> {
        let (field, width) = (self.field, basis.width);
        let length = basis.longest() / width;
        if basis.rows.len() > 1 && length > crossover(2 * width + 16, 2) {
            let padded = |row: &Row<F::Element>| {
                let mut entry: Vec<_> = row.entry(width - 1, width).cloned().collect();
                entry.resize(length, field.zero());
                entry
            };
            let entries: Vec<_> = basis.rows.iter().map(padded).collect();
            let kernel = self.basis(&Conditions::new(&entries, Place::Origin), &basis.degrees(), basis.most)?;
            *basis = self.compose(&kernel, basis)?;
        }
        let mut spare = Vec::new();
        loop {
            self.control.checkpoint()?;
            let valuation = |row: &Row<F::Element>| row.entry(width - 1, width).position(|c| !field.is_zero(c));
            let valuations: Vec<_> = basis.rows.iter().map(valuation).collect();
            if valuations.iter().flatten().count() <= 1 {
                let mut valuations = valuations.iter();
                basis.rows.retain(|_| valuations.next() == Some(&None));
                break;
            }
            let position = valuations.iter().flatten().min().map_or(0, |power| (power + 1) * width - 1);
            let read = |row: &Row<F::Element>| row.coefficients.get(position).cloned().unwrap_or_default();
            let discrepancies: Vec<_> = basis.rows.iter().map(read).collect();
            self.step(basis, &discrepancies, &field.zero(), &mut spare);
        }
        for row in &mut basis.rows {
            spare.clear();
            row.coefficients.chunks(width).for_each(|power| spare.extend_from_slice(&power[..width - 1]));
            std::mem::swap(&mut row.coefficients, &mut spare);
        }
        basis.width -= 1;
        Ok(())
    }
}
