//! Small families of loop integrals, each routed and written in many ways.

use super::ring;
use crate::Source;
use serde_json::{Value, json};

/// Loop momenta, external momenta, and the momentum of each line.
type Diagram = (&'static [&'static str], &'static [&'static str], &'static [&'static str]);

const TADPOLE: Diagram = (&["k"], &[], &["k"]);
const BUBBLE: Diagram = (&["k"], &["p"], &["k", "k + p"]);
const TRIANGLE: Diagram = (&["k"], &["p", "q"], &["k", "k + p", "k - q"]);
const VACUUM: Diagram = (&["k", "l"], &[], &["k", "l", "k + l"]);

pub fn family(source: &mut Source) -> Value {
    let (loops, externals, lines) = source.pick(&[TADPOLE, TADPOLE, BUBBLE, BUBBLE, BUBBLE, BUBBLE, TRIANGLE, VACUUM]);
    // Symbols soon take a family out of the reference's reach.
    let scales: &[&str] = if lines.len() == 1 || lines.len() == 2 && source.one_in(3) {
        &["0", "1", "m^2", "m^2", "s"]
    } else {
        &["0", "0", "0", "1", "2"]
    };
    let route = match externals.first() {
        Some(p) => source.pick(&["k".to_owned(), format!("k - {p}"), format!("-k + 2*{p}"), format!("k - {p}/2")]),
        None => source.pick(&["k", "-k", "2*k"]).to_owned(),
    };
    let mut propagators: Vec<_> =
        lines.iter().map(|line| propagator(source, &line.replace('k', &route), scales)).collect();
    if lines.len() > 1 && source.one_in(4) {
        let last = externals.last().or(loops.last()).expect("a momentum");
        propagators[lines.len() - 1] = format!("2*k.{last} + {}", source.pick(scales));
    }
    let mut products = scalar_products(source, externals, scales);
    match source.below(24) {
        0 => drop(propagators.pop()),
        1 => propagators.push(propagator(source, "k", scales)),
        2 => propagators[0] = format!("2*({}) + 1", propagators[lines.len() - 1]),
        3 => drop(products.pop()),
        4 => products.extend(products.first().map(|product| format!("{product} + {}", source.below(2)))),
        _ => {}
    }
    source.shuffle(&mut propagators);
    let mut family = json!({"loop_momenta": loops, "external_momenta": externals, "propagators": propagators, "scalar_products": products});
    if !source.one_in(3) {
        family["dimension"] = source.pick(&[json!(3), json!(4), json!("7/2"), json!("4 - 2*eps")]);
    }
    let mut request = json!({"field": source.pick(&["QQ", "QQ", "GF(32003)", "GF(2147483647)"]), "family": family});
    options(source, &mut request, propagators.len());
    request
}

fn propagator(source: &mut Source, momentum: &str, scales: &[&str]) -> String {
    let mass = source.pick(scales);
    match source.below(5) {
        0 => format!("({momentum}).({momentum}) + {mass}"),
        1 => format!("{mass} - ({momentum})*({momentum})"),
        2 => format!("(({momentum})^2 - {mass})/2"),
        _ => format!("({momentum})^2 - {mass}"),
    }
}

/// One equation for each pair, which may have to be solved with the others.
fn scalar_products(source: &mut Source, externals: &[&str], scales: &[&str]) -> Vec<String> {
    let pairs = externals.iter().enumerate().flat_map(|(i, p)| externals[i..].iter().map(move |q| (p, q)));
    let equation = |(p, q)| {
        let value = if source.one_in(2) { "-1" } else { source.pick(scales) };
        source.pick(&[format!("{p}*{q} = {value}"), format!("({p} + {q})^2 = {value}"), format!("{value} = 2*{q}.{p}")])
    };
    let mut equations: Vec<String> = pairs.map(equation).collect();
    source.shuffle(&mut equations);
    equations
}

/// The keys of a system for which a family has defaults, and an integral to reduce.
fn options(source: &mut Source, request: &mut Value, count: usize) {
    let is_renamed = source.one_in(4);
    let (function, letter) = if is_renamed { ("F", "n") } else { ("J", "a") };
    let indices: Vec<String> = (1..=count).map(|j| format!("{letter}{j}")).collect();
    if is_renamed {
        (request["functions"], request["indices"]) = (json!([function]), json!(indices));
    }
    if source.one_in(4) {
        request["order"] = ring::order(source, &indices);
    }
    let lowest = if source.one_in(4) {
        request["invertible"] = json!(false);
        0
    } else {
        -1
    };
    if source.one_in(2) {
        let arguments: Vec<_> =
            indices.iter().map(|index| format!("{index}{:+}", source.signed(1).max(lowest))).collect();
        request["reduce"] = json!([format!("{function}({})", arguments.join(","))]);
    }
}
