//! The step that Euclid's algorithm and Berlekamp-Massey repeat: clearing a coefficient of one row by another.

use std::ops::Range;

use crate::field::{
    Arithmetic, Binary, Rationals, SmallPrime, TableField, Wide, WordPrime, inverse_of_odd, pack_bits, unpack_bits,
};
use crate::simd::{Lanes, for_vectors, kernel};

pub(crate) type Packing<E> = (fn(&[E]) -> Vec<u64>, fn(&[u64], usize) -> Vec<E>);

/// Where single steps and halves take equally long, as timed on random sequences.
pub(crate) struct Crossovers {
    /// The most steps to take one by one, before halving.
    pub(crate) longest_run: usize,
    /// From this many terms on, halves win.
    pub(crate) halves_from: usize,
}

/// How a field clears a coefficient, and where that stops paying.
pub(crate) trait Elimination: Arithmetic {
    /// For GF(2), which takes its steps on words: how to pack and unpack them.
    const PACKING: Option<Packing<Self::Element>> = None;

    fn crossovers(&self) -> Crossovers;

    /// The lengths of rows are a multiple of this.
    const ROW_MULTIPLE: usize = 1;

    /// What [`eliminate`](Self::eliminate) needs to know of a pivot.
    fn prepare_pivot(&self, pivot: &Self::Element) -> Self::Element {
        self.inv(pivot)
    }

    /// Makes `row` a nonzero multiple of `row - discrepancy / pivot * other`.
    fn eliminate(
        &self,
        row: &mut [Self::Element],
        discrepancy: &Self::Element,
        pivot: &Self::Element,
        other: &[Self::Element],
    ) {
        self.add_scaled(row, &self.neg(&self.mul(discrepancy, pivot)), other);
    }

    /// Makes `row` a nonzero multiple of `row - (q0 + q1 x) other` that is zero at two more places than the given
    /// ones. `shifted` is x times the other row; both have those zeros too, and the other then has the prepared `pivot`.
    fn eliminate_two(
        &self,
        row: &mut [Self::Element],
        Range { end: place, .. }: Range<usize>,
        pivot: &Self::Element,
        shifted: &[Self::Element],
    ) {
        one_after_another(self, row, place, pivot, shifted);
    }
}

fn one_after_another<F: Elimination + ?Sized>(
    field: &F,
    row: &mut [F::Element],
    place: usize,
    pivot: &F::Element,
    shifted: &[F::Element],
) {
    let first = row[place].clone();
    field.eliminate(row, &first, pivot, &shifted[1..]);
    let second = row[place + 1].clone();
    field.eliminate(row, &second, pivot, &shifted[..row.len()]);
}

/// The factors of the row, of the other and of x times the other that clear two places without an inverse.
#[inline]
fn factors_of_two<F: Arithmetic>(
    field: &F,
    row: &[F::Element],
    place: usize,
    negated_pivot: &F::Element,
    shifted: &[F::Element],
) -> [F::Element; 3] {
    let lagging = field.add(&field.mul(negated_pivot, &row[place + 1]), &field.mul(&row[place], &shifted[place + 2]));
    [field.mul(negated_pivot, negated_pivot), field.mul(negated_pivot, &row[place]), lagging]
}

impl Elimination for TableField {
    const ROW_MULTIPLE: usize = 16;

    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 248, halves_from: 2000 }
    }
}

impl Elimination for Rationals {
    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 31, halves_from: usize::MAX }
    }
}

impl Elimination for Wide {
    fn crossovers(&self) -> Crossovers {
        match self {
            Self::Prime(_) => Crossovers { longest_run: 62, halves_from: 350 },
            Self::Extension(_) => Crossovers { longest_run: 15, halves_from: 60 },
        }
    }
}

impl Elimination for Binary {
    const ROW_MULTIPLE: usize = 16;
    const PACKING: Option<Packing<u8>> = Some((pack_bits, unpack_bits));

    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 1984, halves_from: 8000 }
    }
}

// Over word primes an inverse costs more than a second product, and Montgomery's factor is just another multiple.
impl Elimination for SmallPrime {
    const ROW_MULTIPLE: usize = 16;

    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 248, halves_from: 1000 }
    }

    fn prepare_pivot(&self, pivot: &u32) -> u32 {
        self.neg(pivot)
    }

    #[inline]
    fn eliminate(&self, row: &mut [u32], discrepancy: &u32, pivot: &u32, other: &[u32]) {
        combine(self.modulus(), row, other, [*pivot, *discrepancy]);
    }

    #[inline]
    fn eliminate_two(&self, row: &mut [u32], zeros: Range<usize>, pivot: &u32, shifted: &[u32]) {
        let factors = factors_of_two(self, row, zeros.end, pivot, shifted);
        combine_three(self.modulus(), row, shifted, factors, zeros);
    }
}

/// The words of `even` and of `odd` over 2^32, modulo p, as alternate halves. Their high halves are below 2p.
#[inline(always)]
fn montgomery<L: Lanes>(lanes: L, p: u32, even: L::Words, odd: L::Words) -> L::Words {
    let inverse = lanes.splat(inverse_of_odd(p.into()));
    let p = lanes.splat_halves(p);
    let even_multiple = lanes.mul_wide(lanes.mul_wide(even, inverse), p);
    let odd_multiple = lanes.mul_wide(lanes.mul_wide(odd, inverse), p);
    let high = lanes.reduce_halves(lanes.high_halves(even, odd), p);
    let signed = lanes.sub_halves(high, lanes.high_halves(even_multiple, odd_multiple));
    lanes.min_halves(signed, lanes.add_halves(signed, p))
}

kernel! {
    /// `y[i] = (a y[i] + b x[i]) / 2^32`.
    fn combine(lanes, p: u32, y: &'a mut [u32], x: &'a [u32], factors: [u32; 2]) {
        let a = lanes.splat_halves(factors[0]);
        let b = lanes.splat_halves(factors[1]);
        for_vectors!((slot in y.chunks_exact_mut(2 * L::WIDTH), x in x.chunks_exact(2 * L::WIDTH)) {
            let y = lanes.load_halves(slot);
            let x = lanes.load_halves(x);
            let even = lanes.add(lanes.mul_wide(y, a), lanes.mul_wide(x, b));
            let odd = lanes.add(lanes.mul_wide(lanes.shift_right(y, 32), a), lanes.mul_wide(lanes.shift_right(x, 32), b));
            lanes.store_halves(slot, montgomery(lanes, p, even, odd));
        });
    }

    /// `y[i] = (a y[i] + b x[i + 1] + c x[i]) / 2^32`, but for whole vectors in `zeros`.
    fn combine_three(lanes, p: u32, y: &'a mut [u32], x: &'a [u32], factors: [u32; 3], zeros: Range<usize>) {
        let a = lanes.splat_halves(factors[0]);
        let b = lanes.splat_halves(factors[1]);
        let c = lanes.splat_halves(factors[2]);
        let step = 2 * L::WIDTH;
        let below = zeros.start.next_multiple_of(step);
        for (start, end) in [(0, below), (below.max(zeros.end / step * step), y.len())] {
            let y = &mut y[start..end];
            let [x, next] = [&x[start..end], &x[start + 1..=end]];
            for_vectors!((slot in y.chunks_exact_mut(step), x in x.chunks_exact(step), next in next.chunks_exact(step)) {
                let y = lanes.load_halves(slot);
                let next = lanes.load_halves(next);
                let even = lanes.add(lanes.mul_wide(next, b), lanes.mul_wide(lanes.load_halves(x), c));
                let odd = lanes.add(lanes.mul_wide(lanes.shift_right(next, 32), b), lanes.mul_wide(next, c));
                let even = lanes.add(even, lanes.mul_wide(y, a));
                let odd = lanes.add(odd, lanes.mul_wide(lanes.shift_right(y, 32), a));
                lanes.store_halves(slot, montgomery(lanes, p, even, odd));
            });
        }
    }
}

impl Elimination for WordPrime {
    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 124, halves_from: 600 }
    }

    fn prepare_pivot(&self, pivot: &u64) -> u64 {
        self.neg(pivot)
    }

    fn eliminate(&self, row: &mut [u64], discrepancy: &u64, pivot: &u64, other: &[u64]) {
        let reduce = word_montgomery(*self);
        let has_room_for_two = self.modulus() <= u64::MAX / 2;
        for (y, &x) in row.iter_mut().zip(other) {
            let own = wide(*y, *pivot);
            let other = wide(x, *discrepancy);
            *y = if has_room_for_two { reduce(own + other) } else { self.add(&reduce(own), &reduce(other)) };
        }
    }

    fn eliminate_two(&self, row: &mut [u64], zeros: Range<usize>, pivot: &u64, shifted: &[u64]) {
        let place = zeros.end;
        let has_room_for_three = self.modulus() <= u64::MAX / 3;
        if !has_room_for_three {
            return one_after_another(self, row, place, pivot, shifted);
        }
        let factors = factors_of_two(self, row, place, pivot, shifted);
        combine_three_words(*self, &mut row[..zeros.start], shifted, factors);
        combine_three_words(*self, &mut row[place..], &shifted[place..], factors);
    }
}

kernel! {
    /// `y[i] = (a y[i] + b x[i + 1] + c x[i]) / 2^64`. It has no vectors, but gains from a back end's wide product.
    fn combine_three_words(_lanes, field: WordPrime, y: &'a mut [u64], x: &'a [u64], factors: [u64; 3]) {
        let reduce = word_montgomery(field);
        let [a, b, c] = factors;
        for (y, (&x, &next)) in y.iter_mut().zip(x.iter().zip(&x[1..])) {
            *y = reduce(wide(*y, a) + wide(next, b) + wide(x, c));
            // Keeps the loop scalar: moving wide products into vectors costs more than it saves.
            std::hint::black_box(());
        }
    }
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// Takes n below p 2^64 to n / 2^64 modulo p.
#[inline(always)]
fn word_montgomery(field: WordPrime) -> impl Fn(u128) -> u64 {
    let inverse = inverse_of_odd(field.modulus());
    move |n| {
        let multiple = wide((n as u64).wrapping_mul(inverse), field.modulus());
        field.sub(&((n >> 64) as u64), &((multiple >> 64) as u64))
    }
}
