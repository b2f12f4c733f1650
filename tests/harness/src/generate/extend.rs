//! Relations with just enough, too few, more, or wrong initial values.

use super::action::Action;
use super::array::nest_all;
use super::ring::{self, box_of, polynomial_to_json, sides};
use super::values::Values;
use crate::Source;
use recurra_reference::algebra::linear::Matrix;
use recurra_reference::algebra::{Field, Term};
use recurra_reference::tasks::leads;
use serde_json::{Value, json};

pub fn extend(source: &mut Source) -> Value {
    let values = Values::new(source);
    let (variables, rank) = (source.pick(&[1, 1, 1, 2, 2, 2, 3]), source.pick(&[1, 1, 1, 1, 2, 3]));
    let largest =
        source.pick(&[3, 6, 6, 10, if variables * rank == 1 { 34 } else { 12 }]).min(values.affordable(34, 3));
    let mut request = values.request();
    let ring = ring::ring(source, &mut request, variables);
    let size = source.size(largest);
    let action = Action::new(source, &values, variables, size);
    let starts = action.vectors(source, rank);
    let mut relations = action.relations(&ring, &starts);

    let staircase = ring.staircase(&leads(&relations), rank).expect("the staircase is finite");
    let needed = staircase.into_iter().map(|term| Term { component: 0, ..term });
    let volume = source.pick(&[1, 2 * size, 4 * size]);
    let mut indices: Vec<Term> = needed.chain(box_of(&sides(source, variables, volume))).collect();
    indices.sort();
    indices.dedup();
    if indices.len() > 1 && source.one_in(16) {
        indices.pop();
    }
    let functional = values.vector(source, action.size());
    let mut arrays: Matrix = starts.iter().map(|start| action.entries(&functional, start, &indices)).collect();
    if source.one_in(5) {
        let (array, anywhere) = (source.below(rank), source.below(indices.len()));
        let place = source.pick(&[anywhere, indices.len() - 1]);
        values.spoil(source, &mut arrays[array][place]);
    }
    let is_damaged = source.one_in(10);
    if is_damaged {
        ring::damage(source, &ring, &mut relations);
    } else if source.one_in(4) {
        ring::disguise(source, &ring, &values, &mut relations);
    }

    let arrays = nest_all(&values, &indices, &arrays);
    let module = (rank > 1 || source.one_in(10)).then_some(rank);
    match module {
        Some(_) => request["vectors"] = json!([arrays]),
        None => request["array"] = arrays[0].clone(),
    }
    request["relations"] = relations.iter().map(|f| polynomial_to_json(&ring, f, module)).collect();
    let near = is_damaged || values.field == Field::Rationals;
    let count = source.pick(&[1, 1, 2, 4]);
    request["at"] = (0..count).map(|_| (0..variables).map(|_| index(source, near)).collect::<Value>()).collect();
    request
}

fn index(source: &mut Source, near: bool) -> u64 {
    match source.below(if near { 2 } else { 5 }) {
        0 => source.below(4) as u64,
        1 => source.below(20) as u64,
        2 => source.below(1000) as u64,
        3 => (1 << source.pick(&[31, 32, 62, 63])) - source.below(2) as u64,
        _ => source.range(0..=usize::MAX >> 1) as u64,
    }
}
