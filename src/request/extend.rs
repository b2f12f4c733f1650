//! The `extend` task.

use super::answer::Writer;
use super::array::{table, tables};
use super::json::Json;
use super::keys::Request;
use crate::error::choose;
use crate::extend::{Answer, Problem};
use crate::{Control, Error, Field, Polynomial, Result, Ring, Vector};

pub(super) const KEYS: &[&str] = &["relations", "array", "vectors", "at"];
const ANSWERS: &[&str] = &["values"];

pub(super) fn answer(request: &Request) -> Result<String> {
    let want = request.want(ANSWERS, &[])?;
    if let Some(name) = request.keys.get("algorithm") {
        choose("algorithm", &name.string()?, &[("auto", ())]).map_err(|error| name.blame(error))?;
    }
    let problem = match request.keys.one_of(&["array", "vectors"])? {
        ("array", value) => {
            let known = table(value, request)?;
            let ring = request.ring(known.dimension())?;
            Problem::new(&ring, relations(request, &ring, 1)?, known)
        }
        (_, value) => {
            let [vector] = &value.list()?[..] else { return Err(value.expected("a list of exactly one vector")) };
            let known = tables(vector, request)?;
            let ring = request.ring(known[0].dimension())?;
            Problem::vector(&ring, relations(request, &ring, known.len())?, known)
        }
    };
    let rationals = Field::rationals();
    let index = |index: &Json| match index.is_list() {
        true => Ok(index.vector(&rationals, &request.control)?.iter().map(|i| i.number()).collect()),
        false => Err(index.expected("a list of whole numbers")),
    };
    let indices: Vec<_> = request.keys.require("at")?.list()?.iter().map(index).collect::<Result<_>>()?;
    write(&problem.at_integers(indices).solve(&request.control)?, &want, &request.control)
}

fn relations(request: &Request, ring: &Ring, components: usize) -> Result<Vec<Polynomial>> {
    let relation = |relation: &Json| {
        let given = if relation.is_list() { relation.list()?.len() } else { 1 };
        if given != components {
            return Err(relation.blame(Error::input(format!("{given} polynomials for {components} arrays"))));
        }
        relation.polynomial(ring, &request.control)
    };
    request.keys.require("relations")?.list()?.iter().map(relation).collect()
}

fn write(answer: &Answer, want: &[&str], control: &Control) -> Result<String> {
    let value = |writer: &mut Writer, values: &Vector, position| {
        writer.plain(format_args!("\"{}\"", values.get(position).expect("equally many in each component")))
    };
    let mut writer = Writer::new(want, control);
    writer.key("values", |writer| {
        writer.list(0..answer.values[0].len(), |writer, position| match answer.is_vector {
            true => writer.list(&answer.values, |writer, values| value(writer, values, position)),
            false => value(writer, &answer.values[0], position),
        })
    })?;
    if let Some(warning) = &answer.warning {
        writer.key("warning", |writer| writer.string(|out| out.push_str(warning)))?;
    }
    Ok(writer.finish())
}

impl Answer {
    /// The line that [`run`](crate::run) gives, with the warning if there is one.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        write(self, &["values", "warning"], control)
    }
}
