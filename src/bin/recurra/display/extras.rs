//! What a command adds to the library's JSON answer.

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
