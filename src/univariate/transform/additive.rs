//! Products over GF(2), 64 coefficients to a word, by an additive transform over GF(2^64).
//!
//! Each 32 bits become one element, so their products need no reduction. The transform is that of Lin, Chung and Han,
//! "Novel polynomial basis and its application to Reed-Solomon erasure codes", on a Cantor basis.

use std::ops::Range;
use std::sync::OnceLock;

use super::butterflies::{self, Butterflies, Factors, Pair, SMALLEST, Twiddles, Values, vectors};
use super::spectrum::Pool;
use super::{Spectrum, Transform, factors};
use crate::simd::{Lanes, Portable, for_vectors, kernel};
use crate::tuning::crossover;

/// In words; timed against the schoolbook product on random polynomials.
const DIRECT_BELOW: usize = 48;

pub(crate) struct Additive {
    /// By the logarithm of their number.
    twiddles: [OnceLock<Box<Spectrum>>; 40],
    pool: Pool,
}

/// GF(2^64), modulo x^64 + (x + 1)(x^3 + 1).
#[derive(Clone, Copy)]
struct Gf64<L>(L);

impl<L: Lanes> Gf64<L> {
    #[inline(always)]
    fn mul(self, a: L::Words, b: L::Words) -> L::Words {
        let Self(lanes) = self;
        let (low, high) = lanes.mul_carryless(a, b);
        // A product has no top bit, so only two of the shifts overflow.
        let high = lanes.xor(high, lanes.xor(lanes.shift_right(high, 60), lanes.shift_right(high, 61)));
        let folded = lanes.xor(high, lanes.shift_left(high, 1));
        lanes.xor(low, lanes.xor(folded, lanes.shift_left(folded, 3)))
    }
}

impl<L: Lanes> Butterflies<L> for Gf64<L> {
    #[inline(always)]
    fn lanes(self) -> L {
        self.0
    }

    #[inline(always)]
    fn forward(self, ([x], [y]): Pair<L, 1>, [twiddle]: Values<L, 1>, _tidy: bool) -> Pair<L, 1> {
        let x = self.0.xor(x, self.mul(y, twiddle));
        ([x], [self.0.xor(x, y)])
    }

    #[inline(always)]
    fn inverse(self, ([x], [y]): Pair<L, 1>, [twiddle]: Values<L, 1>, _tidy: bool) -> Pair<L, 1> {
        let y = self.0.xor(x, y);
        ([self.0.xor(x, self.mul(y, twiddle))], [y])
    }

    #[inline(always)]
    fn sum_products(self, sum: &mut [u64], pairs: &[Factors], start: usize) {
        let Self(lanes) = self;
        sum.fill(0);
        let length = sum.len();
        let part = |spectrum| vectors(spectrum, start, length, L::WIDTH);
        for &(a, b) in pairs {
            for_vectors!((sum in sum.chunks_exact_mut(L::WIDTH), a in part(a), b in part(b)) {
                lanes.store(sum, lanes.xor(lanes.load(sum), self.mul(lanes.load(a), lanes.load(b))));
            });
        }
    }
}

impl Additive {
    pub(crate) fn new() -> Self {
        Self { twiddles: [const { OnceLock::new() }; 40], pool: Pool::default() }
    }

    /// Twiddle j sums the basis elements at the bits of 2j.
    fn twiddles(&self, count: usize) -> &[u64] {
        self.twiddles[count.ilog2() as usize].get_or_init(|| {
            // From an element of trace one, b -> b^2 + b runs down a Cantor basis to 1.
            const TRACE_ONE: u64 = 1 << 61;
            let basis: Vec<u64> =
                std::iter::successors(Some(TRACE_ONE), |&b| Some(Gf64(Portable).mul(b, b) ^ b)).take(63).collect();
            let mut table = Spectrum::zeros(count);
            for (level, element) in basis.iter().rev().take(count.ilog2() as usize).enumerate() {
                let (known, next) = table.split_at_mut(1 << level);
                next.iter_mut().zip(known).for_each(|(next, known)| *next = *known ^ element);
            }
            Box::new(table)
        })
    }
}

/// The divisions that take the index bits in `bits` from the monomial basis to the transform's. Each is by
/// x^half + x^step, a power of a subspace polynomial, in every block of twice `half`.
fn divisions(bits: Range<u32>, list: &mut Vec<(usize, usize)>) {
    if bits.len() < 2 || bits == (0..4) {
        return;
    }
    let inner = 1 << (bits.len() - 1).ilog2();
    list.extend((bits.start + inner..bits.end).rev().map(|bit| (1 << bit, 1 << (bit - inner))));
    divisions(bits.start + inner..bits.end, list);
    divisions(bits.start..bits.start + inner, list);
}

/// What `divisions` leaves out: too fine for vectors, but unrolled.
const FINEST_DIVISIONS: [(usize, usize); 4] = [(8, 2), (4, 1), (8, 4), (2, 1)];

#[inline(always)]
fn xor(sum: &mut [u64], a: &[u64]) {
    sum.iter_mut().zip(a).for_each(|(sum, a)| *sum ^= a);
}

#[inline(always)]
fn divide<const UNDO: bool>(data: &mut [u64], (half, step): (usize, usize)) {
    for block in data.chunks_exact_mut(2 * half) {
        let (low, high) = block.split_at_mut(half);
        let (body, top) = high.split_at_mut(half - step);
        if UNDO {
            xor(&mut low[step..], body);
        }
        xor(body, top);
        if !UNDO {
            xor(&mut low[step..], body);
        }
    }
}

/// The same, compiled separately for the short blocks, whose loops would cost more than their work.
#[inline(always)]
fn divide_any<const UNDO: bool>(data: &mut [u64], division: (usize, usize)) {
    macro_rules! unrolled {
        ($($half:literal $step:literal),*) => {
            match division {
                $(($half, $step) => divide::<UNDO>(data, ($half, $step)),)*
                _ => divide::<UNDO>(data, division),
            }
        };
    }
    unrolled!(16 1, 32 2, 64 4, 128 8, 32 16, 64 16, 128 32, 128 64, 256 1)
}

#[inline(always)]
fn change_basis<const UNDO: bool>(data: &mut [u64]) {
    let mut list = Vec::new();
    divisions(0..data.len().ilog2(), &mut list);
    if !UNDO {
        for &division in &list {
            divide_any::<UNDO>(data, division);
        }
    }
    let [a, b, c, d] = FINEST_DIVISIONS;
    for block in data.as_chunks_mut::<16>().0 {
        divide::<UNDO>(block, if UNDO { d } else { a });
        divide::<UNDO>(block, if UNDO { c } else { b });
        divide::<UNDO>(block, if UNDO { b } else { c });
        divide::<UNDO>(block, if UNDO { a } else { d });
    }
    if UNDO {
        for &division in list.iter().rev() {
            divide_any::<UNDO>(data, division);
        }
    }
}

kernel! {
    fn forward(lanes, a: &'a [u64], data: &'a mut [u64], twiddles: &'a [u64]) {
        for (pair, word) in data.as_chunks_mut().0.iter_mut().zip(a) {
            *pair = [word & 0xffff_ffff, word >> 32];
        }
        butterflies::pad(data, 2 * a.len());
        change_basis::<false>(&mut data[..(2 * a.len()).next_power_of_two().max(16)]);
        butterflies::forward(Gf64(lanes), data, 2 * a.len(), Twiddles::from_first(twiddles));
    }

    fn inverse(lanes, data: &'a mut [u64], pairs: &'a [Factors<'a>], twiddles: &'a [u64]) {
        butterflies::inverse(Gf64(lanes), data, pairs, Twiddles::from_first(twiddles));
        change_basis::<true>(data);
    }
}

impl Transform<u64> for Additive {
    fn shortest(&self) -> usize {
        crossover(DIRECT_BELOW, 2)
    }

    fn bytes(&self, capacity: usize) -> usize {
        16 * capacity
    }

    fn capacity(&self, length: usize) -> usize {
        length.next_power_of_two().max(SMALLEST / 2)
    }

    fn forward(&self, a: &[u64], capacity: usize) -> Spectrum {
        let mut spectrum = self.pool.take(2 * capacity);
        forward(a, &mut spectrum, self.twiddles(capacity));
        spectrum
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<u64> {
        let mut data = self.pool.take(2 * capacity);
        inverse(&mut data, &factors(pairs, 0..2 * capacity), self.twiddles(capacity));
        let halves = data.as_chunks().0;
        let mut carry = data[..2 * range.start].last().map_or(0, |word| word >> 32);
        halves[range].iter().map(|[low, high]| low ^ high << 32 ^ std::mem::replace(&mut carry, high >> 32)).collect()
    }
}
