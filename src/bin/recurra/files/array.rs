//! Rows of numbers, nested lists and triangles.

use recurra::{Control, Field, Limit, Result, Vector, check_memory};

use super::data::{Array, Nested, ROW_BYTES};
use super::decode::decode;
use super::layout::Head;
use super::message::{nothing, refusal};
use super::number::is_binary;
use super::options::Options;
use super::sequence::sequence;
use super::{list, npy, oeis, python, table};

/// What a fraction takes, which is the largest kind of entry.
const ENTRY_BYTES: usize = 48;

/// Reads rows of numbers, or nested lists.
pub fn array(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Array> {
    if npy::is_npy(bytes) {
        return Ok(npy::read(bytes, field, control)?.into());
    }
    let text = decode(bytes, options.encoding)?;
    if oeis::read(&text, field, control).is_ok_and(|entry| entry.is_some()) {
        return Err(refusal(
            "an entry of the OEIS is one row of terms; if it lists a triangle by rows, add --triangle",
        ));
    }
    of_text(&text, field, options, control)
}

fn of_text(text: &str, field: &Field, options: &Options, control: &Control) -> Result<Array> {
    if text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Err(refusal("this is a JSON object, not nested lists; `recurra run` reads requests"));
    }
    let rows = memchr::memchr3_iter(b'\n', b'[', b'{', text.as_bytes()).count() + text.matches('(').count();
    python::check_order(text, field, control)?;
    let head = Head::of(text, field, options.decimal);
    check_memory(ROW_BYTES * (rows + if head.is_list { text.matches(';').count() } else { 0 }))?;
    let mut array = if head.is_list {
        list::read(text, head.start, field, head.list_style(options.decimal), control)?.into()
    } else {
        table::whole(&head, field, options, control)?
    };
    if is_binary(field) && text[head.start..].contains("-1") {
        array.warnings.push("+1 and -1 are both 1 modulo 2; if they are chips, write them as 0 and 1".into());
    }
    match &array.entries {
        Nested::Row(row) if row.is_empty() => Err(nothing()),
        Nested::List(rows) if rows.iter().all(|row| matches!(row, Nested::Row(row) if row.is_empty())) => {
            Err(nothing())
        }
        _ => Ok(array),
    }
}

/// Reads rows that lengthen, or one list of them all as in the OEIS, and fills them up with zeros.
pub fn triangle(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Array> {
    let mut warnings = Vec::new();
    let mut is_cut = false;
    let mut rows = match lengthening_rows(bytes, field, options, control)? {
        Some(rows) => rows,
        None => {
            let flat = sequence(bytes, field, options, control)?;
            let rows = split(&flat.terms)?;
            is_cut = rows[rows.len() - 1].len() < rows.len();
            warnings = flat.warnings;
            rows
        }
    };
    let width = rows.iter().map(Vector::len).max().unwrap_or(0);
    control.check(Limit::Size, width.saturating_mul(rows.len()), "the number of entries")?;
    // What a list that stops within a row leaves out is unknown, not zero.
    let whole = rows.len() - usize::from(is_cut);
    check_memory(ENTRY_BYTES.saturating_mul(width * whole))?;
    for row in &mut rows[..whole] {
        control.checkpoint()?;
        row.extend_words(&vec![0; width - row.len()])?;
    }
    Ok(Array { entries: Nested::List(rows.into_iter().map(Nested::Row).collect()), names: None, warnings })
}

/// The rows as they are written, unless the file is one list.
fn lengthening_rows(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Option<Vec<Vector>>> {
    let array = if npy::is_npy(bytes) {
        npy::read(bytes, field, control)?.into()
    } else {
        let text = decode(bytes, options.encoding)?;
        if oeis::read(&text, field, control)?.is_some() {
            return Ok(None);
        }
        // The OEIS ends each row with a semicolon, and the triangle with dots.
        let lines = text.lines().map(|line| line.trim_end_matches("...").trim_end().trim_end_matches(';'));
        let text = if text.contains('[') { text.to_string() } else { lines.collect::<Vec<_>>().join("\n") };
        of_text(&text, field, options, control)?
    };
    if matches!(array.entries, Nested::Row(_)) {
        return Ok(None);
    }
    let rows = array.entries.into_rows().ok_or_else(|| refusal("a triangle has two dimensions"))?;
    let width = rows.iter().map(Vector::len).max().unwrap_or(0);
    // One line, one column, or an index beside a column.
    Ok((rows.len() > 1 && (width > 2 || rows[0].len() < width)).then_some(rows))
}

/// Rows of 1, 2, 3, ... terms.
fn split(terms: &Vector) -> Result<Vec<Vector>> {
    let mut rows: Vec<Vector> = Vec::new();
    for term in terms.iter() {
        if rows.last().is_none_or(|row| row.len() == rows.len()) {
            rows.push(Vector::new(terms.field()));
        }
        rows.last_mut().expect("a row has been opened").push(&term)?;
    }
    Ok(rows)
}
