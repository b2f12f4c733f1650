//! `recurra system`.

use std::path::PathBuf;

use clap::Args;
use recurra::system::{Algorithm, Definition, Format, Problem, Want};
use recurra::{Control, Result};

use crate::display::{self, Page};
use crate::settings::{FieldOptions, Output};
use crate::{input, output};

/// Complete a system of linear difference equations, and reduce shifted terms to its masters
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra system binomial.rec --reduce 'b(n+2,k+1)'
  recurra system scheme.rec --also hilbert_series,divisors --json
  recurra system box.rec --want masters,reduced --export form --checkpoint box.checkpoint

A system file:
  indices: n, k
  functions: b
  equations:
    (n+1-k)*b(n+1,k) = (n+1)*b(n,k)
    (k+1)*b(n,k+1) = (n-k)*b(n,k)    # a comment
  reduce: b(n+1,k+1)")]
pub struct Arguments {
    /// A system file; - is standard input
    file: PathBuf,
    #[command(flatten)]
    field: FieldOptions,
    /// Bring this expression to normal form too; may be repeated
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    reduce: Vec<String>,
    /// auto, janet-like or sampled
    #[arg(long, value_name = "NAME")]
    algorithm: Option<Algorithm>,
    /// Compute only these parts [default: janet_like_basis,groebner_basis,masters,reduced]
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    want: Vec<Want>,
    /// Compute these too: janet_basis, hilbert_series, cofactors, divisors
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    also: Vec<Want>,
    /// Write the answer for mathematica, form or latex
    #[arg(long, value_name = "FORMAT", conflicts_with = "json")]
    export: Option<Format>,
    /// Save the samples of a long run here, and resume from them
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let answer = self.problem(control)?.solve(control)?;
        if output::is_silent() {
            return Ok(String::new());
        }
        if self.output.json {
            return answer.to_json(control);
        }
        if let Some(format) = self.export {
            return answer.export(format, control);
        }
        let mut page = Page::new(self.output.full);
        display::system::write(&mut page, &answer);
        Ok(page.finish())
    }

    fn problem(&self, control: &Control) -> Result<Problem> {
        let field = self.field.given(control)?;
        let mut problem = input::with_text(&self.file, control, |text| {
            let definition = Definition::parse(text, control)?.with_reduce(&self.reduce);
            field.into_iter().fold(definition, Definition::with_field).check(control)
        })?;
        if let Some(algorithm) = self.algorithm {
            problem = problem.with_algorithm(algorithm);
        }
        if let Some(path) = &self.checkpoint {
            problem = problem.with_checkpoint(path);
        }
        if !self.want.is_empty() {
            problem = problem.with_want(self.want.iter().copied());
        }
        Ok(self.also.iter().copied().fold(problem, Problem::also))
    }
}
