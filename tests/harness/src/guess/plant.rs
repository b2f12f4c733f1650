//! Sequences with planted equations, and with the zeros, exceptions and offsets that hide them.

use super::KINDS;
use crate::Source;
use crate::generate::Values;
use recurra_reference::algebra::{Element, Field};
use recurra_reference::tasks::guess::{Kind, Sequence};
use serde_json::{Value, json};

/// Terms that the request leaves out.
const FURTHER: usize = 6;
/// Terms beyond those that determine a planted equation.
const SPARE: usize = 12;

pub struct Planted {
    pub kind: Kind,
    pub given: Sequence,
    further: Vec<Element>,
    /// An equation of at most this order must be found.
    pub order: Option<usize>,
}

impl Planted {
    fn new(values: &Values, kind: Kind, mut terms: Vec<Element>, offset: i64, order: usize) -> Self {
        let further = terms.split_off(terms.len() - FURTHER);
        let order = is_roomy(&values.field).then_some(order);
        Self { kind, given: Sequence { field: values.field.clone(), terms, offset }, further, order }
    }

    pub fn whole(&self) -> Sequence {
        let terms = [&self.given.terms[..], &self.further].concat();
        Sequence { field: self.given.field.clone(), terms, offset: self.given.offset }
    }

    pub fn request(&self, values: &Values) -> Value {
        let mut request = values.request();
        let mut want =
            vec![KINDS.iter().find(|(_, kind)| *kind == self.kind).expect("one of the three").0, "ruled_out"];
        want.extend((self.kind == Kind::Recurrence).then_some("smaller_recurrence"));
        request["task"] = json!("guess");
        request["sequence"] = self.given.terms.iter().map(|term| values.to_json(term)).collect();
        request["offset"] = json!(self.given.offset);
        request["want"] = json!(want);
        request
    }
}

/// Whether nothing vanishes by chance, and every index has its own value.
pub fn is_roomy(field: &Field) -> bool {
    match field {
        Field::Prime(prime) | Field::Extension { prime, .. } => prime.bits() > 28,
        _ => true,
    }
}

/// Over QQ it is positive, and so is a polynomial of such at every index from 0 on.
pub fn generic(source: &mut Source, field: &Field) -> Element {
    // Not from the fuzzer's bytes, which could make the equation degenerate.
    let bits = field.size().map_or(0, |size| size.bits() + 8);
    let number = source.unsteered(bits.max(8));
    field.size().map_or_else(|| field.integer(&number % 90 + 10), |size| field.numbered(&(&number % size)))
}

fn polynomials(source: &mut Source, field: &Field, count: usize, degree: usize) -> Vec<Vec<Element>> {
    (0..count).map(|_| (0..=degree).map(|_| generic(source, field)).collect()).collect()
}

fn value(field: &Field, polynomial: &[Element], n: i64) -> Element {
    polynomial.iter().fold(field.zero(), |sum, c| field.add(&field.mul(&sum, &field.integer(n)), c))
}

pub fn any(source: &mut Source, values: &Values) -> Planted {
    let is_cheap = matches!(&values.field, Field::Prime(prime) if prime.bits() <= 64);
    let largest = if is_cheap { source.pick(&[2, 3, 4, 9]) } else { 2 };
    let order = source.range(1..=largest);
    let degree = source.range(0..=largest);
    let mut planted = match source.below(10) {
        0..=3 => recurrence(source, values, order, degree),
        4 => polynomial(source, values, if is_cheap { 36 } else { 4 }),
        5 => differential(source, values, order.min(4), degree),
        6 => algebraic(source, values, order.min(4), degree),
        _ => {
            let count = source.size(if is_cheap { 45 } else { 16 }) + FURTHER;
            let kind = source.pick(&KINDS).1;
            Planted { order: None, ..Planted::new(values, kind, values.vector(source, count), source.signed(3), 0) }
        }
    };
    if source.one_in(3) {
        disturb(source, values, &mut planted);
    }
    planted
}

/// Afterwards the answer need only be true.
fn disturb(source: &mut Source, values: &Values, planted: &mut Planted) {
    let (terms, zero) = (&mut planted.given.terms, values.field.zero());
    let position = source.below(terms.len());
    match source.below(6) {
        0 => values.spoil(source, &mut terms[position]),
        1 => terms.truncate(position + 1),
        2 => drop(terms.splice(..0, vec![zero; position.min(8)])),
        3 => terms[position..].fill(zero),
        4 => *terms = terms.iter().take(24).flat_map(|term| [term.clone(), zero.clone()]).collect(),
        _ => planted.given.offset = source.signed(40),
    }
    planted.order = None;
}

/// Perhaps after a few terms that do not obey it.
pub fn recurrence(source: &mut Source, values: &Values, order: usize, degree: usize) -> Planted {
    let field = &values.field;
    let coefficients = polynomials(source, field, order + 1, degree);
    let offset = source.pick(&[0, 0, 1, 7]);
    let exceptions = if order * degree < 20 { source.pick(&[0, 0, 1, 3]) } else { 0 };
    let count = (order + 1) * (degree + 1) + order + SPARE + 4 * exceptions + FURTHER;
    let mut terms: Vec<_> = (0..order + exceptions).map(|_| generic(source, field)).collect();
    while terms.len() < count {
        let first = terms.len() - order;
        let mut row: Vec<_> = coefficients.iter().map(|p| value(field, p, offset + first as i64)).collect();
        let leading = row.pop().filter(|leading| !leading.is_zero()).unwrap_or(field.one());
        terms.push(field.mul(&field.dot(&terms[first..], &row), &field.inverse(&leading)));
    }
    Planted::new(values, Kind::Recurrence, terms, offset, order)
}

/// A polynomial times a power. At high degrees the terms are too few for its recurrence of order 1, so that takes a gcd.
fn polynomial(source: &mut Source, values: &Values, largest: usize) -> Planted {
    let field = &values.field;
    let degree = source.range(largest - 3..=largest);
    let polynomial = polynomials(source, field, 1, degree).remove(0);
    let base = generic(source, field);
    let count = 3 * degree / 2 + SPARE + FURTHER;
    let terms = (0..count as i64).map(|n| field.mul(&value(field, &polynomial, n), &field.pow(&base, n))).collect();
    Planted::new(values, Kind::Recurrence, terms, 0, 1)
}

/// f^(r) = p_0 f + ... + p_(r-1) f^(r-1).
fn differential(source: &mut Source, values: &Values, order: usize, degree: usize) -> Planted {
    let field = &values.field;
    let coefficients = polynomials(source, field, order, degree);
    let falling = |n: usize, steps: usize| {
        (0..steps).fold(field.one(), |product, step| field.mul(&product, &field.integer(n - step)))
    };
    let mut terms: Vec<_> = (0..order).map(|_| generic(source, field)).collect();
    for power in 0..(order + 1) * (degree + 1) + SPARE + FURTHER {
        let mut sum = field.zero();
        for (derivative, polynomial) in coefficients.iter().enumerate() {
            for (c, n) in polynomial.iter().zip((derivative..=derivative + power).rev()) {
                sum = field.add(&sum, &field.mul(&field.mul(c, &falling(n, derivative)), &terms[n]));
            }
        }
        let leading = Some(falling(power + order, order)).filter(|leading| !leading.is_zero()).unwrap_or(field.one());
        terms.push(field.mul(&sum, &field.inverse(&leading)));
    }
    Planted::new(values, Kind::Differential, terms, 0, order)
}

/// f = c + x (p_0 + p_1 f + ... + p_r f^r), times a power of x.
fn algebraic(source: &mut Source, values: &Values, order: usize, degree: usize) -> Planted {
    let field = &values.field;
    let coefficients = polynomials(source, field, order + 1, degree);
    let mut terms = vec![generic(source, field)];
    let mut powers = vec![Vec::new(); order + 1];
    for place in 0..(order + 1) * (degree + 2) + SPARE + FURTHER {
        powers[0].push(field.integer(u8::from(place == 0)));
        for power in 1..=order {
            let next = field.dot(powers[power - 1].iter().rev(), &terms);
            powers[power].push(next);
        }
        let products = powers.iter().zip(&coefficients).map(|(power, p)| field.dot(power.iter().rev(), p));
        terms.push(products.fold(field.zero(), |sum, product| field.add(&sum, &product)));
    }
    Planted::new(values, Kind::Algebraic, terms, source.pick(&[0, 0, 1, 3, -2]), order)
}
