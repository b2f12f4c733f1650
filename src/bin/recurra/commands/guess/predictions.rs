//! Continuing a guessed sequence.

use clap::Args;
use recurra::guess::{Answer, Equation};
use recurra::recurrence::Recurrence;
use recurra::{Control, Limit, Result, Vector, check_memory};

use crate::display::{self, Extras, Page};
use crate::files::{Sequence, refusal};
use crate::output;
use crate::settings::whole_number;

#[derive(Args)]
pub struct Predictions {
    /// Predict the next K terms
    #[arg(long, value_name = "K", value_parser = whole_number, conflicts_with = "parameters")]
    next: Option<u64>,
    /// Predict the term of index N, such as 10^6
    #[arg(long, value_name = "N", value_delimiter = ',', allow_hyphen_values = true, value_parser = index, conflicts_with = "parameters")]
    term: Vec<i64>,
}

fn index(text: &str) -> Result<i64, &'static str> {
    let size = whole_number(text.strip_prefix('-').unwrap_or(text)).ok().and_then(|size| i64::try_from(size).ok());
    let size = size.ok_or("give an integer below 2^63, such as 1000 or 10^6")?;
    Ok(if text.starts_with('-') { -size } else { size })
}

/// What the flags of these names asked for.
#[derive(Default)]
pub struct Predicted {
    next: Option<Vector>,
    term: Option<Vector>,
}

impl Predictions {
    pub fn are_asked(&self) -> bool {
        self.next.is_some() || !self.term.is_empty()
    }

    /// `smaller` finds an equation of higher order, which may pass a root of the leading coefficient.
    pub fn predict(
        &self,
        answer: &Answer,
        smaller: &dyn Fn() -> Result<Option<Equation>>,
        sequence: &Sequence,
        control: &Control,
    ) -> Result<Predicted> {
        if !self.are_asked() {
            return Ok(Predicted::default());
        }
        let Some(least) = &answer.recurrence else {
            output::warn("no recurrence is confirmed, so no term is predicted");
            return Ok(Predicted::default());
        };
        let terms_at = |indices: &[i64], flag: &str| {
            let mut found = continued(least, sequence, indices, control).map_err(|error| error.at(flag))?;
            if found.len() < indices.len()
                && let Some(other) = smaller()?
            {
                let further = continued(&other, sequence, indices, control).map_err(|error| error.at(flag))?;
                found = std::cmp::max_by_key(found, further, Vector::len);
            }
            match indices.get(found.len()) {
                Some(open) => Err(refusal(format!("{flag}: the recurrence leaves the term of index {open} open"))),
                None => Ok(found),
            }
        };
        let next = |count: u64| {
            control.check(Limit::Size, count, "--next: the number of terms")?;
            check_memory((count as usize).saturating_mul(size_of::<i64>()))?;
            terms_at(&Vec::from_iter((end(sequence)..).take(count as usize)), "--next")
        };
        Ok(Predicted {
            next: self.next.map(next).transpose()?,
            term: (!self.term.is_empty()).then(|| terms_at(&self.term, "--term")).transpose()?,
        })
    }

    pub fn write(&self, page: &mut Page, predicted: &Predicted, sequence: &Sequence) {
        predicted.next.iter().for_each(|next| display::sequence::next(page, end(sequence), next));
        predicted.term.iter().for_each(|terms| display::sequence::far_terms(page, &self.term, terms));
    }
}

impl Predicted {
    /// The object in `answer`, with the predictions after its own keys.
    pub fn added_to(&self, answer: String) -> String {
        let mut extras = Extras::default();
        for (key, terms) in [("next", &self.next), ("values", &self.term)] {
            terms.iter().for_each(|terms| extras.add_elements(key, &[terms.len()], terms.iter()));
        }
        extras.into_json(answer)
    }
}

fn end(sequence: &Sequence) -> i64 {
    sequence.offset + sequence.terms.len() as i64
}

/// The recurrence, with the given terms from index `first` up to `end` as its initial values.
fn started(equation: &Equation, sequence: &Sequence, first: i64, end: i64) -> Result<Recurrence> {
    let mut terms = Vector::new(sequence.terms.field());
    let mut given = (first..end).filter_map(|index| sequence.terms.get((index - sequence.offset) as usize));
    given.try_for_each(|term| terms.push(&term))?;
    Recurrence::new(&equation.coefficients, equation.from.max(first), &terms, first)
}

/// The recurrence with no more terms than determine the others.
pub fn from_start(equation: &Equation, sequence: &Sequence) -> Result<Recurrence> {
    started(equation, sequence, sequence.offset, equation.initial.last().map_or(sequence.offset, |last| last + 1))
}

/// The terms at these indices, as far as the recurrence determines them.
fn continued(equation: &Equation, sequence: &Sequence, indices: &[i64], control: &Control) -> Result<Vector> {
    let last_run = end(sequence) - equation.order().max(1) as i64;
    let recurrence = match indices.iter().all(|&index| index >= last_run) {
        true => started(equation, sequence, last_run, end(sequence))?,
        false => started(equation, sequence, sequence.offset, end(sequence))?,
    };
    let mut terms = Vector::new(sequence.terms.field());
    recurrence.terms(indices, control)?.iter().map_while(Option::as_ref).try_for_each(|term| terms.push(term))?;
    Ok(terms)
}
