//! Stable sorting that is compiled once. Each call of the standard library's sorts is compiled anew, at 5 to 15 KB a
//! call and a field, so those are kept for the loops in which a profile shows the sort.

use std::cmp::Ordering;

pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let mut sources = sorted_positions(self.len(), &|i, j| compare(&self[i], &self[j]));
        for start in 0..sources.len() {
            // Follows the cycle through `start`, and marks each position on it as settled.
            let mut position = start;
            loop {
                let source = std::mem::replace(&mut sources[position], position);
                if source == start {
                    break;
                }
                self.swap(position, source);
                position = source;
            }
        }
    }
}

/// The positions below `count`, in the order of what stands there.
#[inline(never)]
pub(crate) fn sorted_positions(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&i, &j| compare(i, j));
    positions
}

#[cfg(test)]
mod tests {
    use super::Arrange;

    quickcheck::quickcheck! {
        fn agrees_with_the_standard_sort(pairs: Vec<(u8, u8)>) -> bool {
            let mut ours = pairs.clone();
            ours.arrange_by_key(|pair| pair.0 % 8);
            let mut standard = pairs;
            standard.sort_by_key(|pair| pair.0 % 8);
            ours == standard
        }
    }
}
