//! GF(p^k) of any size, computing on the digits of the codes.

use dashu_base::{BitTest, DivRem};
use dashu_int::{IBig, UBig};

use super::big_prime::random_below;
use super::primality::prime_factors;
use super::quotient::Quotient;
use super::{Arithmetic, BigPrime};
use crate::simd::carryless;
use crate::{Control, Result};

pub(crate) struct Extension {
    ring: Quotient<BigPrime>,
    /// In characteristic two a code is the polynomial itself, and multiplies without carries.
    binary: Option<BinaryModulus>,
}

struct BinaryModulus {
    modulus: UBig,
    /// x^2k / modulus, for Barrett's reduction.
    reciprocal: UBig,
}

fn mul_bits(a: &UBig, b: &UBig) -> UBig {
    let (a, b) = (a.as_words(), b.as_words());
    let mut product: smallvec::SmallVec<[u64; 20]> = smallvec::smallvec![0; a.len() + b.len()];
    carryless::add_product(&mut product, a, b);
    UBig::from_words(&product)
}

fn div_rem_bits(mut rest: UBig, divisor: &UBig) -> (UBig, UBig) {
    let mut quotient = UBig::ZERO;
    while let Some(shift) = rest.bit_len().checked_sub(divisor.bit_len()) {
        quotient.set_bit(shift);
        rest ^= divisor << shift;
    }
    (quotient, rest)
}

impl Extension {
    /// `modulus` is monic, constant first. This is a field only if it [`is_irreducible`](Self::is_irreducible).
    pub(super) fn new(p: UBig, modulus: Vec<UBig>) -> Self {
        let mut field = Self { ring: Quotient { base: BigPrime::new(p), modulus }, binary: None };
        if field.characteristic() == UBig::from(2u8) {
            let modulus = field.code(&field.ring.modulus);
            let reciprocal = div_rem_bits(UBig::ONE << (2 * field.degree()), &modulus).0;
            field.binary = Some(BinaryModulus { modulus, reciprocal });
        }
        field
    }

    /// Rabin's test.
    pub(super) fn is_irreducible(&self, control: &Control) -> Result<bool> {
        let (p, degree) = (self.characteristic(), self.degree());
        let factors = prime_factors(degree as u64);
        let mut conjugate = p.clone();
        for step in 1..=degree {
            control.checkpoint()?;
            conjugate = self.pow(&conjugate, &p);
            let is_subfield = factors.iter().any(|&factor| step * factor as usize == degree);
            if is_subfield && self.try_inv(&self.sub(&conjugate, &p)).is_none() {
                return Ok(false);
            }
        }
        Ok(conjugate == p)
    }

    pub(crate) fn base(&self) -> &BigPrime {
        &self.ring.base
    }

    /// The `degree` coefficients of an element, constant first.
    pub(crate) fn digits(&self, code: &UBig) -> Vec<UBig> {
        let mut rest = code.clone();
        let next = |_| {
            let digit;
            (rest, digit) = std::mem::take(&mut rest).div_rem(self.base().modulus());
            digit
        };
        (0..self.degree()).map(next).collect()
    }

    fn code(&self, digits: &[UBig]) -> UBig {
        digits.iter().rev().fold(UBig::ZERO, |code, digit| code * self.base().modulus() + digit)
    }

    /// The element that a polynomial of any degree stands for.
    pub(crate) fn reduce_digits(&self, digits: Vec<UBig>) -> UBig {
        self.code(&self.ring.reduce(digits))
    }

    /// The same in characteristic two, for packed coefficients and a degree below 2k.
    pub(crate) fn reduce_bits(&self, bits: UBig) -> UBig {
        let BinaryModulus { modulus, reciprocal } = self.binary.as_ref().expect("characteristic two");
        let quotient = mul_bits(&(&bits >> self.degree()), reciprocal) >> self.degree();
        bits ^ mul_bits(&quotient, modulus)
    }

    fn by_digits(&self, a: &UBig, b: &UBig, operation: fn(&BigPrime, &UBig, &UBig) -> UBig) -> UBig {
        if self.binary.is_some() {
            return a ^ b;
        }
        let digits: Vec<UBig> =
            self.digits(a).iter().zip(&self.digits(b)).map(|(a, b)| operation(self.base(), a, b)).collect();
        self.code(&digits)
    }

    fn try_inv(&self, a: &UBig) -> Option<UBig> {
        let Some(binary) = &self.binary else {
            return self.ring.inv(&self.digits(a)).map(|digits| self.code(&digits));
        };
        let (mut high, mut low) = ((binary.modulus.clone(), UBig::ZERO), (a.clone(), UBig::ONE));
        while low.0.bit_len() > 1 {
            let (quotient, rest) = div_rem_bits(high.0, &low.0);
            let cofactor = high.1 ^ mul_bits(&quotient, &low.1);
            high = std::mem::replace(&mut low, (rest, cofactor));
        }
        low.0.is_one().then_some(low.1)
    }
}

impl Arithmetic for Extension {
    type Element = UBig;

    fn characteristic(&self) -> UBig {
        self.base().characteristic()
    }

    fn degree(&self) -> usize {
        self.ring.degree()
    }

    fn one(&self) -> UBig {
        UBig::ONE
    }

    fn add(&self, a: &UBig, b: &UBig) -> UBig {
        self.by_digits(a, b, BigPrime::add)
    }

    fn sub(&self, a: &UBig, b: &UBig) -> UBig {
        self.by_digits(a, b, BigPrime::sub)
    }

    fn mul(&self, a: &UBig, b: &UBig) -> UBig {
        match self.binary {
            Some(_) => self.reduce_bits(mul_bits(a, b)),
            None => self.code(&self.ring.mul(&self.digits(a), &self.digits(b))),
        }
    }

    fn inv(&self, a: &UBig) -> UBig {
        self.try_inv(a).expect("a nonzero element of a field")
    }

    fn integer(&self, n: &IBig) -> UBig {
        self.base().integer(n)
    }

    fn random(&self, rng: &mut fastrand::Rng) -> UBig {
        random_below(&self.characteristic().pow(self.degree()), rng)
    }
}
