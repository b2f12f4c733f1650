//! Ranges of an index: `for n >= 2` after an equation, and `a(0..10)` in a target.

use dashu_int::IBig;

use super::algebra::Values;
use crate::solve::Bounds;
use crate::text::parser::{Fault, Source};
use crate::text::system::Text;
use crate::{Error, Limit, Result, check_memory};

/// What may lead a condition, and last what joins two.
pub(in crate::text::system) const KEYWORDS: [&str; 6] = ["for", "if", "when", "where", "all", "and"];

const SIGNS: [char; 4] = ['<', '>', '≤', '≥'];

/// What a target takes until it is answered.
const TARGET_BYTES: usize = 1024;

/// Where the first keyword stands as a word of its own, and its length.
fn keyword(text: &str) -> Option<(usize, usize)> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let places = KEYWORDS.iter().flat_map(|word| text.match_indices(word).map(|(at, word)| (at, word.len())));
    places
        .filter(|&(at, length)| !text[..at].ends_with(is_in_word) && !text[at + length..].starts_with(is_in_word))
        .min()
}

/// The length of an equation without its condition, which is 0 for a condition alone.
pub(super) fn equation_length(text: &str) -> usize {
    let Some(sign) = text.find(SIGNS) else { return text.len() };
    let bracket = text[..sign].rfind('(').filter(|&open| !text[open..sign].contains(')'));
    keyword(&text[..sign]).map(|(at, _)| at).into_iter().chain(bracket).min().unwrap_or(0)
}

impl Values<'_> {
    /// The bounds in the text from `start` on, each with its index.
    pub(super) fn conditions(&self, text: &Text, start: usize, indices: &[String]) -> Result<Vec<(usize, Bounds)>> {
        // Blanks keep the columns.
        let mut clauses = text.text.clone();
        while let Some((at, length)) = keyword(&clauses[start..]) {
            self.ring.control.checkpoint()?;
            clauses.replace_range(start + at..start + at + length, &format!("{:length$}", ","));
        }
        let mut offset = start;
        let mut conditions = Vec::new();
        for clause in clauses[start..].split(',') {
            let trimmed = clause.trim_start();
            let unopened = trimmed.strip_prefix('(').unwrap_or(trimmed);
            let is_unclosed = unopened.matches(')').count() > unopened.matches('(').count();
            let inner = unopened.trim_end().strip_suffix(')').filter(|_| is_unclosed).unwrap_or(unopened);
            if !inner.trim().is_empty() {
                let condition = self.condition(Source::new(inner, offset + clause.len() - unopened.len()), indices);
                conditions.push(condition.map_err(|fault| text.blame_at(fault.offset, fault.error))?);
            }
            offset += clause.len() + 1;
        }
        Ok(conditions)
    }

    /// Such as `n >= 2` or `0 < n < 10`.
    fn condition(&self, source: Source, indices: &[String]) -> Result<(usize, Bounds), Fault> {
        let mut operands = Vec::new();
        // For each sign, whether it ascends, and by how much at least.
        let mut signs = Vec::new();
        let mut start = 0;
        for (at, sign) in source.text.match_indices(SIGNS) {
            let has_equals = source.text[at + sign.len()..].starts_with('=');
            operands.push(Source::new(&source.text[start..at], source.offset + start));
            signs.push((matches!(sign, "<" | "≤"), u8::from(sign.len() == 1 && !has_equals)));
            start = at + sign.len() + usize::from(has_equals);
        }
        operands.push(Source::new(&source.text[start..], source.offset + start));
        let named = |(place, operand): (usize, &Source)| {
            Some((place, indices.iter().position(|name| name == operand.text.trim())?))
        };
        let is_sound = |&(place, _): &(usize, usize)| signs.len() == 1 || signs.len() == 2 && place == 1;
        let Some((place, index)) = operands.iter().enumerate().find_map(named).filter(is_sound) else {
            return Err(source.fault(Error::input(format!("expected a condition such as \"for {} >= 2\"", indices[0]))));
        };
        let mut bounds = Bounds::default();
        for (position, &(ascends, gap)) in signs.iter().enumerate() {
            let is_before = position < place;
            let number = self.whole_number(operands[if is_before { position } else { position + 1 }])?;
            if ascends == is_before { bounds.raise(number + gap) } else { bounds.lower(number - gap) }
        }
        Ok((index, bounds))
    }

    /// Adds the target once for each number in its ranges, with the last running fastest.
    pub(super) fn write_out(&self, target: &Text, targets: &mut Vec<Text>) -> Result<()> {
        let control = self.ring.control;
        let mut pending = vec![target.clone()];
        while let Some(target) = pending.pop() {
            let text = &target.text;
            let Some(dots) = text.find("..") else {
                targets.push(target);
                continue;
            };
            let start = argument_end(text[..dots].char_indices().rev(), ")]}", "([{").map_or(0, |at| at + 1);
            let end = argument_end(text[dots..].char_indices(), "([{", ")]}").map_or(text.len(), |at| dots + at);
            let number = |start: usize, end: usize| {
                self.whole_number(Source::new(&text[start..end], start))
                    .map_err(|fault| target.blame_at(fault.offset, fault.error))
            };
            let first = number(start, dots)?;
            let last = number(dots + 2, end)?;
            if last < first {
                return Err(target.blame_at(dots, Error::input("the range is empty; its first number is the least")));
            }
            let count = usize::try_from(&last - &first).map_or(usize::MAX, |gaps| gaps.saturating_add(1));
            let each = TARGET_BYTES
                + 4 * text.len()
                + 8 * size_of_val(last.as_sign_words().1).max(size_of_val(first.as_sign_words().1));
            let bytes = count.saturating_add(targets.len() + pending.len()).saturating_mul(each);
            control.check(Limit::Size, bytes, "the size in bytes of the values wanted")?;
            check_memory(bytes)?;
            for step in (0..count).rev() {
                control.checkpoint()?;
                let text = format!("{}{}{}", &text[..start], &first + IBig::from(step), &text[end..]);
                pending.push(Text { text, place: target.place.clone() });
            }
        }
        Ok(())
    }
}

/// The first comma or bracket that ends an argument, in the direction of reading.
fn argument_end(mut text: impl Iterator<Item = (usize, char)>, opening: &str, closing: &str) -> Option<usize> {
    let mut depth = 0;
    let ends = |&(_, c): &(usize, char)| {
        depth += i64::from(opening.contains(c)) - i64::from(closing.contains(c));
        depth < 0 || depth == 0 && c == ','
    };
    text.find(ends).map(|(at, _)| at)
}
