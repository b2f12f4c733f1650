//! Terms stored side by side, and numbered as they turn up.
//!
//! A term's *words* are its exponents and then its component. The hash is linear in them, so that of a product is a sum.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::Term;

pub(super) type Words = smallvec::SmallVec<[u32; 16]>;

pub(super) fn words(term: &Term) -> Words {
    term.exponents.iter().copied().chain([term.component]).collect()
}

/// The exponents and the component.
#[inline]
pub(super) fn parts(words: &[u32]) -> (&[u32], u32) {
    let (&component, exponents) = words.split_last().expect("a component");
    (exponents, component)
}

pub(super) fn hash(words: &[u32]) -> u64 {
    let mut weights = fastrand::Rng::with_seed(0);
    words.iter().fold(0, |sum, &word| sum.wrapping_add(weights.u64(..).wrapping_mul(word.into())))
}

pub(super) struct Terms {
    width: usize,
    words: Vec<u32>,
    hashes: Vec<u64>,
}

impl Terms {
    pub(super) fn new(variables: usize) -> Self {
        Self { width: variables + 1, words: Vec::new(), hashes: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.hashes[..])
    }

    #[inline]
    pub(super) fn words(&self, number: u32) -> &[u32] {
        &self.words[number as usize * self.width..][..self.width]
    }

    pub(super) fn term(&self, number: u32) -> Term {
        let (exponents, component) = parts(self.words(number));
        Term::new(exponents, component as usize)
    }

    pub(super) fn push(&mut self, words: &[u32]) {
        self.words.extend_from_slice(words);
        self.hashes.push(hash(words));
    }

    pub(super) fn select(&self, numbers: &[u32]) -> Self {
        let mut selection = Self::new(self.width - 1);
        for &number in numbers {
            selection.words.extend_from_slice(self.words(number));
            selection.hashes.push(self.hashes[number as usize]);
        }
        selection
    }
}

pub(super) struct TermTable {
    pub(super) terms: Terms,
    /// By hash. A term whose hash is taken stands under the next free one.
    numbers: FxHashMap<u64, u32>,
}

impl TermTable {
    pub(super) fn new(variables: usize) -> Self {
        Self { terms: Terms::new(variables), numbers: FxHashMap::default() }
    }

    pub(super) fn number(&mut self, words: &[u32]) -> u32 {
        self.find_or_add(hash(words), words.iter().copied())
    }

    /// Extends `numbers` to those of the first `count` of the terms, each times `monomial`.
    pub(super) fn number_multiples(&mut self, terms: &Terms, count: usize, monomial: &[u32], numbers: &mut Vec<u32>) {
        let offset = hash(monomial);
        numbers.extend((numbers.len()..count).map(|position| {
            let product = terms.words(position as u32).iter().zip(monomial).map(|(a, b)| a + b);
            self.find_or_add(terms.hashes[position].wrapping_add(offset), product)
        }));
    }

    #[inline]
    fn find_or_add(&mut self, hash: u64, words: impl Iterator<Item = u32> + Clone) -> u32 {
        let mut key = hash;
        loop {
            match self.numbers.entry(key) {
                Entry::Occupied(known) => {
                    let pairs = words.clone().zip(self.terms.words(*known.get()));
                    if pairs.fold(0, |differences, (a, b)| differences | (a ^ b)) == 0 {
                        return *known.get();
                    }
                    key = key.wrapping_add(1);
                }
                Entry::Vacant(slot) => {
                    let number = *slot.insert(self.terms.len() as u32);
                    self.terms.words.extend(words);
                    self.terms.hashes.push(hash);
                    return number;
                }
            }
        }
    }
}
