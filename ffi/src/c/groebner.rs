//! Gröbner bases of ideals of any dimension.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

use recurra::groebner::{Problem, Want};
use recurra::{Control, Limit, Polynomial, Result, Ring, Term, Vector};

use super::basis::{RecurraBasis, RecurraRing};
use super::control::{RecurraControl, under};
use super::pointers::{give_handle, given, items, text};
use super::status::status;
use super::vector::RecurraVector;
use crate::guard::input;

impl RecurraBasis {
    fn uncounted(ring: &Ring, polynomials: Vec<Polynomial>) -> Self {
        Self { ring: ring.clone(), polynomials, dimension: usize::MAX }
    }
}

/// `exponents` has one for each variable, term after term. Without `components`, all terms are in the first.
pub(crate) fn polynomial(
    ring: &Ring,
    coefficients: &Vector,
    exponents: &[u32],
    components: &[u32],
) -> Result<Polynomial> {
    let count = coefficients.len();
    let width = ring.variables().len();
    if coefficients.field() != ring.field() {
        return Err(input(format!("the coefficients are in {}, not in {}", coefficients.field(), ring.field())));
    }
    if exponents.len() != count * width || ![0, count].contains(&components.len()) {
        return Err(input(format!("{count} terms need {} exponents, and 0 or {count} components", count * width)));
    }
    Control::new().check(Limit::Exponent, exponents.iter().copied().max().unwrap_or(0), "an exponent")?;
    let term = |k| Term::new(&exponents[k * width..][..width], components.get(k).map_or(0, |&own| own as usize));
    Polynomial::new((0..count).map(term).collect(), coefficients, ring.order())
}

/// The reduced basis; or, if there are targets, their normal forms.
pub(crate) fn groebner_part(
    problem: Problem,
    targets: Option<Vec<Polynomial>>,
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let part = match targets {
        Some(targets) => problem.with_reduce(targets).with_want([Want::Reduced]).solve(control)?.reduced,
        None => problem.with_want([Want::GroebnerBasis]).solve(control)?.groebner_basis,
    };
    Ok(part.unwrap_or_default())
}

fn solve(
    generators: Option<&RecurraBasis>,
    targets: Option<&RecurraBasis>,
    control: Option<&RecurraControl>,
) -> Result<RecurraBasis> {
    let RecurraBasis { ring, polynomials, .. } = given(generators, "generators")?;
    if targets.is_some_and(|targets| targets.ring != *ring) {
        return Err(input("the targets belong to another ring"));
    }
    let problem = Problem::new(ring, polynomials.clone());
    let targets = targets.map(|targets| targets.polynomials.clone());
    Ok(RecurraBasis::uncounted(ring, under(control, |control| groebner_part(problem, targets, control))?))
}

/// Starts an empty list of polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_basis_new(
    ring: Option<&RecurraRing>,
    out: Option<&mut MaybeUninit<*mut RecurraBasis>>,
) -> c_int {
    give_handle(out, || Ok(RecurraBasis::uncounted(&given(ring, "ring")?.0, Vec::new())))
}

fn push(basis: Option<&mut RecurraBasis>, make: impl FnOnce(&Ring) -> Result<Polynomial>) -> c_int {
    status(|| {
        let basis = given(basis, "basis")?;
        basis.polynomials.push(make(&basis.ring)?);
        basis.dimension = usize::MAX;
        Ok(())
    })
}

/// Appends a polynomial such as "x^2 - 3*y".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_basis_push_text(basis: Option<&mut RecurraBasis>, polynomial: *const c_char) -> c_int {
    // SAFETY: the header's contract.
    push(basis, |ring| ring.parse(unsafe { text(polynomial, "polynomial") }?, &Control::new()))
}

/// Appends a polynomial by its terms, in any order. `exponents` has one for each variable, term after term.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_basis_push_terms(
    basis: Option<&mut RecurraBasis>,
    coefficients: Option<&RecurraVector>,
    exponents: *const u32,
) -> c_int {
    push(basis, |ring| {
        let RecurraVector(coefficients) = given(coefficients, "coefficients")?;
        // SAFETY: the header's contract.
        let exponents = unsafe { items(exponents, coefficients.len() * ring.variables().len(), "exponents") }?;
        polynomial(ring, coefficients, exponents, &[])
    })
}

/// Finds the reduced Groebner basis of the ideal, in any dimension.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_groebner_basis(
    generators: Option<&RecurraBasis>,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraBasis>>,
) -> c_int {
    give_handle(out, || solve(generators, None, control))
}

/// Finds the normal form of each target modulo the generators, which need not be a Groebner basis.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_normal_forms(
    generators: Option<&RecurraBasis>,
    targets: Option<&RecurraBasis>,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraBasis>>,
) -> c_int {
    give_handle(out, || solve(generators, Some(given(targets, "targets")?), control))
}
