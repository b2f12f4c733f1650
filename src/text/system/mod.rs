//! Difference systems as text: expressions, the system file, and answers.

mod check;
mod closed;
mod definition;
mod expression;
mod file;
mod infer;
mod print;
mod values;

pub use closed::ClosedForm;
pub use definition::Definition;
pub(crate) use definition::{Place, Text};
pub(crate) use expression::fraction;
pub(crate) use file::{Section, sections};
pub(crate) use values::Questions;
pub use values::Value;
