//! The one error type.

use std::fmt;

/// The result of every fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The problem is stated wrongly.
    Input,
    /// Past a [`Limit`](crate::Limit), or past the deadline.
    Limit,
    /// Valid, but beyond this version.
    Unsupported,
    /// Interrupted by the caller.
    Cancelled,
    /// A bug in Recurra.
    Internal,
}

impl ErrorKind {
    /// The name that JSON answers use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Limit => "limit",
            Self::Unsupported => "unsupported",
            Self::Cancelled => "cancelled",
            Self::Internal => "internal",
        }
    }

    /// The command's exit status, which the C functions return too.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Internal => 1,
            Self::Input => 2,
            Self::Limit | Self::Unsupported => 3,
            Self::Cancelled => 130,
        }
    }
}

/// A failure, with a message that names the place and the cause.
///
/// ```
/// let error = recurra::Field::rationals().element("1 + ?").unwrap_err().at("terms[3]");
/// assert_eq!(error.places().next(), Some("terms[3]"));
/// assert_eq!(error.column(), Some(5));
/// assert!(error.message().ends_with(error.reason()));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

/// Boxed, since every call returns room for an error.
#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    /// The places, outermost first, each followed by the separator; then the reason.
    message: String,
    place_lengths: Vec<usize>,
    line: Option<usize>,
    column: Option<usize>,
}

const SEPARATOR: &str = ": ";

impl Error {
    /// An error of any kind.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), place_lengths: Vec::new(), line: None, column: None }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, message)
    }

    /// Why the call failed.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The place and the cause, for people.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The places at the head of the message, outermost first, such as a request's key and then the text in it.
    pub fn places(&self) -> impl Iterator<Item = &str> {
        self.0.place_lengths.iter().scan(self.message(), |rest, &length| {
            let place = &rest[..length];
            *rest = &rest[length + SEPARATOR.len()..];
            Some(place)
        })
    }

    /// The message without its places.
    pub fn reason(&self) -> &str {
        &self.message()[self.0.place_lengths.iter().map(|length| length + SEPARATOR.len()).sum()..]
    }

    /// The line of the fault, from 1, in a text of several lines.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The column of the fault, from 1, in a text that could not be read.
    pub fn column(&self) -> Option<usize> {
        self.0.column
    }

    /// Names the place where it happened, before the message.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        self.after(place.to_string())
    }

    fn after(mut self, place: String) -> Self {
        self.0.place_lengths.insert(0, place.len());
        self.0.message.insert_str(0, &(place + SEPARATOR));
        self
    }

    /// Records as data the position that a place names.
    pub(crate) fn with_position(mut self, line: Option<usize>, column: usize) -> Self {
        self.0.line = line;
        self.0.column = Some(column);
        self
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind() && self.message() == other.message()
    }
}

impl Eq for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Error").field("kind", &self.kind()).field("message", &self.message()).finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.message())
    }
}

impl std::error::Error for Error {}

/// The user's text in quotes, cut short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The value that goes by `name` among `choices`; `what` says what they are choices of.
pub(crate) fn choose<T: Clone>(what: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone()).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|(known, _)| *known).collect();
        Error::input(format!("unknown {what} {}; choose from {}", quoted(name), names.join(", ")))
    })
}
