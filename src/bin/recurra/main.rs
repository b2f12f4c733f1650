//! The `recurra` command: arguments, reading people's files, and displays for people.

mod cluster;
mod commands;
mod display;
mod files;
mod input;
mod interrupt;
mod output;
mod progress;
mod settings;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use clap::Parser;
use recurra::tuning::Tuning;
use recurra::{Error, ErrorKind};

use commands::Arguments;

fn main() -> ExitCode {
    let membership = cluster::join();
    if !membership.is_first() {
        output::silence();
    }
    // Known before the arguments are parsed, so that a mistake in them is JSON too.
    let as_json = std::env::args_os().any(|argument| argument == "--json");
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) if as_json && error.use_stderr() => return fail(&mistake(&error), true),
        Err(error) => {
            // There is nowhere left to report a failure.
            let _ = membership.is_first().then(|| error.print());
            return (error.exit_code() as u8).into();
        }
    };
    let as_json = as_json || arguments.is_run();
    if membership.size() > 1 {
        input::refuse_standard_input();
    }
    let control = progress::attach(membership.attach(arguments.resources.control()));
    interrupt::watch(&control, arguments.resources.seconds, as_json);
    // The harness finds faults with lowered crossovers, and this replays them.
    let low_crossovers = std::env::var_os("RECURRA_CROSSOVERS").is_some_and(|value| value == "low");
    let execute = || Tuning { low_crossovers, ..Tuning::default() }.apply(|| arguments.execute(&control));
    match catch_unwind(AssertUnwindSafe(execute)) {
        Ok(Ok(status)) => status.into(),
        Ok(Err(error)) => fail(&error, as_json),
        Err(_) => fail(&Error::new(ErrorKind::Internal, "a bug in Recurra; please report it with the input"), as_json),
    }
}

fn fail(error: &Error, as_json: bool) -> ExitCode {
    output::report(error, as_json);
    error.kind().exit_status().into()
}

/// What clap says is wrong, on one line and without the usage.
fn mistake(error: &clap::Error) -> Error {
    let text = error.render().to_string();
    let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or(&text);
    files::refusal(cause.split_whitespace().collect::<Vec<_>>().join(" "))
}
