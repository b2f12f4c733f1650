//! The `recurra` command: arguments, reading people's files, and displays for people.

// The Python package holds the command too, and finds these here.
pub(crate) mod cluster;
pub(crate) mod commands;
pub(crate) mod display;
pub(crate) mod files;
pub(crate) mod input;
pub(crate) mod interrupt;
pub(crate) mod kira;
pub(crate) mod output;
pub(crate) mod progress;
pub(crate) mod settings;

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use clap::Parser;
use recurra::tuning::Tuning;
use recurra::{Error, ErrorKind};

use commands::Arguments;

fn main() -> ExitCode {
    execute(std::env::args_os().collect()).into()
}

/// Runs the command, whose name is the first word, and returns its exit status.
pub(crate) fn execute(words: Vec<OsString>) -> u8 {
    let membership = cluster::join();
    if !membership.is_first() {
        output::silence();
    }
    // Known before the arguments are parsed, so that a mistake in them is JSON too.
    let as_json = words.iter().any(|word| word == "--json");
    let arguments = match Arguments::try_parse_from(with_negative_terms(words)) {
        Ok(arguments) => arguments,
        Err(error) if as_json && error.use_stderr() => return fail(&mistake(&error), true),
        Err(error) => {
            // There is nowhere left to report a failure.
            let _ = membership.is_first().then(|| error.print());
            return error.exit_code() as u8;
        }
    };
    let as_json = as_json || arguments.is_run();
    if let Err(error) = membership.check() {
        return fail(&error, as_json);
    }
    if membership.size() > 1 {
        input::refuse_standard_input();
    }
    let control = membership.attach(arguments.resources.control());
    let control = if output::is_silent() { control } else { progress::attach(control) };
    // A rank that leaves ends the whole job, and only the first knows whether the answer is being written.
    interrupt::watch(&control, arguments.resources.seconds.filter(|_| membership.is_first()), as_json);
    // The harness finds faults with lowered crossovers, and this replays them.
    let low_crossovers = std::env::var_os("RECURRA_CROSSOVERS").is_some_and(|value| value == "low");
    let execute = || Tuning { low_crossovers, ..Tuning::default() }.apply(|| arguments.execute(as_json, &control));
    match catch_unwind(AssertUnwindSafe(execute)) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) => fail(&error, as_json),
        Err(_) => fail(&Error::new(ErrorKind::Internal, "a bug in Recurra; please report it with the input"), as_json),
    }
}

/// No flag starts with a digit, so a space before a term like `-1/2` keeps it from being taken for one.
fn with_negative_terms(mut words: Vec<OsString>) -> Vec<OsString> {
    for position in 1..words.len() {
        let word = words[position].to_string_lossy();
        let is_negative = matches!(word.as_bytes(), [b'-', b'0'..=b'9' | b'(', ..]) && word.parse::<i64>().is_err();
        if is_negative && !words[position - 1].to_string_lossy().starts_with("--") {
            words[position] = format!(" {word}").into();
        }
    }
    words
}

fn fail(error: &Error, as_json: bool) -> u8 {
    output::report(error, as_json);
    error.kind().exit_status()
}

/// What clap says is wrong, on one line and without the usage.
fn mistake(error: &clap::Error) -> Error {
    let text = error.render().to_string();
    let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or(&text);
    files::refusal(cause.split_whitespace().collect::<Vec<_>>().join(" "))
}
