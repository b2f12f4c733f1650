//! One module for each task. A `Problem` is read from a request, and its methods are the answers.

pub mod annihilator;
pub mod array;
pub mod extend;
pub mod family;
pub mod groebner;
pub mod guess;
pub mod kernel;
pub mod laporta;
mod monomial_ideal;
pub mod recurrence;
pub mod residues;
pub mod sequence;
pub mod system;
mod table;
mod walk;
mod window;

pub use table::Table;
pub use walk::{Relation, Walk};

use crate::algebra::{Polynomial, Term};

/// The leading terms.
pub fn leads(basis: &[Polynomial]) -> Vec<Term> {
    basis.iter().map(|f| f.lead().clone()).collect()
}
