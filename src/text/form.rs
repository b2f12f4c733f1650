//! Reading inverse forms, and printing forms.

use std::fmt;

use super::polynomial::parse_laurent;
use super::print::{self, Printable};
use crate::annihilator::Form;
use crate::error::quoted;
use crate::field::{Arithmetic, with_field};
use crate::{Control, Error, Field, Limit, Result, Vector};

pub(crate) fn form_variables() -> Vec<String> {
    vec!["x".into(), "z".into()]
}

impl Vector {
    /// The sequence of an inverse form in x and z: `x^-3*z^-1 + z^-4` is 1, 0, 0, 1, 0.
    pub fn parse_inverse_form(field: &Field, text: &str, control: &Control) -> Result<Self> {
        parse_inverse_form(field, &form_variables(), text, control)
    }
}

pub(crate) fn parse_inverse_form(own: &Field, variables: &[String], text: &str, control: &Control) -> Result<Vector> {
    with_field!(own, |field| {
        let terms = parse_laurent(field, variables, text, control)?;
        let length = checked_length(terms.iter().map(|(exponents, _)| [exponents[0], exponents[1]]).collect(), control);
        let length = length.map_err(|error| error.at(quoted(text)))?;
        // A short text can stand for a long sequence, of which the solver holds a few copies.
        control.check(Limit::AnswerBytes, 4 * length * size_of_val(&field.zero()), "the sequence's size in bytes")?;
        let mut sequence = vec![field.zero(); length];
        for (exponents, value) in &terms {
            let slot = &mut sequence[exponents[0].unsigned_abs() as usize];
            *slot = field.add(slot, value);
        }
        Ok(Vector::wrap(own, sequence))
    })
}

fn checked_length(exponents: Vec<[i32; 2]>, control: &Control) -> Result<usize> {
    if exponents.as_flattened().iter().any(|&exponent| exponent > 0) {
        return Err(Error::input("an inverse form has no positive exponent"));
    }
    let degree = |[x, z]: &[i32; 2]| i64::from(*x) + i64::from(*z);
    let first = exponents.first().map_or(0, degree);
    if let Some(other) = exponents.iter().map(degree).find(|&other| other != first) {
        return Err(Error::input(format!("an inverse form has one total degree, but this has {first} and {other}")));
    }
    control.check(Limit::Size, 1 - first, "the number of terms").map(|()| (1 - first) as usize)
}

impl Form {
    pub(crate) fn write(&self, out: &mut String, variables: &[String]) {
        let monomial =
            |out: &mut String, i: usize| print::monomial(out, variables, &[i as u32, (self.degree - i) as u32]);
        with_field!(self.coefficients.field(), |field| {
            let values = self.coefficients.values(field);
            print::dense(out, values.len(), |sum, i| {
                field.add_to(sum, &values[i], self.degree == 0, |out| monomial(out, i))
            });
        });
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text, &form_variables());
        out.pad(&text)
    }
}
