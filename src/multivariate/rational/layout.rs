//! Monomials packed into one integer, so that comparing is `<` and multiplying is `+`.
//!
//! The variables share its bits evenly at first. Work that outgrows them starts again with the bits shared anew.

use crate::{Error, Result};

/// Exponents side by side, the first variable highest, each under a guard bit that stays clear.
pub(crate) type Monomial = u128;

/// The bits of a variable, its guard included: enough for the variable itself, and for tables of its powers to be short.
const NARROWEST: u8 = 2;
const WIDEST: u8 = 16;
const CAPACITY: usize = Monomial::BITS as usize / NARROWEST as usize;

/// Where the exponents of a [`Monomial`] lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    count: usize,
    guards: u128,
    /// The width of all variables, if they have one.
    even: Option<u8>,
    /// For each variable, its lowest bit and its width.
    fields: [(u8, u8); CAPACITY],
}

impl Layout {
    /// For a problem's own, which leaves room for one more.
    pub(crate) const MAX_VARIABLES: usize = CAPACITY - 1;

    pub(crate) fn new(count: usize) -> Self {
        let width = (Monomial::BITS as usize / count.max(1)).min(WIDEST.into());
        Self::of_widths(&[width as u8; CAPACITY][..count])
    }

    fn of_widths(widths: &[u8]) -> Self {
        let even = widths.first().copied().filter(|&first| widths.iter().all(|&width| width == first));
        let mut layout = Self { count: widths.len(), guards: 0, even, fields: [(0, 0); CAPACITY] };
        let mut offset = 0;
        for (variable, &width) in widths.iter().enumerate().rev() {
            layout.fields[variable] = (offset, width);
            offset += width;
            layout.guards |= 1 << (offset - 1);
        }
        layout
    }

    /// Runs `work` in this layout, and again in others while a degree outgrows its bits and more can be found.
    /// `degrees` are those of the input, which keep their room. A variable of degree 0 gets no more than it must.
    pub(crate) fn widening<T>(mut self, degrees: &[u32], work: &mut dyn FnMut(Self) -> Result<T>) -> Result<T> {
        let needed = |degree: &u32| NARROWEST.max(1 + (u32::BITS - degree.leading_zeros()) as u8);
        let mut least: Vec<u8> = degrees.iter().map(needed).collect();
        let mut shares: Vec<u8> = degrees.iter().map(|&degree| u8::from(degree > 0)).collect();
        loop {
            let error = match work(self) {
                Err(error) => error,
                answer => return answer,
            };
            let is_cause = |&variable: &usize| error.message().contains(self.overflow(variable).message());
            let Some(variable) = (0..self.count).find(is_cause) else { return Err(error) };
            least[variable] = self.fields[variable].1 + 1;
            // One that has grown is likely to grow on.
            shares[variable] = 4;
            self = Self::shared(least.clone(), &shares).ok_or(error)?;
        }
    }

    /// Deals the spare bits out in rounds, to each variable its share.
    fn shared(mut widths: Vec<u8>, shares: &[u8]) -> Option<Self> {
        let taken = widths.iter().map(|&width| u32::from(width)).sum();
        let mut spare =
            Monomial::BITS.checked_sub(taken).filter(|_| widths.iter().all(|&width| width <= WIDEST))? as u8;
        for _ in 0..WIDEST {
            for (width, &share) in widths.iter_mut().zip(shares) {
                let more = share.min(spare).min(WIDEST - *width);
                *width += more;
                spare -= more;
            }
        }
        Some(Self::of_widths(&widths))
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Whether it is the one that [`new`](Self::new) gives.
    pub(crate) fn is_first(&self) -> bool {
        self.guards == Self::new(self.count).guards
    }

    /// The greatest exponent that every variable can have.
    #[inline]
    pub(crate) fn max_exponent(&self) -> u32 {
        (1 << (self.even.unwrap_or(NARROWEST) - 1)) - 1
    }

    /// The greatest exponent of one variable.
    #[inline]
    pub(super) fn most(&self, variable: usize) -> u32 {
        (1 << (self.fields[variable].1 - 1)) - 1
    }

    #[inline]
    pub(super) fn offset(&self, variable: usize) -> usize {
        self.fields[variable].0.into()
    }

    #[inline]
    pub(crate) fn exponent(&self, monomial: Monomial, variable: usize) -> u32 {
        (monomial >> self.offset(variable)) as u32 & self.most(variable)
    }

    #[inline]
    pub(crate) fn exponents(self, monomial: Monomial) -> impl Iterator<Item = u32> {
        (0..self.count).map(move |variable| self.exponent(monomial, variable))
    }

    /// The variables that occur.
    pub(crate) fn support(self, monomial: Monomial) -> impl Iterator<Item = usize> {
        (0..self.count).filter(move |&variable| self.exponent(monomial, variable) > 0)
    }

    /// The variable that has the highest bit.
    #[inline]
    pub(crate) fn first_variable(&self, monomial: Monomial) -> Option<usize> {
        Some((self.guards >> monomial.checked_ilog2()?).count_ones() as usize - 1)
    }

    /// `exponent` fits the variable.
    #[inline]
    pub(crate) fn power(&self, variable: usize, exponent: u32) -> Monomial {
        u128::from(exponent) << self.offset(variable)
    }

    /// The bits of one variable's exponent.
    #[inline]
    pub(super) fn mask(&self, variable: usize) -> Monomial {
        self.power(variable, self.most(variable))
    }

    pub(crate) fn pack(&self, exponents: &[u32]) -> Result<Monomial> {
        let power = |(variable, &exponent): (usize, &u32)| match exponent <= self.most(variable) {
            true => Ok(self.power(variable, exponent)),
            false => Err(self.overflow(variable)),
        };
        exponents.iter().enumerate().map(power).sum()
    }

    #[inline]
    pub(super) fn product(&self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.first_variable((a + b) & self.guards).map_or(Ok(a + b), |variable| Err(self.overflow(variable)))
    }

    #[cold]
    fn overflow(&self, variable: usize) -> Error {
        let place = format!("number {} of the {} indices and parameters", variable + 1, self.count);
        Error::limit(format!("a coefficient's degree is past {}, the most for {place}", self.most(variable)))
    }

    #[inline]
    pub(super) fn divides(&self, a: Monomial, b: Monomial) -> bool {
        ((b | self.guards) - a) & self.guards == self.guards
    }

    #[inline]
    pub(super) fn lcm(&self, a: Monomial, b: Monomial) -> Monomial {
        let Some(width) = self.even else { return self.uneven_lcm(a, b) };
        let greater = ((a | self.guards) - b) & self.guards;
        b ^ ((a ^ b) & (greater - (greater >> (width - 1))))
    }

    #[cold]
    fn uneven_lcm(&self, a: Monomial, b: Monomial) -> Monomial {
        (0..self.count).map(|variable| (a & self.mask(variable)).max(b & self.mask(variable))).sum()
    }

    #[inline]
    pub(super) fn gcd(&self, a: Monomial, b: Monomial) -> Monomial {
        a + b - self.lcm(a, b)
    }
}
