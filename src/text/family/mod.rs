//! Families of loop integrals as text: their descriptions, what is asked of them, and the answers.

mod definition;
mod description;
mod file;
mod generic;
mod lists;
mod print;
mod reader;

pub use super::export::export;
pub use definition::Definition;
pub(crate) use description::Description;
pub(crate) use file::{KEYS, expand};
pub(crate) use lists::has_whole_indices;
pub(crate) use print::{Style, written};
pub use print::{coefficient_text, integral_text, show};
