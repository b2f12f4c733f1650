//! Difference systems as text: expressions, the system file, and answers.

mod check;
mod expression;
mod file;
mod print;

pub(crate) use expression::fraction;
pub(crate) use file::Section;
