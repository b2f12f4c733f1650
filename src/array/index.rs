//! Arithmetic on indices, which are the exponents of monomials.

use std::collections::VecDeque;

pub(crate) use crate::multivariate::Exponents as Index;
use crate::{Order, Term};

#[inline]
pub(crate) fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Filling in beats collecting, at these lengths.
#[inline]
fn combine(a: &[u32], b: &[u32], operation: impl Fn(u32, u32) -> u32) -> Index {
    let mut result = Index::from_elem(0, a.len());
    result.iter_mut().zip(a.iter().zip(b)).for_each(|(result, (&a, &b))| *result = operation(a, b));
    result
}

#[inline]
pub(crate) fn sum(a: &[u32], b: &[u32]) -> Index {
    combine(a, b, |a, b| a + b)
}

/// `a - b`, unless an index would be negative.
#[inline]
pub(crate) fn difference(a: &[u32], b: &[u32]) -> Option<Index> {
    divides(b, a).then(|| combine(a, b, |a, b| a - b))
}

pub(crate) fn degree(index: &[u32]) -> u64 {
    index.iter().map(|&i| u64::from(i)).sum()
}

/// The index that is `length` along one axis.
pub(crate) fn along(dimension: usize, axis: usize, length: u32) -> Index {
    (0..dimension).map(|i| if i == axis { length } else { 0 }).collect()
}

pub(crate) fn shifted(term: &Term, shift: &[u32]) -> Term {
    Term { exponents: sum(&term.exponents, shift), component: term.component }
}

/// Every index, from the least upward. Unlike a `Frontier` it forgets those that it has passed.
pub(super) struct Ascending {
    order: Order,
    waiting: VecDeque<Index>,
}

impl Ascending {
    pub(super) fn new(order: &Order) -> Self {
        Self { order: order.clone(), waiting: [Index::from_elem(0, order.variables())].into() }
    }
}

impl Iterator for Ascending {
    type Item = Index;

    fn next(&mut self) -> Option<Index> {
        let index = self.waiting.pop_front()?;
        // Each monomial arises once, from its quotient by the least variable that divides it.
        for &variable in self.order.precedence.iter().rev() {
            let mut multiple = Index::from_slice(&index);
            multiple[variable] += 1;
            let is_below = |other: &Index| self.order.compare_monomials(other, &multiple).is_lt();
            match self.waiting.back().is_none_or(is_below) {
                true => self.waiting.push_back(multiple),
                false => self.waiting.insert(self.waiting.partition_point(is_below), multiple),
            }
            if index[variable] > 0 {
                break;
            }
        }
        Some(index)
    }
}
