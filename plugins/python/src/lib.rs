//! `recurra._native`: requests, the typed calls that text would slow down, and the command.

#![cfg(feature = "extension")]

mod buffer;
#[path = "../../../src/bin/recurra/main.rs"]
#[allow(dead_code)]
mod command;
mod error;
mod numbers;
mod polynomials;
mod sakata;
mod sequence;
mod supervisor;
mod values;

use std::ffi::OsString;

// The command's modules look for each other at the root of the crate.
use command::*;
use pyo3::prelude::*;

use supervisor::Settings;

/// The answer to a request, both in JSON.
#[pyfunction]
fn run(py: Python, request: String, settings: Settings) -> PyResult<String> {
    settings.supervise(py, move |control| {
        let response = recurra::run_with(&request, control);
        response.error.map_or(Ok(response.json), Err)
    })
}

/// Runs the command, which takes over Ctrl-C and may end the process.
#[pyfunction]
fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| command::execute(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        numbers::{decimal, integer},
        polynomials::{infer_variables, profile_picture, staircase_picture, terms},
        run, run_command,
        sakata::Sakata,
        sequence::{Shortest, Synthesizer, shortest},
        values::{Field, bits},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
