//! Reads an expression by recursive descent, evaluating it on the way.

use crate::algebra::{Element, Field, Order, Polynomial, Ring, Term};
use crate::{Result, effort, invalid, unspecified};
use num_bigint::BigInt;
use num_traits::Signed;

impl Ring {
    /// A polynomial or, where the ring has functions, a linear expression in them or an equation.
    pub fn read(&self, text: &str) -> Result<Polynomial> {
        Reader { ring: self, rest: text.trim_ascii_start(), is_laurent: false }.whole()
    }

    /// A polynomial in the variables and their inverses.
    pub(crate) fn read_laurent(&self, text: &str) -> Result<Polynomial> {
        Reader { ring: self, rest: text.trim_ascii_start(), is_laurent: true }.whole()
    }
}

impl Field {
    pub fn read(&self, text: &str) -> Result<Element> {
        if let Ok(number) = text.trim().parse::<BigInt>() {
            let is_digits = !number.is_negative() && self.size().is_some_and(|size| number < size);
            return match self {
                Self::Extension { .. } if !is_digits => unspecified("a number that names no element"),
                _ => Ok(self.numbered(&number)),
            };
        }
        let constant = Ring::new(self.clone(), Vec::new(), Order::default()).read(text)?;
        Ok(if constant.is_zero() { self.zero() } else { constant.leading_coefficient().clone() })
    }
}

struct Reader<'a> {
    ring: &'a Ring,
    rest: &'a str,
    is_laurent: bool,
}

impl<'a> Reader<'a> {
    fn whole(mut self) -> Result<Polynomial> {
        let mut value = self.sum()?;
        if !self.ring.functions.is_empty() && self.take('=') {
            value = self.ring.sub(value, &self.sum()?);
        }
        if self.rest.is_empty() { Ok(value) } else { self.unexpected() }
    }

    fn sum(&mut self) -> Result<Polynomial> {
        let mut terms = self.product()?.terms().to_vec();
        while self.rest.starts_with(['+', '-']) {
            terms.extend_from_slice(self.product()?.terms());
        }
        Ok(self.ring.sum(terms))
    }

    fn product(&mut self) -> Result<Polynomial> {
        let mut product = self.signed()?;
        loop {
            let factor = if self.take('*') {
                self.signed()?
            } else if self.take('/') {
                let divisor = self.signed()?;
                self.inverse(&divisor)?
            } else {
                return Ok(product);
            };
            product = self.times(&product, &factor)?;
        }
    }

    fn signed(&mut self) -> Result<Polynomial> {
        if self.take('-') {
            Ok(self.ring.sub(Polynomial::default(), &self.signed()?))
        } else if self.take('+') {
            self.signed()
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Result<Polynomial> {
        let base = self.atom()?;
        if !self.take('^') {
            return Ok(base);
        }
        let base = if self.is_laurent && self.take('-') { self.inverse(&base)? } else { base };
        let exponent = self.small_number()?;
        (0..i64::BITS - exponent.leading_zeros()).rev().try_fold(self.ring.one(), |power, bit| {
            let square = self.times(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.times(&square, &base) } else { Ok(square) }
        })
    }

    fn atom(&mut self) -> Result<Polynomial> {
        let ring = self.ring;
        if self.take('(') {
            let inner = self.sum()?;
            return self.expect(')').map(|()| inner);
        }
        let word = self.word();
        if let (Ok(number), false) = (word.parse::<BigInt>(), word.contains('_')) {
            Ok(ring.constant(ring.field.integer(number)))
        } else if let Some(function) = ring.functions.iter().position(|name| name == word) {
            Ok(ring.term(Term { exponents: self.shifts()?, component: function + 1 }))
        } else if let Some(element) = ring.field.named(word) {
            Ok(ring.constant(element))
        } else if let Some(variable) = ring.variables.iter().position(|name| name == word) {
            Ok(ring.variable(variable))
        } else {
            invalid(format!("the unknown name '{word}'"))
        }
    }

    /// The arguments of a function, such as `(n+1,k)`.
    fn shifts(&mut self) -> Result<Vec<i64>> {
        let mut shifts = Vec::new();
        for index in &self.ring.variables {
            self.expect(if shifts.is_empty() { '(' } else { ',' })?;
            if self.word() != index {
                return invalid(format!("an argument that is not a shift of {index}"));
            }
            let sign = if self.take('-') { -1 } else { i64::from(self.take('+')) };
            shifts.push(if sign == 0 { 0 } else { sign * self.small_number()? });
        }
        self.expect(')').map(|()| shifts)
    }

    /// The product as it is written on paper, where a coefficient commutes with an unknown.
    fn times(&self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
        effort::check()?;
        match (f.is_constant(), g.is_constant()) {
            (false, false) if !self.ring.functions.is_empty() => invalid("a product of unknowns"),
            (false, true) => Ok(self.ring.mul(g, f)),
            _ => Ok(self.ring.mul(f, g)),
        }
    }

    fn inverse(&self, f: &Polynomial) -> Result<Polynomial> {
        let (ring, one) = (self.ring, self.ring.unit(0));
        match f.terms() {
            [(term, coefficient)] if self.is_laurent || f.is_constant() => {
                Ok(ring.sum([(one.times(&one.over(term)), ring.field.inverse(coefficient))]))
            }
            _ => invalid("a divisor that has no inverse"),
        }
    }

    fn small_number(&mut self) -> Result<i64> {
        match self.word().parse() {
            Ok(number @ 0..=1_000_000) => Ok(number),
            _ => unspecified("an exponent or shift that is not a small whole number"),
        }
    }

    fn word(&mut self) -> &'a str {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest.trim_ascii_start();
        word
    }

    fn take(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).inspect(|rest| self.rest = rest.trim_ascii_start()).is_some()
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.take(symbol) { Ok(()) } else { self.unexpected() }
    }

    fn unexpected<T>(&self) -> Result<T> {
        invalid(format!("cannot read '{:.20}'", self.rest))
    }
}
