//! Fields, and vectors of their elements in bulk.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

use recurra::{Control, Field, Result, Vector};

use super::pointers::{copy_out, give_handle, give_text, given, items, text, texts};
use super::status::status;
use crate::guard::input;

/// QQ, a finite field, or the integers modulo m.
pub struct RecurraField(pub(crate) Field);

/// Elements of one field.
#[derive(Clone)]
pub struct RecurraVector(pub(crate) Vector);

impl RecurraField {
    pub(crate) fn parse(name: &str, modulus: Option<&str>) -> Result<Self> {
        Field::parse(name, modulus, &Control::new()).map(Self)
    }
}

impl RecurraVector {
    pub(crate) fn from_integers(field: &Field, integers: &[i64]) -> Result<Self> {
        let mut vector = Vector::new(field);
        for (position, &integer) in integers.iter().enumerate() {
            let pushed = match u64::try_from(integer) {
                Ok(word) => vector.push_word(word),
                Err(_) => vector.push_text(&integer.to_string()),
            };
            pushed.map_err(|error| error.at(format_args!("position {position}")))?;
        }
        Ok(Self(vector))
    }

    pub(crate) fn parse(field: &Field, texts: &[impl AsRef<str>]) -> Result<Self> {
        let mut vector = Vector::new(field);
        for (position, text) in texts.iter().enumerate() {
            vector.push_text(text.as_ref()).map_err(|error| error.at(format_args!("position {position}")))?;
        }
        Ok(Self(vector))
    }

    pub(crate) fn to_words(&self) -> Result<Vec<u64>> {
        self.0.to_words().ok_or_else(|| input("an element is not a whole number from 0 to 2^64 - 1"))
    }

    pub(crate) fn to_bits(&self) -> Result<Vec<u64>> {
        if self.0.field().size() != Some(2) {
            return Err(input(format!("the vector is over {}, so it has no bits", self.0.field())));
        }
        Ok(self.to_words()?.chunks(64).map(|bits| bits.iter().rfold(0, |word, bit| word << 1 | bit)).collect())
    }
}

/// # Safety
/// `pointer` is null or points to `count` handles, each null or valid.
pub(super) unsafe fn vectors(pointer: *const *const RecurraVector, count: usize, name: &str) -> Result<Vec<Vector>> {
    // SAFETY: by the contract, and since a nullable reference is laid out as a pointer.
    let handles = unsafe { items(pointer.cast::<Option<&RecurraVector>>(), count, name) }?;
    handles.iter().zip(0..).map(|(&handle, i)| Ok(given(handle, &format!("{name}[{i}]"))?.0.clone())).collect()
}

/// Reads "QQ", "GF(7)", "GF(2^8)" or "ZZ/360". `modulus` is an extension's polynomial in a, or null for Conway's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_field_new(
    name: *const c_char,
    modulus: *const c_char,
    out: Option<&mut MaybeUninit<*mut RecurraField>>,
) -> c_int {
    // SAFETY: the header's contract.
    give_handle(out, || unsafe {
        RecurraField::parse(text(name, "name")?, (!modulus.is_null()).then(|| text(modulus, "modulus")).transpose()?)
    })
}

/// Frees a field. What was made from it stays valid.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_field_free(field: Option<Box<RecurraField>>) {
    drop(field);
}

/// Copies whole numbers. GF(p) reduces them, and GF(p^k) takes their base-p digits as coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_vector_from_words(
    field: Option<&RecurraField>,
    words: *const u64,
    count: usize,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        Vector::from_words(&given(field, "field")?.0, unsafe { items(words, count, "words") }?).map(RecurraVector)
    })
}

/// The same for signed numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_vector_from_integers(
    field: Option<&RecurraField>,
    integers: *const i64,
    count: usize,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        RecurraVector::from_integers(&given(field, "field")?.0, unsafe { items(integers, count, "integers") }?)
    })
}

/// Copies `count` elements of GF(2), 64 to a word, lowest bit first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_vector_from_bits(
    words: *const u64,
    count: usize,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        Vector::from_bits(unsafe { items(words, count.div_ceil(64), "words") }?, count).map(RecurraVector)
    })
}

/// Reads elements such as "-3/4" or "a^2+1".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_vector_parse(
    field: Option<&RecurraField>,
    elements: *const *const c_char,
    count: usize,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        RecurraVector::parse(&given(field, "field")?.0, &unsafe { texts(elements, count, "elements") }?)
    })
}

/// Frees a vector.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_vector_free(vector: Option<Box<RecurraVector>>) {
    drop(vector);
}

/// The number of elements.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_vector_length(vector: Option<&RecurraVector>) -> usize {
    vector.map_or(0, |vector| vector.0.len())
}

/// Writes a word for each element. Fails if one does not fit, or if `capacity` words are too few.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_vector_words(vector: Option<&RecurraVector>, out: *mut u64, capacity: usize) -> c_int {
    // SAFETY: the header's contract.
    status(|| unsafe { copy_out(&given(vector, "vector")?.to_words()?, out, capacity) })
}

/// Writes elements of GF(2), 64 to a word, lowest bit first. `capacity` counts words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_vector_bits(vector: Option<&RecurraVector>, out: *mut u64, capacity: usize) -> c_int {
    // SAFETY: the header's contract.
    status(|| unsafe { copy_out(&given(vector, "vector")?.to_bits()?, out, capacity) })
}

/// The text of one element, for recurra_string_free().
#[unsafe(no_mangle)]
pub extern "C" fn recurra_vector_text(
    vector: Option<&RecurraVector>,
    position: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> c_int {
    give_text(out, || {
        let element = given(vector, "vector")?.0.get(position);
        Ok(element.ok_or_else(|| input(format!("the vector has no position {position}")))?.to_string())
    })
}
