//! Terms stored side by side, and numbered as they turn up.
//!
//! A term's *words* are its exponents and then its component. The hash is linear in them, so that of a product is a
//! sum. In few variables it holds the exponents side by side, and then tells the terms of an ideal apart by itself as long
//! as those fit. Past that, words are compared too.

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

/// With fewer bits for an exponent, packed hashes would collide too often.
const LEAST_BITS: usize = 4;

/// The bits of an exponent in the hash, if they are packed.
fn bits(variables: usize) -> Option<usize> {
    Some((64 / variables).min(32)).filter(|&bits| bits >= LEAST_BITS)
}

fn hash(words: &[u32]) -> u64 {
    let (exponents, component) = parts(words);
    let mut weights = fastrand::Rng::with_seed(0);
    let start = weights.u64(..).wrapping_mul(component.into());
    let exponents = exponents.iter().map(|&exponent| u64::from(exponent));
    match bits(words.len() - 1) {
        Some(bits) => start.wrapping_add(exponents.fold(0, |sum: u64, exponent| (sum << bits).wrapping_add(exponent))),
        None => exponents.fold(start, |sum, exponent| sum.wrapping_add(weights.u64(..).wrapping_mul(exponent))),
    }
}

/// The greatest exponent; unbounded in any component but the first.
fn height(words: &[u32]) -> u32 {
    let (exponents, component) = parts(words);
    if component == 0 { exponents.iter().fold(0, |most, &exponent| most.max(exponent)) } else { u32::MAX }
}

pub(super) struct Terms {
    width: usize,
    words: Vec<u32>,
    hashes: Vec<u64>,
    /// At least the [`height`] of each.
    height: u32,
}

impl Terms {
    pub(super) fn new(variables: usize) -> Self {
        Self { width: variables + 1, words: Vec::new(), hashes: Vec::new(), height: 0 }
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
        self.height = self.height.max(height(words));
    }

    pub(super) fn select(&self, numbers: &[u32]) -> Self {
        let mut selection = Self::new(self.width - 1);
        for &number in numbers {
            selection.words.extend_from_slice(self.words(number));
            selection.hashes.push(self.hashes[number as usize]);
            selection.height = selection.height.max(height(self.words(number)));
        }
        selection
    }
}

/// Stands for the number of a term that a table lacks.
const UNKNOWN: u32 = u32::MAX;

/// The numbers of the first terms of a list, each times a monomial.
pub(super) struct Multiples<'a> {
    pub(super) terms: &'a Terms,
    /// In component 0.
    pub(super) monomial: Words,
    /// How many there are to be.
    pub(super) count: usize,
    pub(super) numbers: Vec<u32>,
}

impl Multiples<'_> {
    fn height(&self) -> u32 {
        self.terms.height.saturating_add(height(&self.monomial))
    }

    #[inline]
    fn words(&self, position: usize) -> impl Iterator<Item = u32> + Clone {
        self.terms.words(position as u32).iter().zip(&self.monomial).map(|(a, b)| a + b)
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
        self.terms.height = self.terms.height.max(height(words));
        self.find_or_add(hash(words), words.iter().copied())
    }

    /// Brings the numbers to their count, as far as the table has them. Says where one is first unknown, if any is.
    pub(super) fn look_up(&self, multiples: &mut Multiples) -> Option<usize> {
        let offset = hash(&multiples.monomial);
        let mut numbers = std::mem::take(&mut multiples.numbers);
        let start = numbers.len();
        let hashes = multiples.terms.hashes[start..multiples.count].iter().map(|own| own.wrapping_add(offset));
        let height = self.terms.height.max(multiples.height());
        if bits(self.terms.width - 1).is_some_and(|bits| height < u32::MAX && u64::from(height) >> bits == 0) {
            numbers.extend(hashes.map(|hash| self.numbers.get(&hash).copied().unwrap_or(UNKNOWN)));
        } else {
            numbers.extend(hashes.zip(start..).map(|(hash, i)| self.find(hash, multiples.words(i)).unwrap_or(UNKNOWN)));
        }
        multiples.numbers = numbers;
        multiples.numbers[start..].iter().position(|&number| number == UNKNOWN).map(|position| start + position)
    }

    /// Numbers those from `start` on that [`look_up`](Self::look_up) left unknown.
    pub(super) fn add_unknown(&mut self, multiples: &mut Multiples, start: usize) {
        let offset = hash(&multiples.monomial);
        self.terms.height = self.terms.height.max(multiples.height());
        for position in start..multiples.count {
            if multiples.numbers[position] == UNKNOWN {
                let hash = multiples.terms.hashes[position].wrapping_add(offset);
                multiples.numbers[position] = self.find_or_add(hash, multiples.words(position));
            }
        }
    }

    /// The term's number, or else the key that it would stand under.
    #[inline]
    fn find(&self, hash: u64, words: impl Iterator<Item = u32> + Clone) -> Result<u32, u64> {
        /// Odd, and far from the difference of two packed monomials.
        const STRIDE: u64 = 0x9e37_79b9_7f4a_7c15;
        let mut key = hash;
        while let Some(&number) = self.numbers.get(&key) {
            if words.clone().zip(self.terms.words(number)).fold(0, |differences, (a, b)| differences | (a ^ b)) == 0 {
                return Ok(number);
            }
            key = key.wrapping_add(STRIDE);
        }
        Err(key)
    }

    #[inline]
    fn find_or_add(&mut self, hash: u64, words: impl Iterator<Item = u32> + Clone) -> u32 {
        self.find(hash, words.clone()).unwrap_or_else(|key| {
            let number = self.terms.len() as u32;
            self.numbers.insert(key, number);
            self.terms.words.extend(words);
            self.terms.hashes.push(hash);
            number
        })
    }
}
