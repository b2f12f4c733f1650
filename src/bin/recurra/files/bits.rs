//! Terms written without separators: runs of digits and, over GF(2), hexadecimal and raw bytes.

use recurra::{Error, Field, Result, Vector};

use super::message::{quoted, refusal, refusal_at};
use super::options::BitOrder;
use super::plain::BATCH;
use super::rows::{lines, without_comment};

/// Hands bits to a vector in batches.
struct Sink {
    terms: Vector,
    batch: Vec<u64>,
}

impl Sink {
    fn new(field: &Field) -> Self {
        Self { terms: Vector::new(field), batch: Vec::with_capacity(2 * BATCH) }
    }

    fn extend(&mut self, bits: impl Iterator<Item = u8>) -> Result<()> {
        self.batch.extend(bits.map(u64::from));
        if self.batch.len() >= BATCH {
            self.terms.extend_words(&self.batch)?;
            self.batch.clear();
        }
        Ok(())
    }

    fn byte(&mut self, byte: u8, order: BitOrder) -> Result<()> {
        let first_lowest = if order == BitOrder::Msb { byte.reverse_bits() } else { byte };
        self.extend((0..8).map(|place| first_lowest >> place & 1))
    }

    fn finish(mut self) -> Result<Vector> {
        self.terms.extend_words(&self.batch)?;
        Ok(self.terms)
    }
}

pub(super) fn runs(text: &str, start: usize, field: &Field) -> Result<Vector> {
    let mut sink = Sink::new(field);
    for line in lines(text, start) {
        let content = without_comment(line.text);
        if content.contains("0b") {
            content.split("0b").try_for_each(|run| push_digits(&mut sink, run, 2, line.number))?;
            continue;
        }
        for (number, chunk) in content.as_bytes().chunks(BATCH).enumerate() {
            if chunk.iter().fold(true, |all, byte| all & (byte | 1 == b'1')) {
                sink.extend(chunk.iter().map(|byte| byte & 1))?;
                continue;
            }
            let is_allowed = |byte: &u8| b"01,'\"\xc2\xa0".contains(byte) || byte.is_ascii_whitespace();
            if let Some(at) = chunk.iter().position(|byte| !is_allowed(byte)) {
                let remedy = "a bit; for whole numbers use --format list, for hexadecimal --format hex";
                return Err(stray(line.number, content, number * BATCH + at, remedy));
            }
            sink.extend(chunk.iter().filter(|byte| byte.is_ascii_digit()).map(|byte| byte & 1))?;
        }
    }
    sink.finish()
}

/// Each digit is a term.
pub(super) fn digits(text: &str, start: usize, field: &Field) -> Result<Vector> {
    let base = field.size().map_or(10, |size| size.min(10) as u8);
    let mut sink = Sink::new(field);
    lines(text, start).try_for_each(|line| push_digits(&mut sink, without_comment(line.text), base, line.number))?;
    sink.finish()
}

fn push_digits(sink: &mut Sink, run: &str, base: u8, line: usize) -> Result<()> {
    for (at, c) in run.char_indices() {
        match c.to_digit(base.into()) {
            Some(digit) => sink.extend(std::iter::once(digit as u8))?,
            None if c.is_whitespace() || ",_'\"".contains(c) => {}
            None => return Err(stray(line, run, at, &format!("a digit below {base}; mend it, or use --format list"))),
        }
    }
    Ok(())
}

pub(super) fn hex(text: &str, field: &Field, order: Option<BitOrder>) -> Result<Vector> {
    let order = order.unwrap_or(BitOrder::Msb);
    let mut sink = Sink::new(field);
    let mut high = None;
    for line in lines(text, 0) {
        let content = without_comment(line.text);
        let mut characters = content.char_indices();
        while let Some((at, c)) = characters.next() {
            if c == '0' && characters.as_str().starts_with(['x', 'X']) {
                characters.next();
            } else if let Some(digit) = c.to_digit(16) {
                match high.take() {
                    Some(high) => sink.byte(high << 4 | digit as u8, order)?,
                    None => high = Some(digit as u8),
                }
            } else if !(c.is_whitespace() || c == ',' || c == ':') {
                return Err(stray(line.number, content, at, "a hexadecimal digit; remove it"));
            }
        }
    }
    match (high, order) {
        (None, _) => {}
        (Some(digit), BitOrder::Msb) => sink.extend((0..4).rev().map(|place| digit >> place & 1))?,
        (Some(_), BitOrder::Lsb) => {
            return Err(refusal("the last byte has only one digit; --bit-order lsb needs both"));
        }
    }
    sink.finish()
}

pub(super) fn bytes(bytes: &[u8], field: &Field, order: Option<BitOrder>) -> Result<Vector> {
    let order = order.ok_or_else(|| refusal("bytes do not say which bit is first; add --bit-order msb or lsb"))?;
    let mut sink = Sink::new(field);
    bytes.iter().try_for_each(|&byte| sink.byte(byte, order))?;
    sink.finish()
}

fn stray(line: usize, content: &str, at: usize, expected: &str) -> Error {
    let (before, rest) = content.split_at(content.floor_char_boundary(at));
    let character = &rest[..rest.ceil_char_boundary(1)];
    refusal_at(line, format!("{} in column {} is not {expected}", quoted(character), before.chars().count() + 1))
}
