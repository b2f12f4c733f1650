//! Reading and printing the names of fields.

use std::fmt;
use std::str::FromStr;

use dashu_base::BitTest;
use dashu_int::UBig;

use super::parser::{Constants, parse, whole_number};
use super::print::{self, Sum};
use crate::error::quoted;
use crate::field::{Rationals, Stored};
use crate::{Control, Error, ErrorKind, Field, Limit, Order, Result, Ring};

impl Field {
    /// Reads `QQ`, `GF(p)`, `GF(p^k)`, `GF(q)` or `ZZ/m`, and spellings such as `Q`, `F_7`, `Z/7Z` or `7`. The size may
    /// be an expression, as in `GF(2^61 - 1)` or `ZZ/(1e9+7)`. An extension takes its polynomial in `a` from `modulus`,
    /// and otherwise Conway's, up to 2^20 elements.
    pub fn parse(name: &str, modulus: Option<&str>, control: &Control) -> Result<Self> {
        let unknown = || Error::input(format!("{} is not a field; write QQ, GF(p), GF(p^k) or ZZ/m", quoted(name)));
        let read_size = |text| size(text, control).map_err(|error| error.at(quoted(name)));
        let field = match Spelling::of(name.trim()).ok_or_else(unknown)? {
            Spelling::Rationals | Spelling::Number("0") => Self::rationals(),
            Spelling::Galois(text) => galois(name, text, &read_size(text)?, modulus, control)?,
            Spelling::Number(text) if modulus.is_some() => galois(name, text, &read_size(text)?, modulus, control)?,
            Spelling::Residues(text) => modulo(read_size(text)?, control).map_err(|error| error.at(quoted(name)))?,
            Spelling::Number(text) => {
                let size = read_size(text)?;
                if Self::split_size(&size, control).is_ok_and(|(_, degree)| degree > 1) {
                    let readings = format!("the field GF({text}) or the integers modulo it, ZZ/{text}");
                    return Err(Error::input(format!("{} may be {readings}; write one of these", quoted(name))));
                }
                modulo(size, control).map_err(|error| error.at(quoted(name)))?
            }
        };
        if modulus.is_some() && field.degree() == 1 {
            return Err(Error::input(format!("{} is not an extension, so it takes no modulus", quoted(name))));
        }
        Ok(field)
    }

    /// The polynomial in `a` that defines an extension.
    pub fn modulus(&self) -> Option<String> {
        (self.degree() > 1).then(|| {
            let mut text = String::new();
            let mut sum = Sum::new(&mut text);
            for (exponent, digit) in self.modulus_coefficients().iter().enumerate().rev() {
                sum.add_whole(digit, exponent == 0, |out| print::power(out, "a", exponent as u64));
            }
            text
        })
    }
}

/// A field's name, with the text of its size.
enum Spelling<'a> {
    Rationals,
    Galois(&'a str),
    Residues(&'a str),
    Number(&'a str),
}

impl<'a> Spelling<'a> {
    fn of(name: &'a str) -> Option<Self> {
        let is_size = |text: &&str| text.starts_with(|c: char| c.is_ascii_digit() || c == '(' || c == '{');
        let after = |prefixes: &[&str]| {
            prefixes.iter().find_map(|prefix| {
                let (start, rest) = name.split_at_checked(prefix.len())?;
                let rest = Some(rest.trim_start_matches(['_', ' '])).filter(is_size)?;
                let size = rest.trim_end_matches(['Z', 'z']).trim_end_matches(['*', ' ']);
                let size = size.strip_prefix('{').and_then(|size| size.strip_suffix('}')).unwrap_or(size);
                start.eq_ignore_ascii_case(prefix).then_some(size)
            })
        };
        if ["QQ", "Q", "rationals"].iter().any(|own| name.eq_ignore_ascii_case(own)) {
            return Some(Self::Rationals);
        }
        let galois = after(&["GF", "FF", "F", "FiniteField"]).map(Self::Galois);
        let residues = || after(&["ZZ/", "Z/", "Zmod", "Integers", "mod"]).map(Self::Residues);
        galois.or_else(residues).or(Some(name).filter(is_size).map(Self::Number))
    }
}

/// The integers modulo `size`.
fn modulo(size: UBig, control: &Control) -> Result<Field> {
    if size < UBig::from(2u8) {
        return Err(Error::input("the modulus must be a whole number from 2 on"));
    }
    Field::of_modulus(size, control)
}

/// The field of `size` elements, which `name` spells as `text`.
fn galois(name: &str, text: &str, size: &UBig, modulus: Option<&str>, control: &Control) -> Result<Field> {
    let advise = |error: Error| {
        if error.kind() != ErrorKind::Input || *size < UBig::from(2u8) {
            return error;
        }
        let is_bracketed = text.starts_with('(') && text.find(')') == Some(text.len() - 1);
        let size = if is_bracketed { &text[1..text.len() - 1] } else { text };
        Error::input(format!("{error}. The integers modulo {size:.40} are ZZ/{size:.40}"))
    };
    let (p, degree) = Field::split_size(size, control).map_err(|error| advise(error).at(quoted(name)))?;
    match modulus {
        _ if degree == 1 => Ok(Field::of_prime(p)),
        None => Field::extension(p, degree, None, control).map_err(advise),
        Some(text) => {
            let modulus = read_modulus(&p, degree, text, control).map_err(|error| error.at("modulus"))?;
            Field::extension(p, degree, Some(modulus), control)
        }
    }
}

/// The value of an expression, or 0 unless that is a whole number.
fn size(text: &str, control: &Control) -> Result<UBig> {
    // A plain power is sized up first, so that the message is about the field.
    let number = |text: &str| {
        let digits = text.trim_matches(['(', ')', ' ']);
        digits.bytes().all(|c| c.is_ascii_digit()).then(|| whole_number(digits, control).ok())
    };
    if let Some((base, exponent)) =
        text.split_once('^').and_then(|(base, exponent)| number(base)?.zip(number(exponent)?))
    {
        control.check(Limit::FieldBits, exponent * base.bit_len().saturating_sub(1), "the field's size in bits")?;
    }
    let size = parse(&Constants { field: &Rationals, control }, &text.replace(['e', 'E'], "*10^"), control)?;
    let size = size.numerator().as_ubig().filter(|_| size.is_int()).unwrap_or(&UBig::ZERO).clone();
    control.check(Limit::FieldBits, size.bit_len(), "the field's size in bits").map(|()| size)
}

/// The coefficients, made monic, constant first.
fn read_modulus(p: &UBig, degree: usize, text: &str, control: &Control) -> Result<Vec<UBig>> {
    let expanded = of_bits(text).filter(|_| *p == 2u8.into());
    let polynomial = expanded.as_deref().unwrap_or(text);
    let variable = if polynomial.contains('x') { "x" } else { "a" };
    let ring = Ring::new(&Field::of_prime(p.clone()), vec![variable.into()], Order::lex(1))?;
    let modulus = ring.parse(polynomial, control)?;
    let leading = modulus.iter().next().filter(|(term, _)| term.exponents()[0] as usize == degree);
    let Some(scale) = leading.and_then(|(_, coefficient)| coefficient.inverse()) else {
        return Err(Error::input(format!("{} must have degree {degree}", quoted(text))));
    };
    let mut coefficients = vec![UBig::ZERO; degree + 1];
    for (term, coefficient) in modulus.iter() {
        coefficients[term.exponents()[0] as usize] = Stored::of_code((&coefficient * &scale).code());
    }
    Ok(coefficients)
}

/// The polynomial whose coefficients are the bits of a number such as `0x11b`.
fn of_bits(text: &str) -> Option<String> {
    let digits = text.trim().strip_prefix("0x")?.chars().rev().map(|digit| digit.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    let exponents = (0..4 * digits.len()).filter(|bit| digits[bit / 4] >> (bit % 4) & 1 == 1);
    Some(exponents.fold("0".into(), |sum, exponent| sum + &format!(" + a^{exponent}")))
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::parse(name, None, &Control::new())
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.degree() {
            _ if self.is_rationals() => out.write_str("QQ"),
            _ if !self.is_field() => write!(out, "ZZ/{}", self.characteristic()),
            1 => write!(out, "GF({})", self.characteristic()),
            degree => write!(out, "GF({}^{degree})", self.characteristic()),
        }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
