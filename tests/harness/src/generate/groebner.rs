//! Generators of ideals and modules: sparse, dense, binomial, or with common zeros or a common factor.

use super::ring::{self, box_of};
use super::values::Values;
use crate::Source;
use recurra_reference::algebra::{Polynomial, Ring};
use serde_json::{Value, json};

pub fn groebner(source: &mut Source) -> (Value, Vec<&'static str>) {
    let values = Values::new(source);
    let variables = source.pick(&[1, 2, 2, 3, 3, 3, 4]);
    let mut request = values.request();
    let ring = ring::ring(source, &mut request, variables);
    request["variables"] = json!(ring.variables);
    let rank = source.one_in(4).then(|| source.pick(&[1, 2, 2, 3]));
    let components = rank.unwrap_or(1);

    let count = (variables + components + source.below(3)).saturating_sub(2 + usize::from(source.one_in(4)));
    let mut generators: Vec<_> = match source.below(6) {
        0 if components == 1 => (0..count).map(|_| quadric(source, &ring, &values)).collect(),
        1 => (0..count + 1).map(|_| element(source, &ring, &values, components, 2, 5)).collect(),
        2 => (0..3 * count).map(|_| element(source, &ring, &values, components, 1, 6)).collect(),
        _ => (0..count).map(|_| element(source, &ring, &values, components, 4, 3)).collect(),
    };
    if !generators.is_empty() {
        entangle(source, &ring, &values, &mut generators);
    }
    let to_json =
        |list: &[Polynomial]| list.iter().map(|f| ring::polynomial_to_json(&ring, f, rank)).collect::<Value>();
    request["generators"] = to_json(&generators);

    let mut keys = vec!["janet_like_basis", "dimension", "hilbert_series"];
    if source.one_in(2) {
        let mut targets: Vec<_> =
            (0..source.below(5)).map(|_| element(source, &ring, &values, components, 3, 5)).collect();
        targets.extend(generators.first().map(|f| ring.mul(&ring.variable(0), f)));
        request["reduce"] = to_json(&targets);
        keys.push("reduced");
    }
    (request, keys)
}

fn element(
    source: &mut Source,
    ring: &Ring,
    values: &Values,
    components: usize,
    terms: usize,
    degree: usize,
) -> Polynomial {
    let count = source.range(terms.div_ceil(2)..=terms);
    let mut term = |_| {
        let mut term = ring::monomial(source, ring, degree);
        term = term.raised(source.below(ring.variables.len()), i64::from(term.degree() == 0 && !source.one_in(3)));
        term.component = source.below(components);
        (term, values.nonzero(source))
    };
    ring.sum((0..count).map(&mut term))
}

fn quadric(source: &mut Source, ring: &Ring, values: &Values) -> Polynomial {
    let terms = box_of(&vec![3; ring.variables.len()]).into_iter().filter(|term| term.degree() <= 2);
    ring.sum(terms.map(|term| (term, values.element(source))))
}

/// Adds what makes pairs reduce to zero, leading terms cancel and degrees fall.
fn entangle(source: &mut Source, ring: &Ring, values: &Values, generators: &mut Vec<Polynomial>) {
    match source.below(8) {
        0 => {
            let factor = ring::polynomial(source, ring, values, 2, 1);
            generators.iter_mut().for_each(|f| *f = ring.mul(&factor, f));
        }
        1 => generators.extend([Polynomial::default(), source.pick(generators)]),
        2 | 3 => {
            for _ in 0..source.pick(&[1, 3, 40]) {
                let multiple = ring.mul(&ring::polynomial(source, ring, values, 2, 1), &generators[0]);
                generators.push(ring.add(multiple, source.pick(generators)));
            }
        }
        _ => {}
    }
    source.shuffle(generators);
}
