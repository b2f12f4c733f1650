//! `recurra run`.

use std::path::PathBuf;

use clap::Args;
use recurra::{Control, Result};

use crate::{files, input, interrupt, output};

/// Answer JSON requests, each on one line
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra run requests.jsonl
  echo '{\"task\": \"sequence\", \"field\": \"GF(11)\", \"sequences\": [[3, 5, 9, 6]]}' | recurra run

A failed request gives an error on its line, and the rest still run. `recurra schema` describes requests.")]
pub struct Arguments {
    /// One request, or many in a row; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Changes nothing: the answers are always JSON
    #[arg(long, hide = true)]
    json: bool,
}

impl Arguments {
    /// Returns the exit status of the first failure.
    pub fn execute(&self, control: &Control) -> Result<u8> {
        let bytes = input::bytes(&self.file, control)?;
        let requests = files::decode(&bytes, None).map_err(|error| files::placed(input::name(&self.file), &error))?;
        if requests.trim().is_empty() {
            return Err(input::mistake(format!("{} is empty; give a request in JSON", input::name(&self.file))));
        }
        let mut status = 0;
        for response in recurra::run_all(&requests, control) {
            output::print(&response.json)?;
            status = if status == 0 { response.exit_status() } else { status };
            if output::is_closed() || interrupt::happened() && response.error.is_some() {
                break;
            }
        }
        Ok(status)
    }
}
