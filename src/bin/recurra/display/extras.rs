//! What a command adds to the library's JSON answer.

use recurra::Element;
use serde_json::Value;

use crate::output;

#[derive(Default)]
pub struct Extras {
    /// Each key and its value, after a comma.
    text: String,
}

impl Extras {
    pub fn add(&mut self, key: &str, value: impl Into<Value>) {
        self.text += &format!(",\"{key}\":{}", value.into());
    }

    /// Nested lists of this shape. They are written straight out, since there may be many millions.
    pub fn add_elements(&mut self, key: &str, shape: &[usize], mut elements: impl Iterator<Item = Element>) {
        self.text += &format!(",\"{key}\":");
        nest(&mut self.text, shape, &mut elements);
    }

    /// Each row after the first becomes an object, with the first row's cells as its keys.
    pub fn add_table(&mut self, key: &str, rows: &[Vec<String>]) {
        let object = |row: &Vec<String>| rows[0].iter().cloned().zip(row.iter().cloned()).collect::<Value>();
        self.add(key, rows[1..].iter().map(object).collect::<Value>());
    }

    pub fn warn(&mut self, message: String) {
        output::warn(&message);
    }

    /// The object in `answer`, with these keys after its own.
    pub fn into_json(self, mut answer: String) -> String {
        answer.pop();
        let keys = if answer == "{" { self.text.trim_start_matches(',') } else { &self.text };
        answer.reserve_exact(keys.len() + 1);
        answer + keys + "}"
    }
}

fn nest(out: &mut String, shape: &[usize], elements: &mut dyn Iterator<Item = Element>) {
    let Some((&side, inner)) = shape.split_first() else {
        return out.extend(elements.next().map(|element| format!("\"{element}\"")));
    };
    out.push('[');
    for position in 0..side {
        out.push_str(if position > 0 { "," } else { "" });
        nest(out, inner, elements);
    }
    out.push(']');
}
