//! Monomials packed into one integer, so that comparing is `<` and multiplying is `+`.

use crate::{Error, Result};

/// Exponents side by side, the first variable highest, each under a guard bit that stays clear.
pub(crate) type Monomial = u128;

/// Where the exponents of a [`Monomial`] lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    count: usize,
    width: usize,
    guards: u128,
}

impl Layout {
    pub(crate) const MAX_VARIABLES: usize = 63;

    pub(crate) fn new(count: usize) -> Self {
        let width = (128 / count.max(1)).min(16);
        let guards = (1..=count).fold(0, |guards, field| guards | 1 << (field * width - 1));
        Self { count, width, guards }
    }

    pub(crate) fn count(self) -> usize {
        self.count
    }

    pub(crate) fn max_exponent(self) -> u32 {
        (1 << (self.width - 1)) - 1
    }

    #[inline]
    pub(super) fn offset(self, variable: usize) -> usize {
        (self.count - 1 - variable) * self.width
    }

    #[inline]
    pub(crate) fn exponent(self, monomial: Monomial, variable: usize) -> u32 {
        (monomial >> self.offset(variable)) as u32 & self.max_exponent()
    }

    #[inline]
    pub(crate) fn exponents(self, monomial: Monomial) -> impl Iterator<Item = u32> {
        (0..self.count).map(move |variable| self.exponent(monomial, variable))
    }

    /// The variables that occur.
    pub(crate) fn support(self, monomial: Monomial) -> impl Iterator<Item = usize> {
        (0..self.count).filter(move |&variable| self.exponent(monomial, variable) > 0)
    }

    /// The first variable that occurs.
    #[inline]
    pub(crate) fn first_variable(self, monomial: Monomial) -> Option<usize> {
        Some(self.count - 1 - monomial.checked_ilog2()? as usize / self.width)
    }

    /// `exponent` is at most [`max_exponent`](Self::max_exponent).
    #[inline]
    pub(crate) fn power(self, variable: usize, exponent: u32) -> Monomial {
        u128::from(exponent) << self.offset(variable)
    }

    /// The bits of one variable's exponent.
    #[inline]
    pub(super) fn mask(self, variable: usize) -> Monomial {
        self.power(variable, self.max_exponent())
    }

    pub(crate) fn pack(self, exponents: &[u32]) -> Result<Monomial> {
        if exponents.iter().any(|&exponent| exponent > self.max_exponent()) {
            return Err(self.overflow());
        }
        Ok(exponents.iter().enumerate().map(|(variable, &exponent)| self.power(variable, exponent)).sum())
    }

    pub(super) fn product(self, a: Monomial, b: Monomial) -> Result<Monomial> {
        if (a + b) & self.guards == 0 { Ok(a + b) } else { Err(self.overflow()) }
    }

    pub(super) fn overflow(self) -> Error {
        let (most, count) = (self.max_exponent(), self.count);
        Error::limit(format!("a coefficient's degree is past {most}, the most with {count} indices and parameters"))
    }

    #[inline]
    pub(super) fn divides(self, a: Monomial, b: Monomial) -> bool {
        ((b | self.guards) - a) & self.guards == self.guards
    }

    #[inline]
    pub(super) fn lcm(self, a: Monomial, b: Monomial) -> Monomial {
        let greater = ((a | self.guards) - b) & self.guards;
        b ^ ((a ^ b) & (greater - (greater >> (self.width - 1))))
    }

    #[inline]
    pub(super) fn gcd(self, a: Monomial, b: Monomial) -> Monomial {
        a + b - self.lcm(a, b)
    }
}
