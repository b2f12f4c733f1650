//! From bytes to text with `\n` line ends and ASCII signs, digits and spaces.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use recurra::{Result, check_memory};

use super::message::{line_of, refusal, refusal_at};

/// Stays in the text only where it may group thousands, as in `1 597`.
pub(super) const NO_BREAK_SPACE: char = '\u{a0}';

pub(super) const RAW_BYTES: &str = "raw bits need --format bytes, with --bit-order msb or lsb";

/// Decodes a file. Plain ASCII is borrowed.
///
/// Digits are the same in every legacy code page, so a wrong `code_page` can garble only titles and names.
pub fn decode<'a>(bytes: &'a [u8], code_page: Option<&'static Encoding>) -> Result<Cow<'a, str>> {
    if is_plain(bytes)
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(Cow::Borrowed(text));
    }
    if let Some(kind) = container(bytes) {
        return Err(refusal(format!("this is {kind}")));
    }
    // A byte of a code page may become three, and normalising copies the text.
    check_memory(bytes.len() * if bytes.is_ascii() { 1 } else { 4 })?;
    let text = match (Encoding::for_bom(bytes), unmarked_utf16(bytes), str::from_utf8(bytes)) {
        (Some((encoding, _)), ..) | (_, Some(encoding), _) => encoding.decode(bytes).0,
        (.., Ok(text)) if code_page.is_none() => Cow::Borrowed(text),
        _ => code_page.unwrap_or(WINDOWS_1252).decode(bytes).0,
    };
    let text = normalised(text.trim_end_matches('\u{1a}'));
    match text.find('\0') {
        Some(at) => Err(refusal_at(line_of(&text, at), format!("a zero byte is not text; {RAW_BYTES}"))),
        None if is_noise(&text) => Err(refusal(format!("this is not text; {RAW_BYTES}"))),
        None => Ok(Cow::Owned(text)),
    }
}

fn is_plain(bytes: &[u8]) -> bool {
    let is_unusual = |byte: u8| (byte.wrapping_sub(b' ') > b'~' - b' ') & (byte != b'\n') & (byte != b'\t');
    // No early exit within a chunk, so that the loop is vectorised.
    bytes.chunks(4096).all(|chunk| !chunk.iter().fold(false, |found, &byte| found | is_unusual(byte) | (byte == b'\\')))
}

/// One random byte in ten is a control character that no text has.
fn is_noise(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(4096)];
    let controls = start.iter().filter(|byte| matches!(byte, 1..=8 | 0x0e..=0x19 | 0x1c..=0x1f)).count();
    50 * controls > start.len()
}

fn container(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            Some("a workbook or an archive; save the data as CSV, or one array as .npy")
        }
        [0x1f, 0x8b, ..] => Some("compressed; unpack it first, as with gunzip"),
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Some("a NumPy array, where text is needed"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("UTF-32; save it as UTF-8"),
        _ => None,
    }
}

/// UTF-16 without its mark shows in the zero half of each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let is_ascii =
        |zero: usize| 2 * pairs().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs().len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| is_ascii(zero)).map(|(_, encoding)| encoding)
}

fn normalised(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    // Line ends taken out of a continued line follow it, so that later lines keep their numbers.
    let mut postponed = 0;
    let mut rest = text;
    loop {
        let ordinary = rest.bytes().position(|byte| !byte.is_ascii() || matches!(byte, b'\r' | b'\n' | b'\\'));
        let (before, after) = rest.split_at(ordinary.unwrap_or(rest.len()));
        out.push_str(before);
        let Some(c) = after.chars().next() else { return out };
        rest = &after[c.len_utf8()..];
        match c {
            '\r' if rest.starts_with('\n') => {}
            '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
                out.extend(std::iter::repeat_n('\n', 1 + std::mem::take(&mut postponed)));
            }
            // Maple, Mathematica and bc break a long number with a backslash.
            '\\' if out.ends_with(|c: char| c.is_ascii_digit() || c == ',' || c == ' ') => {
                match ["\r\n", "\n", "\r"].iter().find_map(|end| rest.strip_prefix(end)) {
                    Some(next)
                        if next.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit() || c == '-') =>
                    {
                        rest = next.trim_start_matches(' ');
                        postponed += 1;
                    }
                    _ => out.push(c),
                }
            }
            '\u{2212}' | '\u{2010}'..='\u{2013}' | '\u{fe63}' => out.push('-'),
            '\u{ff01}'..='\u{ff5e}' => out.push(char::from((u32::from(c) - 0xfee0) as u8)),
            '\u{2018}' | '\u{2019}' => out.push('\''),
            '\u{201c}' | '\u{201d}' => out.push('"'),
            '\u{d7}' | '\u{b7}' | '\u{22c5}' => out.push('*'),
            '\u{2044}' | '\u{2215}' => out.push('/'),
            '\u{2026}' | '\u{22ef}' => out.push_str("..."),
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => {}
            _ if c.is_whitespace() => {
                let digits_after = rest.bytes().take(4).take_while(u8::is_ascii_digit).count();
                let may_group = digits_after == 3 && out.ends_with(|c: char| c.is_ascii_digit());
                out.push(if may_group { NO_BREAK_SPACE } else { ' ' });
            }
            _ => out.push(c),
        }
    }
}
