//! One number as people and their programs spell it, read exactly.

use recurra::{Control, ErrorKind, Field, Result, Vector};

use super::decode::NO_BREAK_SPACE;
use super::message::{quoted, refusal};
use super::options::Decimal;

/// Marks that can only group thousands.
const SPACERS: [char; 3] = [' ', NO_BREAK_SPACE, '\''];

/// What is known of a file's points and commas.
#[derive(Clone, Copy, Debug)]
pub(super) enum Marks {
    Known(Decimal),
    /// `1.234` is a fraction, and `1,234` is in doubt.
    PointsAreDecimal,
    /// Both are in doubt, as in files with semicolons.
    Unknown,
}

impl Marks {
    /// The stated mark, or else the one that some cell shows beyond doubt.
    pub(super) fn of<'a>(stated: Option<Decimal>, delimiter: u8, cells: impl Iterator<Item = &'a str>) -> Self {
        let has_mark = |cell: &&str| memchr::memchr2(b'.', b',', cell.as_bytes()).is_some();
        let shown = cells.filter(has_mark).filter_map(Numeral::split).find_map(|numeral| numeral.decimal_mark());
        let otherwise = if delimiter == b';' { Self::Unknown } else { Self::PointsAreDecimal };
        stated.or(shown).map_or(otherwise, Self::Known)
    }
}

pub(super) fn is_binary(field: &Field) -> bool {
    field.size() == Some(2)
}

/// Refuses data that name another field than the one in which they are read.
pub(super) fn check_stated_field(stated: &str, field: &Field, control: &Control) -> Result<()> {
    let own = field.to_string();
    // The comparison of texts spares a test of primality for each term.
    let is_same = stated == own
        || stated.strip_prefix("ZZ/").is_some_and(|p| own == format!("GF({p})"))
        || Field::parse(stated, None, control).is_ok_and(|stated| stated.to_string() == own);
    if is_same {
        Ok(())
    } else {
        Err(refusal(format!("these are terms over {stated:.60}, not {own}; say --field '{stated:.60}'")))
    }
}

fn is_digits(text: &str) -> bool {
    // Stopping only between chunks lets long numbers be checked a vector at a time.
    let are_digits = |chunk: &[u8]| chunk.iter().fold(true, |all, byte| all & byte.is_ascii_digit());
    !text.is_empty() && text.as_bytes().chunks(256).all(are_digits)
}

/// What spreadsheets and numerical programs write for a value that they lack.
pub(super) fn is_missing_value(cell: &str) -> bool {
    const WORDS: [&str; 9] = ["nan", "inf", "infinity", "na", "n/a", "#n/a", "null", "none", "#name?"];
    let is_error =
        cell.starts_with('#') && cell.ends_with('!') && cell[1..].starts_with(|c: char| c.is_ascii_uppercase());
    WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word)) || is_error && !cell.contains(' ')
}

/// Whether a cell stands where a term does, though it may be damaged, rather than being a title or a label.
pub(super) fn is_meant_as_term(cell: &str, field: &Field) -> bool {
    let starts_as_number = cell.trim_start_matches(['+', '-', '.', '(']).starts_with(|c: char| c.is_ascii_digit());
    let is_element = || field.degree() > 1 && cell.contains('a') && Vector::new(field).push_text(cell).is_ok();
    starts_as_number && !is_date(cell) || is_missing_value(cell) || truth(cell).is_some() || is_element()
}

/// A Boolean as Python, NumPy, JSON, R or a spreadsheet writes it.
fn truth(cell: &str) -> Option<u64> {
    let word = cell.strip_prefix("np.").map_or(cell, |word| word.trim_end_matches('_'));
    ["false", "true"].iter().position(|own| word.eq_ignore_ascii_case(own)).map(|bit| bit as u64)
}

fn is_date(cell: &str) -> bool {
    let day = cell.split([' ', 'T']).next().unwrap_or(cell);
    ['-', '/'].iter().any(|&mark| day.splitn(4, mark).count() == 3 && day.split(mark).all(is_digits))
}

/// Whether `mark` splits the text into thousands, as in `12,345,678`.
pub(super) fn is_grouped(text: &str, marks: &[char]) -> bool {
    let mut groups = text.split(marks);
    let leads = |group: &str| is_digits(group) && group.len() <= 3 && !group.starts_with('0');
    text.contains(marks) && groups.next().is_some_and(leads) && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Appends the term in a cell.
pub(super) fn push(terms: &mut Vector, cell: &str, marks: Marks, control: &Control) -> Result<()> {
    control.checkpoint()?;
    let refuse = |cause: &str| refusal(format!("{} {cause}", quoted(cell)));
    if is_digits(cell) && cell.len() > 1 && cell.starts_with('0') && is_binary(terms.field()) {
        return Err(refuse("may be a run of bits or one number; use --format bits, or drop the leading zeros"));
    }
    if cell.strip_prefix('-').unwrap_or(cell).splitn(2, '/').all(is_digits) {
        return terms.push_text_with(cell, control);
    }
    if cell.is_empty() {
        return Err(refusal("a value is missing; fill it in, with 0 if that is meant"));
    }
    if let Some(numeral) = Numeral::split(cell) {
        let exact = numeral.exact(marks).map_err(refuse)?;
        if exact.contains('/') && !terms.field().is_rationals() {
            return Err(refuse("is not a whole number; over a finite field, write a quotient such as 1/2"));
        }
        return terms.push_text_with(&exact, control);
    }
    if let Some(bit) = truth(cell) {
        return terms.push_word(bit);
    }
    let in_base = |&(prefix, base): &(&str, u32)| u128::from_str_radix(cell.strip_prefix(prefix)?, base).ok();
    if let Some(number) = [("0x", 16), ("0X", 16), ("0o", 8), ("0b", 2)].iter().find_map(in_base) {
        return terms.push_text(&number.to_string());
    }
    let is_integer = |text: &str| is_digits(text.trim().trim_start_matches(['+', '-']));
    let is_fraction = cell
        .split_once('/')
        .is_some_and(|(above, below)| is_integer(above) && is_integer(below.strip_prefix('/').unwrap_or(below)));
    let has_letter = cell.contains(char::is_alphabetic);
    // The parser would take a date for a difference, and an accountant's (5) for a positive number.
    if !(is_fraction || has_letter || cell.contains(['^', '*'])) {
        return Err(refuse("is not a number; write it like 12, -5 or 3/4"));
    }
    terms.push_text_with(cell, control).map_err(|error| match error.kind() {
        ErrorKind::Input if is_missing_value(cell) => refuse("stands for a missing value; fill it in"),
        ErrorKind::Input if is_binary(terms.field()) && cell.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            refuse("is not a number; hexadecimal bits need --format hex")
        }
        ErrorKind::Input if cell.contains(|c: char| c.is_alphabetic() && c != 'a') => {
            refuse("is not a number; remove it, or start a comment with #")
        }
        _ => error,
    })
}

/// An index as a table spells it: `7`, `7.0` or `7.000e+00`.
pub(super) fn index(cell: &str) -> Option<i64> {
    let from_float = || {
        let value: f64 = cell.replace(',', ".").parse().ok()?;
        (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
    };
    cell.parse().ok().filter(|index: &i64| index.unsigned_abs() < 1 << 62).or_else(from_float)
}

/// A number in positional notation.
struct Numeral<'a> {
    is_negative: bool,
    /// Digits, with marks among them.
    mantissa: &'a str,
    exponent: Option<i32>,
}

impl<'a> Numeral<'a> {
    fn split(cell: &'a str) -> Option<Self> {
        let unsigned = cell.strip_prefix(['+', '-']).unwrap_or(cell).trim_start();
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, Some(exponent.parse().ok()?)),
            None => (unsigned, None),
        };
        let is_numeral = mantissa.contains(|c: char| c.is_ascii_digit())
            && mantissa.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',' || SPACERS.contains(&c));
        is_numeral.then_some(Self { is_negative: cell.starts_with('-'), mantissa, exponent })
    }

    /// The decimal mark, where the spelling leaves no doubt.
    fn decimal_mark(&self) -> Option<Decimal> {
        let at = self.mantissa.rfind(['.', ','])?;
        let (mark, last, other) = match self.mantissa.as_bytes()[at] {
            b'.' => ('.', Decimal::Point, Decimal::Comma),
            _ => (',', Decimal::Comma, Decimal::Point),
        };
        if self.exponent.is_some() || !is_grouped(self.mantissa, &[mark]) {
            return Some(last);
        }
        self.mantissa[..at].contains(mark).then_some(other)
    }

    /// The value as an integer or a quotient of two, or else the end of a sentence that says what is wrong.
    fn exact(&self, marks: Marks) -> std::result::Result<String, &'static str> {
        let decimal = match (marks, self.decimal_mark()) {
            (Marks::Known(decimal), _) | (_, Some(decimal)) => decimal,
            (Marks::PointsAreDecimal, None) if !self.mantissa.contains(',') => Decimal::Point,
            _ if !self.mantissa.contains(['.', ',']) => Decimal::Point,
            _ => return Err("may be a decimal or a whole number; say --decimal point or --decimal comma"),
        };
        let (point, grouping) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = self.mantissa.split_once(point).unwrap_or((self.mantissa, ""));
        let is_bare = |part: &str| part.is_empty() || is_digits(part);
        if !(is_bare(fraction) && (is_bare(whole) || is_grouped(whole, &[grouping]) || is_grouped(whole, &SPACERS))) {
            return Err("is not one number; check its marks and spaces, or say --decimal point or --decimal comma");
        }
        let digits: String = whole.chars().chain(fraction.chars()).filter(char::is_ascii_digit).collect();
        let significant = digits.trim_matches('0');
        if significant.is_empty() {
            return Ok("0".into());
        }
        let last_place = i64::from(self.exponent.unwrap_or(0)) - fraction.len() as i64;
        if last_place > 0 {
            return Err("was rounded by a spreadsheet; save the column as text");
        }
        // The value is significant * 10^scale.
        let scale = last_place + (digits.len() - digits.trim_end_matches('0').len()) as i64;
        if -scale > digits.len() as i64 + 400 {
            return Err("is too small for any program to have stored; write it as a fraction");
        }
        let is_floating = self.exponent.is_some() || self.mantissa.contains(point);
        if is_floating && is_rounded_double(significant, scale, digits.len()) {
            return Err("looks rounded by floating point; save whole numbers or fractions such as 1/3");
        }
        let (sign, zeros) = (if self.is_negative { "-" } else { "" }, "0".repeat(scale.unsigned_abs() as usize));
        Ok(format!("{sign}{significant}{}{zeros}", if scale < 0 { "/1" } else { "" }))
    }
}

/// Whether `significant * 10^scale`, printed with `printed` digits, bears the marks of rounding to a double.
fn is_rounded_double(significant: &str, scale: i64, printed: usize) -> bool {
    const FIRST_UNRELIABLE_INTEGER: f64 = (1u64 << 53) as f64;
    let is_long = if scale < 0 { (15..=19).contains(&significant.len()) } else { printed > 15 };
    if !is_long {
        return false;
    }
    let Ok(double) = format!("{significant}e{scale}").parse::<f64>() else { return false };
    let prints_as_given = |decimals: usize| {
        let text = format!("{double:.decimals$e}").replace('.', "");
        text.split('e').next().is_some_and(|digits| digits.trim_end_matches('0') == significant)
    };
    // No double has more than 767 significant digits.
    if scale < 0 {
        !prints_as_given(767)
    } else {
        double >= FIRST_UNRELIABLE_INTEGER && prints_as_given(printed.min(768) - 1)
    }
}
