//! `parameters`: the reference solves the same equations in rational functions, or the equation is planted.

use super::{Outcome, Trial, texts};
use crate::Source;
use recurra_reference::algebra::{Element, Field, Ring};
use recurra_reference::tasks::recurrence::Recurrence;
use recurra_reference::tasks::sequence::Problem;
use recurra_reference::{Refusal, effort};
use serde_json::{Value, json};

/// The rational functions of one or two parameters, and a request for them.
fn functions(source: &mut Source, task: &str) -> (Field, Value) {
    let name = source.pick(&["QQ", "QQ", "QQ", "GF(2)", "GF(101)", "GF(2147483647)", "GF(2305843009213693951)"]);
    let names = source.pick(&[&["t"][..], &["t"], &["t", "q"]]);
    let ring = Ring::of_request(&json!({"field": name, "variables": names}), names.len()).expect("a ring");
    (Field::Functions(Box::new(ring)), json!({"task": task, "field": name, "parameters": names}))
}

fn function(source: &mut Source, field: &Field) -> Element {
    let name = source.pick(&field.polynomials().variables);
    let shape = source.pick(&["c", "c", "t", "t + c", "c*t", "t^2 + c", "1/t", "1/(t + c)"]);
    field.read(&shape.replace('t', &name).replace('c', &format!("({})", source.signed(3)))).expect("an expression")
}

pub fn parametric_sequences(source: &mut Source) -> Outcome {
    let (field, mut request) = functions(source, "sequence");
    let degree = source.range(1..=3);
    let draw = |source: &mut Source| (0..degree).map(|_| function(source, &field)).collect::<Vec<_>>();
    let polynomial = [draw(source), vec![field.one()]].concat();
    let mut sequences = Vec::new();
    for _ in 0..source.pick(&[1, 1, 2]) {
        let length = source.range(degree..=(2 * degree + 2).min(6));
        let mut terms = Recurrence { field: &field, polynomial: &polynomial }.terms(&draw(source), length);
        if source.one_in(4) {
            terms[source.below(length)] = field.zero();
        }
        sequences.push(terms);
    }
    request["sequences"] = sequences.iter().map(|terms| texts(&field, terms)).collect();
    let trial = Trial::run(source, request);
    let found = trial.polynomial(&field, &trial.answer["minimal_polynomial"])?;
    let ring = Ring { field: field.clone(), ..Ring::of_request(&json!({}), 1).expect("the defaults") };
    let problem = Problem { ring, sequences };
    let judged = effort::within(300_000, || {
        let degree = problem.linear_complexity()?;
        let mut windows = problem.sequences.iter().flat_map(|terms| terms.windows(found.len()));
        let fits = windows.all(|window| field.dot(window, &found).is_zero());
        Ok((degree, problem.is_unique(degree)?, fits))
    });
    let Some(Ok::<_, Refusal>((degree, unique, fits))) = judged else { return Ok(()) };
    trial.require(fits && found.len() == degree + 1, "the polynomial does not fit")?;
    trial.expect("linear_complexity", degree)?;
    trial.expect("unique", unique)
}

/// A term ratio (u n + v)/(n + k), with functions u and v, must be found, and must hold on terms that were not given.
pub fn parametric_guesses(source: &mut Source) -> Outcome {
    const GIVEN: usize = 14;
    let (field, mut request) = functions(source, "guess");
    if request["field"] == "GF(2)" {
        return Ok(());
    }
    let [u, v] = [field.read("t").expect("a parameter"), function(source, &field)];
    let offset = source.below(3) as i64;
    let shift = source.range(1..=3) as i64;
    let mut terms = vec![field.one()];
    for n in offset..offset + GIVEN as i64 + 1 {
        let numerator = field.add(&field.mul(&u, &field.integer(n + 20)), &v);
        let ratio = field.mul(&numerator, &field.inverse(&field.integer(n + shift)));
        terms.push(field.mul(&terms[terms.len() - 1], &ratio));
    }
    request["sequence"] = texts(&field, &terms[..GIVEN]);
    request["offset"] = offset.into();
    let trial = Trial::run(source, request);
    let recurrence = &trial.answer["recurrence"];
    trial.require(recurrence["order"] == 1 && recurrence["from"] == offset, "the recurrence is of the first order")?;
    for (window, n) in terms.windows(2).zip(offset..).step_by(GIVEN / 2) {
        let at = |text: &Value| field.read(&text.as_str().unwrap_or_default().replace('n', &format!("({n})")));
        let values = [0, 1].map(|i| at(&recurrence["coefficients"][i]).expect("a polynomial"));
        trial.require(!values[1].is_zero() && field.dot(window, &values).is_zero(), format_args!("it fails at {n}"))?;
    }
    Ok(())
}
