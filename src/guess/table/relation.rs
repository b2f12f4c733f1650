//! One equation of a table, and the linear conditions that the entries put on it.

use dashu_int::IBig;

use crate::array::Table;
use crate::array::index::{self, Index};
use crate::field::{Arithmetic, Ratio, SmallPrime};
use crate::guess::rational::Reduction;
use crate::matrix::{Echelon, Linear, Matrix};
use crate::sort::Arrange;
use crate::{Control, Result};

/// The places of a table's entries.
pub(super) struct Grid<'a> {
    table: &'a Table,
    offset: &'a [i64],
    /// Counted from the first entry, and nearest to it first.
    pub(super) points: Vec<Index>,
}

impl<'a> Grid<'a> {
    pub(super) fn new(table: &'a Table, offset: &'a [i64]) -> Self {
        let mut points = Vec::with_capacity(table.len());
        for (mut point, row) in table.shape.rows() {
            for _ in row {
                points.push(point.clone());
                point[offset.len() - 1] += 1;
            }
        }
        points.arrange_by_key(|point| index::degree(point));
        Self { table, offset, points }
    }

    pub(super) fn dimension(&self) -> usize {
        self.offset.len()
    }

    /// Where the entry at `point + shift` is stored, if it is known.
    pub(super) fn position(&self, point: &[u32], shift: &[u32]) -> Option<usize> {
        self.table.shape.run(point.iter().zip(shift).map(|(a, b)| (a + b) as usize)).next()
    }

    fn indices(&self, point: &[u32]) -> impl Iterator<Item = IBig> {
        self.offset.iter().zip(point).map(|(offset, &step)| IBig::from(offset + i64::from(step)))
    }

    /// The value of each term at a point; `None` if an entry is unknown, or `entry` refuses it.
    pub(super) fn values<F: Arithmetic>(
        &self,
        field: &F,
        terms: &[Term],
        point: &[u32],
        entry: &dyn Fn(usize) -> Option<F::Element>,
    ) -> Option<Vec<F::Element>> {
        let indices: Vec<_> = self.indices(point).map(|index| field.integer(&index)).collect();
        let mut values = Vec::with_capacity(terms.len());
        for alike in terms.chunk_by(|a, b| a.shift == b.shift) {
            let entry = entry(self.position(point, &alike[0].shift)?)?;
            values.extend(alike.iter().map(|term| {
                let factors =
                    indices.iter().zip(&term.powers).flat_map(|(index, &power)| (0..power).map(move |_| index));
                factors.fold(entry.clone(), |product, index| field.mul(&product, index))
            }));
        }
        Some(values)
    }

    /// A row for each term and a column for each of the points, which are given by number.
    pub(super) fn matrix<F: Linear>(
        &self,
        field: &F,
        terms: &[Term],
        points: &[usize],
        entry: &dyn Fn(usize) -> Option<F::Element>,
        control: &Control,
    ) -> Result<Option<Matrix<F>>> {
        let what = "lower \"max_order\" or \"max_degree\": the search's size in bytes";
        Matrix::<F>::check_size(4 * terms.len(), points.len(), what, control)?;
        let mut matrix = Matrix::zero(0, terms.len());
        for &number in points {
            control.checkpoint()?;
            let Some(values) = self.values(field, terms, &self.points[number], entry) else { return Ok(None) };
            matrix.push_row(&values);
        }
        Ok(Some(matrix.transposed()))
    }
}

/// A monomial in the indices, times the table at shifted indices.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) shift: Index,
    pub(super) powers: Index,
}

impl Term {
    pub(super) fn divides(&self, other: &Self) -> bool {
        index::divides(&self.shift, &other.shift) && index::divides(&self.powers, &other.powers)
    }
}

pub(super) struct Relation<E> {
    /// Ascending by shift, and then by monomial.
    pub(super) terms: Vec<Term>,
    pub(super) coefficients: Vec<E>,
    /// The numbers of points at which the entries determine it.
    pub(super) points: Vec<usize>,
    /// The points at the edge that confirm it.
    pub(super) predicted: usize,
}

impl<E> Relation<E> {
    pub(super) fn with<T>(&self, coefficients: Vec<T>) -> Relation<T> {
        Relation { terms: self.terms.clone(), coefficients, points: self.points.clone(), predicted: self.predicted }
    }

    /// The equation with the same terms modulo another prime.
    pub(super) fn reduction(
        &self,
        prime: &SmallPrime,
        grid: &Grid,
        entries: &[Ratio],
        control: &Control,
    ) -> Result<Reduction> {
        let entry = |position: usize| prime.fraction(&entries[position]);
        let Some(matrix) = grid.matrix(prime, &self.terms, &self.points, &entry, control)? else {
            return Ok(Reduction::Unusable);
        };
        let mut echelon = Echelon::new(matrix.columns());
        let last = self.terms.len() - 1;
        match echelon.absorb(prime, &matrix, control)?.iter().position(|&is_independent| !is_independent) {
            None => return Ok(Reduction::Absent),
            Some(dependent) if dependent < last => return Ok(Reduction::Unusable),
            Some(_) => {}
        }
        let combination = echelon.express(prime, &matrix.select_rows([last]), control)?;
        Ok(Reduction::Present(vec![combination.row(0).iter().map(|c| prime.neg(c)).chain([1]).collect()]))
    }
}

impl Relation<IBig> {
    /// Whether it holds over QQ wherever the table has its entries.
    pub(super) fn holds(&self, grid: &Grid, entries: &[Ratio], control: &Control) -> Result<bool> {
        let terms: Vec<_> = self.terms.iter().zip(&self.coefficients).collect();
        let sum_at = |point: &Index| {
            let indices: Vec<_> = grid.indices(point).collect();
            let value = |(term, c): &(&Term, &IBig)| {
                indices
                    .iter()
                    .zip(&term.powers)
                    .fold((*c).clone(), |product, (index, &power)| product * index.pow(power as usize))
            };
            let mut sum = Ratio::ZERO;
            for alike in terms.chunk_by(|a, b| a.0.shift == b.0.shift) {
                let coefficient = Ratio::from(alike.iter().map(value).sum::<IBig>());
                sum = &sum + &(&entries[grid.position(point, &alike[0].0.shift)?] * &coefficient);
            }
            Some(sum)
        };
        for point in &grid.points {
            control.checkpoint()?;
            if sum_at(point).is_some_and(|sum| !sum.is_zero()) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
