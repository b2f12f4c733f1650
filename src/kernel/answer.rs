//! The answer.

use crate::{Polynomial, Term};

/// A kernel. Both lists ascend by leading term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// Monic and fully reduced.
    pub groebner_basis: Vec<Polynomial>,
    /// The terms that no leading term divides: a basis of the quotient.
    pub staircase: Vec<Term>,
    /// The rank of the free module that the kernel lies in; `None` for an ideal.
    pub components: Option<usize>,
}
