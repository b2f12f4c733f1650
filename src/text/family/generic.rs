//! A family at symbolic indices, which is a system whose equations are its identities.

use super::Description;
use crate::system::Definition;
use crate::text::system::Text;
use crate::{Control, Result};

impl Description {
    /// Adds the family to a system, with whatever names the definition leaves out.
    pub fn expand(&self, definition: &mut Definition, control: &Control) -> Result<()> {
        let count = self.propagators.len();
        if definition.indices.is_empty() {
            definition.indices = (1..=count).map(|number| Text::new(format!("a{number}"), "the family")).collect();
        }
        if definition.functions.is_empty() {
            definition.functions.push(Text::new("J", "the family"));
        }
        definition.invertible.get_or_insert(true);
        let taken =
            Vec::from_iter(definition.indices.iter().chain(&definition.functions).map(|name| name.text.clone()));
        definition.parameters = self.parameters(&definition.parameters, &taken)?;
        if definition.indices.len() != count {
            let given = definition.indices.len();
            return Err(definition.indices[0].error(format!("{given} indices for {count} propagators; each has one")));
        }
        let (family, _) = self.read(&definition.parameters, &taken[..count], control)?;
        definition.family = Some((definition.equations.len(), family));
        Ok(())
    }
}
