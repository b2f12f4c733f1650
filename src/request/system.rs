//! The `system` task.

use rustc_hash::FxHashMap;

use super::answer::Writer;
use super::family;
use super::json::Json;
use super::keys::Request;
use super::recurrence;
use crate::system::{Answer, Definition, Expression, Want};
use crate::{Control, Result};

pub(super) const KEYS: &[&str] = &[
    "indices",
    "functions",
    "parameters",
    "equations",
    "initial",
    "ranking",
    "eliminate",
    "invertible",
    "reduce",
    "family",
    "preferred_masters",
    "up_to",
];

pub(super) fn answer(request: &Request) -> Result<String> {
    let control = &request.control;
    if let Some(answer) = family::reduction(request)? {
        return Ok(answer);
    }
    recurrence::Problem::new(&definition(request)?, control)?.solve(control)?.to_json(control)
}

fn definition(request: &Request) -> Result<Definition> {
    let (keys, family) = (&request.keys, request.keys.get("family"));
    if family.is_none() {
        keys.require("equations")?;
    }
    let names = |key: &str| keys.get(key).map_or(Ok(Vec::new()), Json::strings);
    let expressions =
        |key: &str| keys.get(key).map_or(Ok(Vec::new()), |list| list.list()?.iter().map(Json::expression).collect());
    let mut definition = Definition::new(names("indices")?, names("functions")?)
        .with_field(request.field.clone())
        .with_parameters(names("parameters")?)
        .with_equations(expressions("equations")?)
        .with_initial(expressions("initial")?)
        .with_reduce(expressions("reduce")?)
        .with_eliminate(names("eliminate")?);
    definition.infers_names = family.is_none() && (keys.get("indices").is_none() || keys.get("functions").is_none());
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
        let want = keys(&self.wanted);
        let mut writer = Writer::new(&want, control);
        write_parts(self, &mut writer, &|_| true, control)?;
        Ok(writer.finish())
    }
}

pub(super) fn keys(parts: &[Want]) -> Vec<&'static str> {
    Want::KEYS.iter().filter(|key| parts.contains(&key.1)).map(|key| key.0).collect()
}

pub(super) fn write_parts(
    answer: &Answer,
    writer: &mut Writer,
    includes: &dyn Fn(Want) -> bool,
    control: &Control,
) -> Result<()> {
    // The bases share most of their elements, which their leading terms identify.
    let several =
        [answer.janet_like_basis(), answer.groebner_basis(), answer.janet_basis()].iter().flatten().count() > 1;
    let mut printed = FxHashMap::default();
    let mut list = |writer: &mut Writer, expressions: Option<&[Expression]>, is_basis: bool| {
        let Some(expressions) = expressions else { return writer.plain("null") };
        writer.list(expressions, |writer, each| {
            let lead = (is_basis && several).then(|| each.lead().clone());
            let known = lead.as_ref().and_then(|lead| printed.remove(lead));
            let pieces = known.map_or_else(|| answer.names.pieces(each, control), Ok)?;
            writer.string(|out| out.extend(pieces.iter().map(String::as_str)))?;
            printed.extend(lead.map(|lead| (lead, pieces)));
            Ok(())
        })
    };
    let string = |writer: &mut Writer, text: String| writer.string(|out| out.push_str(&text));
    for (key, part) in Want::KEYS.into_iter().filter(|key| includes(key.1)) {
        writer.key(key, |writer| match part {
            Want::JanetLikeBasis => list(writer, answer.janet_like_basis(), true),
            Want::GroebnerBasis => list(writer, answer.groebner_basis(), true),
            Want::Masters => list(writer, answer.masters().flatten(), false),
            Want::Reduced => list(writer, answer.reduced(), false),
            Want::JanetBasis => list(writer, answer.janet_basis(), true),
            Want::HilbertSeries => string(writer, answer.hilbert_series().unwrap_or_default()),
            Want::Cofactors => list(writer, answer.cofactors(), false),
            Want::Divisors => writer.list(answer.divisors().unwrap_or_default(), string),
            Want::ClosedForms => writer.plain("null"),
        })?;
    }
    Ok(())
}
