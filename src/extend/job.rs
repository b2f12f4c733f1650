//! One extension under way: which method applies, and what the methods share.

use std::fmt::{Debug, Display};

use super::substitution::Substitution;
use super::{Problem, bounded, buchberger, power, sequence};
use crate::array::continuation::Run;
use crate::array::data::Arrays;
use crate::error::quoted;
use crate::field::{Arithmetic, Stored};
use crate::matrix::Linear;
use crate::univariate::Convolution;
use crate::{Control, Element, Error, Limit, Result};

/// A checked problem over its field, and the values found so far.
pub(super) struct Job<'a, F: Arithmetic> {
    pub(super) problem: &'a Problem,
    pub(super) field: &'a F,
    pub(super) arrays: Arrays<'a, F::Element>,
    pub(super) runs: &'a [Run],
    pub(super) values: Vec<Vec<F::Element>>,
    pub(super) bytes: usize,
    pub(super) control: &'a Control,
}

impl<F: Linear + Convolution> Job<'_, F> {
    pub(super) fn follow_basis(&mut self) -> Result<()> {
        let Problem { ring, relations, .. } = self.problem;
        let is_sequence = ring.order().variables() == 1 && self.values.len() == 1;
        if is_sequence && relations.iter().any(|relation| !relation.terms.is_empty()) {
            return sequence::fill(self);
        }
        if bounded::is_finite(self.problem) {
            return bounded::fill(self);
        }
        if let Some(flaw) = buchberger::first_flaw(self.field, ring.order(), relations, self.control)? {
            return Err(not_a_basis(format!(
                "the S-polynomial of relations {} and {} does not reduce to zero",
                flaw.0, flaw.1
            )));
        }
        let mut substitution = Substitution::new(self);
        substitution.check_known(self)?;
        substitution.fill(self).map(drop)
    }
}

impl<F: Arithmetic> Job<'_, F> {
    pub(super) fn put(&mut self, component: usize, position: usize, value: F::Element) -> Result<()> {
        if size_of::<F::Element>() > 8 {
            self.control.checkpoint()?;
            self.bytes += power::bits(&value) / 3;
            self.control.check(Limit::AnswerBytes, self.bytes, "the size of the values in bytes")?;
        }
        self.values[component][position] = value;
        Ok(())
    }

    pub(super) fn repeat(&mut self) -> Result<()> {
        let period = self.problem.known[0].extents();
        for run in self.runs {
            for (position, column) in (run.position..).zip(run.columns.clone()) {
                let index = run.row.iter().chain([&column]).zip(&period).map(|(&i, &n)| (i % n as u64) as usize);
                let source = self.arrays.shape.run(index).start;
                for component in 0..self.values.len() {
                    self.put(component, position, self.arrays.components[component][source].clone())?;
                }
            }
        }
        Ok(())
    }

    /// An entry as a message names it.
    fn name(&self, component: usize, index: &[impl Debug]) -> String {
        let array = if self.problem.is_vector { format!("vectors[0][{component}]") } else { "array".into() };
        format!("{array}: the entry at {index:?}")
    }

    pub(super) fn missing(&self, component: usize, index: &[impl Debug]) -> Error {
        Error::input(format!(
            "{} is an initial value that the relations need, but it is not given",
            self.name(component, index)
        ))
    }

    pub(super) fn broken(&self, component: usize, position: usize, expected: &impl Stored) -> Error {
        let name = self.name(component, &self.arrays.shape.index_of(position));
        let expected = Element::new(self.problem.ring.field(), expected).to_number();
        Error::input(format!("{name} breaks the relations, which give {}", quoted(&expected)))
    }
}

pub(super) fn not_a_basis(cause: impl Display) -> Error {
    Error::input(format!("relations: not a Gröbner basis for the order: {cause}"))
}
