//! Guessing, against dense linear algebra. Which equations the data confirm is a matter of the rule, so an answer is
//! checked by what it claims, and a planted equation must be found where the terms are plenty.

mod plant;
mod table;

use crate::Source;
use crate::generate::Values;
use plant::Planted;
use recurra::tuning::Tuning;
use recurra_reference::algebra::{Element, Order, Ring};
use recurra_reference::effort;
use recurra_reference::request::{parse, print};
use recurra_reference::tasks::guess::{Kind, Sequence};
use serde_json::{Value, json};
pub use table::table;

const KINDS: [(&str, Kind); 3] = [
    ("recurrence", Kind::Recurrence),
    ("differential_equation", Kind::Differential),
    ("algebraic_equation", Kind::Algebraic),
];

/// Operations that the reference may spend on one shape.
const BUDGET: u64 = 60_000;

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

/// The answer, which must be the same on each of the paths.
fn run(request: &Value, paths: &[Tuning]) -> Result<Value, String> {
    if std::env::var_os("RECURRA_TEST_SHOW").is_some() {
        eprintln!("request: {}", print(request));
    }
    let answer = |(tuning, threads): (&Tuning, usize)| {
        let mut request = request.clone();
        request["threads"] = json!(threads);
        request["seconds"] = json!(60);
        tuning.apply(|| recurra::run(&print(&request)).json)
    };
    let answers: Vec<String> = paths.iter().zip([1, 2, 2, 1].into_iter().cycle()).map(answer).collect();
    if let Some(other) = answers.iter().position(|answer| *answer != answers[0]) {
        return Err(format!("{:?} gives {:.400}, not {:.400}", paths[other], answers[other], answers[0]));
    }
    let answer = parse(&answers[0]).map_err(|error| error.to_string())?;
    answer.get("error").map_or(Ok(answer.clone()), |error| Err(error.to_string()))
}

/// One back end, with normal and with low crossovers.
fn two_paths(source: &mut Source) -> Vec<Tuning> {
    let all: Vec<_> = Tuning::all().collect();
    source.pick(&Vec::from_iter(all.chunks(2))).to_vec()
}

fn blame(request: &Value) -> impl Fn(String) -> String {
    move |cause| format!("cause:   {cause}\nrequest: {:.20000}", print(request))
}

/// A generated sequence, with or without an equation.
pub fn sequence(source: &mut Source) -> Result<(), String> {
    let values = Values::new(source);
    let planted = plant::any(source, &values);
    let mut request = planted.request(&values);
    if planted.order.is_none() && source.one_in(3) {
        request[source.pick(&["max_order", "max_degree"])] = json!(source.below(4));
    }
    run(&request, &two_paths(source)).and_then(|answer| judge(&planted, &request, &answer)).map_err(blame(&request))
}

/// A recurrence modulo a prime that is large enough to pass the measured crossovers, on every back end.
pub fn large(source: &mut Source, field: &str, order: usize, degree: usize) -> Result<(), String> {
    let values = Values::uniform(field);
    let planted = plant::recurrence(source, &values, order, degree);
    let mut request = planted.request(&values);
    request["max_order"] = json!(order + 1);
    request["max_degree"] = json!(degree);
    let paths: Vec<_> = Tuning::all().filter(|tuning| !tuning.low_crossovers).collect();
    let found = run(&request, &paths)?["recurrence"].take();
    require(found["order"] == order && found["degree"] == degree, "not the planted shape")?;
    let whole = planted.whole();
    let last = whole.terms.len() - order - 4;
    let end = Sequence { terms: whole.terms[last..].to_vec(), offset: whole.offset + last as i64, ..whole };
    holds(&end, Kind::Recurrence, &coefficients(&end, Kind::Recurrence, &found)?, 0)
}

fn judge(planted: &Planted, request: &Value, answer: &Value) -> Result<(), String> {
    let (sequence, kind) = (&planted.given, planted.kind);
    let key = KINDS.iter().find(|(_, known)| *known == kind).expect("one of the three").0;
    if answer[key].is_null() {
        require(planted.order.is_none(), "the planted equation was not found")?;
        let shapes = answer["ruled_out"][0]["shapes"].as_array().ok_or("nothing is ruled out")?;
        return shapes.iter().try_for_each(|shape| rules_out(planted, request, shape, shapes));
    }
    let found = coefficients(sequence, kind, &answer[key])?;
    let within = |bound: &str, value: &Value| request[bound].as_u64().is_none_or(|bound| value.as_u64() <= Some(bound));
    require(
        within("max_order", &answer[key]["order"]) && within("max_degree", &answer[key]["degree"]),
        "out of bounds",
    )?;
    let skipped = answer[key]["from"].as_i64().map_or(0, |from| (from - sequence.offset) as usize);
    holds(sequence, kind, &found, skipped)?;
    if kind == Kind::Recurrence {
        starts(sequence, &found, skipped, &answer[key])?;
        if !answer["smaller_recurrence"].is_null() {
            let smaller = &answer["smaller_recurrence"];
            let skipped = (smaller["from"].as_i64().ok_or("no start")? - sequence.offset) as usize;
            holds(sequence, kind, &coefficients(sequence, kind, smaller)?, skipped)?;
        }
    }
    let Some(order) = planted.order else { return Ok(()) };
    require(found.len() <= order + 1, "the order is above the planted one")?;
    holds(&planted.whole(), kind, &found, skipped).map_err(|cause| format!("on further terms, {cause}"))
}

fn coefficients(sequence: &Sequence, kind: Kind, equation: &Value) -> Result<Vec<Vec<Element>>, String> {
    let variable = if kind == Kind::Recurrence { "n" } else { "x" };
    let ring = Ring::new(sequence.field.clone(), vec![variable.to_owned()], Order::default());
    let polynomials = ring.polynomials(&equation["coefficients"]).map_err(|refusal| format!("{refusal:?}"))?;
    let dense = |p: &recurra_reference::algebra::Polynomial| {
        let length = p.terms().iter().map(|(term, _)| term.degree() as usize + 1).max().unwrap_or(0);
        let mut dense = vec![ring.field.zero(); length];
        p.terms().iter().for_each(|(term, c)| dense[term.degree() as usize] = c.clone());
        dense
    };
    let lists: Vec<_> = polynomials.iter().map(dense).collect();
    require(lists.last().is_some_and(|p| !p.is_empty()), "the leading coefficient is zero")?;
    require(equation["order"] == lists.len() - 1, "not its order")?;
    require(lists.iter().map(Vec::len).max().is_some_and(|length| equation["degree"] == length - 1), "not its degree")?;
    Ok(lists)
}

fn holds(sequence: &Sequence, kind: Kind, coefficients: &[Vec<Element>], skipped: usize) -> Result<(), String> {
    require(sequence.residuals(kind, coefficients).iter().skip(skipped).all(Element::is_zero), "the equation is false")
}

/// `from` is the least possible, and the initial values are just those that the recurrence leaves free.
fn starts(sequence: &Sequence, found: &[Vec<Element>], skipped: usize, equation: &Value) -> Result<(), String> {
    let (field, order) = (&sequence.field, found.len() - 1);
    let residuals = sequence.residuals(Kind::Recurrence, found);
    require(skipped == 0 || !residuals[skipped - 1].is_zero(), "it holds before its start")?;
    let leading = |n: i64| {
        found[order].iter().rev().fold(field.zero(), |sum, c| field.add(&field.mul(&sum, &field.integer(n)), c))
    };
    let is_free =
        |&index: &i64| index < sequence.offset + (skipped + order) as i64 || leading(index - order as i64).is_zero();
    let free: Vec<_> = (sequence.offset..).take(sequence.terms.len()).filter(is_free).collect();
    require(equation["initial"] == json!(free), "the wrong initial values")
}

/// The shape has no equation, and the next degree has one, or lies outside the search.
fn rules_out(planted: &Planted, request: &Value, shape: &Value, shapes: &[Value]) -> Result<(), String> {
    let (sequence, kind) = (&planted.given, planted.kind);
    let [order, degree] = [0, 1].map(|place| shape[place].as_u64().unwrap_or(0) as usize);
    let has_equation =
        |order: usize| effort::within(BUDGET, || sequence.has_equation(kind, order, degree).ok()).flatten();
    require(
        [order / 2, order].map(has_equation).iter().all(|has| *has != Some(true)),
        &format!("{shape} has an equation"),
    )?;
    let is_last = shapes.last() == Some(shape);
    let is_capped = request.get("max_degree").is_some() || !plant::is_roomy(&sequence.field);
    if is_last || is_capped || kind == Kind::Algebraic && sequence.offset != 0 {
        return Ok(());
    }
    let is_singular = effort::within(BUDGET, || sequence.is_singular(kind, order, degree + 1).ok()).flatten();
    require(is_singular != Some(false), &format!("{shape} is not the highest"))
}
