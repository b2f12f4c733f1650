//! The `recurra` command, as its users meet it.

#![cfg(feature = "cli")]

mod documents;
mod groebner;
mod guess;
mod layers;
#[cfg(unix)]
mod limits;
mod rings;
#[cfg(unix)]
mod runaway;
mod typed;
mod usage;
mod values;

use std::process::Output;
use std::time::Duration;

use assert_cmd::Command;
use serde_json::Value;

const RECURRA: &str = env!("CARGO_BIN_EXE_recurra");

/// Ends a test that hangs. It measures nothing.
const HANG: Duration = Duration::from_secs(120);

fn recurra(arguments: &[&str], input: impl Into<Vec<u8>>) -> Output {
    Command::new(RECURRA).args(arguments).write_stdin(input).timeout(HANG).output().expect("the command starts")
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("the command writes UTF-8")
}

#[track_caller]
fn json(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}, and no JSON: {}", output.status, text(&output.stderr)))
}

fn random_digits(count: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| random.u8(..10)).collect()
}
