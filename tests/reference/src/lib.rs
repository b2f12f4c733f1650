//! Every task of Recurra, solved slowly and straight from its definition.
//!
//! This crate shares no code with Recurra, not even a big-integer library. It is written to be checked by reading:
//! Gaussian elimination, Buchberger's algorithm without criteria, and nothing else.

pub mod algebra;
pub mod effort;
mod printer;
mod reader;
pub mod request;
pub mod tasks;

/// Why the reference has no answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// The request is wrong, and Recurra must say so.
    Invalid(String),
    /// The definition of the task leaves this case open.
    Unspecified(String),
    /// The budget of [`effort::within`] ran out.
    TooLarge,
}

pub type Result<T> = std::result::Result<T, Refusal>;

fn invalid<T>(cause: impl Into<String>) -> Result<T> {
    Err(Refusal::Invalid(cause.into()))
}

fn unspecified<T>(cause: impl Into<String>) -> Result<T> {
    Err(Refusal::Unspecified(cause.into()))
}
