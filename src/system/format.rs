//! The languages of [`Answer::export`](super::Answer::export).

use std::str::FromStr;

use crate::error::choose;
use crate::{Error, Result};

/// A language that an answer can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One association, for `Get`.
    Mathematica,
    /// Declarations, expressions and a procedure, for `#include`.
    Form,
    /// A whole document, which needs no package.
    Latex,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("format", name, &[("mathematica", Self::Mathematica), ("form", Self::Form), ("latex", Self::Latex)])
    }
}
