//! The base case of [`halves`](super::halves) over any field.
//!
//! A row keeps its residuals and its part of the matrix in one array, so that a step is one vector operation. Slot s
//! has a place for each sequence. The residuals of step t start in slot t + 1; as they are cleared, the matrix's
//! auxiliary columns grow into their place from slot 0. The register's column follows the residuals.

use super::halves::Steps;
use super::lengths::Lengths;
use crate::field::{Arithmetic, BigPrime, Binary, Extension, Rationals, SmallPrime, TableField, WordPrime};
use crate::simd::kernel;
use crate::tuning::crossover;
use crate::univariate::{Convolution, Matrix, View};

/// How a field clears a discrepancy, and its crossovers.
pub(crate) trait Elimination: Convolution {
    /// See [`Steps::longest_run`].
    const LONGEST_RUN: usize;
    /// From this many terms on, halves win.
    const HALVES_FROM: usize;

    /// What [`eliminate`](Self::eliminate) needs to know of a pivot.
    fn prepare_pivot(&self, pivot: &Self::Element) -> Self::Element {
        self.inv(pivot)
    }

    /// Makes `row` a nonzero multiple of `row - discrepancy / pivot * other`. The lengths are a multiple of 16.
    fn eliminate(&self, row: &mut [Self::Element], discrepancy: &Self::Element, pivot: &Self::Element, other: &[Self::Element]) {
        self.add_scaled(row, &self.neg(&self.mul(discrepancy, pivot)), other);
    }
}

macro_rules! by_inverses {
    ($($field:ty: $longest_run:literal, $halves_from:expr;)*) => {$(
        impl Elimination for $field {
            const LONGEST_RUN: usize = $longest_run;
            const HALVES_FROM: usize = $halves_from;
        }
    )*};
}

by_inverses! {
    Binary: 1984, 8000;
    TableField: 248, 2000;
    BigPrime: 31, 400;
    Extension: 15, 60;
    Rationals: 31, usize::MAX;
}

/// 1 / p modulo 2^64, by Newton's iteration.
fn inverse_of_odd(p: u64) -> u64 {
    (0..4).fold(p.wrapping_mul(3) ^ 2, |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse))))
}

// Over word primes an inverse costs more than a second product, and Montgomery's factor is just another multiple.
impl Elimination for SmallPrime {
    const LONGEST_RUN: usize = 124;
    const HALVES_FROM: usize = 24;

    fn prepare_pivot(&self, pivot: &u32) -> u32 {
        self.neg(pivot)
    }

    #[inline]
    fn eliminate(&self, row: &mut [u32], discrepancy: &u32, pivot: &u32, other: &[u32]) {
        combine(self.modulus().into(), row, *pivot, other, *discrepancy);
    }
}

kernel! {
    /// `y = (a y + b x) / 2^32`.
    fn combine(lanes, p: u64, y: &'a mut [u32], a: u32, x: &'a [u32], b: u32) {
        let (a, b, inverse) = (lanes.splat(a.into()), lanes.splat(b.into()), lanes.splat(inverse_of_odd(p)));
        let p = lanes.splat_halves(p as u32);
        for (slot, x) in y.chunks_exact_mut(2 * L::WIDTH).zip(x.chunks_exact(2 * L::WIDTH)) {
            let (y, x) = (lanes.load_halves(slot), lanes.load_halves(x));
            let even = lanes.add(lanes.mul_wide(y, a), lanes.mul_wide(x, b));
            let odd = lanes.add(lanes.mul_wide(lanes.shift_right(y, 32), a), lanes.mul_wide(lanes.shift_right(x, 32), b));
            let even = lanes.sub(even, lanes.mul_wide(lanes.mul_wide(even, inverse), p));
            let odd = lanes.sub(odd, lanes.mul_wide(lanes.mul_wide(odd, inverse), p));
            let signed = lanes.high_halves(even, odd);
            lanes.store_halves(slot, lanes.min_halves(signed, lanes.add_halves(signed, p)));
        }
    }
}

impl Elimination for WordPrime {
    const LONGEST_RUN: usize = 62;
    const HALVES_FROM: usize = 24;

    fn prepare_pivot(&self, pivot: &u64) -> u64 {
        self.neg(pivot)
    }

    fn eliminate(&self, row: &mut [u64], discrepancy: &u64, pivot: &u64, other: &[u64]) {
        let (p, inverse) = (self.modulus(), inverse_of_odd(self.modulus()));
        let reduce = |n: u128| self.sub(&((n >> 64) as u64), &(((u128::from((n as u64).wrapping_mul(inverse)) * u128::from(p)) >> 64) as u64));
        let products = |y: u64, x: u64| (u128::from(y) * u128::from(*pivot), u128::from(x) * u128::from(*discrepancy));
        for (y, &x) in row.iter_mut().zip(other) {
            let (first, second) = products(*y, x);
            *y = if p >> 63 == 0 { reduce(first + second) } else { self.add(&reduce(first), &reduce(second)) };
        }
    }
}

pub(super) struct FieldSteps<'a, F>(pub(super) &'a F);

/// An auxiliary row, with room in front to be multiplied by x in place.
struct Sliding<E> {
    buffer: Vec<E>,
    /// The register's column has this many slots in use.
    used: usize,
    pivot: E,
}

impl<F: Elimination> Steps<F::Element> for FieldSteps<'_, F> {
    fn packing(&self) -> usize {
        1
    }

    fn longest_run(&self) -> usize {
        crossover(F::LONGEST_RUN, 3)
    }

    fn run(&self, residuals: &View<F::Element>, terms: usize, lengths: &mut Lengths) -> Matrix<F::Element> {
        let (field, count) = (self.0, residuals.columns);
        let (own_column, mut start) = ((terms + 1) * count, terms * count);
        let width = |used: usize| (own_column + used * count).next_multiple_of(16);
        let row = |index: usize, start: usize| {
            let mut buffer = vec![field.zero(); start + width(terms + 1)];
            buffer[start + index.checked_sub(1).unwrap_or(own_column)] = field.one();
            for (sequence, residual) in residuals.entries[index * count..][..count].iter().enumerate() {
                let slots = buffer[start + count + sequence..].iter_mut().step_by(count);
                slots.zip(residual.iter().take(terms)).for_each(|(slot, c)| slot.clone_from(c));
            }
            buffer
        };
        let auxiliary = |sequence: usize| {
            let buffer = row(sequence + 1, start);
            Sliding { pivot: field.prepare_pivot(&buffer[start + count + sequence]), buffer, used: 0 }
        };
        let mut auxiliaries: Vec<_> = (0..count).map(auxiliary).collect();
        let (mut register, mut used, mut spare) = (row(0, 0), 1, vec![field.zero(); start + width(terms + 1)]);

        for step in 0..terms {
            for (sequence, auxiliary) in auxiliaries.iter_mut().enumerate() {
                let discrepancy = register[(step + 1) * count + sequence].clone();
                if field.is_zero(&discrepancy) {
                    continue;
                }
                let former_used = used;
                used = used.max(auxiliary.used);
                let (active, grows) = (&mut register[..width(used)], lengths.grows_on(sequence));
                if grows {
                    spare[start..][..active.len()].clone_from_slice(active);
                }
                field.eliminate(active, &discrepancy, &auxiliary.pivot, &auxiliary.buffer[start..][..active.len()]);
                if grows {
                    // The rows only ever move down and widen, so nothing stale is left in the spare.
                    std::mem::swap(&mut auxiliary.buffer, &mut spare);
                    (auxiliary.used, auxiliary.pivot) = (former_used, field.prepare_pivot(&discrepancy));
                }
            }
            start -= count;
            for auxiliary in &mut auxiliaries {
                auxiliary.buffer[start + own_column..][..count].fill(field.zero());
                auxiliary.used += 1;
            }
            lengths.advance(1);
        }

        let mut entries = Vec::with_capacity((count + 1) * (count + 1));
        for (row, used) in [(&register, used)].into_iter().chain(auxiliaries.iter().map(|row| (&row.buffer, row.used))) {
            let column = |places: &[F::Element]| places.iter().step_by(count).cloned().collect();
            entries.push(column(&row[own_column..][..used * count]));
            entries.extend((0..count).map(|sequence| column(&row[sequence..own_column])));
        }
        Matrix::new(count + 1, entries)
    }
}
