//! The terms and pictures of polynomials that are held as text.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use recurra::{Order, Result, Ring};

use crate::display::plot;
use crate::display::staircase::Outline;
use crate::error::{Raise, refuse};
use crate::numbers::{to_list, unlimited};
use crate::values::Field;

pub fn ring(field: &Field, variables: Vec<String>, order: &str) -> Result<Ring> {
    let order = Order::parse(order, &variables).map_err(|error| error.at("order"))?;
    Ring::new(&field.0, variables, order).map_err(|error| error.at("variables"))
}

/// The coefficient of each tuple of exponents, greatest first.
#[pyfunction]
pub fn terms<'py>(
    py: Python<'py>,
    text: &str,
    field: &Field,
    variables: Vec<String>,
    order: &str,
) -> PyResult<Bound<'py, PyDict>> {
    let polynomial = py.detach(|| ring(field, variables, order)?.parse(text, &unlimited())).or_raise(py)?;
    let terms = PyDict::new(py);
    for (term, coefficient) in polynomial.terms().iter().zip(to_list(py, polynomial.coefficients())?) {
        terms.set_item(PyTuple::new(py, term.exponents())?, coefficient)?;
    }
    Ok(terms)
}

#[pyfunction]
pub fn infer_variables(py: Python, text: &str, field: &Field) -> PyResult<Vec<String>> {
    Ok(Ring::inferred(&field.0, text).or_raise(py)?.variables().to_vec())
}

#[pyfunction]
pub fn profile_picture(profile: Vec<usize>, field: &Field) -> String {
    plot::profile(&plot::title("Complexity profile", None, &field.0), &profile)
}

/// Each element of the basis is a list of components.
#[pyfunction]
pub fn staircase_picture(
    py: Python,
    basis: Vec<Vec<String>>,
    field: &Field,
    variables: Vec<String>,
    order: &str,
) -> PyResult<String> {
    let ring = ring(field, variables, order).or_raise(py)?;
    let [x, y] = ring.variables() else {
        return refuse(py, format!("a staircase is drawn in 2 variables, not {}", ring.variables().len()));
    };
    let rank = basis.first().map_or(1, Vec::len);
    let basis = basis.iter().map(|element| ring.parse_components(element, &unlimited())).collect::<Result<Vec<_>>>();
    let outlines = Outline::all(&ring, &basis.or_raise(py)?, rank).unwrap_or_default();
    Ok(plot::staircase(&plot::title("Staircase", None, &field.0), [x, y], &outlines))
}
