//! How each field stores a row, and multiplies matrices.

use std::borrow::Cow;

use dashu_int::IBig;

use super::Matrix;
use super::vector::Applier;
use crate::field::{Arithmetic, Ratio, Rationals, TableField, Wide, WordPrime, clear_denominators};

/// `target += left * right`, all by rows. Those of `target` and `right` have `stride` words, and those of `right`
/// are zero before the word `first`.
pub(crate) struct Product<'a, W> {
    pub(super) target: &'a mut [W],
    pub(super) left: &'a [W],
    pub(super) left_stride: usize,
    pub(super) right: &'a [W],
    pub(super) stride: usize,
    pub(super) first: usize,
    /// The number of rows of `right`.
    pub(super) inner: usize,
}

impl<W> Product<'_, W> {
    pub(super) fn rows(&self) -> usize {
        self.target.len() / self.stride
    }

    /// Adds multiples of the rows of `right`, which needs no preparation and skips the zeros of `left`.
    pub(super) fn by_rows<F: Linear<Word = W>>(self, field: &F) {
        for (target, left) in self.target.chunks_mut(self.stride).zip(self.left.chunks(self.left_stride)) {
            for (k, right) in self.right.chunks(self.stride).enumerate() {
                let factor = F::read(left, k);
                if !field.is_zero(&factor) {
                    field.add_scaled_words(&mut target[self.first..], &factor, &right[self.first..]);
                }
            }
        }
    }

    /// Prepares each column of `right` once, and has `add_dot` update each entry of that column, given its row.
    fn by_columns<C>(self, prepare: impl Fn(Vec<W>) -> C, add_dot: impl Fn(&mut W, usize, &C))
    where
        W: Clone,
    {
        for j in self.first..self.stride {
            let column = prepare(self.right[j..].iter().step_by(self.stride).cloned().collect());
            for (i, entry) in self.target[j..].iter_mut().step_by(self.stride).enumerate() {
                add_dot(entry, i, &column);
            }
        }
    }

    /// One reduction for each entry, where the field's `dot` is lazy.
    fn by_dots<F: Linear<Word = W, Element = W>>(self, field: &F)
    where
        W: Clone,
    {
        if self.rows().min(self.inner) < 4 {
            return self.by_rows(field);
        }
        let (left, inner) = (self.left, self.inner);
        self.by_columns(
            |column| column,
            |entry, i, column| *entry = field.add(entry, &field.dot(&left[i * inner..], column)),
        );
    }
}

/// A field whose rows are slices of words.
pub(crate) trait Linear: Arithmetic + Sized {
    type Word: Clone + Default + Eq + Send + Sync;
    const PER_WORD: usize;
    /// The number of rows that elimination handles together.
    const BLOCK: usize;
    /// The products of an entry and a word that take a few milliseconds.
    const BAND_WORK: usize;

    fn read(words: &[Self::Word], column: usize) -> Self::Element;
    fn write(words: &mut [Self::Word], column: usize, value: Self::Element);
    fn pack(elements: &[Self::Element]) -> Cow<'_, [Self::Word]>;
    fn unpack(words: &[Self::Word], count: usize) -> Cow<'_, [Self::Element]>;
    /// Copies `count` entries; `to` and `from` are columns.
    fn copy(target: &mut [Self::Word], to: usize, source: &[Self::Word], from: usize, count: usize);
    fn first_nonzero(words: &[Self::Word]) -> Option<usize>;
    fn add_scaled_words(&self, y: &mut [Self::Word], c: &Self::Element, x: &[Self::Word]);
    fn scale_words(&self, y: &mut [Self::Word], c: &Self::Element);
    fn add_product(&self, product: Product<'_, Self::Word>);
    fn applier<'a>(&'a self, matrix: &'a Matrix<Self>) -> Applier<'a, Self::Element>;
}

/// A field with one element to a word.
pub(crate) trait Unpacked: Arithmetic + Sized {
    const ROWS: usize = 16;
    const WORK: usize = 1 << 14;

    fn multiply(&self, product: Product<'_, Self::Element>) {
        product.by_rows(self);
    }

    fn prepare<'a>(&'a self, matrix: &'a Matrix<Self>) -> Applier<'a, Self::Element> {
        matrix.applier_by_dots(self)
    }
}

impl<F: Unpacked> Linear for F {
    type Word = F::Element;
    const PER_WORD: usize = 1;
    const BLOCK: usize = F::ROWS;
    const BAND_WORK: usize = F::WORK;

    #[inline]
    fn read(words: &[F::Element], column: usize) -> F::Element {
        words[column].clone()
    }

    #[inline]
    fn write(words: &mut [F::Element], column: usize, value: F::Element) {
        words[column] = value;
    }

    fn pack(elements: &[F::Element]) -> Cow<'_, [F::Element]> {
        elements.into()
    }

    fn unpack(words: &[F::Element], _count: usize) -> Cow<'_, [F::Element]> {
        words.into()
    }

    #[inline]
    fn copy(target: &mut [F::Element], to: usize, source: &[F::Element], from: usize, count: usize) {
        target[to..to + count].clone_from_slice(&source[from..from + count]);
    }

    fn first_nonzero(words: &[F::Element]) -> Option<usize> {
        let zeros: [F::Element; 32] = Default::default();
        let skipped = zeros.len() * words.as_chunks().0.iter().take_while(|chunk| **chunk == zeros).count();
        words[skipped..].iter().position(|word| *word != zeros[0]).map(|column| skipped + column)
    }

    #[inline]
    fn add_scaled_words(&self, y: &mut [F::Element], c: &F::Element, x: &[F::Element]) {
        self.add_scaled(y, c, x);
    }

    fn scale_words(&self, y: &mut [F::Element], c: &F::Element) {
        self.scale(y, c);
    }

    fn add_product(&self, product: Product<'_, F::Element>) {
        self.multiply(product);
    }

    fn applier<'a>(&'a self, matrix: &'a Matrix<F>) -> Applier<'a, F::Element> {
        self.prepare(matrix)
    }
}

impl Unpacked for TableField {
    const ROWS: usize = 32;
    const WORK: usize = 1 << 22;
}

impl Unpacked for WordPrime {
    const ROWS: usize = 64;
    const WORK: usize = 1 << 23;

    fn multiply(&self, product: Product<'_, u64>) {
        product.by_dots(self);
    }
}

impl Unpacked for Wide {
    fn multiply(&self, product: Product<'_, Self::Element>) {
        match self {
            Self::Prime(_) => product.by_dots(self),
            Self::Extension(_) => product.by_rows(self),
        }
    }
}

impl Unpacked for Rationals {
    /// With denominators cleared, an entry costs one gcd instead of one for each of its products.
    fn multiply(&self, product: Product<'_, Ratio>) {
        let rows: Vec<_> = product.left.chunks(product.inner).map(clear_denominators).collect();
        product.by_columns(
            |column| clear_denominators(&column),
            |entry, i, (column, denominator)| {
                let sum: IBig = rows[i].0.iter().zip(column).map(|(a, b)| a * b).sum();
                if !sum.is_zero() {
                    *entry = &*entry + &Ratio::new(&sum, &(denominator * &rows[i].1));
                }
            },
        );
    }
}
