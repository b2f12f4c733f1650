//! The `guess` task.

use super::answer::Writer;
use super::array::table;
use super::json::Json;
use super::keys::Request;
use super::parametric;
use crate::guess::{self, Answer, Equation, Kind, Problem, Search, TableAnswer, TableProblem, Want};
use crate::text::parametric::Parameters;
use crate::{Control, Error, Result, Vector};

pub(super) const KEYS: &[&str] =
    &["sequence", "array", "offset", "max_order", "max_degree", "exponential", "parameters"];

pub(super) fn answer(request: &Request) -> Result<String> {
    if let Some(algorithm) = request.keys.get("algorithm")
        && algorithm.string()? != "auto"
    {
        return Err(algorithm.expected("\"auto\", the only algorithm of this task"));
    }
    refuse(request, "order", "a guess has no order on terms; \"max_order\" bounds the order of its equations")?;
    match (request.keys.one_of(&KEYS[..2])?, parametric::parameters(request, &["n"])?) {
        (("sequence", terms), Some(parameters)) => with_parameters(request, terms, &parameters),
        (("sequence", terms), None) => {
            let terms = terms.vector(&request.field, &request.control)?;
            sequence(request, terms)?.solve(&request.control)?.to_json(&request.control)
        }
        (_, Some(_)) => Err(Error::unsupported("parameters: only a sequence may have them")),
        ((_, entries), None) => {
            let want = request.want(&["equations"], &[])?;
            array(request, entries)?.solve(&request.control)?.write(&want, &request.control)
        }
    }
}

fn bound(request: &Request, key: &str) -> Result<Option<usize>> {
    request.keys.get(key).map(|value| value.read("a whole number, 0 or more")).transpose()
}

fn refuse(request: &Request, key: &str, cause: &str) -> Result<()> {
    request.keys.get(key).map_or(Ok(()), |value| Err(value.blame(Error::input(cause))))
}

fn with_parameters(request: &Request, terms: &Json, parameters: &Parameters) -> Result<String> {
    let terms = parametric::terms(terms, parameters)?;
    let found = guess::parametric::solve(&terms, &|values| sequence(request, values), &parameters.ring)?;
    let texts = |number: usize, image: &Equation| {
        parameters.equation(image, found.coefficients[number].as_ref().expect("each equation was lifted"))
    };
    found.answer.write(&texts, &request.control)
}

fn sequence(request: &Request, terms: Vector) -> Result<Problem> {
    refuse(request, "variables", "only the indices of an array can be named")?;
    let mut problem = Problem::new(terms).with_exponential(request.keys.flag("exponential")?);
    if let Some(offset) = request.keys.get("offset") {
        problem = problem.with_offset(offset.read("an integer, the index of the first term")?);
    }
    if let Some(order) = bound(request, "max_order")? {
        problem = problem.with_max_order(order);
    }
    if let Some(degree) = bound(request, "max_degree")? {
        problem = problem.with_max_degree(degree);
    }
    if let Some(want) = request.keys.get("want") {
        let parts = want.strings()?.iter().map(|key| key.parse()).collect::<Result<Vec<Want>>>();
        problem = problem.with_want(parts.map_err(|error| want.blame(error))?);
    }
    Ok(problem)
}

fn array(request: &Request, entries: &Json) -> Result<TableProblem> {
    refuse(request, "exponential", "only a sequence has a generating function here")?;
    let mut problem = TableProblem::new(table(entries, request)?);
    if let Some(offset) = request.keys.get("offset") {
        problem = problem.with_offset(offset.read("a list of integers, the indices of the first entry")?);
    }
    if let Some(names) = request.keys.get("variables") {
        problem = problem.with_indices(names.strings()?);
    }
    if let Some(order) = bound(request, "max_order")? {
        problem = problem.with_max_order(order);
    }
    if let Some(degree) = bound(request, "max_degree")? {
        problem = problem.with_max_degree(degree);
    }
    Ok(problem)
}

/// The coefficients of an equation, and its left side.
type Texts = (Vec<String>, String);

fn write_equation(writer: &mut Writer, equation: &Equation, (coefficients, left): Texts) -> Result<()> {
    writer.plain("{\"equation\":")?;
    writer.string(|out| out.push_str(&left))?;
    writer.plain(",\"coefficients\":")?;
    writer.list(coefficients, |writer, p| writer.string(|out| out.push_str(&p)))?;
    if equation.kind == Kind::Recurrence {
        writer.plain(format_args!(",\"from\":{}", equation.from))?;
    }
    writer.plain(format_args!(",\"order\":{},\"degree\":{}", equation.order(), equation.degree()))?;
    writer.plain(format_args!(",\"surplus\":{},\"initial\":", equation.surplus))?;
    writer.list(&equation.initial, Writer::plain)?;
    writer.plain(format_args!(",\"method\":\"{}\"}}", equation.method.name()))
}

fn write_search(writer: &mut Writer, search: &Search) -> Result<()> {
    let key = match search.kind {
        Kind::Recurrence => "recurrence",
        Kind::Differential => "differential_equation",
        Kind::Algebraic => "algebraic_equation",
    };
    writer.plain(format_args!("{{\"answer\":\"{key}\",\"shapes\":"))?;
    writer.list(&search.shapes, |writer, (order, degree)| writer.plain(format_args!("[{order},{degree}]")))?;
    let Search { terms, order, complete, .. } = search;
    writer.plain(format_args!(",\"terms\":{terms},\"order\":{order},\"complete\":{complete}}}"))
}

impl Answer {
    /// The line that [`run`](crate::run) gives, with the parts that were wanted.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        let texts = |_, equation: &Equation| {
            let coefficients = equation.coefficients.iter().map(|p| p.format_polynomial(equation.variable()));
            Ok((coefficients.collect(), equation.to_string()))
        };
        self.write(&texts, control)
    }

    /// `texts` takes each equation with its number among the keys.
    fn write(&self, texts: &dyn Fn(usize, &Equation) -> Result<Texts>, control: &Control) -> Result<String> {
        let want: Vec<_> = Want::KEYS.iter().filter(|key| self.wanted.contains(&key.1)).map(|key| key.0).collect();
        let mut writer = Writer::new(&want, control);
        let equations =
            [&self.recurrence, &self.smaller_recurrence, &self.differential_equation, &self.algebraic_equation];
        for (number, ((key, _), equation)) in Want::KEYS.iter().zip(equations).enumerate() {
            writer.key(key, |writer| match equation {
                Some(equation) => write_equation(writer, equation, texts(number, equation)?),
                None => writer.plain("null"),
            })?;
        }
        if !self.ruled_out.is_empty() {
            writer.key("ruled_out", |writer| writer.list(&self.ruled_out, write_search))?;
        }
        Ok(writer.finish())
    }
}

impl TableAnswer {
    /// The line that [`run`](crate::run) gives by default.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        self.write(&["equations"], control)
    }

    fn write(&self, want: &[&str], control: &Control) -> Result<String> {
        let mut writer = Writer::new(want, control);
        writer.key("equations", |writer| match self.equations() {
            equations if equations.is_empty() => writer.plain("null"),
            equations => writer.list(equations, |writer, equation| writer.string(|out| out.push_str(&equation))),
        })?;
        Ok(writer.finish())
    }
}
