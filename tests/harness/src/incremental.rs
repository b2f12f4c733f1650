//! The incremental solvers: feed them the data of a request, and judge what they say on the way.

use crate::{Referee, Source, Task};
use recurra::array::{Prediction, Sakata};
use recurra::sequence::Synthesizer;
use recurra::tuning::Tuning;
use recurra::{Control, Element, Field, Order, Polynomial, Ring, Term, Vector};
use recurra_reference::request::{parse, print};
use recurra_reference::{algebra, tasks};
use serde_json::{Value, json};
use std::error::Error;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Passes at once if no incremental solver takes this request.
pub fn check(request: &Value, source: &mut Source) -> Result<(), String> {
    let tuning = source.pick(&Tuning::all().collect::<Vec<_>>());
    let outcome = tuning.apply(|| match Task::of_request(request) {
        Some(Task::Sequence) => synthesizer(request, source),
        Some(Task::Array) if request["periodic"] != true => sakata(request, source),
        _ => Ok(()),
    });
    outcome.map_err(|cause| format!("cause:   incremental, {cause}\nunder:   {tuning:?}\nrequest: {}", print(request)))
}

/// Pushes the first sequence in pieces of any size, and asks after some of them.
fn synthesizer(request: &Value, source: &mut Source) -> Outcome {
    let Ok(whole) = tasks::sequence::Problem::read(request) else { return Ok(()) };
    let (ring, terms, control) = (ring(request, &whole.ring)?, &whole.sequences[0], Control::new());
    let (mut synthesizer, mut known) = (Synthesizer::new(ring.field()), 0);
    while known < terms.len() {
        let longest = source.pick(&[1, 3, terms.len() / 2 + 1]);
        let (mut piece, length) = (Vector::new(ring.field()), source.range(1..=longest.min(terms.len() - known)));
        terms[known..known + length].iter().try_for_each(|term| piece.push_text(&whole.ring.field.print(term)))?;
        match source.one_in(2) {
            true => synthesizer.extend(&piece)?,
            false => piece.iter().try_for_each(|term| synthesizer.push(&term))?,
        }
        known += length;
        let answer = match source.below(6) {
            _ if known == terms.len() => parse(&synthesizer.answer(&control)?.to_json(&control)?)?,
            0 => parse(&synthesizer.answer(&control)?.to_json(&control)?)?,
            1 => json!({"linear_complexity": synthesizer.linear_complexity(&control)?}),
            2 | 3 => synthesizer.linear_complexity(&control).map(|_| Value::Null)?,
            _ => Value::Null,
        };
        if !answer.is_null() {
            let prefix =
                tasks::sequence::Problem { ring: whole.ring.clone(), sequences: vec![terms[..known].to_vec()] };
            Referee::of(prefix).judge("auto", &answer).map_err(|cause| format!("term {known}: {cause}"))?;
        }
    }
    Ok(())
}

/// Pushes the longest initial segment that all the tables know.
fn sakata(request: &Value, source: &mut Source) -> Outcome {
    let Ok(whole) = tasks::array::Problem::read(request) else { return Ok(()) };
    let (ring, rank, control) = (ring(request, &whole.ring)?, whole.rank(), Control::new());
    let mut sakata = Sakata::vectors(&ring, whole.tables.len(), rank)?;
    let next = |sakata: &Sakata| -> Option<Vec<Element>> {
        let exponents: Vec<i64> = sakata.next_index().iter().map(|&i| i.into()).collect();
        let terms = || (0..rank).map(|component| whole.ring.unit(component).times(&exponents));
        let entries = whole.tables.iter().flat_map(|table| terms().map(|term| table.get(term)));
        entries.map(|entry| ring.field().element(&whole.ring.field.print(entry?)).ok()).collect()
    };
    let mut pushed = Vec::new();
    while let Some(entries) = next(&sakata) {
        pushed.push(sakata.next_index().iter().map(|&i| i64::from(i)).collect::<Vec<_>>());
        let (predictions, before) = (sakata.predictions(), sakata.staircase().len());
        sakata.push(&entries, &control)?;
        // A prediction assumes that those before it came true.
        let first_miss = predictions.iter().find(|p| p.value != entries[p.vector * rank + p.lead.component()]);
        let is_surprise = |p: &&Prediction| {
            let (earlier, rest) = entries[p.vector * rank..].split_at(p.lead.component());
            p.determined && p.given == earlier && p.value != rest[0]
        };
        let surprised =
            predictions.iter().filter(is_surprise).any(|p| first_miss.is_some_and(|miss| miss.vector == p.vector));
        let grew = sakata.staircase().len() > before;
        // With several arrays, the entries of one index can also contradict each other.
        if surprised != grew && (surprised || entries.len() == 1) {
            return Err(format!("push {}: surprised {surprised}, but the staircase grew {grew}", pushed.len()).into());
        }
        if next(&sakata).is_none() || source.one_in(pushed.len() + 1) {
            let mut tables = whole.tables.clone();
            tables.iter_mut().for_each(|table| table.entries.retain(|term, _| pushed.contains(&term.exponents)));
            let referee = Referee::of(tasks::array::Problem { ring: whole.ring.clone(), tables, periodic: false });
            let answer = minimal_set(&ring, rank, &sakata.relations(&control)?, &sakata.staircase());
            referee.judge("sakata", &answer).map_err(|cause| format!("push {}: {cause}", pushed.len()))?;
        }
    }
    Ok(())
}

fn minimal_set(ring: &Ring, rank: usize, relations: &[Polynomial], staircase: &[Term]) -> Value {
    let relation = |f| (0..rank).map(|component| ring.format_component(f, component)).collect::<Value>();
    let step = |term: &Term| [vec!["0".to_owned(); term.component()], vec![ring.format_monomial(term)]].concat();
    json!({
        "relations": relations.iter().map(relation).collect::<Value>(),
        "staircase": staircase.iter().map(step).collect::<Value>(),
    })
}

/// Recurra's ring for a request that the reference has read.
fn ring(request: &Value, reference: &algebra::Ring) -> Outcome<Ring> {
    let field = Field::parse(request["field"].as_str().unwrap_or("QQ"), request["modulus"].as_str(), &Control::new())?;
    let order = match &request["order"] {
        Value::Null => "grevlex".to_owned(),
        Value::String(name) => name.clone(),
        rows => rows.to_string(),
    };
    Ok(Ring::new(&field, reference.variables.clone(), Order::parse(&order, &reference.variables)?)?)
}
