//! Finding the variables of polynomials that do not declare them.

use std::collections::BTreeSet;

use crate::{Field, Order, Result, Ring};

impl Ring {
    /// The [`standard`](Self::standard) ring with the fewest variables that include those named in the text.
    pub fn standard_for(field: &Field, text: &str) -> Self {
        let count = |name: &str| match name {
            "y" => 2,
            "z" => 3,
            _ => name.strip_prefix('x').and_then(|index| index.parse::<u16>().ok()).map_or(1, usize::from),
        };
        let names = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        Self::standard(field, names.map(count).fold(1, usize::max))
    }

    /// A ring under `grevlex` in which the text can be read: the standard one if that covers it, x1 ... xn if those
    /// are its names, and otherwise the names found, in alphabetical order.
    ///
    /// ```
    /// let ring = recurra::Ring::inferred(&recurra::Field::rationals(), "v^2 - u, u*v = 1")?;
    /// assert_eq!(ring.variables(), ["u", "v"]);
    /// # Ok::<(), recurra::Error>(())
    /// ```
    pub fn inferred(field: &Field, text: &str) -> Result<Self> {
        let mut names = without_products(words(text), !text.contains(['^', '*']));
        names.retain(|name| name != "a" || field.degree() == 1);
        let place = |name: &str| ["x", "y", "z"].iter().position(|&own| own == name);
        if let Some(last) = names.iter().try_fold(0, |last: usize, name| Some(last.max(place(name)?))) {
            return Ok(Self::standard(field, last + 1));
        }
        let numbered = |name: &str| name.strip_prefix('x').filter(|index| !index.starts_with('0'))?.parse::<u16>().ok();
        let count = names.iter().try_fold(0, |last: u16, name| Some(last.max(numbered(name)?)));
        let names: Vec<String> = match count {
            Some(count) => (1..=count).map(|index| format!("x{index}")).collect(),
            None => in_natural_order(names),
        };
        let order = Order::grevlex(names.len());
        Self::new(field, names, order)
    }
}

/// The name `x1_2` for the stem `x` and the indices 1 and 2, if those are whole numbers.
pub(super) fn indexed<'a>(stem: &str, indices: impl Iterator<Item = &'a str>) -> Option<String> {
    let is_number = |index: &&str| !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit());
    let indices: Vec<&str> = indices.map(str::trim).collect();
    indices.iter().all(is_number).then(|| format!("{stem}{}", indices.join("_")))
}

/// Each name in the text, and whether it stands bare, without an index in brackets.
fn words(text: &str) -> BTreeSet<(String, bool)> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut words = BTreeSet::new();
    let mut rest = text;
    while let Some(start) = rest.find(|c: char| c.is_ascii_alphabetic() || c == '_') {
        rest = &rest[start..];
        let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
        let word;
        (word, rest) = rest.split_at(length);
        let inside = rest.strip_prefix(['[', '(', '{']).and_then(|inside| {
            let end = inside.find(|c: char| !c.is_ascii_digit() && c != ',' && c != ' ')?;
            inside[end..].starts_with([']', ')', '}']).then_some(&inside[..end])
        });
        if let Some(name) = inside.and_then(|inside| indexed(word.trim_end_matches('_'), inside.split(','))) {
            words.insert((name, false));
        } else if seen.insert(word) {
            words.insert((word.to_owned(), true));
        }
    }
    words
}

/// Takes words like `xy` apart into their letters and, if the text has no signs for products and powers, `x2y` too.
fn without_products(words: BTreeSet<(String, bool)>, lacks_signs: bool) -> BTreeSet<String> {
    let has_digit = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let is_short =
        lacks_signs && words.iter().all(|(word, is_bare)| *is_bare && (!has_digit(word) || is_monomial(word)));
    let letters = |word: &str| word.chars().filter(char::is_ascii_alphabetic).collect::<Vec<_>>();
    let shows_letters = |word: &&str| word.len() == 1 || is_short && has_digit(word);
    let all = || words.iter().map(|(word, _)| word.as_str());
    let known: BTreeSet<char> = all().filter(shows_letters).flat_map(letters).chain("xyz".chars()).collect();
    let mut names = BTreeSet::new();
    for word in all() {
        let own = letters(word);
        if is_monomial(word) && (is_short || !has_digit(word)) && own.iter().all(|letter| known.contains(letter)) {
            names.extend(own.into_iter().map(String::from));
        } else {
            names.insert(word.to_owned());
        }
    }
    names
}

/// Whether Singular could have printed it: distinct letters, some with an exponent from 2 on.
fn is_monomial(word: &str) -> bool {
    let mut letters = BTreeSet::new();
    let mut exponents = word.split(|c: char| c.is_ascii_alphabetic());
    word.chars().filter(|c| !c.is_ascii_digit()).all(|c| c != '_' && letters.insert(c))
        && exponents.all(|exponent| exponent != "1" && !exponent.starts_with('0'))
}

/// So that `u2` comes before `u10`.
fn in_natural_order(names: BTreeSet<String>) -> Vec<String> {
    let mut names: Vec<String> = names.into_iter().collect();
    names.sort_by_cached_key(|name| {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        runs.map(|run| (run.len(), run.to_vec())).collect::<Vec<_>>()
    });
    names
}
