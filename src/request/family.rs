//! The key `family` of the `system` task.

use super::json::Json;
use crate::system::{Definition, Text};
use crate::text::family::Description;
use crate::{Control, Result};

pub(super) fn expand(value: &Json, definition: &mut Definition, control: &Control) -> Result<()> {
    let keys = value.object()?;
    keys.allow(&["loop_momenta", "external_momenta", "propagators", "scalar_products", "dimension"])?;
    let texts = |key: &str| {
        let items = keys.get(key).map(Json::strings).transpose()?.unwrap_or_default();
        Ok(items.iter().enumerate().map(|(index, item)| Text::new(item, format!("family.{key}[{index}]"))).collect())
    };
    let dimension = keys.get("dimension").map(Json::expression).transpose()?;
    let description = Description {
        whole: Text::new("", "family"),
        loop_momenta: texts("loop_momenta")?,
        external_momenta: texts("external_momenta")?,
        propagators: texts("propagators")?,
        scalar_products: texts("scalar_products")?,
        dimension: dimension.map(|text| Text::new(&text, "family.dimension")),
    };
    description.expand(definition, control)
}
