//! The points of a table in the order in which Sakata's algorithm visits them.

use std::collections::VecDeque;

use super::minimal_set::{MinimalSet, Point};
use crate::array::Table;
use crate::array::data::Data;
use crate::array::index::{Ascending, Index, along, degree, sum};
use crate::field::Arithmetic;
use crate::sort::Arrange;
use crate::{Control, Order, Result, Term};

/// For each vector of arrays, the longest initial segment of the order on which its entries are known.
pub(in crate::array) struct Segments {
    /// The number of points and the last of them. Empty for periodic arrays.
    ends: Vec<(usize, Index)>,
    /// The first index that a segment lacks although its table has more entries, and that table's number.
    pub(in crate::array) gap: Option<(usize, Index)>,
}

type Points<'a> = Box<dyn Iterator<Item = (usize, Index)> + 'a>;

impl Segments {
    /// Periodic arrays have no gap in any order.
    pub(in crate::array) const PERIODIC: Self = Self { ends: Vec::new(), gap: None };

    pub(in crate::array) fn new(order: &Order, vectors: &[Vec<Table>], control: &Control) -> Result<Self> {
        let mut segments = Self::PERIODIC;
        for (vector, table) in vectors.iter().map(|tables| &tables[0]).enumerate() {
            let mut end = (0, Index::new());
            for index in Ascending::new(order).take(table.len()) {
                if table.shape.run(index.iter().map(|&i| i as usize)).is_empty() {
                    segments.gap.get_or_insert((vector, index));
                    break;
                }
                end = (end.0 + 1, index);
                if end.0 % 1024 == 0 {
                    control.checkpoint()?;
                }
            }
            segments.ends.push(end);
        }
        Ok(segments)
    }

    pub(in crate::array) fn are_whole(&self) -> bool {
        self.gap.is_none()
    }

    /// For one segment in two variables that ascends by total degree, the last degree that it holds in full.
    pub(super) fn plane_degree(&self, order: &Order) -> Option<usize> {
        let ([(count, last)], 2) = (&self.ends[..], order.variables()) else { return None };
        let top = degree(last) as usize;
        let top = if *count == (top + 1) * (top + 2) / 2 { top } else { top.checked_sub(1)? };
        let power = |axis, exponent: usize| along(2, axis, exponent as u32);
        let is_graded =
            (0..2).all(|axis| order.compare_monomials(&power(axis, top), &power(1 - axis, top + 1)).is_lt());
        is_graded.then_some(top)
    }

    /// Each point with the number of its vector. Segments of different lengths are aligned at their ends, so that
    /// the shifts open to any term are those met first.
    pub(super) fn points<'a, E>(&'a self, order: &'a Order, data: &Data<E>, control: &Control) -> Result<Points<'a>> {
        if self.ends.is_empty() {
            return all_points(order, data, control);
        }
        let mut segments: Vec<_> = self.ends.iter().map(|(count, _)| Ascending::new(order).take(*count)).collect();
        let compare = move |(a, p): &(usize, Index), (b, q): &(usize, Index)| {
            order.compare_monomials(&sum(p, &self.ends[*b].1), &sum(q, &self.ends[*a].1)).then(a.cmp(b))
        };
        let mut heads: VecDeque<_> = segments.iter_mut().filter_map(Iterator::next).enumerate().collect();
        heads.make_contiguous().arrange_by(compare);
        Ok(Box::new(std::iter::from_fn(move || {
            let point = heads.pop_front()?;
            if let Some(next) = segments[point.0].next().map(|index| (point.0, index)) {
                heads.insert(heads.partition_point(|head| compare(head, &next).is_lt()), next);
            }
            Some(point)
        })))
    }
}

/// Every known index. When periods are written out, these are all the points at which a relation can first fail.
fn all_points<'a, E>(order: &Order, data: &Data<E>, control: &Control) -> Result<Points<'a>> {
    let mut points = Vec::new();
    for (vector, arrays) in data.vectors.iter().enumerate() {
        for (mut index, row) in arrays.shape.rows() {
            control.checkpoint()?;
            for offset in 0..row.len() {
                index[order.variables() - 1] = offset as u32;
                points.push((vector, index.clone()));
            }
        }
    }
    points.arrange_by(|a, b| order.compare_monomials(&a.1, &b.1));
    Ok(Box::new(points.into_iter()))
}

impl<F: Arithmetic> MinimalSet<F> {
    /// The step at a point of a table.
    pub(super) fn step_in(
        &mut self,
        field: &F,
        data: &Data<F::Element>,
        vector: usize,
        index: &[u32],
        control: &Control,
    ) -> Result<()> {
        let entries = |shift: &[u32], term: &Term| data.vectors[vector].run(shift, term).first().cloned();
        let period = data.periods.get(vector).map(|period| &period[..]);
        self.step(field, &Point { vector, index, entries: &entries, period }, control)
    }
}
