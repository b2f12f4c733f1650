//! One extension under way: what the methods share.

use std::fmt::{Debug, Display};

use dashu_base::RemEuclid;
use dashu_int::IBig;

use super::power;
use super::problem::Problem;
use super::wanted::Far;
use crate::array::continuation::Run;
use crate::array::data::Arrays;
use crate::error::quoted;
use crate::field::{Arithmetic, Stored};
use crate::{Control, Element, Error, Limit, Result};

/// A checked problem over its field, and the values found so far.
pub(super) struct Job<'a, F: Arithmetic> {
    pub(super) problem: &'a Problem,
    pub(super) field: &'a F,
    pub(super) arrays: Arrays<'a, F::Element>,
    pub(super) runs: &'a [Run],
    pub(super) far: &'a [Far],
    pub(super) values: Vec<Vec<F::Element>>,
    pub(super) bytes: usize,
    pub(super) control: &'a Control,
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
                self.copy(self.arrays.shape.run(index).start, position)?;
            }
        }
        for far in self.far {
            let residue = |(i, &n): (&IBig, &usize)| usize::try_from(i.rem_euclid(IBig::from(n))).expect("below n");
            self.copy(self.arrays.shape.run(far.index.iter().zip(&period).map(residue)).start, far.position)?;
        }
        Ok(())
    }

    /// Takes the known entries at `source` as the values at `position`.
    fn copy(&mut self, source: usize, position: usize) -> Result<()> {
        (0..self.values.len())
            .try_for_each(|component| self.put(component, position, self.arrays.components[component][source].clone()))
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

pub(super) fn no_way_back(variable: &str) -> Error {
    Error::input(format!("the relations cannot run backwards along {variable}, so they leave negative indices open"))
}

pub(super) fn not_a_basis(cause: impl Display) -> Error {
    Error::input(format!("relations: not a Gröbner basis for the order: {cause}"))
}
