//! QQ. Solvers use it to verify, and for small problems; large ones go through modular images.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::{Arithmetic, Ratio};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rationals;

impl Arithmetic for Rationals {
    type Element = Ratio;

    fn characteristic(&self) -> UBig {
        UBig::ZERO
    }

    fn one(&self) -> Ratio {
        Ratio::ONE
    }

    fn is_zero(&self, a: &Ratio) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Ratio, b: &Ratio) -> Ratio {
        a + b
    }

    fn sub(&self, a: &Ratio, b: &Ratio) -> Ratio {
        a - b
    }

    fn mul(&self, a: &Ratio, b: &Ratio) -> Ratio {
        a * b
    }

    fn inv(&self, a: &Ratio) -> Ratio {
        a.inverse()
    }

    fn inverse(&self, a: &Ratio) -> Option<Ratio> {
        (!a.is_zero()).then(|| a.inverse())
    }

    /// Powers stay in lowest terms, so this takes no gcd.
    fn pow(&self, base: &Ratio, exponent: &UBig) -> Ratio {
        base.pow(exponent.try_into().expect("a power that could be stored"))
    }

    fn integer(&self, n: &IBig) -> Ratio {
        n.clone().into()
    }

    fn fraction(&self, number: &Ratio) -> Option<Ratio> {
        Some(number.clone())
    }

    fn random(&self, rng: &mut fastrand::Rng) -> Ratio {
        (rng.i32(..) / 2).into()
    }
}

/// The numbers times their least common denominator, and that denominator.
pub(crate) fn clear_denominators(numbers: &[Ratio]) -> (Vec<IBig>, UBig) {
    let common = numbers.iter().map(Ratio::denominator).fold(UBig::ONE, |common, denominator| {
        if (&common % denominator).is_zero() { common } else { denominator / (&common).gcd(denominator) * common }
    });
    (numbers.iter().map(|number| number.numerator() * (&common / number.denominator())).collect(), common)
}
