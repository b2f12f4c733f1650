//! Gauss-Jordan elimination.

use super::{Element, Field, Polynomial, Ring, Term};
use crate::{Result, effort};

/// A list of rows.
pub type Matrix = Vec<Vec<Element>>;

/// The nonzero rows of a reduced echelon form, with the column of each pivot.
pub struct Echelon {
    rows: Matrix,
    pivots: Vec<usize>,
}

impl Echelon {
    pub fn new(field: &Field, mut rows: Matrix) -> Result<Self> {
        effort::spend(rows.iter().map(|row| row.len() as u64).sum());
        effort::check()?;
        let mut pivots = Vec::new();
        for column in 0..rows.first().map_or(0, Vec::len) {
            let top = pivots.len();
            let Some(found) = (top..rows.len()).find(|&i| !rows[i][column].is_zero()) else { continue };
            rows.swap(top, found);
            let inverse = field.inverse(&rows[top][column]);
            let pivot_row: Vec<Element> = rows[top].iter().map(|x| field.mul(x, &inverse)).collect();
            for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
                effort::check()?;
                let factor = field.neg(&row[column]);
                for (x, y) in row.iter_mut().zip(&pivot_row).filter(|(_, y)| !y.is_zero()) {
                    *x = field.add(x, &field.mul(&factor, y));
                }
            }
            rows[top] = pivot_row;
            pivots.push(column);
        }
        rows.truncate(pivots.len());
        Ok(Self { rows, pivots })
    }

    /// With a column for each polynomial, and a row for each of `terms`.
    pub fn of_polynomials(ring: &Ring, polynomials: &[Polynomial], terms: &[Term]) -> Result<Self> {
        Self::new(&ring.field, transpose(&polynomials.iter().map(|f| ring.coordinates(f, terms)).collect()))
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// If `column` is a combination of those before it: a vector of the kernel that ends there, with a 1.
    pub fn dependency(&self, field: &Field, column: usize) -> Option<Vec<Element>> {
        if self.pivots.contains(&column) {
            return None;
        }
        let mut vector = vec![field.zero(); column];
        for (row, &pivot) in self.rows.iter().zip(&self.pivots).filter(|(_, pivot)| **pivot < column) {
            vector[pivot] = field.neg(&row[column]);
        }
        vector.push(field.one());
        Some(vector)
    }
}

pub fn apply(field: &Field, matrix: &Matrix, vector: &[Element]) -> Vec<Element> {
    matrix.iter().map(|row| field.dot(row, vector)).collect()
}

pub fn transpose(matrix: &Matrix) -> Matrix {
    (0..matrix.first().map_or(0, Vec::len)).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect()
}

pub fn product(field: &Field, left: &Matrix, right: &Matrix) -> Matrix {
    let columns = transpose(right);
    left.iter().map(|row| apply(field, &columns, row)).collect()
}

pub fn identity(field: &Field, size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| field.integer(u8::from(i == j))).collect()).collect()
}
