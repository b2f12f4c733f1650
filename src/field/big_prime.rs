//! The integers modulo a number of any size, which is prime unless the field says otherwise.

use std::slice::from_ref;

use dashu_base::{BitTest, RemEuclid};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};

use super::Arithmetic;
use super::limbs::Limbs;
use super::word_prime::euclid_inverse;

pub(crate) struct BigPrime {
    p: UBig,
    divisor: ConstDivisor,
    width: Width,
}

enum Width {
    Two(Limbs<2>),
    Four(Limbs<4>),
    Any,
}

impl BigPrime {
    pub(crate) fn new(p: UBig) -> Self {
        let width = match p.as_words().len() {
            // Montgomery's method needs an odd modulus.
            _ if !p.bit(0) => Width::Any,
            2 => Width::Two(Limbs::new(&p)),
            3 | 4 => Width::Four(Limbs::new(&p)),
            _ => Width::Any,
        };
        Self { divisor: ConstDivisor::new(p.clone()), p, width }
    }

    pub(crate) fn modulus(&self) -> &UBig {
        &self.p
    }

    /// The sum of `digits[i] * weights[i]`.
    pub(crate) fn weigh(&self, digits: &[u64], weights: &[UBig]) -> UBig {
        let pairs = digits.chunks(1).zip(weights.iter().map(UBig::as_words));
        match &self.width {
            Width::Two(limbs) => limbs.sum_of_products::<1>(pairs),
            Width::Four(limbs) => limbs.sum_of_products::<1>(pairs),
            Width::Any => {
                weights.iter().zip(digits).map(|(weight, &digit)| weight * digit).sum::<UBig>() % &self.divisor
            }
        }
    }
}

impl Arithmetic for BigPrime {
    type Element = UBig;

    fn characteristic(&self) -> UBig {
        self.p.clone()
    }

    fn one(&self) -> UBig {
        UBig::ONE
    }

    fn add(&self, a: &UBig, b: &UBig) -> UBig {
        let sum = a + b;
        if sum >= self.p { sum - &self.p } else { sum }
    }

    fn sub(&self, a: &UBig, b: &UBig) -> UBig {
        if a >= b { a - b } else { a + &self.p - b }
    }

    fn mul(&self, a: &UBig, b: &UBig) -> UBig {
        self.dot(from_ref(a), from_ref(b))
    }

    fn inv(&self, a: &UBig) -> UBig {
        match (u128::try_from(a), u128::try_from(&self.p)) {
            (Ok(a), Ok(p)) => euclid_inverse!(a, p).into(),
            _ => self.divisor.reduce(a.clone()).inv().map_or(UBig::ZERO, |inverse| inverse.residue()),
        }
    }

    fn integer(&self, n: &IBig) -> UBig {
        n.rem_euclid(self.p.as_ibig())
    }

    fn random(&self, rng: &mut fastrand::Rng) -> UBig {
        random_below(&self.p, rng)
    }

    fn dot(&self, a: &[UBig], b: &[UBig]) -> UBig {
        match &self.width {
            Width::Two(limbs) => limbs.dot(a, b),
            Width::Four(limbs) => limbs.dot(a, b),
            Width::Any => a.iter().zip(b).map(|(a, b)| a * b).sum::<UBig>() % &self.divisor,
        }
    }

    fn add_scaled(&self, y: &mut [UBig], c: &UBig, x: &[UBig]) {
        match &self.width {
            Width::Two(limbs) => limbs.add_scaled(y, c, x),
            Width::Four(limbs) => limbs.add_scaled(y, c, x),
            Width::Any => y.iter_mut().zip(x).for_each(|(y, x)| *y = (c * x + &*y) % &self.divisor),
        }
    }
}

/// Uniform up to a bias of 2^-64.
pub(super) fn random_below(bound: &UBig, rng: &mut fastrand::Rng) -> UBig {
    let mut bytes = vec![0; bound.bit_len() / 8 + 9];
    rng.fill(&mut bytes);
    UBig::from_le_bytes(&bytes) % bound
}
