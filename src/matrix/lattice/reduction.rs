//! The algorithm of Lenstra, Lenstra and Lovász, with the Gram-Schmidt vectors in floats.
//!
//! Invariant: the rows before the current one are reduced, and their Gram-Schmidt vectors are known. Each row has an
//! exponent of its own, so entries may have any size. Floats see only a row's leading bits, so it is shortened in
//! rounds, and a part that is negligible beside the whole row is left alone.

use dashu_int::IBig;

use super::row::{EXACT_BITS, Row, dot, scaled, subtract_scaled};
use crate::{Control, Error, Result};

/// Lovász's constant.
const DELTA: f64 = 0.99;
/// A Gram-Schmidt coefficient up to this counts as reduced.
const ETA: f64 = 0.51;
/// The squared share of a row below which a part of it may be rounding noise.
const NEGLIGIBLE: f64 = 1e-18;
/// Rounds that fail to halve a row before the floats are declared too coarse.
const MOST_IDLE_ROUNDS: usize = 50;

/// A row's part orthogonal to the rows before it, in the row's own scale.
#[derive(Default)]
pub(super) struct Orthogonal {
    pub(super) vector: Vec<f64>,
    /// The squared length.
    pub(super) norm: f64,
    /// The multiple of each earlier part that was taken off.
    pub(super) coefficients: Vec<f64>,
}

impl Orthogonal {
    /// The modified Gram-Schmidt method, which loses half as many bits as working on inner products.
    pub(super) fn new(row: &[f64], earlier: &[Self]) -> Self {
        let mut vector = row.to_vec();
        let take_off = |part: &Self| {
            let coefficient = dot(&vector, &part.vector) / part.norm;
            subtract_scaled(&mut vector, coefficient, &part.vector);
            coefficient
        };
        let coefficients = earlier.iter().map(take_off).collect();
        Self { norm: dot(&vector, &vector), vector, coefficients }
    }
}

/// Reduces independent rows in place. Short ones come first.
pub(crate) fn reduce(basis: &mut [Vec<IBig>], control: &Control) -> Result<()> {
    let mut rows: Vec<Row> = basis.iter_mut().map(|entries| Row::new(std::mem::take(entries))).collect();
    let outcome = reduce_rows(&mut rows, control);
    basis.iter_mut().zip(rows).for_each(|(entries, row)| *entries = row.into_entries());
    outcome
}

fn reduce_rows(rows: &mut [Row], control: &Control) -> Result<()> {
    let mut parts: Vec<Orthogonal> = Vec::new();
    while parts.len() < rows.len() {
        let current = parts.len();
        let (earlier, later) = rows.split_at_mut(current);
        let row = &mut later[0];
        let mut part = shorten(row, earlier, &parts, control)?;

        let mut place = current;
        let mut norm = part.norm;
        while let Some(before) = place.checked_sub(1) {
            norm += part.coefficients[before].powi(2) * parts[before].norm;
            if scaled(norm, 2 * (row.exponent - earlier[before].exponent)) >= DELTA * parts[before].norm {
                break;
            }
            place = before;
        }
        if place < current {
            parts.truncate(place);
            part = Orthogonal::new(&row.floats, &parts);
            rows[place..=current].rotate_right(1);
        }
        if part.norm == 0.0 {
            return Err(Error::internal("the rows of a lattice basis are dependent"));
        }
        parts.push(part);
    }
    Ok(())
}

/// Size reduction: subtracts multiples of the earlier rows until no coefficient is large.
fn shorten(row: &mut Row, earlier: &[Row], parts: &[Orthogonal], control: &Control) -> Result<Orthogonal> {
    let mut idle_rounds = 0;
    while idle_rounds < MOST_IDLE_ROUNDS {
        control.checkpoint()?;
        let mut part = Orthogonal::new(&row.floats, parts);
        let norm = dot(&row.floats, &row.floats);
        let exponent = row.exponent;
        let mut has_changed = false;
        for (j, other) in earlier.iter().enumerate().rev() {
            let coefficient = part.coefficients[j];
            let gap = exponent - other.exponent;
            if scaled(coefficient.abs(), gap) <= ETA || coefficient.powi(2) * parts[j].norm < NEGLIGIBLE * norm {
                continue;
            }
            let bits = (coefficient.abs().to_bits() >> 52) as i32 - 1022 + gap;
            let shift = (bits - EXACT_BITS).max(0);
            let factor = scaled(coefficient, gap - shift).round();
            row.subtract(factor, shift as usize, other);
            subtract_scaled(&mut part.coefficients, scaled(factor, shift - gap), &parts[j].coefficients);
            has_changed = true;
        }
        if !has_changed {
            return Ok(part);
        }
        row.settle();
        let has_halved = scaled(dot(&row.floats, &row.floats), 2 * (row.exponent - exponent)) < norm / 4.0;
        idle_rounds += usize::from(!has_halved);
    }
    Err(Error::limit("a lattice has too many dimensions to be reduced in double precision"))
}
