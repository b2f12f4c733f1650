//! Terms and coefficients that are rational functions of parameters.

use dashu_int::IBig;

use super::print::{self, Sum};
use super::system::{Text, fraction};
use crate::guess::{Equation, Kind};
use crate::multivariate::check_names;
use crate::multivariate::rational::{Fraction, Layout, Poly, PolyRing};
use crate::system::{Expression, Names, Term};
use crate::{Control, Error, Field, Result};

/// The names of the parameters, and the polynomials in them.
pub(crate) struct Parameters<'a> {
    names: Vec<String>,
    pub(crate) ring: PolyRing<'a>,
}

impl<'a> Parameters<'a> {
    /// `taken` are the names that the answer cannot do without.
    pub(crate) fn new(names: Vec<String>, taken: &[&str], field: &Field, control: &'a Control) -> Result<Self> {
        if field.degree() > 1 || !field.is_field() {
            return Err(Error::unsupported(format!("they need QQ or GF(p), not {field}")));
        }
        check_names(&names, field)?;
        if let Some(name) = names.iter().find(|name| taken.contains(&name.as_str())) {
            return Err(Error::input(format!("the answer uses the name {name}; give the parameter another")));
        }
        if names.len() >= Layout::MAX_VARIABLES {
            return Err(Error::limit(format!("there may be at most {}", Layout::MAX_VARIABLES - 1)));
        }
        Ok(Self { ring: PolyRing::new(names.len(), &field.characteristic(), control), names })
    }

    /// The first of these letters that names no parameter, or else a longer name.
    pub(crate) fn free_name(&self, letters: &str) -> String {
        let longer = (1..).map(|number| format!("{}{number}", &letters[..1]));
        letters
            .chars()
            .map(String::from)
            .chain(longer)
            .find(|name| !self.names.contains(name))
            .expect("there is no end")
    }

    /// An error starts with `place`.
    pub(crate) fn read(&self, text: String, place: String) -> Result<Fraction> {
        fraction(&Text::new(text, place), &self.names, &self.ring)
    }

    /// A polynomial in `variable` with these coefficients, constant first.
    pub(crate) fn polynomial(&self, coefficients: &[Fraction], variable: &str) -> String {
        let power = |exponent: usize| {
            let mut text = String::new();
            if exponent > 0 {
                print::power(&mut text, variable, exponent as u64);
            }
            text
        };
        let mut terms = coefficients.iter().enumerate().rev().map(|(exponent, c)| (c.clone(), power(exponent)));
        combination(&self.with_variables(&[]), &self.ring, &mut terms)
    }

    /// The text of each p_i, and that of the left side, for an equation like `image` with these coefficients.
    pub(crate) fn equation(&self, image: &Equation, coefficients: &[Vec<Poly>]) -> Result<(Vec<String>, String)> {
        let is_recurrence = image.kind == Kind::Recurrence;
        let variable = self.free_name(if is_recurrence { "n" } else { "xzyw" });
        let function = self.free_name(if is_recurrence { "asu" } else { "fgh" });
        let unknown =
            |order: usize| image.unknown(order).get(1..).map(|rest| function.clone() + rest).unwrap_or_default();
        let names = self.with_variables(&[&variable]);
        let characteristic = self.ring.modulus().and_then(IBig::as_ubig).cloned().unwrap_or_default();
        let ring = PolyRing::new(self.names.len() + 1, &characteristic, self.ring.control);
        let mut polys = Vec::new();
        for p in coefficients {
            let mut terms = Vec::new();
            for (c, exponent) in p.iter().zip(0..) {
                for (monomial, number) in c.terms() {
                    let exponents: Vec<u32> =
                        [exponent].into_iter().chain(self.ring.layout.exponents(*monomial)).collect();
                    terms.push((ring.layout.pack(&exponents)?, number.clone()));
                }
            }
            polys.push(ring.collect(terms));
        }
        let mut terms = polys.iter().enumerate().rev().map(|(i, p)| (p.clone().into(), unknown(i)));
        Ok((polys.iter().map(|p| names.poly(p)).collect(), combination(&names, &ring, &mut terms)))
    }

    fn with_variables(&self, variables: &[&str]) -> Names {
        let indices = variables.iter().map(|&name| name.into()).collect();
        Names::new(indices, Vec::new(), self.names.clone())
    }
}

/// The sum of each coefficient times its name; an empty name stands for 1.
fn combination(names: &Names, ring: &PolyRing, terms: &mut dyn Iterator<Item = (Fraction, String)>) -> String {
    let mut text = String::new();
    let mut sum = Sum::new(&mut text);
    for (c, name) in terms.filter(|(c, _)| !c.is_zero()) {
        let is_negative = c.numerator.is_negative();
        let size = if is_negative { ring.negative(&c) } else { c };
        let size = names.expression(&Expression { terms: vec![(Term::free(names.indices.len()), size)] });
        let out = sum.next(is_negative);
        match (size.as_str(), name.as_str()) {
            (alone, "") | ("1", alone) => out.push_str(alone),
            _ => out.extend([&size, "*", &name]),
        }
    }
    sum.finish();
    text
}
