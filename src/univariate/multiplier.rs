//! The two ways to multiply polynomials: directly while they are short, and then by a transform.

use super::rational::InIntegers;
use super::transform::{Additive, Transform, fastest};
use crate::check_memory;
use crate::field::{Arithmetic, Ratio};
use crate::simd::carryless;

/// Multiplies polynomials with coefficients `E`. It keeps its tables and buffers, so many products should share one.
pub(crate) struct Multiplier<'a, E> {
    pub(super) direct: &'a dyn Schoolbook<E>,
    transform: Option<Box<dyn Transform<E> + 'a>>,
}

impl<'a, E> Multiplier<'a, E> {
    pub(super) fn new(direct: &'a dyn Schoolbook<E>, transform: impl Transform<E> + 'a) -> Self {
        Self { direct, transform: Some(Box::new(transform)) }
    }

    /// The transform, if it wins for factors of this length.
    pub(crate) fn transform(&self, length: usize) -> Option<&dyn Transform<E>> {
        self.transform.as_deref().filter(|transform| length >= transform.shortest())
    }

    /// Builds the tables for products of this length, if there is memory. While it does, other threads that need them wait.
    pub(crate) fn prepare(&self, length: usize) {
        let Some(transform) = self.transform(length) else { return };
        let capacity = transform.capacity(length);
        if check_memory(2 * transform.bytes(capacity)).is_ok() {
            fastest(transform, capacity).prepare(capacity);
        }
    }
}

impl Multiplier<'_, u64> {
    /// For polynomials over GF(2), 64 coefficients to a word.
    pub(crate) fn of_packed_bits() -> Self {
        Self::new(&Carryless, Additive::new())
    }
}

impl Multiplier<'_, Ratio> {
    /// Always direct: long problems over QQ are solved through their images.
    pub(super) fn of_rationals() -> Self {
        Self { direct: &InIntegers, transform: None }
    }
}

pub(super) trait Schoolbook<E>: Sync {
    /// Adds the coefficients of `a * b` from position `start` on to `sum`.
    fn add_product(&self, sum: &mut [E], start: usize, a: &[E], b: &[E]);

    /// `sum[i] += a[i]`.
    fn add_all(&self, sum: &mut [E], a: &[E]);

    /// A product has `a.len() - 1 + b.len() + spill` coefficients.
    fn spill(&self) -> usize {
        0
    }
}

impl<F: Arithmetic> Schoolbook<F::Element> for F {
    fn add_product(&self, sum: &mut [F::Element], start: usize, a: &[F::Element], b: &[F::Element]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        // Wide elements gain from reducing once for each sum, and narrow ones from filling vectors.
        let by_dots = short.len() > 1 && (size_of::<F::Element>() >= 8 || sum.len() < short.len());
        if !by_dots {
            for (i, c) in short.iter().enumerate().take(start + sum.len()).filter(|(_, c)| !self.is_zero(c)) {
                self.add_scaled(
                    &mut sum[i.saturating_sub(start)..],
                    c,
                    long.get(start.saturating_sub(i)..).unwrap_or_default(),
                );
            }
            return;
        }
        let reversed: Vec<_> = short.iter().rev().cloned().collect();
        let last = short.len() - 1;
        for (position, sum) in (start..long.len() + last).zip(sum) {
            *sum = self.add(
                sum,
                &self.dot(&reversed[last.saturating_sub(position)..], &long[position.saturating_sub(last)..]),
            );
        }
    }

    fn add_all(&self, sum: &mut [F::Element], a: &[F::Element]) {
        sum.iter_mut().zip(a).for_each(|(sum, a)| *sum = self.add(sum, a));
    }
}

struct Carryless;

impl Schoolbook<u64> for Carryless {
    fn add_product(&self, sum: &mut [u64], start: usize, a: &[u64], b: &[u64]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let end = long.len().min(start + sum.len());
        let skipped = start.saturating_sub(short.len()).min(end);
        let mut product = vec![0; short.len() + end - skipped];
        carryless::add_product(&mut product, short, &long[skipped..end]);
        self.add_all(sum, product.get(start - skipped..).unwrap_or_default());
    }

    fn add_all(&self, sum: &mut [u64], a: &[u64]) {
        sum.iter_mut().zip(a).for_each(|(sum, a)| *sum ^= a);
    }

    fn spill(&self) -> usize {
        1
    }
}
