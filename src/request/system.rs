//! The `system` task.

use rustc_hash::FxHashMap;

use super::answer::Writer;
use super::family;
use super::json::Json;
use super::keys::Request;
use crate::system::{Answer, Definition, Expression, Want};
use crate::{Control, Result};

pub(super) const KEYS: &[&str] =
    &["indices", "functions", "parameters", "equations", "ranking", "eliminate", "invertible", "reduce", "family"];

pub(super) fn answer(request: &Request) -> Result<String> {
    let control = &request.control;
    definition(request)?.check(control)?.solve(control)?.to_json(control)
}

fn definition(request: &Request) -> Result<Definition> {
    let (keys, family) = (&request.keys, request.keys.get("family"));
    if family.is_none() {
        ["indices", "functions", "equations"].iter().try_for_each(|key| keys.require(key).map(drop))?;
    }
    let names = |key: &str| keys.get(key).map_or(Ok(Vec::new()), Json::strings);
    let expressions =
        |key: &str| keys.get(key).map_or(Ok(Vec::new()), |list| list.list()?.iter().map(Json::expression).collect());
    let mut definition = Definition::new(names("indices")?, names("functions")?)
        .with_field(request.field.clone())
        .with_parameters(names("parameters")?)
        .with_equations(expressions("equations")?)
        .with_reduce(expressions("reduce")?)
        .with_eliminate(names("eliminate")?);
    if let Some(order) = keys.get("order") {
        definition = definition.with_order(&if order.is_list() { order.text().to_owned() } else { order.string()? });
    }
    if let Some(ranking) = keys.get("ranking") {
        definition.ranking = ranking.string()?.parse().map_err(|error| ranking.blame(error))?;
    }
    if let Some(want) = keys.get("want") {
        let parts = want.strings()?.iter().map(|key| key.parse()).collect::<Result<_>>();
        definition.wanted = Some(parts.map_err(|error| want.blame(error))?);
    }
    definition.invertible = keys.get("invertible").map(|_| keys.flag("invertible")).transpose()?;
    definition.algorithm = request.algorithm()?;
    if let Some(family) = family {
        family::expand(family, &mut definition, &request.control)?;
    }
    Ok(definition)
}

impl Answer {
    /// The line that [`run`](crate::run) gives, with the parts that were wanted.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        let want: Vec<_> = Want::KEYS.iter().filter(|key| self.wanted.contains(&key.1)).map(|key| key.0).collect();
        let mut writer = Writer::new(&want, control);
        // The bases share most of their elements, which their leading terms identify.
        let several = [self.janet_like_basis(), self.groebner_basis(), self.janet_basis()].iter().flatten().count() > 1;
        let mut printed = FxHashMap::default();
        let mut list = |writer: &mut Writer, expressions: Option<&[Expression]>, is_basis: bool| {
            let Some(expressions) = expressions else { return writer.plain("null") };
            writer.list(expressions, |writer, each| {
                let lead = (is_basis && several).then(|| each.lead().clone());
                let known = lead.as_ref().and_then(|lead| printed.remove(lead));
                let pieces = known.map_or_else(|| self.names.pieces(each, control), Ok)?;
                writer.string(|out| out.extend(pieces.iter().map(String::as_str)))?;
                printed.extend(lead.map(|lead| (lead, pieces)));
                Ok(())
            })
        };
        let string = |writer: &mut Writer, text: String| writer.string(|out| out.push_str(&text));
        for (key, part) in Want::KEYS {
            writer.key(key, |writer| match part {
                Want::JanetLikeBasis => list(writer, self.janet_like_basis(), true),
                Want::GroebnerBasis => list(writer, self.groebner_basis(), true),
                Want::Masters => list(writer, self.masters().flatten(), false),
                Want::Reduced => list(writer, self.reduced(), false),
                Want::JanetBasis => list(writer, self.janet_basis(), true),
                Want::HilbertSeries => string(writer, self.hilbert_series().unwrap_or_default()),
                Want::Cofactors => list(writer, self.cofactors(), false),
                Want::Divisors => writer.list(self.divisors().unwrap_or_default(), string),
            })?;
        }
        Ok(writer.finish())
    }
}
