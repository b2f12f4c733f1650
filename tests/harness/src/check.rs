//! One request through every algorithm and runner.

use crate::{Depth, Referee, Task};
use recurra_reference::request::{parse, print};
use serde_json::{Value, json};
use std::fmt;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// A random problem may be out of anyone's reach, so it gets little time at first.
const SECONDS: u32 = 2;
/// For a problem that the reference solves, on a busy machine.
const PATIENT_SECONDS: u32 = 60;
/// After this long with one algorithm, its remaining runners are skipped.
const SLOW: Duration = Duration::from_millis(500);

/// One way of calling Recurra: request JSON in, answer JSON out.
#[derive(Clone)]
pub struct Runner {
    name: String,
    threads: Option<usize>,
    call: Rc<dyn Fn(&str) -> String>,
}

impl Runner {
    pub fn new(name: impl Into<String>, call: impl Fn(&str) -> String + 'static) -> Self {
        Self { name: name.into(), threads: None, call: Rc::new(call) }
    }

    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    fn run(&self, request: &Value, algorithm: &str, seconds: u32) -> Run {
        let mut request = request.clone();
        request["algorithm"] = json!(algorithm);
        if let Some(threads) = self.threads {
            request["threads"] = json!(threads);
        }
        let mut timed = request.clone();
        timed["seconds"] = json!(seconds);
        let text = (self.call)(&print(&timed));
        let answer = parse(&text).unwrap_or(Value::String(text));
        Run { runner: self.name.clone(), request, answer }
    }
}

#[derive(Clone)]
struct Run {
    runner: String,
    request: Value,
    answer: Value,
}

/// A wrong answer, with the request that replays it.
pub struct Failure {
    pub(crate) cause: String,
    pub(crate) request: Value,
    run: Run,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Run { runner, request, answer } = &self.run;
        writeln!(f, "cause:   {:.600}\nunder:   {runner}\nanswer:  {:.600}", self.cause, print(answer))?;
        write!(f, "request: {}", print(request))
    }
}

/// Judges the answer of each algorithm on each runner, and requires them all to agree wherever the answer is unique.
pub fn check(request: &Value, runners: &[Runner]) -> Result<Depth, Box<Failure>> {
    // The only way to see a request that crashes or hangs.
    if std::env::var_os("RECURRA_TEST_SHOW").is_some() {
        eprintln!("request: {}", print(request));
    }
    let referee = Referee::new(request);
    let algorithms = Task::of_request(request).map_or(&["auto"][..], Task::algorithms);
    let (mut depth, mut answered) = (Depth::Unjudged, Vec::<Run>::new());
    for algorithm in algorithms {
        let started = Instant::now();
        // Slow problems should not all get the same runners.
        let first = request.to_string().len();
        for runner in (0..runners.len()).map(|i| &runners[(first + i) % runners.len()]) {
            if started.elapsed() > SLOW {
                break;
            }
            let mut run = runner.run(request, algorithm, SECONDS);
            if run.answer["error"]["kind"] == "limit" {
                if !referee.can_solve() {
                    break;
                }
                run = runner.run(request, algorithm, PATIENT_SECONDS);
            }
            if answered.iter().any(|earlier| earlier.answer == run.answer) {
                continue;
            }
            let fail = |cause| Box::new(Failure { cause, request: request.clone(), run: run.clone() });
            depth = depth.max(referee.judge(algorithm, &run.answer).map_err(fail)?);
            if run.answer.get("error").is_none() {
                complete(request, &run.answer).map_err(fail)?;
                answered.first().map_or(Ok(()), |first| agree(first, &run.answer)).map_err(fail)?;
                answered.push(run);
            }
        }
    }
    Ok(depth)
}

fn complete(request: &Value, answer: &Value) -> Result<(), String> {
    let wanted: Vec<&str> = match request["want"].as_array() {
        Some(keys) => keys.iter().filter_map(Value::as_str).collect(),
        None => Task::of_request(request).map_or(Vec::new(), |task| task.default_keys().to_vec()),
    };
    wanted.iter().find(|&&key| answer.get(key).is_none()).map_or(Ok(()), |key| Err(format!("{key}: missing")))
}

fn agree(first: &Run, answer: &Value) -> Result<(), String> {
    const NEVER_UNIQUE: [&str; 7] =
        ["cofactors", "divisors", "viable_pair", "auxiliary_polynomial", "minimal_basis", "form_vector", "syzygies"];
    const UNIQUE_IF_FLAGGED: [&str; 5] =
        ["minimal_polynomial", "connection_polynomial", "relations", "consistent", "evidence"];
    let is_unique =
        |key: &str| !NEVER_UNIQUE.contains(&key) && (answer["unique"] == true || !UNIQUE_IF_FLAGGED.contains(&key));
    let mut keys = first.answer.as_object().into_iter().flatten();
    keys.find(|&(key, value)| is_unique(key) && answer[key] != *value).map_or(Ok(()), |(key, value)| {
        Err(format!("{key} differs: {} under {} gives {value}", first.request["algorithm"], first.runner))
    })
}
