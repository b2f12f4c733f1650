//! Signs that a file may mean something else than its plain reading.

use super::rows::{lines, without_comment};

/// A first line that starts with the number of terms below it, as programming contests give them.
pub(super) struct Count {
    line: usize,
    value: usize,
    /// Where the terms start.
    next: usize,
    /// Whether the line is unlike those below it. In a column, the count may as well be a term.
    stands_apart: bool,
}

impl Count {
    /// The text without the count, if that is to be left out. Lines keep their numbers.
    pub(super) fn rest(&self, text: &str) -> Option<String> {
        self.stands_apart.then(|| "\n".repeat(self.line) + &text[self.next..])
    }

    pub(super) fn warning(&self) -> String {
        let Self { line, value, .. } = self;
        if self.stands_apart {
            format!("line {line} is taken to count the {value} terms below it; if it holds terms, add --format list")
        } else {
            format!(
                "line {line} is taken as a term, but may count the {value} below it; remove it, or add --format list"
            )
        }
    }
}

pub(super) fn count_line(text: &str) -> Option<Count> {
    /// Fewer terms would too often match by chance.
    const LEAST: usize = 3;
    /// A count may have a modulus or an index beside it.
    const MOST_BESIDE: usize = 2;
    fn words(line: &str) -> impl Iterator<Item = &str> {
        let is_gap = |c: char| c.is_ascii_whitespace() || ",;[]".contains(c);
        without_comment(line).split(is_gap).filter(|word| !word.is_empty())
    }
    let first = lines(text, 0).next().filter(|line| line.text.len() < 100 && !line.text.contains([',', ';', '[']))?;
    let value = words(first.text).next()?.parse().ok().filter(|value| (LEAST..text.len()).contains(value))?;
    let beside = words(first.text).count() - 1;
    let next = text.len().min(first.offset + first.text.len() + 1);
    let second = lines(text, next).next().filter(|_| beside <= MOST_BESIDE)?;
    let below = || lines(text, next).flat_map(|line| words(line.text));
    let count = below().take(value + 1).count();
    let is_run =
        count == 1 && below().all(|word| word.len() == value && word.bytes().all(|byte| byte.is_ascii_digit()));
    let stands_apart = is_run || words(second.text).nth(beside + 1).is_some();
    (is_run || count == value && (stands_apart || beside == 0)).then_some(Count {
        line: first.number,
        value,
        next,
        stands_apart,
    })
}

/// What small `numbers` may have been meant as, if they are not all residues modulo `base`.
pub(super) fn of_reduction(numbers: &[i64], base: u64) -> Option<String> {
    /// Fewer digits would too often be all below the base by chance.
    const LEAST_DIGITS: u32 = 12;
    // Nobody minds that a growing sequence is reduced.
    let grows = numbers.len() > 2 && numbers.is_sorted_by_key(|number| number.abs());
    let is_run = |&number: &i64| number >= 0 && number.to_string().bytes().all(|digit| u64::from(digit - b'0') < base);
    let digits = || numbers.iter().take(100).map(|number| 1 + number.checked_ilog10().unwrap_or(0)).sum::<u32>();
    let advice = if base == 2 && numbers.iter().all(|number| number.abs() == 1) && numbers.contains(&-1) {
        "+1 and -1 are both 1 modulo 2; if they are chips, add --format chips"
    } else if grows || numbers.iter().all(|number| number.unsigned_abs() < base) {
        return None;
    } else if base == 2 && numbers.iter().all(|number| (0..256).contains(number)) {
        "each number is reduced modulo 2; if they are bytes, add --format octets and --bit-order, and if not, --format list"
    } else if base == 2 {
        "each number is reduced modulo 2, to its last bit; add --format list if that is meant"
    } else if numbers.iter().all(is_run) && digits() >= LEAST_DIGITS {
        "each word is taken as one number; if each digit is a term, add --format digits, and if not, --format list"
    } else {
        return None;
    };
    Some(advice.into())
}

/// Whether no number in the text can have been reduced, which spares a second reading.
pub(super) fn has_only_single_digits(bytes: &[u8], base: u64) -> bool {
    let is_plain = |byte: u8| u64::from(byte.wrapping_sub(b'0')) < base || b" ,\t\r\n[]".contains(&byte);
    bytes.iter().all(|&byte| is_plain(byte)) && !bytes.windows(2).any(|pair| pair.iter().all(u8::is_ascii_digit))
}

pub(super) fn has_long_run(bytes: &[u8]) -> bool {
    const LONG: usize = 6;
    bytes.iter().filter(|byte| byte.is_ascii_digit()).count() >= LONG
}

/// Whether the bytes are not Unicode, and a fifth are outside ASCII, as half of a keystream's are.
pub(super) fn is_raw(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    let is_marked = matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    !is_marked
        && str::from_utf8(bytes).is_err()
        && 5 * start.iter().filter(|byte| !byte.is_ascii()).count() > start.len()
}
