//! Products modulo a prime below 2^30 that has roots of unity, in 32-bit lanes.
//!
//! Two coefficients share a word, so the transform is in x^2, and its values are residues modulo x^2 - w. The
//! butterflies are those of Harvey, "Faster arithmetic for number-theoretic transforms": values stay below 4p.

use std::ops::Range;
use std::sync::OnceLock;

use super::butterflies::{self, Butterflies, SMALLEST};
use super::floats::root_of_unity;
use super::spectrum::Pool;
use super::{Residues, Spectrum, Transform};
use crate::field::{Arithmetic, Scaler, SmallPrime, WordPrime, inverse_of_odd};
use crate::simd::{Lanes, kernel};

pub(crate) struct Paired<'a> {
    field: &'a SmallPrime,
    /// By the logarithm of the capacity.
    plans: [OnceLock<Box<Plan>>; 33],
    pool: Pool,
    /// For the capacities at which the prime does not serve.
    otherwise: Residues<'a, SmallPrime>,
}

/// A twiddle has its value in the high half of a word, and Shoup's quotient in the low.
struct Plan {
    field: SmallPrime,
    twiddles: Spectrum,
    inverse_twiddles: Spectrum,
    /// Cancels the number of words, and Montgomery's factor.
    scale: u32,
}

impl<'a> Paired<'a> {
    pub(crate) fn new(field: &'a SmallPrime, summands: usize) -> Self {
        Self {
            field,
            plans: [const { OnceLock::new() }; 33],
            pool: Pool::default(),
            otherwise: Residues::new(field, summands),
        }
    }

    fn serves(&self, capacity: usize) -> bool {
        let p = self.field.modulus() as usize;
        p < 1 << 30 && capacity >= 2 * SMALLEST && (p - 1).is_multiple_of(capacity / 2)
    }

    fn plan(&self, capacity: usize) -> Option<&Plan> {
        let plan =
            || &**self.plans[capacity.ilog2() as usize].get_or_init(|| Box::new(Plan::new(*self.field, capacity / 2)));
        self.serves(capacity).then(plan)
    }
}

impl Plan {
    fn new(field: SmallPrime, words: usize) -> Self {
        let root = root_of_unity(&WordPrime::new(field.modulus().into()), words) as u32;
        let [twiddles, inverse_twiddles] = [root, field.inv(&root)].map(|root| twiddles(&field, root, words / 2));
        Self { field, twiddles, inverse_twiddles, scale: field.div(&field.reduce(1 << 32), &(words as u32)) }
    }
}

/// The powers of `root` in bit-reversed order.
fn twiddles(field: &SmallPrime, root: u32, count: usize) -> Spectrum {
    let squares = std::iter::successors(Some(root), |root| Some(field.mul(root, root)));
    let mut powers = vec![1];
    for root in Vec::from_iter(squares.take(count.ilog2() as usize)).iter().rev() {
        let known = powers.len();
        powers.extend_from_within(..);
        field.scale(&mut powers[known..], root);
    }
    let mut table = Spectrum::zeros(count);
    table
        .iter_mut()
        .zip(powers)
        .for_each(|(word, power)| *word = u64::from(power) << 32 | u64::from(field.shoup(power)));
    table
}

impl Transform<u32> for Paired<'_> {
    fn shortest(&self) -> usize {
        self.otherwise.shortest()
    }

    fn capacity(&self, length: usize) -> usize {
        self.otherwise.capacity(length)
    }

    fn bytes(&self, capacity: usize) -> usize {
        if self.serves(capacity) { 4 * capacity } else { self.otherwise.bytes(capacity) }
    }

    fn forward(&self, a: &[u32], capacity: usize) -> Spectrum {
        let Some(plan) = self.plan(capacity) else { return self.otherwise.forward(a, capacity) };
        let mut spectrum = self.pool.take(capacity / 2);
        forward(plan, a, &mut spectrum);
        spectrum
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<u32> {
        let Some(plan) = self.plan(capacity) else { return self.otherwise.inverse(pairs, capacity, range) };
        inverse(plan, &mut self.pool.take(capacity / 2), pairs, range)
    }

    fn is_cyclic(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy)]
struct Lazy<L: Lanes> {
    lanes: L,
    p: L::Words,
    twice: L::Words,
    /// 1/p modulo 2^32.
    inverse: L::Words,
}

impl<L: Lanes> Lazy<L> {
    #[inline(always)]
    fn new(lanes: L, field: &SmallPrime) -> Self {
        let p = field.modulus();
        Self {
            lanes,
            p: lanes.splat_halves(p),
            twice: lanes.splat_halves(2 * p),
            inverse: lanes.splat(inverse_of_odd(p.into())),
        }
    }

    /// From below 4p to below 2p.
    #[inline(always)]
    fn halved(self, a: L::Words) -> L::Words {
        self.lanes.reduce_halves(a, self.twice)
    }

    /// Below 4p, for operands below 2p.
    #[inline(always)]
    fn sub(self, a: L::Words, b: L::Words) -> L::Words {
        self.lanes.sub_halves(self.lanes.add_halves(a, self.twice), b)
    }

    /// Both halves times the twiddle, below 2p.
    #[inline(always)]
    fn turned(self, a: L::Words, twiddle: L::Words) -> L::Words {
        let lanes = self.lanes;
        let quotient = lanes.high_halves(lanes.mul_wide(a, twiddle), lanes.mul_wide(lanes.shift_right(a, 32), twiddle));
        lanes.sub_halves(lanes.mul_halves(a, lanes.high_halves(twiddle, twiddle)), lanes.mul_halves(quotient, self.p))
    }

    /// `a * b / 2^32`, below 2p, modulo x^2 - w, or x^2 + w if `negated`.
    #[inline(always)]
    fn product(self, a: L::Words, b: L::Words, w: L::Words, negated: bool) -> L::Words {
        let (lanes, a, b) = (self.lanes, self.halved(a), self.halved(b));
        let (a1, b1) = (lanes.shift_right(a, 32), lanes.shift_right(b, 32));
        let quotient = lanes.shift_right(lanes.mul_wide(a1, w), 32);
        let wrapped = lanes.sub(lanes.mul_wide(a1, lanes.shift_right(w, 32)), lanes.mul_wide(quotient, self.p));
        let wrapped = if negated { lanes.sub(self.twice, wrapped) } else { wrapped };
        let even = lanes.add(lanes.mul_wide(a, b), lanes.mul_wide(wrapped, b1));
        let odd = lanes.add(lanes.mul_wide(a, b1), lanes.mul_wide(a1, b));
        let even = lanes.sub(even, lanes.mul_wide(lanes.mul_wide(even, self.inverse), self.p));
        let odd = lanes.sub(odd, lanes.mul_wide(lanes.mul_wide(odd, self.inverse), self.p));
        let signed = lanes.high_halves(even, odd);
        lanes.min_halves(signed, lanes.add_halves(signed, self.p))
    }
}

impl<L: Lanes> Butterflies<L> for Lazy<L> {
    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }

    #[inline(always)]
    fn forward(self, x: L::Words, y: L::Words, twiddle: L::Words, _tidy: bool) -> (L::Words, L::Words) {
        let (x, y) = (self.halved(x), self.turned(y, twiddle));
        (self.lanes.add_halves(x, y), self.sub(x, y))
    }

    #[inline(always)]
    fn inverse(self, x: L::Words, y: L::Words, twiddle: L::Words, _tidy: bool) -> (L::Words, L::Words) {
        (self.halved(self.lanes.add_halves(x, y)), self.turned(self.sub(x, y), twiddle))
    }
}

kernel! {
    fn forward(lanes, plan: &'a Plan, a: &'a [u32], data: &'a mut [u64]) {
        let (pairs, odd) = a.as_chunks();
        for (word, &[low, high]) in data.iter_mut().zip(pairs) {
            *word = u64::from(high) << 32 | u64::from(low);
        }
        if let [last] = *odd {
            data[pairs.len()] = last.into();
        }
        butterflies::pad(data, a.len().div_ceil(2));
        butterflies::forward(Lazy::new(lanes, &plan.field), data, a.len().div_ceil(2), &plan.twiddles);
    }

    fn inverse(
        lanes,
        plan: &'a Plan,
        data: &'a mut [u64],
        pairs: &'a [(&'a Spectrum, &'a Spectrum)],
        range: Range<usize>,
    ) -> Vec<u32> {
        let (lazy, step) = (Lazy::new(lanes, &plan.field), 2 * L::WIDTH);
        for (index, (a, b)) in pairs.iter().enumerate() {
            // The last butterflies left each pair of vectors modulo x^2 - w and x^2 + w, for the next twiddles w.
            let factors = a.chunks_exact(step).zip(b.chunks_exact(step)).zip(plan.twiddles.chunks_exact(L::WIDTH));
            for (sum, ((a, b), w)) in data.chunks_exact_mut(step).zip(factors) {
                for at in [0, L::WIDTH] {
                    let product = lazy.product(lanes.load(&a[at..]), lanes.load(&b[at..]), lanes.load(w), at > 0);
                    let earlier = if index == 0 { lanes.splat(0) } else { lanes.load(&sum[at..]) };
                    lanes.store(&mut sum[at..], lazy.halved(lanes.add_halves(earlier, product)));
                }
            }
        }
        butterflies::inverse(lazy, data, &plan.inverse_twiddles);

        let (scaler, start) = (Scaler::new(lanes, &plan.field, plan.scale), range.start / step * step);
        let mut elements = vec![0; (range.end - start).next_multiple_of(step)];
        for (elements, words) in elements.chunks_exact_mut(step).zip(data[start / 2..].chunks_exact(L::WIDTH)) {
            lanes.store_halves(elements, scaler.mul(lanes.load(words)));
        }
        elements.truncate(range.end - start);
        elements.drain(..range.start - start);
        elements
    }
}
