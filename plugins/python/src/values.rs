//! Fields, and lists of their elements.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyList, PyString, PyTuple};
use recurra::{Control, Vector};

use crate::error::{Raise, refuse};
use crate::{buffer, numbers};

/// Ctrl-C is looked for once in so many entries.
const BETWEEN_SIGNALS: usize = 1 << 12;

#[pyclass(frozen, module = "recurra._native")]
pub struct Field(pub recurra::Field);

#[pymethods]
impl Field {
    #[new]
    fn new(py: Python, name: &str, modulus: Option<&str>) -> PyResult<Self> {
        let field = py.detach(|| recurra::Field::parse(name, modulus, &Control::new()));
        field.map(Self).map_err(|error| error.at("field")).or_raise(py)
    }

    #[getter]
    fn name(&self) -> String {
        self.0.to_string()
    }

    #[getter]
    fn modulus(&self) -> Option<String> {
        self.0.modulus()
    }

    /// The numbers that stand for these integers and texts.
    fn numbers<'py>(&self, entries: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        numbers::to_list(entries.py(), &required(entries, &self.0, &numbers::unlimited())?)
    }
}

/// The entries of a buffer of integers, or of a list or tuple of plain `int` and, if allowed, `str`.
pub fn vector(
    entries: &Bound<PyAny>,
    field: &recurra::Field,
    takes_text: bool,
    control: &Control,
) -> PyResult<Option<Vector>> {
    if !entries.is_exact_instance_of::<PyList>() && !entries.is_exact_instance_of::<PyTuple>() {
        return buffer::read(entries, field);
    }
    let mut vector = Vector::new(field);
    for (position, entry) in entries.try_iter()?.enumerate() {
        let entry = entry?;
        if position % BETWEEN_SIGNALS == BETWEEN_SIGNALS - 1 {
            entries.py().check_signals()?;
        }
        let pushed = if let Ok(integer) = entry.cast_exact::<PyInt>() {
            match integer.extract::<i64>() {
                Ok(word @ 0..) => vector.push_word(word as u64),
                _ => vector.push_number(numbers::from_python(integer)?),
            }
        } else if let (Ok(text), true) = (entry.cast::<PyString>(), takes_text) {
            vector.push_text_with(text.to_str()?, control)
        } else {
            return Ok(None);
        };
        pushed.map_err(|error| error.at(format_args!("term {position}"))).or_raise(entries.py())?;
    }
    Ok(Some(vector))
}

/// The same for entries that the package has converted.
pub fn required(entries: &Bound<PyAny>, field: &recurra::Field, control: &Control) -> PyResult<Vector> {
    vector(entries, field, true, control)?.map_or_else(|| refuse(entries.py(), "expected integers or texts"), Ok)
}

/// One byte for each bit.
#[pyfunction]
pub fn bits<'py>(py: Python<'py>, bytes: &[u8], highest_first: bool) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, bytes.len().saturating_mul(8), |bits| {
        for (bits, byte) in bits.as_chunks_mut::<8>().0.iter_mut().zip(bytes) {
            let byte = if highest_first { byte.reverse_bits() } else { *byte };
            *bits = std::array::from_fn(|place| byte >> place & 1);
        }
        Ok(())
    })
}
