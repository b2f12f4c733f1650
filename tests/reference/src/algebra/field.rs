//! The rationals, finite fields, and rational functions over either.

use super::Ring;
use super::fraction::Fraction;
use crate::effort::{self, spend};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    Rationals,
    Prime(BigInt),
    /// `modulus` holds the coefficients of a monic polynomial, lowest first, without the leading 1.
    Extension {
        prime: BigInt,
        modulus: Vec<BigInt>,
    },
    /// The fractions of a polynomial ring.
    Functions(Box<Ring>),
}

/// Always in lowest terms, so that `==` is equality in the field.
#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    Rational(BigRational),
    Residue(BigInt),
    /// The coefficients of 1, a, a^2 and so on.
    Digits(Vec<BigInt>),
    Fraction(Fraction),
}

impl Element {
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Rational(x) => x.is_zero(),
            Self::Residue(x) => x.is_zero(),
            Self::Digits(x) => x.iter().all(Zero::is_zero),
            Self::Fraction(x) => x.numerator.is_zero(),
        }
    }

    fn fraction(&self) -> &Fraction {
        let Self::Fraction(x) = self else { unreachable!("an element of another field") };
        x
    }
}

impl Field {
    /// The number of elements, if finite.
    pub fn size(&self) -> Option<BigInt> {
        match self {
            Self::Prime(prime) => Some(prime.clone()),
            Self::Extension { prime, modulus } => Some(prime.pow(modulus.len() as u32)),
            Self::Rationals | Self::Functions(_) => None,
        }
    }

    /// The sum of `n` ones.
    pub fn integer(&self, n: impl Into<BigInt>) -> Element {
        let n: BigInt = n.into();
        match self {
            Self::Rationals => Element::Rational(n.into()),
            Self::Prime(prime) => Element::Residue(n.mod_floor(prime)),
            Self::Extension { prime, modulus } => remainder(vec![n], prime, modulus),
            Self::Functions(ring) => Element::Fraction(Fraction::whole(ring, ring.constant(ring.field.integer(n)))),
        }
    }

    /// The element that a bare whole number stands for: in an extension, its digits in base p.
    pub fn numbered(&self, n: &BigInt) -> Element {
        let Self::Extension { prime, modulus } = self else { return self.integer(n.clone()) };
        remainder((0..modulus.len() as u32).map(|i| n / prime.pow(i)).collect(), prime, modulus)
    }

    /// The generator `a` of an extension, or a variable of the rational functions.
    pub fn named(&self, name: &str) -> Option<Element> {
        match self {
            Self::Extension { prime, modulus } if name == "a" => {
                Some(remainder(vec![BigInt::zero(), BigInt::one()], prime, modulus))
            }
            Self::Functions(ring) => {
                let variable = ring.variables.iter().position(|known| known == name)?;
                Some(Element::Fraction(Fraction::whole(ring, ring.variable(variable))))
            }
            _ => None,
        }
    }

    pub fn zero(&self) -> Element {
        self.integer(0)
    }

    pub fn one(&self) -> Element {
        self.integer(1)
    }

    pub fn add(&self, x: &Element, y: &Element) -> Element {
        match (self, x, y) {
            // Rationals grow without bound, and whatever is computed past the budget is thrown away.
            (Self::Rationals, ..) if effort::check().is_err() => x.clone(),
            (Self::Rationals, Element::Rational(x), Element::Rational(y)) => {
                rational(if x.is_integer() && y.is_integer() { (x.numer() + y.numer()).into() } else { x + y })
            }
            (Self::Prime(prime), Element::Residue(x), Element::Residue(y)) => Element::Residue((x + y) % prime),
            (Self::Extension { prime, modulus }, Element::Digits(x), Element::Digits(y)) => {
                remainder(x.iter().zip(y).map(|(x, y)| x + y).collect(), prime, modulus)
            }
            (Self::Functions(ring), Element::Fraction(x), Element::Fraction(y)) => Element::Fraction(x.add(y, ring)),
            _ => unreachable!("elements of another field"),
        }
    }

    pub fn mul(&self, x: &Element, y: &Element) -> Element {
        match (self, x, y) {
            (Self::Rationals, ..) if effort::check().is_err() => x.clone(),
            (Self::Rationals, Element::Rational(x), Element::Rational(y)) => {
                rational(if x.is_integer() && y.is_integer() { (x.numer() * y.numer()).into() } else { x * y })
            }
            (Self::Prime(prime), Element::Residue(x), Element::Residue(y)) => {
                spend(1 + prime.bits() / 32);
                Element::Residue(x * y % prime)
            }
            (Self::Extension { prime, modulus }, Element::Digits(x), Element::Digits(y)) => {
                spend((x.len() * y.len() / 4) as u64);
                let mut product = vec![BigInt::zero(); x.len() + y.len() - 1];
                for (i, x) in nonzero(x) {
                    nonzero(y).for_each(|(j, y)| product[i + j] += x * y);
                }
                remainder(product, prime, modulus)
            }
            (Self::Functions(ring), Element::Fraction(x), Element::Fraction(y)) => Element::Fraction(x.mul(y, ring)),
            _ => unreachable!("elements of another field"),
        }
    }

    pub fn neg(&self, x: &Element) -> Element {
        self.mul(&self.integer(-1), x)
    }

    pub fn inverse(&self, x: &Element) -> Element {
        assert!(!x.is_zero(), "zero has no inverse");
        match (self, x) {
            (Self::Rationals, Element::Rational(x)) => Element::Rational(x.recip()),
            (Self::Prime(prime), Element::Residue(x)) => {
                spend(prime.bits());
                Element::Residue(x.modinv(prime).expect("the modulus is prime"))
            }
            (Self::Functions(ring), Element::Fraction(x)) => Element::Fraction(x.inverse(ring)),
            _ if *x == self.one() => x.clone(),
            _ => self.pow(x, self.size().expect("an extension is finite") - 2),
        }
    }

    pub fn pow(&self, x: &Element, exponent: impl Into<BigInt>) -> Element {
        let exponent: BigInt = exponent.into();
        (0..exponent.bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, x) } else { square }
        })
    }

    /// The sum of the products of corresponding elements.
    pub fn dot<'a>(&self, xs: impl IntoIterator<Item = &'a Element>, ys: &[Element]) -> Element {
        let pairs = xs.into_iter().zip(ys).filter(|(x, y)| !x.is_zero() && !y.is_zero());
        pairs.fold(self.zero(), |sum, (x, y)| self.add(&sum, &self.mul(x, y)))
    }

    /// The ring of the numerators and denominators, in a field of rational functions.
    pub fn polynomials(&self) -> &Ring {
        let Self::Functions(ring) = self else { unreachable!("a field of constants") };
        ring
    }

    /// A rational function at whole numbers; `None` at a pole.
    pub fn evaluate(&self, x: &Element, point: &[i64]) -> Option<Element> {
        x.fraction().evaluate(point, self.polynomials())
    }

    /// Of a rational function.
    pub fn denominator(&self, x: &Element) -> Element {
        Element::Fraction(Fraction::whole(self.polynomials(), x.fraction().denominator.clone()))
    }

    /// Adds `steps[i]` to the i-th variable of a rational function. Constants stay as they are.
    pub fn shift(&self, x: &Element, steps: &[i64]) -> Element {
        match (self, x) {
            (Self::Functions(ring), Element::Fraction(x)) => Element::Fraction(x.shift(steps, ring)),
            _ => x.clone(),
        }
    }
}

fn rational(x: BigRational) -> Element {
    let bits = x.numer().bits() + x.denom().bits();
    spend(1 + if x.is_integer() { bits / 256 + (bits / 1024).pow(2) } else { bits / 4 + (bits / 48).pow(2) });
    Element::Rational(x)
}

fn nonzero(digits: &[BigInt]) -> impl Iterator<Item = (usize, &BigInt)> {
    digits.iter().enumerate().filter(|(_, digit)| !digit.is_zero())
}

fn remainder(mut digits: Vec<BigInt>, prime: &BigInt, modulus: &[BigInt]) -> Element {
    let degree = modulus.len();
    spend(degree as u64 * (1 + prime.bits() / 32));
    for top in (degree..digits.len()).rev() {
        let quotient = digits[top].mod_floor(prime);
        nonzero(modulus).for_each(|(i, coefficient)| digits[top - degree + i] -= &quotient * coefficient);
    }
    digits.resize(degree, BigInt::zero());
    Element::Digits(digits.iter().map(|digit| digit.mod_floor(prime)).collect())
}
