//! One sequence, from a file in any of the forms.

use recurra::{Control, ErrorKind, Field, Result, Vector};

use super::data::{Nested, Sequence};
use super::decode::{RAW_BYTES, decode};
use super::layout::{Head, Layout};
use super::message::{nothing, refusal};
use super::number::is_binary;
use super::options::{BitOrder, Format, Options};
use super::{bits, doubts, list, npy, oeis, python, table};

/// Reading modulo this prime shows what small numbers were written, with their signs.
const WIDE_PRIME: u64 = (1 << 61) - 1;

/// Reads one sequence.
pub fn sequence(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    if options.reads_bits() && !is_binary(field) {
        return Err(refusal(format!("bits are terms over GF(2), not over {field}; leave out --field")));
    }
    let sequence = match python::bytes_literal(bytes)? {
        Some(content) => of_literal(&content, field, options, control)?,
        None => of_file(bytes, field, options, control)?,
    };
    if sequence.terms.is_empty() { Err(nothing()) } else { Ok(sequence) }
}

fn of_file(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    match options.format {
        Some(Format::Bytes) => Ok(bits::bytes(bytes, field, options.bit_order)?.into()),
        Some(Format::Chips) => chips(bytes, field, options, control),
        Some(Format::Octets) => octets(bytes, field, options, control),
        Some(_) => Ok(as_stated(bytes, field, options, control)?.0),
        None => as_shown(bytes, field, options, control),
    }
}

/// Reads a file whose format was not given, and warns of other readings.
fn as_shown(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    let (mut sequence, is_packed) = as_stated(bytes, field, options, control).map_err(|error| {
        let is_raw = error.kind() == ErrorKind::Input && doubts::is_raw(bytes) && !npy::is_npy(bytes);
        let is_raw = is_raw && !error.message().contains(RAW_BYTES);
        if is_raw { refusal(format!("{error}. If this is not text: {RAW_BYTES}")) } else { error }
    })?;
    let base = field.size().filter(|&size| size <= 10 && field.degree() == 1 && !is_packed);
    if let Some(base) = base.filter(|&base| !doubts::has_only_single_digits(bytes, base))
        && let Ok((numbers, _)) = written_numbers(bytes, options, control)
    {
        sequence.warnings.extend(doubts::of_reduction(&numbers, base));
    }
    if sequence.terms.len() == 1 && doubts::has_long_run(bytes) && sequence.warnings.is_empty() && !npy::is_npy(bytes) {
        sequence.warnings.push("there is only one term; if each digit is a term, add --format digits".into());
    }
    Ok(sequence)
}

/// The terms, and whether several stand in each word.
fn as_stated(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<(Sequence, bool)> {
    if npy::is_npy(bytes) {
        return Ok((line(npy::read(bytes, field, control)?)?.into(), false));
    }
    let text = decode(bytes, options.encoding)?;
    if let Some(entry) = oeis::read(&text, field, control)? {
        return Ok((entry, false));
    }
    // Chips and octets are read in a field of their own.
    if field.size() != Some(WIDE_PRIME) {
        python::check_order(&text, field, control)?;
    }
    let count = doubts::count_line(&text).filter(|_| options.format != Some(Format::List) && options.column.is_none());
    let rest = count.as_ref().and_then(|count| count.rest(&text));
    let (mut sequence, is_packed) = of_text(rest.as_deref().unwrap_or(&text), field, options, control)?;
    sequence.warnings.extend(count.map(|count| count.warning()));
    Ok((sequence, is_packed))
}

fn of_text(text: &str, field: &Field, options: &Options, control: &Control) -> Result<(Sequence, bool)> {
    let head = Head::of(text, field, options.decimal);
    Ok(match head.layout(field, options)? {
        Layout::Bits => (bits::runs(text, head.start, field)?.into(), true),
        Layout::Digits => (bits::digits(text, head.start, field)?.into(), true),
        Layout::Hex => (bits::hex(text, field, options.bit_order)?.into(), true),
        Layout::Table => (table::column(&head, field, options, control)?, false),
        Layout::List(style) => (line(list::read(text, head.start, field, style, control)?)?.into(), false),
    })
}

fn line(nested: Nested) -> Result<Vector> {
    nested.into_line().ok_or_else(|| refusal("these are lists within a list; give each sequence its own file"))
}

/// The numbers as they are written, where they are small, and the sequence that they came from.
fn written_numbers(bytes: &[u8], options: &Options, control: &Control) -> Result<(Vec<i64>, Sequence)> {
    let options = Options { format: None, ..options.clone() };
    let (sequence, _) = as_stated(bytes, &Field::prime(WIDE_PRIME)?, &options, control)?;
    recurra::check_memory(8 * sequence.terms.len())?;
    let signed = |word: u64| word as i64 - if word > WIDE_PRIME / 2 { WIDE_PRIME as i64 } else { 0 };
    Ok((sequence.terms.to_words().into_iter().flatten().map(signed).collect(), sequence))
}

fn chips(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    let (numbers, written) = written_numbers(bytes, options, control)?;
    if let Some(position) = numbers.iter().position(|number| number.abs() != 1) {
        return Err(refusal(format!("term {}: a chip is +1 or -1; mend it, or use --format list", position + 1)));
    }
    let bits: Vec<u64> = numbers.into_iter().map(|number| u64::from(number < 0)).collect();
    Ok(Sequence { terms: Vector::from_words(field, &bits)?, ..written })
}

fn octets(bytes: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    let (numbers, written) = written_numbers(bytes, options, control)?;
    let octet = |(position, &number): (usize, &i64)| {
        u8::try_from(number).map_err(|_| refusal(format!("term {}: an octet is from 0 to 255", position + 1)))
    };
    let octets = numbers.iter().enumerate().map(octet).collect::<Result<Vec<u8>>>()?;
    Ok(Sequence { terms: bits::bytes(&octets, field, options.bit_order)?, offset: 0, ..written })
}

/// The content of Python's `b'...'`: text if it holds only digits, else bits over GF(2) and a term a byte elsewhere.
fn of_literal(content: &[u8], field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    let is_text = content.iter().all(|byte| byte.is_ascii_digit() || b" ,-\r\n".contains(byte));
    match options.format {
        Some(Format::Bytes | Format::Octets) => {}
        None if !is_text => {}
        _ => return of_file(content, field, options, control),
    }
    if !is_binary(field) {
        let words: Vec<u64> = content.iter().map(|&byte| byte.into()).collect();
        let mut sequence = Sequence::from(Vector::from_words(field, &words)?);
        let warning = "each byte is one term; for its bits, add --format bytes";
        sequence.warnings.extend((field.size() != Some(256)).then(|| warning.into()));
        return Ok(sequence);
    }
    let mut sequence = Sequence::from(bits::bytes(content, field, options.bit_order.or(Some(BitOrder::Msb)))?);
    let warning = "the highest bit of each byte is taken first; say --bit-order msb or lsb";
    sequence.warnings.extend(options.bit_order.is_none().then(|| warning.into()));
    Ok(sequence)
}
