//! The integers modulo a number below 2^64: an odd prime, or any composite one.

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Arithmetic, is_prime_word};

/// Reduces by the method of Möller and Granlund, "Improved division by invariant integers".
#[derive(Clone, Copy, Debug)]
pub(crate) struct WordPrime {
    p: u64,
    shift: u32,
    /// 2^128 / (p << shift), less its leading bit.
    reciprocal: u64,
}

impl WordPrime {
    /// A uniformly random prime of exactly so many bits, up to 63.
    pub(crate) fn draw(bits: u32, rng: &mut fastrand::Rng) -> Self {
        let mut odd = std::iter::repeat_with(|| rng.u64(1 << (bits - 1)..1 << bits) | 1);
        Self::new(odd.find(|&n| is_prime_word(n)).expect("the search has no end"))
    }

    /// `p` need not be prime.
    pub(crate) fn new(p: u64) -> Self {
        let shift = p.leading_zeros();
        Self { p, shift, reciprocal: (u128::MAX / u128::from(p << shift)) as u64 }
    }

    #[inline]
    pub(crate) fn modulus(&self) -> u64 {
        self.p
    }

    /// `n` is below p 2^64.
    #[inline]
    fn div_rem(&self, n: u128) -> (u64, u64) {
        let (n, divisor) = (n << (self.shift & 63), self.p << self.shift);
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = (n as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        quotient = quotient.wrapping_sub(over.into());
        rest = std::hint::select_unpredictable(over, rest.wrapping_add(divisor), rest);
        if rest >= divisor {
            (quotient, rest) = (quotient + 1, rest - divisor);
        }
        (quotient, rest >> self.shift)
    }

    /// `n` is below p 2^64.
    #[inline]
    pub(crate) fn reduce(&self, n: u128) -> u64 {
        self.div_rem(n).1
    }

    /// The residue of `high` 2^128 + `low`.
    #[inline]
    fn reduce_wide(&self, high: u64, low: u128) -> u64 {
        let top = u128::from(if high < self.p { high } else { high % self.p }) << 64 | low >> 64;
        let middle = if top < self.p.into() { top as u64 } else { self.reduce(top) };
        self.reduce(u128::from(middle) << 64 | u128::from(low as u64))
    }

    /// c 2^64 / p, with which Shoup's method multiplies by c.
    #[inline]
    pub(crate) fn shoup(&self, c: u64) -> u64 {
        self.div_rem(u128::from(c) << 64).0
    }

    pub(crate) fn power(&self, base: u64, exponent: u64) -> u64 {
        let Some(top) = exponent.checked_ilog2() else { return 1 };
        (0..top).rev().fold(self.reduce(base.into()), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, &base) } else { square }
        })
    }
}

impl Arithmetic for WordPrime {
    type Element = u64;

    fn characteristic(&self) -> UBig {
        self.p.into()
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &(self.p - b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(*b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(u128::from(*a) * u128::from(*b))
    }

    fn inv(&self, a: &u64) -> u64 {
        euclid_inverse!(*a, self.p)
    }

    fn integer(&self, n: &IBig) -> u64 {
        residue(n, self.p)
    }

    fn random(&self, rng: &mut fastrand::Rng) -> u64 {
        rng.u64(..self.p)
    }

    /// The factors need not be reduced.
    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let (mut high, mut low) = (0, 0u128);
        for (&a, &b) in a.iter().zip(b) {
            let (sum, carry) = low.overflowing_add(u128::from(a) * u128::from(b));
            (high, low) = (high + u64::from(carry), sum);
        }
        self.reduce_wide(high, low)
    }

    fn add_scaled(&self, y: &mut [u64], c: &u64, x: &[u64]) {
        if self.shift == 0 {
            // Shoup's method needs a spare bit.
            return y.iter_mut().zip(x).for_each(|(y, x)| *y = self.add(y, &self.mul(c, x)));
        }
        let shoup = u128::from(self.shoup(*c));
        for (y, &x) in y.iter_mut().zip(x) {
            let quotient = ((u128::from(x) * shoup) >> 64) as u64;
            let product = x.wrapping_mul(*c).wrapping_sub(quotient.wrapping_mul(self.p));
            *y = self.add(y, &product.min(product.wrapping_sub(self.p)));
        }
    }
}

/// `n` modulo `p`, from 0 up.
pub(super) fn residue(n: &IBig, p: u64) -> u64 {
    let rest = match n.as_ubig() {
        Some(n) => n % p,
        None => n.unsigned_abs() % p,
    };
    if n.sign() == Sign::Negative && rest != 0 { p - rest } else { rest }
}

/// 1 / p modulo 2^64, by Newton's iteration.
#[inline]
pub(crate) fn inverse_of_odd(p: u64) -> u64 {
    (0..4).fold(p.wrapping_mul(3) ^ 2, |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse))))
}

/// 1 / a modulo p, in any unsigned type. The cofactors alternate in sign, so only their sizes are kept.
macro_rules! euclid_inverse {
    ($a:expr, $p:expr) => {{
        let (mut rests, mut cofactors, mut negative) = (($p, $a), (0, 1), false);
        while rests.1 > 1 {
            let quotient = rests.0 / rests.1;
            rests = (rests.1, rests.0 - quotient * rests.1);
            cofactors = (cofactors.1, cofactors.0 + quotient * cofactors.1);
            negative = !negative;
        }
        if negative { $p - cofactors.1 } else { cofactors.1 }
    }};
}
pub(super) use euclid_inverse;
