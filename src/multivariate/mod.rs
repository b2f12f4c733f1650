//! Terms and their orders, staircases, and sparse polynomials.

mod hilbert;
mod janet;
mod order;
mod polynomial;
mod ranking;
pub(crate) mod rational;
mod ring;
mod shifted;
mod staircase;
mod term;
mod weighing;

pub use hilbert::HilbertSeries;
pub(crate) use janet::{JanetTree, Leaves, janet_like_leads};
pub use order::Order;
pub(crate) use order::OrderKind;
pub use polynomial::Polynomial;
pub use ranking::Ranking;
pub(crate) use ranking::{Key, Ranker};
pub use ring::Ring;
pub(crate) use ring::{check_names, default_variables};
pub(crate) use shifted::{MAX_SHIFT, Shift, ShiftedTerm, check_shift, lowest_shift, unit_shift};
pub(crate) use staircase::{Frontier, Unbounded, staircase, staircase_size, unbounded};
pub(crate) use term::Exponents;
pub use term::Term;
pub(crate) use weighing::Weighing;
