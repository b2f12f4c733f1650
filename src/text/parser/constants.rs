//! The algebra of one field's elements, in which exponents are evaluated too.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::algebra::{Algebra, Role};
use crate::error::quoted;
use crate::field::{Arithmetic, Ratio, Stored};
use crate::{Control, Error, Limit, Result};

/// Expressions in numbers and, in an extension field, its generator `a`.
pub(crate) struct Constants<'a, F> {
    pub(crate) field: &'a F,
    pub(crate) control: &'a Control,
}

fn bits(number: &Ratio) -> u64 {
    number.numerator().bit_len().max(number.denominator().bit_len()) as u64
}

impl<F: Arithmetic> Constants<'_, F> {
    /// Only rationals grow; `times` copies of this one are about to be multiplied.
    pub(crate) fn check_growth(&self, a: &F::Element, times: u64) -> Result<()> {
        if a.word().is_some_and(|word| word < 2 || times < 1024) || self.field.size().is_some() {
            return Ok(());
        }
        let bits = bits(&a.code());
        if bits > 1 << 12 {
            self.control.checkpoint()?;
        }
        self.control.check(Limit::NumberBits, bits.saturating_mul(times), "a number's size in bits")
    }

    /// Fractions are kept in lowest terms by a quadratic gcd, so they reach the limit sooner than integers.
    fn check_cancelling(&self, a: &F::Element, b: &F::Element) -> Result<()> {
        if a.word().is_some()
            || b.word().is_some()
            || self.field.size().is_some()
            || a.code().is_int() && b.code().is_int()
        {
            return Ok(());
        }
        let cost = 32 * bits(&a.code()).min(bits(&b.code()));
        self.control.check(Limit::NumberBits, cost, "32 times the bits of fractions to be cancelled")
    }

    fn invert(&self, a: &F::Element) -> Result<F::Element> {
        if self.field.is_zero(a) {
            let modulo = self.field.size().map(|_| format!(" modulo {}", self.field.characteristic()));
            return Err(Error::input(format!("the denominator is zero{}", modulo.unwrap_or_default())));
        }
        let shared =
            || format!("the denominator has a factor in common with the modulus {}", self.field.characteristic());
        self.field.inverse(a).ok_or_else(|| Error::input(shared()))
    }
}

impl<F: Arithmetic> Algebra for Constants<'_, F> {
    type Value = F::Element;

    fn number(&self, n: &IBig) -> Result<F::Element> {
        Ok(self.field.integer(n))
    }

    fn name(&self, name: &str) -> Result<F::Element> {
        match (name, self.field.degree()) {
            (_, 1) => Err(Error::input(format!("expected a number, found {}", quoted(name)))),
            ("a", _) => Ok(Stored::of_code(&self.field.characteristic().into())),
            _ => Err(Error::input(format!("unknown name {}; the field's generator is a", quoted(name)))),
        }
    }

    fn role(&self, name: &str) -> Option<Role> {
        (name == "a" && self.field.degree() > 1).then_some(Role::Value)
    }

    fn reads_short_powers(&self) -> bool {
        true
    }

    fn neg(&self, a: F::Element) -> Result<F::Element> {
        Ok(self.field.neg(&a))
    }

    fn add(&self, a: F::Element, b: F::Element) -> Result<F::Element> {
        self.check_cancelling(&a, &b)?;
        let sum = self.field.add(&a, &b);
        self.check_growth(&sum, 1).map(|()| sum)
    }

    fn mul(&self, a: F::Element, b: F::Element) -> Result<F::Element> {
        self.check_cancelling(&a, &b)?;
        let product = self.field.mul(&a, &b);
        self.check_growth(&product, 1).map(|()| product)
    }

    fn div(&self, a: F::Element, b: F::Element) -> Result<F::Element> {
        self.mul(a, self.invert(&b)?)
    }

    fn pow(&self, base: F::Element, exponent: i64) -> Result<F::Element> {
        self.check_growth(&base, exponent.unsigned_abs())?;
        let power = self.field.pow(&base, &exponent.unsigned_abs().into());
        if exponent < 0 { self.invert(&power) } else { Ok(power) }
    }
}
