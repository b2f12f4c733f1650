//! The step that Euclid's algorithm and Berlekamp-Massey repeat: clearing a coefficient of one row by another.

use crate::field::{
    Arithmetic, Binary, Rationals, SmallPrime, TableField, Wide, WordPrime, inverse_of_odd, pack_bits, unpack_bits,
};
use crate::simd::kernel;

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

    /// What [`eliminate`](Self::eliminate) needs to know of a pivot.
    fn prepare_pivot(&self, pivot: &Self::Element) -> Self::Element {
        self.inv(pivot)
    }

    /// Makes `row` a nonzero multiple of `row - discrepancy / pivot * other`. The lengths are a multiple of 16.
    fn eliminate(
        &self,
        row: &mut [Self::Element],
        discrepancy: &Self::Element,
        pivot: &Self::Element,
        other: &[Self::Element],
    ) {
        self.add_scaled(row, &self.neg(&self.mul(discrepancy, pivot)), other);
    }
}

impl Elimination for TableField {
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
    const PACKING: Option<Packing<u8>> = Some((pack_bits, unpack_bits));

    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 1984, halves_from: 8000 }
    }
}

// Over word primes an inverse costs more than a second product, and Montgomery's factor is just another multiple.
impl Elimination for SmallPrime {
    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 124, halves_from: 1000 }
    }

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
    fn crossovers(&self) -> Crossovers {
        Crossovers { longest_run: 62, halves_from: 600 }
    }

    fn prepare_pivot(&self, pivot: &u64) -> u64 {
        self.neg(pivot)
    }

    fn eliminate(&self, row: &mut [u64], discrepancy: &u64, pivot: &u64, other: &[u64]) {
        let (p, inverse) = (self.modulus(), inverse_of_odd(self.modulus()));
        let reduce = |n: u128| {
            self.sub(
                &((n >> 64) as u64),
                &(((u128::from((n as u64).wrapping_mul(inverse)) * u128::from(p)) >> 64) as u64),
            )
        };
        let products = |y: u64, x: u64| (u128::from(y) * u128::from(*pivot), u128::from(x) * u128::from(*discrepancy));
        for (y, &x) in row.iter_mut().zip(other) {
            let (first, second) = products(*y, x);
            *y = if p >> 63 == 0 { reduce(first + second) } else { self.add(&reduce(first), &reduce(second)) };
        }
    }
}
