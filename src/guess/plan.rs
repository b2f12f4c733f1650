//! How far a search goes: which terms it reads, and which orders it tries.

use std::ops::Range;

use super::ansatz::Ansatz;
use crate::Field;

/// The default bounds, which keep a search that finds nothing to about a second.
struct Budget {
    terms: usize,
    /// For constant coefficients.
    constant_terms: usize,
    /// The order times the square of the terms.
    work: usize,
    /// Tried whatever the work.
    order: usize,
    /// Up to so many terms, the search is repeated without the first few, which may be exceptions.
    few_terms: usize,
}

const VECTORISED: Budget =
    Budget { terms: 5000, constant_terms: 1 << 17, work: 340_000_000, order: 63, few_terms: 200 };
const WORD: Budget = Budget { terms: 4000, constant_terms: 1 << 17, work: 100_000_000, order: 31, few_terms: 200 };
const WIDE: Budget = Budget { terms: 500, constant_terms: 1 << 12, work: 3_000_000, order: 15, few_terms: 60 };
const EXTENSION: Budget = Budget { terms: 200, constant_terms: 1 << 10, work: 80_000, order: 7, few_terms: 40 };

const SHORTEST_WINDOW: usize = 32;
/// The fewest terms that a search with given bounds reads.
const LEAST_READ: usize = 200;

pub(super) struct Plan {
    ansatz: Ansatz,
    /// The terms given.
    count: usize,
    /// The most that a search reads.
    read: usize,
    budget: &'static Budget,
    is_order_given: bool,
    pub(super) max_order: usize,
    pub(super) max_degree: usize,
}

impl Plan {
    pub(super) fn new(
        ansatz: Ansatz,
        field: &Field,
        count: usize,
        max_order: Option<usize>,
        max_degree: Option<usize>,
    ) -> Self {
        let budget = match field.size() {
            _ if field.is_rationals() => &VECTORISED,
            _ if field.degree() > 1 => &EXTENSION,
            Some(3..0x8000_0000) => &VECTORISED,
            Some(0x8000_0000..) => &WORD,
            _ => &WIDE,
        };
        // Twice the unknowns leave room for terms that are zero.
        let needed = |order: usize, degree: usize| (order.min(count) + 1).saturating_mul(2 * degree.min(count) + 4);
        let read = match (max_order, max_degree) {
            (Some(order), Some(degree)) => needed(order, degree).max(LEAST_READ),
            (order, degree) => needed(order.unwrap_or(1), degree.unwrap_or(1)).max(budget.terms),
        };
        // In characteristic p, both n^p - n and the p-th derivative are zero.
        let below_p = usize::try_from(field.characteristic()).ok().and_then(|p| p.checked_sub(1)).unwrap_or(usize::MAX);
        let (orders, degrees) = match ansatz {
            Ansatz::Shifts => (usize::MAX, below_p),
            Ansatz::Derivatives | Ansatz::Euler => (below_p, usize::MAX),
            Ansatz::Powers => (usize::MAX, usize::MAX),
        };
        Self {
            ansatz,
            count,
            read: read.min(count),
            budget,
            is_order_given: max_order.is_some(),
            max_order: max_order.unwrap_or(usize::MAX).min(orders),
            max_degree: max_degree.unwrap_or(usize::MAX).min(degrees),
        }
    }

    /// A recurrence is sought in the last terms, past any exceptions, and a series needs its first.
    fn window(&self, length: usize) -> Range<usize> {
        if self.ansatz == Ansatz::Shifts { self.count - length..self.count } else { 0..length }
    }

    pub(super) fn whole_window(&self) -> Range<usize> {
        self.window(self.read)
    }

    pub(super) fn constant_window(&self) -> Range<usize> {
        self.window(self.count.min(self.read.max(self.budget.constant_terms)))
    }

    /// The highest order that so many terms can confirm, within the caller's bounds. Berlekamp-Massey has the degree 0.
    fn possible_order(&self, length: usize) -> usize {
        match self.ansatz {
            Ansatz::Shifts if self.max_degree == 0 => 0,
            Ansatz::Shifts => (length / 3).min(self.max_order),
            _ => (length / 2).min(self.max_order),
        }
    }

    pub(super) fn top_order(&self, length: usize) -> usize {
        /// Two forms are tried for each equation of the generating function, and high orders are rare.
        const SERIES_SHARE: usize = 8;
        let work = self.budget.work / if self.ansatz == Ansatz::Shifts { 1 } else { SERIES_SHARE };
        let affordable = (work / length.max(1) / length.max(1)).max(self.budget.order);
        self.possible_order(length).min(if self.is_order_given { usize::MAX } else { affordable })
    }

    /// Whether the search covers all that the terms can confirm within the caller's bounds.
    pub(super) fn is_complete(&self) -> bool {
        let suffices = self.max_order.saturating_add(1).saturating_mul(self.max_degree.saturating_add(2)) <= self.read;
        (self.read == self.count || suffices) && self.top_order(self.read) == self.possible_order(self.read)
    }

    /// The windows in turn, each with its highest order.
    pub(super) fn windows(&self, leading_zeros: usize) -> Vec<(Range<usize>, usize)> {
        let shorter = std::iter::successors(Some(self.read / 4), |length| Some(length / 4));
        let balanced = |length: usize| (self.window(length), self.top_order(length).min(length.isqrt()));
        let mut windows: Vec<_> = shorter.take_while(|&length| length >= SHORTEST_WINDOW).map(balanced).collect();
        windows.reverse();
        windows.extend(
            self.long_windows(leading_zeros).into_iter().map(|window| (window.clone(), self.top_order(window.len()))),
        );
        windows
    }

    /// The whole window, and then those that leave out more and more of the first terms.
    fn long_windows(&self, leading_zeros: usize) -> Vec<Range<usize>> {
        let mut windows = vec![self.whole_window()];
        if self.ansatz == Ansatz::Shifts && self.count <= self.budget.few_terms {
            let skips = std::iter::successors(Some(1), |skip| Some(skip + 1 + skip / 4));
            let last = leading_zeros + (self.count - leading_zeros) / 3;
            windows.extend(skips.take_while(|&skip| skip <= last).map(|skip| skip..self.count));
        }
        windows
    }

    /// The longest window in which an equation holds that does so from `start` on, or else the whole.
    pub(super) fn window_from(&self, start: usize, leading_zeros: usize) -> Range<usize> {
        let mut windows = self.long_windows(leading_zeros).into_iter();
        windows.find(|window| window.start >= start).unwrap_or_else(|| self.whole_window())
    }
}
