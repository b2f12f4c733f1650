//! `recurra sequence`.

use std::path::PathBuf;

use clap::Args;
use recurra::sequence::{Algorithm, Answer, Problem};
use recurra::{Control, Result, Vector, extend};

use super::blocks;
use crate::display::{self, Extras, Page, plot};
use crate::files::refusal;
use crate::input::Sequences;
use crate::settings::{FieldOptions, Output, picture_path, whole_number};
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
    /// Predict the next K terms
    #[arg(long, value_name = "K", value_parser = whole_number)]
    next: Option<u64>,
    /// Predict the term of index N, such as 10^18; the first has index 0 unless the file numbers them
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = whole_number)]
    term: Vec<u64>,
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
    #[arg(long, value_name = "M", conflicts_with_all = ["next", "term", "profile", "taps", "plot", "algorithm"])]
    block: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: files::Options,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let field = self.field.for_sequences(self.block.is_some() || self.reading.reads_bits(), control)?;
        let read = self.sequences.read(&field, &self.reading, control)?;
        let (sequences, offsets): (Vec<Vector>, Vec<i64>) =
            read.into_iter().map(|read| (read.terms, read.offset)).unzip();
        let needs_profile = self.profile || self.plot.is_some();
        let predicts = self.next.is_some() || !self.term.is_empty();
        if sequences.len() > 1 && (needs_profile || predicts || self.block.is_some()) {
            return Err(refusal(format!(
                "--next, --term, --profile, --plot and --block take one sequence, not {}",
                sequences.len()
            )));
        }
        if let Some(length) = self.block {
            return blocks::answer(&sequences[0], length, &self.output, control);
        }
        let problem = Problem::new(sequences).with_algorithm(self.algorithm).with_profile(needs_profile);
        let mut answer = problem.solve(control)?;
        if let (Some(path), Some(profile)) = (&self.plot, &answer.profile) {
            let title = plot::title("Complexity profile", self.sequences.title(), &field);
            output::save(path, &plot::profile(&title, profile))?;
        }
        answer.profile.take_if(|_| !self.profile);
        let mut extras = Extras::default();
        let predictions = self.predictions(&answer, &problem.sequences()[0], offsets[0], control)?;
        if !answer.unique && predicts {
            extras.warn("the data do not determine the recurrence, so other continuations fit as well".into());
        }
        if self.output.json {
            if self.taps {
                extras.add("connection_polynomial", answer.connection_polynomial().format_polynomial("x"));
            }
            predictions.next.iter().for_each(|next| extras.add_elements("next", &[next.len()], next.iter()));
            predictions.values.iter().for_each(|values| extras.add_elements("values", &[values.len()], values.iter()));
            return Ok(extras.into_json(answer.to_json(control)?));
        }
        let mut page = Page::new(self.output.full);
        display::sequence::write(&mut page, &answer, problem.sequences(), &offsets, self.taps, control)?;
        if let Some(next) = &predictions.next {
            display::sequence::next(&mut page, offsets[0] + problem.sequences()[0].len() as i64, next);
        }
        if let Some(values) = &predictions.values {
            display::sequence::far_terms(&mut page, &self.term, values);
        }
        Ok(page.finish())
    }

    fn predictions(&self, answer: &Answer, terms: &Vector, offset: i64, control: &Control) -> Result<Predictions> {
        let problem = || extend::Problem::sequence(&answer.minimal_polynomial, terms);
        let solve = |problem: extend::Problem, flag: &str| {
            Ok(problem.solve(control).map_err(|error| error.at(flag))?.values.remove(0))
        };
        let position = |&index: &u64| match u64::try_from(i128::from(index) - i128::from(offset)) {
            Ok(position) => Ok(vec![position]),
            Err(_) => Err(refusal(format!("--term: there is no term {index}, since the first has index {offset}"))),
        };
        let positions = self.term.iter().map(position).collect::<Result<Vec<_>>>()?;
        Ok(Predictions {
            next: self
                .next
                .map(|count| solve(problem().block(&[terms.len() as u64], &[count as usize]), "--next"))
                .transpose()?,
            values: (!positions.is_empty()).then(|| solve(problem().at(positions), "--term")).transpose()?,
        })
    }
}

struct Predictions {
    next: Option<Vector>,
    /// The terms that `--term` names.
    values: Option<Vector>,
}
