//! How each format writes names, polynomials and fractions.

use std::collections::BTreeMap;
use std::fmt::Write;

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::IBig;

use super::names;
use crate::multivariate::rational::{Poly, PolyRing};
use crate::system::Format;
use crate::text::print::{self, Sum};
use crate::{Limit, Result};

/// TeX and FORM both limit the length of a line.
const TERMS_PER_LINE: usize = 6;

/// A LaTeX fraction cannot break across lines, so a longer polynomial is not put in one.
const TERMS_IN_A_FRACTION: usize = 8;

/// A number, and polynomials with their powers.
pub(super) type Denominator = (IBig, BTreeMap<Poly, u32>);

pub(super) struct Notation<'a> {
    pub format: Format,
    ring: &'a PolyRing<'a>,
    pub variables: Vec<String>,
    pub functions: Vec<String>,
    /// FORM's function for a reciprocal.
    inverse: String,
    bytes: usize,
}

impl<'a> Notation<'a> {
    pub fn new(format: Format, variables: &[String], functions: &[String], ring: &'a PolyRing) -> Self {
        let [variables, functions] = names::spell_all(format, variables, functions);
        let inverse = names::unused("den".into(), 'x', &[&variables, &functions]);
        Self { format, ring, variables, functions, inverse, bytes: 0 }
    }

    /// A name like this one that the problem does not use.
    pub fn unused(&self, name: String) -> String {
        names::unused(name, 'x', &[&self.variables, &self.functions])
    }

    pub fn form_declarations(&self, remark: &str) -> String {
        let Self { variables, functions, inverse, .. } = self;
        let symbols = if variables.is_empty() { String::new() } else { format!("Symbols {};\n", variables.join(", ")) };
        format!("* {remark}\n* {inverse}(x) is 1/x.\n{symbols}CFunctions {}, {inverse};\n", functions.join(", "))
    }

    fn times(&self) -> &'static str {
        if self.format == Format::Latex { " " } else { "*" }
    }

    pub fn call(&self, function: &str, arguments: impl Iterator<Item = String>) -> String {
        let arguments = Vec::from_iter(arguments).join(",");
        if self.format == Format::Mathematica {
            format!("{function}[{arguments}]")
        } else {
            format!("{function}({arguments})")
        }
    }

    /// Adds to a sum a fraction, times `call` if there is one.
    pub fn add_term(
        &self,
        sum: &mut String,
        numerator: &Poly,
        denominator: &Denominator,
        call: Option<String>,
    ) -> Result<()> {
        self.ring.control.checkpoint()?;
        self.ring.control.check(Limit::AnswerBytes, self.bytes + sum.len(), "the answer's size in bytes")?;
        let (unit, factors) = denominator;
        *sum += match (sum.is_empty(), numerator.is_negative() ^ (unit.sign() == Sign::Negative)) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => "\n  + ",
            (false, true) => "\n  - ",
        };
        let fraction = self.fraction(numerator, numerator.is_negative(), &unit.unsigned_abs().to_string(), factors);
        let parts = [Some(fraction).filter(|text| text != "1" || call.is_none()), call];
        *sum += &Vec::from_iter(parts.into_iter().flatten()).join(self.times());
        Ok(())
    }

    pub fn finish(&mut self, sum: String) -> String {
        self.bytes += sum.len();
        if sum.is_empty() { "0".into() } else { sum }
    }

    /// `numerator`, or its negative, over `number` times the factors.
    fn fraction(&self, numerator: &Poly, negated: bool, number: &str, factors: &BTreeMap<Poly, u32>) -> String {
        let top = self.bracketed(numerator, negated);
        let mut bottom: Vec<String> = Vec::from_iter((number != "1").then(|| number.to_owned()));
        if self.format == Format::Form {
            let inverses = factors.iter().map(|(factor, &power)| {
                format!(
                    "\n    *{}",
                    self.raised(format!("{}({})", self.inverse, self.polynomial(factor, false)), power.into())
                )
            });
            return [top].into_iter().chain(bottom).collect::<Vec<_>>().join("/") + &inverses.collect::<String>();
        }
        let is_long = |polynomial: &Poly| self.format == Format::Latex && polynomial.len() > TERMS_IN_A_FRACTION;
        let power = |(factor, &power): (&Poly, &u32), sign: i64| {
            self.raised(self.bracketed(factor, false), sign * i64::from(power))
        };
        bottom.extend(factors.iter().filter(|factor| !is_long(factor.0)).map(|factor| power(factor, 1)));
        let outside = factors
            .iter()
            .filter(|factor| is_long(factor.0))
            .map(|factor| format!("\\allowbreak {}", power(factor, -1)));
        let (count, bottom) = (bottom.len(), bottom.join(self.times()));
        let fraction = match self.format {
            _ if count == 0 => top,
            Format::Latex if is_long(numerator) => format!("\\frac{{1}}{{{bottom}}}\\allowbreak {top}"),
            Format::Latex => format!("\\frac{{{}}}{{{bottom}}}", self.polynomial(numerator, negated)),
            _ if count == 1 => format!("{top}/{bottom}"),
            _ => format!("{top}/({bottom})"),
        };
        fraction + &outside.collect::<String>()
    }

    fn raised(&self, mut base: String, exponent: i64) -> String {
        self.write_exponent(&mut base, exponent);
        base
    }

    fn write_exponent(&self, out: &mut String, exponent: i64) {
        match (exponent, self.format) {
            (1, _) => {}
            (_, Format::Latex) => _ = write!(out, "^{{{exponent}}}"),
            _ => print::power(out, "", exponent as u64),
        }
    }

    fn bracketed(&self, polynomial: &Poly, negated: bool) -> String {
        let text = self.polynomial(polynomial, negated);
        if polynomial.len() > 1 { format!("({text})") } else { text }
    }

    fn polynomial(&self, polynomial: &Poly, negated: bool) -> String {
        let mut text = String::new();
        let mut sum = Sum::new(&mut text);
        for (position, (monomial, coefficient)) in polynomial.terms().iter().enumerate() {
            let out = sum.next(negated ^ (coefficient.sign() == Sign::Negative));
            if position > 0 && position % TERMS_PER_LINE == 0 {
                out.pop();
                out.push_str("\n    ");
            }
            let (size, start) = (coefficient.unsigned_abs(), out.len());
            if !size.is_one() || *monomial == 0 {
                print::display(out, size);
            }
            for (name, exponent) in
                self.variables.iter().zip(self.ring.layout.exponents(*monomial)).filter(|power| power.1 > 0)
            {
                if out.len() > start {
                    out.push_str(self.times());
                }
                out.push_str(name);
                self.write_exponent(out, exponent.into());
            }
        }
        text
    }
}
