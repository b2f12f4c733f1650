//! The system file: sections `key: item, item`, with further items on the lines below, and `#` comments.
//! Before the first key come equations.

use super::{Definition, Place, Text};
use crate::error::{choose, quoted};
use crate::text::family;
use crate::{Control, Error, Field, Result, check_memory};

const KEYS: [&str; 13] = [
    "field",
    "indices",
    "functions",
    "parameters",
    "equations",
    "initial",
    "reduce",
    "order",
    "ranking",
    "eliminate",
    "invertible",
    "algorithm",
    "want",
];

/// What bare equations may hold in place of a comma or of `*`.
const BARE_SPELLINGS: [(&str, &str); 5] =
    [(" with ", ","), (" where ", ","), (" and ", ","), ("][", ","), ("\\cdot", "*")];

/// A key and its items.
pub(crate) struct Section {
    pub(crate) key: Text,
    pub(crate) items: Vec<Text>,
}

impl Section {
    /// Reads the value of a key that takes just one.
    pub(crate) fn single<T>(&self, read: impl FnOnce(&Text) -> Result<T>) -> Result<T> {
        match &self.items[..] {
            [item] => read(item).map_err(|error| item.blame(error)),
            items => {
                Err(items.get(1).unwrap_or(&self.key).error(format!("{} takes one value", quoted(&self.key.text))))
            }
        }
    }
}

impl Definition {
    /// Reads a system file, or bare equations. Errors, here and in [`check`](Self::check), name the line and the column.
    ///
    /// ```
    /// let file = "indices: n\nfunctions: h\nequations: h(n+1) = h(n) + 1/(n+1)  # harmonic numbers";
    /// let control = recurra::Control::new();
    /// let answer = recurra::system::Definition::parse(file, &control)?.check(&control)?.solve(&control)?;
    /// assert_eq!(answer.show_solved(&answer.groebner_basis().unwrap()[0]), "h(n+1) = h(n) + 1/(n + 1)");
    /// # Ok::<(), recurra::Error>(())
    /// ```
    pub fn parse(file: &str, control: &Control) -> Result<Self> {
        let (mut definition, mut family, mut seen) = (Self::default(), Vec::new(), Vec::new());
        for mut section in sections(file, control)? {
            if family::KEYS.contains(&section.key.text.as_str()) {
                family.push(section);
                continue;
            }
            let known: Vec<_> = KEYS.iter().chain(family::KEYS).map(|&key| (key, key)).collect();
            let key = choose("key", &section.key.text, &known).map_err(|error| section.key.blame(error))?;
            if seen.contains(&key) && !["equations", "initial", "reduce"].contains(&key) {
                return Err(section.key.error(format!("\"{key}\" is given twice")));
            }
            seen.push(key);
            let truths = [("yes", true), ("no", false), ("true", true), ("false", false)];
            match key {
                "field" => definition.field = Some(section.single(|item| Field::parse(&item.text, None, control))?),
                "indices" => definition.indices = section.items,
                "functions" => definition.functions = section.items,
                "parameters" => definition.parameters = section.items,
                "equations" => definition.equations.append(&mut section.items),
                "initial" => definition.initial.append(&mut section.items),
                "reduce" => definition.reduce.append(&mut section.items),
                "order" => definition.order = Some(section.single(|item| Ok(item.clone()))?),
                "ranking" => definition.ranking = section.single(|item| item.text.parse())?,
                "eliminate" => definition.eliminate = section.items,
                "invertible" => {
                    definition.invertible = Some(section.single(|item| choose("value", &item.text, &truths))?)
                }
                "algorithm" => definition.algorithm = section.single(|item| item.text.parse())?,
                _ => {
                    let parts = section.items.iter().map(|item| item.text.parse().map_err(|error| item.blame(error)));
                    definition.wanted = Some(parts.collect::<Result<_>>()?);
                }
            }
        }
        if !family.is_empty() {
            family::expand(&family, &mut definition, control)?;
        } else if !seen.contains(&"equations") {
            return Err(Error::input("the file has no line \"equations: ...\""));
        } else {
            definition.infers_names = !seen.contains(&"indices") || !seen.contains(&"functions");
        }
        Ok(definition)
    }
}

/// Splits a file into sections and items.
#[derive(Default)]
struct Splitter {
    sections: Vec<Section>,
    /// The item that the next line may continue, with the column at which it starts.
    item: Option<(Text, usize)>,
    /// How many brackets are open in it.
    depth: usize,
    /// Whether no key has come yet, so that words may join equations.
    is_bare: bool,
    /// Whether the items stand in braces, as a list of Mathematica's or a set of Maple's.
    is_braced: bool,
}

pub(crate) fn sections(file: &str, control: &Control) -> Result<Vec<Section>> {
    /// What an item takes until it has been read and checked, besides its coefficients.
    const ITEM_BYTES: usize = 1024;
    check_memory(ITEM_BYTES * file.matches(['\n', '\r', ',', ';']).count() + 4 * file.len())?;
    let mut splitter = Splitter::default();
    let file = file.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    for (text, line) in file.split(['\n', '\r']).zip(1..) {
        control.checkpoint()?;
        splitter.line(text.split('#').next().unwrap_or_default(), line)?;
    }
    splitter.end_item();
    Ok(splitter.sections)
}

/// Whether a comma follows a digit, and just three follow it.
fn parts_thousands(text: &str, comma: usize) -> bool {
    let following = text[comma + 1..].bytes().take(4).take_while(u8::is_ascii_digit).count();
    following == 3 && text[..comma].ends_with(|c: char| c.is_ascii_digit())
}

impl Splitter {
    fn line(&mut self, text: &str, line: usize) -> Result<()> {
        let indent = text.chars().take_while(|c| c.is_whitespace()).count();
        let at = |text: &str, column: usize| Text { text: text.into(), place: Place::Line { line, column } };
        let mut start = 0;
        if let Some((key, _)) = text.split_once(':').filter(|(_, rest)| !rest.starts_with('=')) {
            self.end_item();
            self.sections.push(Section { key: at(key.trim(), indent + 1), items: Vec::new() });
            self.is_bare = false;
            start = key.chars().count() + 1;
        } else if let Some(first) = text.trim_start().chars().next() {
            if self.sections.is_empty() {
                self.is_bare = true;
                self.sections.push(Section { key: at("equations", indent + 1), items: Vec::new() });
            }
            if !self.continues(first, indent + 1).map_err(|error| at("", indent + 1).blame(error))? {
                self.end_item();
            }
        }
        // Blanks keep the columns.
        let respell = |text: String, (from, to): &(&str, &str)| text.replace(from, &format!("{to:0$}", from.len()));
        let joined = self.is_bare.then(|| BARE_SPELLINGS.iter().fold(text.to_owned(), respell));
        let may_be_braced = self.sections.last().is_some_and(|section| section.key.text != "order");
        let has_values = self.is_bare || self.sections.last().is_some_and(|section| section.key.text == "initial");
        let text = joined.as_deref().unwrap_or(text);
        for ((offset, c), column) in text.char_indices().zip(1..).skip(start) {
            match c {
                ',' if self.depth == 0 && has_values && parts_thousands(text, offset) => {
                    let advice = "write a number without commas, or put a space after one that ends an equation";
                    return Err(at("", column).error(format!("this comma may part thousands; {advice}")));
                }
                ',' | ';' if self.depth == 0 => self.end_item(),
                '{' if self.item.is_none() && may_be_braced && !self.is_braced => self.is_braced = true,
                '}' if self.depth == 0 && self.is_braced => {
                    self.is_braced = false;
                    self.end_item();
                }
                _ if self.item.is_none() && c.is_whitespace() => {}
                _ => {
                    self.depth =
                        (self.depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
                    self.item.get_or_insert_with(|| (at("", column), column)).0.text.push(c);
                }
            }
        }
        self.item.iter_mut().for_each(|item| item.0.text.push('\n'));
        Ok(())
    }

    /// Whether a line whose first character is at `column` belongs to the item before it.
    fn continues(&self, first: char, column: usize) -> Result<bool> {
        let Some((item, start)) = &self.item else { return Ok(false) };
        if self.depth > 0 || item.text.trim_end().ends_with(['+', '-', '*', '/', '^', '=']) || "+*/^=".contains(first) {
            return Ok(true);
        }
        if first == '-' && column < *start {
            let advice = "end the line above with \"-\" to continue it, or with \",\" to start anew";
            return Err(Error::input(format!("this \"-\" may or may not continue an expression; {advice}")));
        }
        Ok(first == '-' && column > *start)
    }

    fn end_item(&mut self) {
        self.depth = 0;
        if let Some(((mut item, _), section)) = self.item.take().zip(self.sections.last_mut()) {
            item.text.truncate(item.text.trim_end().len());
            section.items.push(item);
        }
    }
}
