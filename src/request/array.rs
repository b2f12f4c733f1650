//! The `array` task.

use super::answer::Writer;
use super::json::Json;
use super::keys::Request;
use crate::array::{Answer, Problem, Table, Want};
use crate::error::choose;
use crate::text::parser::DEEPEST;
use crate::{Control, Error, Limit, Result, Vector};

pub(super) const KEYS: &[&str] = &["array", "arrays", "vectors", "periodic"];
const ANSWERS: &[&str] = &["relations", "staircase", "linear_complexity", "unique", "consistent", "evidence"];
const ON_REQUEST: &[&str] = &["surplus"];

pub(super) fn answer(request: &Request) -> Result<String> {
    let want = request.want(ANSWERS, ON_REQUEST)?;
    let (key, value) = request.keys.one_of(&KEYS[..3])?;
    let problem = if key == "vectors" {
        let vectors = nonempty(value)?.iter().map(|vector| tables(vector, request)).collect::<Result<Vec<_>>>()?;
        Problem::vectors(&request.ring(vectors[0][0].dimension())?, vectors)
    } else {
        let tables = if key == "array" { vec![table(value, request)?] } else { tables(value, request)? };
        Problem::arrays(&request.ring(tables[0].dimension())?, tables)
    };
    let problem = problem
        .with_periodic(request.keys.flag("periodic")?)
        .with_algorithm(request.algorithm()?)
        .with_want((want != ["linear_complexity"]).then_some(Want::Relations));
    problem.solve(&request.control)?.to_json_with(&want, &request.control)
}

fn nonempty<'a>(value: &Json<'a>) -> Result<Vec<Json<'a>>> {
    Some(value.list()?).filter(|items| !items.is_empty()).ok_or_else(|| value.expected("at least one array"))
}

/// A list of arrays.
pub(super) fn tables(value: &Json, request: &Request) -> Result<Vec<Table>> {
    nonempty(value)?.iter().map(|array| table(array, request)).collect()
}

/// Nested lists, as deep as those around the first entry.
pub(super) fn table(value: &Json, request: &Request) -> Result<Table> {
    let opening = value.text().bytes().filter(|c| !c.is_ascii_whitespace()).take_while(|&c| c == b'[');
    let dimension = opening.count().max(1);
    request.control.check(Limit::Nesting, dimension, "the depth of the lists").map_err(|error| value.blame(error))?;
    if dimension > DEEPEST {
        return Err(value.blame(Error::limit(format!("lists cannot nest deeper than {DEEPEST}"))));
    }
    let (mut lengths, mut entries) = (vec![Vec::new(); dimension], Vector::new(&request.field));
    read(value, &mut lengths, &mut entries, &request.control)?;
    Table::ragged(&lengths, entries).map_err(|error| value.blame(error))
}

fn read(value: &Json, lengths: &mut [Vec<usize>], entries: &mut Vector, control: &Control) -> Result<()> {
    let [own, deeper @ ..] = lengths else { return Err(Error::internal("an array of no dimension")) };
    if deeper.is_empty() {
        own.push(value.append_to(entries, control)?);
        return Ok(());
    }
    let items = value.list()?;
    own.push(items.len());
    items.iter().try_for_each(|item| control.checkpoint().and_then(|()| read(item, deeper, entries, control)))
}

impl Answer {
    /// The line that [`run`](crate::run) gives by default.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        self.to_json_with(ANSWERS, control)
    }

    /// The line that [`run`](crate::run) gives when these keys are wanted.
    pub fn to_json_with(&self, want: &[&str], control: &Control) -> Result<String> {
        let known: Vec<_> = ANSWERS.iter().chain(ON_REQUEST).map(|&key| (key, ())).collect();
        want.iter().try_for_each(|key| choose("answer", key, &known))?;
        let mut writer = Writer::new(want, control);
        writer.key("relations", |writer| writer.polynomials(&self.ring, self.rank, &self.relations))?;
        writer.key("staircase", |writer| writer.terms(&self.ring, self.rank, &self.staircase))?;
        writer.key("linear_complexity", |writer| writer.plain(self.linear_complexity))?;
        writer.key("unique", |writer| writer.plain(self.unique))?;
        writer.key("consistent", |writer| writer.plain(self.consistent))?;
        writer.key("evidence", |writer| {
            writer.list(&self.evidence, |writer, evidence| writer.plain(format_args!("\"{}\"", evidence.verdict)))
        })?;
        writer.key("surplus", |writer| {
            writer.list(&self.evidence, |writer, evidence| writer.plain(evidence.surplus()))
        })?;
        Ok(writer.finish())
    }
}
