//! QQ. Solvers use it to verify, and for small problems; large ones go through modular images.

use dashu_base::{Gcd, Inverse};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Arithmetic;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rationals;

impl Arithmetic for Rationals {
    type Element = RBig;

    fn characteristic(&self) -> UBig {
        UBig::ZERO
    }

    fn one(&self) -> RBig {
        RBig::ONE
    }

    fn is_zero(&self, a: &RBig) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &RBig, b: &RBig) -> RBig {
        a + b
    }

    fn sub(&self, a: &RBig, b: &RBig) -> RBig {
        a - b
    }

    fn mul(&self, a: &RBig, b: &RBig) -> RBig {
        a * b
    }

    fn inv(&self, a: &RBig) -> RBig {
        a.inv()
    }

    fn inverse(&self, a: &RBig) -> Option<RBig> {
        (!a.is_zero()).then(|| a.inv())
    }

    /// Powers stay in lowest terms, so this takes no gcd.
    fn pow(&self, base: &RBig, exponent: &UBig) -> RBig {
        base.pow(exponent.try_into().expect("a power that could be stored"))
    }

    fn integer(&self, n: &IBig) -> RBig {
        n.clone().into()
    }

    fn fraction(&self, number: &RBig) -> Option<RBig> {
        Some(number.clone())
    }

    fn random(&self, rng: &mut fastrand::Rng) -> RBig {
        (rng.i32(..) / 2).into()
    }
}

/// The numbers times their least common denominator, and that denominator.
pub(crate) fn clear_denominators(numbers: &[RBig]) -> (Vec<IBig>, UBig) {
    let common = numbers.iter().map(RBig::denominator).fold(UBig::ONE, |common, denominator| {
        if (&common % denominator).is_zero() { common } else { denominator / (&common).gcd(denominator) * common }
    });
    (numbers.iter().map(|number| number.numerator() * (&common / number.denominator())).collect(), common)
}
