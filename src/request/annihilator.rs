//! The `annihilator` task.

use super::answer::Writer;
use super::json::Json;
use super::keys::Request;
use crate::annihilator::{Answer, Form, Problem, Want};
use crate::text::form::{form_variables, parse_inverse_form};
use crate::{Control, Error, Order, Result, Vector};

pub(super) const KEYS: &[&str] = &["sequences", "inverse_form"];
const ANSWERS: &[&str] = &["groebner_basis", "dimension"];
const ON_REQUEST: &[&str] =
    &["viable_pair", "auxiliary_polynomial", "minimal_basis", "form_vector", "degree_vector", "syzygies"];

pub(super) fn answer(request: &Request) -> Result<String> {
    let (want, variables) = (request.want(ANSWERS, ON_REQUEST)?, request.variables(form_variables())?);
    // In two variables these are one order.
    if request.order("order", &variables)?.is_some_and(|order| order != Order::grlex(2) && order != Order::grevlex(2)) {
        return Err(Error::input("order: the annihilator ideal is always in grlex, the first variable greater"));
    }
    let sequences = match request.keys.one_of(KEYS)? {
        ("sequences", _) => super::sequence::sequences(request)?,
        (_, forms) if forms.is_list() => {
            forms.list()?.iter().map(|form| sequence(request, form, &variables)).collect::<Result<_>>()?
        }
        (_, form) => vec![sequence(request, form, &variables)?],
    };
    if let Some(key) = want.iter().find(|key| key.ends_with("_vector") && sequences.len() > 1) {
        return Err(Error::input(format!("want: {key} needs one sequence, not {}", sequences.len())));
    }
    let part = |key: &&str| match *key {
        "groebner_basis" => Some(Want::GroebnerBasis),
        "viable_pair" | "auxiliary_polynomial" => Some(Want::ViablePair),
        "minimal_basis" | "form_vector" | "degree_vector" => Some(Want::MinimalBasis),
        "syzygies" => Some(Want::Syzygies),
        _ => None,
    };
    let problem = Problem::new(sequences).with_algorithm(request.algorithm()?).with_want(want.iter().filter_map(part));
    write(&problem.solve(&request.control)?, &variables, &want, &request.control)
}

fn sequence(request: &Request, form: &Json, variables: &[String]) -> Result<Vector> {
    parse_inverse_form(&request.field, variables, &form.expression()?, &request.control)
        .map_err(|error| form.blame(error))
}

fn write(answer: &Answer, variables: &[String], want: &[&str], control: &Control) -> Result<String> {
    let mut writer = Writer::new(want, control);
    let form = |writer: &mut Writer, form: &Form| writer.string(|out| form.write(out, variables));
    let forms = |writer: &mut Writer, key: &str, forms: Option<&[Form]>| match forms {
        Some(forms) => writer.key(key, |writer| writer.list(forms, form)),
        None => Ok(()),
    };
    forms(&mut writer, "groebner_basis", answer.groebner_basis.as_deref())?;
    writer.key("dimension", |writer| writer.plain(answer.dimension))?;
    if let Some(pair) = &answer.viable_pair {
        forms(&mut writer, "viable_pair", Some(pair))?;
        writer.key("auxiliary_polynomial", |writer| {
            writer.string(|out| pair[1].coefficients.write_polynomial(out, &variables[0]))
        })?;
    }
    forms(&mut writer, "minimal_basis", answer.minimal_basis.as_deref())?;
    forms(&mut writer, "form_vector", answer.form_vector.as_deref())?;
    if let Some(degrees) = &answer.degree_vector {
        writer.key("degree_vector", |writer| writer.list(degrees, Writer::plain))?;
    }
    if let Some(syzygies) = &answer.syzygies {
        let row = |writer: &mut Writer, entries: &Vec<(usize, Form)>| {
            writer.list(0..=syzygies.len(), |writer, position| match entries.iter().find(|entry| entry.0 == position) {
                Some((_, entry)) => form(writer, entry),
                None => writer.plain("\"0\""),
            })
        };
        writer.key("syzygies", |writer| writer.list(syzygies, row))?;
    }
    Ok(writer.finish())
}

impl Answer {
    /// The line that [`run`](crate::run) gives when `want` lists everything that was computed.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        write(self, &form_variables(), &[ANSWERS, ON_REQUEST].concat(), control)
    }
}
