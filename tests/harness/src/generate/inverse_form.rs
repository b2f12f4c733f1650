//! Sequences written as inverse forms.

use crate::Source;
use recurra_reference::algebra::{Element, Field};
use serde_json::{Value, json};

pub fn inverse_forms(source: &mut Source, field: &Field, request: &mut Value, sequences: &[Vec<Element>]) {
    let variables = source.pick(&[["x", "z"], ["x", "z"], ["z", "x"], ["t_1", "Y2"]]);
    if variables != ["x", "z"] {
        request["variables"] = json!(variables);
    }
    let forms: Vec<String> = sequences.iter().map(|sequence| form(source, field, variables, sequence)).collect();
    request["inverse_form"] = if forms.len() == 1 && !source.one_in(4) { json!(forms[0]) } else { json!(forms) };
}

/// Zeros are left out, so that those at either end show only in the total degree.
fn form(source: &mut Source, field: &Field, [x, z]: [&str; 2], sequence: &[Element]) -> String {
    let mut terms = Vec::new();
    for (i, value) in sequence.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
        let (value, j) = (field.print(value), sequence.len() - 1 - i);
        terms.push(match source.below(6) {
            0 => format!("({value})/({x}^{i}*{z}^{j})"),
            1 => format!("{z}^-{j}*({value})*(1/{x})^{i}"),
            2 => format!("({value} - 1)*{x}^-{i}*{z}^-{j} + {z}^-{j}/{x}^{i}"),
            _ => format!("({value})*{x}^-{i}*{z}^-{j}"),
        });
    }
    // No inverse form has a second total degree, or a positive exponent.
    let length = sequence.len();
    match source.below(24) {
        0 => terms.push(format!("{z}^-{length}")),
        1 => terms.push(format!("{x}*{z}^-{length}")),
        _ => {}
    }
    source.shuffle(&mut terms);
    if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
}
