//! Products over GF(p^k) as products over GF(p), with room for 2k - 1 digits between the elements.

use std::ops::Range;

use dashu_int::UBig;

use super::{Spectrum, Transform};
use crate::field::{Arithmetic, Binary, Extension, TableField, pack_bits, unpack_bits};
use crate::tuning::crossover;

/// How a field's elements lie among the coefficients `I` of another transform: words of bits, or digits.
pub(crate) trait Packing<I>: Arithmetic {
    /// Where a schoolbook product and a transform take equally long, as timed on random polynomials.
    const DIRECT_BELOW: usize;

    /// A group of so many elements takes so many coefficients.
    fn group(&self) -> (usize, usize);
    fn pack(&self, a: &[Self::Element]) -> Vec<I>;
    /// The elements in whole groups of coefficients.
    fn unpack(&self, packed: &[I]) -> Vec<Self::Element>;
}

pub(crate) struct Kronecker<'a, F, I> {
    field: &'a F,
    inner: Box<dyn Transform<I> + 'a>,
}

impl<'a, F: Packing<I>, I> Kronecker<'a, F, I> {
    pub(crate) fn new(field: &'a F, inner: impl Transform<I> + 'a) -> Self {
        Self { field, inner: Box::new(inner) }
    }

    fn inner_capacity(&self, length: usize) -> usize {
        let (elements, coefficients) = self.field.group();
        self.inner.capacity(length.div_ceil(elements) * coefficients)
    }
}

impl<F: Packing<I>, I> Transform<F::Element> for Kronecker<'_, F, I> {
    fn shortest(&self) -> usize {
        crossover(F::DIRECT_BELOW, 3)
    }

    fn bytes(&self, capacity: usize) -> usize {
        self.inner.bytes(self.inner_capacity(capacity))
    }

    fn capacity(&self, length: usize) -> usize {
        let (elements, coefficients) = self.field.group();
        self.inner_capacity(length) / coefficients * elements
    }

    fn forward(&self, a: &[F::Element], capacity: usize) -> Spectrum {
        self.inner.forward(&self.field.pack(a), self.inner_capacity(capacity))
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<F::Element> {
        let (elements, coefficients) = self.field.group();
        let groups = range.start / elements * coefficients..range.end.div_ceil(elements) * coefficients;
        let mut product = self.field.unpack(&self.inner.inverse(pairs, self.inner_capacity(capacity), groups));
        product.drain(..range.start % elements);
        product.truncate(range.len());
        product
    }
}

impl Packing<u64> for Binary {
    const DIRECT_BELOW: usize = 64;

    fn group(&self) -> (usize, usize) {
        (64, 1)
    }

    fn pack(&self, a: &[u8]) -> Vec<u64> {
        pack_bits(a)
    }

    fn unpack(&self, packed: &[u64]) -> Vec<u8> {
        unpack_bits(packed, 64 * packed.len())
    }
}

impl Packing<u64> for TableField {
    const DIRECT_BELOW: usize = 48;

    fn group(&self) -> (usize, usize) {
        (64 / (2 * self.degree()).next_power_of_two(), 1)
    }

    fn pack(&self, a: &[u32]) -> Vec<u64> {
        let count = Packing::<u64>::group(self).0;
        let word =
            |group: &[u32]| group.iter().zip((0..).step_by(64 / count)).map(|(&code, at)| u64::from(code) << at).sum();
        a.chunks(count).map(word).collect()
    }

    fn unpack(&self, packed: &[u64]) -> Vec<u32> {
        let bits = 64 / Packing::<u64>::group(self).0;
        let group =
            |&word: &u64| (0..64).step_by(bits).map(move |at| self.reduce_bits(word >> at & u64::MAX >> (64 - bits)));
        packed.iter().flat_map(group).collect()
    }
}

impl Packing<u32> for TableField {
    const DIRECT_BELOW: usize = 32;

    fn group(&self) -> (usize, usize) {
        (1, 2 * self.degree() - 1)
    }

    fn pack(&self, a: &[u32]) -> Vec<u32> {
        spaced(a, Packing::<u32>::group(self).1, |&code| self.digits(code))
    }

    fn unpack(&self, packed: &[u32]) -> Vec<u32> {
        packed.chunks(Packing::<u32>::group(self).1).map(|digits| self.reduce_digits(digits)).collect()
    }
}

impl Packing<u64> for Extension {
    const DIRECT_BELOW: usize = 4;

    fn group(&self) -> (usize, usize) {
        (1, self.degree().div_ceil(32))
    }

    fn pack(&self, a: &[UBig]) -> Vec<u64> {
        spaced(a, Packing::<u64>::group(self).1, |code| code.as_words().iter().copied())
    }

    fn unpack(&self, packed: &[u64]) -> Vec<UBig> {
        packed.chunks(Packing::<u64>::group(self).1).map(|words| self.reduce_bits(UBig::from_words(words))).collect()
    }
}

impl Packing<UBig> for Extension {
    const DIRECT_BELOW: usize = 4;

    fn group(&self) -> (usize, usize) {
        (1, 2 * self.degree() - 1)
    }

    fn pack(&self, a: &[UBig]) -> Vec<UBig> {
        spaced(a, Packing::<UBig>::group(self).1, |code| self.digits(code))
    }

    fn unpack(&self, packed: &[UBig]) -> Vec<UBig> {
        packed.chunks(Packing::<UBig>::group(self).1).map(|digits| self.reduce_digits(digits.to_vec())).collect()
    }
}

fn spaced<'a, E, D: IntoIterator<Item: Clone + Default>>(
    a: &'a [E],
    stride: usize,
    digits: impl Fn(&'a E) -> D,
) -> Vec<D::Item> {
    let mut packed = vec![Default::default(); a.len() * stride];
    for (slots, element) in packed.chunks_mut(stride).zip(a) {
        slots.iter_mut().zip(digits(element)).for_each(|(slot, digit)| *slot = digit);
    }
    packed
}
