//! Monomials, and terms of free modules.

use smallvec::SmallVec;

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
}
