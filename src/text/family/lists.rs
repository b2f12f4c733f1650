//! Lists of integrals, as Kira and FIRE write them.

use crate::error::quoted;
use crate::memory::check_room;
use crate::text::system::Text;
use crate::{Control, Error, Result, check_memory};

/// What an integral takes until it has been read and checked.
const INTEGRAL_BYTES: usize = 512;

/// Whether the function occurs with nothing but numbers for arguments.
pub(crate) fn has_whole_indices(text: &str, function: &str) -> bool {
    text.match_indices(function).any(|(start, _)| {
        let is_name = !text[..start].ends_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        let arguments = text[start + function.len()..].trim_start().strip_prefix(['(', '[']);
        let rest = arguments.map(|rest| {
            rest.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace() || "+-,".contains(c))
        });
        is_name && rest.is_some_and(|rest| rest.starts_with([')', ']']))
    })
}

/// For each integral of a list, the name that it goes by there, if any, and its indices with commas between them.
///
/// Kira writes `name[1,0,-1]`, with `#` before comments. FIRE writes `{{1,{1,0,-1}}, ...}` or `{G[1,{1,0,-1}], ...}`.
pub(super) fn integrals(list: &str, source: &str, control: &Control) -> Result<Vec<(Option<String>, Text)>> {
    check_memory(INTEGRAL_BYTES.saturating_mul(list.matches(['[', '{', '(']).count()))?;
    let mut tokens = Vec::new();
    for (text, line) in list.lines().zip(1usize..) {
        let mut rest = text.split('#').next().unwrap_or_default().trim_start();
        while let Some(first) = rest.chars().next() {
            let is_inner = |c: char| c.is_ascii_alphanumeric() || c == '_';
            let more = if is_inner(first) || first == '-' {
                rest[1..].find(|c| !is_inner(c)).unwrap_or(rest.len() - 1)
            } else {
                0
            };
            let (token, after) = rest.split_at(first.len_utf8() + more);
            check_room(&tokens, 1)?;
            tokens.push((token, line));
            rest = after.trim_start();
        }
    }
    let mut found = Vec::new();
    let mut problem = None;
    let mut rest = &tokens[..];
    while let Some(&(token, line)) = rest.first() {
        control.checkpoint()?;
        let place = format!("{source}, line {line}");
        let wrong = |cause: String| Err(Error::input(cause).at(&place));
        let is_number = |token: &str| token.parse::<i32>().is_ok();
        let (name, close, skipped) = match rest {
            [("G" | "F", _), ("[", _), (number, _), (",", _), ("{", _), ..]
            | [("{", _), (number, _), (",", _), ("{", _), _, ..]
                if is_number(number) =>
            {
                if *problem.get_or_insert(*number) != *number {
                    return wrong(format!(
                        "the list mixes FIRE's problems {} and {number}; give one family at a time",
                        problem.unwrap_or_default()
                    ));
                }
                (None, "}", if token == "{" { 4 } else { 5 })
            }
            [("{", _), (number, _), ..] if is_number(number) => (None, "}", 1),
            [(name, _), (open @ ("[" | "("), _), ..] if name.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                (Some((*name).to_owned()), if *open == "[" { "]" } else { ")" }, 2)
            }
            _ if ["{", "}", "]", ",", ";"].contains(&token) => {
                rest = &rest[1..];
                continue;
            }
            _ => {
                return wrong(format!(
                    "expected an integral such as J[1,0,-1] or {{1,{{1,0,-1}}}}, not {}",
                    quoted(token)
                ));
            }
        };
        let length = rest[skipped..].iter().take_while(|token| is_number(token.0) || token.0 == ",").count();
        let indices = &rest[skipped..skipped + length];
        let alternates = indices.iter().enumerate().all(|(at, token)| (token.0 == ",") == (at % 2 == 1));
        if length % 2 == 0 || !alternates || rest.get(skipped + length).is_none_or(|token| token.0 != close) {
            return wrong(format!("expected whole numbers with commas between them, and then {close}"));
        }
        found.push((name, Text::new(indices.iter().map(|token| token.0).collect::<String>(), place)));
        rest = &rest[skipped + length + 1..];
    }
    Ok(found)
}
