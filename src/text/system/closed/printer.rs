//! Printing the parts of a formula. An irrational number is the spare variable, under the name `sqrt(5)` or `x`.

use dashu_base::{Sign, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::multivariate::rational::{Fraction, Poly};
use crate::solve::{Factor, Part, Problem, Scalars};
use crate::text::print::Sum;
use crate::{Control, Result};

/// Polynomials with more terms are left whole.
const FACTORED_TERMS: usize = 24;

/// Squares of primes up to this are taken out of a square root.
const SMALL_PRIMES: u32 = 2000;

pub(super) struct Printer<'a> {
    scalars: Scalars<'a>,
    problem: &'a Problem,
}

/// Factors above and below a bar, each in brackets if it is a sum.
#[derive(Clone, Default)]
struct Product {
    is_negative: bool,
    above: Vec<String>,
    below: Vec<String>,
}

impl Product {
    fn push(&mut self, factor: String, exponent: i64) {
        let side = if exponent > 0 { &mut self.above } else { &mut self.below };
        side.push(if exponent.abs() == 1 { factor } else { format!("{factor}^{}", exponent.abs()) });
    }

    fn add_to(&self, sum: &mut Sum) {
        let out = sum.next(self.is_negative);
        match &self.above[..] {
            [] => out.push('1'),
            [alone] if self.below.is_empty() && !self.is_negative && is_bracketed(alone) => {
                out.push_str(&alone[1..alone.len() - 1])
            }
            above => out.push_str(&above.join("*")),
        }
        match &self.below[..] {
            [] => {}
            [alone] => out.extend(["/", alone]),
            below => out.extend(["/(", &below.join("*"), ")"]),
        }
    }
}

/// Whether the first bracket closes at the end.
fn is_bracketed(text: &str) -> bool {
    let mut depth = 0;
    let mut is_closed = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    };
    text.starts_with('(') && text.bytes().position(&mut is_closed) == Some(text.len() - 1)
}

/// In brackets, unless it is a name, a whole number or a call.
fn atom(text: String) -> String {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    if rest.is_empty() || is_bracketed(rest) { text } else { format!("({text})") }
}

fn sum(products: &[Product]) -> String {
    let mut text = String::new();
    let mut sum = Sum::new(&mut text);
    products.iter().for_each(|product| product.add_to(&mut sum));
    sum.finish();
    text
}

impl<'a> Printer<'a> {
    pub(super) fn new(problem: &'a Problem, control: &'a Control) -> Self {
        Self { scalars: Scalars::new(problem, control), problem }
    }

    pub(super) fn sum(&self, parts: &[Part]) -> Result<String> {
        let is_rational =
            |part: &&Part| part.factors.is_empty() && part.root == [self.scalars.integer(-1), Fraction::one()];
        let mut products = Vec::new();
        for part in parts.iter().filter(|part| !is_rational(part)).chain(parts.iter().filter(is_rational)) {
            self.scalars.control.checkpoint()?;
            let own = match &part.root[..] {
                [constant, _] => vec![self.rational_root(&part.rational, &self.scalars.neg(constant))?],
                [constant, linear, _] => self.conjugates(part, constant, linear)?,
                _ => vec![self.root_sum(part)?],
            };
            for mut product in own {
                for (factor, exponent) in &part.factors {
                    self.push_factor(&mut product, factor, *exponent)?;
                }
                product.above.extend(part.open.iter().map(|point| point.name(&self.problem.names.functions)));
                products.push(product);
            }
        }
        Ok(sum(&products))
    }

    pub(super) fn fraction(&self, value: &Fraction) -> Result<String> {
        if value.is_zero() || value.denominator.is_one() {
            return Ok(self.problem.names_with("").poly(&value.numerator));
        }
        Ok(sum(&[self.product(value, "")?]))
    }

    fn index(&self) -> &str {
        &self.problem.names.indices[0]
    }

    /// A name like this that the problem does not use.
    fn fresh(&self, name: &str) -> String {
        let names = &self.problem.names;
        let mut name = name.to_owned();
        while [&names.indices, &names.functions, &names.parameters].iter().any(|names| names.contains(&name)) {
            name.push('0');
        }
        name
    }

    /// `value` is not zero.
    fn product(&self, value: &Fraction, spare: &str) -> Result<Product> {
        let ring = &self.scalars.ring;
        let names = self.problem.names_with(spare);
        let mut product = Product::default();
        for (polynomial, side) in [(&value.numerator, 1), (&value.denominator, -1)] {
            let (unit, factors) = match polynomial.len() <= FACTORED_TERMS && polynomial.bits() < 1000 {
                true => ring.factors(polynomial)?,
                false => (IBig::ONE, vec![(polynomial.clone(), 1)]),
            };
            product.is_negative ^= unit.sign() == Sign::Negative;
            if !(&unit).unsigned_abs().is_one() {
                product.push(unit.unsigned_abs().to_string(), side);
            }
            for (factor, exponent) in factors {
                let text = names.poly(&factor);
                product.push(
                    if factor.len() == 1 && exponent == 1 && text == spare { text } else { atom(text) },
                    side * i64::from(exponent),
                );
            }
        }
        Ok(product)
    }

    fn rational_root(&self, coefficient: &Fraction, root: &Fraction) -> Result<Product> {
        let mut product = self.product(coefficient, "")?;
        let power = |base: &Fraction| Ok::<_, crate::Error>(format!("{}^{}", atom(self.fraction(base)?), self.index()));
        match root.numerator.is_one() {
            true if root.denominator.is_one() => {}
            true => product.below.push(power(&root.denominator.clone().into())?),
            false => product.above.push(power(root)?),
        }
        Ok(product)
    }

    /// A part's polynomial, with this for the root.
    fn coefficient(&self, part: &Part, root: &Fraction) -> Result<Fraction> {
        let scalars = &self.scalars;
        let coefficients = part.polynomial.iter().map(|c| scalars.horner(c, root)).collect::<Result<Vec<_>>>()?;
        scalars.horner(&coefficients, &scalars.ring.variable(0).into())
    }

    /// The two terms for the roots of x^2 + `linear` x + `constant`.
    fn conjugates(&self, part: &Part, constant: &Fraction, linear: &Fraction) -> Result<Vec<Product>> {
        let scalars = &self.scalars;
        let ring = &scalars.ring;
        let centre = ring.quotient(linear, &scalars.integer(-2))?;
        let square = scalars.add(&scalars.mul(&centre, &centre)?, &scalars.neg(constant))?;
        let (outside, radical) = self.square_root(&ring.mul(&square.numerator, &square.denominator)?)?;
        let offset = ring.fraction(&ring.scale(&ring.variable(self.problem.spare()), &outside), &square.denominator)?;
        let names = self.problem.names_with(&radical);
        let conjugate = |offset: Fraction| {
            let root = scalars.add(&centre, &offset)?;
            let mut product = self.product(&scalars.mul(&self.coefficient(part, &root)?, &part.rational)?, &radical)?;
            // The rational part first, as in 1 - sqrt(5).
            let parts = scalars.dense(&root.numerator, self.problem.spare());
            let irrational = names.poly(&ring.add(&root.numerator, &ring.neg(&parts[0].numerator)));
            let mut base = match irrational.strip_prefix('-') {
                _ if parts[0].is_zero() => irrational,
                Some(size) => format!("{} - {size}", names.poly(&parts[0].numerator)),
                None => format!("{} + {irrational}", names.poly(&parts[0].numerator)),
            };
            if !root.denominator.is_one() {
                base = format!("{}/{}", atom(base), atom(names.poly(&root.denominator)));
            }
            product.above.push(format!("{}^{}", atom(base), self.index()));
            Ok(product)
        };
        [offset.clone(), scalars.neg(&offset)].into_iter().map(conjugate).collect()
    }

    /// A whole number and a radical, whose product is a square root of `a`.
    fn square_root(&self, a: &Poly) -> Result<(IBig, String)> {
        let ring = &self.scalars.ring;
        let mut content = ring.factors(a)?.0.unsigned_abs();
        let mut outside = UBig::ONE;
        for prime in 2..SMALL_PRIMES {
            while &content % (prime * prime) == 0 {
                content /= prime * prime;
                outside *= prime;
            }
        }
        if content.sqrt().sqr() == content {
            outside *= content.sqrt();
        }
        let inside = ring.exact(a, &ring.constant(outside.sqr().into()))?;
        let radical = match inside.as_constant().filter(|_| self.fresh("I") == "I") {
            Some(number) if *number == IBig::NEG_ONE => "I".into(),
            Some(number) if number.sign() == Sign::Negative => format!("sqrt({})*I", -number),
            _ => format!("sqrt({})", self.problem.names_with("").poly(&inside)),
        };
        Ok((outside.into(), radical))
    }

    fn root_sum(&self, part: &Part) -> Result<Product> {
        let name = self.fresh("x");
        let root = self.scalars.ring.variable(self.problem.spare()).into();
        let polynomial = self.problem.names_with(&name).poly(&self.scalars.horner(&part.root, &root)?.numerator);
        let mut term = self.product(&self.coefficient(part, &root)?, &name)?;
        term.above.push(format!("{name}^{}", self.index()));
        let variable = if part.root.iter().all(Fraction::is_constant) { String::new() } else { format!(", {name}") };
        let mut product = self.product(&part.rational, "")?;
        product.above.push(format!("RootSum({polynomial}, Lambda({name}, {}){variable})", sum(&[term])));
        Ok(product)
    }

    fn push_factor(&self, product: &mut Product, factor: &Factor, exponent: i64) -> Result<()> {
        let index = self.index();
        let plus = |text: String| match text.strip_prefix('-') {
            _ if text == "0" => index.to_owned(),
            Some(size) => format!("{index} - {size}"),
            None => format!("{index} + {text}"),
        };
        let text = match factor {
            Factor::Factorial { scale: 1, offset } => format!("factorial({})", plus(offset.to_string())),
            Factor::Factorial { scale, .. } => format!("factorial({scale}*{index})"),
            Factor::Central => format!("binomial(2*{index}, {index})"),
            Factor::Choose { top, offset } => {
                format!("binomial({}, {})", self.fraction(top)?, plus(offset.to_string()))
            }
            Factor::Rising(a) => {
                product.push(format!("gamma({})", self.fraction(a)?), -exponent);
                format!("gamma({})", plus(self.fraction(a)?))
            }
            Factor::Product(polynomial) => {
                let mut names = self.problem.names_with("");
                names.indices[0] = self.fresh("k");
                format!("Product({}, ({}, 0, {index} - 1))", names.poly(polynomial), names.indices[0])
            }
        };
        product.push(text, exponent);
        Ok(())
    }
}
