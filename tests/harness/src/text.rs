//! Checks on text that may be anything: expressions and raw requests.

use crate::{Source, generate, runaway};
use recurra::{Control, ErrorKind, Field, Limit, Ring};
use recurra_reference::{algebra, effort, request};
use serde_json::json;
use std::time::{Duration, Instant};

/// One field of each kind.
pub const FIELDS: [&str; 7] = [
    "QQ",
    "GF(2)",
    "GF(7)",
    "GF(2305843009213693951)",
    "GF(170141183460469231731687303715884105727)",
    "GF(2^8)",
    "GF(3^2)",
];

/// [`round_trip`] on a generated expression.
pub fn generated_round_trip(source: &mut Source) -> Result<(), String> {
    let (field, depth) = (source.pick(&FIELDS), source.below(7));
    round_trip(field, &generate::expression(source, depth))
}

/// What Recurra reads prints as text that reads the same, and has the value that the reference gives it.
pub fn round_trip(field: &str, text: &str) -> Result<(), String> {
    let ring = Ring::standard(&field.parse::<Field>().expect("a field"), 3);
    let reference = algebra::Ring::of_request(&json!({"field": field}), 3).expect("a field");
    let value = |text: &str| effort::within(100_000, || reference.read(text));
    let fault = |cause: String| Err(format!("{text:?} over {field} {cause}"));
    let small = Control::new().with_limit(Limit::Expansion, 10_000).with_limit(Limit::NumberBits, 10_000);
    let polynomial = match ring.parse(text, &small) {
        Ok(polynomial) => polynomial,
        Err(error) if error.kind() == ErrorKind::Limit => return Ok(()),
        Err(error) if error.kind() == ErrorKind::Input && !matches!(value(text), Some(Ok(_))) => return Ok(()),
        Err(error) => return fault(format!("is refused: {error}")),
    };
    let printed = ring.format(&polynomial);
    match ring.parse(&printed, &Control::new()) {
        Ok(again) if again == polynomial => {}
        Err(error) if error.kind() == ErrorKind::Limit => {}
        _ => return fault(format!("prints as {printed:?}, which reads differently")),
    }
    match (value(text), value(&printed)) {
        (Some(Ok(expected)), Some(Ok(found))) if found != expected => fault(format!("is not {printed:?}")),
        _ => Ok(()),
    }
}

/// Whatever the text, each response is one line of JSON that matches its status, none reports a bug, and
/// the work stays within the [`runaway`] bounds.
pub fn raw_requests(text: &str) -> Result<(), String> {
    // Whoever raises the limits may well run out of memory.
    if text.contains("limits") {
        return Ok(());
    }
    if std::env::var_os("RECURRA_TEST_SHOW").is_some() {
        eprintln!("request: {text}");
    }
    runaway::within_bounds(|| sound_responses(text)).map_err(|failure| format!("{failure}\nrequest: {text}"))
}

fn sound_responses(text: &str) -> Result<(), String> {
    let deadline = Instant::now() + Duration::from_millis(300);
    let control = Control::new().with_cancellation(move || Instant::now() > deadline);
    recurra::run_all(text, &control).try_for_each(|response| {
        let kind = response.error.as_ref().map(recurra::Error::kind);
        let is_sound =
            request::parse(&response.json).is_ok_and(|answer| answer.get("error").is_some() == kind.is_some());
        if is_sound && kind != Some(ErrorKind::Internal) && !response.json.contains('\n') {
            return Ok(());
        }
        Err(format!("answer:  {}", response.json))
    })
}
