//! Reading rational functions, and combinations of integrals at whole-number indices.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::error::quoted;
use crate::integrals::Sum;
use crate::multivariate::rational::{Fraction, PolyRing};
use crate::text::parser::{Algebra, Fault, Role, Source, evaluate};
use crate::text::system::Text;
use crate::{Error, Limit, Result};

/// A coefficient for each integral, and under no indices the part that holds none.
type Terms = BTreeMap<Vec<i32>, Fraction>;

pub(super) struct Reader<'a> {
    pub ring: &'a PolyRing<'a>,
    /// What each name stands for.
    pub values: FxHashMap<String, Fraction>,
    /// The names of symbolic indices, which no coefficient may hold.
    pub indices: &'a [String],
    /// The name of the integrals and their number of indices, where they may occur.
    pub function: Option<(&'a str, usize)>,
}

impl Reader<'_> {
    /// The bytes `range` of a text. A dot between momenta is a product, and elsewhere a decimal point.
    pub fn fraction(&self, text: &Text, range: std::ops::Range<usize>) -> Result<Fraction> {
        let part = &text.text[range.clone()];
        let is_product = |at: usize| !part[at + 1..].starts_with(|c: char| c.is_ascii_digit());
        let part: String =
            part.char_indices().map(|(at, c)| if c == '.' && is_product(at) { '*' } else { c }).collect();
        let value = evaluate(self, Source::new(&part, range.start), self.ring.control);
        let value = value.map_err(|fault| text.blame_at(fault.offset, fault.error))?;
        coefficient(&value).ok_or_else(|| text.error("an integral cannot stand here"))
    }

    /// The left side less the right, if the text is an equation.
    pub fn difference(&self, text: &Text) -> Result<Option<Fraction>> {
        let Some((left, right)) = sides(&text.text) else { return Ok(None) };
        let left = self.fraction(text, 0..left.len())?;
        let right = self.fraction(text, text.text.len() - right.len()..text.text.len())?;
        self.ring.sum(&left, &self.ring.negative(&right)).map(Some)
    }

    pub fn sum(&self, text: &Text) -> Result<Sum> {
        self.ring.control.checkpoint()?;
        let terms = evaluate(self, Source::new(&text.text, 0), self.ring.control);
        let terms = terms.map_err(|fault| text.blame_at(fault.offset, fault.error))?;
        if terms.contains_key(&Vec::new()) {
            return Err(text.error("every term must hold an integral"));
        }
        Ok(terms.into_iter().collect())
    }

    fn product(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let size = |c: &Fraction| c.numerator.weight().max(c.denominator.weight());
        self.ring.control.checkpoint()?;
        self.ring.control.check(Limit::Expansion, size(a).saturating_mul(size(b)), "the number of products")?;
        self.ring.product(a, b)
    }

    fn scale(&self, terms: Terms, factor: &Fraction) -> Result<Terms> {
        let mut size = 0;
        let times = |(indices, c)| {
            let product = self.product(&c, factor)?;
            size += product.numerator.weight() + product.denominator.weight();
            self.ring.control.check(Limit::Expansion, size, "the size of an expression")?;
            Ok((indices, product))
        };
        terms.into_iter().filter(|_| !factor.is_zero()).map(times).collect()
    }

    fn reciprocal(&self, terms: &Terms) -> Result<Fraction> {
        match coefficient(terms) {
            None => Err(Error::input("an integral is in a denominator")),
            Some(c) if c.is_zero() => Err(Error::input("division by zero")),
            Some(c) => Ok(self.ring.coprime_fraction(c.denominator, c.numerator)),
        }
    }
}

/// The two sides of `=`, `==` or `->`.
pub(super) fn sides(equation: &str) -> Option<(&str, &str)> {
    ["==", "=", "->"].iter().find_map(|sign| equation.split_once(sign))
}

fn coefficient(terms: &Terms) -> Option<Fraction> {
    let is_plain = terms.keys().all(Vec::is_empty);
    is_plain.then(|| terms.values().next().cloned().unwrap_or_else(Fraction::zero))
}

fn plain(value: Fraction) -> Terms {
    Some((Vec::new(), value)).filter(|term| !term.1.is_zero()).into_iter().collect()
}

fn nonlinear() -> Error {
    Error::input("a product of integrals; a target must be linear in them")
}

impl Algebra for Reader<'_> {
    type Value = Terms;

    fn number(&self, n: &IBig) -> Result<Terms> {
        self.ring.check_bits(n.bit_len())?;
        Ok(plain(self.ring.constant(n.clone()).into()))
    }

    fn name(&self, name: &str) -> Result<Terms> {
        if self.indices.iter().any(|index| index == name) {
            return Err(Error::input(format!("{name} names an index; give the parameter or the indices another name")));
        }
        let value = self.values.get(name).cloned().map(plain);
        value.ok_or_else(|| Error::input(format!("{} is not declared; add it to the parameters", quoted(name))))
    }

    fn role(&self, name: &str) -> Option<Role> {
        self.values.contains_key(name).then_some(Role::Value)
    }

    fn neg(&self, a: Terms) -> Result<Terms> {
        Ok(a.into_iter().map(|(indices, c)| (indices, self.ring.negative(&c))).collect())
    }

    fn add(&self, mut a: Terms, b: Terms) -> Result<Terms> {
        for (indices, c) in b {
            let sum = a.remove(&indices).map_or_else(|| Ok(c.clone()), |present| self.ring.sum(&present, &c))?;
            a.extend((!sum.is_zero()).then_some((indices, sum)));
        }
        Ok(a)
    }

    fn mul(&self, a: Terms, b: Terms) -> Result<Terms> {
        match coefficient(&b) {
            Some(factor) => self.scale(a, &factor),
            None => self.scale(b, &coefficient(&a).ok_or_else(nonlinear)?),
        }
    }

    fn div(&self, a: Terms, b: Terms) -> Result<Terms> {
        self.scale(a, &self.reciprocal(&b)?)
    }

    fn pow(&self, base: Terms, exponent: i64) -> Result<Terms> {
        let base = match exponent {
            1 => return Ok(base),
            _ if exponent < 0 => self.reciprocal(&base)?,
            _ => coefficient(&base).ok_or_else(nonlinear)?,
        };
        let exponent = exponent.unsigned_abs();
        let mut power = Fraction::one();
        for bit in (0..exponent.bit_len()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, &base)?;
            }
            self.ring.check_bits(power.numerator.bits().max(power.denominator.bits()))?;
        }
        Ok(plain(power))
    }

    fn call(&self, name: Source, arguments: &[Source]) -> Result<Terms, Fault> {
        let wrong = |cause: String| Err(name.fault(Error::input(format!("{} {cause}", quoted(name.text)))));
        match self.function {
            None => return wrong("is not a function; write * for a product".into()),
            Some((function, _)) if function != name.text => {
                return wrong(format!(
                    "is not the name of the integrals, which is {function}; \"functions\" changes it"
                ));
            }
            Some((_, count)) if count != arguments.len() => {
                return wrong(format!(
                    "takes one index for each of the {count} propagators, but has {}",
                    arguments.len()
                ));
            }
            Some(_) => {}
        }
        let index = |argument: &Source| {
            let digits: String = argument.text.split_whitespace().collect::<Vec<_>>().join(" ").replace("- ", "-");
            let cause = "an index must be a whole number below 2^31 here; for symbolic indices use `recurra system`, \
                         without a top sector, cuts or preferred masters";
            digits.parse().map_err(|_| argument.fault(Error::input(cause)))
        };
        Ok([(arguments.iter().map(index).collect::<Result<_, _>>()?, Fraction::one())].into())
    }
}
