//! Difference systems and families of integrals, from the text of a system file.

use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;
use std::ptr;

use recurra::recurrence::{self, ClosedForm, Recurrence};
use recurra::system::{Definition, Want};
use recurra::{Control, Result, Vector, family, integrals, sequence};

use super::control::{RecurraControl, under};
use super::pointers::{c_string, give_handle, give_optional_text, given, text, texts};
use super::vector::RecurraVector;
use crate::guard::input;

/// A list of texts.
pub struct RecurraTexts(Vec<CString>);

fn reduced(system: &str, targets: &[&str], control: &Control) -> Result<Vec<String>> {
    if family::Definition::is_meant(system, targets, control) {
        let problem = family::Definition::parse(system, control)?.with_reduce(targets).check(control)?;
        let answer = problem.with_want([integrals::Want::Reduced]).solve(control)?;
        return Ok(answer.reduced().unwrap_or_default().iter().map(|own| family::show(&answer, own)).collect());
    }
    let definition = Definition::parse(system, control)?.with_reduce(targets).with_want([Want::Reduced]);
    let answer = recurrence::Problem::new(&definition, control)?.solve(control)?;
    let forms =
        |system: &recurra::system::Answer| system.reduced().into_iter().flatten().map(|own| system.show(own)).collect();
    let forms: Vec<String> = answer.system().map(forms).unwrap_or_default();
    match answer.values() {
        [] => Ok(forms),
        values if forms.is_empty() => Ok(values.iter().map(|value| value.text().to_owned()).collect()),
        _ => Err(input("the targets must all have whole-number indices, or none")),
    }
}

pub(crate) fn closed_forms(definition: Definition, control: &Control) -> Result<Vec<Option<ClosedForm>>> {
    let answer = recurrence::Problem::new(&definition.with_want([Want::ClosedForms]), control)?.solve(control)?;
    Ok(answer.closed_forms().unwrap_or_default().to_vec())
}

pub(crate) fn sequence_closed_form(terms: &Vector, control: &Control) -> Result<Option<ClosedForm>> {
    let shortest = sequence::Problem::new(vec![terms.clone()]).solve(control)?;
    ClosedForm::of(&Recurrence::constant(&shortest.minimal_polynomial, terms, 0)?, control)
}

/// Reduces the file's own targets and then these: "f(n+2)" to its normal form, "a(50)" to its value, and "J(2,1)" to
/// master integrals. `system` is the text of a system file, or bare equations such as "a(n) = 2*a(n-1), a(0) = 1".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_reduce(
    system: *const c_char,
    targets: *const *const c_char,
    count: usize,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraTexts>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        let (system, targets) = unsafe { (text(system, "system")?, texts(targets, count, "targets")?) };
        let found = under(control, |control| reduced(system, &targets, control))?;
        Ok(RecurraTexts(found.into_iter().map(c_string).collect()))
    })
}

/// Frees a list of texts.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_texts_free(texts: Option<Box<RecurraTexts>>) {
    drop(texts);
}

/// The number of texts.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_texts_length(texts: Option<&RecurraTexts>) -> usize {
    texts.map_or(0, |texts| texts.0.len())
}

/// One text, which the list keeps; null if it has no such position.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_texts_get(texts: Option<&RecurraTexts>, position: usize) -> *const c_char {
    texts.and_then(|texts| texts.0.get(position)).map_or(ptr::null(), |text| text.as_ptr())
}

fn give_closed_form(
    formula: Option<&mut MaybeUninit<*mut c_char>>,
    from: Option<&mut MaybeUninit<i64>>,
    find: impl FnOnce() -> Result<Option<ClosedForm>>,
) -> c_int {
    give_optional_text(formula, || {
        let from = given(from, "from")?;
        let form = find()?;
        from.write(form.as_ref().map_or(0, |form| form.from()));
        Ok(form.map(|form| form.formula().to_owned()))
    })
}

/// Finds the closed form of the function at that position of a system with initial values. Sets `*out` to the formula,
/// for recurra_string_free(), and `*from` to the first index at which it holds; or `*out` to null if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_closed_form(
    system: *const c_char,
    function: usize,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    from: Option<&mut MaybeUninit<i64>>,
) -> c_int {
    give_closed_form(out, from, || {
        // SAFETY: the header's contract.
        let system = unsafe { text(system, "system") }?;
        let forms = under(control, |control| closed_forms(Definition::parse(system, control)?, control))?;
        forms.into_iter().nth(function).ok_or_else(|| input(format!("the system has no function {function}")))
    })
}

/// The same, in n, for the shortest recurrence of terms over QQ.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_sequence_closed_form(
    terms: Option<&RecurraVector>,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    from: Option<&mut MaybeUninit<i64>>,
) -> c_int {
    give_closed_form(out, from, || {
        let RecurraVector(terms) = given(terms, "terms")?;
        under(control, |control| sequence_closed_form(terms, control))
    })
}
