//! Reading the values of a request. They stay text until used, so that integers of any size stay exact.

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::error::quoted;
use crate::{Control, Error, Field, Limit, Polynomial, Result, Ring, Vector, check_memory};

/// A piece of valid JSON, and its place in the request.
#[derive(Clone, Debug)]
pub(crate) struct Json<'a> {
    text: &'a str,
    place: String,
}

impl<'a> Json<'a> {
    pub(super) fn request(value: &'a RawValue) -> Self {
        Self { text: value.get(), place: String::new() }
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    pub(super) fn place(&self) -> &str {
        &self.place
    }

    /// Names this value as the place of an error.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.at(if self.place.is_empty() { "the request" } else { &self.place })
    }

    pub(crate) fn expected(&self, what: &str) -> Error {
        let found = if self.is_string() { self.text.trim_matches('"') } else { self.text };
        self.blame(Error::input(format!("expected {what}, found {}", quoted(found))))
    }

    pub(crate) fn is_list(&self) -> bool {
        self.text.starts_with('[')
    }

    pub(crate) fn is_string(&self) -> bool {
        self.text.starts_with('"')
    }

    /// Any plain value; `what` describes it in the error, as in "true or false".
    pub(crate) fn read<T: DeserializeOwned>(&self, what: &str) -> Result<T> {
        serde_json::from_str(self.text).map_err(|_| self.expected(what))
    }

    pub(crate) fn string(&self) -> Result<String> {
        self.read("a string")
    }

    pub(crate) fn strings(&self) -> Result<Vec<String>> {
        self.list()?.iter().map(Json::string).collect()
    }

    pub(crate) fn list(&self) -> Result<Vec<Json<'a>>> {
        /// With its place, and with what is made of it.
        const ITEM_BYTES: usize = 256;
        if !self.is_list() {
            return Err(self.expected("a list"));
        }
        let items = || parts(self.text);
        if self.text.len() > 1 << 20 && check_memory(ITEM_BYTES * self.text.len() / 2).is_err() {
            check_memory(ITEM_BYTES * items().count()).map_err(|error| self.blame(error))?;
        }
        Ok(items().enumerate().map(|(index, item)| self.item(index, item)).collect())
    }

    fn item(&self, index: usize, text: &'a str) -> Json<'a> {
        Json { text, place: format!("{}[{index}]", self.place) }
    }

    pub(crate) fn object(&self) -> Result<Object<'a>> {
        if !self.text.starts_with('{') {
            return Err(self.expected("an object"));
        }
        let mut entries = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut parts = parts(self.text);
        while let Some((key, text)) = parts.next().zip(parts.next()) {
            let key: String = serde_json::from_str(key).map_err(|_| self.expected("an object"))?;
            if !seen.insert(key.clone()) {
                return Err(self.blame(Error::input(format!("the key {} comes twice", quoted(&key)))));
            }
            let place = if self.place.is_empty() { key.clone() } else { format!("{}.{key}", self.place) };
            entries.push((key, Json { text, place }));
        }
        Ok(Object { whole: self.clone(), entries })
    }

    /// A list of field elements.
    pub(crate) fn vector(&self, field: &Field, control: &Control) -> Result<Vector> {
        let mut vector = Vector::new(field);
        self.append_to(&mut vector, control).map(|_| vector)
    }

    /// Appends a list of field elements, and returns how many they were.
    pub(crate) fn append_to(&self, vector: &mut Vector, control: &Control) -> Result<usize> {
        let mut rest = self.text.strip_prefix('[').ok_or_else(|| self.expected("a list of field elements"))?;
        for index in 0usize.. {
            rest = rest.trim_ascii_start();
            rest = rest.strip_prefix(',').unwrap_or(rest).trim_ascii_start();
            if rest.starts_with(']') {
                control.check(Limit::Size, vector.len(), "the number of entries").map_err(|error| self.blame(error))?;
                return Ok(index);
            }
            if index % 4096 == 4095 {
                control.checkpoint()?;
            }
            let (mut word, mut length) = (0u64, 0);
            for digit in rest.bytes().take(19).take_while(u8::is_ascii_digit) {
                (word, length) = (10 * word + u64::from(digit - b'0'), length + 1);
            }
            if length > 0 && matches!(rest.as_bytes()[length], b',' | b']' | b' ' | b'\n') {
                vector.push_word(word).map_err(|error| self.item(index, "").blame(error))?;
            } else {
                length = value_length(rest.as_bytes());
                self.item(index, &rest[..length]).push_to(vector, control)?;
            }
            rest = &rest[length..];
        }
        unreachable!("the list ends")
    }

    /// The text of a string or of an integer.
    pub(crate) fn expression(&self) -> Result<String> {
        let is_integer = self.text.bytes().all(|c| c.is_ascii_digit() || c == b'-');
        if is_integer { Ok(self.text.to_owned()) } else { self.read("an integer, or a string such as \"-3/4\"") }
    }

    fn push_to(&self, vector: &mut Vector, control: &Control) -> Result<()> {
        vector.push_text_with(&self.expression()?, control).map_err(|error| self.blame(error))
    }

    /// A polynomial, or an element of a module as a list of them.
    pub(crate) fn polynomial(&self, ring: &Ring, control: &Control) -> Result<Polynomial> {
        let parts = if self.is_list() { self.list()? } else { vec![self.clone()] };
        let texts: Vec<String> = parts.iter().map(Json::expression).collect::<Result<_>>()?;
        ring.parse_components(&texts, control).map_err(|error| self.blame(error))
    }
}

/// A JSON object with no key twice.
pub(crate) struct Object<'a> {
    whole: Json<'a>,
    pub(super) entries: Vec<(String, Json<'a>)>,
}

impl<'a> Object<'a> {
    /// Refuses any key that is not `known`.
    pub(crate) fn allow(&self, known: &[&str]) -> Result<()> {
        match self.entries.iter().find(|(key, _)| !known.contains(&key.as_str())) {
            Some((key, _)) => Err(self.whole.blame(Error::input(format!(
                "unknown key {}; the keys are {}",
                quoted(key),
                known.join(", ")
            )))),
            None => Ok(()),
        }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Json<'a>> {
        self.entries.iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    pub(crate) fn require(&self, key: &str) -> Result<&Json<'a>> {
        self.get(key).ok_or_else(|| self.whole.blame(Error::input(format!("the key \"{key}\" is missing"))))
    }

    /// The only one of `keys` that is given.
    pub(crate) fn one_of<'k>(&self, keys: &[&'k str]) -> Result<(&'k str, &Json<'a>)> {
        let mut given = keys.iter().filter_map(|&key| Some((key, self.get(key)?)));
        let wrong = || self.whole.blame(Error::input(format!("give exactly one of the keys {}", keys.join(", "))));
        given.next().filter(|_| given.next().is_none()).ok_or_else(wrong)
    }

    /// False unless given.
    pub(crate) fn flag(&self, key: &str) -> Result<bool> {
        self.get(key).map_or(Ok(false), |value| value.read("true or false"))
    }
}

/// The items of a valid list, or the keys and values of a valid object in turn. Parsing them again at each level took
/// a tenth of the time for a million terms.
fn parts(container: &str) -> impl Iterator<Item = &str> {
    let mut rest = &container[1..container.len() - 1];
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([',', ':', ' ', '\t', '\r', '\n']);
        let part;
        (part, rest) = rest.split_at(value_length(rest.as_bytes()));
        Some(part).filter(|part| !part.is_empty())
    })
}

/// Of the valid value with which the text starts.
fn value_length(text: &[u8]) -> usize {
    let (open, close) = match text.first() {
        Some(b'"') => return string_length(text),
        Some(b'[') => (b'[', b']'),
        Some(b'{') => (b'{', b'}'),
        _ => return text.iter().take_while(|byte| !matches!(byte, b',' | b']' | b'}' | ..=b' ')).count(),
    };
    let mut depth = 1;
    let mut length = 1;
    while depth > 0 {
        length += memchr::memchr3(open, close, b'"', &text[length..]).expect("a valid value ends");
        depth += i64::from(text[length] == open) - i64::from(text[length] == close);
        length += if text[length] == b'"' { string_length(&text[length..]) } else { 1 };
    }
    length
}

fn string_length(text: &[u8]) -> usize {
    let mut length = 1;
    loop {
        length += memchr::memchr2(b'"', b'\\', &text[length..]).expect("a valid string ends") + 1;
        if text[length - 1] == b'"' {
            return length;
        }
        // The byte after a backslash ends nothing.
        length += 1;
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    quickcheck::quickcheck! {
        fn parts_are_those_that_were_written(texts: Vec<String>, number: i64, is_pretty: bool) -> bool {
            let awkward = [r#"]}"\"#, "[{,:", ""];
            let items = vec![json!(texts), json!({"a]": [awkward, {"}": texts}], "b": null}), json!(number), json!([]), json!(true)];
            let list = Value::from(items.clone());
            let text = if is_pretty { format!("{list:#}") } else { list.to_string() };
            super::parts(&text).map(|part| serde_json::from_str::<Value>(part).unwrap()).eq(items)
        }
    }
}
