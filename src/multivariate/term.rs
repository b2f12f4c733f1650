//! Monomials, and terms of free modules.

use smallvec::SmallVec;

use crate::{Control, Limit, Result};

pub(crate) type Exponents = SmallVec<[u32; 4]>;

/// A monomial in one component of a free module. In an ideal the component is 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub(crate) exponents: Exponents,
    pub(crate) component: u32,
}

impl Term {
    /// The term with one exponent for each variable.
    pub fn new(exponents: &[u32], component: usize) -> Self {
        Self { exponents: Exponents::from_slice(exponents), component: component.try_into().unwrap_or(u32::MAX) }
    }

    /// One for each variable.
    pub fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    /// Counted from 0.
    pub fn component(&self) -> usize {
        self.component as usize
    }

    /// The exponents and then the component, as the shape of a modular image holds them.
    pub(crate) fn words(&self) -> impl Iterator<Item = u64> {
        self.exponents.iter().chain([&self.component]).map(|&n| n.into())
    }

    pub(crate) fn of_words(words: &[u64]) -> Self {
        let (&component, exponents) = words.split_last().expect("a component");
        Self { exponents: exponents.iter().map(|&n| n as u32).collect(), component: component as u32 }
    }

    pub(crate) fn one(variables: usize, component: usize) -> Self {
        Self { exponents: smallvec::smallvec![0; variables], component: component as u32 }
    }

    pub(crate) fn degree(&self) -> u64 {
        self.exponents.iter().map(|&exponent| u64::from(exponent)).sum()
    }

    pub(crate) fn times(&self, variable: usize) -> Self {
        let mut multiple = Self::new(&self.exponents, self.component());
        multiple.exponents[variable] += 1;
        multiple
    }

    pub(crate) fn over(&self, variable: usize) -> Option<Self> {
        let exponent = self.exponents[variable].checked_sub(1)?;
        let mut divisor = Self::new(&self.exponents, self.component());
        divisor.exponents[variable] = exponent;
        Some(divisor)
    }

    /// Fails if so many terms would take more bytes than the size limit.
    pub(crate) fn check_count(count: usize, variables: usize, what: &str, control: &Control) -> Result<()> {
        let spilled = if variables > Exponents::new().inline_size() { 16 + 4 * variables } else { 0 };
        control.check(Limit::Size, count as u128 * (size_of::<Self>() + spilled) as u128, what)
    }
}
