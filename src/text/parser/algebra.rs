//! What the parser asks of its caller.

use dashu_int::IBig;

use crate::error::quoted;
use crate::{Error, Result};

/// What the operations of an expression mean.
pub(crate) trait Algebra {
    type Value;

    fn number(&self, n: &IBig) -> Result<Self::Value>;
    fn name(&self, name: &str) -> Result<Self::Value>;
    fn neg(&self, a: Self::Value) -> Result<Self::Value>;
    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn mul(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn div(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn pow(&self, base: Self::Value, exponent: i64) -> Result<Self::Value>;

    /// The arguments come unread, so that they can be evaluated in another algebra. `n!` is a call of `factorial`.
    fn call(&self, name: Source, _arguments: &[Source]) -> Result<Self::Value, Fault> {
        Err(name.not_a_function())
    }

    /// A power whose exponent holds a name, such as `2^n`.
    fn symbolic_pow(&self, _base: Self::Value, exponent: Source) -> Result<Self::Value, Fault> {
        Err(exponent.fault(Error::input(format!("the exponent {} is not a number", quoted(exponent.text)))))
    }

    /// What a name is, if it is known. An unknown word made of known ones is their product.
    fn role(&self, _name: &str) -> Option<Role> {
        None
    }

    /// Whether `0.5` and `1e-3` are exact fractions.
    fn reads_decimals(&self) -> bool {
        false
    }

    /// Whether `x2y` is x^2*y, as Singular prints it.
    fn reads_short_powers(&self) -> bool {
        false
    }

    /// Whether `1/2x` is x/2, as it must be where nothing is divided by x.
    fn reads_leading_fractions(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A bracket after it opens another factor.
    Value,
    /// It may take its argument as a subscript, as in `a_n`.
    Function,
}

/// A piece of text, and where it starts in the whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'a> {
    pub(crate) text: &'a str,
    pub(crate) offset: usize,
    pub(super) depth: usize,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str, offset: usize) -> Self {
        Self { text, offset, depth: 0 }
    }

    pub(crate) fn fault(self, error: Error) -> Fault {
        Fault { offset: self.offset, error }
    }

    pub(crate) fn not_a_function(self) -> Fault {
        self.fault(Error::input(format!("{} is not a function; write * for a product", quoted(self.text))))
    }
}

/// An error, and the byte offset of its cause.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) offset: usize,
    pub(crate) error: Error,
}

impl Fault {
    /// Names the place within `text`, which the offset counts into.
    pub(crate) fn within(self, text: &str) -> Error {
        let column = text[..self.offset].chars().count() + 1;
        self.error.at(format_args!("{}, column {column}", quoted(text))).with_position(None, column)
    }
}
