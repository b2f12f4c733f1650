//! `recurra sequence`.

use std::path::PathBuf;

use clap::Args;
use recurra::sequence::{Algorithm, Answer, Problem};
use recurra::{Control, Field, Result, Vector};

use super::blocks;
use crate::display::{self, Extras, Page, plot};
use crate::input::{Sequences, mistake};
use crate::settings::{FieldOptions, Output, picture_path};
use crate::{files, output};

/// Find the shortest linear recurrence of a sequence, or of several at once
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra sequence --terms 1,1,2,3,5,8,13 --next 5 --term 100
  recurra sequence b000045.txt
  recurra sequence results.csv --column count --field 'GF(998244353)' --json
  recurra sequence keystream.txt --field 'GF(2)' --plot profile.svg
  recurra sequence random.bin --format bytes --bit-order msb --block 1000")]
pub struct Arguments {
    #[command(flatten)]
    sequences: Sequences,
    #[command(flatten)]
    field: FieldOptions,
    /// auto, berlekamp-massey, half-gcd or norton
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: Algorithm,
    /// Give the complexity after each term
    #[arg(long)]
    profile: bool,
    /// Give the connection polynomial, the taps of the shift register
    #[arg(long)]
    taps: bool,
    /// Draw the complexity profile beside n/2
    #[arg(long, value_name = "FILE.svg", value_parser = picture_path)]
    plot: Option<PathBuf>,
    /// Run the linear complexity test of NIST SP 800-22 on blocks of M bits
    #[arg(long, value_name = "M", conflicts_with_all = ["profile", "taps", "plot", "algorithm"])]
    block: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: files::Options,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let field = match self.field.given(control)? {
            Some(field) => field,
            None if self.block.is_some() || self.reading.reads_bits() => Field::prime(2)?,
            None => Field::rationals(),
        };
        let read = self.sequences.read(&field, &self.reading, control)?;
        let (sequences, offsets): (Vec<Vector>, Vec<i64>) =
            read.into_iter().map(|read| (read.terms, read.offset)).unzip();
        let needs_profile = self.profile || self.plot.is_some();
        if sequences.len() > 1 && (needs_profile || self.block.is_some()) {
            return Err(mistake(format!("--profile, --plot and --block take one sequence, not {}", sequences.len())));
        }
        if let Some(length) = self.block {
            return blocks::answer(&sequences[0], length, &self.output, control);
        }
        let problem = Problem::new(sequences).with_algorithm(self.algorithm).with_profile(needs_profile);
        let mut answer = problem.solve(control)?;
        if let (Some(path), Some(profile)) = (&self.plot, &answer.profile) {
            let of = self.sequences.title().map_or_else(String::new, |name| format!(" of {name}"));
            output::save(path, &plot::profile(&format!("Complexity profile{of} over {field}"), profile))?;
        }
        answer.profile.take_if(|_| !self.profile);
        if self.output.json {
            return self.json(&answer, control);
        }
        let mut page = Page::new(self.output.full);
        display::sequence::write(&mut page, &answer, problem.sequences(), &offsets, self.taps)?;
        Ok(page.finish())
    }

    fn json(&self, answer: &Answer, control: &Control) -> Result<String> {
        let mut extras = Extras::default();
        if self.taps {
            extras.add("connection_polynomial", answer.connection_polynomial().format_polynomial("x"));
        }
        Ok(extras.into_json(answer.to_json(control)?))
    }
}
