//! The key `family` of the `system` task, and the reduction of its integrals at whole-number indices.

use super::answer::Writer;
use super::json::Json;
use super::keys::Request;
use crate::integrals::{Answer, Combination, Evidence, Want};
use crate::system::{self, Algorithm};
use crate::text::family::{Definition, Description, Style, has_whole_indices, integral_text, written};
use crate::text::system::Text;
use crate::{Control, Error, Limit, Result, parallel};

const FAMILY_KEYS: &[&str] = &[
    "loop_momenta",
    "external_momenta",
    "propagators",
    "scalar_products",
    "dimension",
    "momentum_conservation",
    "values",
];

/// These have no meaning at symbolic indices: the first inside `family`, and the others beside it.
const WHOLE_FAMILY_KEYS: &[&str] = &["top_sector", "cut", "symmetries"];
const WHOLE_KEYS: &[&str] = &["preferred_masters", "up_to"];

/// And these have none at whole numbers.
const SYMBOLIC_KEYS: &[&str] = &["equations", "initial", "order", "ranking", "eliminate"];

/// So many combinations are printed side by side.
const BATCH: usize = 64;

/// Adds the family to a system.
pub(super) fn expand(value: &Json, definition: &mut system::Definition, control: &Control) -> Result<()> {
    description(value)?.expand(definition, control)
}

/// The answer, if the request is for a family at whole-number indices.
pub(super) fn reduction(request: &Request) -> Result<Option<String>> {
    let keys = &request.keys;
    let first_of = |wanted: &[&str]| wanted.iter().find_map(|key| keys.get(key));
    let Some(family) = keys.get("family") else {
        return first_of(WHOLE_KEYS).map_or(Ok(None), |key| Err(key.blame(Error::input("this needs a \"family\""))));
    };
    let mut definition = Definition::of(description(family)?);
    let mut functions = texts(keys.get("functions"), "functions")?.into_iter();
    definition.function = functions.next();
    definition.reduce = texts(keys.get("reduce"), "reduce")?;
    let function = definition.function.as_ref().map_or("J", |name| &name.text);
    let inner = family.object()?;
    if first_of(WHOLE_KEYS).is_none()
        && WHOLE_FAMILY_KEYS.iter().all(|key| inner.get(key).is_none())
        && !definition.reduce.iter().any(|target| has_whole_indices(&target.text, function))
    {
        return Ok(None);
    }
    if let Some(key) = first_of(SYMBOLIC_KEYS) {
        return Err(key.blame(Error::input("this has no meaning for a family at whole-number indices; leave it out")));
    }
    if let Some(second) = functions.next() {
        return Err(second.error("a family at whole-number indices has one function"));
    }
    request.algorithm::<Algorithm>()?;
    definition.field = Some(request.field.clone());
    definition.parameters = texts(keys.get("parameters"), "parameters")?;
    definition.preferred = texts(keys.get("preferred_masters"), "preferred_masters")?;
    definition.symmetries = inner.get("symmetries").is_none() || inner.flag("symmetries")?;
    definition.cut = inner.get("cut").map(flags).transpose()?;
    if let Some(top) = inner.get("top_sector") {
        let tops = top.list()?;
        let are_several = tops.first().is_some_and(Json::is_list);
        definition.tops = if are_several { tops.iter().map(flags).collect::<Result<_>>()? } else { vec![flags(top)?] };
    }
    if let Some(bounds) = keys.get("up_to").map(Json::object).transpose()? {
        bounds.allow(&["dots", "rank"])?;
        let bound = |key: &str| bounds.get(key).map_or(Ok(0), |bound| bound.read("a whole number, 0 or more"));
        definition.up_to = Some([bound("dots")?, bound("rank")?]);
    }
    if let Some(want) = keys.get("want") {
        let parts = want.strings()?.iter().map(|key| key.parse()).collect::<Result<_>>();
        definition.wanted = Some(parts.map_err(|error| want.blame(error))?);
    }
    let control = &request.control;
    to_json(&definition.check(control)?.solve(control)?, control).map(Some)
}

fn texts(list: Option<&Json>, key: &str) -> Result<Vec<Text>> {
    let items = list.map(Json::list).transpose()?.unwrap_or_default();
    items.iter().enumerate().map(|(at, item)| Ok(Text::new(item.expression()?, format!("{key}[{at}]")))).collect()
}

fn flags(list: &Json) -> Result<Vec<bool>> {
    let flag = |item: &Json| match item.text() {
        "1" | "true" => Ok(true),
        "0" | "false" => Ok(false),
        _ => Err(item.expected("1 or 0 for each propagator")),
    };
    list.list()?.iter().map(flag).collect()
}

fn description(value: &Json) -> Result<Description> {
    let keys = value.object()?;
    keys.allow(&[FAMILY_KEYS, WHOLE_FAMILY_KEYS].concat())?;
    let list = |key: &str| texts(keys.get(key), &format!("family.{key}"));
    let single =
        |key: &str| keys.get(key).map(|item| Ok(Text::new(item.expression()?, format!("family.{key}")))).transpose();
    Ok(Description {
        whole: Text::new("", "family"),
        loop_momenta: list("loop_momenta")?,
        external_momenta: list("external_momenta")?,
        propagators: list("propagators")?,
        scalar_products: list("scalar_products")?,
        dimension: single("dimension")?,
        conservation: single("momentum_conservation")?,
        values: list("values")?,
    })
}

/// The line that [`run`](crate::run) gives, with the parts that were wanted.
pub fn to_json(answer: &Answer, control: &Control) -> Result<String> {
    let want: Vec<_> = Want::KEYS.iter().filter(|key| answer.wanted.contains(&key.1)).map(|key| key.0).collect();
    let mut writer = Writer::new(&want, control);
    let list = |writer: &mut Writer, combinations: &[Combination]| {
        let print =
            |batch: &[Combination]| parallel::map(batch.len(), |at| written(answer, &batch[at], Style::Expanded));
        let size: usize = combinations.iter().flat_map(Combination::terms).map(|term| term.1.numerator.len()).sum();
        control.check(Limit::AnswerBytes, size, "ask for less with \"want\": the answer's size in bytes")?;
        control.in_parallel(size > BATCH * BATCH, || {
            writer.list(combinations.chunks(BATCH).flat_map(print), |writer, text| {
                writer.string(|out| out.push_str(&text))
            })
        })
    };
    for (key, part) in Want::KEYS {
        writer.key(key, |writer| match (part, answer.reduced(), answer.differential_equations()) {
            (Want::Masters, ..) => writer
                .list(answer.masters(), |writer, master| writer.string(|out| *out += &integral_text(answer, master))),
            (Want::Targets, ..) => list(writer, answer.targets()),
            (Want::Reduced, Some(reduced), _) => list(writer, reduced),
            (Want::DifferentialEquations, _, Some(equations)) => {
                writer.plain('{')?;
                for (position, (parameter, derivatives)) in equations.iter().enumerate() {
                    writer.plain(format_args!("{}\"{parameter}\":", if position == 0 { "" } else { "," }))?;
                    list(writer, derivatives)?;
                }
                writer.plain('}')
            }
            (Want::Evidence, ..) => {
                let Evidence { sectors, seed_level, symmetry_relations, other_relations } = answer.evidence();
                writer.plain(format_args!(r#"{{"sectors":{sectors},"seed_level":{seed_level},"#))?;
                writer.plain(format_args!(
                    r#""symmetry_relations":{symmetry_relations},"other_relations":{other_relations}}}"#
                ))
            }
            _ => writer.plain("null"),
        })?;
    }
    Ok(writer.finish())
}
