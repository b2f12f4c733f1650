//! The rows above the data: titles, names and units.

use recurra::Field;

use super::number::{index, is_meant_as_term};
use super::rows::{BLANK, Row};

/// So many cells show what a row is.
const SAMPLE_CELLS: usize = 100;

const UNITS: &str = "m cm mm um µm nm km in ft s ms us µs ns sec min h hr g mg kg Hz kHz MHz GHz V mV A mA W J K C N Pa \
    eV MeV GeV rad deg px bit bits byte bytes count counts pcs unit units step steps day days year years none USD EUR";

pub(super) fn is_index_name(name: &str) -> bool {
    ["", "n", "i", "k", "index", "idx", "no", "no."].iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// The row of names among the headings: the last, unless that gives the units of the one before it.
pub(super) fn names(mut headings: Vec<Row>) -> Option<Row> {
    let last = headings.pop()?;
    Some(headings.pop().filter(|names| has_units(names, &last)).unwrap_or(last))
}

fn has_units(names: &Row, next: &Row) -> bool {
    let is_unit = |cell: &str| {
        cell.starts_with(['(', '['])
            || cell.contains(['/', '%', '°', '$', '€'])
            || cell == "-"
            || UNITS.split(' ').any(|unit| unit == cell)
    };
    let filled = || next.cells.iter().filter(|cell| !cell.is_empty());
    let is_full = names.cells.iter().skip(1).all(|cell| !cell.is_empty());
    let fits = next.line == names.line + 1 && names.cells.len() >= next.cells.len().max(2) && is_full;
    fits && 2 * filled().filter(|cell| is_unit(cell)).count() >= filled().count()
}

/// Whether a row is a title or a header.
pub(super) fn is_heading(row: &Row, delimiter: u8, field: &Field) -> bool {
    let cells = &row.cells[..row.cells.len().min(SAMPLE_CELLS)];
    // Over an extension field the generator is a term, but beside other words it is a name.
    let terms = cells.iter().filter(|cell| *cell != "a" && is_meant_as_term(cell, field)).count();
    let has_word = cells.iter().any(|cell| !cell.is_empty() && !is_meant_as_term(cell, field));
    if delimiter == BLANK {
        return has_word && (terms == 0 || 2 * terms < cells.len() && !is_meant_as_term(row.cell(0), field));
    }
    has_word && terms == 0
}

/// Whether the rows start like `,0,1` and then count upward, as pandas writes columns that have no names.
pub(super) fn is_numbered_by_pandas(rows: &[Row]) -> bool {
    let [header, data @ ..] = rows else { return false };
    let counts = |pair: &[Row]| index(pair[0].cell(0)).is_some_and(|n| index(pair[1].cell(0)) == Some(n + 1));
    let is_numbered =
        header.cell(0).is_empty() && header.cells[1..].iter().zip(0..).all(|(cell, n)| cell.parse() == Ok(n));
    is_numbered && header.cells.len() > 1 && data.len() > 1 && data.windows(2).all(counts)
}
