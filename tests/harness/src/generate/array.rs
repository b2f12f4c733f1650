//! Tables of every shape, and periodic arrays of low rank.

use super::action::Action;
use super::ring::{self, box_of, sides};
use super::values::Values;
use crate::Source;
use recurra_reference::algebra::linear::Matrix;
use recurra_reference::algebra::{Element, Ring, Term};
use serde_json::{Value, json};

pub fn array(source: &mut Source) -> Value {
    let values = Values::new(source);
    let variables = source.pick(&[1, 2, 2, 2, 2, 2, 3, 3, 4]);
    let (count, rank) = source.pick(&[(1, 1), (1, 1), (1, 1), (1, 1), (1, 1), (2, 1), (3, 1), (1, 2), (1, 3), (2, 2)]);
    let volume = source.pick(&[9, 24, 24, 40, 60, 60, 300]).min(values.affordable(300, 3)) / count + 1;
    let mut request = values.request();
    let ring = ring::ring(source, &mut request, variables);
    let vectors: Vec<Value> = if source.one_in(3) {
        request["periodic"] = json!(true);
        periodic(source, &values, &ring, volume.min(130), count, rank)
    } else {
        tables(source, &values, &ring, volume, count, rank)
    };
    match (count, rank) {
        (1, 1) if !source.one_in(12) => request["array"] = vectors[0][0].clone(),
        (_, 1) if !source.one_in(4) => request["arrays"] = vectors.iter().map(|vector| vector[0].clone()).collect(),
        _ => request["vectors"] = json!(vectors),
    }
    request
}

fn tables(source: &mut Source, values: &Values, ring: &Ring, volume: usize, count: usize, rank: usize) -> Vec<Value> {
    let size = source.size(volume / 4 + 1).min(40);
    let action = Action::new(source, values, ring.variables.len(), size);
    let starts = action.vectors(source, rank);
    let kind = source.below(8);
    let mut indices = shape(source, ring, volume);
    let vector = |_| {
        if source.one_in(4) {
            indices = shape(source, ring, volume);
        }
        let functional = values.vector(source, action.size());
        let array = |start: &Vec<Element>| match kind {
            0 => values.vector(source, indices.len()),
            1 => vec![values.field.zero(); indices.len()],
            2 => along_a_line(source, values, &indices, volume),
            _ => action.entries(&functional, start, &indices),
        };
        let mut arrays: Matrix = starts.iter().map(array).collect();
        for _ in 0..if kind == 1 { source.range(1..=3) } else { source.pick(&[0, 0, 0, 1]) } {
            let latest = (0..indices.len()).max_by(|&i, &j| ring.order.compare(&indices[i], &indices[j]));
            let place = if source.one_in(2) { latest.unwrap_or(0) } else { source.below(indices.len()) };
            let array = source.below(rank);
            values.spoil(source, &mut arrays[array][place]);
        }
        nest_all(values, &indices, &arrays)
    };
    (0..count).map(vector).collect()
}

/// Indices in `lex` order: a box, a union of boxes, a simplex, or an initial segment of the order.
fn shape(source: &mut Source, ring: &Ring, volume: usize) -> Vec<Term> {
    let variables = ring.variables.len();
    let mut indices = match source.below(6) {
        0 | 1 => box_of(&sides(source, variables, volume)),
        2 => (0..3).flat_map(|_| box_of(&sides(source, variables, volume / 2 + 1))).collect(),
        kind => {
            let order =
                if kind == 3 { ring.order.clone().after(vec![1; variables], Vec::new()) } else { ring.order.clone() };
            let mut segment = initial_segment(&ring.with_order(order), source.range(volume.div_ceil(3)..=volume));
            let top = segment.last().map_or(0, Term::degree);
            segment.retain(|term| kind != 3 || term.degree() < top.max(1));
            segment
        }
    };
    indices.sort();
    indices.dedup();
    indices
}

/// The least `length` monomials, ascending.
pub fn initial_segment(ring: &Ring, length: usize) -> Vec<Term> {
    let (mut segment, mut ahead) = (Vec::new(), vec![ring.unit(0)]);
    while segment.len() < length {
        ahead.sort_by(|a, b| ring.order.compare(b, a));
        ahead.dedup();
        let least = ahead.pop().expect("every monomial has a successor");
        ahead.extend((0..ring.variables.len()).map(|axis| least.raised(axis, 1)));
        segment.push(least);
    }
    segment
}

/// Noise that depends on one linear form of the index: a few true relations, and no finite staircase.
fn along_a_line(source: &mut Source, values: &Values, indices: &[Term], length: usize) -> Vec<Element> {
    let noise = values.vector(source, length);
    let weights: Vec<i64> = indices[0].exponents.iter().map(|_| source.signed(2)).collect();
    let form = |index: &Term| index.exponents.iter().zip(&weights).map(|(i, weight)| i * weight).sum::<i64>();
    indices.iter().map(|index| noise[form(index).rem_euclid(length as i64) as usize].clone()).collect()
}

fn periodic(source: &mut Source, values: &Values, ring: &Ring, volume: usize, count: usize, rank: usize) -> Vec<Value> {
    let mut periods = sides(source, ring.variables.len(), volume);
    if source.one_in(4) {
        // Equal periods are never coprime, and powers of 2 or 3 give the tiny fields repeated factors.
        let side = [16, 9, 8, 4, 3, 2, 1].into_iter().find(|&side: &usize| side.pow(periods.len() as u32) <= volume);
        periods.fill(side.unwrap_or(1));
    }
    let vector = |i| {
        if i > 0 && source.one_in(2) {
            // The common period must stay affordable too.
            periods.iter_mut().for_each(|period| *period = source.range(1..=(*period).min(6)));
        }
        let arrays: Matrix = (0..rank).map(|_| period(source, values, &periods)).collect();
        nest_all(values, &box_of(&periods), &arrays)
    };
    (0..count).map(vector).collect()
}

/// One period, in which each difference, sum or repetition along a direction takes factors out of the rank.
fn period(source: &mut Source, values: &Values, periods: &[usize]) -> Vec<Element> {
    let (field, indices) = (&values.field, box_of(periods));
    let mut entries = match source.below(4) {
        0 => along_a_line(source, values, &indices, periods[0]),
        1 => (0..indices.len()).map(|i| field.integer(u8::from(i == 0))).collect(),
        _ => values.vector(source, indices.len()),
    };
    for _ in 0..source.below(4) {
        let step: Vec<i64> = periods.iter().map(|_| source.pick(&[0, 0, 1, 1, 2, 3])).collect();
        let place = |index: Term| {
            index.exponents.iter().zip(periods).fold(0, |place, (&i, period)| place * period + i as usize % period)
        };
        let factor = source.pick(&[field.integer(-1), field.one(), field.integer(2)]);
        let (original, is_sum) = (entries.clone(), source.one_in(3));
        for _ in 0..source.range(1..=3) {
            let added = if is_sum { &original } else { &entries };
            let next =
                |(index, x): (&Term, &Element)| field.add(x, &field.mul(&factor, &entries[place(index.times(&step))]));
            entries = indices.iter().zip(added).map(next).collect();
        }
    }
    entries
}

/// A list of arrays, each with its entries at `indices`.
pub fn nest_all(values: &Values, indices: &[Term], arrays: &Matrix) -> Value {
    let array = |entries: &Vec<Element>| {
        nest(&indices.iter().zip(entries.iter().map(|x| values.to_json(x))).collect::<Vec<_>>(), 0)
    };
    arrays.iter().map(array).collect()
}

fn nest(entries: &[(&Term, Value)], axis: usize) -> Value {
    if axis == entries[0].0.exponents.len() {
        return entries[0].1.clone();
    }
    entries.chunk_by(|a, b| a.0.exponents[axis] == b.0.exponents[axis]).map(|slice| nest(slice, axis + 1)).collect()
}
