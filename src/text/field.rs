//! Reading and printing the names of fields.

use std::fmt;
use std::str::FromStr;

use dashu_base::BitTest;
use dashu_int::UBig;

use super::Constants;
use super::parser::{parse, whole_number};
use super::print::{self, Sum};
use crate::error::quoted;
use crate::field::{Rationals, Stored};
use crate::{Control, Error, Field, Limit, Order, Result, Ring};

impl Field {
    /// Reads `QQ`, `GF(p)`, `GF(p^k)` or `GF(q)`; the size may be an expression, as in `GF(2^61 - 1)`. An extension
    /// takes its polynomial in `a` from `modulus`, and otherwise Conway's, up to 2^20 elements.
    pub fn parse(name: &str, modulus: Option<&str>, control: &Control) -> Result<Self> {
        let inner = name.trim().strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')'));
        let (p, degree) = match inner {
            Some(size) => split_size(size, control).map_err(|error| error.at(quoted(name)))?,
            None if name.trim() == "QQ" => (UBig::ZERO, 1),
            None => return Err(Error::input(format!("{} is not a field; write QQ, GF(p) or GF(p^k)", quoted(name)))),
        };
        match (degree, modulus) {
            (1, Some(_)) => Err(Error::input(format!("{} is not an extension, so it takes no modulus", quoted(name)))),
            (1, None) if p.is_zero() => Ok(Self::rationals()),
            (1, None) => Ok(Self::of_prime(p)),
            _ => {
                let modulus = modulus.map(|text| read_modulus(&p, degree, text, control));
                Self::extension(p, degree, modulus.transpose().map_err(|error| error.at("modulus"))?, control)
            }
        }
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

fn split_size(text: &str, control: &Control) -> Result<(UBig, usize)> {
    // A plain power is sized up first, so that the message is about the field.
    let number =
        |text: &str| text.trim().bytes().all(|c| c.is_ascii_digit()).then(|| whole_number(text.trim(), control).ok());
    if let Some((base, exponent)) =
        text.split_once('^').and_then(|(base, exponent)| number(base)?.zip(number(exponent)?))
    {
        control.check(Limit::FieldBits, exponent * base.bit_len().saturating_sub(1), "the field's size in bits")?;
    }
    let size = parse(&Constants { field: &Rationals, control }, text, control)?;
    let size = size.numerator().as_ubig().filter(|_| size.is_int()).unwrap_or(&UBig::ZERO).clone();
    Field::split_size(&size, control)
}

/// The coefficients, made monic, constant first.
fn read_modulus(p: &UBig, degree: usize, text: &str, control: &Control) -> Result<Vec<UBig>> {
    let modulus = Ring::new(&Field::of_prime(p.clone()), vec!["a".into()], Order::lex(1))?.parse(text, control)?;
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
