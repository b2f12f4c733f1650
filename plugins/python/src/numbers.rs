//! `int` and `Fraction` of any size, which Python would refuse to turn into text.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyList, PyType};
use recurra::{Control, Field, Limit, Number, Vector};

use crate::error::Raise;

pub fn from_python(integer: &Bound<PyInt>) -> PyResult<Number> {
    if let Ok(word) = integer.extract::<i64>() {
        return Ok(word.into());
    }
    let limbs = integer.call_method0("bit_length")?.extract::<usize>()?.div_ceil(64);
    let bytes = integer.abs()?.call_method1("to_bytes", (8 * limbs, "little"))?;
    let (words, _) = bytes.cast::<PyBytes>()?.as_bytes().as_chunks();
    Ok(Number::from_limbs(integer.lt(0)?, &words.iter().map(|&word| u64::from_le_bytes(word)).collect::<Vec<_>>()))
}

pub fn to_python<'py>(py: Python<'py>, number: &Number) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let size = of_limbs(py, number.numerator_limbs())?;
    let numerator = if number.is_negative() { size.neg()? } else { size };
    if number.is_integer() {
        return Ok(numerator);
    }
    FRACTION.import(py, "fractions", "Fraction")?.call1((numerator, of_limbs(py, number.denominator_limbs())?))
}

fn of_limbs<'py>(py: Python<'py>, limbs: &[u64]) -> PyResult<Bound<'py, PyAny>> {
    if limbs.len() <= 1 {
        return Ok(PyInt::new(py, limbs.first().copied().unwrap_or(0)).into_any());
    }
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    py.get_type::<PyInt>().call_method1("from_bytes", (PyBytes::new(py, &bytes), "little"))
}

pub fn to_list<'py>(py: Python<'py>, elements: &Vector) -> PyResult<Bound<'py, PyList>> {
    match elements.to_words() {
        Some(words) => PyList::new(py, words),
        None => PyList::new(
            py,
            elements.iter().map(|element| to_python(py, &element.number())).collect::<PyResult<Vec<_>>>()?,
        ),
    }
}

/// The text of an integer.
#[pyfunction]
pub fn decimal(integer: &Bound<PyInt>) -> PyResult<String> {
    let number = from_python(integer)?;
    Ok(integer.py().detach(|| number.to_string()))
}

/// The integer in a text.
#[pyfunction]
pub fn integer<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(word) = text.parse::<i64>() {
        return Ok(PyInt::new(py, word).into_any());
    }
    let mut single = Vector::new(&Field::rationals());
    py.detach(|| single.push_text_with(text, &unlimited())).or_raise(py)?;
    to_list(py, &single)?.get_item(0)
}

/// For reading the library's own answers, which have passed the caller's limits.
pub fn unlimited() -> Control {
    [Limit::NumberBits, Limit::Exponent, Limit::Size]
        .into_iter()
        .fold(Control::new(), |control, limit| control.with_limit(limit, u64::MAX))
}
