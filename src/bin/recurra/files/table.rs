//! Tables: one column as a sequence, with its index checked, or all of them as an array.

use recurra::{Control, Field, Result, Vector};

use super::layout::Head;
use super::number::{self, Marks, is_meant_as_term};
use super::rows::{Row, rows};
use super::{Nested, Options, Sequence, placed, quoted, refusal, refusal_at};

/// An index as a table spells it: `7`, `7.0` or `7.000e+00`.
pub(super) fn index(cell: &str) -> Option<i64> {
    let from_float = || {
        let value: f64 = cell.replace(',', ".").parse().ok()?;
        (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
    };
    cell.parse().ok().filter(|index: &i64| index.unsigned_abs() < 1 << 62).or_else(from_float)
}

pub(super) fn is_index_name(name: &str) -> bool {
    ["", "n", "i", "k", "index", "idx", "no", "no."].iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// Reads the column of terms.
pub(super) fn column(head: &Head, field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    let mut sequence = Sequence { terms: Vector::new(field), offset: 0 };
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

/// Reads every row.
pub(super) fn whole(head: &Head, field: &Field, options: &Options, control: &Control) -> Result<Nested> {
    let marks = Marks::of(options.decimal, head.delimiter, head.cells());
    let has_row_labels = head.names().is_some_and(|names| names[0].is_empty());
    let read = |row: Row| {
        let mut entries = Vector::new(field);
        (usize::from(has_row_labels)..row.cells.len())
            .try_for_each(|column| push(&mut entries, &row, column, marks, control))?;
        Ok(Nested::Row(entries))
    };
    Ok(Nested::List(rows(head.text, head.start, head.delimiter).map(read).collect::<Result<_>>()?))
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
        let is_phrase = |cell: &str| cell.contains(' ') && cell.contains(|c: char| c.is_alphabetic() && c != 'a');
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
        if let Some(label) =
            row.cells.iter().find(|cell| ["total", "sum"].iter().any(|word| cell.eq_ignore_ascii_case(word)))
        {
            return Err(refusal_at(row.line, format!("the row {} is not a term; remove it", quoted(label))));
        }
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
