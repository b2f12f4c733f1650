//! Ideals in several variables: of arrays, of points, and Norton's.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

use recurra::array::{self, Sakata, Table};
use recurra::{Control, Field, Order, Polynomial, Result, Ring, Term, Vector, annihilator, extend, kernel};

use super::control::{RecurraControl, under};
use super::pointers::{copy_out, give_handle, give_text, given, items, text, texts};
use super::status::status;
use super::vector::{RecurraField, RecurraVector, vectors};
use crate::guard::input;

/// A field, named variables and a term order.
pub struct RecurraRing(pub(crate) Ring);

/// A list of polynomials. In a basis that a solver gives they are monic, by ascending leading term.
pub struct RecurraBasis {
    pub(crate) ring: Ring,
    pub(crate) polynomials: Vec<Polynomial>,
    pub(crate) dimension: usize,
}

/// Sakata's algorithm on an array that arrives entry by entry, in the ring's order.
pub struct RecurraSakata {
    pub(crate) ring: Ring,
    pub(crate) solver: Sakata,
}

impl RecurraRing {
    pub(crate) fn new(field: &Field, variables: Vec<String>, order: &str) -> Result<Self> {
        let order = Order::parse(order, &variables).map_err(|error| error.at("order"))?;
        Ring::new(field, variables, order).map(Self)
    }
}

impl RecurraBasis {
    pub(crate) fn annihilator(sequences: Vec<Vector>, control: &Control) -> Result<Self> {
        let problem = annihilator::Problem::new(sequences);
        let answer = problem.solve(control)?;
        let RecurraRing(ring) =
            RecurraRing::new(problem.sequences()[0].field(), vec!["x".into(), "z".into()], "grlex")?;
        let polynomial = |form: annihilator::Form| {
            let terms = (0..form.coefficients.len()).map(|i| Term::new(&[i as u32, (form.degree - i) as u32], 0));
            control.checkpoint().and_then(|()| Polynomial::new(terms.collect(), &form.coefficients, ring.order()))
        };
        let polynomials = answer.groebner_basis.into_iter().flatten().map(polynomial).collect::<Result<_>>()?;
        Ok(Self { ring, polynomials, dimension: answer.dimension as usize })
    }
}

impl RecurraSakata {
    pub(crate) fn new(ring: &Ring) -> Result<Self> {
        Ok(Self { ring: ring.clone(), solver: Sakata::new(ring)? })
    }

    pub(crate) fn push_all(&mut self, entries: &Vector, control: &Control) -> Result<()> {
        entries.iter().try_for_each(|entry| self.solver.push(&[entry], control))
    }
}

pub(crate) fn exponents(terms: &[Term]) -> Vec<u32> {
    terms.iter().flat_map(Term::exponents).copied().collect()
}

fn polynomial(basis: Option<&RecurraBasis>, position: usize) -> Result<&Polynomial> {
    given(basis, "basis")?
        .polynomials
        .get(position)
        .ok_or_else(|| input(format!("the basis has no position {position}")))
}

/// # Safety
/// `shape` is null or has an extent for each variable.
unsafe fn table(ring: &Ring, shape: *const usize, entries: Option<&RecurraVector>) -> Result<Table> {
    // SAFETY: by the contract.
    Table::new(unsafe { items(shape, ring.variables().len(), "shape") }?, given(entries, "entries")?.0.clone())
}

/// `order` is "grevlex", "grlex" or "lex", first variable greatest, or as in "grlex(y,x)" or "[[1,1],[0,1]]".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_ring_new(
    field: Option<&RecurraField>,
    variables: *const *const c_char,
    count: usize,
    order: *const c_char,
    out: Option<&mut MaybeUninit<*mut RecurraRing>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        let (variables, order) = unsafe { (texts(variables, count, "variables")?, text(order, "order")?) };
        RecurraRing::new(&given(field, "field")?.0, variables.into_iter().map(String::from).collect(), order)
    })
}

/// Frees a ring. What was made from it stays valid.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_ring_free(ring: Option<Box<RecurraRing>>) {
    drop(ring);
}

/// Finds Norton's homogeneous ideal of the sequences, in x and z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_annihilator(
    sequences: *const *const RecurraVector,
    count: usize,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraBasis>>,
) -> c_int {
    give_handle(out, || {
        // SAFETY: the header's contract.
        let sequences = unsafe { vectors(sequences, count, "sequences") }?;
        under(control, |control| RecurraBasis::annihilator(sequences, control))
    })
}

/// Finds the relations of a table, or of a period. `shape` has an extent for each variable; the last runs fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_array_relations(
    ring: Option<&RecurraRing>,
    shape: *const usize,
    entries: Option<&RecurraVector>,
    periodic: bool,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraBasis>>,
) -> c_int {
    give_handle(out, || {
        let ring = given(ring, "ring")?.0.clone();
        // SAFETY: the header's contract.
        let problem = array::Problem::new(&ring, unsafe { table(&ring, shape, entries) }?).with_periodic(periodic);
        let answer = under(control, |control| problem.solve(control))?;
        Ok(RecurraBasis { ring, polynomials: answer.relations, dimension: answer.linear_complexity })
    })
}

/// Finds the ideal of the points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_points_ideal(
    ring: Option<&RecurraRing>,
    points: *const *const RecurraVector,
    count: usize,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraBasis>>,
) -> c_int {
    give_handle(out, || {
        let ring = given(ring, "ring")?.0.clone();
        // SAFETY: the header's contract.
        let problem = kernel::Problem::points(&ring, unsafe { vectors(points, count, "points") }?);
        let answer = under(control, |control| problem.solve(control))?;
        Ok(RecurraBasis { ring, polynomials: answer.groebner_basis, dimension: answer.staircase.len() })
    })
}

/// Finds `count` entries of the array that satisfies the relations and starts with the table. `at` holds an index for
/// each variable, entry after entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_extend(
    relations: Option<&RecurraBasis>,
    shape: *const usize,
    entries: Option<&RecurraVector>,
    at: *const u64,
    count: usize,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || {
        let RecurraBasis { ring, polynomials, .. } = given(relations, "relations")?;
        let width = ring.variables().len();
        // SAFETY: the header's contract.
        let (known, at) = unsafe { (table(ring, shape, entries)?, items(at, count.saturating_mul(width), "at")?) };
        let problem = extend::Problem::new(ring, polynomials.clone(), known).at(at.chunks(width.max(1)).map(Vec::from));
        Ok(RecurraVector(under(control, |control| problem.solve(control))?.values.swap_remove(0)))
    })
}

/// Frees a basis.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_basis_free(basis: Option<Box<RecurraBasis>>) {
    drop(basis);
}

/// The number of polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_basis_length(basis: Option<&RecurraBasis>) -> usize {
    basis.map_or(0, |basis| basis.polynomials.len())
}

/// The size of the staircase of an annihilator, of relations or of the ideal of points; for other lists, SIZE_MAX.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_basis_dimension(basis: Option<&RecurraBasis>) -> usize {
    basis.map_or(0, |basis| basis.dimension)
}

/// The coefficients of one polynomial, leading term first, as a new vector.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_basis_coefficients(
    basis: Option<&RecurraBasis>,
    position: usize,
    out: Option<&mut MaybeUninit<*mut RecurraVector>>,
) -> c_int {
    give_handle(out, || Ok(RecurraVector(polynomial(basis, position)?.coefficients().clone())))
}

/// Writes the exponents of the same terms: one for each variable, term after term.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_basis_exponents(
    basis: Option<&RecurraBasis>,
    position: usize,
    out: *mut u32,
    capacity: usize,
) -> c_int {
    // SAFETY: the header's contract.
    status(|| unsafe { copy_out(&exponents(polynomial(basis, position)?.terms()), out, capacity) })
}

/// The text of one polynomial, for recurra_string_free().
#[unsafe(no_mangle)]
pub extern "C" fn recurra_basis_text(
    basis: Option<&RecurraBasis>,
    position: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> c_int {
    give_text(out, || Ok(given(basis, "basis")?.ring.format(polynomial(basis, position)?)))
}

/// Starts with no entries. The ring needs a degree order.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_sakata_new(
    ring: Option<&RecurraRing>,
    out: Option<&mut MaybeUninit<*mut RecurraSakata>>,
) -> c_int {
    give_handle(out, || RecurraSakata::new(&given(ring, "ring")?.0))
}

/// Frees the solver.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_sakata_free(sakata: Option<Box<RecurraSakata>>) {
    drop(sakata);
}

/// Writes the index of the entry that comes next, a number for each variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn recurra_sakata_next_index(
    sakata: Option<&RecurraSakata>,
    out: *mut u32,
    capacity: usize,
) -> c_int {
    // SAFETY: the header's contract.
    status(|| unsafe { copy_out(given(sakata, "sakata")?.solver.next_index(), out, capacity) })
}

/// Appends entries. After a failure, recurra_sakata_next_index() tells how many were taken.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_sakata_push(
    sakata: Option<&mut RecurraSakata>,
    entries: Option<&RecurraVector>,
    control: Option<&RecurraControl>,
) -> c_int {
    status(|| {
        let (sakata, entries) = (given(sakata, "sakata")?, given(entries, "entries")?);
        under(control, |control| sakata.push_all(&entries.0, control))
    })
}

/// The minimal relations of the entries so far.
#[unsafe(no_mangle)]
pub extern "C" fn recurra_sakata_relations(
    sakata: Option<&RecurraSakata>,
    control: Option<&RecurraControl>,
    out: Option<&mut MaybeUninit<*mut RecurraBasis>>,
) -> c_int {
    give_handle(out, || {
        let RecurraSakata { ring, solver } = given(sakata, "sakata")?;
        let polynomials = under(control, |control| solver.relations(control))?;
        Ok(RecurraBasis { ring: ring.clone(), polynomials, dimension: solver.staircase().len() })
    })
}
