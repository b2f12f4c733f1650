//! Elements that carry their field, for the public interface.

use std::borrow::Cow;

use dashu_int::{IBig, UBig};

use super::{Arithmetic, Field, Kind, Ratio, unpack_bits, with_field};
use crate::{Error, Result, check_memory, memory};

/// One element of a field.
#[derive(Clone, PartialEq, Eq)]
pub struct Element {
    field: Field,
    code: Ratio,
}

impl Element {
    pub(crate) fn new(field: &Field, value: &impl Stored) -> Self {
        Self { field: field.clone(), code: value.code() }
    }

    /// The bare element, for the arithmetic behind this element's field.
    pub(crate) fn value<F: Arithmetic>(&self, _field: &F) -> F::Element {
        Stored::of_code(&self.code)
    }

    pub(crate) fn code(&self) -> &Ratio {
        &self.code
    }

    /// The field that it lies in.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.code.is_zero()
    }

    /// Whether it is 1.
    pub fn is_one(&self) -> bool {
        self.code.is_one()
    }

    /// The whole number that stands for it, if there is one below 2^64. In GF(p^k) its base-p digits are the
    /// coefficients.
    pub fn to_word(&self) -> Option<u64> {
        self.code.word()
    }

    /// The same in any size, as decimal text; over QQ the fraction.
    pub fn to_number(&self) -> String {
        self.code.to_string()
    }

    fn combine(&self, other: &Self, operation: char) -> Self {
        assert!(self.field == other.field, "elements of different fields");
        with_field!(self.field, |field| {
            let (a, b) = (self.value(field), other.value(field));
            let value = match operation {
                '+' => field.add(&a, &b),
                '-' => field.sub(&a, &b),
                _ => field.mul(&a, &b),
            };
            Self::new(&self.field, &value)
        })
    }

    /// The reciprocal, if there is one.
    pub fn inverse(&self) -> Option<Self> {
        with_field!(self.field, |field| Some(Self::new(&self.field, &field.inverse(&self.value(field))?)))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $symbol:literal),*) => {$(
        /// Panics if the fields differ.
        impl std::ops::$operator for &Element {
            type Output = Element;

            fn $method(self, other: Self) -> Element {
                self.combine(other, $symbol)
            }
        }
    )*};
}
operators!(Add add '+', Sub sub '-', Mul mul '*');

impl std::ops::Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        Element { field: self.field.clone(), code: Ratio::ZERO }.combine(self, '-')
    }
}

/// A list of elements of one field, stored compactly.
///
/// ```
/// let mut terms = recurra::Vector::from_words(&"GF(7)".parse()?, &[1, 9])?;
/// terms.push_text("-1/2")?;
/// assert_eq!(terms.to_words(), Some(vec![1, 2, 3]));
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Vector {
    field: Field,
    storage: Storage,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Storage {
    Bytes(Vec<u8>),
    Halves(Vec<u32>),
    Words(Vec<u64>),
    Integers(Vec<UBig>),
    Fractions(Vec<Ratio>),
}

macro_rules! with_storage {
    ($storage:expr, |$values:ident| $body:expr) => {
        match $storage {
            Storage::Bytes($values) => $body,
            Storage::Halves($values) => $body,
            Storage::Words($values) => $body,
            Storage::Integers($values) => $body,
            Storage::Fractions($values) => $body,
        }
    };
}

impl Vector {
    /// An empty list.
    pub fn new(field: &Field) -> Self {
        fn empty<F: Arithmetic>(_field: &F) -> Vec<F::Element> {
            Vec::new()
        }
        with_field!(field, |arithmetic| Self::wrap(field, empty(arithmetic)))
    }

    /// Whole numbers, each read as by [`push_word`](Self::push_word).
    pub fn from_words(field: &Field, words: &[u64]) -> Result<Self> {
        let mut vector = Self::new(field);
        vector.extend_words(words)?;
        Ok(vector)
    }

    /// The first `count` bits of `words`, lowest first, over GF(2).
    pub fn from_bits(words: &[u64], count: usize) -> Result<Self> {
        if count.div_ceil(64) > words.len() {
            return Err(Error::input(format!("{count} bits do not fit in {} words", words.len())));
        }
        check_memory(count)?;
        Ok(Self::wrap(&Field::of_prime(2u8.into()), unpack_bits(words, count)))
    }

    /// Appends a whole number. GF(p) reduces it, and GF(p^k) takes its base-p digits as coefficients.
    #[inline]
    pub fn push_word(&mut self, word: u64) -> Result<()> {
        self.check_room(1)?;
        match (self.field.kind(), &mut self.storage) {
            (_, Storage::Bytes(bits)) => bits.push(word as u8 & 1),
            (Kind::SmallPrime(field), Storage::Halves(values)) => values.push(field.reduce(word)),
            (Kind::WordPrime(field), Storage::Words(values)) => values.push(field.reduce(word.into())),
            (Kind::Table(field), Storage::Halves(values)) if field.has_code(word) => values.push(word as u32),
            _ => return self.push_integer(word.into()),
        }
        Ok(())
    }

    /// [`push_word`](Self::push_word) for each. An error names the position, counted from 0.
    pub fn extend_words(&mut self, words: &[u64]) -> Result<()> {
        self.check_room(words.len())?;
        match (self.field.kind(), &mut self.storage) {
            (_, Storage::Bytes(bits)) => bits.extend(words.iter().map(|&word| word as u8 & 1)),
            (Kind::SmallPrime(field), Storage::Halves(values)) => {
                values.extend(words.iter().map(|&word| field.reduce(word)))
            }
            (Kind::WordPrime(field), Storage::Words(values)) => {
                values.extend(
                    words.iter().map(|&word| if word < field.modulus() { word } else { word % field.modulus() }),
                );
            }
            _ => {
                for &word in words {
                    self.push_word(word).map_err(|error| error.at(format_args!("term {}", self.len())))?;
                }
            }
        }
        Ok(())
    }

    /// Appends an integer; a negative one is never read as digits.
    pub(crate) fn push_integer(&mut self, n: IBig) -> Result<()> {
        self.check_room(1)?;
        let field = self.field.clone();
        with_field!(field, |arithmetic| {
            let value = match n.as_ubig().filter(|_| field.degree() > 1) {
                None => arithmetic.integer(&n),
                Some(code) if Some(code) < arithmetic.size().as_ref() => Stored::of_code(&n.into()),
                Some(_) => {
                    return Err(Error::input(
                        "a bare number stands for its digits, and must be below the field's size",
                    ));
                }
            };
            self.values_mut(arithmetic).push(value);
        });
        Ok(())
    }

    /// Appends an element of the same field.
    pub fn push(&mut self, element: &Element) -> Result<()> {
        if element.field != self.field {
            return Err(Error::input("the element belongs to another field"));
        }
        self.check_room(1)?;
        with_storage!(&mut self.storage, |values| values.push(Stored::of_code(&element.code)));
        Ok(())
    }

    /// The field of the elements.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        with_storage!(&self.storage, |values| values.len())
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at a position.
    pub fn get(&self, position: usize) -> Option<Element> {
        with_storage!(&self.storage, |values| values.get(position).map(|value| Element::new(&self.field, value)))
    }

    /// The elements in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Element> {
        (0..self.len()).filter_map(|position| self.get(position))
    }

    /// Each element's [`to_word`](Element::to_word), if all have one.
    pub fn to_words(&self) -> Option<Vec<u64>> {
        with_storage!(&self.storage, |values| values.iter().map(Stored::word).collect())
    }

    #[inline]
    pub(crate) fn check_room(&self, more: usize) -> Result<()> {
        with_storage!(&self.storage, |values| memory::check_room(values, more))
    }

    /// What a copy takes, without the digits of large numbers.
    pub(crate) fn bytes(&self) -> usize {
        with_storage!(&self.storage, |values| size_of_val(&values[..]))
    }

    /// `values` are bare elements of `field`, in its own arithmetic or as [`Wide`](super::Wide) ones.
    pub(crate) fn wrap<E: Stored>(field: &Field, values: Vec<E>) -> Self {
        Self::of_storage(field, E::wrap(values))
    }

    fn of_storage(field: &Field, storage: Storage) -> Self {
        fn narrow<E: TryFrom<UBig>>(codes: Vec<UBig>) -> Vec<E> {
            codes.into_iter().map(|code| code.try_into().ok().expect("the code of an element")).collect()
        }
        let storage = match (field.kind(), storage) {
            (Kind::Binary(_), Storage::Integers(codes)) => Storage::Bytes(narrow(codes)),
            (Kind::SmallPrime(_) | Kind::Table(_), Storage::Integers(codes)) => Storage::Halves(narrow(codes)),
            (Kind::WordPrime(_), Storage::Integers(codes)) => Storage::Words(narrow(codes)),
            (_, storage) => storage,
        };
        Self { field: field.clone(), storage }
    }

    /// The bare elements, for any arithmetic of this vector's field.
    pub(crate) fn values_in<F: Arithmetic>(&self, field: &F) -> Cow<'_, [F::Element]> {
        match F::Element::view(&self.storage) {
            Some(values) => values.into(),
            None => self.iter().map(|element| element.value(field)).collect(),
        }
    }

    /// The bare elements, for the arithmetic behind this vector's field.
    pub(crate) fn values<F: Arithmetic>(&self, _field: &F) -> &[F::Element] {
        F::Element::view(&self.storage).expect("the vector's own field")
    }

    pub(crate) fn values_mut<F: Arithmetic>(&mut self, _field: &F) -> &mut Vec<F::Element> {
        F::Element::view_mut(&mut self.storage).expect("the vector's own field")
    }
}

/// A type of bare element.
pub(crate) trait Stored: Sized {
    fn wrap(values: Vec<Self>) -> Storage;
    fn view(storage: &Storage) -> Option<&[Self]>;
    fn view_mut(storage: &mut Storage) -> Option<&mut Vec<Self>>;
    fn code(&self) -> Ratio;
    /// `code` is that of an element.
    fn of_code(code: &Ratio) -> Self;
    /// The code, if it is a whole number below 2^64.
    fn word(&self) -> Option<u64>;
}

macro_rules! stored {
    ($($element:ty, $variant:ident, $of_code:expr, $word:expr;)*) => {$(
        impl Stored for $element {
            fn wrap(values: Vec<Self>) -> Storage {
                Storage::$variant(values)
            }

            fn view(storage: &Storage) -> Option<&[Self]> {
                if let Storage::$variant(values) = storage { Some(values) } else { None }
            }

            fn view_mut(storage: &mut Storage) -> Option<&mut Vec<Self>> {
                if let Storage::$variant(values) = storage { Some(values) } else { None }
            }

            fn code(&self) -> Ratio {
                self.to_owned().into()
            }

            fn of_code(code: &Ratio) -> Self {
                $of_code(code)
            }

            #[inline]
            fn word(&self) -> Option<u64> {
                $word(self)
            }
        }
    )*};
}

stored! {
    u8, Bytes, whole, |&value| Some(u64::from(value));
    u32, Halves, whole, |&value| Some(u64::from(value));
    u64, Words, whole, |&value| Some(value);
    UBig, Integers, whole, |value| u64::try_from(value).ok();
    Ratio, Fractions, Ratio::clone, |value: &Ratio| u64::try_from(value.numerator()).ok().filter(|_| value.is_int());
}

fn whole<T: TryFrom<IBig>>(code: &Ratio) -> T {
    code.numerator().clone().try_into().ok().expect("the code of an element")
}
