//! The trait behind every field.

use std::fmt::Debug;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Ratio;
use super::vector::Stored;

/// A field is a value that does the arithmetic; its elements are bare data, equal exactly when they compare equal.
///
/// Each element has a *code*: itself in QQ, its residue in GF(p), and its coefficients as base-p digits in GF(p^k).
/// An element of a finite field is stored as its code, and `Default` gives zero.
pub(crate) trait Arithmetic: Send + Sync + 'static {
    type Element: Clone + Debug + Default + Eq + std::hash::Hash + Send + Sync + Stored;

    fn characteristic(&self) -> UBig;
    fn one(&self) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// For an `a` that has no inverse, other than zero, it gives some element.
    fn inv(&self, a: &Self::Element) -> Self::Element;
    /// The image of an integer, which in GF(p^k) is not the element with that code.
    fn integer(&self, n: &IBig) -> Self::Element;
    /// Uniform in a finite field, and a 31-bit integer in QQ.
    fn random(&self, rng: &mut fastrand::Rng) -> Self::Element;

    /// The degree over the prime field.
    fn degree(&self) -> usize {
        1
    }

    /// The number of elements; `None` for QQ.
    fn size(&self) -> Option<UBig> {
        Some(self.characteristic().pow(self.degree())).filter(|size| !size.is_zero())
    }

    #[inline]
    fn zero(&self) -> Self::Element {
        Self::Element::default()
    }

    #[inline]
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// `None` for zero, and modulo a composite number for its divisors.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        (!self.is_zero(a)).then(|| self.inv(a)).filter(|inverse| self.mul(a, inverse) == self.one())
    }

    /// `b` has an inverse.
    #[inline]
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.mul(a, &self.inv(b))
    }

    fn pow(&self, base: &Self::Element, exponent: &UBig) -> Self::Element {
        (0..exponent.bit_len()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }

    /// The image of a fraction, if its denominator has an inverse.
    fn fraction(&self, number: &Ratio) -> Option<Self::Element> {
        let numerator = self.integer(number.numerator());
        if number.is_int() {
            return Some(numerator);
        }
        let denominator = self.integer(number.denominator().as_ibig());
        self.inverse(&denominator).map(|inverse| self.mul(&numerator, &inverse))
    }

    /// The sum of `a[i] * b[i]`, as far as the shorter goes.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b).fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// `y[i] += c * x[i]`, as far as the shorter goes.
    fn add_scaled(&self, y: &mut [Self::Element], c: &Self::Element, x: &[Self::Element]) {
        for (y, x) in y.iter_mut().zip(x).filter(|(_, x)| !self.is_zero(x)) {
            *y = self.add(y, &self.mul(c, x));
        }
    }

    /// `y[i] *= c`.
    fn scale(&self, y: &mut [Self::Element], c: &Self::Element) {
        y.iter_mut().for_each(|y| *y = self.mul(c, y));
    }
}
