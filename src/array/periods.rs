//! Periodic input: handed to the routes of `periodic`, or written out for Sakata's algorithm.

use dashu_base::Gcd;

use super::answer::{Answer, Evidence, Verdict};
use super::fit::check_size;
use super::index::Index;
use super::periodic::{self, Period};
use super::problem::{Algorithm, Problem};
use super::table::Table;
use crate::field::with_field;
use crate::{Control, Polynomial, Result, Vector};

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Answer> {
    let period = |table: &Table| Period { lengths: table.extents(), entries: table.entries.clone() };
    let vectors: Vec<Vec<_>> = problem.vectors.iter().map(|tables| tables.iter().map(period).collect()).collect();
    let (ring, plain) = (&problem.ring, problem.algorithm == Algorithm::SweedlerTaylor);
    let (relations, staircase, linear_complexity) = if problem.complexity_only {
        (Vec::new(), Vec::new(), periodic::complexity(ring, &vectors, plain, control)?)
    } else {
        let kernel = periodic::relations(ring, &vectors, plain, control)?;
        let size = kernel.staircase.len();
        (kernel.groebner_basis, kernel.staircase, size)
    };
    let shifts = problem.vectors.iter().map(|tables| tables[0].len()).sum();
    let evidence = |relation: &Polynomial| {
        let unknowns = staircase.partition_point(|term| ring.order().compare(term, &relation.terms[0]).is_lt());
        Evidence { shifts, unknowns, verdict: Verdict::Confirmed }
    };
    let evidence = relations.iter().map(evidence).collect();
    let (ring, rank) = (ring.clone(), problem.rank);
    Ok(Answer { ring, rank, relations, staircase, linear_complexity, unique: true, consistent: true, evidence })
}

/// As much of each infinite array as Sakata's algorithm needs, and the last index of each period.
///
/// A relation first fails at a shift inside the period. Along an axis, no leading exponent exceeds the degree of a
/// common multiple of the x^n - 1. So the points that matter lie in the period's box, widened by that degree.
pub(super) fn written_out(vectors: &[Vec<Table>], control: &Control) -> Result<(Vec<Vec<Table>>, Vec<Index>)> {
    let periods: Vec<Vec<usize>> = vectors.iter().map(|tables| tables[0].extents()).collect();
    let margin = |axis: usize| {
        let lengths = periods.iter().map(|period| period[axis]);
        let multiple = lengths.clone().fold(1usize, |multiple, n| multiple.saturating_mul(n / multiple.gcd(n)));
        multiple.min(lengths.sum())
    };
    let margins: Vec<usize> = (0..periods[0].len()).map(margin).collect();
    let (mut written, mut total) = (Vec::new(), 0usize);
    for (tables, period) in vectors.iter().zip(&periods) {
        let extents: Vec<usize> = period.iter().zip(&margins).map(|(n, margin)| n + margin).collect();
        total = total.saturating_add(extents.iter().fold(1, |size, &extent| extent.saturating_mul(size)));
        check_size::<u64>(control, total, 10 + period.len() + tables.len())
            .map_err(|error| error.at("sakata writes out two periods along each axis, unlike auto"))?;
        let positions = period.iter().zip(&extents).fold(vec![0], |positions, (&n, &extent)| {
            positions.iter().flat_map(|position| (0..extent).map(move |i| position * n + i % n)).collect()
        });
        let repeated = |table: &Table| {
            let name = table.entries.field();
            let entries =
                with_field!(name, |field| Vector::wrap(name, gather(table.entries.values(field), &positions)));
            Table::new(&extents, entries)
        };
        written.push(tables.iter().map(repeated).collect::<Result<_>>()?);
    }
    Ok((written, periods.iter().map(|period| period.iter().map(|&n| n as u32 - 1).collect()).collect()))
}

fn gather<E: Clone>(values: &[E], positions: &[usize]) -> Vec<E> {
    positions.iter().map(|&position| values[position].clone()).collect()
}
