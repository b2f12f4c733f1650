//! Equations with polynomial coefficients, guessed from data.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

use recurra::array::Table;
use recurra::guess::{Equation, Problem, TableProblem, Want};
use recurra::{Control, Result, Vector};

use super::control::{RecurraControl, under};
use super::pointers::{give_handle, give_optional_handle, give_optional_text, give_text, given, items};
use super::vector::RecurraVector;
use crate::guard::input;

/// p_0(n) a(n) + ... + p_r(n) a(n+r) = 0.
pub const RECURRA_RECURRENCE: c_int = 0;
/// p_0(x) f + p_1(x) f' + ... = 0, where f is the generating function.
pub const RECURRA_DIFFERENTIAL: c_int = 1;
/// p_0(x) + p_1(x) f + ... + p_r(x) f^r = 0.
pub const RECURRA_ALGEBRAIC: c_int = 2;

/// An equation that the terms of a sequence confirm.
pub struct RecurraEquation(Equation);

pub(crate) fn guessed(terms: &Vector, kind: c_int, offset: i64, control: &Control) -> Result<Option<Equation>> {
    let answer = |part| Problem::new(terms.clone()).with_offset(offset).with_want([part]).solve(control);
    match kind {
        RECURRA_RECURRENCE => Ok(answer(Want::Recurrence)?.recurrence),
        RECURRA_DIFFERENTIAL => Ok(answer(Want::DifferentialEquation)?.differential_equation),
        RECURRA_ALGEBRAIC => Ok(answer(Want::AlgebraicEquation)?.algebraic_equation),
        _ => Err(input(format!("{kind} is no kind of equation"))),
    }
}

/// Looks for an equation of that kind, such as RECURRA_RECURRENCE. `offset` is the index of the first term. If the
/// terms confirm none, it succeeds and sets `*out` to null.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_guess(
    terms: Option<&RecurraVector>,
    kind: c_int,
    offset: i64,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraEquation>>,
) -> c_int {
    give_optional_handle(out, || {
        let RecurraVector(terms) = given(terms, "terms")?;
        Ok(under(control, |control| guessed(terms, kind, offset, control))?.map(RecurraEquation))
    })
}

/// Frees an equation.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_equation_free(equation: Option<Box<RecurraEquation>>) {
    drop(equation);
}

/// The r of its last coefficient p_r.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_equation_order(equation: Option<&RecurraEquation>) -> usize {
    equation.map_or(0, |equation| equation.0.order())
}

/// The first n at which a recurrence holds.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_equation_from(equation: Option<&RecurraEquation>) -> i64 {
    equation.map_or(0, |equation| equation.0.from)
}

/// The equations checked beyond those that determine it.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_equation_surplus(equation: Option<&RecurraEquation>) -> usize {
    equation.map_or(0, |equation| equation.0.surplus)
}

/// The polynomial p_position, constant first, as a new vector.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_equation_coefficient(
    equation: Option<&RecurraEquation>,
    position: usize,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || {
        let coefficient = given(equation, "equation")?.0.coefficients.get(position).cloned();
        coefficient.map(RecurraVector).ok_or_else(|| input(format!("the equation has no position {position}")))
    })
}

/// The side of the equation that vanishes, for recurra_string_free().
#[unsafe(no_mangle)]
pub extern "C" fn recurra_equation_text(
    equation: Option<&RecurraEquation>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> c_int {
    give_text(out, || Ok(given(equation, "equation")?.0.to_string()))
}

/// Sets `*out` to the equations that a table confirms, as the text of a system file, for recurra_string_free(); or to
/// null if it confirms none. `shape` has `dimension` extents, and the last runs fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_guess_equations(
    shape: *const usize,
    dimension: usize,
    entries: Option<&RecurraVector>,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> c_int {
    give_optional_text(out, || {
        // SAFETY: the header's contract.
        let table = Table::new(unsafe { items(shape, dimension, "shape") }?, given(entries, "entries")?.0.clone())?;
        let answer = under(control, |control| TableProblem::new(table).solve(control))?;
        Ok((!answer.equations().is_empty()).then(|| answer.to_system_file()))
    })
}
