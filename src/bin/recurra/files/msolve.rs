//! The input files of msolve: a line of variables, a line with the characteristic, and then the polynomials.

use recurra::Result;

use super::refusal;

pub struct Header {
    pub variables: Vec<String>,
    pub characteristic: String,
}

/// The header if the text has one, and the text with those lines left blank, so that the others keep their numbers.
///
/// Read as polynomials, a header would generate the whole ring or hold a 0, so it is recognised in any file. A file
/// that `is_declared` to be msolve's must have one, unless it is a basis that msolve printed.
pub fn split(text: &str, is_declared: bool) -> Result<(Option<Header>, String)> {
    let mut filled = text.split_inclusive('\n').enumerate().filter(|(_, line)| !line.trim().is_empty());
    let first = filled.next().unwrap_or_default();
    let second = filled.next().unwrap_or((first.0 + 1, ""));

    let names = first.1.trim().trim_end_matches(',');
    let variables: Vec<String> = names.split(',').map(|name| name.trim().to_owned()).collect();
    let characteristic = second.1.trim().trim_end_matches(',').to_owned();
    let has_names = variables.iter().all(|name| is_name(name));
    let has_number = !characteristic.is_empty() && characteristic.bytes().all(|c| c.is_ascii_digit());
    let continues_list = first.1.trim().ends_with(',') && !is_declared;

    if has_names && has_number && !continues_list {
        let body = text.split_inclusive('\n').enumerate().map(|(i, line)| if i <= second.0 { "\n" } else { line });
        return Ok((Some(Header { variables, characteristic }), body.collect()));
    }
    if !is_declared || names.starts_with(['#', '[']) {
        return Ok((None, text.into()));
    }
    Err(refusal(match has_names {
        false => format!("line {}: a file of msolve starts with its variables, as in x,y,z", first.0 + 1),
        true => format!("line {}: expected the characteristic, which is 0 or a prime", second.0 + 1),
    }))
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
