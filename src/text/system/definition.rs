//! A system as its user wrote it. Files, requests and library calls all become one of these, and so share every check.

use crate::error::quoted;
use crate::system::{Algorithm, Ranking, Want};
use crate::{Error, Field};

/// Where a text came from.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    /// Such as `equations[2]`.
    Key(String),
    /// In a file, counting from 1.
    Line { line: usize, column: usize },
}

/// A name or an expression that can be blamed.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) text: String,
    pub(crate) place: Place,
}

impl Text {
    pub(crate) fn new(text: impl Into<String>, key: impl Into<String>) -> Self {
        Self { text: text.into(), place: Place::Key(key.into()) }
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> Error {
        self.blame(Error::input(cause))
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        error.at(self.place_name())
    }

    /// What `blame` would put before a message.
    pub(crate) fn place_name(&self) -> String {
        match &self.place {
            Place::Key(key) => key.clone(),
            Place::Line { line, column } => format!("line {line}, column {column}"),
        }
    }

    /// Names the place of a byte of the text.
    pub(crate) fn blame_at(&self, offset: usize, error: Error) -> Error {
        let (before, width) = (&self.text[..offset], |text: &str| text.chars().count());
        error.at(match (&self.place, before.rsplit_once('\n')) {
            (Place::Key(key), _) => format!("{key}: {}, column {}", quoted(&self.text), width(before) + 1),
            (Place::Line { line, column }, None) => format!("line {line}, column {}", column + width(before)),
            (Place::Line { line, .. }, Some((_, last))) => {
                format!("line {}, column {}", line + before.matches('\n').count(), width(last) + 1)
            }
        })
    }
}

/// A system of linear difference equations, as text that [`check`](Self::check) has yet to read.
///
/// The methods that take lists add to what is there.
#[derive(Clone, Default)]
#[must_use]
pub struct Definition {
    pub(crate) field: Option<Field>,
    pub(crate) indices: Vec<Text>,
    pub(crate) functions: Vec<Text>,
    pub(crate) parameters: Vec<Text>,
    pub(crate) equations: Vec<Text>,
    pub(crate) initial: Vec<Text>,
    /// How many equations stand before its identities, and the family.
    pub(crate) family: Option<(usize, crate::integrals::Family)>,
    pub(crate) reduce: Vec<Text>,
    pub(crate) order: Option<Text>,
    pub(crate) ranking: Ranking,
    pub(crate) eliminate: Vec<Text>,
    pub(crate) invertible: Option<bool>,
    pub(crate) algorithm: Algorithm,
    pub(crate) wanted: Option<Vec<Want>>,
    /// Wanted on top of `wanted`, or of the default.
    pub(crate) also: Vec<Want>,
    /// Whether the lists of names that are empty follow from the equations.
    pub(crate) infers_names: bool,
}

fn extend(list: &mut Vec<Text>, key: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) {
    let numbered = texts.into_iter().zip(list.len()..);
    list.extend(numbered.map(|(text, position)| Text::new(text.as_ref(), format!("{key}[{position}]"))));
}

impl Definition {
    /// The indices come in the order of Janet's groups, and the functions greatest first.
    pub fn new(
        indices: impl IntoIterator<Item = impl AsRef<str>>,
        functions: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let mut definition = Self::default();
        extend(&mut definition.indices, "indices", indices);
        extend(&mut definition.functions, "functions", functions);
        definition
    }

    /// QQ, which is the default, or GF(p).
    pub fn with_field(self, field: Field) -> Self {
        Self { field: Some(field), ..self }
    }

    /// Names that coefficients may hold, and that no shift changes.
    pub fn with_parameters(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.parameters, "parameters", names);
        self
    }

    /// Such as `(k+1)*b(n,k+1) = (n-k)*b(n,k)`; no `=` means `= 0`.
    pub fn with_equations(mut self, equations: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.equations, "equations", equations);
        self
    }

    /// Values such as `a(0) = 1`, and boundaries such as `a(n+1,0) = 0`. They need a
    /// [`recurrence::Problem`](crate::recurrence::Problem).
    pub fn with_initial(mut self, equations: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.initial, "initial", equations);
        self
    }

    /// Chooses the algorithm.
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Computes just these parts of the answer.
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        Self { wanted: Some(parts.into_iter().collect()), also: Vec::new(), ..self }
    }

    /// Computes this part of the answer too.
    pub fn also(mut self, part: Want) -> Self {
        self.also.push(part);
        self
    }

    pub(crate) fn parts(&self, default: &[Want]) -> Vec<Want> {
        [self.wanted.as_deref().unwrap_or(default), &self.also].concat()
    }

    /// Expressions to bring to normal form.
    pub fn with_reduce(mut self, expressions: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.reduce, "reduce", expressions);
        self
    }

    /// The order on shifts, as [`Order::parse`](crate::Order::parse) reads it; `grevlex` by default.
    pub fn with_order(self, order: &str) -> Self {
        Self { order: Some(Text::new(order, "order")), ..self }
    }

    /// Whether shifts or functions are compared first.
    pub fn with_ranking(self, ranking: Ranking) -> Self {
        Self { ranking, ..self }
    }

    /// Functions that rank above all the others.
    pub fn with_eliminate(mut self, functions: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.eliminate, "eliminate", functions);
        self
    }

    /// Whether shifts can be undone. Then the ideal is saturated by them, and negative shifts can be reduced.
    pub fn with_invertible(self, invertible: bool) -> Self {
        Self { invertible: Some(invertible), ..self }
    }
}
