//! The recurrence of a sequence, for people and as JSON.

use clap::ValueEnum;
use recurra::recurrence::{ClosedForm, Recurrence};
use recurra::sequence::{Answer, Want};
use recurra::{Control, Element, Result, Vector};

use super::words::{counted, factor, joined, letter, power, shifted, sum};
use super::{Page, register};

/// The keys of a request's answer.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Key {
    LinearComplexity,
    MinimalPolynomial,
    Unique,
    Surplus,
    Profile,
    Factors,
    Period,
    Primitive,
    ConnectionPolynomial,
    ClosedForm,
}

impl Key {
    pub const DEFAULT: [Self; 4] = [Self::LinearComplexity, Self::MinimalPolynomial, Self::Unique, Self::Surplus];

    pub fn name(self) -> String {
        self.to_possible_value().expect("none is hidden").get_name().into()
    }

    /// What the library must compute for it, beyond what it always does.
    pub fn part(self) -> Option<Want> {
        match self {
            Self::LinearComplexity | Self::Unique | Self::Surplus => None,
            Self::MinimalPolynomial | Self::ConnectionPolynomial | Self::ClosedForm => Some(Want::MinimalPolynomial),
            Self::Profile => Some(Want::Profile),
            Self::Factors => Some(Want::Factors),
            Self::Period => Some(Want::Period),
            Self::Primitive => Some(Want::Primitive),
        }
    }
}

pub struct Findings<'a> {
    pub sequences: &'a [Vector],
    /// The index of each sequence's first term.
    pub offsets: &'a [i64],
    pub answer: Answer,
    pub keys: Vec<Key>,
    /// Whether `--want` named the keys.
    pub is_chosen: bool,
}

impl Findings<'_> {
    fn wants(&self, key: Key) -> bool {
        self.keys.contains(&key)
    }

    /// That of the first sequence.
    fn recurrence(&self) -> Result<Recurrence> {
        Recurrence::constant(&self.answer.minimal_polynomial, &self.sequences[0], self.offsets[0])
    }

    pub fn into_json(mut self, control: &Control) -> Result<String> {
        let quoted = |polynomial: &Vector| format!("\"{}\"", polynomial.format_polynomial("x"));
        let mut more = Vec::new();
        if self.wants(Key::ConnectionPolynomial) {
            more.push(format!("\"connection_polynomial\":{}", quoted(&self.answer.connection_polynomial())));
        }
        if self.wants(Key::ClosedForm) {
            let form = ClosedForm::of(&self.recurrence()?, control)?;
            more.push(format!("\"closed_form\":{}", form.map_or("null".into(), |form| form.to_json())));
        }
        // The library writes each part that is there, and three keys always.
        if !self.wants(Key::Profile) {
            self.answer.profile = None;
        }
        if !self.wants(Key::MinimalPolynomial) {
            self.answer.minimal_polynomial = Vector::new(self.sequences[0].field());
        }
        let mut json = self.answer.to_json(control)?;
        json.pop();
        json.push(',');
        let Answer { linear_complexity, unique, surplus, .. } = self.answer;
        for (key, pair) in [
            (Key::LinearComplexity, format!("\"linear_complexity\":{linear_complexity},")),
            (Key::Unique, format!("\"unique\":{unique},")),
            (Key::Surplus, format!("\"surplus\":{surplus},")),
        ] {
            if !self.wants(key) {
                json = json.replacen(&pair, "", 1);
            }
        }
        more.iter().for_each(|pair| json.extend([pair, ","]));
        json.pop();
        Ok(json + "}")
    }

    pub fn write(&self, page: &mut Page, control: &Control) -> Result<()> {
        let answer = &self.answer;
        let field = self.sequences[0].field();
        let has_polynomial = !answer.minimal_polynomial.is_empty();
        let mut values = if has_polynomial { self.polynomials(page, control)? } else { Vec::new() };
        values.extend(answer.factors.as_ref().map(|factors| ("factors", product(factors))));
        values.extend(answer.period.as_ref().map(|period| ("eventual period", period.to_string())));
        values.extend(answer.primitive.map(|is| ("primitive", if is { "yes" } else { "no" }.into())));
        if let Some(profile) = answer.profile.as_ref().filter(|_| self.wants(Key::Profile)) {
            values.push(("complexity profile", joined(profile, ", ")));
        }
        page.labelled(&values);
        self.closed_form(control)?.iter().for_each(|line| page.line(line));
        let support = support(answer.unique, answer.surplus, self.sequences.len() > 1);
        page.line(format_args!("Order {} over {field}, {support}.", answer.linear_complexity));
        if self.is_chosen {
            return Ok(());
        }
        if !has_polynomial {
            page.line("So the terms show no recurrence with constant coefficients. --full prints one that fits.");
        }
        let [terms] = self.sequences else { return Ok(()) };
        if self.wants(Key::ConnectionPolynomial) && !field.is_rationals() {
            register::write(page, answer, terms, control)?;
        }
        if answer.surplus <= 0 && field.is_field() && field.size() != Some(2) {
            page.line("`recurra guess` looks for a recurrence whose coefficients depend on n.");
        }
        Ok(())
    }

    /// Unless it was asked for, it is shown only if the recurrence is confirmed and the formula is short.
    fn closed_form(&self, control: &Control) -> Result<Vec<String>> {
        if self.wants(Key::ClosedForm) {
            let line = |form: ClosedForm| format!("a(n) = {}  for n >= {}", form.formula(), form.from());
            return Ok(vec![ClosedForm::of(&self.recurrence()?, control)?.map_or("No closed form.".into(), line)]);
        }
        match self.sequences {
            [terms] if terms.field().is_rationals() && self.answer.surplus > 0 && !self.is_chosen => {
                Ok(ClosedForm::lines(&self.recurrence()?, "a", control))
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Writes the recurrence, and returns the rows that go below it.
    fn polynomials(&self, page: &mut Page, control: &Control) -> Result<Vec<(&'static str, String)>> {
        let answer = &self.answer;
        let taps = answer.connection_polynomial();
        let a = letter(taps.field());
        let mut values = Vec::new();
        if self.wants(Key::MinimalPolynomial) {
            let term = |(tap, back): (Element, i64)| (-&tap, format!("{a}({})", shifted("n", -back)));
            let first = self.offsets.iter().max().unwrap_or(&0) + answer.linear_complexity as i64;
            page.line(format_args!("{a}(n) = {}  for n >= {first}", sum(taps.iter().zip(0..).skip(1).map(term))));
            values.push(("minimal polynomial", answer.minimal_polynomial.format_polynomial("x")));
        }
        let denominator = series(&taps, 0);
        if self.wants(Key::ConnectionPolynomial) {
            values.push(("connection polynomial", denominator.clone()));
        }
        for (terms, &offset) in self.sequences.iter().zip(self.offsets).filter(|_| !self.is_chosen) {
            let numerator = series(&answer.numerator(terms, control)?, offset);
            let quotient =
                if denominator == "1" { numerator } else { format!("{}/({denominator})", factor(&numerator)) };
            values.push(("generating function", quotient));
            values.extend(register::congruential(answer, terms).map(|rule| ("congruential form", rule)));
        }
        Ok(values)
    }
}

/// How far the terms bear a recurrence out.
pub fn support(unique: bool, surplus: i64, are_several: bool) -> String {
    let confirmed = format!("confirmed by {}", counted(surplus, "further term"));
    match (unique, surplus) {
        (true, 1..) => confirmed,
        (true, _) => "determined by the data, with no further term to confirm it".into(),
        (false, _) if are_several => "but the data do not determine it: others of this order fit too".into(),
        (false, ..0) => {
            format!("but the data do not determine it: that takes at least {}", counted(-surplus, "more term"))
        }
        (false, 0) => "with no further term to confirm it; others of this order give the same terms".into(),
        (false, _) => confirmed + "; others of this order give the same terms",
    }
}

fn product(factors: &[(Vector, usize)]) -> String {
    let part = |(part, count): &(Vector, usize)| power(&factor(&part.format_polynomial("x")), *count as i64);
    match factors {
        [] => "none".into(),
        [(_, 1)] => "irreducible".into(),
        _ => joined(factors.iter().map(part), "*"),
    }
}

/// The terms from index `first` on.
pub fn next(page: &mut Page, first: i64, terms: &Vector) {
    let (a, last) = (letter(terms.field()), first + terms.len() as i64 - 1);
    match terms.len() {
        0 => {}
        1 => page.line(format_args!("{a}({first}) = {}", joined(terms.iter(), ", "))),
        _ => page.line(format_args!("{a}({first}..{last}) = {}", joined(terms.iter(), ", "))),
    }
}

pub fn far_terms(page: &mut Page, indices: &[impl std::fmt::Display], terms: &Vector) {
    for (index, term) in indices.iter().zip(terms.iter()) {
        page.line(format_args!("{}({index}) = {term}", letter(terms.field())));
    }
}

/// The polynomial times x^offset, lowest power first.
fn series(coefficients: &Vector, offset: i64) -> String {
    sum(coefficients.iter().zip(offset..).map(|(coefficient, exponent)| (coefficient, power("x", exponent))))
}
