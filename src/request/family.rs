//! The `family` key of the `system` task.

use super::json::Json;
use crate::system::Definition;
use crate::{Control, Error, Result};

pub(super) fn expand(_family: &Json, _definition: &mut Definition, _control: &Control) -> Result<()> {
    Err(Error::unsupported("families are beyond this version"))
}
