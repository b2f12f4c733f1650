//! The `sequence` task.

use super::answer::Writer;
use super::keys::Request;
use crate::sequence::{Answer, Problem, Want};
use crate::{Control, Result, Vector};

pub(super) const KEYS: &[&str] = &["sequences"];
const ANSWERS: &[&str] = &["linear_complexity", "minimal_polynomial", "unique", "surplus"];
const ON_REQUEST: &[&str] = &["connection_polynomial", "profile", "factors", "period", "primitive"];

pub(super) fn answer(request: &Request) -> Result<String> {
    let want = request.want(ANSWERS, ON_REQUEST)?;
    let ring = request.ring(1)?;
    let parts = want.iter().filter_map(|key| part(key));
    let problem = Problem::new(sequences(request)?).with_algorithm(request.algorithm()?).with_want(parts);
    write(&problem.solve(&request.control)?, &ring.variables()[0], &want, &request.control)
}

/// What must be computed for a key, beyond what always is.
fn part(key: &str) -> Option<Want> {
    match key {
        "minimal_polynomial" | "connection_polynomial" => Some(Want::MinimalPolynomial),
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

fn write(answer: &Answer, variable: &str, want: &[&str], control: &Control) -> Result<String> {
    let mut writer = Writer::new(want, control);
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
    Ok(writer.finish())
}

impl Answer {
    /// The line that [`run`](crate::run) gives, with each part that was computed.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        write(self, "x", &[ANSWERS, &["profile", "factors", "period", "primitive"]].concat(), control)
    }
}
