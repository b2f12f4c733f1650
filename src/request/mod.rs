//! JSON request to solver to JSON answer.

mod annihilator;
mod answer;
mod array;
mod extend;
pub(crate) mod family;
mod groebner;
mod guess;
mod json;
mod kernel;
mod keys;
mod parametric;
pub(crate) mod recurrence;
mod sequence;
mod system;

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde_json::value::RawValue;

use self::json::Json;
use self::keys::Request;
use crate::error::choose;
use crate::{Control, Error, ErrorKind, Result};

/// A task's own keys, and the function that answers it.
type Task = (&'static [&'static str], fn(&Request) -> Result<String>);

const TASKS: [(&str, Task); 8] = [
    ("sequence", (sequence::KEYS, sequence::answer)),
    ("annihilator", (annihilator::KEYS, annihilator::answer)),
    ("array", (array::KEYS, array::answer)),
    ("guess", (guess::KEYS, guess::answer)),
    ("kernel", (kernel::KEYS, kernel::answer)),
    ("groebner", (groebner::KEYS, groebner::answer)),
    ("extend", (extend::KEYS, extend::answer)),
    ("system", (system::KEYS, system::answer)),
];

/// One line of JSON: an answer, or `{"error": {"kind": K, "message": M}}`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Response {
    /// The line, without its end.
    pub json: String,
    /// Why the request failed, if it did.
    pub error: Option<Error>,
}

impl Response {
    /// 0, or the [`exit_status`](ErrorKind::exit_status) of the error.
    pub fn exit_status(&self) -> u8 {
        self.error.as_ref().map_or(0, |error| error.kind().exit_status())
    }
}

impl From<Error> for Response {
    fn from(error: Error) -> Self {
        let message = serde_json::Value::from(error.message());
        Self {
            json: format!(r#"{{"error":{{"kind":"{}","message":{message}}}}}"#, error.kind().name()),
            error: Some(error),
        }
    }
}

/// Answers one JSON request. It never panics: a bug comes back as an `internal` error.
///
/// ```
/// let response = recurra::run(r#"{"task": "sequence", "sequences": [[1, 1, 2, 3, 5]], "want": ["minimal_polynomial"]}"#);
/// assert_eq!(response.json, r#"{"minimal_polynomial":"x^2 - x - 1"}"#);
/// ```
pub fn run(request: &str) -> Response {
    run_with(request, &Control::new())
}

/// [`run`] under the caller's settings, which the request's own keys refine.
pub fn run_with(request: &str, control: &Control) -> Response {
    match serde_json::from_str(without_mark(request)) {
        Ok(request) => respond(request, control),
        Err(error) => malformed(0, &error),
    }
}

/// Answers each of many requests in a row. After malformed JSON it goes on at the next line that starts with `{`.
pub fn run_all<'a>(requests: &'a str, control: &'a Control) -> impl Iterator<Item = Response> + 'a {
    let (requests, mut at) = (without_mark(requests), 0);
    std::iter::from_fn(move || {
        let rest = &requests[at..];
        let mut stream = serde_json::Deserializer::from_str(rest).into_iter();
        Some(match stream.next()? {
            Ok(request) => {
                at += stream.byte_offset();
                respond(request, control)
            }
            Err(error) => {
                let earlier_lines = requests[..at].matches('\n').count();
                let start = rest.len() - rest.trim_start().len();
                at += rest[start..].find("\n{").map_or(rest.len(), |end| start + end + 1);
                malformed(earlier_lines, &error)
            }
        })
    })
}

fn without_mark(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}

fn malformed(earlier_lines: usize, error: &serde_json::Error) -> Response {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line").map_or(&*text, |(cause, _)| cause);
    Error::input(format!("line {}, column {}: not JSON: {cause}", earlier_lines + error.line(), error.column())).into()
}

fn respond(request: &RawValue, control: &Control) -> Response {
    let outcome = catch_unwind(AssertUnwindSafe(|| answer(request, control))).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
        Err(Error::new(ErrorKind::Internal, format!("a bug in Recurra: {}", cause.unwrap_or("a panic"))))
    });
    if let Some(cluster) = control.cluster() {
        cluster.rejoin();
    }
    outcome.map_or_else(Response::from, |json| Response { json, error: None })
}

fn answer(request: &RawValue, control: &Control) -> Result<String> {
    let keys = Json::request(request).object()?;
    let task = keys.require("task")?;
    let (own_keys, answer) = choose("task", &task.string()?, &TASKS).map_err(|error| task.blame(error))?;
    let request = Request::new(keys, own_keys, control)?;
    request.control.checkpoint()?;
    answer(&request)
}
