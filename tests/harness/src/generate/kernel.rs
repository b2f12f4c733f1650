//! Points, commuting matrices and changes of order of ideals and modules.

use super::action::{Action, points};
use super::ring::{self, box_of, sides};
use super::values::Values;
use crate::Source;
use recurra_reference::algebra::{Order, Polynomial, Ring};
use serde_json::{Value, json};

pub fn kernel(source: &mut Source) -> Value {
    let values = Values::new(source);
    let variables = source.pick(&[1, 2, 2, 2, 3, 3, 4]);
    let largest = source.pick(&[4, 8, 8, 12, 12, 20, 70]).min(values.affordable(70, 3));
    let size = source.size(largest);
    let mut request = values.request();
    let ring = ring::ring(source, &mut request, variables);
    match source.below(3) {
        0 => request["points"] = values.rows_to_json(&points(source, &values, variables, size)),
        1 => matrices(source, &values, &mut request, variables, size.min(34)),
        _ => change_of_order(source, &values, &mut request, &ring, size),
    }
    request
}

fn matrices(source: &mut Source, values: &Values, request: &mut Value, variables: usize, size: usize) {
    let mut action = Action::new(source, values, variables, size);
    action.mix(source);
    if source.one_in(12) {
        action.spoil(source);
    }
    request["matrices"] = action.to_json();
    let count = source.range(1..=3);
    let vectors = values.rows_to_json(&action.vectors(source, count));
    match source.below(3) {
        0 if size <= 12 => {}
        1 => request["vectors"] = vectors,
        _ => request["vector"] = vectors[0].clone(),
    }
}

fn change_of_order(source: &mut Source, values: &Values, request: &mut Value, target: &Ring, size: usize) {
    request["variables"] = json!(target.variables);
    request["basis_order"] = if source.one_in(2) { json!("grevlex") } else { ring::order(source, &target.variables) };
    let ring = target.with_order(Order::of_value(&request["basis_order"], &target.variables).expect("a valid order"));
    let rank = source.one_in(2).then(|| source.pick(&[1, 2, 2, 3]));
    let components = rank.unwrap_or(1);
    let mut basis = if size > 24 || source.one_in(3) {
        let share = size.div_ceil(components);
        (0..components).flat_map(|component| complete_intersection(source, values, &ring, component, share)).collect()
    } else {
        let action = Action::new(source, values, ring.variables.len(), size);
        action.relations(&ring, &action.vectors(source, components))
    };
    if source.one_in(3) {
        ring::disguise(source, &ring, values, &mut basis);
    }
    match source.below(10) {
        0 => ring::damage(source, &ring, &mut basis),
        1..=3 => request["trusted"] = json!(true),
        _ => {}
    }
    request["basis"] = basis.iter().map(|f| ring::polynomial_to_json(&ring, f, rank)).collect();
}

/// A power of each variable plus lower terms: a Gröbner basis, since the leading terms are coprime.
fn complete_intersection(
    source: &mut Source,
    values: &Values,
    ring: &Ring,
    component: usize,
    size: usize,
) -> Vec<Polynomial> {
    let degrees = sides(source, ring.variables.len(), size);
    let relation = |(variable, &degree): (usize, &usize)| {
        let lead = ring.unit(0).raised(variable, degree as i64);
        let lower = box_of(&degrees).into_iter().filter(|term| ring.order.compare(term, &lead).is_lt());
        ring.add(ring.sum(lower.map(|term| (term, values.element(source)))), ring.term(lead.clone()))
    };
    let place = |f| ring.mul(&f, &ring.term(ring.unit(component)));
    degrees.iter().enumerate().map(relation).map(place).collect()
}
