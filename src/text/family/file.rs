//! The sections of a system file that state a family, and those that ask for a reduction at whole-number indices.

use super::{Definition, Description, has_whole_indices};
use crate::error::{choose, quoted};
use crate::system;
use crate::text::system::Text;
use crate::text::system::{Section, sections};
use crate::{Control, Error, Field, Result};

pub(crate) const KEYS: &[&str] = &[
    "loop momenta",
    "external momenta",
    "propagators",
    "scalar products",
    "dimension",
    "momentum conservation",
    "values",
];

/// These have no meaning at symbolic indices.
const WHOLE_KEYS: &[&str] = &["top sector", "cut", "symmetries", "preferred masters", "up to"];

/// Those of any system that a reduction uses, or that change nothing.
const COMMON_KEYS: &[&str] =
    &["field", "functions", "parameters", "reduce", "want", "indices", "invertible", "algorithm"];

/// Adds the family of these sections to a system.
pub(crate) fn expand(sections: &[Section], definition: &mut system::Definition, control: &Control) -> Result<()> {
    description(sections)?.expand(definition, control)
}

fn items(sections: &[Section], key: &str) -> Vec<Text> {
    sections.iter().filter(|section| section.key.text == key).flat_map(|section| section.items.clone()).collect()
}

fn only_item(sections: &[Section], key: &str) -> Result<Option<Text>> {
    let mut items = items(sections, key).into_iter();
    let first = items.next();
    items.next().map_or(Ok(first), |second| Err(second.error(format!("there is only one {key}"))))
}

fn description(sections: &[Section]) -> Result<Description> {
    let whole = sections.iter().find(|section| section.key.text == "propagators").or(sections.first());
    Ok(Description {
        whole: whole.map_or_else(|| Text::new("", "the file"), |section| section.key.clone()),
        loop_momenta: items(sections, "loop momenta"),
        external_momenta: items(sections, "external momenta"),
        propagators: items(sections, "propagators"),
        scalar_products: items(sections, "scalar products"),
        dimension: only_item(sections, "dimension")?,
        conservation: only_item(sections, "momentum conservation")?,
        values: items(sections, "values"),
    })
}

/// Ones and zeros, apart or run together.
fn flags(section: &Section) -> Result<Vec<bool>> {
    let mut flags = Vec::new();
    for item in &section.items {
        for c in item.text.chars().filter(|c| !c.is_whitespace() && !"[](),".contains(*c)) {
            flags.push(c.to_digit(2).ok_or_else(|| item.error("expected 1 or 0 for each propagator"))? == 1);
        }
    }
    Ok(flags)
}

fn bounds(section: &Section) -> Result<[u32; 2]> {
    let mut bounds = [0; 2];
    for item in &section.items {
        let words: Vec<&str> =
            item.text.split(|c: char| c == '=' || c.is_whitespace()).filter(|word| !word.is_empty()).collect();
        let (which, number) = match words[..] {
            ["dots", number] | [number, "dots" | "dot"] => (0, number),
            ["rank", number] => (1, number),
            _ => (0, ""),
        };
        bounds[which] = number.parse().map_err(|_| item.error("expected bounds such as \"dots 1, rank 2\""))?;
    }
    Ok(bounds)
}

impl Definition {
    /// Whether a system file, with these further targets, asks to reduce a family at whole-number indices.
    pub fn is_meant(file: &str, reduce: &[impl AsRef<str>], control: &Control) -> bool {
        let sections =
            if file.contains("propagators") { sections(file, control).unwrap_or_default() } else { Vec::new() };
        let has = |keys: &[&str]| sections.iter().any(|section| keys.contains(&section.key.text.as_str()));
        let function = items(&sections, "functions").first().map_or_else(|| "J".into(), |name| name.text.clone());
        let own = items(&sections, "reduce");
        let mut targets = own.iter().map(|item| item.text.as_str()).chain(reduce.iter().map(AsRef::as_ref));
        has(&["propagators"]) && (has(WHOLE_KEYS) || targets.any(|target| has_whole_indices(target, &function)))
    }

    /// Reads a system file that states a family. Errors, here and in [`check`](Self::check), name the line and column.
    pub fn parse(file: &str, control: &Control) -> Result<Self> {
        let sections = sections(file, control)?;
        let mut definition = Self::of(description(&sections)?);
        definition.function = only_item(&sections, "functions")?;
        definition.parameters = items(&sections, "parameters");
        definition.reduce = items(&sections, "reduce");
        definition.preferred = items(&sections, "preferred masters");
        let known: Vec<_> = [KEYS, WHOLE_KEYS, COMMON_KEYS].concat().into_iter().map(|key| (key, key)).collect();
        let mut seen = Vec::new();
        for section in &sections {
            let key = choose("key for integrals at whole-number indices", &section.key.text, &known);
            let key = key.map_err(|error| section.key.blame(error))?;
            if ["field", "cut", "symmetries", "up to", "want"].contains(&key) && seen.contains(&key) {
                return Err(section.key.blame(Error::input(format!("{} is given twice", quoted(key)))));
            }
            seen.push(key);
            let truths = [("yes", true), ("no", false), ("true", true), ("false", false)];
            match key {
                "field" => definition.field = Some(section.single(|item| Field::parse(&item.text, None, control))?),
                "top sector" => definition.tops.push(flags(section)?),
                "cut" => definition.cut = Some(flags(section)?),
                "symmetries" => definition.symmetries = section.single(|item| choose("value", &item.text, &truths))?,
                "up to" => definition.up_to = Some(bounds(section)?),
                "want" => {
                    let parts = section.items.iter().map(|item| item.text.parse().map_err(|error| item.blame(error)));
                    definition.wanted = Some(parts.collect::<Result<_>>()?);
                }
                _ => {}
            }
        }
        Ok(definition)
    }
}
