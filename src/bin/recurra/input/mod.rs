//! From a command's arguments to the library's values: sequences, tables and polynomials.

mod arrays;
mod polynomials;
mod sequences;
mod source;

pub use arrays::{array, table};
pub use polynomials::Polynomials;
pub use sequences::{Sequences, sequence};
pub use source::{check_length, name, open, refuse_standard_input, title, unreadable, with_text};
