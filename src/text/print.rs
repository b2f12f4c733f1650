//! Printing sums of terms so that Singular, Maple, CoCoA, Macaulay2 and PARI/GP all read them.

use std::fmt::{self, Write};

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::IBig;

use crate::field::{Arithmetic, Binary, Ratio, Rationals, SmallPrime, Stored, TableField, Wide, WordPrime, with_field};
use crate::integer::write_decimal;
use crate::multivariate::HilbertSeries;
use crate::multivariate::rational::{Layout, Poly};
use crate::{Element, Vector, parallel};

#[inline]
pub(crate) fn word(out: &mut String, word: u64) {
    out.push_str(itoa::Buffer::new().format(word));
}

#[inline]
pub(crate) fn power(out: &mut String, name: &str, exponent: u64) {
    out.push_str(name);
    if exponent != 1 {
        out.push('^');
        word(out, exponent);
    }
}

pub(crate) fn monomial(out: &mut String, names: &[String], exponents: &[u32]) {
    let start = out.len();
    for (name, &exponent) in names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
        if out.len() > start {
            out.push('*');
        }
        power(out, name, exponent.into());
    }
    if out.len() == start {
        out.push('1');
    }
}

/// Appends terms, with the signs between them. Each comes as a coefficient, whether it stands alone, and a function
/// that writes the monomial if it does not.
pub(crate) struct Sum<'a> {
    out: &'a mut String,
    started: bool,
}

impl<'a> Sum<'a> {
    pub(crate) fn new(out: &'a mut String) -> Self {
        Self { out, started: false }
    }

    /// For terms that follow others, written elsewhere.
    pub(crate) fn continued(out: &'a mut String) -> Self {
        Self { out, started: true }
    }

    /// Writes the sign of the next term, and gives the text for the rest of it.
    #[inline]
    pub(crate) fn next(&mut self, negative: bool) -> &mut String {
        match (std::mem::replace(&mut self.started, true), negative) {
            (true, false) => self.out.push_str(" + "),
            (true, true) => self.out.push_str(" - "),
            (false, true) => self.out.push('-'),
            (false, false) => {}
        }
        self.out
    }

    #[inline]
    pub(crate) fn add_whole(&mut self, value: &impl Stored, alone: bool, monomial: impl FnOnce(&mut String)) {
        match value.word() {
            Some(0) => return,
            Some(1) if !alone => return monomial(self.next(false)),
            Some(small) => word(self.next(false), small),
            None => display(self.next(false), value.code()),
        }
        self.times(alone, monomial);
    }

    fn add_fraction(&mut self, value: &Ratio, alone: bool, monomial: impl FnOnce(&mut String)) {
        if value.is_zero() {
            return;
        }
        let (size, out) = (value.numerator().unsigned_abs(), self.next(value.sign() == Sign::Negative));
        match (value.is_int(), alone) {
            (true, false) if size.is_one() => return monomial(out),
            (true, _) => write_decimal(out, &size),
            (false, _) => {
                out.extend((!alone).then_some('('));
                write_decimal(out, &size);
                out.push('/');
                write_decimal(out, value.denominator());
                out.extend((!alone).then_some(')'));
            }
        }
        self.times(alone, monomial);
    }

    /// The coefficient is a polynomial in `a`, given constant first.
    fn add_digits(&mut self, digits: &[impl Stored], alone: bool, monomial: impl FnOnce(&mut String)) {
        let add_all = |sum: &mut Sum| {
            for (exponent, digit) in digits.iter().enumerate().rev() {
                sum.add_whole(digit, exponent == 0, |out| power(out, "a", exponent as u64));
            }
        };
        match digits[1..].iter().filter(|digit| digit.word() != Some(0)).count() {
            0 => return self.add_whole(&digits[0], alone, monomial),
            count if alone || count == 1 && digits[0].word() == Some(0) => add_all(self),
            _ => {
                self.next(false).push('(');
                add_all(&mut Sum::new(self.out));
                self.out.push(')');
            }
        }
        self.times(alone, monomial);
    }

    #[inline]
    fn times(&mut self, alone: bool, monomial: impl FnOnce(&mut String)) {
        if !alone {
            self.out.push('*');
            monomial(self.out);
        }
    }

    /// An empty sum is 0.
    pub(crate) fn finish(self) {
        if !self.started {
            self.out.push('0');
        }
    }
}

/// A polynomial with packed monomials and whole coefficients, or its negative.
pub(crate) fn packed<'a>(
    out: &mut String,
    names: impl Iterator<Item = &'a String> + Clone,
    layout: &Layout,
    poly: &Poly,
    negate: bool,
) {
    let mut sum = Sum::new(out);
    // Each power follows a `*`. Neighbouring terms share their first powers, which are then written only once.
    let mut powers = String::new();
    let mut starts = [0; Layout::MAX_VARIABLES];
    let mut previous = 0;
    for (monomial, c) in poly.terms() {
        if let Some(first) = layout.first_variable(std::mem::replace(&mut previous, *monomial) ^ monomial) {
            powers.truncate(starts[first]);
            for (variable, name) in names.clone().enumerate().skip(first) {
                starts[variable] = powers.len();
                if let exponent @ 1.. = layout.exponent(*monomial, variable) {
                    powers.push('*');
                    power(&mut powers, name, exponent.into());
                }
            }
        }
        size_times(sum.next((c.sign() == Sign::Negative) != negate), c, &powers);
    }
    sum.finish();
}

/// The size of `c`, times powers that each follow a `*`.
fn size_times(out: &mut String, c: &IBig, powers: &str) {
    match c.as_sign_words().1 {
        [1] if !powers.is_empty() => return out.push_str(&powers[1..]),
        &[size] => word(out, size),
        &[low, high] => out.push_str(itoa::Buffer::new().format(u128::from(high) << 64 | u128::from(low))),
        _ => write_decimal(out, &c.unsigned_abs()),
    }
    out.push_str(powers);
}

pub(crate) fn display(out: &mut String, value: impl fmt::Display) {
    write!(out, "{value}").expect("a string takes any text");
}

/// A field whose elements can stand as coefficients.
pub(crate) trait Printable: Arithmetic {
    /// Adds `value` times a monomial, as [`Sum`] describes; nothing if `value` is zero.
    #[inline]
    fn add_to(&self, sum: &mut Sum, value: &Self::Element, alone: bool, monomial: impl FnOnce(&mut String)) {
        sum.add_whole(value, alone, monomial);
    }

    fn write(&self, out: &mut String, value: &Self::Element) {
        let mut sum = Sum::new(out);
        self.add_to(&mut sum, value, true, |_| {});
        sum.finish();
    }
}

impl Printable for Binary {}
impl Printable for SmallPrime {}
impl Printable for WordPrime {}

impl Printable for Rationals {
    fn add_to(&self, sum: &mut Sum, value: &Ratio, alone: bool, monomial: impl FnOnce(&mut String)) {
        sum.add_fraction(value, alone, monomial);
    }
}

impl Printable for TableField {
    fn add_to(&self, sum: &mut Sum, value: &u32, alone: bool, monomial: impl FnOnce(&mut String)) {
        sum.add_digits(&self.digits(*value).collect::<smallvec::SmallVec<[u32; 20]>>(), alone, monomial);
    }
}

impl Printable for Wide {
    fn add_to(&self, sum: &mut Sum, value: &Self::Element, alone: bool, monomial: impl FnOnce(&mut String)) {
        match self {
            Self::Prime(_) => sum.add_whole(value, alone, monomial),
            Self::Extension(field) => sum.add_digits(&field.digits(value), alone, monomial),
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        with_field!(self.field(), |field| field.write(&mut text, &self.value(field)));
        out.pad(&text)
    }
}

impl fmt::Display for HilbertSeries {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, poles) = self.cancelled();
        let mut text = String::new();
        let mut sum = Sum::new(&mut text);
        for (degree, c) in &numerator {
            sum.add_fraction(&c.clone().into(), *degree == 0, |out| power(out, "t", *degree));
        }
        sum.finish();
        if poles > 0 {
            text = if numerator.len() == 1 { text + "/" } else { format!("({text})/") };
            power(&mut text, "(1 - t)", poles as u64);
        }
        out.pad(&text)
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Debug for Vector {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}

impl Vector {
    /// The text of the polynomial in `variable` that has these coefficients, constant first.
    pub fn format_polynomial(&self, variable: &str) -> String {
        let mut text = String::new();
        self.write_polynomial(&mut text, variable);
        text
    }

    pub(crate) fn write_polynomial(&self, out: &mut String, variable: &str) {
        with_field!(self.field(), |field| {
            let coefficients = self.values(field);
            let length = coefficients.iter().rposition(|value| !field.is_zero(value)).map_or(0, |degree| degree + 1);
            dense(out, length, |sum, i| {
                field.add_to(sum, &coefficients[i], i == 0, |out| power(out, variable, i as u64))
            });
        });
    }
}

/// Calls `add` for each position from the last, which is not zero, down; with threads, for two halves side by side.
pub(crate) fn dense(out: &mut String, length: usize, add: impl Fn(&mut Sum, usize) + Sync) {
    let write = |mut sum: Sum, positions: std::ops::Range<usize>| {
        positions.rev().for_each(|position| add(&mut sum, position));
        sum.finish();
    };
    let middle = if parallel::threads() > 1 { length / 2 } else { 0 };
    let mut lower = String::new();
    parallel::join(|| write(Sum::new(out), middle..length), || write(Sum::continued(&mut lower), 0..middle));
    out.push_str(&lower);
}
