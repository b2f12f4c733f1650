//! `recurra system`.

use std::path::PathBuf;

use clap::Args;
use recurra::recurrence::Problem;
use recurra::system::{Algorithm, Definition, Want};
use recurra::{Control, Error, Result};

use super::integrals::{Shared, items};
use crate::display::{self, Page};
use crate::files::{self, refusal};
use crate::settings::{Delivery, FieldOptions};
use crate::{input, output};

/// Solve linear recurrences: values, closed forms, bases, and reductions to masters
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra system 'a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1' --reduce 'a(0..10)' --reduce 'a(50)'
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
    /// A system file, or the equations themselves; - is standard input
    file: PathBuf,
    #[command(flatten)]
    field: FieldOptions,
    /// A value such as a(0) = 1, or a boundary; may be repeated
    #[arg(long, value_name = "EQUATION", allow_hyphen_values = true)]
    initial: Vec<String>,
    /// Find this value or range of values, or bring this expression to normal form; may be repeated
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    reduce: Vec<String>,
    /// auto, janet-like, sampled or plain-buchberger
    #[arg(long, value_name = "NAME")]
    algorithm: Option<Algorithm>,
    /// Compute only these parts [default: janet_like_basis,groebner_basis,masters,reduced]
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    want: Vec<Want>,
    /// Compute these too: janet_basis, hilbert_series, cofactors, divisors, closed_forms
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    also: Vec<Want>,
    #[command(flatten)]
    delivery: Delivery,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let (name, text) = match self.file.to_str().filter(|text| text.contains(['=', '(', '[']) && !self.file.exists())
        {
            Some(equations) => (None, files::decode(equations.as_bytes(), None)?.into_owned()),
            None => (Some(input::name(&self.file)), input::with_text(&self.file, control, |text| Ok(text.to_owned()))?),
        };
        let placed = |error: Error| name.iter().fold(error, |error, name| files::placed(name, &error));
        let Self { field, delivery, reduce, want, also, .. } = self;
        let shared = Shared { field, delivery };
        if self.initial.is_empty()
            && let Some(answer) = shared.answer_for_system(&text, &placed, reduce, [want, also], control)?
        {
            return Ok(answer);
        }
        let problem = self.problem(&text, &placed, control)?;
        let answer = problem.solve(control)?;
        if output::is_silent() {
            return Ok(String::new());
        }
        if self.delivery.output.json {
            return answer.to_json(control);
        }
        if let Some(format) = self.delivery.export {
            let is_generic = answer.values().is_empty() && answer.closed_forms().is_none();
            let refused = || refusal("--export writes bases and normal forms; for values and closed forms use --json");
            return answer.system().filter(|_| is_generic).ok_or_else(refused)?.export(format, control);
        }
        let mut page = Page::new(self.delivery.output.full);
        display::system::write(&mut page, &answer);
        if self.want.is_empty() && answer.closed_forms().is_none() {
            problem.closed_form_lines(control).iter().for_each(|line| page.line(line));
        }
        Ok(page.finish())
    }

    fn problem(&self, text: &str, placed: &dyn Fn(Error) -> Error, control: &Control) -> Result<Problem> {
        let field = self.field.given(control)?;
        let read = |text: &str| {
            let mut definition =
                Definition::parse(text, control)?.with_initial(&self.initial).with_reduce(items(&self.reduce));
            definition = field.into_iter().fold(definition, Definition::with_field);
            definition = self.algorithm.into_iter().fold(definition, Definition::with_algorithm);
            if !self.want.is_empty() {
                definition = definition.with_want(self.want.iter().copied());
            }
            Problem::new(&self.also.iter().copied().fold(definition, Definition::also), control)
        };
        let problem = read(text).map_err(placed)?;
        Ok(self.delivery.checkpoint.iter().fold(problem, Problem::with_checkpoint))
    }
}
