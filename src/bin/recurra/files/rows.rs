//! Text as lines, and lines as cells, without comments and empty rows.

use super::message::line_of;
use super::number::is_missing_value;

/// The delimiter that stands for any run of white space.
pub(super) const BLANK: u8 = b' ';

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    /// Where the line starts in the whole text.
    pub offset: usize,
    pub text: &'a str,
}

pub(super) struct Row {
    pub line: usize,
    pub offset: usize,
    /// Trimmed, and ending with one that is not empty.
    pub cells: Vec<String>,
}

impl Row {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// Whether a comment, or the fence of a Markdown block, starts here.
pub(super) fn starts_comment(text: &str) -> bool {
    let first_cell = || text.split([',', ';', '\t', ' ', '\n']).next().unwrap_or(text);
    text.starts_with("//") || text.starts_with("```") || text.starts_with('#') && !is_missing_value(first_cell())
}

pub(super) fn without_comment(line: &str) -> &str {
    line.find('#').filter(|&at| starts_comment(&line[at..])).map_or(line, |at| &line[..at])
}

/// The lines from byte `start` on that hold something.
pub(super) fn lines(text: &str, start: usize) -> impl Iterator<Item = Line<'_>> {
    let mut next = start;
    let numbered = text[start..].split('\n').zip(line_of(text, start)..).map(move |(text, number)| {
        let offset = next;
        next += text.len() + 1;
        Line { number, offset, text }
    });
    numbered.filter(|line| !line.text.trim_start().is_empty() && !starts_comment(line.text.trim_start()))
}

/// The rows from byte `start` on that hold something.
pub(super) fn rows(text: &str, start: usize, delimiter: u8) -> Box<dyn Iterator<Item = Row> + '_> {
    if delimiter == BLANK {
        return Box::new(lines(text, start).map(|line| Row {
            line: line.number,
            offset: line.offset,
            cells: without_comment(line.text).split_ascii_whitespace().map(unquoted).collect(),
        }));
    }
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(&text.as_bytes()[start..]);
    let mut record = csv::StringRecord::new();
    let (mut line, mut counted) = (1, 0);
    Box::new(std::iter::from_fn(move || {
        loop {
            let rest = &text[start + reader.position().byte() as usize..];
            let offset = text.len() - rest.trim_start_matches('\n').len();
            // Valid text in memory, with rows of any width, cannot fail to be read.
            if !reader.read_record(&mut record).ok()? {
                return None;
            }
            line += line_of(&text[counted..], offset - counted) - 1;
            counted = offset;
            let mut cells: Vec<String> = record.iter().map(unquoted).collect();
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if !cells.is_empty() && !starts_comment(text[offset..].trim_start_matches(' ')) {
                return Some(Row { line, offset, cells });
            }
        }
    }))
}

/// Also takes off the quotes that a space before them hid, and those of Excel's `="..."` and leading `'`.
fn unquoted(cell: &str) -> String {
    let cell = cell.trim();
    let cell = cell.strip_prefix("=\"").unwrap_or(cell);
    cell.trim_matches(['"', '\'']).trim().to_owned()
}
