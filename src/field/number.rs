//! Integers and fractions of any size, as callers give and take them without text.

use std::fmt;

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

use super::{Arithmetic, Element, Field, Ratio, Vector, with_field};
use crate::{Error, Result};

/// An integer or a fraction in lowest terms. Long ones come and go as *limbs*: 64-bit digits, lowest first.
///
/// ```
/// use recurra::{Field, Number, Vector};
///
/// let mut terms = Vector::from_numbers(&Field::rationals(), [-3, 5])?;
/// terms.push_number(Number::from_limbs(true, &[0, 1]).over(6)?)?;
/// let last = terms.get(2).unwrap().number();
/// assert_eq!(last.to_string(), "-9223372036854775808/3");
/// assert_eq!((last.numerator_limbs(), last.denominator_limbs()), (&[1 << 63][..], &[3][..]));
/// assert_eq!(Field::prime(7)?.element_of(-1)?.number().to_i128(), Some(6));
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) Ratio);

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Number {
            fn from(n: $integer) -> Self {
                Self(n.into())
            }
        }
    )*};
}
from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Number {
    /// The integer with this sign and these limbs.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let sign = if negative { Sign::Negative } else { Sign::Positive };
        Self(IBig::from_parts(sign, UBig::from_words(limbs)).into())
    }

    /// The quotient, unless the divisor is zero.
    pub fn over(self, divisor: impl Into<Self>) -> Result<Self> {
        let divisor = divisor.into().0;
        if divisor.is_zero() { Err(Error::input("division by zero")) } else { Ok(Self(&self.0 * &divisor.inverse())) }
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    /// Whether its denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.0.is_int()
    }

    /// The limbs of the numerator's size; none for zero.
    pub fn numerator_limbs(&self) -> &[u64] {
        self.0.numerator().as_sign_words().1
    }

    /// The limbs of the denominator.
    pub fn denominator_limbs(&self) -> &[u64] {
        self.0.denominator().as_words()
    }

    /// Its value, if it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        self.0.numerator().try_into().ok().filter(|_| self.is_integer())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, out)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Element {
    /// The number that stands for it: itself over QQ, its residue from 0 up in GF(p), and its coefficients as base-p
    /// digits in GF(p^k).
    pub fn number(&self) -> Number {
        Number(self.code().clone())
    }
}

impl Vector {
    /// Numbers, each read as by [`push_number`](Self::push_number). An error names the position, counted from 0.
    pub fn from_numbers(field: &Field, numbers: impl IntoIterator<Item = impl Into<Number>>) -> Result<Self> {
        let mut vector = Self::new(field);
        for number in numbers {
            vector.push_number(number).map_err(|error| error.at(format_args!("term {}", vector.len())))?;
        }
        Ok(vector)
    }

    /// Appends a number. A whole one from 0 up is read as by [`push_word`](Self::push_word), and any other is taken
    /// into the prime field.
    pub fn push_number(&mut self, number: impl Into<Number>) -> Result<()> {
        self.push_fraction(number.into().0)
    }

    fn push_fraction(&mut self, fraction: Ratio) -> Result<()> {
        if fraction.is_int() {
            return self.push_integer(fraction.into_parts().0);
        }
        self.check_room(1)?;
        with_field!(self.field().clone(), |field| {
            let value = field.fraction(&fraction).ok_or_else(|| Error::input("the denominator has no inverse here"))?;
            self.values_mut(field).push(value);
        });
        Ok(())
    }
}

impl Field {
    /// The element that a number stands for, read as by [`Vector::push_number`].
    pub fn element_of(&self, number: impl Into<Number>) -> Result<Element> {
        let mut single = Vector::new(self);
        single.push_number(number)?;
        Ok(single.get(0).expect("just pushed"))
    }
}
