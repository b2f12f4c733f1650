//! One file for each command: its arguments, and the way from them to the library and back.

mod annihilator;
mod array;
mod blocks;
mod groebner;
mod guess;
mod integrals;
mod kernel;
mod manual;
mod parametric;
mod run;
mod sequence;
mod system;

use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};
use recurra::{Control, Result};

use crate::output;
use crate::settings::Resources;

/// Finds and solves linear recurrences exactly
#[derive(Parser)]
#[command(
    name = "recurra",
    version,
    after_help = "\
Examples:
  recurra sequence 1 1 2 3 5 8 13
  recurra sequence keystream.txt --field 'GF(2)' --json
  recurra guess 1 1 2 5 14 42 132 429 1430
  recurra array table.csv --periodic --field 'GF(7)'
  recurra groebner 'x^2 + y^2 - 5, x*y - 2' --order lex
  recurra system 'a(n) = a(n-1) + n*a(n-2), a(0) = 1, a(1) = 1' --reduce 'a(50)'
  recurra integrals kite.rec --reduce 'J(1,1,1,1,1)'
  recurra help sequence

Exit status: 0 for an answer, 2 for wrong input, 3 past a limit or unsupported, 130 when interrupted, 1 for a bug."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Write the answer to this new file
    #[arg(long, value_name = "FILE", global = true, help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub resources: Resources,
}

impl Arguments {
    pub fn is_run(&self) -> bool {
        matches!(self.command, Command::Run(_))
    }

    /// Prints the answer, and returns the exit status.
    pub fn execute(&self, as_json: bool, control: &Control) -> Result<u8> {
        self.output.as_deref().map(output::redirect).transpose()?;
        self.command.execute(as_json, control)
    }
}

#[derive(Subcommand)]
enum Command {
    Sequence(sequence::Arguments),
    Guess(guess::Arguments),
    Annihilator(annihilator::Arguments),
    Array(array::Arguments),
    Kernel(kernel::Arguments),
    Groebner(groebner::Arguments),
    #[command(alias = "solve")]
    System(system::Arguments),
    Integrals(integrals::Arguments),
    Run(run::Arguments),
    /// List the limits on a problem's size
    Limits,
    /// Print the JSON Schema of requests
    Schema,
    /// Print completions for a shell
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

impl Command {
    fn execute(&self, as_json: bool, control: &Control) -> Result<u8> {
        let answer = match self {
            Self::Sequence(arguments) => arguments.answer(control)?,
            Self::Guess(arguments) => arguments.answer(control)?,
            Self::Annihilator(arguments) => arguments.answer(control)?,
            Self::Array(arguments) => arguments.answer(control)?,
            Self::Kernel(arguments) => arguments.answer(control)?,
            Self::Groebner(arguments) => arguments.answer(control)?,
            Self::System(arguments) => arguments.answer(control)?,
            Self::Integrals(arguments) => arguments.answer(control)?,
            Self::Run(arguments) => return arguments.execute(control),
            Self::Limits => manual::limits(control),
            Self::Schema => manual::SCHEMA.into(),
            Self::Completions { shell } => manual::completions(*shell, Arguments::command()),
            Self::Man => manual::man_page(&Arguments::command()),
        };
        output::print(&if as_json { output::with_warnings(answer) } else { answer }).map(|()| 0)
    }
}
