//! Shortest recurrences, at once or term by term.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use recurra::sequence::{Answer, Problem, Synthesizer};

use super::control::{RecurraControl, under};
use super::pointers::{copy_out, give_handle, given};
use super::status::status;
use super::vector::{RecurraField, RecurraVector, vectors};

/// A shortest recurrence.
pub struct RecurraRecurrence(Answer);

/// Finds the shortest recurrence of a sequence that arrives piece by piece.
pub struct RecurraSynthesizer(pub(crate) Synthesizer);

/// Finds the shortest recurrence that fits all the sequences.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_shortest_recurrence(
    sequences: *const *const RecurraVector,
    count: usize,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraRecurrence>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        let problem = Problem::new(unsafe { vectors(sequences, count, "sequences") }?);
        under(control, |control| problem.solve(control)).map(RecurraRecurrence)
    })
}

/// Writes the linear complexity after each term.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_complexity_profile(
    sequence: Option<&RecurraVector>,
    control: Option<&RecurraControl>,
    out: *mut usize,
    capacity: usize,
) -> c_int {
    status(|| {
        let problem = Problem::new(vec![given(sequence, "sequence")?.0.clone()]).also(recurra::sequence::Want::Profile);
        let profile = under(control, |control| problem.solve(control))?.profile;
        // SAFETY: the header's contract.
        unsafe { copy_out(&profile.unwrap_or_default(), out, capacity) }
    })
}

/// Frees a recurrence.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_recurrence_free(recurrence: Option<Box<RecurraRecurrence>>) {
    drop(recurrence);
}

/// The linear complexity: the degree of the minimal polynomial.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_recurrence_complexity(recurrence: Option<&RecurraRecurrence>) -> usize {
    recurrence.map_or(0, |recurrence| recurrence.0.linear_complexity)
}

/// Whether no other polynomial of that degree fits.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_recurrence_unique(recurrence: Option<&RecurraRecurrence>) -> bool {
    recurrence.is_some_and(|recurrence| recurrence.0.unique)
}

/// The equations checked, minus the linear complexity.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_recurrence_surplus(recurrence: Option<&RecurraRecurrence>) -> i64 {
    recurrence.map_or(0, |recurrence| recurrence.0.surplus)
}

/// The coefficients of the minimal polynomial, constant first, as a new vector.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_recurrence_polynomial(
    recurrence: Option<&RecurraRecurrence>,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || Ok(RecurraVector(given(recurrence, "recurrence")?.0.minimal_polynomial.clone())))
}

/// Starts with no terms.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_synthesizer_new(
    field: Option<&RecurraField>,
    out: Option<&mut MaybeUninit<*mut RecurraSynthesizer>>,
) -> c_int {
    give_handle(out, || Ok(RecurraSynthesizer(Synthesizer::new(&given(field, "field")?.0))))
}

/// Frees a synthesizer.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_synthesizer_free(synthesizer: Option<Box<RecurraSynthesizer>>) {
    drop(synthesizer);
}

/// Appends terms. The work is done when an answer is asked for.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_synthesizer_push(
    synthesizer: Option<&mut RecurraSynthesizer>,
    terms: Option<&RecurraVector>,
) -> c_int {
    status(|| given(synthesizer, "synthesizer")?.0.extend(&given(terms, "terms")?.0))
}

/// The shortest recurrence of the terms so far.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_synthesizer_recurrence(
    synthesizer: Option<&mut RecurraSynthesizer>,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraRecurrence>>,
) -> c_int {
    give_handle(out, || {
        let synthesizer = &mut given(synthesizer, "synthesizer")?.0;
        under(control, |control| synthesizer.answer(control)).map(RecurraRecurrence)
    })
}
