//! What Python prints besides lists: literals of bytes, and the field of a `galois` array.

use recurra::{Control, Field, Result};

use super::decode::decode;
use super::message::refusal;
use super::number::check_stated_field;

/// The content of a file that is one literal like `b'\x0f\xa9z'`, perhaps after a name or within `bytearray()`.
pub(super) fn bytes_literal(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    const LONGEST_NAME: usize = 200;
    // Decoding is spared for the many files that have no such quote near their start, in any encoding.
    let start: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0).take(LONGEST_NAME).collect();
    let has_quote = start.windows(2).any(|pair| matches!(pair, [b'b', b'\'' | b'"']));
    let Some(text) = has_quote.then(|| decode(bytes, None).ok()).flatten() else { return Ok(None) };
    let Some((before, rest)) = text.find(['\'', '"']).map(|at| text.trim_end().split_at(at)) else { return Ok(None) };
    let Some(name) = before.strip_suffix('b').map(str::trim) else { return Ok(None) };
    let (quote, rest) = rest.split_at(1);
    let content = rest.strip_suffix(')').unwrap_or(rest).strip_suffix(quote);
    let is_alone = name.is_empty() || name.ends_with(['=', ':', '(']) && !name.contains('\n');
    content.filter(|_| is_alone).map(|content| unescaped(content.as_bytes(), quote.as_bytes()[0])).transpose()
}

fn unescaped(mut rest: &[u8], quote: u8) -> Result<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16).unwrap_or(0) as u8;
    let mut bytes = Vec::new();
    loop {
        let (byte, length) = match rest {
            [] => return Ok(bytes),
            [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                (digit(high) << 4 | digit(low), 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', byte @ (b'\\' | b'\'' | b'"'), ..] => (*byte, 2),
            [byte @ b' '..=b'~', ..] if *byte != b'\\' && *byte != quote => (*byte, 1),
            _ => {
                let place = bytes.len() + 1;
                return Err(refusal(format!(
                    "byte {place} of the literal is not as Python prints it; write it like \\x0f"
                )));
            }
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

/// Refuses `GF([...], order=7)` over any other field.
pub(super) fn check_order(text: &str, field: &Field, control: &Control) -> Result<()> {
    let stated = memchr::memmem::find(text.as_bytes(), b"order=").filter(|&at| text[..at].contains("GF("));
    let Some(order) = stated.and_then(|at| text[at + "order=".len()..].split([')', ',']).next()) else { return Ok(()) };
    check_stated_field(&format!("GF({})", order.trim()), field, control)
}
