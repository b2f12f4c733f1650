//! `recurra sequence`.

use std::path::PathBuf;

use clap::Args;
use recurra::sequence::{Algorithm, Answer, Problem, Want};
use recurra::{Control, Element, Field, Result, Vector, extend};
use serde_json::json;

use super::blocks;
use super::parametric::Parameters;
use crate::display::sequence::{Findings, Key};
use crate::display::{self, Extras, Page, plot};
use crate::files::refusal;
use crate::input::Sequences;
use crate::settings::{FieldOptions, Output, picture_path, whole_number};
use crate::{files, output};

/// Find the shortest linear recurrence of a sequence, or of several at once
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra sequence 1 1 2 3 5 8 13 --next 5 --term 100
  recurra sequence b000045.txt --want linear_complexity,closed_form
  recurra sequence results.csv --column count --field 'GF(998244353)' --json
  recurra sequence outputs.txt --mod 2^32 --previous 1
  recurra sequence keystream.txt --field 'GF(2)' --taps --period --plot profile.svg
  recurra sequence random.bin --format bytes --bit-order msb --block 1000")]
pub struct Arguments {
    #[command(flatten)]
    sequences: Sequences,
    #[command(flatten)]
    field: FieldOptions,
    #[command(flatten)]
    parameters: Parameters,
    /// auto, berlekamp-massey, half-gcd or norton
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: Algorithm,
    /// Find just these parts of the answer
    #[arg(long, value_name = "KEYS", value_delimiter = ',')]
    want: Vec<Key>,
    /// Predict the next K terms
    #[arg(long, value_name = "K", value_parser = whole_number)]
    next: Option<u64>,
    /// Run backwards for the K terms before the first
    #[arg(long, value_name = "K", value_parser = whole_number)]
    previous: Option<u64>,
    /// Predict the term of index N, such as 10^100 or -8; the first has index 0 unless the file numbers them
    #[arg(long, value_name = "N", value_delimiter = ',', allow_hyphen_values = true)]
    term: Vec<String>,
    /// Give the complexity after each term
    #[arg(long)]
    profile: bool,
    /// Give the connection polynomial, and over a finite field the shift register's taps and first state
    #[arg(long)]
    taps: bool,
    /// Give the factors of the minimal polynomial, the period, and whether the polynomial is primitive
    #[arg(long)]
    period: bool,
    /// Draw the complexity profile beside n/2
    #[arg(long, value_name = "FILE.svg", value_parser = picture_path)]
    plot: Option<PathBuf>,
    /// Run the linear complexity test of NIST SP 800-22 on blocks of M bits
    #[arg(long, value_name = "M")]
    #[arg(conflicts_with_all = ["want", "next", "previous", "term", "profile", "taps", "period", "plot", "algorithm"])]
    block: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: files::Options,
}

/// Over QQ, the coefficients of a recurrence that merely interpolates this many terms fill a terminal.
const MANY_TERMS: usize = 100;

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let field = self.field.for_sequences(self.block.is_some() || self.reading.reads_bits(), control)?;
        if self.parameters.are_given() {
            return self.with_parameters(&field, control);
        }
        let read = self.sequences.read(&field, &self.reading, control)?;
        let (sequences, offsets): (Vec<Vector>, Vec<i64>) =
            read.into_iter().map(|read| (read.terms, read.offset)).unzip();
        let keys = self.keys();
        let needs_profile = keys.contains(&Key::Profile) || self.plot.is_some();
        if sequences.len() > 1 && (needs_profile || self.predicts() || self.block.is_some()) {
            return Err(refusal(format!(
                "--next, --previous, --term, --profile, --plot and --block take one sequence, not {}",
                sequences.len()
            )));
        }
        if sequences.len() > 1 && keys.contains(&Key::ClosedForm) {
            return Err(refusal(format!("the closed form needs one sequence, not {}", sequences.len())));
        }
        if let Some(length) = self.block {
            return blocks::answer(&sequences[0], length, &self.output, control);
        }
        let indices = self.term.iter().map(|text| index(text, control)).collect::<Result<Vec<_>>>()?;
        let problem = Problem::new(sequences).with_algorithm(self.algorithm);
        let (problem, answer) = self.solve(problem, &keys, control)?;
        if let (Some(path), Some(profile)) = (&self.plot, &answer.profile) {
            let title = plot::title("Complexity profile", self.sequences.title(), &field);
            output::save(path, &plot::profile(&title, profile))?;
        }
        let mut extras = Extras::default();
        let predictions = self.predictions(&answer, &problem.sequences()[0], offsets[0], &indices, control)?;
        if let Some(doubt) = doubt(&answer).filter(|_| self.predicts()) {
            extras.warn(doubt.into());
        }
        let is_chosen = !self.want.is_empty();
        let findings = Findings { sequences: problem.sequences(), offsets: &offsets, answer, keys, is_chosen };
        if self.output.json {
            let Predictions { previous, next, values } = &predictions;
            for (key, terms) in [("previous", previous), ("next", next), ("values", values)] {
                terms.iter().for_each(|terms| extras.add_elements(key, &[terms.len()], terms.iter()));
            }
            return Ok(extras.into_json(findings.into_json(control)?));
        }
        let mut page = Page::new(self.output.full);
        findings.write(&mut page, control)?;
        if let Some(previous) = &predictions.previous {
            display::sequence::next(&mut page, offsets[0].saturating_sub(previous.len() as i64), previous);
        }
        if let Some(next) = &predictions.next {
            display::sequence::next(&mut page, offsets[0] + problem.sequences()[0].len() as i64, next);
        }
        if let Some(values) = &predictions.values {
            display::sequence::far_terms(&mut page, &indices, values);
        }
        Ok(page.finish())
    }

    fn with_parameters(&self, field: &Field, control: &Control) -> Result<String> {
        if self.previous.is_some() || self.plot.is_some() || self.block.is_some() {
            return Err(refusal("--previous, --plot and --block do not take --parameters"));
        }
        let mut keys = self.keys();
        if !self.output.json {
            keys.extend([Key::LinearComplexity, Key::Unique, Key::Surplus]);
        }
        let want: Vec<String> = keys.into_iter().map(Key::name).collect();
        let request = json!({"task": "sequence", "sequences": self.sequences.texts(control)?, "want": want});
        self.parameters.answer(request, field, &self.output, control)
    }

    fn predicts(&self) -> bool {
        self.next.is_some() || self.previous.is_some() || !self.term.is_empty()
    }

    fn keys(&self) -> Vec<Key> {
        let mut keys = if self.want.is_empty() { Key::DEFAULT.to_vec() } else { self.want.clone() };
        keys.extend(self.profile.then_some(Key::Profile));
        keys.extend(self.taps.then_some(Key::ConnectionPolynomial));
        keys.extend([Key::Factors, Key::Period, Key::Primitive].into_iter().filter(|_| self.period));
        keys
    }

    /// Leaves the coefficients out if nothing needs them, or if a terminal would cut them and nothing confirms them.
    fn solve(&self, mut problem: Problem, keys: &[Key], control: &Control) -> Result<(Problem, Answer)> {
        let is_plain = self.want.is_empty() && keys == Key::DEFAULT && !self.predicts() && self.plot.is_none();
        let is_brief = !self.output.json && !self.output.full && output::is_terminal();
        let is_long = |terms: &Vector| terms.field().is_rationals() && terms.len() > MANY_TERMS;
        if is_plain && is_brief && problem.sequences().iter().any(is_long) {
            problem = problem.with_want([]);
            let answer = problem.solve(control)?;
            if answer.surplus <= 0 {
                return Ok((problem, answer));
            }
        }
        let more = [self.predicts().then_some(Want::MinimalPolynomial), self.plot.as_ref().map(|_| Want::Profile)];
        problem = problem.with_want(keys.iter().map(|key| key.part()).chain(more).flatten());
        problem.solve(control).map(|answer| (problem, answer))
    }

    fn predictions(
        &self,
        answer: &Answer,
        terms: &Vector,
        offset: i64,
        indices: &[Element],
        control: &Control,
    ) -> Result<Predictions> {
        let problem = || extend::Problem::sequence(&answer.minimal_polynomial, terms);
        let solve = |problem: extend::Problem, flag: &str| {
            Ok(problem.solve(control).map_err(|error| error.at(flag))?.values.remove(0))
        };
        let offset = Field::rationals().element_of(offset)?;
        let positions: Vec<_> = indices.iter().map(|index| vec![(index - &offset).number()]).collect();
        let next = |count: u64| solve(problem().block(&[terms.len() as u64], &[count as usize]), "--next");
        Ok(Predictions {
            previous: self.previous.map(|count| previous(answer, terms, count, control)).transpose()?,
            next: self.next.map(next).transpose()?,
            values: (!positions.is_empty()).then(|| solve(problem().at_integers(positions), "--term")).transpose()?,
        })
    }
}

struct Predictions {
    previous: Option<Vector>,
    next: Option<Vector>,
    /// The terms that `--term` names.
    values: Option<Vector>,
}

/// Why the predictions for one sequence may be wrong.
fn doubt(answer: &Answer) -> Option<&'static str> {
    match answer.surplus {
        ..0 => Some("the data do not determine the recurrence, so other continuations fit as well"),
        0 => Some(
            "no further term confirms the recurrence, so the prediction may be wrong; give more terms, or try `recurra guess`",
        ),
        _ => None,
    }
}

/// The terms before the first, which are the next ones of the reversed sequence.
fn previous(answer: &Answer, terms: &Vector, count: u64, control: &Control) -> Result<Vector> {
    let reversed = |elements: &Vector| vector(terms.field(), elements.iter().rev());
    let recurrence = &answer.minimal_polynomial;
    if recurrence.get(0).and_then(|constant| constant.inverse()).is_none() {
        let cause = "the constant of the minimal polynomial has no inverse, so the recurrence cannot run backwards";
        return Err(refusal(format!("--previous: {cause}")));
    }
    let problem = extend::Problem::sequence(&reversed(recurrence)?, &reversed(terms)?);
    let found = problem.block(&[terms.len() as u64], &[count as usize]).solve(control);
    reversed(&found.map_err(|error| error.at("--previous"))?.values[0])
}

fn vector(field: &Field, elements: impl IntoIterator<Item = Element>) -> Result<Vector> {
    let mut vector = Vector::new(field);
    elements.into_iter().try_for_each(|element| vector.push(&element)).map(|()| vector)
}

/// A whole number of any size and sign, as an element of QQ.
fn index(text: &str, control: &Control) -> Result<Element> {
    let mut read = Vector::new(&Field::rationals());
    read.push_text_with(&text.replace('e', "*10^"), control).map_err(|error| error.at("--term"))?;
    let whole = read.get(0).filter(|index| index.number().is_integer());
    whole.ok_or_else(|| refusal(format!("--term: {text} is not a whole number")))
}
