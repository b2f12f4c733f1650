//! Quotients of factorials modulo m, such as binomial(2n, n), where the denominator has no inverse.
//!
//! Each factorial is split into a unit and powers of the primes of m, which then cancel by their exponents. A prime is
//! found when the count reaches it, so m is never factored.

use dashu_int::IBig;

use super::scalars::Scalars;
use crate::multivariate::rational::Fraction;
use crate::{Limit, Result, check_memory};

/// What one unit takes, besides the digits of a long modulus.
const UNIT_BYTES: usize = 256;

#[derive(Default)]
pub(super) struct SplitFactorials {
    /// Those of m that the count has reached.
    primes: Vec<usize>,
    /// Each factorial so far, without those primes.
    units: Vec<Fraction>,
}

impl SplitFactorials {
    /// The product of the factorials to their exponents, if no prime of m is left in its denominator. A negative
    /// number has a negative exponent.
    pub(super) fn product(&mut self, factorials: &[(IBig, i64)], scalars: &Scalars) -> Result<Option<Fraction>> {
        let Some(modulus) = scalars.ring.modulus() else { return Ok(None) };
        if factorials.iter().any(|(n, _)| *n < IBig::ZERO) {
            return Ok(Some(Fraction::zero()));
        }
        if factorials.iter().all(|(_, exponent)| *exponent < 0) {
            return Ok(None);
        }
        let small = |(n, exponent): &(IBig, i64)| (usize::try_from(n).unwrap_or(usize::MAX), IBig::from(*exponent));
        let factorials: Vec<(usize, IBig)> = factorials.iter().map(small).collect();
        self.count_to(factorials.iter().map(|each| each.0).max().unwrap_or(0), modulus, scalars)?;

        let of_prime = |&prime: &usize| {
            let exponent = factorials.iter().map(|(n, exponent)| exponent * multiplicity(prime, *n)).sum();
            (scalars.integer(prime), exponent)
        };
        let units = factorials.iter().map(|(n, exponent)| (self.units[*n].clone(), exponent.clone()));
        scalars.product_of_powers(&Vec::from_iter(units.chain(self.primes.iter().map(of_prime))))
    }

    fn count_to(&mut self, last: usize, modulus: &IBig, scalars: &Scalars) -> Result<()> {
        let bytes = last.saturating_mul(UNIT_BYTES + size_of_val(modulus.as_sign_words().1));
        scalars.control.check(Limit::Size, bytes, "the size in bytes of a table of factorials")?;
        if last >= self.units.capacity() {
            check_memory(bytes.saturating_mul(2))?;
        }
        for n in self.units.len()..=last {
            scalars.control.checkpoint()?;
            let mut rest = n.max(1);
            if rest > 1 && self.primes.iter().all(|prime| n % prime != 0) && (modulus % IBig::from(n)).is_zero() {
                self.primes.push(n);
            }
            for prime in &self.primes {
                while rest % prime == 0 {
                    rest /= prime;
                }
            }
            let earlier = self.units.last().cloned().unwrap_or_else(Fraction::one);
            self.units.push(scalars.mul(&earlier, &scalars.integer(rest))?);
        }
        Ok(())
    }
}

/// How often a prime divides n!, by Legendre's formula.
fn multiplicity(prime: usize, n: usize) -> usize {
    std::iter::successors(Some(n / prime), |&count| (count > 0).then_some(count / prime)).sum()
}
