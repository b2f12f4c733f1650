//! What the first lines of a file show: where the data starts, its delimiter, and whether it is a list or a table.

use recurra::{Field, Result};

use super::decode::NO_BREAK_SPACE;
use super::header::{self, is_heading, is_index_name, is_numbered_by_pandas};
use super::list::{Style, starts_list};
use super::message::{quoted, refusal_at};
use super::number::{Marks, index, is_binary, is_grouped, is_meant_as_term};
use super::options::{Decimal, Format, Options};
use super::rows::{BLANK, Line, Row, lines, rows};

const SAMPLE_BYTES: usize = 1 << 14;
const SAMPLE_ROWS: usize = 100;

pub(super) enum Layout {
    List(Style),
    Table,
    Bits,
    Digits,
    Hex,
}

pub(super) struct Head<'a> {
    pub text: &'a str,
    /// Where the data starts, after titles and the header.
    pub start: usize,
    pub delimiter: u8,
    /// The line of words above the data that may name its columns.
    pub header: Option<Row>,
    /// The first rows of data.
    pub rows: Vec<Row>,
    /// Whether the data is written as a list in some language.
    pub is_list: bool,
}

impl<'a> Head<'a> {
    pub(super) fn of(text: &'a str, field: &Field, decimal: Option<Decimal>) -> Self {
        let first = lines(text, 0).next().map_or(text.len(), |line| line.offset);
        let sample = &text[..text.floor_char_boundary(first + SAMPLE_BYTES)];
        let delimiter = delimiter(sample, first, decimal);
        let mut rows: Vec<Row> = rows(sample, first, delimiter).take(SAMPLE_ROWS).collect();
        if sample.len() < text.len() && rows.len() > 2 {
            rows.pop();
        }
        let list_at = |row: &Row| starts_list(&sample[row.offset..]).map(|skipped| row.offset + skipped);
        let is_heading = |row: &Row| list_at(row).is_none() && is_heading(row, delimiter, field);
        // A title may hold a number, as in "Table 1", if a line of words follows it.
        let has_title = matches!(&rows[..], [title, next, ..]
            if list_at(title).is_none() && !is_meant_as_term(title.cell(0), field) && is_heading(next));
        let first = usize::from(has_title || is_numbered_by_pandas(&rows));
        let above = first + rows[first..].iter().take_while(|row| is_heading(row)).count();
        let last_heading = above.checked_sub(1).map(|last| rows[last].offset);
        let header = header::names(rows.drain(..above).collect());
        let list_start = rows.first().and_then(list_at);
        let after_header = || last_heading.and_then(|offset| lines(text, offset).nth(1)).map(|line| line.offset);
        let start = list_start.or(rows.first().map(|row| row.offset)).or_else(after_header).unwrap_or(text.len());
        Self { text, start, delimiter, header, rows, is_list: list_start.is_some() }
    }

    pub(super) fn layout(&self, field: &Field, options: &Options) -> Result<Layout> {
        let list = Layout::List(self.list_style(options.decimal));
        match options.format {
            Some(Format::List) => return Ok(list),
            Some(Format::Bits) => return Ok(Layout::Bits),
            Some(Format::Digits) => return Ok(Layout::Digits),
            Some(Format::Hex) => return Ok(Layout::Hex),
            _ if options.format.is_some() || options.column.is_some() => return Ok(Layout::Table),
            _ if self.is_list || self.rows.is_empty() => return Ok(list),
            _ if self
                .names()
                .is_some_and(|names| names.len() > 1 || is_index_name(&names[0]) && self.counts_rows()) =>
            {
                return Ok(Layout::Table);
            }
            _ => {}
        }
        if options.decimal.is_none() && self.has_zero_decimals() {
            if self.header.is_none() && self.counts_rows() {
                let cause =
                    "these may be decimal commas, or an index and zeros; say --decimal comma or --decimal point";
                return Err(refusal_at(self.rows[0].line, cause));
            }
            return Ok(Layout::List(self.list_style(Some(Decimal::Comma))));
        }
        if self.has_index() {
            return Ok(Layout::Table);
        }
        if let Some(bits) = self.packed_bits(field)? {
            return Ok(bits);
        }
        if options.decimal.is_none() {
            self.refuse_doubtful_marks()?;
        } else if self.delimiter == b',' && self.grouped_number(',').is_some() {
            return Ok(Layout::List(Style { separator: b';', marks: Marks::Known(Decimal::Point) }));
        }
        Ok(if self.is_tall_rectangle() { Layout::Table } else { list })
    }

    pub(super) fn list_style(&self, decimal: Option<Decimal>) -> Style {
        let has_semicolons = self.delimiter == b';' && !self.is_list;
        let separator = if has_semicolons || decimal == Some(Decimal::Comma) { b';' } else { b',' };
        Style { separator, marks: Marks::of(decimal, separator, self.cells()) }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flat_map(|row| &row.cells).map(String::as_str)
    }

    pub(super) fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    /// The names of the columns, if the line above the data is a header rather than a title.
    pub(super) fn names(&self) -> Option<&[String]> {
        let names = &self.header.as_ref()?.cells;
        let is_long = self.rows.len() > self.width();
        let fits = names.len() == self.width() && (self.delimiter != BLANK || is_long || names.len() <= 2)
            || names.len() > self.width() && self.delimiter != BLANK && is_long
            || names.len() > 1 && self.delimiter != BLANK && self.rows.iter().any(|row| row.cells.len() == names.len());
        fits.then_some(names)
    }

    /// How often a column rises by one from a row to the next.
    pub(super) fn steps_of_one(&self, column: usize) -> usize {
        let index = |row: &Row| index(row.cell(column));
        self.rows.windows(2).filter(|pair| index(&pair[0]).is_some_and(|n| index(&pair[1]) == Some(n + 1))).count()
    }

    fn counts_rows(&self) -> bool {
        self.steps_of_one(0) + 1 == self.rows.len()
    }

    /// Whether the first column counts the rows, though perhaps with gaps.
    fn has_index(&self) -> bool {
        let (count, steps) = (self.rows.len(), self.steps_of_one(0));
        let of_width = |wanted: fn(usize) -> bool| self.rows.iter().filter(|row| wanted(row.cells.len())).count();
        let is_pairs = of_width(|width| width == 2) + count / 4 >= count && !self.is_wrapped();
        let is_wide = 2 * of_width(|width| width > 1) > count;
        steps > 0 && (is_pairs && 2 * steps >= count - 1 || is_wide && count > 2 && 3 * steps > 2 * (count - 1))
    }

    /// Whether the first line ends with a delimiter, as a wrapped list does.
    fn is_wrapped(&self) -> bool {
        self.lines().next().is_some_and(|line| line.text.trim_end().ends_with([',', ';']))
    }

    /// Whether the rows look like several columns, and not like one list in lines of equal length.
    fn is_tall_rectangle(&self) -> bool {
        let width = self.width();
        let is_rectangle = self.rows.iter().all(|row| row.cells.len() == width);
        let has_columns = if self.delimiter == BLANK { width == 2 } else { width > 1 };
        is_rectangle && has_columns && self.rows.len() > width && !self.is_wrapped()
    }

    fn lines(&self) -> impl Iterator<Item = Line<'a>> {
        let sample = &self.text[..self.text.floor_char_boundary(self.start + SAMPLE_BYTES)];
        lines(sample, self.start).take(SAMPLE_ROWS)
    }

    fn words(&self) -> impl Iterator<Item = &'a str> {
        self.lines().flat_map(|line| line.text.split_ascii_whitespace())
    }

    /// Whether every number is spelled like `61,0`.
    fn has_zero_decimals(&self) -> bool {
        let is_whole = |word: &str| {
            word.split_once(',').is_some_and(|(_, zeros)| !zeros.is_empty() && zeros.bytes().all(|byte| byte == b'0'))
        };
        self.words().nth(2).is_some() && self.words().all(is_whole)
    }

    fn packed_bits(&self, field: &Field) -> Result<Option<Layout>> {
        let longest = self.words().map(str::len).max().unwrap_or(0);
        if longest < 2 {
            return Ok(None);
        }
        let characters = || self.cells().flat_map(str::chars).filter(|&c| c != NO_BREAK_SPACE);
        let strays = characters().filter(|&c| c != '0' && c != '1').count();
        let is_bits = self.delimiter == BLANK && (strays == 0 || longest >= 8 && 10 * strays < characters().count());
        let first = self.rows[0].cell(0);
        if is_binary(field) {
            let is_hex = first.len() > 3 && first.starts_with("0x");
            let is_literal = self.cells().all(|cell| cell.starts_with("0b")) && first.len() > 3;
            let is_runs = is_literal || is_bits && self.cells().any(|cell| cell.len() > 1);
            return Ok(if is_hex { Some(Layout::Hex) } else { is_runs.then_some(Layout::Bits) });
        }
        if self.is_runs_of_digits(field) {
            return Ok(Some(Layout::Digits));
        }
        let is_one_run = self.cells().nth(1).is_none() && first.len() >= 8;
        if is_bits && strays == 0 && (is_one_run || first.len() >= 24) {
            let cause = "looks like a run of bits; add --field 'GF(2)', or --format list if it is one number";
            return Err(refusal_at(self.rows[0].line, format!("{} {cause}", quoted(first))));
        }
        Ok(None)
    }

    /// Whether the words cannot well be numbers: there is only one, or they are long or start with zeros.
    fn is_runs_of_digits(&self, field: &Field) -> bool {
        const LONGEST_WORD: usize = 20;
        let Some(base) = field.size().filter(|&size| size <= 10 && self.delimiter == BLANK) else { return false };
        let first = self.rows[0].cell(0);
        let is_alone = self.cells().nth(1).is_none();
        // Base 10 has no digit to rule out, and so nothing shows that long numbers are not meant.
        let is_long = base < 10 && first.len() > LONGEST_WORD;
        let is_padded = self.cells().any(|cell| cell.len() > 1 && cell.starts_with('0'));
        let is_run = |cell: &str| cell.bytes().all(|byte| u64::from(byte.wrapping_sub(b'0')) < base);
        first.len() >= 4 && (is_alone || is_long || is_padded) && self.cells().all(is_run)
    }

    /// The first number like `1,597`, if there are several words and `mark` does nothing but group thousands in them.
    fn grouped_number(&self, mark: char) -> Option<(usize, &'a str)> {
        let body = &self.text[self.start..];
        if !body.contains(mark) || self.words().nth(1).is_none() || mark == ',' && !has_comma_before_digit(body) {
            return None;
        }
        let words = lines(self.text, self.start)
            .flat_map(|line| line.text.split_ascii_whitespace().map(move |word| (line.number, word)));
        let mut marked =
            words.map(|(line, word)| (line, word.trim_end_matches([',', ';']))).filter(|(_, word)| word.contains(mark));
        let groups = |&(_, word): &(usize, &str)| {
            is_grouped(word.trim_start_matches(['-', '+']).split('.').next().unwrap_or(word), &[mark])
        };
        marked.next().filter(|first| groups(first) && marked.all(|word| groups(&word)))
    }

    /// A list would take `1,597` or `2,5` for two terms.
    fn refuse_doubtful_marks(&self) -> Result<()> {
        if self.delimiter == b';' {
            return Ok(());
        }
        if let Some((line, word)) = self.grouped_number(',') {
            let remedy =
                "say --decimal point for thousands, --decimal comma for decimals, or --format list for several terms";
            return Err(refusal_at(line, format!("{} may be one number or several; {remedy}", quoted(word))));
        }
        if let Some((line, word)) = self.grouped_number(NO_BREAK_SPACE) {
            let remedy = "say --format table for one number a line, or --format list for several terms";
            return Err(refusal_at(line, format!("{} may be one number or several; {remedy}", quoted(word))));
        }
        let commas = |line: &Line| line.text.trim().trim_end_matches(',').matches(',').count();
        let is_column = self.rows.len() > 2
            && self.lines().all(|line| !line.text.trim().contains([' ', '\t', '"']) && commas(&line) < 2);
        match self.lines().find(|line| commas(line) == 1) {
            Some(line) if is_column && !self.is_wrapped() && !self.is_tall_rectangle() => {
                let remedy = "may be one number or two; say --decimal comma or --format list";
                Err(refusal_at(line.number, format!("{} {remedy}", quoted(line.text.trim()))))
            }
            _ => Ok(()),
        }
    }
}

fn has_comma_before_digit(text: &str) -> bool {
    let bytes = text.as_bytes();
    // No early exit within a chunk, so that the loop is vectorised.
    let pairs = bytes.chunks(4096).zip(bytes[1..].chunks(4096));
    pairs.into_iter().any(|(these, next)| {
        these.iter().zip(next).fold(false, |found, (&a, b)| found | (a == b',') & b.is_ascii_digit())
    })
}

/// The delimiter of most lines that hold a digit.
fn delimiter(sample: &str, start: usize, decimal: Option<Decimal>) -> u8 {
    let has_digit = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
    let lines: Vec<&str> = lines(sample, start).map(|line| line.text).filter(has_digit).take(SAMPLE_ROWS).collect();
    let votes: Vec<u8> = lines.iter().map(|line| delimiter_of(line, decimal)).collect();
    let count = |delimiter: u8| votes.iter().filter(|&&vote| vote == delimiter).count();
    let winner = [b'\t', b';', b','].into_iter().find(|&delimiter| 2 * count(delimiter) >= votes.len().max(1));
    // Tabs that stand in for spaces on some lines are only white space.
    let is_spaced = |line: &&str| {
        !line.contains('\t') && line.trim().contains(' ') && line.trim().starts_with(|c: char| c.is_ascii_digit())
    };
    winner.filter(|&delimiter| delimiter != b'\t' || !lines.iter().any(is_spaced)).unwrap_or(BLANK)
}

fn delimiter_of(line: &str, decimal: Option<Decimal>) -> u8 {
    let outside_quotes: String = line.split('"').step_by(2).collect::<Vec<_>>().join("_");
    let line = outside_quotes.trim();
    let is_numeric = |c: char| c.is_ascii_digit() || c == '-';
    let starts_with_two_numbers = line
        .split_once(' ')
        .is_some_and(|(first, rest)| first.chars().all(is_numeric) && rest.trim_start().starts_with(is_numeric));
    if line.contains('\t') && !line.contains(",\t") && !line.contains(";\t") {
        b'\t'
    } else if line.trim_end_matches(';').contains(';') || line.ends_with(';') && !line.contains(',') {
        b';'
    } else if line.contains(',') && !starts_with_two_numbers && decimal != Some(Decimal::Comma) {
        b','
    } else {
        BLANK
    }
}
