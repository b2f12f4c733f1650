//! A checked problem, with any periods written out.

use super::data::{Arrays, Data};
use super::index::Index;
use super::problem::Problem;
use super::sakata::Segments;
use super::table::Table;
use crate::Control;
use crate::field::Arithmetic;

pub(super) struct Task<'a> {
    pub(super) problem: &'a Problem,
    pub(super) vectors: &'a [Vec<Table>],
    pub(super) periods: &'a [Index],
    pub(super) segments: Segments,
    pub(super) control: &'a Control,
}

impl<'a> Task<'a> {
    pub(super) fn data<F: Arithmetic>(&self, field: &F) -> Data<'a, F::Element> {
        Data::new(self.vectors.iter().map(|tables| Arrays::new(field, tables)).collect(), self.periods)
    }
}
