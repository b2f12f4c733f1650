//! How each format writes names, polynomials and fractions.

use std::collections::BTreeMap;
use std::fmt::Write;

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::system::{Answer, Format, Term};
use crate::text::print::{self, Sum};
use crate::{Limit, Result};

/// TeX and FORM both limit the length of a line.
const TERMS_PER_LINE: usize = 6;

/// A LaTeX fraction cannot break across lines, so a longer polynomial is not put in one.
const TERMS_IN_A_FRACTION: usize = 8;

const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// A number, and polynomials with their powers.
type Factored = (IBig, BTreeMap<Poly, u32>);

pub(super) struct Notation<'a> {
    format: Format,
    ring: &'a PolyRing<'a>,
    pub variables: Vec<String>,
    pub functions: Vec<String>,
    /// FORM's function for a reciprocal.
    pub inverse: String,
    /// Factors that are known to occur, which spare factoring a large denominator.
    hints: Vec<Poly>,
    factored: FxHashMap<Poly, Factored>,
    bytes: usize,
}

impl<'a> Notation<'a> {
    pub fn new(format: Format, answer: &Answer, ring: &'a PolyRing) -> Result<Self> {
        let names = &answer.names;
        let variables: Vec<_> =
            names.indices.iter().chain(&names.parameters).map(|name| spell(format, name, false)).collect();
        let functions: Vec<_> = names.functions.iter().map(|name| spell(format, name, true)).collect();
        let mut inverse = "den".to_owned();
        while variables.contains(&inverse) || functions.contains(&inverse) {
            inverse.push('x');
        }
        let mut hints = Vec::new();
        for hint in &answer.factor_hints {
            hints.extend(ring.factors(hint)?.1.into_iter().map(|factor| factor.0));
        }
        // The long ones shrink the dividend most.
        hints.sort_by_key(|hint| std::cmp::Reverse(hint.len()));
        Ok(Self { format, ring, variables, functions, inverse, hints, factored: FxHashMap::default(), bytes: 0 })
    }

    fn times(&self) -> &'static str {
        if self.format == Format::Latex { " " } else { "*" }
    }

    pub fn expression(&mut self, terms: &[(Term, Fraction)], negated: bool) -> Result<String> {
        let mut out = String::new();
        for (position, (term, coefficient)) in terms.iter().enumerate() {
            self.ring.control.checkpoint()?;
            self.ring.control.check(Limit::AnswerBytes, self.bytes + out.len(), "the answer's size in bytes")?;
            let (unit, factors) = self.factor(&coefficient.denominator)?;
            let is_negative = coefficient.numerator.is_negative();
            out += match (position, is_negative ^ negated ^ (unit.sign() == Sign::Negative)) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => "\n  + ",
                (_, true) => "\n  - ",
            };
            let fraction =
                self.fraction(&coefficient.numerator, is_negative, &unit.unsigned_abs().to_string(), &factors);
            let parts = [Some(fraction).filter(|text| text != "1" || term.is_free()), self.term(term)];
            out += &parts.into_iter().flatten().collect::<Vec<_>>().join(self.times());
        }
        self.bytes += out.len();
        Ok(if out.is_empty() { "0".into() } else { out })
    }

    fn factor(&mut self, denominator: &Poly) -> Result<Factored> {
        if let Some(known) = self.factored.get(denominator) {
            return Ok(known.clone());
        }
        let (mut rest, mut factors) = (denominator.clone(), BTreeMap::new());
        for hint in &self.hints {
            while let Some(quotient) = self.ring.divide(&rest, hint)? {
                rest = quotient;
                *factors.entry(hint.clone()).or_default() += 1;
            }
        }
        let (unit, others) = self.ring.factors(&rest)?;
        factors.extend(others);
        Ok(self.factored.entry(denominator.clone()).or_insert((unit, factors)).clone())
    }

    fn term(&self, term: &Term) -> Option<String> {
        let argument =
            |(index, &step): (&String, &i32)| if step == 0 { index.clone() } else { format!("{index}{step:+}") };
        let arguments = self.variables.iter().zip(&term.shift).map(argument).collect::<Vec<_>>().join(",");
        let function = self.functions.get(term.function as usize)?;
        Some(if self.format == Format::Mathematica {
            format!("{function}[{arguments}]")
        } else {
            format!("{function}({arguments})")
        })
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

/// A name as the format can read it; different names stay different in Mathematica and FORM.
fn spell(format: Format, name: &str, is_function: bool) -> String {
    match format {
        Format::Mathematica => {
            let is_built_in = ["E", "I", "Pi"].contains(&name) || is_function && ["C", "D", "N", "O"].contains(&name);
            name.replace('_', "$") + if is_built_in { "$" } else { "" }
        }
        Format::Form if name.contains('_') => format!("[{name}]"),
        Format::Form => name.to_owned(),
        Format::Latex => {
            let end = name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len());
            let stem = match &name[..end] {
                "" => "{}".to_owned(),
                "eps" | "ep" => "\\epsilon".to_owned(),
                stem if GREEK.contains(&stem) => format!("\\{stem}"),
                stem if stem.len() == 1 => stem.to_owned(),
                stem => format!("\\mathit{{{stem}}}"),
            };
            match name[end..].strip_prefix('_').unwrap_or(&name[end..]).replace('_', "\\_").as_str() {
                "" => stem,
                subscript => format!("{stem}_{{{subscript}}}"),
            }
        }
    }
}
