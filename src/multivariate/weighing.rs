//! Any order on terms as rows of weights: the form in which many terms are sorted at once.

use std::cmp::Ordering;

use crate::sort::sorted_positions;

/// The exponents and the component of a term.
pub(crate) type Parts<'a> = (&'a [u32], u32);

/// Terms compare by the first `ahead` rows, the rank of their component, the other rows, and last by component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Weighing {
    /// Each as its nonzero entries.
    pub(crate) rows: Vec<Vec<(usize, i64)>>,
    pub(crate) ahead: usize,
    /// Empty if all components rank alike.
    pub(crate) ranks: Vec<i64>,
}

impl Weighing {
    /// Whether the total degree is compared first.
    pub(crate) fn is_graded(&self, variables: usize) -> bool {
        let first = &self.rows[0];
        let is_uniform = first.len() == variables && first.iter().all(|entry| entry.1 == first[0].1);
        is_uniform && (self.ahead > 0 || self.ranks.iter().all(|&rank| rank == self.ranks[0]))
    }

    fn key_count(&self) -> usize {
        self.rows.len() + 2
    }

    /// The row that is compared at this position, if it is neither the rank nor the component.
    #[inline]
    fn row(&self, position: usize) -> Option<&[(usize, i64)]> {
        let row = self.rows.get(position - usize::from(position > self.ahead))?;
        (position != self.ahead).then_some(row)
    }

    /// The number that is compared at this position.
    #[inline]
    fn key(&self, position: usize, (exponents, component): Parts) -> i128 {
        match self.row(position) {
            Some(row) => row.iter().map(|&(i, weight)| i128::from(weight) * i128::from(exponents[i])).sum(),
            None if position == self.ahead => self.ranks.get(component as usize).copied().unwrap_or(0).into(),
            None => component.into(),
        }
    }

    pub(crate) fn compare(&self, a: Parts, b: Parts) -> Ordering {
        let mut outcomes = (0..self.key_count()).map(|position| self.key(position, a).cmp(&self.key(position, b)));
        outcomes.find(|outcome| outcome.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// The numbers below `count`, so that their distinct terms ascend.
    pub(crate) fn ascending<'a>(&self, count: usize, term: &dyn Fn(usize) -> Parts<'a>) -> Vec<u32> {
        let Some(packing) = Packing::new(self, count, term) else {
            let positions = sorted_positions(count, &|i, j| self.compare(term(i), term(j)));
            return positions.into_iter().map(|position| position as u32).collect();
        };
        let mut keys: Vec<i128> = (0..count).map(|i| packing.key(term(i)) * count as i128 + i as i128).collect();
        keys.sort_unstable();
        keys.into_iter().map(|key| key.rem_euclid(count as i128) as u32).collect()
    }
}

/// One row of weights that orders some given terms as all the rows do: each row is scaled past the range of the next.
struct Packing {
    variables: Vec<i128>,
    components: Vec<i128>,
}

impl Packing {
    /// `None` unless the weights, times `count`, stay clear of overflow.
    fn new<'a>(order: &Weighing, count: usize, term: &dyn Fn(usize) -> Parts<'a>) -> Option<Self> {
        let mut highest = vec![0; term(count.checked_sub(1)?).0.len()];
        let mut last_component = 0;
        for (exponents, component) in (0..count).map(term) {
            highest.iter_mut().zip(exponents).for_each(|(highest, &exponent)| *highest = exponent.max(*highest));
            last_component = component.max(last_component);
        }
        let mut packing = Self { variables: vec![0; highest.len()], components: vec![0; last_component as usize + 1] };
        let mut scale = 1i128;
        for position in (0..order.key_count()).rev() {
            let of_component = |component: u32| order.key(position, (&[], component));
            let size = match order.row(position) {
                Some(row) => row.iter().map(|&(i, weight)| i128::from(weight).abs() * i128::from(highest[i])).sum(),
                None => 2 * (0..=last_component).map(|component| of_component(component).abs()).max()?,
            };
            let next = scale.checked_mul(size + 1).filter(|next| next.checked_mul(4 * count as i128).is_some())?;
            match order.row(position) {
                Some(row) => {
                    let present = row.iter().filter(|&&(i, _)| highest[i] > 0);
                    present.for_each(|&(i, weight)| packing.variables[i] += scale * i128::from(weight));
                }
                None => packing.components.iter_mut().zip(0..).for_each(|(sum, c)| *sum += scale * of_component(c)),
            }
            scale = next;
        }
        Some(packing)
    }

    #[inline]
    fn key(&self, (exponents, component): Parts) -> i128 {
        let weights = self.variables.iter().zip(exponents).map(|(weight, &exponent)| weight * i128::from(exponent));
        self.components[component as usize] + weights.sum::<i128>()
    }
}
