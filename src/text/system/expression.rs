//! Reading linear combinations of shifted functions, with rational functions as coefficients.

use dashu_base::{BitTest, DivRemEuclid};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::Text;
use super::values::KEYWORDS;
use crate::error::quoted;
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::sort::Arrange;
use crate::system::{MAX_SHIFT, Names, Shift, Term};
use crate::text::parser::{Algebra, Fault, Role, Source, evaluate};
use crate::{Error, Limit, Result};

/// Like terms are combined only when a product needs it, so that long sums take linear time.
type Sum = Vec<(Term, Fraction)>;

/// Functions that people may expect, and that are never inferred to be unknowns.
pub(super) const UNKNOWN_TO_US: [&str; 18] = [
    "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "floor", "ceil", "ceiling", "abs", "gamma", "max", "min", "sum",
    "mod", "gcd", "pow",
];

const ONLY_FOR_VALUES: &str = "is for values and closed forms; bases and normal forms need rational functions";

pub(super) struct Reader<'a> {
    ring: &'a PolyRing<'a>,
    indices: usize,
    variables: &'a [String],
    functions: &'a FxHashMap<&'a str, u32>,
    /// Why a negative shift is refused, if it is.
    no_negative_shift: Option<&'a str>,
}

/// A rational function of the named variables.
pub(crate) fn fraction(text: &Text, variables: &[String], ring: &PolyRing) -> Result<Fraction> {
    let reader = Reader { ring, indices: 0, variables, functions: &FxHashMap::default(), no_negative_shift: None };
    Ok(reader.expression(text)?.pop().map_or_else(Fraction::zero, |term| term.1))
}

pub(super) const ONE_SIGN: &str = "an equation has one \"=\"";

/// What stands between the signs `=`, `==` or `:=`.
pub(super) fn sides(equation: &str) -> Vec<Source<'_>> {
    let mut sides = Vec::new();
    let mut start = 0;
    while let Some(length) = equation[start..].find('=') {
        let side = &equation[start..start + length];
        sides.push(Source::new(side.strip_suffix(':').unwrap_or(side), start));
        start += length + if equation[start + length..].starts_with("==") { 2 } else { 1 };
    }
    sides.push(Source::new(&equation[start..], start));
    sides
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        ring: &'a PolyRing<'a>,
        names: &Names,
        variables: &'a [String],
        functions: &'a FxHashMap<&'a str, u32>,
    ) -> Self {
        Self { ring, indices: names.indices.len(), variables, functions, no_negative_shift: None }
    }

    pub(super) fn without_negative_shifts(&self, cause: &'a str) -> Self {
        Self { no_negative_shift: Some(cause), ..*self }
    }

    /// Distinct terms with nonzero coefficients, in no order.
    pub(super) fn expression(&self, text: &Text) -> Result<Sum> {
        self.combine(self.part(text, Source::new(&text.text, 0))?).map_err(|error| text.blame(error))
    }

    /// The left side less the right.
    pub(super) fn equation(&self, text: &Text) -> Result<Sum> {
        let (left, right) = match sides(&text.text)[..] {
            [left, right] => (self.part(text, left)?, self.part(text, right)?),
            [_, _, third, ..] => return Err(text.blame_at(third.offset - 1, Error::input(ONE_SIGN))),
            _ => return self.expression(text),
        };
        self.combine(self.add(left, self.neg(right)?)?).map_err(|error| text.blame(error))
    }

    fn part(&self, text: &Text, source: Source) -> Result<Sum> {
        evaluate(self, source, self.ring.control).map_err(|fault| text.blame_at(fault.offset, fault.error))
    }

    fn combine(&self, mut sum: Sum) -> Result<Sum> {
        if sum.len() > 1 {
            sum.arrange_by(|(a, x), (b, y)| {
                (a.function, &a.shift, &x.denominator).cmp(&(b.function, &b.shift, &y.denominator))
            });
            let add_all = |like: &[(Term, Fraction)]| {
                let mut total = Fraction::zero();
                for run in like.chunk_by(|a, b| a.1.denominator == b.1.denominator) {
                    let numerator =
                        self.ring.collect(run.iter().flat_map(|term| term.1.numerator.terms()).cloned().collect());
                    total = self.ring.sum(&total, &self.ring.fraction(&numerator, &run[0].1.denominator)?)?;
                }
                Ok((like[0].0.clone(), total))
            };
            sum = sum.chunk_by(|a, b| a.0 == b.0).map(add_all).collect::<Result<_>>()?;
        }
        sum.retain(|term| !term.1.is_zero());
        Ok(sum)
    }

    fn coefficient(&self, value: Fraction) -> Sum {
        vec![(Term::free(self.indices), value)]
    }

    pub(super) fn product(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let size = |c: &Fraction| c.numerator.len().max(c.denominator.len());
        self.ring.control.check(Limit::Expansion, size(a).saturating_mul(size(b)), "the number of products")?;
        self.ring.product(a, b)
    }

    pub(super) fn power(&self, base: Fraction, exponent: i64) -> Result<Fraction> {
        Ok(self.pow(self.coefficient(base), exponent)?.pop().map_or_else(Fraction::zero, |term| term.1))
    }

    /// The number of a function that is called with so many arguments.
    pub(super) fn function(&self, name: Source, arguments: usize) -> Result<u32, Fault> {
        let wrong = |cause: &str| Err(name.fault(Error::input(format!("{} {cause}", quoted(name.text)))));
        let Some(&function) = self.functions.get(name.text) else {
            return match name.text {
                _ if self.role(name.text).is_some() => wrong("is not a function; write * for a product"),
                "factorial" | "binomial" => wrong(ONLY_FOR_VALUES),
                _ if UNKNOWN_TO_US.contains(&name.text) => {
                    wrong("cannot stand in a linear recurrence with exact coefficients")
                }
                _ => wrong("is not declared; add it to the functions"),
            };
        };
        if arguments != self.indices {
            let indices = self.variables[..self.indices].join(", ");
            let hint =
                if name.text == "C" && arguments == 2 { "; a binomial coefficient is binomial(n, k)" } else { "" };
            return wrong(&format!("takes one argument for each of the indices {indices}, but has {arguments}{hint}"));
        }
        Ok(function)
    }

    /// Why an argument, which is not its index plus a whole number, is refused.
    pub(super) fn wrong_argument(&self, index: usize, value: &Fraction) -> Result<Error> {
        let (name, ring) = (&self.variables[index], self.ring);
        let step = ring.sum(value, &ring.negative(&ring.variable(index).into()))?;
        let holds_index = |c: &Fraction| ring.degrees(&c.numerator)[index] + ring.degrees(&c.denominator)[index] > 0;
        let cause = match step.numerator.as_constant().zip(step.denominator.as_constant()) {
            _ if !holds_index(value) && !value.is_constant() => {
                format!("argument {} lacks its index, and a value needs a number there, not a name", index + 1)
            }
            _ if !holds_index(value) => format!("argument {} lacks its index", index + 1),
            _ if holds_index(&step) => format!("the index {name} is scaled"),
            None => "the shift is not a whole number".into(),
            Some((numerator, denominator)) => {
                let (whole, rest) = numerator.div_rem_euclid(denominator);
                let shifted = if whole.is_zero() { name.clone() } else { format!("{name}{whole:+}") };
                return Ok(Error::input(format!(
                    "the shift is not a whole number; name the values between the points: if G({name}) stands for \
                     F({name}+{rest}/{denominator}), this term is G({shifted})"
                )));
            }
        };
        Ok(Error::input(format!("{cause}; write {name} plus or minus a whole number")))
    }

    /// Refuses at once a power whose last squaring would be refused.
    fn check_power(&self, base: &Poly, exponent: u64) -> Result<()> {
        let times = |degree: u32| u32::try_from(exponent.saturating_mul(degree.into())).unwrap_or(u32::MAX);
        self.ring.layout.pack(&self.ring.degrees(base).into_iter().map(times).collect::<Vec<_>>())?;
        let terms = if base.len() > 1 && self.ring.modulus().is_none() { exponent / 2 } else { 1 };
        self.ring.control.check(Limit::Expansion, terms * terms, "the number of products")
    }

    fn scale(&self, sum: Sum, factor: &Fraction) -> Result<Sum> {
        let mut size = 0;
        let times = |(term, c): (Term, Fraction)| {
            let product = self.product(&c, factor)?;
            size += product.numerator.weight() + product.denominator.weight();
            self.ring.control.checkpoint()?;
            self.ring.control.check(Limit::Expansion, size, "the size of an expression")?;
            Ok((term, product))
        };
        sum.into_iter().map(times).collect()
    }

    fn reciprocal(&self, sum: &Sum) -> Result<Fraction> {
        match as_coefficient(sum) {
            None => Err(unknown_in_denominator()),
            Some(c) if c.is_zero() => Err(Error::input("division by zero")),
            Some(c) => Ok(self.ring.coprime_fraction(c.denominator, c.numerator)),
        }
    }

    /// What an argument adds to its index.
    fn step(&self, index: usize, argument: Source) -> Result<i32, Fault> {
        let step: i64 = match argument.text.trim().strip_prefix(&self.variables[index]) {
            Some("") => 0,
            Some(rest) if rest.starts_with(['+', '-']) && rest.parse::<i32>().is_ok() => {
                rest.parse().unwrap_or_default()
            }
            _ => {
                // Shifts are integers in every characteristic.
                let ring = &PolyRing::new(self.variables.len(), &UBig::ZERO, self.ring.control);
                let integers = Reader { ring, ..*self };
                let value = evaluate(&integers, argument, ring.control)?;
                integers.offset(index, value).map_err(|error| argument.fault(error))?
            }
        };
        let checked = self.ring.control.check(Limit::Shift, step.unsigned_abs(), "the shift");
        let checked = checked.and_then(|()| match self.no_negative_shift {
            Some(cause) if step < 0 => Err(Error::input(cause)),
            _ if step.unsigned_abs() > MAX_SHIFT as u64 => Err(Error::limit(format!("a shift is past {MAX_SHIFT}"))),
            _ => Ok(step as i32),
        });
        checked.map_err(|error| argument.fault(error))
    }

    /// The value of an argument less its index.
    fn offset(&self, index: usize, argument: Sum) -> Result<i64> {
        let value = as_coefficient(&self.combine(argument)?).ok_or_else(unknown_in_argument)?;
        let step = self.ring.sum(&value, &self.ring.negative(&self.ring.variable(index).into()))?;
        if !step.is_constant() || !step.denominator.is_one() {
            return Err(self.wrong_argument(index, &value)?);
        }
        let step = step.numerator.as_constant().map_or(Ok(0), i64::try_from);
        step.map_err(|_| Error::limit(format!("a shift is past {MAX_SHIFT}")))
    }
}

pub(super) fn unknown_in_argument() -> Error {
    Error::input("an unknown function is in an argument; equations must be linear")
}

pub(super) fn unknown_in_denominator() -> Error {
    Error::input("an unknown function is in a denominator; equations must be linear")
}

/// The value of a combined sum that holds no unknown.
fn as_coefficient(sum: &Sum) -> Option<Fraction> {
    match &sum[..] {
        [] => Some(Fraction::zero()),
        [(term, c)] if term.is_free() => Some(c.clone()),
        _ => None,
    }
}

pub(super) fn nonlinear() -> Error {
    Error::input("a product of unknown functions; equations must be linear")
}

impl Algebra for Reader<'_> {
    type Value = Sum;

    fn number(&self, n: &IBig) -> Result<Sum> {
        let value = self.ring.constant(n.clone());
        self.ring.check_bits(value.bits())?;
        Ok(self.coefficient(value.into()))
    }

    fn name(&self, name: &str) -> Result<Sum> {
        match self.variables.iter().position(|variable| variable == name) {
            Some(variable) => Ok(self.coefficient(self.ring.variable(variable).into())),
            None if self.functions.contains_key(name) => Err(Error::input(format!(
                "{name} is a function; write {name}({})",
                self.variables[..self.indices].join(",")
            ))),
            None => Err(Error::input(match name.rsplit_once('_') {
                Some((stem, index)) if self.variables[..self.indices].iter().any(|own| own == index) => {
                    format!("{} is not declared; add it to the functions", quoted(stem))
                }
                _ if KEYWORDS.contains(&name) => "a condition can only bound an index, as in \"for n >= 2\"".into(),
                _ => format!("{} is not declared; add it to the parameters", quoted(name)),
            })),
        }
    }

    fn role(&self, name: &str) -> Option<Role> {
        match self.functions.contains_key(name) {
            true => Some(Role::Function),
            false => self.variables.iter().any(|variable| variable == name).then_some(Role::Value),
        }
    }

    fn reads_decimals(&self) -> bool {
        true
    }

    fn symbolic_pow(&self, _base: Sum, exponent: Source) -> Result<Sum, Fault> {
        Err(exponent.fault(Error::input(format!("the exponent {} {ONLY_FOR_VALUES}", quoted(exponent.text)))))
    }

    fn neg(&self, a: Sum) -> Result<Sum> {
        Ok(a.into_iter().map(|(term, c)| (term, self.ring.negative(&c))).collect())
    }

    fn add(&self, mut a: Sum, b: Sum) -> Result<Sum> {
        // Measuring only at each doubling keeps a long sum linear.
        let doubles = (a.len() + b.len()).bit_len() > a.len().bit_len().max(6);
        a.extend(b);
        if !doubles {
            return Ok(a);
        }
        let size = a.iter().map(|term| term.1.numerator.weight() + term.1.denominator.weight()).sum::<usize>();
        self.ring.control.check(Limit::Expansion, size, "the size of an expression").map(|()| a)
    }

    fn mul(&self, a: Sum, b: Sum) -> Result<Sum> {
        let (a, b) = (self.combine(a)?, self.combine(b)?);
        match as_coefficient(&b) {
            Some(factor) => self.scale(a, &factor),
            None => self.scale(b, &as_coefficient(&a).ok_or_else(nonlinear)?),
        }
    }

    fn div(&self, a: Sum, b: Sum) -> Result<Sum> {
        self.scale(self.combine(a)?, &self.reciprocal(&self.combine(b)?)?)
    }

    fn pow(&self, base: Sum, exponent: i64) -> Result<Sum> {
        let base = self.combine(base)?;
        let base = match exponent {
            1 => return Ok(base),
            _ if exponent < 0 => self.reciprocal(&base)?,
            _ => as_coefficient(&base).ok_or_else(nonlinear)?,
        };
        let (exponent, mut power) = (exponent.unsigned_abs(), Fraction::from(Poly::one()));
        [&base.numerator, &base.denominator].iter().try_for_each(|poly| self.check_power(poly, exponent))?;
        for bit in (0..exponent.bit_len()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, &base)?;
            }
        }
        Ok(self.coefficient(power))
    }

    fn call(&self, name: Source, arguments: &[Source]) -> Result<Sum, Fault> {
        let function = self.function(name, arguments.len())?;
        let shift = arguments.iter().enumerate().map(|(index, &argument)| self.step(index, argument));
        Ok(vec![(Term { function, shift: shift.collect::<Result<Shift, _>>()? }, Fraction::one())])
    }
}
