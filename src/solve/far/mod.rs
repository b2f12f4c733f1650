//! Many steps of a companion matrix at once.
//!
//! | matrix | method | time for N steps |
//! |---|---|---|
//! | constant | a power of x modulo its characteristic polynomial | log N products |
//! | polynomial, over QQ | binary splitting | N log^3 N |
//! | polynomial, modulo m | baby and giant steps | N^(1/2) log N |

mod constant;
mod giant;
mod samples;
mod splitting;

use dashu_int::{IBig, UBig};

use super::companion::Companion;
use super::scalars::{Scalars, whole};
use crate::Result;
use crate::multivariate::rational::{Fraction, Poly};
use crate::tuning::crossover;

/// The fewest steps for which a jump beats single steps, if any does.
pub(super) fn shortest(companion: &Companion, scalars: &Scalars) -> Option<usize> {
    /// Past this order, products of dense matrices cost more than they save.
    const HIGHEST_ORDER: usize = 64;
    let order = companion.rows.len();
    let measured = match scalars.ring.modulus() {
        _ if companion.is_constant() => 64 + 16 * order,
        _ if order > HIGHEST_ORDER || !is_numeric(companion, &[], scalars) => return None,
        Some(_) => 64 + order * order,
        None => 256 + 4 * order.pow(3),
    };
    Some(crossover(measured, 1))
}

/// Whether no parameter occurs.
pub(super) fn is_numeric(companion: &Companion, columns: &[Vec<Fraction>], scalars: &Scalars) -> bool {
    let entries = companion.rows.iter().flatten().map(|entry| &entry.1).chain([&companion.denominator]);
    entries.map(|entry| scalars.ring.degrees(entry)).all(|degrees| degrees[1..].iter().all(|&degree| degree == 0))
        && columns.iter().flatten().all(Fraction::is_constant)
}

/// Moves states on from the time `start`, by `length` steps or to the first whose denominator is no unit. Returns the
/// number of steps.
pub(super) fn advance(
    companion: &Companion,
    columns: &mut [Vec<Fraction>],
    start: &IBig,
    length: &UBig,
    scalars: &Scalars,
) -> Result<UBig> {
    if companion.is_constant() {
        return constant::advance(companion, columns, length, scalars);
    }
    if !is_numeric(companion, columns, scalars) {
        return Ok(UBig::ZERO);
    }
    let order = companion.rows.len();
    let dense = |a: &Poly| scalars.dense(a, 0).iter().filter_map(whole).cloned().collect();
    let mut entries = vec![Vec::new(); order * order];
    for (row, own) in companion.rows.iter().enumerate() {
        own.iter().for_each(|(column, entry)| entries[row * order + column] = dense(entry));
    }
    entries.push(dense(&companion.denominator));
    let steps = Steps { order, entries };
    match scalars.ring.modulus() {
        None => splitting::advance(&steps, columns, start, length, scalars),
        Some(_) => giant::advance(&steps, columns, start, length, scalars),
    }
}

/// A square matrix of polynomials in the time, over a denominator.
struct Steps<E> {
    order: usize,
    /// Row by row, and the denominator last. Products of steps are laid out in the same way.
    entries: Vec<Vec<E>>,
}

impl<E> Steps<E> {
    /// At least 1.
    fn degree(&self) -> usize {
        self.entries.iter().map(Vec::len).fold(2, usize::max) - 1
    }
}
