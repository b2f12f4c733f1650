//! The `sequence` task.

use super::answer::Writer;
use super::keys::Request;
use crate::sequence::{Answer, Problem};
use crate::{Control, Result, Vector};

pub(super) const KEYS: &[&str] = &["sequences"];
const ANSWERS: &[&str] = &["linear_complexity", "minimal_polynomial", "unique", "surplus"];
const ON_REQUEST: &[&str] = &["connection_polynomial", "profile"];

pub(super) fn answer(request: &Request) -> Result<String> {
    let (want, ring) = (request.want(ANSWERS, ON_REQUEST)?, request.ring(1)?);
    let problem =
        Problem::new(sequences(request)?).with_algorithm(request.algorithm()?).with_profile(want.contains(&"profile"));
    write(&problem.solve(&request.control)?, &ring.variables()[0], &want, &request.control)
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
    writer.key("minimal_polynomial", |writer| polynomial(writer, &answer.minimal_polynomial))?;
    writer.key("unique", |writer| writer.plain(answer.unique))?;
    writer.key("surplus", |writer| writer.plain(answer.surplus))?;
    writer.key("connection_polynomial", |writer| polynomial(writer, &answer.connection_polynomial()))?;
    if let Some(profile) = &answer.profile {
        writer.key("profile", |writer| writer.list(profile, Writer::plain))?;
    }
    Ok(writer.finish())
}

impl Answer {
    /// The line that [`run`](crate::run) gives by default, with the profile if it was computed.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        write(self, "x", &[ANSWERS, &["profile"]].concat(), control)
    }
}
