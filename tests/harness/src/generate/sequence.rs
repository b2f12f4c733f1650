//! Sequences with planted answers, runs of zeros, late breaks, repeated factors and uneven profiles.

use super::inverse_form::inverse_forms;
use super::values::Values;
use crate::Source;
use recurra_reference::algebra::{Element, Field};
use serde_json::Value;

/// A request, and the keys that it may ask for besides the usual ones.
pub fn sequence(source: &mut Source) -> (Value, Vec<&'static str>) {
    let longest = source.pick(&[8, 24, 24, 24, 40, 70, 300, 2100]);
    let values = Values::new(source);
    let (mut request, sequences) = (values.request(), sequences(source, &values, longest));
    request["sequences"] = values.rows_to_json(&sequences);
    (request, ["connection_polynomial", "profile"][..if sequences.len() == 1 { 2 } else { 1 }].to_vec())
}

pub fn annihilator(source: &mut Source) -> (Value, Vec<&'static str>) {
    let longest = source.pick(&[6, 12, 12, 12, 18, 18, 70]);
    let values = Values::new(source);
    let (mut request, sequences) = (values.request(), sequences(source, &values, longest));
    if source.one_in(3) {
        inverse_forms(source, &values.field, &mut request, &sequences);
    } else {
        request["sequences"] = values.rows_to_json(&sequences);
    }
    let keys = ["minimal_basis", "syzygies", "viable_pair", "auxiliary_polynomial", "form_vector", "degree_vector"];
    (request, keys[..if sequences.len() == 1 { 6 } else { 2 }].to_vec())
}

fn sequences(source: &mut Source, values: &Values, longest: usize) -> Vec<Vec<Element>> {
    let count = source.pick(&[1, 1, 1, 1, 1, 2, 2, 3, 5]);
    let longest = longest.min(values.affordable(2100 / count, 2)).min(if values.field == Field::Rationals {
        24
    } else {
        longest
    });
    let shared = recurrence(source, values, longest / 3);
    let one = |_| {
        let length = source.size(longest);
        if count > 1 && source.one_in(2) {
            follow(source, values, &shared, length)
        } else {
            terms(source, values, length)
        }
    };
    (0..count).map(one).collect()
}

fn terms(source: &mut Source, values: &Values, length: usize) -> Vec<Element> {
    let mut terms = match source.below(8) {
        0 | 1 => values.vector(source, length),
        2 | 3 => continued_fraction(source, values, length),
        4 => vec![values.field.zero(); length],
        _ => {
            let degree = source.pick(&[2, length / 8, length / 2, length / 2 + 1]);
            let recurrence = recurrence(source, values, degree);
            follow(source, values, &recurrence, length)
        }
    };
    for _ in 0..source.below(3) {
        let (anywhere, late) = (source.below(length), length.saturating_sub(source.pick(&[1, 1, 2, 3])));
        match source.below(6) {
            0 => terms[..anywhere].fill(values.field.zero()),
            1 => terms[anywhere..source.range(anywhere..=length)].fill(values.field.zero()),
            2 | 3 => values.spoil(source, &mut terms[anywhere]),
            _ => values.spoil(source, &mut terms[late]),
        }
    }
    terms
}

/// A monic polynomial of about this degree, lowest coefficient first, often with repeated factors and factors x.
pub fn recurrence(source: &mut Source, values: &Values, degree: usize) -> Vec<Element> {
    let mut product = vec![values.field.one()];
    while product.len() <= degree {
        let missing = degree + 1 - product.len();
        let size = if source.one_in(2) { missing } else { source.range(1..=missing.min(2)) };
        let factor = monic(source, values, size);
        for _ in 0..source.range(1..=(missing / size).min(4)) {
            product = multiply(&values.field, &product, &factor);
        }
    }
    product
}

/// A sequence that the recurrence fits.
fn follow(source: &mut Source, values: &Values, recurrence: &[Element], length: usize) -> Vec<Element> {
    let start = values.vector(source, recurrence.len() - 1);
    unroll(&values.field, recurrence, start, length)
}

fn unroll(field: &Field, recurrence: &[Element], mut terms: Vec<Element>, length: usize) -> Vec<Element> {
    while terms.len() < length {
        let next = field.dot(&terms[terms.len() + 1 - recurrence.len()..], recurrence);
        terms.push(field.neg(&next));
    }
    terms.truncate(length);
    terms
}

/// The expansion of a continued fraction. The degrees of its quotients are the jumps of the profile, which over a
/// large field would otherwise all be 1.
fn continued_fraction(source: &mut Source, values: &Values, length: usize) -> Vec<Element> {
    let field = &values.field;
    let (mut numerator, mut denominator) = (Vec::new(), vec![field.one()]);
    while 2 * denominator.len() <= length + 2 {
        let degree = if source.one_in(4) { source.range(1..=length / 6 + 2) } else { source.range(1..=2) };
        let mut next = multiply(field, &monic(source, values, degree), &denominator);
        next.iter_mut().zip(&numerator).for_each(|(x, y)| *x = field.add(x, y));
        numerator = std::mem::replace(&mut denominator, next);
    }
    // Long division gives the first terms, from the top coefficients down.
    numerator.resize(denominator.len() - 1, field.zero());
    let mut start: Vec<Element> = Vec::new();
    for top in numerator.iter().rev() {
        let known = field.dot(&denominator[numerator.len() - start.len()..], &start);
        start.push(field.add(top, &field.neg(&known)));
    }
    unroll(field, &denominator, start, length)
}

fn monic(source: &mut Source, values: &Values, degree: usize) -> Vec<Element> {
    [values.vector(source, degree), vec![values.field.one()]].concat()
}

fn multiply(field: &Field, f: &[Element], g: &[Element]) -> Vec<Element> {
    let mut product = vec![field.zero(); f.len() + g.len() - 1];
    for (i, x) in f.iter().enumerate() {
        product[i..].iter_mut().zip(g).for_each(|(sum, y)| *sum = field.add(sum, &field.mul(x, y)));
    }
    product
}
