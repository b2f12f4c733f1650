//! NumPy's `.npy` files: a header that is a Python dictionary, and then the bare entries.

use recurra::{Control, Error, Field, Limit, Result, Vector, check_memory};

use super::data::{Nested, ROW_BYTES};
use super::message::{nothing, placed, quoted, refusal};
use super::number::{self, Marks};

const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own bound.
const MOST_DIMENSIONS: usize = 64;

pub(super) fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(super) fn read(bytes: &[u8], field: &Field, control: &Control) -> Result<Nested> {
    let (header, data) = split(bytes).ok_or_else(damaged)?;
    let kind = Kind::of(header)?;
    let shape = shape(header).ok_or_else(damaged)?;
    let count = shape.iter().try_fold(1usize, |count, &side| count.checked_mul(side)).ok_or_else(damaged)?;
    if count == 0 {
        return Err(nothing());
    }
    control.check(Limit::Size, count, "the number of entries")?;
    if count.checked_mul(kind.bytes) != Some(data.len()) {
        return Err(refusal(format!(
            "the header promises {count} entries, but {} bytes follow; save the array again",
            data.len()
        )));
    }
    let rows = count / shape[shape.len() - 1];
    check_memory(rows.saturating_mul(ROW_BYTES * shape.len()))?;
    let is_by_columns = value(header, "fortran_order").ok_or_else(damaged)?.starts_with("True");
    let stride = |axis: usize| {
        let faster = if is_by_columns { &shape[..axis] } else { &shape[axis + 1..] };
        kind.bytes * faster.iter().product::<usize>()
    };
    let axes: Vec<Axis> = (0..shape.len()).map(|axis| Axis { side: shape[axis], stride: stride(axis) }).collect();
    Reader { kind, field, control }.nested(data, &axes)
}

fn damaged() -> Error {
    refusal("the header of this NumPy file is damaged; save the array again")
}

/// The header and the entries. The header's length takes two bytes in version 1, and four after it.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = match bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

/// The header from a key's value on.
fn value<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.split_once(key)?.1.split_once(':')?.1.trim_start())
}

/// A single number counts as a row of one.
fn shape(header: &str) -> Option<Vec<usize>> {
    let (sides, _) = value(header, "shape")?.strip_prefix('(')?.split_once(')')?;
    let sides = sides.split(',').map(|side| side.trim().trim_end_matches('L')).filter(|side| !side.is_empty());
    let shape: Vec<usize> = sides.map(|side| side.parse().ok()).collect::<Option<_>>()?;
    Some(if shape.is_empty() { vec![1] } else { shape }).filter(|shape| shape.len() <= MOST_DIMENSIONS)
}

#[derive(Clone, Copy)]
struct Kind {
    /// b, u, i or f.
    letter: u8,
    bytes: usize,
    is_big_endian: bool,
}

impl Kind {
    fn of(header: &str) -> Result<Self> {
        let description = value(header, "descr").ok_or_else(damaged)?.split(',').next().unwrap_or_default();
        let description = description.trim_matches(['\'', '"', ' ', '}']);
        match *description.as_bytes() {
            [order @ (b'<' | b'>' | b'|'), letter @ (b'b' | b'u' | b'i'), bytes @ (b'1' | b'2' | b'4' | b'8')]
            | [order @ (b'<' | b'>'), letter @ b'f', bytes @ (b'4' | b'8')] => {
                Ok(Self { letter, bytes: usize::from(bytes - b'0'), is_big_endian: order == b'>' })
            }
            _ => Err(refusal(format!(
                "entries of NumPy's type {} cannot be read; save integers, or write the array as text",
                quoted(description)
            ))),
        }
    }
}

struct Axis {
    side: usize,
    /// In bytes.
    stride: usize,
}

struct Reader<'a> {
    kind: Kind,
    field: &'a Field,
    control: &'a Control,
}

impl Reader<'_> {
    fn nested(&self, data: &[u8], axes: &[Axis]) -> Result<Nested> {
        let items = (0..axes[0].side).map(|position| &data[position * axes[0].stride..]);
        if axes.len() > 1 {
            return Ok(Nested::List(items.map(|item| self.nested(item, &axes[1..])).collect::<Result<_>>()?));
        }
        let mut row = Vector::new(self.field);
        for (position, item) in items.enumerate() {
            if position % 4096 == 0 {
                self.control.checkpoint()?;
            }
            self.push(&mut row, item).map_err(|error| placed(format_args!("term {}", position + 1), &error))?;
        }
        Ok(Nested::Row(row))
    }

    fn push(&self, row: &mut Vector, item: &[u8]) -> Result<()> {
        let Kind { letter, bytes, is_big_endian } = self.kind;
        let append = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        let item = item[..bytes].iter();
        let word = if is_big_endian { item.fold(0, append) } else { item.rev().fold(0, append) };
        let unused = 64 - 8 * bytes;
        let signed = (word << unused) as i64 >> unused;
        let (float, digits) = match (letter, bytes) {
            (b'f', 4) => (f64::from(f32::from_bits(word as u32)), f32::MANTISSA_DIGITS),
            (b'f', _) => (f64::from_bits(word), f64::MANTISSA_DIGITS),
            (b'i', _) if signed < 0 => return row.push_text(&signed.to_string()),
            _ => return row.push_word(word),
        };
        if float.fract() != 0.0 || float.abs() >= (1u64 << digits) as f64 {
            let cause = if float.is_finite() { "may have been rounded" } else { "is no number" };
            return Err(refusal(format!("the float {float} {cause}; save whole numbers, or fractions as text")));
        }
        number::push(row, &(float as i64).to_string(), Marks::PointsAreDecimal, self.control)
    }
}
