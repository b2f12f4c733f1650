//! The one expression parser and printer.

mod element;
mod expanded;
mod export;
pub(crate) mod family;
mod field;
pub(crate) mod form;
mod guess;
mod names;
mod order;
pub(crate) mod parametric;
pub(crate) mod parser;
pub(crate) mod polynomial;
pub(crate) mod print;
pub(crate) mod system;
