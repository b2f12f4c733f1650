//! The `array` task.

use super::keys::Request;
use crate::{Error, Result};

pub(super) const KEYS: &[&str] = &[];

pub(super) fn answer(_request: &Request) -> Result<String> {
    Err(Error::unsupported("the array task is beyond this version"))
}
