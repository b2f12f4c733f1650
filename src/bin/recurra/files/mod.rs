//! The one reader of people's files. The same data gives the same terms however it was saved, and what is damaged or
//! ambiguous is refused with the line, the cause and the remedy.
//!
//! Bytes are decoded to text, the first lines show the layout, and the reader of that layout takes the rest in one pass.

mod bits;
mod decode;
mod layout;
mod list;
mod number;
mod plain;
mod polynomials;
mod rows;
mod stream;
mod table;
#[cfg(test)]
mod tests;

use std::fmt::Display;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use recurra::{Control, Error, ErrorKind, Field, Result, Vector, check_memory};

pub use decode::decode;
use layout::{Head, Layout};
pub use polynomials::polynomials;
pub use stream::plain_sequence;

/// What a row takes besides its entries, while it is read and solved.
const ROW_BYTES: usize = 256;

/// What a file cannot say about itself.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading files")]
pub struct Options {
    /// The column of a table that holds the terms, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
    /// How the terms are laid out [default: as the file shows]
    #[arg(long)]
    pub format: Option<Format>,
    /// Which bit of a byte comes first; needed for bytes [default for hex: msb]
    #[arg(long, value_name = "ORDER")]
    pub bit_order: Option<BitOrder>,
    /// The decimal mark [default: as the file shows]
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<Decimal>,
    /// The code page of a file that is not Unicode, such as shift_jis [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = decode::encoding)]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    /// Every number in turn, whatever the lines
    List,
    /// One column of a table
    Table,
    /// Runs of 0 and 1
    Bits,
    /// Hexadecimal digits, four bits each
    Hex,
    /// Raw bytes, eight bits each
    Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum BitOrder {
    /// The most significant bit first
    Msb,
    /// The least significant bit first
    Lsb,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Decimal {
    /// 1.5, and 1,500 is a whole number
    Point,
    /// 1,5, and 1.500 is a whole number
    Comma,
}

impl Options {
    /// Whether the format makes sense over GF(2) only.
    pub fn reads_bits(&self) -> bool {
        matches!(self.format, Some(Format::Bits | Format::Hex | Format::Bytes))
    }
}

/// For the commands that read rows: hides those of the [`Options`] that only a sequence has.
pub fn hide_sequence_option(option: clap::Arg) -> clap::Arg {
    if ["column", "format", "bit_order"].contains(&option.get_id().as_str()) { option.hide(true) } else { option }
}

#[derive(Debug)]
pub struct Sequence {
    pub terms: Vector,
    /// The index that the file gives its first term.
    pub offset: i64,
}

/// Rows of numbers, nested to any depth.
#[derive(Debug)]
pub enum Nested {
    Row(Vector),
    List(Vec<Nested>),
}

impl Nested {
    pub fn into_row(self) -> Option<Vector> {
        if let Self::Row(row) = self { Some(row) } else { None }
    }

    pub fn into_rows(self) -> Option<Vec<Vector>> {
        match self {
            Self::Row(_) => None,
            Self::List(items) => items.into_iter().map(Self::into_row).collect(),
        }
    }
}

/// Reads one sequence.
pub fn sequence(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    if options.reads_bits() && !number::is_binary(field) {
        return Err(refusal(format!("bits are terms over GF(2), not over {field}; leave out --field")));
    }
    let from_zero = |terms| Sequence { terms, offset: 0 };
    let sequence = if options.format == Some(Format::Bytes) {
        from_zero(bits::bytes(bytes, field, options.bit_order)?)
    } else {
        let text = decode(bytes, options.encoding)?;
        let head = Head::of(&text, field, options.decimal);
        match head.layout(field, options)? {
            Layout::Bits => from_zero(bits::runs(&text, head.start, field)?),
            Layout::Hex => from_zero(bits::hex(&text, field, options.bit_order)?),
            Layout::Table => table::column(&head, field, options, control)?,
            Layout::List(style) => match list::read(&text, head.start, field, style, control)? {
                Nested::Row(terms) => from_zero(terms),
                Nested::List(_) => {
                    return Err(refusal("these are lists within a list; give each sequence its own file"));
                }
            },
        }
    };
    if sequence.terms.is_empty() { Err(nothing()) } else { Ok(sequence) }
}

/// Reads rows of numbers, or nested lists.
pub fn nested(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Nested> {
    let text = decode(bytes, options.encoding)?;
    if text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Err(refusal("this is a JSON object, not nested lists; `recurra run` reads requests"));
    }
    let rows = memchr::memchr3_iter(b'\n', b'[', b'{', text.as_bytes()).count() + text.matches('(').count();
    check_memory(ROW_BYTES * rows)?;
    let head = Head::of(&text, field, options.decimal);
    let nested = if head.is_list {
        list::read(&text, head.start, field, head.list_style(options.decimal), control)?
    } else {
        table::whole(&head, field, options, control)?
    };
    match &nested {
        Nested::Row(row) if row.is_empty() => Err(nothing()),
        Nested::List(rows) if rows.is_empty() => Err(nothing()),
        _ => Ok(nested),
    }
}

/// The names in the header above rows of numbers.
pub fn column_names(bytes: &[u8], field: &Field, options: &Options) -> Option<Vec<String>> {
    let text = decode(bytes, options.encoding).ok()?;
    let head = Head::of(&text, field, options.decimal);
    Some(head.names()?.iter().filter(|name| !name.is_empty()).cloned().collect())
}

/// An `input` error.
pub fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Input, message.into())
}

fn nothing() -> Error {
    refusal("there are no numbers here; give them separated by spaces, commas or line ends")
}

/// The same error, with its place before it.
pub fn placed(place: impl Display, error: &Error) -> Error {
    let message = error.message();
    let is_placed = ["line ", "term "].iter().any(|start| message.starts_with(start));
    Error::new(error.kind(), format!("{place}{} {message}", if is_placed { ',' } else { ':' }))
}

fn refusal_at(line: usize, message: impl Display) -> Error {
    refusal(format!("line {line}: {message}"))
}

/// The number of the line that holds this byte.
fn line_of(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset]).count()
}

/// A piece of the input as a message shows it: in quotes, harmless to a terminal, and short.
fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = text.chars().take(SHOWN).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("\"{start}{}\"", if text.chars().nth(SHOWN).is_some() { "..." } else { "" })
}
