//! A YAML file as a tree whose scalars stay text, and whose nodes know their lines.

use recurra::{Control, Error, Result};
use yaml_rust2::parser::{Event, Parser};

use crate::files::refusal;

/// Kira's files nest six deep.
const DEEPEST: usize = 32;

#[derive(Default)]
pub struct Node {
    line: usize,
    /// Of a scalar.
    text: Option<String>,
    is_map: bool,
    /// The items of a list, or each key of a map and then its value.
    children: Vec<Node>,
}

/// The first document.
pub fn parse(text: &str, control: &Control) -> Result<Node> {
    let mut parser = Parser::new_from_str(text);
    let mut open: Vec<Node> = Vec::new();
    for count in 1usize.. {
        control.checkpoint()?;
        if count.is_power_of_two() {
            recurra::check_memory(4 * count * size_of::<Node>())?;
        }
        let (event, mark) = parser
            .next_token()
            .map_err(|error| refusal(format!("line {}: not YAML: {}", error.marker().line(), error.info())))?;
        let mut node = Node { line: mark.line(), is_map: matches!(event, Event::MappingStart(..)), ..Node::default() };
        match event {
            Event::Scalar(text, ..) => node.text = Some(text),
            Event::SequenceEnd | Event::MappingEnd => node = open.pop().unwrap_or_default(),
            Event::SequenceStart(..) | Event::MappingStart(..) if open.len() < DEEPEST => {
                open.push(node);
                continue;
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => return Err(node.error("the lists nest too deep")),
            Event::Alias(_) => return Err(node.error("aliases are not read; write the value out")),
            Event::StreamEnd => break,
            _ => continue,
        }
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None => return Ok(node),
        }
    }
    Err(refusal("the file is empty"))
}

impl Node {
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        refusal(format!("line {}: {cause}", self.line))
    }

    /// The value of a key of a map, unless it is left blank.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let pair =
            self.children.chunks_exact(2).filter(|_| self.is_map).find(|pair| pair[0].text.as_deref() == Some(key))?;
        Some(&pair[1]).filter(|value| !matches!(value.text.as_deref(), Some("" | "~" | "null")))
    }

    pub fn require(&self, key: &str) -> Result<&Self> {
        self.get(key).ok_or_else(|| self.error(format!("expected the key \"{key}\"")))
    }

    /// The keys of a map, which must be distinct.
    pub fn keys(&self) -> Result<Vec<&Self>> {
        let keys: Vec<&Self> = self.children.iter().step_by(2).filter(|_| self.is_map).collect();
        let mut seen = std::collections::BTreeSet::new();
        match keys.iter().find(|key| !seen.insert(&key.text)) {
            Some(key) => Err(key.error("this key is given twice")),
            None => Ok(keys),
        }
    }

    pub fn text(&self) -> Result<&str> {
        self.text.as_deref().ok_or_else(|| self.error("expected a name or an expression"))
    }

    pub fn items(&self) -> Result<&[Self]> {
        if self.is_map || self.text.is_some() { Err(self.error("expected a list")) } else { Ok(&self.children) }
    }

    /// The items under a key, and none if it is missing.
    pub fn list(&self, key: &str) -> Result<&[Self]> {
        self.get(key).map_or(Ok(&[]), Self::items)
    }

    pub fn texts(&self, key: &str) -> Result<Vec<&str>> {
        self.list(key)?.iter().map(Self::text).collect()
    }

    pub fn pair(&self) -> Result<[&Self; 2]> {
        match self.items()? {
            [first, second] => Ok([first, second]),
            _ => Err(self.error("expected a list of two")),
        }
    }
}
