//! Sakata's algorithm: the minimal set, and what drives it over a table or from a caller's entries.
//!
//! It follows Sakata, "Finding a minimal set of linear recurring relations capable of generating a given finite
//! two-dimensional array" and "Finding a Gröbner basis of a module defined by a vector of nD arrays". Segments of
//! different lengths are aligned at their ends. Polynomials are dense over the staircase and the leading terms, so a
//! step is dot products and scaled additions: r relations on a staircase of n terms take about r n^2 operations and r n
//! memory. A relation is determined exactly when it was tested at every shift that has a witness, so `unique` costs
//! nothing, and a few degrees more prove `consistent` the same way.

mod dual;
mod head_start;
mod incremental;
mod minimal_set;
mod points;
mod reading;
mod support;
mod trace;

pub use incremental::{Prediction, Sakata};
pub(super) use points::Segments;
pub(super) use trace::trace;
pub use trace::{Step, Witness};

use self::head_start::head_start;
use self::minimal_set::MinimalSet;
use super::data::Data;
use super::fit::Fit;
use super::index::Index;
use crate::matrix::Linear;
use crate::tuning::crossover;
use crate::{Control, Order, Result};

/// The minimal set after the segments' points.
///
/// Once those seen prove the relations a Gröbner basis, `explains` may confirm that they regenerate the whole table,
/// which is cheaper than going on.
pub(super) fn minimal_set<F: Linear>(
    field: &F,
    order: &Order,
    data: &Data<F::Element>,
    segments: &Segments,
    with_head_start: bool,
    explains: impl Fn(&Fit<F::Element>) -> Result<bool>,
    control: &Control,
) -> Result<Fit<F::Element>> {
    let mut start = None;
    if let ([arrays], 1, Some(degree)) = (&data.vectors[..], data.components(), segments.plane_degree(order))
        && with_head_start
        && degree >= crossover(32, 1)
    {
        start = head_start(field, order, arrays, degree, control)?;
    }
    let (mut set, skipped) = match start {
        Some((set, degree)) => (set, (degree + 1) * (degree + 2) / 2),
        None => (MinimalSet::trivial(field, order, data.vectors.len(), data.components()), 0),
    };
    let (mut last, total) = (vec![Index::from_elem(0, order.variables()); data.vectors.len()], data.len());
    let mut next_attempt = if data.periods.is_empty() { crossover(256, 1) } else { usize::MAX };
    for (seen, (vector, index)) in (1..).zip(segments.points(order, data, control)?) {
        if seen > skipped {
            set.step_in(field, data, vector, &index, control)?;
        }
        last[vector] = index;
        if seen % 256 == 0 {
            control.progress("entries", seen, total);
        }
        if seen >= next_attempt.max(skipped) && total - seen > seen / 8 && set.is_settled(&last) {
            next_attempt = 2 * seen;
            let fit = set.fit(field, &last, control)?;
            if explains(&fit)? {
                return Ok(Fit { consistent: true, ..fit });
            }
        }
    }
    let fit = set.fit(field, if data.periods.is_empty() { &last } else { &[] }, control)?;
    let consistent = if segments.are_whole() { fit.groebner } else { fit.is_unique() && explains(&fit)? };
    Ok(Fit { consistent, ..fit })
}
