//! Any finite field, on codes of any size. Its arithmetic costs so much more than a branch that one compiled copy of
//! each solver can serve large primes and extensions alike.

use dashu_int::{IBig, UBig};

use super::{Arithmetic, BigPrime, Extension, Field};

pub(crate) enum Wide {
    Prime(BigPrime),
    Extension(Extension),
}

macro_rules! either {
    ($wide:expr, |$field:ident| $body:expr) => {
        match $wide {
            Wide::Prime($field) => $body,
            Wide::Extension($field) => $body,
        }
    };
}

impl Wide {
    /// `field` is finite.
    pub(crate) fn of(field: &Field) -> Self {
        debug_assert!(!field.is_rationals());
        match field.modulus_coefficients() {
            [] => Self::Prime(BigPrime::new(field.characteristic())),
            modulus => Self::Extension(Extension::new(field.characteristic(), modulus.to_vec())),
        }
    }
}

impl Arithmetic for Wide {
    type Element = UBig;

    fn characteristic(&self) -> UBig {
        either!(self, |field| field.characteristic())
    }

    fn degree(&self) -> usize {
        either!(self, |field| field.degree())
    }

    fn one(&self) -> UBig {
        UBig::ONE
    }

    #[inline]
    fn is_zero(&self, a: &UBig) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &UBig, b: &UBig) -> UBig {
        either!(self, |field| field.add(a, b))
    }

    fn sub(&self, a: &UBig, b: &UBig) -> UBig {
        either!(self, |field| field.sub(a, b))
    }

    fn mul(&self, a: &UBig, b: &UBig) -> UBig {
        either!(self, |field| field.mul(a, b))
    }

    fn inv(&self, a: &UBig) -> UBig {
        either!(self, |field| field.inv(a))
    }

    fn integer(&self, n: &IBig) -> UBig {
        either!(self, |field| field.integer(n))
    }

    fn random(&self, rng: &mut fastrand::Rng) -> UBig {
        either!(self, |field| field.random(rng))
    }

    fn dot(&self, a: &[UBig], b: &[UBig]) -> UBig {
        either!(self, |field| field.dot(a, b))
    }

    fn add_scaled(&self, y: &mut [UBig], c: &UBig, x: &[UBig]) {
        either!(self, |field| field.add_scaled(y, c, x))
    }
}
