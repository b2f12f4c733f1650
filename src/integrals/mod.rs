//! Reduction of loop integrals at whole-number indices to master integrals, by Laporta's method.
//!
//! A [`Family`] and its targets make a [`Problem`], and solving that gives an [`Answer`]. The module
//! [`family`](crate::family) reads the one from text and prints the other.
//!
//! All searching is done at one random point modulo one prime, and one sector at a time:
//!
//! 1. `sectors` drops the scaleless sectors, and `cut` finds the masters of each of the others on its maximal cut.
//! 2. `descent` takes a combination of integrals down through the sectors, seeding each only as far as that needs.
//! 3. `basis` removes the masters that symmetries or higher sectors relate, and keeps the equations that were used.
//! 4. `record` eliminates those once more as a circuit, interpolation replays it, and `check` tests the result.

mod answer;
mod basis;
mod check;
mod coefficients;
mod cut;
mod descent;
mod family;
mod fingerprint;
mod identities;
mod integral;
mod linear;
mod operators;
mod problem;
mod record;
mod sectors;
mod solve;
mod symmetry;

pub use answer::{Answer, Coefficient, Combination, Evidence};
pub use family::Family;
pub(crate) use family::{Defect, Draft, Form};
pub(crate) use linear::repacked;
pub(crate) use problem::Sum;
pub use problem::{Problem, Want};
