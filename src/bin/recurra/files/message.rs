//! The parts of a reader's errors.

use std::fmt::Display;

use recurra::{Error, ErrorKind};

/// An `input` error.
pub fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Input, message.into())
}

pub(super) fn nothing() -> Error {
    refusal("there are no numbers here; give them separated by spaces, commas or line ends")
}

/// The same error, with its place before it.
pub fn placed(place: impl Display, error: &Error) -> Error {
    let message = error.message();
    let is_placed = ["line ", "term "].iter().any(|start| message.starts_with(start));
    Error::new(error.kind(), format!("{place}{} {message}", if is_placed { ',' } else { ':' }))
}

pub(super) fn refusal_at(line: usize, message: impl Display) -> Error {
    refusal(format!("line {line}: {message}"))
}

/// The number of the line that holds this byte.
pub(super) fn line_of(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset]).count()
}

/// A piece of the input as a message shows it: in quotes, harmless to a terminal, and short.
pub(super) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = text.chars().take(SHOWN).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("\"{start}{}\"", if text.chars().nth(SHOWN).is_some() { "..." } else { "" })
}
