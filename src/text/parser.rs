//! Evaluates an expression in one pass, in whatever algebra the caller gives.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = factor {("*" | "/") factor}
//! factor  = {"+" | "-"} atom [("^" | "**") factor]
//! atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
//! ```

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Constants;
use crate::error::quoted;
use crate::field::Rationals;
use crate::{Control, Error, Limit, Result};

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

    /// The arguments come unread, so that they can be evaluated in another algebra.
    fn call(&self, name: Source, _arguments: &[Source]) -> Result<Self::Value, Fault> {
        Err(name.fault(Error::input(format!("{} is not a function; write * for a product", quoted(name.text)))))
    }
}

/// A piece of text, and where it starts in the whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'a> {
    pub(crate) text: &'a str,
    pub(crate) offset: usize,
    depth: usize,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str, offset: usize) -> Self {
        Self { text, offset, depth: 0 }
    }

    pub(crate) fn fault(self, error: Error) -> Fault {
        Fault { offset: self.offset, error }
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
        self.error.at(format_args!("{}, column {}", quoted(text), text[..self.offset].chars().count() + 1))
    }
}

/// The value of a whole text, with errors that quote it.
pub(crate) fn parse<A: Algebra>(algebra: &A, text: &str, control: &Control) -> Result<A::Value> {
    evaluate(algebra, Source::new(text, 0), control).map_err(|fault| fault.within(text))
}

pub(crate) fn evaluate<A: Algebra>(algebra: &A, source: Source, control: &Control) -> Result<A::Value, Fault> {
    let mut parser = Parser { source, at: 0, depth: source.depth, operations: 0, control };
    let value = parser.sum(algebra)?;
    match parser.peek() {
        None => Ok(value),
        Some(_) => Err(parser.unexpected("an operator")),
    }
}

/// The number that a run of decimal digits spells.
pub(crate) fn whole_number(digits: &str, control: &Control) -> Result<IBig> {
    if let Ok(word) = digits.parse::<u64>() {
        return Ok(word.into());
    }
    control.check(Limit::NumberBits, digits.len() * 3, "a number's size in bits")?;
    UBig::from_str_radix(digits, 10).map(IBig::from).map_err(|_| Error::input("expected digits"))
}

struct Parser<'a> {
    source: Source<'a>,
    at: usize,
    depth: usize,
    operations: usize,
    control: &'a Control,
}

impl<'a> Parser<'a> {
    fn sum<A: Algebra>(&mut self, algebra: &A) -> Result<A::Value, Fault> {
        let mut sum = self.product(algebra)?;
        // The sign belongs to the next factor.
        while matches!(self.peek(), Some(b'+' | b'-')) {
            let (at, next) = (self.at, self.product(algebra)?);
            sum = self.place(at, algebra.add(sum, next))?;
        }
        Ok(sum)
    }

    fn product<A: Algebra>(&mut self, algebra: &A) -> Result<A::Value, Fault> {
        let mut product = self.factor(algebra)?;
        while let Some(operator @ (b'*' | b'/')) = self.peek() {
            let at = self.at;
            self.at += 1;
            let next = self.factor(algebra)?;
            product =
                self.place(at, if operator == b'*' { algebra.mul(product, next) } else { algebra.div(product, next) })?;
        }
        Ok(product)
    }

    fn factor<A: Algebra>(&mut self, algebra: &A) -> Result<A::Value, Fault> {
        let mut negative = false;
        while let Some(sign @ (b'+' | b'-')) = self.peek() {
            negative ^= sign == b'-';
            self.at += 1;
        }
        let at = self.at;
        self.operations += 1;
        if self.operations.is_multiple_of(64) {
            self.place(at, self.control.checkpoint())?;
        }
        let mut value = self.atom(algebra)?;
        if self.take("^") || self.take("**") {
            let exponent = self.exponent()?;
            value = self.place(at, algebra.pow(value, exponent))?;
        }
        if negative { self.place(at, algebra.neg(value)) } else { Ok(value) }
    }

    fn exponent(&mut self) -> Result<i64, Fault> {
        let (at, numbers) = (self.at, Constants { field: &Rationals, control: self.control });
        let exponent: RBig = self.nested(|parser| parser.factor(&numbers))?;
        if !exponent.is_int() {
            return self.place(at, Err(Error::input("an exponent must be a whole number")));
        }
        let small = Some(exponent.numerator()).filter(|n| n.bit_len() < 63).and_then(|n| i64::try_from(n).ok());
        self.place(at, self.control.check(Limit::Exponent, small.map_or(u64::MAX, i64::unsigned_abs), "the exponent"))?;
        self.place(at, small.ok_or_else(|| Error::limit("the exponent is past 2^62")))
    }

    fn atom<A: Algebra>(&mut self, algebra: &A) -> Result<A::Value, Fault> {
        let at = self.at;
        match self.peek() {
            Some(b'0'..=b'9') => {
                let digits = self.run(|c| c.is_ascii_digit()).text;
                if self.rest().starts_with(b".") {
                    return self.place(at, Err(Error::input("decimals are not exact; write a fraction, such as 3/2")));
                }
                self.place(at, whole_number(digits, self.control).and_then(|n| algebra.number(&n)))
            }
            Some(c) if c.is_ascii_alphabetic() || c == b'_' => {
                let name = self.run(|c| c.is_ascii_alphanumeric() || c == b'_');
                if self.take("(") {
                    algebra.call(name, &self.nested(Self::arguments)?)
                } else {
                    self.place(at, algebra.name(name.text))
                }
            }
            _ if self.take("(") => {
                let value = self.nested(|parser| parser.sum(algebra))?;
                if self.take(")") { Ok(value) } else { Err(self.unexpected("an operator or \")\"")) }
            }
            _ => Err(self.unexpected("a number, a name or \"(\"")),
        }
    }

    /// Splits the text up to the closing bracket at its outermost commas.
    fn arguments(&mut self) -> Result<Vec<Source<'a>>, Fault> {
        let (mut arguments, mut start, mut open) = (Vec::new(), self.at, 0usize);
        while let Some(&c) = self.rest().first() {
            match c {
                b',' | b')' if open == 0 => {
                    arguments.push(self.since(start));
                    start = self.at + 1;
                    if c == b')' {
                        self.at += 1;
                        return Ok(arguments);
                    }
                }
                b'(' => open += 1,
                b')' => open -= 1,
                _ => {}
            }
            self.at += 1;
        }
        Err(self.unexpected("\")\""))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        // However far the limit is raised, the recursion must fit a host's stack.
        const DEEPEST: usize = 400;
        self.depth += 1;
        self.place(self.at, self.control.check(Limit::Nesting, self.depth, "the depth of brackets and powers"))?;
        if self.depth > DEEPEST {
            return self
                .place(self.at, Err(Error::limit(format!("brackets and powers cannot nest deeper than {DEEPEST}"))));
        }
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn rest(&self) -> &'a [u8] {
        &self.source.text.as_bytes()[self.at..]
    }

    /// Skips white space.
    fn peek(&mut self) -> Option<u8> {
        self.at += self.rest().iter().take_while(|c| c.is_ascii_whitespace()).count();
        self.rest().first().copied()
    }

    #[inline]
    fn take(&mut self, token: &str) -> bool {
        let found = self.peek().is_some() && self.rest().starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> Source<'a> {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&c| belongs(c)).count();
        self.since(start)
    }

    fn since(&self, start: usize) -> Source<'a> {
        Source { text: &self.source.text[start..self.at], offset: self.source.offset + start, depth: self.depth }
    }

    fn place<T>(&self, at: usize, result: Result<T>) -> Result<T, Fault> {
        result.map_err(|error| Fault { offset: self.source.offset + at, error })
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let found = self.source.text[self.at..].chars().next().map_or("the end".into(), |c| format!("\"{c}\""));
        Fault {
            offset: self.source.offset + self.at,
            error: Error::input(format!("expected {expected}, found {found}")),
        }
    }
}
