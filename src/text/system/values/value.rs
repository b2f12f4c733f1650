//! A value as text.

use crate::multivariate::rational::Fraction;
use crate::solve::Form;
use crate::system::{Expression, Names, Term};
use crate::text::print::Sum;

/// A target at whole numbers, as a combination of 1 and of the terms that the equations leave open.
#[derive(Clone, Debug)]
pub struct Value {
    target: String,
    text: String,
    /// Empty if no term is open.
    terms: Vec<ValueTerm>,
}

/// A coefficient, then a function's number and its arguments in decimal, or `None` for the free term.
type ValueTerm = (String, Option<(usize, Vec<String>)>);

impl Value {
    /// `names` include the spare variable.
    pub(crate) fn new(target: &str, form: &Form, names: &Names) -> Self {
        let coefficient = |c: &Fraction, is_alone: bool| match is_alone && c.denominator.is_one() {
            true => names.poly(&c.numerator),
            false => names.expression(&Expression { terms: vec![(Term::free(0), c.clone())] }),
        };
        let mut value = Self { target: target.into(), text: String::new(), terms: Vec::new() };
        if let [(None, c)] = &form[..] {
            value.text = coefficient(c, true);
            return value;
        }
        let mut sum = Sum::new(&mut value.text);
        for (point, c) in form.iter().rev() {
            let text = coefficient(c, false);
            let size = text.trim_start_matches('-');
            let out = sum.next(text.starts_with('-'));
            match point.as_ref().map(|point| point.name(&names.functions)) {
                None => out.push_str(size),
                Some(name) if size == "1" => out.push_str(&name),
                Some(name) => out.extend([size, "*", &name]),
            }
            value.terms.push((text, point.as_ref().map(|point| (point.function(), point.arguments()))));
        }
        sum.finish();
        value
    }

    /// What was asked for, such as `a(10)`.
    pub fn target(&self) -> &str {
        &self.target
    }

    /// Such as `89` or `55*a(1) + 34`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it holds a term that the equations do not determine.
    pub fn is_open(&self) -> bool {
        !self.terms.is_empty()
    }

    /// Its terms in the order of the text: a coefficient, then the function's number from 0 and its arguments in
    /// decimal, or `None` for the free term.
    pub fn terms(&self) -> Vec<ValueTerm> {
        if self.is_open() || self.text == "0" { self.terms.clone() } else { vec![(self.text.clone(), None)] }
    }
}
