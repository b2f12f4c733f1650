//! Every limit on a problem's size, in one place.

use std::str::FromStr;

use crate::error::{Error, Result, choose};

/// A bound that turns a runaway problem into a `limit` error. [`Control::with_limit`](crate::Control::with_limit)
/// raises or lowers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Entries in one sequence, array or matrix.
    Size,
    /// Depth of brackets, powers and nested lists.
    Nesting,
    /// An exponent in an expression.
    Exponent,
    /// A shift in a difference equation.
    Shift,
    /// Bits in the number of elements of a finite field.
    FieldBits,
    /// Bits in a number that a power or a far term produces.
    NumberBits,
    /// Products of terms in multiplying out one expression.
    Expansion,
    /// Terms in a staircase.
    Staircase,
    /// Residues that interpolation holds at once.
    Samples,
    /// Bytes in an answer.
    AnswerBytes,
    /// Products of words in the search for the factors of integers that a period depends on.
    Factoring,
}

impl Limit {
    pub(crate) const COUNT: usize = Self::TABLE.len();

    /// In the order of the variants.
    const TABLE: [(Self, &'static str, u64); 11] = [
        (Self::Size, "size", 500_000_000),
        (Self::Nesting, "nesting", 100),
        (Self::Exponent, "exponent", 10_000_000),
        (Self::Shift, "shift", 100_000),
        (Self::FieldBits, "field_bits", 8192),
        (Self::NumberBits, "number_bits", 10_000_000),
        (Self::Expansion, "expansion", 5_000_000),
        (Self::Staircase, "staircase", 5_000_000),
        (Self::Samples, "samples", 40_000_000),
        (Self::AnswerBytes, "answer_bytes", 400_000_000),
        (Self::Factoring, "factoring", 4_000_000_000),
    ];

    /// Every limit.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::TABLE.iter().map(|row| row.0)
    }

    /// The name that requests and the command use.
    pub fn name(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    /// The bound that holds unless another is set.
    pub fn default_value(self) -> u64 {
        Self::TABLE[self as usize].2
    }
}

impl FromStr for Limit {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("limit", name, &Self::TABLE.map(|(limit, name, _)| (name, limit)))
    }
}
