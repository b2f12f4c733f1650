//! Commuting matrices: the one source of planted kernels, tables and relations.

use super::ring::{box_of, sides};
use super::values::Values;
use crate::Source;
use recurra_reference::algebra::linear::{self, Matrix};
use recurra_reference::algebra::{Element, Polynomial, Ring, Term};
use recurra_reference::tasks::kernel::Problem;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// One matrix for each variable.
pub struct Action<'a> {
    values: &'a Values,
    matrices: Vec<Matrix>,
}

/// Points that often share coordinates, repeat, or lie on a line, so that their staircase is not the generic one.
pub fn points(source: &mut Source, values: &Values, variables: usize, count: usize) -> Matrix {
    let choices = source.pick(&[2, 3, count, 4 * count]);
    let coordinates = values.vector(source, choices);
    let on_a_line = source.one_in(8);
    let point = |_| {
        let mut point: Vec<Element> = (0..variables).map(|_| source.pick(&coordinates)).collect();
        if on_a_line && !source.one_in(6) {
            point[variables - 1] = point[0].clone();
        }
        point
    };
    (0..count).map(point).collect()
}

impl<'a> Action<'a> {
    /// Blocks of at most `size` rows in all: simple points, fat points, and polynomials in a random matrix.
    pub fn new(source: &mut Source, values: &'a Values, variables: usize, size: usize) -> Self {
        let mut action = Self { values, matrices: vec![Vec::new(); variables] };
        let only_simple = source.one_in(3);
        for point in points(source, values, variables, size) {
            let room = (size - action.size()).min(8);
            match if only_simple { 0 } else { source.below(4) } {
                _ if room == 0 => break,
                0 | 1 => action.append(point.iter().map(|x| vec![vec![x.clone()]]).collect()),
                2 => action.append(fat_point(source, values, &point, room)),
                _ => action.append(polynomials_in_a_matrix(source, values, variables, room)),
            }
        }
        action
    }

    pub fn size(&self) -> usize {
        self.matrices[0].len()
    }

    pub fn vectors(&self, source: &mut Source, count: usize) -> Matrix {
        (0..count).map(|_| self.values.vector(source, self.size())).collect()
    }

    /// Changes the basis, so that the blocks no longer show.
    pub fn mix(&mut self, source: &mut Source) {
        let (field, size) = (&self.values.field, self.size());
        for _ in 0..source.below(3) * (size - 1) {
            let (i, factor) = (source.below(size), self.values.nonzero(source));
            let j = (i + source.range(1..=size - 1)) % size;
            for matrix in &mut self.matrices {
                matrix[i] = (0..size).map(|k| field.add(&matrix[i][k], &field.mul(&factor, &matrix[j][k]))).collect();
                for row in matrix {
                    row[j] = field.add(&row[j], &field.neg(&field.mul(&factor, &row[i])));
                }
            }
        }
    }

    pub fn spoil(&mut self, source: &mut Source) {
        let (i, j) = (source.below(self.size()), source.below(self.size()));
        let variable = source.below(self.matrices.len());
        self.values.spoil(source, &mut self.matrices[variable][i][j]);
    }

    pub fn to_json(&self) -> Value {
        self.matrices.iter().map(|matrix| self.values.rows_to_json(matrix)).collect()
    }

    /// The reduced basis of the relations among these vectors.
    pub fn relations(&self, ring: &Ring, vectors: &Matrix) -> Vec<Polynomial> {
        let mut request = self.values.request();
        request["matrices"] = self.to_json();
        request["vectors"] = json!(self.values.rows_to_json(vectors));
        Problem::read(&request).and_then(|problem| problem.walk(ring)).expect("the matrices commute").polynomials()
    }

    /// The entries `functional · M^index · vector`, for indices in `lex` order that include every index below theirs.
    pub fn entries(&self, functional: &[Element], vector: &[Element], indices: &[Term]) -> Vec<Element> {
        let (field, mut images) = (&self.values.field, BTreeMap::<&Term, Vec<Element>>::new());
        for index in indices {
            let image = match index.exponents.iter().position(|&exponent| exponent > 0) {
                Some(axis) => linear::apply(field, &self.matrices[axis], &images[&index.raised(axis, -1)]),
                None => vector.to_vec(),
            };
            images.insert(index, image);
        }
        images.values().map(|image| field.dot(image, functional)).collect()
    }

    fn append(&mut self, blocks: Vec<Matrix>) {
        let (before, zero) = (self.size(), self.values.field.zero());
        for (matrix, block) in self.matrices.iter_mut().zip(blocks) {
            matrix.iter_mut().for_each(|row| row.resize(before + block.len(), zero.clone()));
            matrix.extend(block.into_iter().map(|row| [vec![zero.clone(); before], row].concat()));
        }
    }
}

/// Multiplication by the variables on a small staircase, moved to a point.
fn fat_point(source: &mut Source, values: &Values, point: &[Element], room: usize) -> Vec<Matrix> {
    let mut staircase = box_of(&sides(source, point.len(), 2 * room));
    staircase.sort_by_key(Term::degree);
    staircase.truncate(room);
    let entry = |variable: usize, row: &Term, column: &Term| match row == column {
        true => point[variable].clone(),
        false => values.field.integer(u8::from(*row == column.raised(variable, 1))),
    };
    let row = |variable, row| staircase.iter().map(|column| entry(variable, row, column)).collect();
    (0..point.len()).map(|variable| staircase.iter().map(|term| row(variable, term)).collect()).collect()
}

fn polynomials_in_a_matrix(source: &mut Source, values: &Values, variables: usize, room: usize) -> Vec<Matrix> {
    let (field, size) = (&values.field, source.range(1..=room));
    let matrix: Matrix = (0..size).map(|_| values.vector(source, size)).collect();
    let polynomial = |_| {
        (0..source.below(3)).fold(matrix.clone(), |mut value, _| {
            let constant = values.element(source);
            (0..size).for_each(|i| value[i][i] = field.add(&value[i][i], &constant));
            linear::product(field, &value, &matrix)
        })
    };
    (0..variables).map(polynomial).collect()
}
