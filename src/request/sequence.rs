//! The `sequence` task.

use super::answer::Writer;
use super::keys::Request;
use super::parametric::{parameters, terms};
use crate::recurrence::{ClosedForm, Recurrence};
use crate::sequence::parametric::{self, Parametric};
use crate::sequence::{Algorithm, Answer, Problem, Want};
use crate::text::parametric::Parameters;
use crate::{Control, Error, Result, Vector};

pub(super) const KEYS: &[&str] = &["sequences", "parameters"];
const ANSWERS: &[&str] = &["linear_complexity", "minimal_polynomial", "unique", "surplus"];
const ON_REQUEST: &[&str] = &["connection_polynomial", "profile", "factors", "period", "primitive", "closed_form"];

pub(super) fn answer(request: &Request) -> Result<String> {
    let want = request.want(ANSWERS, ON_REQUEST)?;
    let ring = request.ring(1)?;
    let variable = ring.variables()[0].as_str();
    let chosen = request.keys.get("variables").map(|_| variable);
    if let Some(parameters) = parameters(request, chosen.as_slice())? {
        let variable = chosen.map_or_else(|| parameters.free_name("xzyw"), str::to_owned);
        return with_parameters(request, &parameters, &variable, &want);
    }
    let parts = want.iter().filter_map(|key| part(key));
    let problem = Problem::new(sequences(request)?).with_algorithm(request.algorithm()?).with_want(parts);
    let control = &request.control;
    if want.contains(&"closed_form") && problem.sequences().len() > 1 {
        return Err(Error::input(format!("the closed form needs one sequence, not {}", problem.sequences().len())));
    }
    let answer = problem.solve(control)?;
    let mut writer = Writer::new(&want, control);
    write(&mut writer, &answer, variable, control)?;
    writer.key("closed_form", |writer| {
        let recurrence = Recurrence::constant(&answer.minimal_polynomial, &problem.sequences()[0], 0)?;
        writer.plain(ClosedForm::of(&recurrence, control)?.map_or("null".into(), |form| form.to_json()))
    })?;
    Ok(writer.finish())
}

fn with_parameters(request: &Request, parameters: &Parameters, variable: &str, want: &[&str]) -> Result<String> {
    request.algorithm::<Algorithm>()?;
    if let Some(key) =
        want.iter().find(|key| !matches!(**key, "connection_polynomial" | "profile") && ON_REQUEST.contains(key))
    {
        return Err(Error::unsupported(format!("want: there is no {key} with parameters")));
    }
    let lists = request.keys.require("sequences")?.list()?;
    let sequences: Vec<_> = lists.iter().map(|list| terms(list, parameters)).collect::<Result<_>>()?;
    let has_profile = want.contains(&"profile");
    let Parametric { mut polynomial, answer } = parametric::solve(&sequences, has_profile, &parameters.ring)?;
    let mut writer = Writer::new(want, &request.control);
    let text = |writer: &mut Writer, coefficients: &[_]| {
        writer.string(|out| out.push_str(&parameters.polynomial(coefficients, variable)))
    };
    writer.key("linear_complexity", |writer| writer.plain(answer.linear_complexity))?;
    writer.key("minimal_polynomial", |writer| text(writer, &polynomial))?;
    writer.key("unique", |writer| writer.plain(answer.unique))?;
    writer.key("surplus", |writer| writer.plain(answer.surplus))?;
    polynomial.reverse();
    writer.key("connection_polynomial", |writer| text(writer, &polynomial))?;
    writer.key("profile", |writer| writer.list(answer.profile.iter().flatten(), Writer::plain))?;
    Ok(writer.finish())
}

/// What must be computed for a key, beyond what always is.
fn part(key: &str) -> Option<Want> {
    match key {
        "minimal_polynomial" | "connection_polynomial" | "closed_form" => Some(Want::MinimalPolynomial),
        "profile" => Some(Want::Profile),
        "factors" => Some(Want::Factors),
        "period" => Some(Want::Period),
        "primitive" => Some(Want::Primitive),
        _ => None,
    }
}

pub(super) fn sequences(request: &Request) -> Result<Vec<Vector>> {
    let sequences = request.keys.require("sequences")?.list()?;
    sequences.iter().map(|terms| terms.vector(&request.field, &request.control)).collect()
}

fn write(writer: &mut Writer, answer: &Answer, variable: &str, control: &Control) -> Result<()> {
    let polynomial = |writer: &mut Writer, coefficients: &Vector| {
        control.in_parallel(coefficients.len() > 1 << 15, || {
            writer.string(|out| coefficients.write_polynomial(out, variable))
        })
    };
    writer.key("linear_complexity", |writer| writer.plain(answer.linear_complexity))?;
    if !answer.minimal_polynomial.is_empty() {
        writer.key("minimal_polynomial", |writer| polynomial(writer, &answer.minimal_polynomial))?;
    }
    writer.key("unique", |writer| writer.plain(answer.unique))?;
    writer.key("surplus", |writer| writer.plain(answer.surplus))?;
    writer.key("connection_polynomial", |writer| polynomial(writer, &answer.connection_polynomial()))?;
    if let Some(profile) = &answer.profile {
        writer.key("profile", |writer| writer.list(profile, Writer::plain))?;
    }
    if let Some(factors) = &answer.factors {
        let pair = |writer: &mut Writer, (factor, multiplicity): &(Vector, usize)| {
            writer.plain(format_args!("[\"{}\",{multiplicity}]", factor.format_polynomial(variable)))
        };
        writer.key("factors", |writer| writer.list(factors, pair))?;
    }
    if let Some(period) = &answer.period {
        writer.key("period", |writer| writer.plain(period))?;
    }
    if let Some(primitive) = answer.primitive {
        writer.key("primitive", |writer| writer.plain(primitive))?;
    }
    Ok(())
}

impl Answer {
    /// The line that [`run`](crate::run) gives, with each part that was computed.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        let want = [ANSWERS, &["profile", "factors", "period", "primitive"]].concat();
        let mut writer = Writer::new(&want, control);
        write(&mut writer, self, "x", control)?;
        Ok(writer.finish())
    }
}
