//! The answer of a request with parameters.

use serde_json::Value;

use super::Page;
use super::sequence::support;
use super::words::counted;

/// `field` names the rational functions.
pub fn write(page: &mut Page, answer: &Value, field: &str) {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let labels = [
        ("minimal_polynomial", "minimal polynomial"),
        ("connection_polynomial", "connection polynomial"),
        ("profile", "complexity profile"),
    ];
    let rows: Vec<_> = labels.iter().filter_map(|(key, label)| Some((*label, text(answer.get(key)?)))).collect();
    page.labelled(&rows);
    if let (Some(unique), Some(surplus)) = (answer["unique"].as_bool(), answer["surplus"].as_i64()) {
        page.line(format_args!(
            "Order {} over {field}, {}.",
            answer["linear_complexity"],
            support(unique, surplus, false)
        ));
        if surplus <= 0 {
            page.line("`recurra guess` looks for a recurrence whose coefficients depend on n.");
        }
    }
    for key in ["recurrence", "smaller_recurrence", "differential_equation", "algebraic_equation"] {
        match answer.get(key) {
            None => {}
            Some(Value::Null) => page.line(format_args!("The terms confirm no {}.", key.replace('_', " "))),
            Some(found) => {
                let range = found.get("from").map(|from| format!("  for n >= {from}"));
                page.line(format_args!("{} = 0{}", text(&found["equation"]), range.unwrap_or_default()));
                let further = counted(&found["surplus"], "further term");
                let shape = format!("{} and degree {}", found["order"], found["degree"]);
                page.line(format_args!("Order {shape} over {field}, confirmed by {further}."));
            }
        }
    }
}
