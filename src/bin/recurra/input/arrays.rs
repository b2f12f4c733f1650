//! Rows, nested lists and tables from files.

use std::path::Path;

use recurra::array::Table;
use recurra::{Control, Field, Result, Vector};

use super::source::{name, warn, with_bytes};
use crate::files::{self, Array, Nested, Options, refusal};

/// Hands the rows or nested lists in a file to `convert`, whose errors get the file's name too.
pub fn array<T>(
    path: &Path,
    field: &Field,
    options: &Options,
    control: &Control,
    convert: impl FnOnce(Array) -> Result<T>,
) -> Result<T> {
    with_bytes(path, control, |bytes| {
        let array = files::array(bytes, field, options, control)?;
        warn(&name(path), &array.warnings);
        convert(array)
    })
}

pub fn table(path: &Path, field: &Field, options: &Options, is_triangle: bool, control: &Control) -> Result<Table> {
    with_bytes(path, control, |bytes| {
        let read = if is_triangle { files::triangle } else { files::array };
        let array = read(bytes, field, options, control)?;
        warn(&name(path), &array.warnings);
        let mut lengths = Vec::new();
        let mut entries = Vector::new(field);
        flatten(&array.entries, 0, &mut lengths, &mut entries)?;
        Table::ragged(&lengths, entries).map_err(|error| match &lengths[..] {
            [_, rows] if rows.is_sorted() => refusal(format!("{error}. For a triangle, add --triangle")),
            _ => error,
        })
    })
}

/// Notes the length of every list at each depth, and gathers the entries.
fn flatten(nested: &Nested, depth: usize, lengths: &mut Vec<Vec<usize>>, entries: &mut Vector) -> Result<()> {
    let is_uneven = match nested {
        Nested::Row(_) => depth + 1 < lengths.len(),
        Nested::List(_) => depth + 1 == lengths.len() && !entries.is_empty(),
    };
    if is_uneven {
        return Err(refusal("the lists are nested to different depths; check the brackets"));
    }
    lengths.resize(lengths.len().max(depth + 1), Vec::new());
    match nested {
        Nested::Row(row) => {
            lengths[depth].push(row.len());
            row.iter().try_for_each(|entry| entries.push(&entry))
        }
        Nested::List(items) => {
            lengths[depth].push(items.len());
            items.iter().try_for_each(|item| flatten(item, depth + 1, lengths, entries))
        }
    }
}
