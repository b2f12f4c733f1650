//! Entries of the OEIS, in its internal format and in JSON.

use recurra::{Control, Field, Result, Vector};
use serde_json::Value;

use super::data::Sequence;
use super::message::{placed, quoted, refusal, refusal_at};
use super::number::{self, Marks, index};
use super::rows::lines;

/// The terms of the entry, if the text is one.
pub(super) fn read(text: &str, field: &Field, control: &Control) -> Result<Option<Sequence>> {
    let has = |part: &str| memchr::memmem::find(text.as_bytes(), part.as_bytes()).is_some();
    let entry = if lines(text, 0).next().is_some_and(|line| line.text.trim_start().starts_with(['[', '{']))
        && has("\"data\"")
    {
        of_json(text)?
    } else if has("%S") {
        of_lines(text)?
    } else {
        None
    };
    entry.map(|entry| entry.into_sequence(field, control)).transpose()
}

#[derive(Default)]
struct Entry {
    data: String,
    /// The first term's index, and after a comma the place of the first that is past 1.
    offset: Option<String>,
}

impl Entry {
    fn into_sequence(self, field: &Field, control: &Control) -> Result<Sequence> {
        let mut sequence = Sequence::from(Vector::new(field));
        for (cell, term) in self.data.trim_end().trim_end_matches(',').split(',').zip(1..) {
            number::push(&mut sequence.terms, cell.trim(), Marks::PointsAreDecimal, control)
                .map_err(|error| placed(format_args!("term {term}"), &error))?;
        }
        if let Some(offset) = &self.offset {
            let first = offset.split(',').next().and_then(|first| index(first.trim()));
            sequence.offset = first.ok_or_else(|| refusal(format!("the offset {} is not a number", quoted(offset))))?;
        }
        Ok(sequence)
    }
}

fn of_lines(text: &str) -> Result<Option<Entry>> {
    let mut entry = Entry::default();
    // Old entries give the sizes in %S, %T and %U, and the signed terms in %V, %W and %X.
    let mut signed = String::new();
    let mut previous = ' ';
    for line in lines(text, 0) {
        let Some((tag, content)) = tagged(line.text) else { continue };
        let data = match tag {
            'S' if !entry.data.is_empty() => {
                return Err(refusal_at(line.number, "a second entry starts here; give each its own file"));
            }
            'S' | 'T' | 'U' => &mut entry.data,
            'V' | 'W' | 'X' => &mut signed,
            'O' => {
                entry.offset = Some(content.into());
                continue;
            }
            _ => continue,
        };
        if !matches!((previous, tag), (_, 'S' | 'V') | ('S', 'T') | ('T', 'U') | ('V', 'W') | ('W', 'X')) {
            return Err(refusal_at(line.number, format!("the line before %{tag} is missing; copy the whole entry")));
        }
        previous = tag;
        data.extend([content.trim_end_matches(','), ","]);
    }
    if !signed.is_empty() {
        entry.data = signed;
    }
    Ok(Some(entry).filter(|entry| !entry.data.is_empty()))
}

/// The letter and the content of a line like `%S A000045 0,1,1`, in which the entry's number may be missing.
fn tagged(line: &str) -> Option<(char, &str)> {
    let mut characters = line.trim().strip_prefix('%')?.chars();
    let tag = characters.next()?;
    let content = characters.as_str().strip_prefix([' ', '\t'])?.trim_start();
    let after_number = content.strip_prefix('A').map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
    Some((tag, after_number.unwrap_or(content).trim_start()))
}

fn of_json(text: &str) -> Result<Option<Entry>> {
    // A tree of values takes many times the room of its text.
    recurra::check_memory(32 * text.len())?;
    let mut uncommented = String::new();
    let mut last = 1;
    for line in lines(text, 0) {
        uncommented.extend(["\n".repeat(line.number - last).as_str(), line.text]);
        last = line.number;
    }
    let whole: Value =
        serde_json::from_str(&uncommented).map_err(|error| refusal(format!("this is not JSON: {error}")))?;
    let found = whole.get("results").unwrap_or(&whole);
    let entry = match found.as_array().map(Vec::as_slice) {
        None => found,
        Some([entry]) => entry,
        Some(entries) => {
            return Err(refusal(format!("there are {} entries here; give each its own file", entries.len())));
        }
    };
    let data =
        entry["data"].as_str().ok_or_else(|| refusal("\"data\" is not a string of terms, as the OEIS gives it"))?;
    let offset = entry.get("offset").map(|offset| offset.as_str().map_or_else(|| offset.to_string(), String::from));
    Ok(Some(Entry { data: data.into(), offset }))
}
