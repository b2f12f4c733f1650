//! Fractions in lowest terms.
//!
//! The crate `dashu-ratio` cannot be told that two parts are coprime, and its gcd is quadratic. That took a third of the
//! time for the minimal polynomial of 10,000 primes, where one gcd can serve many coefficients.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{Gcd, Sign};
use dashu_int::{IBig, UBig};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Ratio {
    numerator: IBig,
    /// Not zero, and coprime to the numerator.
    denominator: UBig,
}

/// `a` and `b` over their gcd. `b` is not zero.
fn cancelled(a: &IBig, b: &UBig) -> (IBig, UBig) {
    if b.is_one() {
        return (a.clone(), UBig::ONE);
    }
    let common = a.gcd(b);
    (a / &common, b / common)
}

impl Ratio {
    pub(crate) const ZERO: Self = Self::whole(IBig::ZERO);
    pub(crate) const ONE: Self = Self::whole(IBig::ONE);

    const fn whole(numerator: IBig) -> Self {
        Self { numerator, denominator: UBig::ONE }
    }

    /// The denominator is not zero. For parts that may be long there is `integer::lowest_terms`.
    pub(crate) fn new(numerator: &IBig, denominator: &UBig) -> Self {
        let (numerator, denominator) = cancelled(numerator, denominator);
        Self { numerator, denominator }
    }

    /// The same for a denominator of either sign.
    pub(crate) fn quotient(numerator: &IBig, denominator: &IBig) -> Self {
        let (sign, size) = denominator.clone().into_parts();
        Self::new(&(numerator.clone() * sign), &size)
    }

    pub(crate) fn of_coprime(numerator: IBig, denominator: UBig) -> Self {
        debug_assert!(
            !denominator.is_zero() && (denominator.as_words().len() > 8 || (&numerator).gcd(&denominator).is_one())
        );
        Self { numerator, denominator }
    }

    pub(crate) fn numerator(&self) -> &IBig {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> &UBig {
        &self.denominator
    }

    pub(crate) fn into_parts(self) -> (IBig, UBig) {
        (self.numerator, self.denominator)
    }

    pub(crate) fn sign(&self) -> Sign {
        self.numerator.sign()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.numerator.is_one() && self.is_int()
    }

    pub(crate) fn is_int(&self) -> bool {
        self.denominator.is_one()
    }

    /// Of a fraction that is not zero.
    pub(crate) fn inverse(&self) -> Self {
        assert!(!self.is_zero(), "zero has no inverse");
        let (sign, denominator) = self.numerator.clone().into_parts();
        Self { numerator: IBig::from_parts(sign, self.denominator.clone()), denominator }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        Self { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }

    /// The sum or the difference, in which only a factor that the denominators share can cancel.
    fn combine(&self, other: &Self, numerators: fn(&IBig, &IBig) -> IBig) -> Self {
        if self.is_int() && other.is_int() {
            return Self::whole(numerators(&self.numerator, &other.numerator));
        }
        let shared = (&self.denominator).gcd(&other.denominator);
        let own_rest = &self.denominator / &shared;
        let other_rest = &other.denominator / &shared;
        let sum = numerators(&(&self.numerator * &other_rest), &(&other.numerator * &own_rest));
        let (numerator, shared) = cancelled(&sum, &shared);
        Self::of_coprime(numerator, shared * own_rest * other_rest)
    }
}

impl Add for &Ratio {
    type Output = Ratio;

    fn add(self, other: Self) -> Ratio {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &Ratio {
    type Output = Ratio;

    fn sub(self, other: Self) -> Ratio {
        self.combine(other, |a, b| a - b)
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    fn mul(self, other: Self) -> Ratio {
        if self.is_int() && other.is_int() {
            return Ratio::whole(&self.numerator * &other.numerator);
        }
        let (own_above, other_below) = cancelled(&self.numerator, &other.denominator);
        let (other_above, own_below) = cancelled(&other.numerator, &self.denominator);
        Ratio::of_coprime(own_above * other_above, own_below * other_below)
    }
}

impl Neg for Ratio {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl<T: Into<IBig>> From<T> for Ratio {
    fn from(whole: T) -> Self {
        Self::whole(whole.into())
    }
}

impl Default for Ratio {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.numerator, out)?;
        if self.is_int() { Ok(()) } else { write!(out, "/{}", self.denominator) }
    }
}

impl fmt::Debug for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;

    use super::*;

    /// Small parts often share factors, and a high power makes them long.
    fn both((above, below, power): (i8, i8, u8)) -> (Ratio, RBig) {
        let [above, below] =
            [above, if below == 0 { 1 } else { below }].map(|n| IBig::from(n).pow(usize::from(power % 3).pow(6) + 1));
        (Ratio::quotient(&above, &below), RBig::from_parts_signed(above, below))
    }

    quickcheck::quickcheck! {
        fn agrees_with_dashu(first: (i8, i8, u8), second: (i8, i8, u8)) -> bool {
            let (a, x) = both(first);
            let (b, y) = both(second);
            let mut pairs = vec![(&a + &b, &x + &y), (&a - &b, &x - &y), (&a - &a, RBig::ZERO), (&a * &b, &x * &y)];
            pairs.extend((!b.is_zero()).then(|| (b.inverse().pow(3), (RBig::ONE / &y).pow(3))));
            a.cmp(&b) == x.cmp(&y) && pairs.iter().all(|(ours, theirs)| ours.to_string() == theirs.to_string())
        }
    }
}
