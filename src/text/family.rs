//! Families of loop integrals in a system file.

use super::system::Section;
use crate::system::Definition;
use crate::{Control, Error, Result};

pub(crate) const KEYS: &[&str] = &[];

pub(crate) fn expand(_sections: &[Section], _definition: &mut Definition, _control: &Control) -> Result<()> {
    Err(Error::unsupported("families are beyond this version"))
}
