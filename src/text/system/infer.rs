//! The names of bare equations: what takes arguments is a function, what they hold an index, and the rest parameters.

use rustc_hash::FxHashSet;

use super::expression::UNKNOWN_TO_US;
use super::values::KEYWORDS;
use super::{Definition, Text};
use crate::error::quoted;
use crate::multivariate::rational::Layout;
use crate::{Control, Error, Result};

/// No one types more functions without declaring them, and each is compared with all the others.
const MOST_FUNCTIONS: usize = 1000;

/// A name where it stands.
struct Use<'a> {
    name: &'a str,
    text: &'a Text,
    /// The names in each argument; none if no bracket follows.
    arguments: Vec<Vec<&'a str>>,
    /// Whether its brackets hold a call, as those of a product may.
    holds_call: bool,
}

impl Use<'_> {
    fn is_call(&self) -> bool {
        !self.arguments.is_empty() && !self.holds_call && !self.is_built_in()
    }

    /// `gamma` is a parameter, unless a bracket follows.
    fn is_built_in(&self) -> bool {
        let is_function = ["factorial", "binomial"].contains(&self.name) || UNKNOWN_TO_US.contains(&self.name);
        is_function && !self.arguments.is_empty() || KEYWORDS.contains(&self.name)
    }

    fn declared(&self, name: &str) -> Text {
        Text { text: name.into(), place: self.text.place.clone() }
    }
}

fn uses<'a>(text: &'a Text, found: &mut Vec<Use<'a>>) {
    // For each open bracket, the innermost call, and whether the bracket is that call's own.
    let mut open: Vec<(Option<usize>, bool)> = Vec::new();
    let is_in_number = |c: char| c.is_ascii_digit() || c == '.';
    let mut rest = text.text.as_str();
    while let Some(first) = rest.chars().next() {
        let (caller, is_own) = open.last().copied().unwrap_or_default();
        let mut length = first.len_utf8();
        match first {
            '(' | '[' | '{' => open.push((caller, false)),
            ')' | ']' | '}' => drop(open.pop()),
            ',' if is_own => caller.into_iter().for_each(|caller| found[caller].arguments.push(Vec::new())),
            '0' if rest.starts_with("0x") && !text.text[..text.text.len() - rest.len()].ends_with(is_in_number) => {
                length = 2 + rest[2..].bytes().take_while(u8::is_ascii_hexdigit).count();
                // Without digits, the x is a name.
                length -= usize::from(length == 2);
            }
            // The e of 1e-3 is no name.
            '0'..='9' | '.' => {
                if let [_, b'e' | b'E', b'0'..=b'9', ..] | [_, b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
                    rest.as_bytes()
                {
                    length = 2;
                }
            }
            'a'..='z' | 'A'..='Z' | '_' => {
                length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
                let (word, after) = rest.split_at(length);
                let stem = word.strip_suffix('_').filter(|_| after.starts_with('{'));
                let is_called = stem.is_some() || after.trim_start().starts_with(['(', '[']);
                if let Some(caller) = caller {
                    found[caller].holds_call |= is_called;
                    found[caller].arguments.last_mut().into_iter().for_each(|names| names.push(word));
                }
                let arguments = vec![Vec::new(); is_called.into()];
                found.push(Use { name: stem.unwrap_or(word), text, arguments, holds_call: false });
                if is_called {
                    open.push((Some(found.len() - 1), true));
                    length = rest.len() - after.trim_start().len() + 1;
                }
            }
            _ => {}
        }
        rest = &rest[length..];
    }
}

/// Refuses habits that would be read as something else.
fn check_spelling(text: &Text, found: &[Use]) -> Result<()> {
    if text.text.contains('%') || found.iter().any(|each| each.name == "mod") {
        return Err(text.error("give the modulus apart from the equation, by --mod or as the field ZZ/m"));
    }
    let is_power_of_calls = |(at, _)| {
        let next = text.text[at + 1..].trim_start();
        let is_next = |each: &Use| {
            each.is_call() && next.strip_prefix(each.name).is_some_and(|rest| rest.starts_with(['(', '[']))
        };
        text.text[..at].trim_end().ends_with([')', ']']) && found.first().is_some_and(is_next)
    };
    let has_xor = text.text.contains('⊕') || found.iter().any(|each| each.name.eq_ignore_ascii_case("xor"));
    if has_xor || text.text.match_indices('^').any(is_power_of_calls) {
        return Err(text.error("equations must be linear; for exclusive or, write + and give --mod 2"));
    }
    if text.text.contains("...") || text.text.contains('…') {
        return Err(text.error("dots stand for nothing here; write every term, and a range as \"for n >= 1\""));
    }
    let is_loose_shift = |bytes: &[u8]| matches!(bytes, [b'_', b'a'..=b'z', b'+' | b'-', b'0'..=b'9']);
    match text.text.as_bytes().windows(4).position(is_loose_shift) {
        Some(at) if !found.iter().any(Use::is_call) => {
            let cause = "a subscript with a shift needs braces, as in a_{n-1}; for a sum, put a space before the sign";
            Err(text.blame_at(at, Error::input(cause)))
        }
        _ => Ok(()),
    }
}

/// The factors of a word such as `cn`, or `n2` in `n2^n`, if it is likelier a multiple of an index than a name.
fn glued<'a>(each: &Use<'a>, indices: &[&str]) -> Option<(&'a str, &'a str)> {
    const GREEK: [&str; 4] = ["mu", "nu", "pi", "xi"];
    let (first, rest) = each.name.split_at(1);
    let is_base = || indices.iter().any(|index| each.text.text.contains(&format!("{}^{index}", each.name)));
    let is_number_times = indices.contains(&first) && rest.parse::<u64>().is_ok() && is_base();
    // Steps are called dt or hx.
    let is_letter_times =
        rest.len() == 1 && indices.contains(&rest) && !"dhD_".contains(first) && !GREEK.contains(&each.name);
    (is_number_times || is_letter_times).then_some((first, rest))
}

/// Whether a word is one or more of these names in a row.
fn is_product(mut word: &str, names: &[&str]) -> bool {
    while let Some(name) =
        names.iter().filter(|name| !name.is_empty() && word.starts_with(**name)).max_by_key(|name| name.len())
    {
        word = &word[name.len()..];
    }
    word.is_empty()
}

fn names(texts: &[Text]) -> Vec<&str> {
    texts.iter().map(|name| name.text.as_str()).collect()
}

impl Definition {
    pub(super) fn with_inferred_names(&self, control: &Control) -> Result<Self> {
        let mut found = Vec::new();
        for text in self.equations.iter().chain(&self.initial) {
            control.checkpoint()?;
            crate::check_memory(found.len().saturating_add(text.text.len()).saturating_mul(2 * size_of::<Use>()))?;
            let start = found.len();
            uses(text, &mut found);
            check_spelling(text, &found[start..])?;
        }
        let mut definition = Self { infers_names: false, ..self.clone() };
        if self.indices.is_empty() {
            definition.indices = self.inferred_indices(&found)?;
        }
        let indices = names(&definition.indices);
        if self.functions.is_empty() {
            definition.functions = self.inferred_functions(&found, &indices, control)?;
        }
        let functions = names(&definition.functions);
        if self.parameters.is_empty() {
            definition.parameters = parameters(&found, &indices, &functions, control)?;
        }
        Ok(definition)
    }

    /// Those of the first call that has a different name in each argument, and is surely no product.
    fn inferred_indices(&self, found: &[Use]) -> Result<Vec<Text>> {
        let in_arguments: FxHashSet<_> =
            found.iter().filter(|each| each.is_call()).flat_map(|each| each.arguments.concat()).collect();
        let mut called = FxHashSet::default();
        let repeated: FxHashSet<_> =
            found.iter().filter(|each| each.is_call() && !called.insert(each.name)).map(|each| each.name).collect();
        let is_typical = |each: &&Use| {
            let distinct: FxHashSet<_> = each.arguments.iter().flatten().collect();
            each.is_call()
                && !in_arguments.contains(each.name)
                && distinct.len() == each.arguments.len()
                && each.arguments.iter().all(|names| names.len() == 1)
        };
        let mut typical = found.iter().filter(is_typical);
        if let Some(call) = typical.clone().find(|each| repeated.contains(each.name)).or_else(|| typical.next()) {
            return Ok(call.arguments.iter().map(|names| call.declared(names[0])).collect());
        }
        let subscript = |each: &Use| {
            let (_, letter) = each.name.rsplit_once('_')?;
            (letter.len() == 1 && letter.starts_with(char::is_alphabetic)).then(|| vec![each.declared(letter)])
        };
        let cause =
            "expected an equation such as a(n) = a(n-1) + a(n-2), or a key and a colon, as in \"indices: n, k\"";
        found
            .iter()
            .find_map(subscript)
            .ok_or_else(|| self.equations.first().map_or(Error::input(cause), |text| text.error(cause)))
    }

    fn inferred_functions(&self, found: &[Use], indices: &[&str], control: &Control) -> Result<Vec<Text>> {
        let parameters = names(&self.parameters);
        let mut seen = FxHashSet::default();
        let mut candidates = Vec::new();
        for each in found {
            let name = match each.name.rsplit_once('_') {
                _ if each.is_call() && each.arguments.iter().flatten().any(|name| indices.contains(name)) => each.name,
                Some((stem, index)) if each.arguments.is_empty() && indices.contains(&index) => stem,
                _ => continue,
            };
            if !is_product(name, indices) && !parameters.contains(&name) && seen.insert(name) {
                candidates.push(each.declared(name));
            }
        }
        if let Some(extra) = candidates.get(MOST_FUNCTIONS) {
            return Err(extra.error("so many functions need a line \"functions: ...\""));
        }
        let values = [indices, &parameters].concat();
        let mut functions = Vec::new();
        let mut doubt = None;
        for candidate in &candidates {
            control.checkpoint()?;
            let splits =
                candidates.iter().filter_map(|other| Some((candidate.text.strip_suffix(&other.text)?, &other.text)));
            let mut splits = splits.filter(|(prefix, _)| !prefix.is_empty());
            if !splits.clone().any(|(prefix, _)| is_product(prefix, &values)) {
                doubt = doubt.or(splits.find(|(prefix, _)| prefix.len() == 1).map(|split| (candidate, split)));
                functions.push(candidate.clone());
            }
        }
        let has_index = |text: &Text| {
            found
                .iter()
                .any(|each| std::ptr::eq(each.text, text) && (indices.contains(&each.name) || each.name.contains('_')))
        };
        if let Some((candidate, (prefix, function))) = doubt
            && self.equations.iter().filter(|text| has_index(text)).take(functions.len()).count() < functions.len()
        {
            let name = quoted(&candidate.text);
            return Err(candidate
                .error(format!("{name} may be a product; write {prefix}*{function}, or declare the functions")));
        }
        Ok(functions)
    }
}

fn parameters(found: &[Use], indices: &[&str], functions: &[&str], control: &Control) -> Result<Vec<Text>> {
    let mut seen = FxHashSet::default();
    let mut parameters = Vec::new();
    for each in found.iter().filter(|each| !each.is_built_in() && seen.insert(each.name)) {
        control.checkpoint()?;
        let stem = each.name.rsplit_once('_').map_or(each.name, |(stem, _)| stem);
        let is_function = |word: &str| {
            functions
                .iter()
                .any(|function| word.strip_suffix(function).is_some_and(|prefix| is_product(prefix, indices)))
        };
        // A call with only numbers is of a function that is not declared.
        let is_stranger = each.is_call() && each.arguments.iter().all(Vec::is_empty);
        if !is_function(each.name) && !is_function(stem) && !is_product(each.name, indices) && !is_stranger {
            parameters.push(each.declared(each.name));
        }
        if parameters.len() > Layout::MAX_VARIABLES {
            break;
        }
    }
    // With x a parameter, nx is a product.
    let all = parameters.clone();
    let is_multiple = |word: &str, index: &&str| {
        let rest = word.strip_prefix(index).or_else(|| word.strip_suffix(index));
        all.iter().any(|other| Some(other.text.as_str()) == rest)
    };
    parameters.retain(|parameter| !indices.iter().any(|index| is_multiple(&parameter.text, index)));
    for each in found.iter().filter(|each| parameters.iter().any(|parameter| parameter.text == each.name)) {
        control.checkpoint()?;
        if let Some((first, rest)) = glued(each, indices) {
            let name = quoted(each.name);
            return Err(each
                .text
                .error(format!("{name} may be a product; write {first}*{rest}, or declare the parameters")));
        }
    }
    Ok(parameters)
}
