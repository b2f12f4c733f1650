//! What a command adds to the library's JSON answer.

use recurra::Vector;
use serde_json::Value;

use crate::output;

#[derive(Default)]
pub struct Extras {
    keys: Vec<(&'static str, Value)>,
    warnings: Vec<String>,
}

impl Extras {
    pub fn add(&mut self, key: &'static str, value: impl Into<Value>) {
        self.keys.push((key, value.into()));
    }

    pub fn add_elements(&mut self, key: &'static str, elements: &Vector) {
        self.add(key, elements.iter().map(|element| element.to_string()).collect::<Vec<_>>());
    }

    /// Each row after the first becomes an object, with the first row's cells as its keys.
    pub fn add_table(&mut self, key: &'static str, rows: &[Vec<String>]) {
        let object = |row: &Vec<String>| {
            Value::Object(rows[0].iter().cloned().zip(row.iter().cloned().map(Value::from)).collect())
        };
        self.add(key, rows[1..].iter().map(object).collect::<Vec<_>>());
    }

    /// Says it on standard error now, and keeps it for the key `warnings`.
    pub fn warn(&mut self, message: String) {
        output::warn(&message);
        self.warnings.push(message);
    }

    /// The object in `answer`, with these keys after its own.
    pub fn into_json(mut self, mut answer: String) -> String {
        if !self.warnings.is_empty() {
            self.keys.push(("warnings", self.warnings.into()));
        }
        answer.pop();
        for (key, value) in self.keys {
            answer += &format!("{}\"{key}\":{value}", if answer.len() > 1 { "," } else { "" });
        }
        answer + "}"
    }
}
