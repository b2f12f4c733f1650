//! The recursive descent.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::algebra::{Algebra, Fault, Source};
use super::constants::Constants;
use super::scanner::are_digits;
use super::scanner::{Scanner, Word};
use crate::field::{Ratio, Rationals};
use crate::integer::read_decimal;
use crate::{Control, Error, Limit, Result};

/// The value of a whole text, with errors that quote it.
pub(crate) fn parse<A: Algebra>(algebra: &A, text: &str, control: &Control) -> Result<A::Value> {
    evaluate(algebra, Source::new(text, 0), control).map_err(|fault| fault.within(text))
}

/// The same, where `left = right` or `left == right` stands for left less right.
pub(crate) fn parse_equation<A: Algebra>(algebra: &A, text: &str, control: &Control) -> Result<A::Value> {
    let Some((left, right)) = text.split_once('=') else { return parse(algebra, text, control) };
    let right = right.strip_prefix('=').unwrap_or(right);
    let side = |side, offset| evaluate(algebra, Source::new(side, offset), control).map_err(|fault| fault.within(text));
    algebra.add(side(left, 0)?, algebra.neg(side(right, text.len() - right.len())?)?)
}

pub(crate) fn evaluate<A: Algebra>(algebra: &A, source: Source, control: &Control) -> Result<A::Value, Fault> {
    let mut text = Scanner::new(source, control);
    let value = sum(algebra, &mut text)?;
    match text.peek() {
        None => Ok(value),
        Some(_) => Err(text.unexpected("an operator")),
    }
}

/// The number that a run of decimal digits spells.
pub(crate) fn whole_number(digits: &str, control: &Control) -> Result<IBig> {
    if let Ok(word) = digits.parse::<u64>() {
        return Ok(word.into());
    }
    control.check(Limit::NumberBits, digits.len() * 3, "a number's size in bits")?;
    if digits.is_empty() || !are_digits(digits.as_bytes()) {
        return Err(Error::input("expected digits"));
    }
    read_decimal(digits.as_bytes(), control)
}

fn sum<A: Algebra>(algebra: &A, text: &mut Scanner) -> Result<A::Value, Fault> {
    let mut sum = product(algebra, text)?;
    // The sign belongs to the next factor.
    while matches!(text.peek(), Some(b'+' | b'-')) {
        let at = text.at;
        let next = product(algebra, text)?;
        sum = text.place(at, algebra.add(sum, next))?;
    }
    Ok(sum)
}

fn product<A: Algebra>(algebra: &A, text: &mut Scanner) -> Result<A::Value, Fault> {
    // Where the last factor starts, and whether it was a divisor.
    let mut last = text.at;
    let mut was_divisor = false;
    let mut product = factor(algebra, text)?;
    loop {
        let operator = text.peek();
        let at = text.at;
        let divides = text.take("//") || text.take("/");
        if !divides && operator != Some(b'*') {
            if !text.has_adjacent_factor() {
                return Ok(product);
            }
            check_after_power(algebra, text, last)?;
            if was_divisor {
                check_after_divisor(algebra, text, last)?;
            }
        }
        text.at += usize::from(operator == Some(b'*'));
        last = text.at;
        was_divisor = divides;
        let next = factor(algebra, text)?;
        product = text.place(at, if divides { algebra.div(product, next) } else { algebra.mul(product, next) })?;
    }
}

/// Refuses the `n` of `2^2n`, which is seldom meant as a factor.
fn check_after_power<A: Algebra>(algebra: &A, text: &mut Scanner, start: usize) -> Result<(), Fault> {
    let Some((base, exponent)) = text.since(start).text.rsplit_once('^') else { return Ok(()) };
    let is_of_numbers = are_digits(exponent.as_bytes()) && !base.contains(|c: char| c.is_ascii_alphabetic());
    if !is_of_numbers || text.peek() == Some(b'(') || text.has_call(&|name| algebra.role(name)) {
        return Ok(());
    }
    text.place(text.at, Err(Error::input("this factor may be part of the exponent or not; write * or brackets")))
}

/// Refuses a factor that may be meant as part of the divisor before it.
fn check_after_divisor<A: Algebra>(algebra: &A, text: &mut Scanner, start: usize) -> Result<(), Fault> {
    let is_number = text.since(start).text.trim().bytes().all(|byte| byte.is_ascii_digit());
    if is_number && algebra.reads_leading_fractions() || text.has_call(&|name| algebra.role(name)) {
        return Ok(());
    }
    text.place(text.at, Err(Error::input("this factor may be part of the divisor or not; write * or brackets")))
}

fn factor<A: Algebra>(algebra: &A, text: &mut Scanner) -> Result<A::Value, Fault> {
    let is_negative = text.signs()?;
    let at = text.at;
    let mut value = atom(algebra, text)?;
    if text.peek() == Some(b'!') {
        let argument = text.since(at);
        text.at += 1;
        // The argument is read a second time, so factorials within factorials would double the work at each level.
        if argument.text.contains('!') {
            return text.place(at, Err(Error::input("a factorial is within a factorial")));
        }
        value = algebra.call(Source { text: "factorial", ..argument }, &[argument])?;
    }
    if text.take("^") || text.take("**") {
        value = match text.symbolic_exponent()? {
            Some(exponent) => algebra.symbolic_pow(value, exponent)?,
            None => {
                let exponent = exponent(text)?;
                text.place(at, algebra.pow(value, exponent))?
            }
        };
    }
    if is_negative { text.place(at, algebra.neg(value)) } else { Ok(value) }
}

fn exponent(text: &mut Scanner) -> Result<i64, Fault> {
    let at = text.at;
    let numbers = Constants { field: &Rationals, control: text.control };
    let exponent: Ratio = if text.take("{") {
        bracketed(&numbers, text, "}")?
    } else {
        text.descend()?;
        let exponent = factor(&numbers, text)?;
        text.ascend();
        exponent
    };
    if !exponent.is_int() {
        return text.place(at, Err(Error::input("an exponent must be a whole number")));
    }
    let small = Some(exponent.numerator()).filter(|n| n.bit_len() < 63).and_then(|n| i64::try_from(n).ok());
    text.place(at, text.control.check(Limit::Exponent, small.map_or(u64::MAX, i64::unsigned_abs), "the exponent"))?;
    text.place(at, small.ok_or_else(|| Error::limit("the exponent is past 2^62")))
}

fn atom<A: Algebra>(algebra: &A, text: &mut Scanner) -> Result<A::Value, Fault> {
    let at = text.at;
    match text.rest() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(algebra, text),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            match text.word(&|name| algebra.role(name), &|| algebra.reads_short_powers())? {
                Word::Call(name, arguments) => algebra.call(name, &arguments),
                Word::Name(name, "") => text.place(at, algebra.name(name.text)),
                Word::Name(name, digits) => {
                    let exponent = exponent(&mut Scanner::new(Source { text: digits, ..name }, text.control))?;
                    text.place(at, algebra.name(name.text).and_then(|base| algebra.pow(base, exponent)))
                }
            }
        }
        _ if text.take("(") => bracketed(algebra, text, ")"),
        _ => Err(text.unexpected("a number, a name or \"(\"")),
    }
}

fn bracketed<A: Algebra>(algebra: &A, text: &mut Scanner, closing: &str) -> Result<A::Value, Fault> {
    text.descend()?;
    let value = sum(algebra, text)?;
    text.ascend();
    if text.take(closing) { Ok(value) } else { Err(text.unexpected(&format!("an operator or \"{closing}\""))) }
}

fn number<A: Algebra>(algebra: &A, text: &mut Scanner) -> Result<A::Value, Fault> {
    let at = text.at;
    let whole = text.digits();
    let control = text.control;
    let integer = |digits: &str| whole_number(digits, control).and_then(|n| algebra.number(&n));
    let value = match text.rest() {
        [b'.' | b'e' | b'E', ..] if algebra.reads_decimals() => {
            let (fraction, exponent) = text.decimal_tail(&|name| algebra.role(name))?;
            // Without its last zeros, 1.0 is a number in characteristics 2 and 5 too.
            let fraction = fraction.trim_end_matches('0');
            let scale =
                algebra.number(&IBig::from(10)).and_then(|ten| algebra.pow(ten, exponent - fraction.len() as i64));
            integer(&format!("0{whole}{fraction}")).and_then(|digits| algebra.mul(digits, scale?))
        }
        [b'.', ..] => Err(Error::input("decimals are not exact; write a fraction, such as 3/2")),
        [b'x', first, ..] if whole == "0" && first.is_ascii_hexdigit() && algebra.reads_decimals() => {
            text.hexadecimal().and_then(|n| algebra.number(&n))
        }
        [b'x' | b'b', b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F', ..] if whole == "0" => {
            Err(Error::input("numbers in an expression are decimal"))
        }
        _ => integer(whole),
    };
    text.place(at, value)
}
