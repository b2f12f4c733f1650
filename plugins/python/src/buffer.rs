//! Integers straight from a buffer of one dimension, whatever their width, stride and byte order.

use pyo3::buffer::PyUntypedBuffer;
use pyo3::prelude::*;
use recurra::{Field, Result, Vector};

use crate::error::Raise;

/// So many words stay in the fastest cache on their way to a vector.
const BATCH: usize = 2048;

/// The entries, if the object is such a buffer.
pub fn read(object: &Bound<PyAny>, field: &Field) -> PyResult<Option<Vector>> {
    let Ok(buffer) = PyUntypedBuffer::get(object) else { return Ok(None) };
    let (is_big_endian, letter) = match *buffer.format().to_bytes() {
        [letter] | [b'@' | b'=', letter] => (cfg!(target_endian = "big"), letter),
        [b'<', letter] => (false, letter),
        [b'>' | b'!', letter] => (true, letter),
        _ => return Ok(None),
    };
    if buffer.dimensions() != 1 || buffer.suboffsets().is_some() || !b"bBhHiIlLqQnN?".contains(&letter) {
        return Ok(None);
    }
    let layout = Layout { is_big_endian, is_signed: letter.is_ascii_lowercase() };
    let read = match buffer.item_size() {
        1 => entries::<1>,
        2 => entries::<2>,
        4 => entries::<4>,
        8 => entries::<8>,
        _ => return Ok(None),
    };
    read(&buffer, layout, field).map(Some).or_raise(object.py())
}

#[derive(Clone, Copy)]
struct Layout {
    is_big_endian: bool,
    is_signed: bool,
}

fn entries<const BYTES: usize>(buffer: &PyUntypedBuffer, layout: Layout, field: &Field) -> Result<Vector> {
    let count = buffer.item_count();
    let stride = buffer.strides()[0];
    let first = buffer.buf_ptr().cast::<[u8; BYTES]>();
    let unused = 64 - 8 * BYTES;
    let word = |position: usize| {
        let mut bytes = [0; 8];
        // SAFETY: until `buffer` is dropped, its exporter keeps `count` items of this size at this stride.
        bytes[..BYTES].copy_from_slice(&unsafe { first.byte_offset(position as isize * stride).read() });
        let high = if layout.is_big_endian { u64::from_be_bytes(bytes) } else { u64::from_le_bytes(bytes) << unused };
        if layout.is_signed { (high as i64 >> unused) as u64 } else { high >> unused }
    };
    let mut vector = Vector::new(field);
    let mut batch = Vec::with_capacity(BATCH.min(count));
    for start in (0..count).step_by(BATCH) {
        batch.clear();
        batch.extend((start..count.min(start + BATCH)).map(word));
        let has_negatives = layout.is_signed && (batch.iter().fold(0, |all, word| all | word) as i64) < 0;
        match field.size().filter(|_| field.degree() == 1) {
            _ if !has_negatives => vector.extend_words(&batch)?,
            Some(modulus) => {
                let negatives = batch.iter_mut().filter(|word| (**word as i64) < 0);
                negatives.for_each(|word| *word = modulus - word.wrapping_neg() % modulus);
                vector.extend_words(&batch)?;
            }
            None => batch.iter().try_for_each(|&word| vector.push_number(word as i64))?,
        }
    }
    Ok(vector)
}
