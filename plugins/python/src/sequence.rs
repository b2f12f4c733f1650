//! The shortest recurrence, at once and term by term.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use recurra::sequence::{self, Answer, Problem};
use recurra::{Control, Result, Vector};

use crate::error::Raise;
use crate::numbers::to_list;
use crate::supervisor::{Settings, locked};
use crate::values::{self, Field};

/// So many products of words take about as long as starting a thread.
const BRIEF_PRODUCTS: usize = 1 << 14;
/// Over QQ, so many terms of one word each need a few dozen primes at most.
const BRIEF_RATIONAL_TERMS: usize = 24;

#[pyclass(frozen, module = "recurra._native")]
pub struct Shortest {
    problem: Problem,
    answer: Answer,
}

#[pymethods]
impl Shortest {
    #[getter]
    fn linear_complexity(&self) -> usize {
        self.answer.linear_complexity
    }

    #[getter]
    fn unique(&self) -> bool {
        self.answer.unique
    }

    #[getter]
    fn surplus(&self) -> i64 {
        self.answer.surplus
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        to_list(py, &self.answer.minimal_polynomial)
    }

    fn text(&self, py: Python) -> String {
        py.detach(|| self.answer.minimal_polynomial.format_polynomial("x"))
    }

    fn sequences<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        self.problem.sequences().iter().map(|terms| to_list(py, terms)).collect()
    }
}

/// None if some sequence has to be converted first.
#[pyfunction]
pub fn shortest(
    sequences: &Bound<PyTuple>,
    field: &Field,
    takes_text: bool,
    settings: Settings,
) -> PyResult<Option<Shortest>> {
    let py = sequences.py();
    let control = Control::new();
    let vectors = sequences.iter().map(|terms| values::vector(&terms, &field.0, takes_text, &control));
    let Some(vectors) = vectors.collect::<PyResult<Option<Vec<Vector>>>>()? else { return Ok(None) };
    let is_brief = matches!(&vectors[..], [terms] if is_brief(terms, terms.len()));
    let problem = Problem::new(vectors);
    let solve = move |control: &Control| Ok(Some(Shortest { answer: problem.solve(control)?, problem }));
    if is_brief { settings.at_once(py, solve) } else { settings.supervise(py, solve) }
}

/// Whether the last `unread` terms are surely taken in quickly.
fn is_brief(terms: &Vector, unread: usize) -> bool {
    let field = terms.field();
    if field.is_rationals() {
        let is_small = |term: recurra::Element| term.number().to_i128().is_some();
        return terms.len() <= BRIEF_RATIONAL_TERMS && terms.iter().all(is_small);
    }
    field.size().is_some() && terms.len().saturating_mul(unread.max(1) * field.degree()) <= BRIEF_PRODUCTS
}

struct State {
    synthesizer: sequence::Synthesizer,
    /// The number of terms at the last question.
    read: usize,
}

#[pyclass(frozen, module = "recurra._native")]
pub struct Synthesizer {
    field: recurra::Field,
    state: Arc<Mutex<State>>,
}

#[pymethods]
impl Synthesizer {
    #[new]
    fn new(field: &Field) -> Self {
        let state = State { synthesizer: sequence::Synthesizer::new(&field.0), read: 0 };
        Self { field: field.0.clone(), state: Arc::new(Mutex::new(state)) }
    }

    fn extend(&self, py: Python, terms: &Bound<PyAny>) -> PyResult<()> {
        let terms = values::required(terms, &self.field, &Control::new())?;
        py.detach(|| locked(&self.state).synthesizer.extend(&terms)).or_raise(py)
    }

    fn __len__(&self, py: Python) -> usize {
        py.detach(|| locked(&self.state).synthesizer.terms().len())
    }

    fn linear_complexity(&self, py: Python, settings: Settings) -> PyResult<usize> {
        self.ask(py, &settings, sequence::Synthesizer::linear_complexity)
    }

    fn answer(&self, py: Python, settings: Settings) -> PyResult<Shortest> {
        self.ask(py, &settings, |synthesizer, control| {
            Ok(Shortest {
                answer: synthesizer.answer(control)?,
                problem: Problem::new(vec![synthesizer.terms().clone()]),
            })
        })
    }
}

impl Synthesizer {
    fn ask<R: Send + 'static>(
        &self,
        py: Python,
        settings: &Settings,
        question: fn(&mut sequence::Synthesizer, &Control) -> Result<R>,
    ) -> PyResult<R> {
        let ask = move |state: &mut State, control: &Control| {
            // A question that fails leaves everything to be read again.
            state.read = 0;
            question(&mut state.synthesizer, control).inspect(|_| state.read = state.synthesizer.terms().len())
        };
        let is_quick =
            |state: &State| is_brief(state.synthesizer.terms(), state.synthesizer.terms().len() - state.read);
        if let Some(mut state) = self.state.try_lock().ok().filter(|state| is_quick(state)) {
            return settings.at_once(py, move |control| ask(&mut state, control));
        }
        let state = self.state.clone();
        settings.supervise(py, move |control| ask(&mut locked(&state), control))
    }
}
