//! Tables: one column as a sequence, with its index checked, or all of them as an array.

use recurra::{Control, Field, Result, Vector};

use super::data::{Array, Nested, Sequence};
use super::header::is_index_name;
use super::layout::Head;
use super::message::{placed, quoted, refusal, refusal_at};
use super::number::{self, Marks, index, is_meant_as_term};
use super::options::Options;
use super::rows::{Row, rows};

/// Reads the column of terms.
pub(super) fn column(head: &Head, field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    let mut sequence = Sequence::from(Vector::new(field));
    if head.rows.is_empty() {
        return Ok(sequence);
    }
    let columns = Columns::of(head, field);
    let chosen = options.column.as_deref().map(|name| columns.named(name)).transpose()?;
    let indices = columns.indices(chosen);
    let values = chosen.map_or_else(|| columns.only_other(&indices), Ok)?;
    let marks = Marks::of(options.decimal, head.delimiter, head.rows.iter().map(|row| row.cell(values)));
    let mut previous = None;
    for row in rows(head.text, head.start, head.delimiter) {
        columns.check_shape(&row)?;
        if let Some(&column) = indices.last() {
            let index = next_index(&row, column, previous)?;
            if previous.replace(index).is_none() {
                sequence.offset = index;
            }
        }
        push(&mut sequence.terms, &row, values, marks, control)?;
    }
    Ok(sequence)
}

/// Reads every row, without the columns that label it.
pub(super) fn whole(head: &Head, field: &Field, options: &Options, control: &Control) -> Result<Array> {
    let marks = Marks::of(options.decimal, head.delimiter, head.cells());
    let has_row_numbers = head.names().is_some_and(|names| names[0].is_empty());
    let texts = text_columns(head, field);
    let is_read = |&column: &usize| !(texts.contains(&column) || column == 0 && has_row_numbers);
    let read = |row: Row| {
        refuse_totals(&row)?;
        let mut entries = Vector::new(field);
        (0..row.cells.len()).filter(is_read).try_for_each(|column| push(&mut entries, &row, column, marks, control))?;
        Ok(Nested::Row(entries))
    };
    let entries = Nested::List(rows(head.text, head.start, head.delimiter).map(read).collect::<Result<_>>()?);
    let names = head.names().map(|names| {
        let read = (0..names.len()).filter(is_read).map(|column| names[column].clone());
        read.filter(|name| !name.is_empty()).collect()
    });
    let left_out = |&column: &usize| {
        let name = head.names().and_then(|names| names.get(column)).filter(|name| !name.is_empty());
        format!("column {} holds text, and is left out", name.map_or((column + 1).to_string(), |name| quoted(name)))
    };
    Ok(Array { entries, names, warnings: texts.iter().map(left_out).collect() })
}

/// The columns with words and no term. One word alone may be a damaged entry, unless a header names its column.
fn text_columns(head: &Head, field: &Field) -> Vec<usize> {
    const WIDEST: usize = 100;
    let is_text = |&column: &usize| {
        let filled = || head.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let least = if head.names().is_some_and(|names| column < names.len()) { 1 } else { head.rows.len().max(2) };
        // Over an extension the generator is a term, but among other words it is a label.
        let words = filled().filter(|cell| *cell == "a" || !is_meant_as_term(cell, field) || is_phrase(cell)).count();
        words >= least && words == filled().count() && (field.degree() == 1 || filled().any(|cell| cell != "a"))
    };
    (0..head.width().min(WIDEST)).filter(is_text).collect()
}

fn is_phrase(cell: &str) -> bool {
    cell.contains(' ') && cell.contains(|c: char| c.is_alphabetic() && c != 'a')
}

fn refuse_totals(row: &Row) -> Result<()> {
    match row.cells.iter().find(|cell| ["total", "sum"].iter().any(|word| cell.eq_ignore_ascii_case(word))) {
        Some(label) => Err(refusal_at(row.line, format!("the row {} is not a term; remove it", quoted(label)))),
        None => Ok(()),
    }
}

fn push(terms: &mut Vector, row: &Row, column: usize, marks: Marks, control: &Control) -> Result<()> {
    number::push(terms, row.cell(column), marks, control)
        .map_err(|error| placed(format_args!("line {}", row.line), &error))
}

fn next_index(row: &Row, column: usize, previous: Option<i64>) -> Result<i64> {
    let cell = row.cell(column);
    let refuse = |cause: String| Err(refusal_at(row.line, cause));
    match (index(cell), previous) {
        (None, _) => refuse(format!("the index {} is not a whole number; mend or remove the row", quoted(cell))),
        (Some(index), Some(previous)) if index > previous + 1 => refuse(format!(
            "a gap in the indices: {index} follows {previous}; add the missing terms, or use --format list if these are not indices"
        )),
        (Some(index), Some(previous)) if index <= previous => refuse(format!(
            "index {index} follows {previous}; sort the rows and remove repeats, or use --format list if these are not indices"
        )),
        (Some(index), _) => Ok(index),
    }
}

struct Columns<'a> {
    head: &'a Head<'a>,
    names: &'a [String],
    width: usize,
    /// The columns that hold numbers, rather than labels or nothing.
    numeric: Vec<usize>,
}

impl<'a> Columns<'a> {
    fn of(head: &'a Head, field: &Field) -> Self {
        let names = head.names().unwrap_or_default();
        let mut widths: Vec<usize> = head.rows.iter().map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let width = if names.is_empty() { widths[widths.len() / 2] } else { names.len() };
        let is_numeric = |&column: &usize| {
            let filled = || head.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
            let terms = filled().filter(|cell| is_meant_as_term(cell, field) && !is_phrase(cell)).count();
            terms > 0 && 2 * terms >= filled().count()
        };
        Self { head, names, width, numeric: (0..width).filter(is_numeric).collect() }
    }

    fn name(&self, column: usize) -> String {
        self.names.get(column).filter(|name| !name.is_empty()).map_or((column + 1).to_string(), |name| quoted(name))
    }

    fn listed(&self, columns: impl Iterator<Item = usize>) -> String {
        columns.take(12).map(|column| self.name(column)).collect::<Vec<_>>().join(", ")
    }

    fn named(&self, wanted: &str) -> Result<usize> {
        let matching = |same: &dyn Fn(&str) -> bool| {
            (0..self.names.len()).filter(|&column| same(&self.names[column])).collect::<Vec<_>>()
        };
        let mut found = matching(&|name| name == wanted.trim());
        if found.is_empty() {
            found = matching(&|name| name.to_lowercase() == wanted.trim().to_lowercase());
        }
        match (&found[..], wanted.parse::<usize>()) {
            (&[column], _) => Ok(column),
            ([], Ok(number)) if (1..=self.width).contains(&number) => Ok(number - 1),
            ([], _) => Err(refusal(format!(
                "there is no column {}; the columns are {}",
                quoted(wanted),
                self.listed(0..self.width)
            ))),
            _ => Err(refusal(format!("several columns are named {}; give --column its number", quoted(wanted)))),
        }
    }

    /// The columns that number the rows: those named so, or else the first that counts upward.
    fn indices(&self, chosen: Option<usize>) -> Vec<usize> {
        let others: Vec<usize> = self.numeric.iter().copied().filter(|&column| Some(column) != chosen).collect();

        let is_named = |&column: &usize| self.names.get(column).is_some_and(|name| is_index_name(name));
        let mut named: Vec<usize> = others.iter().copied().filter(is_named).collect();
        if chosen.is_none() && named.len() == others.len() && named.len() > 1 {
            named.pop();
        }
        if !named.is_empty() {
            return named;
        }
        let steps = self.head.rows.len() - 1;
        let counts = |&column: &usize| {
            let ones = self.head.steps_of_one(column);
            ones > 0 && (ones == steps || column == 0 && (3 * ones > 2 * steps || self.width == 2 && 2 * ones >= steps))
        };
        others.iter().copied().find(counts).filter(|_| chosen.is_some() || others.len() > 1).into_iter().collect()
    }

    fn only_other(&self, indices: &[usize]) -> Result<usize> {
        let others: Vec<usize> = self.numeric.iter().copied().filter(|column| !indices.contains(column)).collect();
        let line = self.head.rows[0].line;
        match others[..] {
            [column] => Ok(column),
            [] => Err(refusal_at(line, "no column holds terms; fill one in, or choose it with --column")),
            _ => Err(refusal_at(
                line,
                format!(
                    "the columns {} all hold numbers; choose one with --column, or read row after row with --format list",
                    self.listed(others.into_iter())
                ),
            )),
        }
    }

    fn check_shape(&self, row: &Row) -> Result<()> {
        refuse_totals(row)?;
        if row.cells.len() > self.width {
            let (count, width) = (row.cells.len(), self.width);
            return Err(refusal_at(
                row.line,
                format!(
                    "{count} values in a table of {width} columns; remove what does not belong, such as a mark within a number"
                ),
            ));
        }
        Ok(())
    }
}
