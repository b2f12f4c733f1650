//! GF(p) for a prime of any size.

use dashu_base::{BitTest, RemEuclid};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig, Word};
use smallvec::{SmallVec, smallvec};

use super::Arithmetic;

pub(crate) struct BigPrime {
    p: UBig,
    divisor: ConstDivisor,
}

impl BigPrime {
    pub(crate) fn new(p: UBig) -> Self {
        Self { divisor: ConstDivisor::new(p.clone()), p }
    }

    pub(crate) fn modulus(&self) -> &UBig {
        &self.p
    }

    pub(crate) fn reduce(&self, n: UBig) -> UBig {
        n % &self.divisor
    }

    /// The sum of the products, unreduced and without allocating, then one reduction.
    pub(crate) fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a [Word], &'a [Word])>) -> UBig {
        let mut sum: SmallVec<[Word; 18]> = smallvec![0; 2 * self.p.as_words().len() + 2];
        pairs.for_each(|(a, b)| add_product(&mut sum, a, b));
        self.reduce(UBig::from_words(&sum))
    }
}

fn add_product(sum: &mut [Word], a: &[Word], b: &[Word]) {
    for (offset, &a) in a.iter().enumerate() {
        let (row, above) = sum[offset..].split_at_mut(b.len());
        let mut carry = 0;
        for (word, &b) in row.iter_mut().zip(b) {
            (*word, carry) = a.carrying_mul_add(b, *word, carry);
        }
        for word in above {
            let overflow;
            (*word, overflow) = word.overflowing_add(carry);
            carry = overflow.into();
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
        self.reduce(a * b)
    }

    fn inv(&self, a: &UBig) -> UBig {
        self.divisor.reduce(a.clone()).inv().expect("a nonzero residue of a prime").residue()
    }

    fn integer(&self, n: &IBig) -> UBig {
        n.rem_euclid(self.p.as_ibig())
    }

    fn random(&self, rng: &mut fastrand::Rng) -> UBig {
        random_below(&self.p, rng)
    }

    fn dot(&self, a: &[UBig], b: &[UBig]) -> UBig {
        self.sum_of_products(a.iter().zip(b).map(|(a, b)| (a.as_words(), b.as_words())))
    }

    fn add_scaled(&self, y: &mut [UBig], c: &UBig, x: &[UBig]) {
        y.iter_mut().zip(x).for_each(|(y, x)| *y = self.reduce(c * x + &*y));
    }
}

/// Uniform up to a bias of 2^-64.
pub(super) fn random_below(bound: &UBig, rng: &mut fastrand::Rng) -> UBig {
    let mut bytes = vec![0; bound.bit_len() / 8 + 9];
    rng.fill(&mut bytes);
    UBig::from_le_bytes(&bytes) % bound
}
