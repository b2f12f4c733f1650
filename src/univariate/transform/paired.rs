//! Products modulo a prime below 2^30 that has roots of unity, in 32-bit lanes.
//!
//! Two coefficients share a word, so the transform is in x^2, and its values are residues modulo x^2 - w. The
//! butterflies are those of Harvey, "Faster arithmetic for number-theoretic transforms": values stay below 4p,
//! and below 2p in a spectrum.

use std::ops::Range;
use std::sync::OnceLock;

use super::butterflies::{self, Butterflies, Factors, Pair, SMALLEST, Twiddles, Values, vectors};
use super::floats::root_of_unity;
use super::spectrum::Pool;
use super::{Residues, Spectrum, Transform, factors};
use crate::field::{Arithmetic, Scaler, SmallPrime, WordPrime, inverse_of_odd};
use crate::simd::{Lanes, for_vectors, kernel};

pub(crate) struct Paired<'a> {
    field: &'a SmallPrime,
    /// By the logarithm of the capacity.
    tables: [OnceLock<Box<Tables>>; 33],
    pool: Pool,
    /// For the capacities at which the prime does not serve.
    otherwise: Residues<'a, SmallPrime>,
}

/// A twiddle has its value in the high half of a word, and Shoup's quotient in the low.
struct Tables {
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
            tables: [const { OnceLock::new() }; 33],
            pool: Pool::default(),
            otherwise: Residues::new(field, summands),
        }
    }

    fn serves(&self, capacity: usize) -> bool {
        let p = self.field.modulus() as usize;
        p < 1 << 30 && capacity >= 2 * SMALLEST && (p - 1).trailing_zeros() >= (capacity / 2).ilog2()
    }

    fn tables(&self, capacity: usize) -> Option<&Tables> {
        let tables = || {
            &**self.tables[capacity.ilog2() as usize].get_or_init(|| Box::new(Tables::new(*self.field, capacity / 2)))
        };
        self.serves(capacity).then(tables)
    }
}

impl Tables {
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

    fn prepare(&self, capacity: usize) {
        if self.tables(capacity).is_none() {
            self.otherwise.prepare(capacity);
        }
    }

    fn forward(&self, a: &[u32], capacity: usize) -> Spectrum {
        let Some(tables) = self.tables(capacity) else { return self.otherwise.forward(a, capacity) };
        let mut spectrum = self.pool.take(capacity / 2);
        forward(tables, a, &mut spectrum);
        spectrum
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<u32> {
        let Some(tables) = self.tables(capacity) else { return self.otherwise.inverse(pairs, capacity, range) };
        inverse(tables, &mut self.pool.take(capacity / 2), &factors(pairs, 0..capacity / 2), range)
    }

    fn is_cyclic(&self) -> bool {
        true
    }

    fn negacyclic(&self, capacity: usize) -> Option<&dyn Transform<u32>> {
        if self.serves(capacity) { None } else { self.otherwise.negacyclic(capacity) }
    }
}

#[derive(Clone, Copy)]
struct Lazy<'a, L: Lanes> {
    lanes: L,
    p: L::Words,
    twice: L::Words,
    /// 1/p modulo 2^32.
    inverse: L::Words,
    twiddles: &'a [u64],
}

impl<'a, L: Lanes> Lazy<'a, L> {
    #[inline(always)]
    fn new(lanes: L, tables: &'a Tables) -> Self {
        let p = tables.field.modulus();
        Self {
            lanes,
            p: lanes.splat_halves(p),
            twice: lanes.splat_halves(2 * p),
            inverse: lanes.splat(inverse_of_odd(p.into())),
            twiddles: &tables.twiddles,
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
        let quotient = lanes.mul_high_halves(a, twiddle);
        lanes.sub_halves(lanes.mul_halves(a, lanes.high_halves(twiddle, twiddle)), lanes.mul_halves(quotient, self.p))
    }

    /// Adds one product or two, over 2^32, to `sum`, which counts as zero if they are the first.
    #[inline(always)]
    fn add_products<const N: usize>(self, sum: &mut [u64], pairs: &[Factors; N], start: usize, is_first: bool) {
        let lanes = self.lanes;
        let length = sum.len();
        let part = |spectrum| vectors(spectrum, start, length, 2 * L::WIDTH);
        let [(a, b), (c, d)] = [pairs[0], pairs[N - 1]];
        let twiddles = vectors(self.twiddles, start / 2, length / 2, L::WIDTH);
        let sums = sum.chunks_exact_mut(2 * L::WIDTH);
        for_vectors!((sum in sums, twiddle in twiddles, a in part(a), b in part(b), c in part(c), d in part(d)) {
            // The last butterflies left each pair of vectors modulo x^2 - w and x^2 + w, for the next twiddles w.
            // Shoup's quotient times p falls short of w 2^32 by just the residue of that.
            let negated = lanes.mul_halves(lanes.load(twiddle), self.p);
            let roots = [lanes.sub_halves(lanes.splat(0), negated), lanes.add_halves(negated, self.p)];
            for (index, &root) in roots.iter().enumerate() {
                let at = index * L::WIDTH;
                let mut terms = self.plus_product([lanes.splat(0); 3], &a[at..], &b[at..]);
                if N == 2 {
                    terms = self.plus_product(terms, &c[at..], &d[at..]);
                }
                let product = self.reduced(terms, root);
                let total = if is_first { product } else { self.halved(lanes.add_halves(lanes.load(&sum[at..]), product)) };
                lanes.store(&mut sum[at..], total);
            }
        });
    }

    /// A quadratic plus the product of two linear polynomials, in words.
    #[inline(always)]
    fn plus_product(self, [constant, odd, square]: [L::Words; 3], a: &[u64], b: &[u64]) -> [L::Words; 3] {
        let lanes = self.lanes;
        let (a, b) = (lanes.load(a), lanes.load(b));
        let (a1, b1) = (lanes.shift_right(a, 32), lanes.shift_right(b, 32));
        let across = lanes.add(lanes.mul_wide(a, b1), lanes.mul_wide(a1, b));
        [lanes.add(constant, lanes.mul_wide(a, b)), lanes.add(odd, across), lanes.add(square, lanes.mul_wide(a1, b1))]
    }

    /// A quadratic modulo x^2 - w, over 2^32 and below 2p. The low halves of `root` are w 2^32 modulo p. The outer
    /// terms are below 8p^2, and the middle one below 16p^2.
    #[inline(always)]
    fn reduced(self, [constant, odd, square]: [L::Words; 3], root: L::Words) -> L::Words {
        let lanes = self.lanes;
        let square = lanes.add_halves(lanes.shift_right(lanes.sub(square, self.multiple(square)), 32), self.p);
        let even = lanes.add(constant, lanes.mul_wide(square, root));
        let high = self.halved(lanes.high_halves(even, odd));
        let signed = lanes.sub_halves(high, lanes.high_halves(self.multiple(even), self.multiple(odd)));
        lanes.min_halves(signed, lanes.add_halves(signed, self.p))
    }

    /// The multiple of p below p 2^32 that has the same low half.
    #[inline(always)]
    fn multiple(self, a: L::Words) -> L::Words {
        self.lanes.mul_wide(self.lanes.mul_wide(a, self.inverse), self.p)
    }
}

impl<L: Lanes> Butterflies<L> for Lazy<'_, L> {
    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }

    #[inline(always)]
    fn forward(self, ([x], [y]): Pair<L, 1>, [twiddle]: Values<L, 1>, _tidy: bool) -> Pair<L, 1> {
        let x = self.halved(x);
        let y = self.turned(y, twiddle);
        ([self.lanes.add_halves(x, y)], [self.sub(x, y)])
    }

    #[inline(always)]
    fn inverse(self, ([x], [y]): Pair<L, 1>, [twiddle]: Values<L, 1>, _tidy: bool) -> Pair<L, 1> {
        ([self.halved(self.lanes.add_halves(x, y))], [self.turned(self.sub(x, y), twiddle)])
    }

    #[inline(always)]
    fn last(self, ([x], [y]): Pair<L, 1>, [twiddle]: Values<L, 1>) -> Pair<L, 1> {
        let ([x], [y]) = self.forward(([x], [y]), [twiddle], true);
        ([self.halved(x)], [self.halved(y)])
    }

    #[inline(always)]
    fn sum_products(self, sum: &mut [u64], pairs: &[Factors], start: usize) {
        let (twos, odd) = pairs.as_chunks::<2>();
        for (index, two) in twos.iter().enumerate() {
            self.add_products(sum, two, start, index == 0);
        }
        if let [last] = *odd {
            self.add_products(sum, &[last], start, twos.is_empty());
        }
    }
}

kernel! {
    fn forward(lanes, tables: &'a Tables, a: &'a [u32], data: &'a mut [u64]) {
        let (pairs, odd) = a.as_chunks();
        for (word, &[low, high]) in data.iter_mut().zip(pairs) {
            *word = u64::from(high) << 32 | u64::from(low);
        }
        if let [last] = *odd {
            data[pairs.len()] = last.into();
        }
        butterflies::pad(data, a.len().div_ceil(2));
        butterflies::forward(Lazy::new(lanes, tables), data, a.len().div_ceil(2), Twiddles::from_first(&tables.twiddles));
    }

    fn inverse(lanes, tables: &'a Tables, data: &'a mut [u64], pairs: &'a [Factors<'a>], range: Range<usize>) -> Vec<u32> {
        butterflies::inverse(Lazy::new(lanes, tables), data, pairs, Twiddles::from_first(&tables.inverse_twiddles));

        let scaler = Scaler::new(lanes, &tables.field, tables.scale);
        let step = 2 * L::WIDTH;
        let start = range.start / step * step;
        let mut elements = vec![0; (range.end - start).next_multiple_of(step)];
        for_vectors!((elements in elements.chunks_exact_mut(step), words in data[start / 2..].chunks_exact(L::WIDTH)) {
            lanes.store_halves(elements, scaler.mul(lanes.load(words)));
        });
        elements.truncate(range.end - start);
        elements.drain(..range.start - start);
        elements
    }
}
