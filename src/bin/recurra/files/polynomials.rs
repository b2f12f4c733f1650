//! Lists of polynomials, as computer algebra systems print them.

use recurra::{Result, check_memory};

use super::ROW_BYTES;
use super::rows::{lines, without_comment};

/// The text of each polynomial, with the line where it starts. Commas separate them, or else line ends do.
pub fn polynomials(text: &str) -> Result<Vec<(usize, String)>> {
    check_memory(2 * ROW_BYTES * text.matches(['\n', ',']).count() + 2 * text.len())?;
    let content = || lines(text, 0).map(|line| (line.number, without_comment(line.text)));
    let has_commas = content().any(|(_, line)| line.contains(','));
    let mut found: Vec<(usize, String)> = Vec::new();
    let mut is_open = false;
    for (number, line) in content() {
        // What stands before "=" is a name, as in Singular's `_[1]=x+y`.
        let is_named = |(name, value): &(&str, &str)| {
            name.contains(['[', ':'])
                || name.trim_start().starts_with("ideal ")
                || value.trim_start().starts_with(['[', '{'])
        };
        let line = line.split_once('=').filter(is_named).map_or(line, |(_, value)| value);
        for (position, piece) in line.split(',').enumerate() {
            let piece = piece.trim_matches(|c: char| c.is_whitespace() || "[]{};:\"'".contains(c));
            is_open &= has_commas && position == 0;
            match found.last_mut() {
                _ if piece.is_empty() => continue,
                Some((_, start)) if is_open => start.extend([" ", piece]),
                _ => found.push((number, piece.into())),
            }
            is_open = true;
        }
    }
    Ok(found)
}
