//! Whether one answer is right. Keys that the answer lacks are not judged here.

mod annihilator;
mod answer;
mod array;
mod basis;
mod divisors;
mod extend;
mod groebner;
mod kernel;
mod sequence;
mod system;

use crate::Task;
use answer::{Answer, Judgement, Stop};
use recurra_reference::{Refusal, effort, tasks};
use serde_json::{Value, json};

/// Operations that the reference may spend on solving a problem. Reading it and checking a certificate get ten times that.
const BUDGET: u64 = 500_000;

/// How far an answer was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    /// Too large or left open by the definition; only the agreement of all runs is known.
    Unjudged,
    Certified,
    /// Compared with the reference's own answer, or refused by both.
    Compared,
}

/// What is known about the right answer to a problem.
pub(crate) trait Judge {
    /// Checks that are far cheaper than solving.
    fn certify(&self, answer: &Answer) -> Judgement;

    /// Solves the problem, whichever keys the answer has, and compares.
    fn compare(&self, answer: &Answer) -> Judgement;

    /// Whether `algorithm` may give an error of this kind, although the problem has an answer.
    fn may_refuse(&self, _algorithm: &str, _kind: &str) -> bool {
        false
    }
}

/// Judges answers to one request.
pub struct Referee {
    problem: Result<Box<dyn Judge>, Refusal>,
    budget: u64,
}

impl Referee {
    pub fn new(request: &Value) -> Self {
        Self::with_budget(request, BUDGET)
    }

    pub fn with_budget(request: &Value, budget: u64) -> Self {
        let read = || -> Result<Box<dyn Judge>, Refusal> {
            recurra_reference::request::check_keys(request)?;
            Ok(match Task::of_request(request).ok_or(Refusal::Invalid("no such task".to_owned()))? {
                Task::Sequence => Box::new(tasks::sequence::Problem::read(request)?),
                Task::Annihilator => Box::new(tasks::annihilator::Problem::read(request)?),
                Task::Kernel => Box::new(tasks::kernel::Problem::read(request)?),
                Task::Groebner => Box::new(tasks::groebner::Problem::read(request)?),
                Task::Array => Box::new(tasks::array::Problem::read(request)?),
                Task::Extend => Box::new(extend::Extension::read(request)?),
                Task::System => Box::new(tasks::system::Problem::read(request)?),
            })
        };
        Self { problem: effort::within(10 * budget, read).unwrap_or(Err(Refusal::TooLarge)), budget }
    }

    pub(crate) fn of(problem: impl Judge + 'static) -> Self {
        Self { problem: Ok(Box::new(problem)), budget: BUDGET }
    }

    pub(crate) fn can_solve(&self) -> bool {
        self.problem
            .as_ref()
            .is_ok_and(|problem| finishes(self.budget, || problem.compare(&Answer(&json!({})))) == Ok(true))
    }

    /// The cause of a failure starts with a label and a colon, which shrinking preserves.
    pub fn judge(&self, algorithm: &str, answer: &Value) -> Result<Depth, String> {
        let kind = answer["error"]["kind"].as_str();
        match (&self.problem, kind) {
            _ if !answer.is_object() => Err("not a JSON object: see the answer".to_owned()),
            (_, Some("internal" | "cancelled")) => Err("a bug: see the answer".to_owned()),
            (Err(Refusal::Invalid(_)), Some("input")) => Ok(Depth::Compared),
            (Err(Refusal::Invalid(_)), Some("unsupported")) if algorithm != "auto" => Ok(Depth::Unjudged),
            (Err(Refusal::Invalid(cause)), _) => Err(format!("no input error: {cause}")),
            (Err(_), _) => Ok(Depth::Unjudged),
            (Ok(problem), Some(kind)) if problem.may_refuse(algorithm, kind) => Ok(Depth::Unjudged),
            (Ok(_), Some("limit")) if !self.can_solve() => Ok(Depth::Unjudged),
            (Ok(_), Some(kind)) => {
                let message = answer["error"]["message"].as_str().unwrap_or_default();
                Err(format!("an error of kind {kind} about {:.12}: the request is valid", message))
            }
            (Ok(problem), None) => {
                let certified = finishes(10 * self.budget, || problem.certify(&Answer(answer)))?;
                let compared = finishes(self.budget, || problem.compare(&Answer(answer)))?;
                Ok(if compared {
                    Depth::Compared
                } else if certified {
                    Depth::Certified
                } else {
                    Depth::Unjudged
                })
            }
        }
    }
}

/// Whether `judging` came to an end within the budget, unless it found a fault.
fn finishes(budget: u64, judging: impl FnOnce() -> Judgement) -> Result<bool, String> {
    match effort::within(budget, judging) {
        Some(Ok(())) => Ok(true),
        Some(Err(Stop::Wrong(cause))) => Err(cause),
        Some(Err(Stop::Undecided)) | None => Ok(false),
    }
}
