//! The `sampled` algorithm.

use super::{Problem, Solution};
use crate::{Control, Error, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {}

pub(crate) fn suits(_problem: &Problem) -> bool {
    false
}

pub(crate) fn solve(_problem: &Problem, _control: &Control) -> Result<Solution> {
    Err(Error::unsupported("the sampled algorithm is beyond this version"))
}
