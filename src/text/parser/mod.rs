//! Evaluates an expression in one pass, in whatever algebra the caller gives.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = factor {["*" | "/" | "//"] factor}
//! factor  = {"+" | "-"} atom ["!"] [("^" | "**") (factor | "{" sum "}")]
//! atom    = number | name | name "(" sums ")" | name "[" sums "]" | name "_{" sums "}" | "(" sum ")"
//! ```
//!
//! A product needs no sign before a name or a bracket on the same line. That is refused where readers disagree on its
//! meaning, as in `1/2n`.

mod algebra;
mod constants;
mod grammar;
mod scanner;

pub(crate) use algebra::{Algebra, Fault, Role, Source};
pub(crate) use constants::Constants;
pub(crate) use grammar::{evaluate, parse, parse_equation, whole_number};
pub(crate) use scanner::{DEEPEST, are_digits};
