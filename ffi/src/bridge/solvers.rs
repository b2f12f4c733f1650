//! Sequences, arrays, kernels and Gröbner bases.

use recurra::array::{self, Table};
use recurra::{Control, Ring, Term, Vector, extend, groebner, kernel, sequence};

use super::values::{Polynomial, boxed};
use super::{Result, ffi, guard};
use crate::c::{self, RecurraControl, RecurraField, RecurraRing, RecurraSakata, RecurraSynthesizer, RecurraVector};

pub(super) fn solve<T: Send>(
    control: &RecurraControl,
    work: impl FnOnce(&Control) -> recurra::Result<T> + Send,
) -> Result<T> {
    guard(|| c::under(Some(control), work))
}

fn vectors(list: Vec<RecurraVector>) -> Vec<Vector> {
    list.into_iter().map(|vector| vector.0).collect()
}

pub(super) fn tables(list: ffi::Tables) -> recurra::Result<Vec<Table>> {
    let table = |table: ffi::Table| {
        Table::ragged(&table.levels.into_iter().map(|level| level.lengths).collect::<Vec<_>>(), table.entries.0)
    };
    list.tables.into_iter().map(table).collect()
}

fn basis(ring: &Ring, polynomials: Vec<recurra::Polynomial>, staircase: &[Term], rank: usize) -> ffi::Basis {
    let term = |term: &Term| ffi::Term { exponents: term.exponents().to_vec(), component: term.component() as u32 };
    ffi::Basis {
        polynomials: Polynomial::all(ring, polynomials, rank),
        staircase: staircase.iter().map(term).collect(),
        dimension: staircase.len(),
        unique: true,
        consistent: true,
    }
}

impl From<sequence::Answer> for ffi::Recurrence {
    fn from(answer: sequence::Answer) -> Self {
        let sequence::Answer { minimal_polynomial, unique, surplus, profile, .. } = answer;
        Self { minimal_polynomial: boxed(minimal_polynomial), unique, surplus, profile: profile.unwrap_or_default() }
    }
}

pub(super) fn run(request: &str, control: &RecurraControl) -> Result<String> {
    solve(control, |control| c::answer(request, control))
}

pub(super) fn recurrence(
    sequences: Vec<RecurraVector>,
    profile: bool,
    control: &RecurraControl,
) -> Result<ffi::Recurrence> {
    solve(control, |control| {
        let parts = [sequence::Want::MinimalPolynomial].into_iter().chain(profile.then_some(sequence::Want::Profile));
        Ok(sequence::Problem::new(vectors(sequences)).with_want(parts).solve(control)?.into())
    })
}

pub(super) fn synthesizer_new(field: &RecurraField) -> Result<Box<RecurraSynthesizer>> {
    guard(|| Ok(Box::new(RecurraSynthesizer(sequence::Synthesizer::new(&field.0)))))
}

pub(super) fn synthesizer_push(synthesizer: &mut RecurraSynthesizer, terms: &RecurraVector) -> Result<()> {
    guard(|| synthesizer.0.extend(&terms.0))
}

pub(super) fn synthesizer_answer(
    synthesizer: &mut RecurraSynthesizer,
    control: &RecurraControl,
) -> Result<ffi::Recurrence> {
    solve(control, |control| Ok(synthesizer.0.answer(control)?.into()))
}

pub(super) fn annihilator(sequences: Vec<RecurraVector>, control: &RecurraControl) -> Result<ffi::Basis> {
    solve(control, |control| {
        let c::RecurraBasis { ring, polynomials, dimension } =
            c::RecurraBasis::annihilator(vectors(sequences), control)?;
        Ok(ffi::Basis { dimension, ..basis(&ring, polynomials, &[], 0) })
    })
}

fn relations(ring: &Ring, problem: array::Problem, rank: usize, control: &Control) -> recurra::Result<ffi::Basis> {
    let array::Answer { relations, staircase, unique, consistent, .. } = problem.solve(control)?;
    Ok(ffi::Basis { unique, consistent, ..basis(ring, relations, &staircase, rank) })
}

pub(super) fn array_relations(
    RecurraRing(ring): &RecurraRing,
    arrays: ffi::Tables,
    periodic: bool,
    control: &RecurraControl,
) -> Result<ffi::Basis> {
    solve(control, |control| {
        relations(ring, array::Problem::arrays(ring, tables(arrays)?).with_periodic(periodic), 0, control)
    })
}

pub(super) fn vector_relations(
    RecurraRing(ring): &RecurraRing,
    vectors: Vec<ffi::Tables>,
    periodic: bool,
    control: &RecurraControl,
) -> Result<ffi::Basis> {
    solve(control, |control| {
        let rank = vectors.first().map_or(0, |vector| vector.tables.len());
        let vectors = vectors.into_iter().map(tables).collect::<recurra::Result<_>>()?;
        relations(ring, array::Problem::vectors(ring, vectors).with_periodic(periodic), rank, control)
    })
}

pub(super) fn sakata_new(ring: &RecurraRing) -> Result<Box<RecurraSakata>> {
    guard(|| RecurraSakata::new(&ring.0).map(Box::new))
}

pub(super) fn sakata_next_index(sakata: &RecurraSakata) -> Result<Vec<u32>> {
    guard(|| Ok(sakata.solver.next_index().to_vec()))
}

pub(super) fn sakata_push(sakata: &mut RecurraSakata, entries: &RecurraVector, control: &RecurraControl) -> Result<()> {
    solve(control, |control| sakata.push_all(&entries.0, control))
}

pub(super) fn sakata_relations(sakata: &RecurraSakata, control: &RecurraControl) -> Result<Vec<Polynomial>> {
    solve(control, |control| Ok(Polynomial::all(&sakata.ring, sakata.solver.relations(control)?, 0)))
}

pub(super) fn extend(
    RecurraRing(ring): &RecurraRing,
    relations: Vec<Polynomial>,
    known: ffi::Tables,
    at: Vec<ffi::Index>,
    control: &RecurraControl,
) -> Result<Vec<RecurraVector>> {
    solve(control, |control| {
        let problem = extend::Problem::vector(ring, Polynomial::values(ring, relations)?, tables(known)?);
        let answer = problem.at(at.into_iter().map(|at| at.index)).solve(control)?;
        Ok(answer.values.into_iter().map(RecurraVector).collect())
    })
}

fn kernel_of(ring: &Ring, problem: kernel::Problem, rank: usize, control: &Control) -> recurra::Result<ffi::Basis> {
    let answer = problem.solve(control)?;
    Ok(basis(ring, answer.groebner_basis, &answer.staircase, rank))
}

fn matrix_problem(ring: &Ring, matrices: Vec<ffi::Rows>) -> kernel::Problem {
    kernel::Problem::matrices(ring, matrices.into_iter().map(|matrix| vectors(matrix.rows)).collect())
}

pub(super) fn points_ideal(
    RecurraRing(ring): &RecurraRing,
    points: Vec<RecurraVector>,
    control: &RecurraControl,
) -> Result<ffi::Basis> {
    solve(control, |control| kernel_of(ring, kernel::Problem::points(ring, vectors(points)), 0, control))
}

pub(super) fn matrix_relations(
    RecurraRing(ring): &RecurraRing,
    matrices: Vec<ffi::Rows>,
    control: &RecurraControl,
) -> Result<ffi::Basis> {
    solve(control, |control| kernel_of(ring, matrix_problem(ring, matrices), 0, control))
}

pub(super) fn matrix_relations_on(
    RecurraRing(ring): &RecurraRing,
    matrices: Vec<ffi::Rows>,
    on: Vec<RecurraVector>,
    control: &RecurraControl,
) -> Result<ffi::Basis> {
    let rank = on.len();
    solve(control, |control| kernel_of(ring, matrix_problem(ring, matrices).on_vectors(vectors(on)), rank, control))
}

pub(super) fn change_order(
    RecurraRing(from): &RecurraRing,
    basis: Vec<Polynomial>,
    RecurraRing(to): &RecurraRing,
    trusted: bool,
    control: &RecurraControl,
) -> Result<ffi::Basis> {
    solve(control, |control| {
        let problem = kernel::Problem::change_of_order(to, from, Polynomial::values(from, basis)?);
        kernel_of(to, problem.with_trusted(trusted), 0, control)
    })
}

pub(super) fn groebner(
    RecurraRing(ring): &RecurraRing,
    generators: Vec<Polynomial>,
    targets: Vec<Polynomial>,
    only_reduce: bool,
    control: &RecurraControl,
) -> Result<Vec<Polynomial>> {
    solve(control, |control| {
        let rank = Polynomial::rank(generators.iter().chain(&targets))?;
        let problem = groebner::Problem::new(ring, Polynomial::values(ring, generators)?);
        let problem = if rank > 0 { problem.with_components(rank) } else { problem };
        let targets = only_reduce.then_some(Polynomial::values(ring, targets)?);
        Ok(Polynomial::all(ring, c::groebner_part(problem, targets, control)?, rank))
    })
}
