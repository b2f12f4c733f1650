//! Shrinking on the JSON itself. The reference reads whatever results, so no edit has to keep a request valid.

use crate::{Failure, Runner, check};
use serde_json::{Value, json};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(15);

impl Failure {
    /// The smallest request found that fails for the same reason.
    pub fn minimised(mut self: Box<Self>, runners: &[Runner]) -> Box<Self> {
        let deadline = Instant::now() + PATIENCE;
        let reason = |failure: &Self| failure.cause.split(':').next().map(str::to_owned);
        let (mut next, mut failed_in_a_row) = (0, 0);
        let mut edits = edits(&self.request);
        while failed_in_a_row < edits.len() && Instant::now() < deadline {
            next %= edits.len();
            let (place, replacement) = &edits[next];
            let mut smaller = self.request.clone();
            *smaller.pointer_mut(place).expect("the place is in this request") = replacement.clone();
            match check(&smaller, runners) {
                Err(failure) if reason(&failure) == reason(&self) => {
                    (edits, failed_in_a_row) = (self::edits(&smaller), 0);
                    self = failure;
                }
                _ => (next, failed_in_a_row) = (next + 1, failed_in_a_row + 1),
            }
        }
        self
    }
}

/// JSON pointers with a simpler value for each, outermost first.
fn edits(request: &Value) -> Vec<(String, Value)> {
    let mut edits = Vec::new();
    let mut places = std::collections::VecDeque::from([(String::new(), request)]);
    while let Some((place, value)) = places.pop_front() {
        edits.extend(simpler(value).into_iter().map(|simpler| (place.clone(), simpler)));
        match value {
            Value::Object(keys) => places.extend(keys.iter().map(|(key, item)| (format!("{place}/{key}"), item))),
            Value::Array(items) => {
                places.extend(items.iter().enumerate().map(|(i, item)| (format!("{place}/{i}"), item)))
            }
            _ => {}
        }
    }
    edits
}

fn simpler(value: &Value) -> Vec<Value> {
    match value {
        Value::Object(keys) => {
            let without = |gone: &String| keys.clone().into_iter().filter(|(key, _)| key != gone).collect();
            keys.keys().filter(|&key| key != "task" && key != "field").map(without).collect()
        }
        Value::Array(items) => {
            let trimmed = [&[1][..], &[2], &[3], &[4], &[1, 2]].map(|depths| trimmed(value, depths, 0));
            let shorter = shorter(items).into_iter().map(Value::from);
            shorter.chain(trimmed.into_iter().filter(|trimmed| trimmed != value)).collect()
        }
        Value::String(text) if text.starts_with("GF(") || text == "QQ" => {
            ["GF(2)", "GF(3)", "GF(101)"].iter().take_while(|&name| name != text).map(|name| json!(name)).collect()
        }
        Value::String(text) => {
            let shorter = shorter(&summands(text)).into_iter().map(|summands| json!(summands.join(" + ")));
            shorter.chain([json!(0), json!(1)]).collect()
        }
        Value::Number(number) => match number.as_u64() {
            Some(n @ 0..=3) => (0..n).map(Value::from).collect(),
            Some(n) => [0, 1, n / 2].map(Value::from).to_vec(),
            None => vec![json!(0), json!(1)],
        },
        _ => Vec::new(),
    }
}

/// The list without one run of items, long runs at the end first; never empty.
fn shorter<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let runs = std::iter::successors(Some(items.len() / 2), |run| Some(run / 2)).take_while(|&run| run > 0);
    let without = |run: usize| (0..items.len() / run).rev().take(16).map(move |i| (i * run + items.len() % run, run));
    runs.flat_map(without).map(|(start, run)| [&items[..start], &items[start + run..]].concat()).collect()
}

/// Nested lists without the last item of every list at these depths: a column, or a row and a column.
fn trimmed(value: &Value, depths: &[usize], depth: usize) -> Value {
    let Some(items) = value.as_array() else { return value.clone() };
    let kept = items.len() - usize::from(depths.contains(&depth) && items.len() > 1);
    items[..kept].iter().map(|item| trimmed(item, depths, depth + 1)).collect()
}

/// The text cut at each " + " outside brackets.
fn summands(text: &str) -> Vec<String> {
    let mut summands: Vec<String> = Vec::new();
    for piece in text.split(" + ") {
        match summands.last_mut() {
            Some(open) if open.matches('(').count() > open.matches(')').count() => *open += &format!(" + {piece}"),
            _ => summands.push(piece.to_owned()),
        }
    }
    summands
}
