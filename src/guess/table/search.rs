//! The search for a table's equations in a finite field, by dense elimination.
//!
//! Each set of shifts is tried with each degree, by ascending number of unknowns. Multiples of the leading terms found
//! so far are left out. The equations are solved for without the far edges of the table, and must then predict those:
//! counting conditions is not enough, since the zeros and the borders of a triangle meet many of them for nothing.

use dashu_base::BitTest;

use super::relation::{Grid, Relation, Term};
use crate::array::index::{self, Index};
use crate::guess::rule::{CHANCE_BITS, SPARE};
use crate::matrix::{Echelon, Linear};
use crate::sort::Arrange;
use crate::{Control, Field, Result};

pub(super) struct Bounds {
    order: usize,
    degree: usize,
    /// The most unknowns in one elimination.
    unknowns: usize,
    /// The fewest points at the edges that confirm an equation.
    predictions: usize,
    pub(super) tried_order: usize,
    pub(super) tried_degree: usize,
}

impl Bounds {
    pub(super) fn new(field: &Field, order: Option<usize>, degree: Option<usize>) -> Self {
        let characteristic = field.characteristic();
        let is_word = field.is_rationals() || field.size().is_some_and(|size| size > 2);
        let default_unknowns = if is_word { 800 } else { 150 };
        let bits = if field.is_rationals() { CHANCE_BITS } else { characteristic.bit_len() - 1 };
        // In characteristic p, n^p - n vanishes everywhere.
        let below_p = usize::try_from(characteristic).ok().and_then(|p| p.checked_sub(1)).unwrap_or(usize::MAX);
        Self {
            order: order.unwrap_or(4),
            degree: degree.unwrap_or(6).min(below_p),
            unknowns: if order.or(degree).is_some() { usize::MAX } else { default_unknowns },
            predictions: CHANCE_BITS.div_ceil(bits).max(SPARE),
            tried_order: 0,
            tried_degree: 0,
        }
    }
}

/// The indices of up to a total, with none above `each`, ascending in a graded order; `None` if they are over `most`.
fn indices(dimension: usize, each: usize, total: usize, most: usize) -> Option<Vec<Index>> {
    let mut all = vec![Index::new()];
    for _ in 0..dimension {
        let mut longer = Vec::new();
        for start in &all {
            let room = each.min(total - index::degree(start) as usize) as u32;
            longer.extend((0..=room).map(|last| start.iter().copied().chain([last]).collect::<Index>()));
            if longer.len() > most {
                return None;
            }
        }
        all = longer;
    }
    all.arrange_by_key(|index| index::degree(index));
    Some(all)
}

/// A set of shifts.
struct Frame {
    order: usize,
    shifts: Vec<Index>,
    /// The points at which it meets an entry that is not zero, and stays clear of the far edges.
    inner: Option<Vec<usize>>,
}

/// For each order, the shifts of that total and those of a box.
fn frames(grid: &Grid, bounds: &Bounds) -> Vec<Frame> {
    let dimension = grid.dimension();
    let mut frames: Vec<Frame> = Vec::new();
    for order in 0..=bounds.order {
        let before = frames.len();
        for total in [order, order * dimension] {
            let Some(shifts) = indices(dimension, order, total, grid.points.len() / 2) else { continue };
            if frames.last().is_none_or(|last| last.shifts != shifts) {
                frames.push(Frame { order, shifts, inner: None });
            }
        }
        if frames.len() == before || frames.iter().map(|frame| frame.shifts.len()).sum::<usize>() > MOST_TERMS {
            break;
        }
    }
    frames
}

/// No elimination within the limits has so many unknowns.
const MOST_TERMS: usize = 1 << 18;

fn inner_points(
    grid: &Grid,
    shifts: &[Index],
    is_zero: &dyn Fn(usize) -> bool,
    control: &Control,
) -> Result<Vec<usize>> {
    let dimension = grid.dimension();
    let beyond = |shift: &Index| -> Vec<_> {
        (0..dimension).map(|axis| index::sum(shift, &index::along(dimension, axis, 1))).collect()
    };
    let rim: Vec<_> = shifts.iter().flat_map(beyond).filter(|shift| !shifts.contains(shift)).collect();
    let mut inner = Vec::new();
    for (number, point) in grid.points.iter().enumerate() {
        if number % 256 == 0 {
            control.checkpoint()?;
        }
        let meets_entry = |shift: &Index| grid.position(point, shift).is_some_and(|position| !is_zero(position));
        if rim.iter().all(|shift| grid.position(point, shift).is_some()) && shifts.iter().any(meets_entry) {
            inner.push(number);
        }
    }
    Ok(inner)
}

/// Enough points for so many unknowns: the first ones, where the borders are, and a sample of the others.
fn sample(points: &[usize], unknowns: usize, control: &Control) -> Vec<usize> {
    let half = unknowns + 16;
    if points.len() <= 2 * half {
        return points.to_vec();
    }
    let mut random = control.random();
    let (first, others) = points.split_at(half);
    first.iter().copied().chain((0..half).map(|_| others[random.usize(..others.len())])).collect()
}

/// Confirmed equations, the simplest first.
pub(super) fn relations<F: Linear>(
    field: &F,
    grid: &Grid,
    entries: &[F::Element],
    bounds: &mut Bounds,
    control: &Control,
) -> Result<Vec<Relation<F::Element>>> {
    let mut frames = frames(grid, bounds);
    let monomials = monomials(grid, bounds);
    let mut found: Vec<Relation<F::Element>> = Vec::new();
    for (number, degree) in shapes(&frames, &monomials) {
        control.checkpoint()?;
        let frame = &mut frames[number];
        let leads: Vec<_> = found.iter().filter_map(|relation| relation.terms.last()).collect();
        let terms = terms(&frame.shifts, &monomials[degree], &leads);
        if terms.is_empty() || terms.len() > bounds.unknowns.min(grid.points.len()) {
            continue;
        }
        if frame.inner.is_none() {
            frame.inner =
                Some(inner_points(grid, &frame.shifts, &|position| field.is_zero(&entries[position]), control)?);
        }
        let inner = frame.inner.as_deref().unwrap_or_default();
        if inner.len() + 1 < terms.len() || inner.is_empty() {
            continue;
        }
        bounds.tried_order = bounds.tried_order.max(frame.order);
        bounds.tried_degree = bounds.tried_degree.max(degree);
        for mut relation in kernel(field, grid, entries, &terms, sample(inner, terms.len(), control), control)? {
            relation.predicted = predictions(field, grid, entries, &relation, inner, control)?;
            if relation.predicted >= bounds.predictions {
                found.push(relation);
            }
        }
    }
    Ok(found)
}

/// For each degree, the monomials up to it.
fn monomials(grid: &Grid, bounds: &Bounds) -> Vec<Vec<Index>> {
    let mut room = MOST_TERMS;
    let up_to = |degree: usize| {
        indices(grid.dimension(), degree, degree, grid.points.len().min(room)).inspect(|all| room -= all.len())
    };
    (0..=bounds.degree).map_while(up_to).collect()
}

/// Each frame's number with each degree, by ascending size.
fn shapes(frames: &[Frame], monomials: &[Vec<Index>]) -> Vec<(usize, usize)> {
    let size = |&(number, degree): &(usize, usize)| frames[number].shifts.len() * monomials[degree].len();
    let all = (0..frames.len()).flat_map(|number| (0..monomials.len()).map(move |degree| (number, degree)));
    let mut shapes: Vec<_> = all.filter(|shape| size(shape) <= MOST_TERMS).collect();
    shapes.arrange_by_key(size);
    shapes
}

fn terms(shifts: &[Index], monomials: &[Index], leads: &[&Term]) -> Vec<Term> {
    let all = shifts
        .iter()
        .flat_map(|shift| monomials.iter().map(|powers| Term { shift: shift.clone(), powers: powers.clone() }));
    all.filter(|term| !leads.iter().any(|lead| lead.divides(term))).collect()
}

/// The equations at these points whose leading terms are minimal.
fn kernel<F: Linear>(
    field: &F,
    grid: &Grid,
    entries: &[F::Element],
    terms: &[Term],
    points: Vec<usize>,
    control: &Control,
) -> Result<Vec<Relation<F::Element>>> {
    let entry = |position: usize| Some(entries[position].clone());
    let matrix = grid.matrix(field, terms, &points, &entry, control)?.expect("the frame fits at inner points");
    let mut echelon = Echelon::new(points.len());
    let is_independent = echelon.absorb(field, &matrix, control)?;
    let independent: Vec<_> = (0..terms.len()).filter(|&number| is_independent[number]).collect();
    let mut leads: Vec<usize> = Vec::new();
    for number in (0..terms.len()).filter(|&number| !is_independent[number]) {
        if !leads.iter().any(|&lead| terms[lead].divides(&terms[number])) {
            leads.push(number);
        }
    }
    if leads.is_empty() {
        return Ok(Vec::new());
    }
    let combinations = echelon.express(field, &matrix.select_rows(leads.iter().copied()), control)?;
    let relation = |(row, &lead): (usize, &usize)| {
        let combination = combinations.row(row);
        let lower = independent.iter().zip(combination.iter()).filter(|(_, c)| !field.is_zero(c));
        let all = lower.map(|(&number, c)| (terms[number].clone(), field.neg(c)));
        let (terms, coefficients) = all.chain([(terms[lead].clone(), field.one())]).unzip();
        Relation { terms, coefficients, points: points.clone(), predicted: 0 }
    };
    Ok(leads.iter().enumerate().map(relation).collect())
}

/// The points outside `inner` at which an equation meets entries that are not zero; 0 if it fails anywhere.
fn predictions<F: Linear>(
    field: &F,
    grid: &Grid,
    entries: &[F::Element],
    relation: &Relation<F::Element>,
    inner: &[usize],
    control: &Control,
) -> Result<usize> {
    let mut count = 0;
    for (number, point) in grid.points.iter().enumerate().rev() {
        if number % 64 == 0 {
            control.checkpoint()?;
        }
        let entry = |position: usize| Some(entries[position].clone());
        let Some(values) = grid.values(field, &relation.terms, point, &entry) else { continue };
        if !field.is_zero(&field.dot(&values, &relation.coefficients)) {
            return Ok(0);
        }
        let is_shown = |term: &Term| grid.position(point, &term.shift).is_some_and(|at| !field.is_zero(&entries[at]));
        count += usize::from(inner.binary_search(&number).is_err() && relation.terms.iter().any(is_shown));
    }
    Ok(count)
}
