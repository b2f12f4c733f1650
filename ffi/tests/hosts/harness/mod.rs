//! The harness through each real host. Seeded problems are written as the host's own objects, one process answers them
//! all, and what it prints is judged by the reference.

mod dialects;
mod ideals;
mod operators;
mod recurrences;
mod ring;
mod writer;

use std::cell::RefCell;
use std::fs;
use std::rc::Rc;

use recurra_harness::{Source, for_all};
use serde_json::{Value, json};

use self::dialects::Dialect;
use crate::installation::Workshop;

/// What a host printed for one problem: nested lists of texts, or `{"error": {"kind": ...}}`.
type Judge = Box<dyn Fn(&Value) -> Result<(), String>>;

struct Problem {
    script: String,
    judge: Judge,
}

/// Gives nothing if the host cannot state the problem that it drew.
type Generator = fn(&'static dyn Dialect, &mut Source) -> Option<Problem>;

/// Each kind of problem, and how many of it a host gets.
const KINDS: [(&str, Generator, u64); 15] = [
    ("sequence", ideals::sequence, 30),
    ("annihilator", ideals::annihilator, 10),
    ("array", ideals::array, 30),
    ("extend", ideals::extend, 25),
    ("kernel", ideals::kernel, 40),
    ("modules", ideals::modules, 12),
    ("residues", ideals::residues, 12),
    ("strangers", ideals::strangers, 20),
    ("system", operators::system, 35),
    ("groebner", ideals::groebner, 20),
    ("guess", recurrences::guess, 14),
    ("table", recurrences::table, 3),
    ("values", recurrences::values, 14),
    ("formula", recurrences::closed_form, 3),
    ("family", recurrences::family, 6),
];

/// A host that hangs is stopped after a second for each problem, or after this long.
const LEAST_SECONDS: usize = 60;
const ATTEMPTS: usize = 200;

fn problems(dialect: &'static dyn Dialect, generate: Generator, count: u64) -> Vec<Problem> {
    let problems = Rc::new(RefCell::new(Vec::new()));
    let collected = Rc::clone(&problems);
    for_all(count, move |source| {
        let problem = (0..ATTEMPTS).find_map(|_| generate(dialect, source));
        collected.borrow_mut().push(problem.ok_or("the host can state no problem of this kind")?);
        Ok(())
    });
    problems.take()
}

/// An answer is a line that starts with "= ". An error must be one of ours.
fn outcome(printed: &str) -> Result<Value, String> {
    if let Some(answer) = printed.lines().find_map(|line| line.strip_prefix("= ")) {
        return serde_json::from_str(answer).map_err(|error| error.to_string());
    }
    let ours = printed.rsplit("recurra: ").take(printed.matches("recurra: ").count());
    let mut errors = ours.filter_map(|error| error.split_once(": "));
    let (kind, message) = errors.find(|(kind, _)| !kind.contains(' ')).ok_or("no answer, and no error of ours")?;
    Ok(json!({"error": {"kind": kind, "message": message.lines().next()}}))
}

fn agrees(dialect: &'static dyn Dialect) {
    if !dialect.host().is_present() {
        return;
    }
    let only = std::env::var("RECURRA_TEST_KINDS");
    let kinds = KINDS.iter().filter(|(kind, ..)| only.as_ref().map_or(true, |only| only.contains(kind)));
    let mut all = Vec::new();
    for &(kind, generate, count) in kinds {
        all.extend(problems(dialect, generate, count).into_iter().map(|problem| (kind, problem)));
    }
    let mut script = dialect.prelude().to_owned();
    for (_, problem) in &all {
        script += &format!("{}\n{}\n", dialect.template("separator"), problem.script);
    }
    let workshop = Workshop::new();
    fs::write(workshop.path().join("problems"), script).unwrap();
    let seconds = all.len().max(LEAST_SECONDS);
    let printed = workshop.run(&format!("timeout {seconds} {} < problems 2>&1 || true", dialect.interpreter()));
    let mut outputs = printed.split("@@\n").skip(1);
    let mut failures = Vec::new();
    for (kind, Problem { script, judge }) in &all {
        let output = outputs.next().unwrap_or("nothing: the host has ended");
        if let Err(cause) = outcome(output).and_then(|outcome| judge(&outcome)) {
            failures.push(format!("{kind}: {cause:.400}\nscript:\n{script}\nprinted:\n{output:.1000}\n"));
        }
    }
    let causes: Vec<_> = failures.iter().map(|failure| format!("{:.150}", failure.lines().next().unwrap())).collect();
    let shown = failures.join("\n");
    assert!(failures.is_empty(), "{} of {} failed\n{}\n\n{shown}", failures.len(), all.len(), causes.join("\n"));
}

#[test]
fn singular() {
    agrees(&dialects::Singular);
}

#[test]
fn macaulay2() {
    agrees(&dialects::Macaulay2);
}

#[test]
fn gp() {
    agrees(&dialects::Gp);
}

#[test]
fn cocoa_5() {
    agrees(&dialects::CoCoA);
}
