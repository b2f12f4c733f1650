//! Requests that aim at trouble. Most are small enough for the reference; the others get a certificate.

mod action;
mod array;
mod expression;
mod extend;
mod family;
mod groebner;
mod inverse_form;
mod kernel;
mod ring;
mod runaway;
mod sequence;
mod system;
mod values;

pub use array::array;
pub use expression::expression;
pub use extend::extend;
pub use groebner::groebner;
pub use kernel::kernel;
pub use ring::polynomial_to_json;
pub use runaway::runaway;
pub use sequence::{annihilator, sequence};
pub use system::system;
pub(crate) use values::Values;
