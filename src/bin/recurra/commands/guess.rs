//! `recurra guess`.

mod predictions;

use std::path::Path;

use clap::Args;
use recurra::guess::{Answer, Problem, TableAnswer, TableProblem, Want};
use recurra::recurrence::ClosedForm;
use recurra::{Control, ErrorKind, Field, Result};
use serde_json::json;

use super::parametric::Parameters;
use crate::display::{self, Page};
use crate::files::{self, Nested, Sequence, refusal};
use crate::input::{self, Sequences};
use crate::settings::{FieldOptions, Output};
use predictions::Predictions;

/// Guess a recurrence with polynomial coefficients, and equations of the generating function
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra guess 1 1 2 5 14 42 132 429 1430 4862 16796 58786
  recurra guess b005259.txt --next 3 --term 1000
  recurra guess terms.txt --mod 1e9+7 --max-order 100 --max-degree 300 --json
  recurra guess 1 0 1 2 9 44 265 1854 14833 133496 1334961 --exponential
  recurra guess stirling.txt --triangle --output stirling.rec")]
pub struct Arguments {
    #[command(flatten)]
    sequences: Sequences,
    /// The file is a table, in two or more indices; the answer is a file for `recurra system`
    #[arg(long, conflicts_with_all = SEQUENCE_OPTIONS, conflicts_with = "Predictions")]
    array: bool,
    /// The same for rows that lengthen, with zeros past their ends
    #[arg(long, conflicts_with_all = SEQUENCE_OPTIONS, conflicts_with = "Predictions")]
    triangle: bool,
    /// The index of the first term, or 1,1 for a table [default: as the file numbers them, or 0]
    #[arg(long, value_name = "N", value_delimiter = ',', allow_hyphen_values = true, action = clap::ArgAction::Set)]
    offset: Vec<i64>,
    #[command(flatten)]
    field: FieldOptions,
    #[command(flatten)]
    parameters: Parameters,
    /// Try every order up to this one, and no other
    #[arg(long, value_name = "R")]
    max_order: Option<usize>,
    /// The same for the degree of the coefficients
    #[arg(long, value_name = "D")]
    max_degree: Option<usize>,
    /// Take the generating function to be the sum of a(n) x^n/n!
    #[arg(long)]
    exponential: bool,
    /// recurrence, smaller_recurrence, differential_equation, algebraic_equation, ruled_out
    #[arg(long, value_name = "KEYS", value_delimiter = ',')]
    want: Vec<Want>,
    #[command(flatten)]
    predictions: Predictions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: files::Options,
}

const SEQUENCE_OPTIONS: [&str; 6] = ["terms", "parameters", "exponential", "want", "column", "format"];

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let field = self.field.for_sequences(self.reading.reads_bits(), control)?;
        if self.parameters.are_given() {
            return self.with_parameters(&field, control);
        }
        if self.array || self.triangle {
            let path = self.sequences.only_file().or(self.sequences.is_empty().then_some(Path::new("-")));
            let path = path.ok_or_else(|| refusal("--array and --triangle take one file"))?;
            return self.show_table(&self.table(path, self.triangle, &field, control)?, control);
        }
        // Rows of numbers may be a table, or a list that was wrapped.
        let rows = self.sequences.only_file().and_then(|path| Some((path, self.rows_lengthen(path, &field, control)?)));
        let table = || rows.map(|(path, is_triangle)| self.table(path, is_triangle, &field, control)).transpose();
        let sequence = match self.sequence(&field, control) {
            Ok(sequence) => sequence,
            Err(error) if error.kind() != ErrorKind::Input => return Err(error),
            Err(error) => return self.show_table(&table()?.ok_or(error)?, control),
        };
        let answer = self.problem(&sequence).with_want(self.first_wanted()).solve(control)?;
        if answer.recurrence.is_none()
            && let Some(table) = table()?.filter(|table| !table.equations().is_empty())
        {
            return self.show_table(&table, control);
        }
        self.show_sequence(&sequence, answer, control)
    }

    fn with_parameters(&self, field: &Field, control: &Control) -> Result<String> {
        let sequences = self.sequences.texts(control)?;
        let ([terms], [] | [_]) = (&sequences[..], &self.offset[..]) else {
            return Err(refusal("--parameters takes one sequence, and one offset"));
        };
        let request = json!({
            "task": "guess",
            "sequence": terms,
            "offset": self.offset.first(),
            "max_order": self.max_order,
            "max_degree": self.max_degree,
            "exponential": self.exponential,
            "want": (!self.want.is_empty()).then(|| self.want.iter().map(|part| part.key()).collect::<Vec<_>>()),
        });
        self.parameters.answer(request, field, &self.output, control)
    }

    /// `None` unless the file has rows enough for a table, and no option says that it is a sequence.
    fn rows_lengthen(&self, path: &Path, field: &Field, control: &Control) -> Option<bool> {
        const FEWEST: usize = 4;
        const MOST_BYTES: u64 = 1 << 20;
        let is_sequence = self.exponential
            || self.predictions.are_asked()
            || !self.want.is_empty()
            || self.offset.len() == 1
            || self.reading.column.is_some()
            || self.reading.format.is_some();
        path.metadata().ok().filter(|file| !is_sequence && file.is_file() && file.len() <= MOST_BYTES)?;
        let read = |text: &str| files::array(text.as_bytes(), field, &self.reading, control);
        let Nested::List(rows) = input::with_text(path, control, read).ok()?.entries else { return None };
        let length = |row: &Nested| match row {
            Nested::Row(entries) => entries.len(),
            Nested::List(items) => items.len(),
        };
        let lengths: Vec<_> = rows.iter().map(length).collect();
        let lengthen = lengths.is_sorted() && lengths.first() < lengths.last();
        let is_table = lengthen || lengths.iter().rev().is_sorted();
        (is_table && lengths.len() >= FEWEST && lengths.iter().any(|&length| length >= FEWEST)).then_some(lengthen)
    }

    fn sequence(&self, field: &Field, control: &Control) -> Result<Sequence> {
        let mut read = self.sequences.read(field, &self.reading, control)?;
        if read.len() > 1 {
            return Err(refusal(format!("guess takes one sequence, not {}", read.len())));
        }
        let mut sequence = read.remove(0);
        match self.offset[..] {
            [] => {}
            [offset] => sequence.offset = offset,
            _ => return Err(refusal("--offset: a sequence has one index; for a table, add --array")),
        }
        Ok(sequence)
    }

    fn problem(&self, sequence: &Sequence) -> Problem {
        let mut problem =
            Problem::new(sequence.terms.clone()).with_offset(sequence.offset).with_exponential(self.exponential);
        if let Some(order) = self.max_order {
            problem = problem.with_max_order(order);
        }
        if let Some(degree) = self.max_degree {
            problem = problem.with_max_degree(degree);
        }
        problem
    }

    fn first_wanted(&self) -> Vec<Want> {
        match (self.want.is_empty(), self.output.json) {
            (false, _) => {
                [&self.want, Vec::from_iter(self.predictions.are_asked().then_some(Want::Recurrence)).as_slice()]
                    .concat()
            }
            (true, true) if self.exponential => {
                vec![Want::Recurrence, Want::DifferentialEquation, Want::AlgebraicEquation, Want::RuledOut]
            }
            (true, true) => vec![Want::Recurrence, Want::RuledOut],
            (true, false) => vec![Want::Recurrence, Want::SmallerRecurrence],
        }
    }

    fn show_sequence(&self, sequence: &Sequence, mut answer: Answer, control: &Control) -> Result<String> {
        /// Beside a recurrence with more coefficients, the other equations are too long to read.
        const READABLE: usize = 100;
        let smaller =
            || Ok(self.problem(sequence).with_want([Want::SmallerRecurrence]).solve(control)?.smaller_recurrence);
        let predicted = self.predictions.predict(&answer, &smaller, sequence, control)?;
        if self.output.json {
            return Ok(predicted.added_to(answer.to_json(control)?));
        }
        let is_readable =
            answer.recurrence.as_ref().is_none_or(|found| (found.order() + 1) * (found.degree() + 1) <= READABLE);
        if self.want.is_empty() && (is_readable || self.exponential) {
            let others = self
                .problem(sequence)
                .with_want([Want::DifferentialEquation, Want::AlgebraicEquation])
                .solve(control)?;
            answer.differential_equation = others.differential_equation;
            answer.algebraic_equation = others.algebraic_equation;
            answer.ruled_out.extend(others.ruled_out);
        }
        let mut page = Page::new(self.output.full);
        let mut formula = Vec::new();
        if let Some(found) = answer.recurrence.as_ref().filter(|_| is_readable && self.want.is_empty()) {
            formula = ClosedForm::lines(&predictions::from_start(found, sequence)?, "a", control);
        }
        display::guess::recurrence(&mut page, &answer, sequence, &formula);
        if answer.recurrence.is_none() && self.want.is_empty() {
            display::guess::advice(&mut page, sequence, control)?;
        }
        self.predictions.write(&mut page, &predicted, sequence);
        display::guess::generating_function(&mut page, &answer, sequence, self.exponential);
        Ok(page.finish())
    }

    fn table(&self, path: &Path, is_triangle: bool, field: &Field, control: &Control) -> Result<TableAnswer> {
        let mut problem = TableProblem::new(input::table(path, field, &self.reading, is_triangle, control)?);
        if !self.offset.is_empty() {
            problem = problem.with_offset(self.offset.clone());
        }
        if let Some(order) = self.max_order {
            problem = problem.with_max_order(order);
        }
        if let Some(degree) = self.max_degree {
            problem = problem.with_max_degree(degree);
        }
        problem.solve(control)
    }

    fn show_table(&self, answer: &TableAnswer, control: &Control) -> Result<String> {
        if self.output.json { answer.to_json(control) } else { Ok(display::guess::table(answer)) }
    }
}
