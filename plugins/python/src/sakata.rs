//! Sakata's algorithm, entry by entry.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use recurra::{Control, Element, Ring, array};

use crate::error::Raise;
use crate::numbers::to_python;
use crate::polynomials::ring;
use crate::supervisor::{Settings, locked};
use crate::values::{self, Field};

#[pyclass(frozen, module = "recurra._native")]
pub struct Sakata {
    ring: Ring,
    solver: Arc<Mutex<array::Sakata>>,
}

/// A relation's leading exponents, the array that it is about, the entry that it expects, and whether it must.
type Prediction<'py> = (Vec<u32>, usize, Bound<'py, PyAny>, bool);

#[pymethods]
impl Sakata {
    #[new]
    fn new(py: Python, field: &Field, variables: Vec<String>, order: &str, arrays: usize) -> PyResult<Self> {
        let ring = ring(field, variables, order).or_raise(py)?;
        let solver = array::Sakata::vectors(&ring, arrays, 1).or_raise(py)?;
        Ok(Self { ring, solver: Arc::new(Mutex::new(solver)) })
    }

    fn next_index(&self, py: Python) -> Vec<u32> {
        py.detach(|| locked(&self.solver).next_index().to_vec())
    }

    fn push(&self, py: Python, entries: &Bound<PyAny>, settings: Settings) -> PyResult<()> {
        let entries: Vec<Element> = values::required(entries, self.ring.field(), &Control::new())?.iter().collect();
        let solver = self.solver.clone();
        settings.supervise(py, move |control| locked(&solver).push(&entries, control))
    }

    fn relations(&self, py: Python, settings: Settings) -> PyResult<Vec<String>> {
        let solver = self.solver.clone();
        let relations = settings.supervise(py, move |control| locked(&solver).relations(control))?;
        Ok(relations.iter().map(|relation| self.ring.format(relation)).collect())
    }

    fn staircase(&self, py: Python) -> Vec<String> {
        py.detach(|| locked(&self.solver).staircase().iter().map(|term| self.ring.format_monomial(term)).collect())
    }

    fn predictions<'py>(&self, py: Python<'py>) -> PyResult<Vec<Prediction<'py>>> {
        let convert = |own: array::Prediction| {
            Ok((own.lead.exponents().to_vec(), own.vector, to_python(py, &own.value.number())?, own.determined))
        };
        py.detach(|| locked(&self.solver).predictions()).into_iter().map(convert).collect()
    }
}
