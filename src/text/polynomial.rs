//! Reading and printing polynomials.

use std::cell::Cell;

use dashu_base::BitTest;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::names::indexed;
use super::parser::{Algebra, Constants, Fault, Role, Source, parse_equation};
use super::print::{self, Printable, Sum};
use crate::error::quoted;
use crate::field::{Arithmetic, Ratio, Stored, with_field};
use crate::{Control, Error, Limit, Polynomial, Result, Ring, Term};

pub(crate) type SignedExponents = SmallVec<[i32; 12]>;
/// Unsorted, with like terms not yet added up.
pub(crate) type Laurent<E> = SmallVec<[(SignedExponents, E); 1]>;

struct LaurentAlgebra<'a, F> {
    constants: Constants<'a, F>,
    variables: &'a [String],
    products: Cell<usize>,
}

impl<F: Arithmetic> LaurentAlgebra<'_, F> {
    /// `x_1` may stand for `x1`.
    fn position(&self, name: &str) -> Option<usize> {
        let position = |name: &str| self.variables.iter().position(|variable| variable == name);
        let without_underscore = || name.split_once('_').and_then(|(stem, index)| indexed(stem, index.split('_')));
        position(name).or_else(|| position(&without_underscore()?))
    }

    fn constant(&self, value: F::Element) -> Laurent<F::Element> {
        smallvec![(smallvec![0; self.variables.len()], value)]
    }

    fn combined(&self, terms: Laurent<F::Element>) -> Laurent<F::Element> {
        if terms.len() == 1 {
            return terms;
        }
        let field = self.constants.field;
        let mut sums: FxHashMap<SignedExponents, F::Element> = FxHashMap::default();
        for (exponents, value) in terms {
            let sum = sums.entry(exponents).or_default();
            *sum = field.add(sum, &value);
        }
        let terms: Laurent<_> = sums.into_iter().filter(|(_, value)| !field.is_zero(value)).collect();
        if terms.is_empty() { self.constant(field.zero()) } else { terms }
    }

    /// The number of terms, where one with a long fraction counts as several.
    fn weight(&self, terms: &Laurent<F::Element>) -> usize {
        if self.constants.field.size().is_some() {
            return terms.len();
        }
        let bits = |code: Ratio| code.numerator().bit_len() + code.denominator().bit_len();
        terms.iter().map(|(_, value)| 1 + bits(value.code()) / 1024).sum()
    }

    /// The products so far with this many more, if the limit allows them.
    fn check_products(&self, more: usize) -> Result<usize> {
        let total = self.products.get().saturating_add(more);
        self.constants.control.check(Limit::Expansion, total, "the number of products in multiplying out")?;
        Ok(total)
    }

    /// A list of terms is held up to three times over: while it grows, and while it is sorted.
    fn check_room(&self, terms: usize) -> Result<()> {
        let bytes = 3 * (size_of::<(SignedExponents, F::Element)>() + 4 * self.variables.len());
        self.constants.control.check(Limit::Size, terms.saturating_mul(bytes), "a polynomial's size in bytes")
    }

    fn exponent(&self, exponent: i128) -> Result<i32> {
        self.constants.control.check(Limit::Exponent, exponent.unsigned_abs(), "an exponent")?;
        exponent.try_into().map_err(|_| Error::limit("an exponent is past 2^31"))
    }

    fn mul_term(&self, a: &mut (SignedExponents, F::Element), b: &(SignedExponents, F::Element)) -> Result<()> {
        for (a, &b) in a.0.iter_mut().zip(&b.0).filter(|(_, b)| **b != 0) {
            *a = self.exponent(i128::from(*a) + i128::from(b))?;
        }
        a.1 = self.constants.mul(std::mem::take(&mut a.1), b.1.clone())?;
        Ok(())
    }
}

impl<F: Arithmetic> Algebra for LaurentAlgebra<'_, F> {
    type Value = Laurent<F::Element>;

    fn number(&self, n: &IBig) -> Result<Self::Value> {
        Ok(self.constant(self.constants.number(n)?))
    }

    fn role(&self, name: &str) -> Option<Role> {
        self.position(name).map(|_| Role::Value).or_else(|| self.constants.role(name))
    }

    /// Beside `x1`, a stray `x2` is a slip and not a square.
    fn reads_short_powers(&self) -> bool {
        !self.variables.iter().any(|name| name.ends_with(|c: char| c.is_ascii_digit()))
    }

    fn reads_leading_fractions(&self) -> bool {
        true
    }

    fn call(&self, name: Source, arguments: &[Source]) -> Result<Self::Value, Fault> {
        let variable = indexed(name.text, arguments.iter().map(|argument| argument.text));
        let variable = variable.ok_or_else(|| name.not_a_function())?;
        let underscored = format!("{}_{}", name.text, &variable[name.text.len()..]);
        let spelling = if self.position(&underscored).is_some() { underscored } else { variable };
        self.name(&spelling).map_err(|error| name.fault(error))
    }

    fn name(&self, name: &str) -> Result<Self::Value> {
        let Some(variable) = self.position(name) else {
            let stranger =
                |_| Error::input(format!("{} is not among the variables {}", quoted(name), self.variables.join(", ")));
            return Ok(self.constant(self.constants.name(name).map_err(stranger)?));
        };
        let mut value = self.constant(self.constants.field.one());
        value[0].0[variable] = 1;
        Ok(value)
    }

    fn neg(&self, mut a: Self::Value) -> Result<Self::Value> {
        a.iter_mut().for_each(|(_, value)| *value = self.constants.field.neg(value));
        Ok(a)
    }

    fn add(&self, mut a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        self.check_room(a.len() + b.len())?;
        a.extend(b);
        Ok(a)
    }

    fn mul(&self, mut a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        if let ([left], [right]) = (&mut a[..], &b[..]) {
            self.mul_term(left, right)?;
            return Ok(a);
        }
        let (a, b, control) = (self.combined(a), self.combined(b), self.constants.control);
        self.products.set(self.check_products(self.weight(&a).saturating_mul(self.weight(&b)))?);
        self.check_room(a.len().saturating_mul(b.len()))?;
        let mut product = Laurent::new();
        for left in &a {
            control.checkpoint()?;
            for right in &b {
                let mut term = left.clone();
                self.mul_term(&mut term, right)?;
                product.push(term);
            }
        }
        Ok(product)
    }

    fn div(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        self.mul(a, self.pow(b, -1)?)
    }

    fn pow(&self, base: Self::Value, exponent: i64) -> Result<Self::Value> {
        let mut base = self.combined(base);
        if let [(exponents, value)] = &mut base[..] {
            for own in exponents.iter_mut().filter(|own| **own != 0) {
                *own = self.exponent(i128::from(*own) * i128::from(exponent))?;
            }
            if exponent <= 0 || *value != self.constants.field.one() {
                *value = self.constants.pow(std::mem::take(value), exponent)?;
            }
            return Ok(base);
        }
        if exponent < 0 {
            return Err(Error::input("a polynomial cannot be divided by a sum"));
        }
        // The k-th power has more than k terms, unless the characteristic cancels some.
        let steps = usize::try_from(exponent).unwrap_or(usize::MAX);
        let characteristic = usize::try_from(self.constants.field.characteristic()).ok().filter(|&p| p > 0);
        let growing = steps.min(characteristic.unwrap_or(steps));
        self.check_products(steps.max(growing.saturating_mul(growing) / 2).saturating_mul(self.weight(&base)))?;
        (0..exponent).try_fold(self.constant(self.constants.field.one()), |power, _| self.mul(power, base.clone()))
    }
}

/// The terms of an expression in which variables may have negative exponents.
pub(crate) fn parse_laurent<F: Arithmetic>(
    field: &F,
    variables: &[String],
    text: &str,
    control: &Control,
) -> Result<Laurent<F::Element>> {
    let algebra = LaurentAlgebra { constants: Constants { field, control }, variables, products: Cell::new(0) };
    parse_equation(&algebra, text, control)
}

impl Ring {
    /// Reads a polynomial, such as `x^2*y - 2y`, Singular's `x2y-2y`, or an equation, which stands for left less right.
    /// `x[1]`, `x(1)` and `x_1` are the variable `x1`.
    pub fn parse(&self, text: &str, control: &Control) -> Result<Polynomial> {
        self.parse_components(&[text], control)
    }

    /// Reads an element of a free module, from one polynomial for each component.
    pub fn parse_components(&self, texts: &[impl AsRef<str>], control: &Control) -> Result<Polynomial> {
        self.parse_texts(&texts.iter().map(AsRef::as_ref).collect::<Vec<_>>(), control)
    }

    fn parse_texts(&self, texts: &[&str], control: &Control) -> Result<Polynomial> {
        if let [text] = texts
            && let Some(polynomial) = super::expanded::read(self, text, control)
        {
            return Ok(polynomial);
        }
        with_field!(self.field(), |field| {
            let mut pairs = Vec::new();
            for (text, component) in texts.iter().zip(0..) {
                for (exponents, value) in parse_laurent(field, self.variables(), text, control)? {
                    if exponents.iter().any(|&exponent| exponent < 0) {
                        return Err(
                            Error::input("a polynomial cannot have a variable in a denominator").at(quoted(text))
                        );
                    }
                    pairs.push((
                        Term { exponents: exponents.iter().map(|&own| own as u32).collect(), component },
                        value,
                    ));
                }
            }
            Ok(Polynomial::collect(self.field(), field, self.order(), pairs))
        })
    }

    /// The text of a polynomial, which computer algebra systems read as it is.
    pub fn format(&self, polynomial: &Polynomial) -> String {
        self.format_component(polynomial, 0)
    }

    /// The text of one component of an element of a free module.
    pub fn format_component(&self, polynomial: &Polynomial, component: usize) -> String {
        let mut text = String::new();
        self.write_component(&mut text, polynomial, component);
        text
    }

    /// The text of a term's monomial.
    pub fn format_monomial(&self, term: &Term) -> String {
        let mut text = String::new();
        print::monomial(&mut text, self.variables(), term.exponents());
        text
    }

    pub(crate) fn write_component(&self, out: &mut String, polynomial: &Polynomial, component: usize) {
        fn write<F: Printable>(field: &F, ring: &Ring, mut sum: Sum, polynomial: &Polynomial, component: usize) {
            let pairs = polynomial.terms.iter().zip(polynomial.coefficients.values(field));
            for (term, value) in pairs.filter(|(term, _)| term.component() == component) {
                let constant = term.exponents().iter().all(|&exponent| exponent == 0);
                field.add_to(&mut sum, value, constant, |out| print::monomial(out, ring.variables(), term.exponents()));
            }
            sum.finish();
        }
        with_field!(polynomial.coefficients.field(), |field| write(field, self, Sum::new(out), polynomial, component));
    }
}
