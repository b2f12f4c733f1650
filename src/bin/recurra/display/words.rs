//! Small pieces of the displays: sums, shifted indices and counted nouns.

use std::fmt::Display;

use recurra::{Element, Field};

/// A linear combination in the order given. An empty name stands for 1.
pub fn sum(terms: impl Iterator<Item = (Element, String)>) -> String {
    let mut text = String::new();
    for (coefficient, name) in terms.filter(|(coefficient, _)| !coefficient.is_zero()) {
        let coefficient = coefficient.to_string();
        let size = coefficient.trim_start_matches('-');
        text += match (text.is_empty(), size.len() < coefficient.len()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        match size {
            _ if name.is_empty() => text += size,
            "1" => {}
            _ => text.extend([&factor(size), "*"]),
        }
        text += &name;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// In parentheses if it is a sum or a quotient.
pub fn factor(text: &str) -> String {
    if text.contains([' ', '/']) { format!("({text})") } else { text.into() }
}

pub fn power(name: &str, exponent: i64) -> String {
    match exponent {
        0 => String::new(),
        1 => name.into(),
        2.. => format!("{name}^{exponent}"),
        _ => format!("{name}^({exponent})"),
    }
}

pub fn shifted(index: &str, shift: i64) -> String {
    if shift == 0 { index.into() } else { format!("{index}{shift:+}") }
}

/// The letter for terms: `a`, unless that is the field's generator.
pub fn letter(field: &Field) -> &'static str {
    if field.degree() > 1 { "s" } else { "a" }
}

/// The noun must take a plain s.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (position, item) in items.into_iter().enumerate() {
        text.extend([if position > 0 { separator } else { "" }, &item.to_string()]);
    }
    text
}
