//! Lists: terms separated by white space or commas, perhaps in the brackets of Python, Mathematica, Maple, GP or JSON.

use recurra::{Control, Error, Field, Result, Vector};

use super::data::Nested;
use super::message::{line_of, placed, quoted, refusal};
use super::number::{self, Marks};
use super::plain::{self, Separator};
use super::rows::starts_comment;

/// Far more dimensions than any array has.
const DEEPEST: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// A comma, or a semicolon where commas belong to the numbers.
    pub separator: u8,
    pub marks: Marks,
}

/// If a list starts on the first line of the text, the length of what stands before it, such as `fib := ` or `array(`.
pub(super) fn starts_list(text: &str) -> Option<usize> {
    let line = text.split('\n').next().unwrap_or(text);
    let trimmed = line.trim_start();
    let is_named = trimmed.starts_with(|c: char| c.is_alphabetic() || c == '%' || c == '>');
    let before_terms = line.split(',').next().unwrap_or(line);
    let assigned = before_terms.rfind(['=', ':']).filter(|_| is_named).map(|at| line[at + 1..].trim_start());
    let rest = assigned.unwrap_or(trimmed);
    let argument = rest.trim_start_matches(|c: char| c.is_alphabetic() || c == '.' || c == '_').strip_prefix('(');
    let opens = |text: &&str| text.starts_with(['[', '{']);
    let oeis_terms = || {
        let terms = trimmed.strip_prefix('A')?.trim_start_matches(|c: char| c.is_ascii_digit());
        (trimmed.len() - terms.len() == 7).then_some(terms.trim_start_matches([' ', '\t', ':', ',']))
    };
    let is_terms =
        |text: &&str| text.starts_with(|c: char| c.is_ascii_digit() || c == '-') && text.matches(',').nth(1).is_some();
    let bare = assigned.filter(|_| before_terms.contains('=')).or_else(oeis_terms).filter(is_terms);
    let list = Some(rest).filter(|rest| opens(rest) || is_tuple(rest)).or(argument.filter(opens)).or(bare)?;
    Some(line.len() - list.len())
}

/// Whether these parentheses hold a list, and not part of an expression.
fn is_tuple(text: &str) -> bool {
    let inside = text.strip_prefix('(').map(|inside| inside.trim_start_matches(['(', ' ']));
    inside.is_some_and(|inside| inside.bytes().find(|byte| b",)".contains(byte)) == Some(b','))
}

pub(super) fn read(text: &str, start: usize, field: &Field, style: Style, control: &Control) -> Result<Nested> {
    let mut reader = Reader { text, at: start, field, style, control, is_over: false, batch: vec![0; plain::BATCH] };
    let mut nested = reader.items(None, 0)?;
    // The brackets around everything add no dimension.
    if let Nested::List(items) = &mut nested
        && items.len() == 1
    {
        return Ok(items.remove(0));
    }
    Ok(nested)
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    field: &'a Field,
    style: Style,
    control: &'a Control,
    /// Whether `...` or a final `;` has been read, after which no term may come.
    is_over: bool,
    batch: Vec<u64>,
}

impl<'a> Reader<'a> {
    /// Reads the items of one list, up to and with its closing bracket.
    fn items(&mut self, closing: Option<u8>, depth: usize) -> Result<Nested> {
        let opened_at = self.at;
        let (mut terms, mut lists) = (Vector::new(self.field), Vec::new());
        let mut matrix = Vec::new();
        let (mut gap_start, mut separators, mut has_separators) = (self.at, 0, false);
        loop {
            self.skip_blanks();
            let count = terms.len() + lists.len();
            let Some(&byte) = self.rest().as_bytes().first() else {
                if closing.is_some() {
                    return Err(self.error(opened_at, None, "this list is never closed; is the end cut off?"));
                }
                break;
            };
            if byte == self.style.separator {
                (self.at, separators) = (self.at + 1, separators + 1);
                continue;
            }
            // A semicolon ends a row of a matrix in GP, MATLAB and Julia.
            if byte == b';' && closing == Some(b']') && !terms.is_empty() {
                matrix.push(Nested::Row(std::mem::replace(&mut terms, Vector::new(self.field))));
                self.at += 1;
                (separators, has_separators) = (0, false);
                continue;
            }
            if Some(byte) == closing {
                self.at += 1;
                break;
            }
            if self.skip_ending(depth == 0, !lists.is_empty()) {
                continue;
            }
            let opens = byte == b'[' || byte == b'{' || is_tuple(self.rest());
            let fault = match () {
                () if matches!(byte, b']' | b'}' | b')') => Some("this bracket closes nothing; remove it"),
                () if self.is_over => Some("terms go on after \"...\" or \";\"; write the list out in full"),
                () if separators > usize::from(count > 0) => {
                    Some("a value is missing; fill it in, with 0 if that is meant")
                }
                () if closing.is_some() && has_separators && separators == 0 && !opens => {
                    Some("a comma is missing; add it, or join the halves of a number that the line end broke")
                }
                () if if opens { !terms.is_empty() || !matrix.is_empty() } else { !lists.is_empty() } => {
                    Some("numbers and lists are mixed; check the brackets")
                }
                () if opens && depth == DEEPEST => Some("the lists are nested too deeply"),
                () => None,
            };
            if let Some(fault) = fault {
                return Err(self.error(self.at, Some(count + 1), fault));
            }
            has_separators |= separators > 0;
            if opens {
                self.at += 1;
                let closing = if byte == b'(' { b')' } else { byte + 2 };
                lists.push(self.items(Some(closing), depth + 1)?);
            } else {
                if count > 0 {
                    self.plain_terms(gap_start, &mut terms)?;
                }
                self.term(&mut terms)?;
            }
            (gap_start, separators) = (self.at, 0);
        }
        if !matrix.is_empty() {
            matrix.extend((!terms.is_empty()).then_some(Nested::Row(terms)));
            return Ok(Nested::List(matrix));
        }
        Ok(if lists.is_empty() { Nested::Row(terms) } else { Nested::List(lists) })
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    fn skip_blanks(&mut self) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            if !starts_comment(self.rest()) {
                return;
            }
            self.skip_line();
        }
    }

    /// Skips what may follow the last term: dots, the end of a statement, or the rest of NumPy's or the OEIS's line.
    fn skip_ending(&mut self, is_outermost: bool, follows_list: bool) -> bool {
        let rest = self.rest();
        if rest.starts_with("..") {
            self.at += rest.len() - rest.trim_start_matches('.').len();
        } else if is_outermost
            && (rest.starts_with([';', ':', '$', '~']) || follows_list && rest.starts_with([')', '.']))
        {
            self.at += 1;
        } else if is_outermost && ["dtype=", "order=", "(list;"].iter().any(|start| rest.starts_with(start)) {
            self.skip_line();
        } else {
            return false;
        }
        self.is_over = true;
        true
    }

    /// Takes in bulk the terms that are separated as the last two were. It always leaves the start of a term.
    fn plain_terms(&mut self, gap_start: usize, terms: &mut Vector) -> Result<()> {
        let bytes = self.text.as_bytes();
        let gap = &bytes[gap_start..self.at];
        let Some(separator) = Separator::new(gap).filter(|_| !gap.contains(&b'#') && !gap.contains(&b'/')) else {
            return Ok(());
        };
        loop {
            self.control.checkpoint()?;
            let (count, length) = plain::words(&bytes[self.at..], separator, &mut self.batch);
            let words = &self.batch[..count];
            // An extension refuses a number past its size, and that error needs its place.
            if count == 0
                || self.field.degree() > 1
                    && self.field.size().is_some_and(|size| words.iter().any(|&word| word >= size))
            {
                return Ok(());
            }
            terms.extend_words(words)?;
            self.at += length;
        }
    }

    fn term(&mut self, terms: &mut Vector) -> Result<()> {
        let (start, rest) = (self.at, self.rest());
        let (cell, length) = match rest.as_bytes()[0] {
            quote @ (b'"' | b'\'') => match rest[1..].split_once([char::from(quote), '\n']) {
                Some((cell, _)) if rest.as_bytes()[cell.len() + 1] == quote => (cell.trim(), cell.len() + 2),
                _ => return Err(self.error(start, Some(terms.len() + 1), "this quote is never closed")),
            },
            _ => {
                let length = term_length(rest, self.style.separator);
                (&rest[..length], length)
            }
        };
        self.at += length;
        let inner = unwrapped(cell, self.field, self.control);
        let pushed = inner
            .and_then(|inner| number::push(terms, inner.as_deref().unwrap_or(cell), self.style.marks, self.control));
        pushed.map_err(|error| placed(self.place(start, Some(terms.len() + 1)), &error))
    }

    fn place(&self, at: usize, term: Option<usize>) -> String {
        let line = line_of(self.text, at);
        match term {
            Some(term) if !self.text.contains('\n') => format!("term {term}"),
            Some(term) => format!("line {line}, term {term}"),
            None => format!("line {line}"),
        }
    }

    fn error(&self, at: usize, term: Option<usize>, cause: &str) -> Error {
        let near = self.text[at..].split('\n').next().filter(|near| term.is_some() && !near.is_empty());
        let near = near.map(|near| format!(" (at {})", quoted(&near[..near.floor_char_boundary(12)])));
        placed(self.place(at, term), &refusal(format!("{cause}{}", near.unwrap_or_default())))
    }
}

/// The length of the term that starts the text, which is at least one character. Spaces around an operator stay
/// within it, so that `a + 1` is one term and `1 -1` is two.
fn term_length(text: &str, separator: u8) -> usize {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 0usize);
    loop {
        at += bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        match bytes.get(at) {
            None | Some(b'\n' | b'[' | b']' | b'{' | b'}' | b';') => break,
            Some(b'(') => depth += 1,
            Some(b')') if depth > 0 => depth -= 1,
            Some(_) if depth > 0 => {}
            Some(&byte) if byte == separator || byte == b')' => break,
            Some(b'.') if bytes.get(at + 1) == Some(&b'.') => break,
            Some(b':' | b'$') if text[at + 1..].trim_start().is_empty() => break,
            Some(0xc2) if bytes[at + 1] == 0xa0 && separator == b',' => break,
            Some(b' ') => {
                let next = at + bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
                let follows_operator = matches!(bytes[..at], [.., b'+' | b'-' | b'*' | b'/' | b'^']);
                let meets_operator =
                    matches!(bytes[next..], [b'+' | b'-', b' ', ..] | [b'*' | b'^', ..] | [b'/', b' ', ..]);
                if !follows_operator && !meets_operator {
                    break;
                }
                at = next - 1;
            }
            Some(byte) if byte.is_ascii_whitespace() => break,
            Some(_) => {}
        }
        at += 1;
    }
    text.ceil_char_boundary(at.max(1))
}

/// The number within Python's `np.int64(5)` or `Fraction(1, 2)`, or GP's `Mod(3, 7)`.
fn unwrapped(cell: &str, field: &Field, control: &Control) -> Result<Option<String>> {
    let Some((name, inner)) = cell.strip_suffix(')').and_then(|cell| cell.split_once('(')) else { return Ok(None) };
    Ok(match (name, inner.split_once(',')) {
        ("Fraction" | "Rational" | "mpq", _) => Some(inner.replacen(',', "/", 1)),
        ("Mod", Some((residue, modulus))) => {
            number::check_stated_field(&format!("ZZ/{}", modulus.trim()), field, control)?;
            Some(residue.trim().into())
        }
        // The whole file's `order=` has been compared with the field.
        ("GF", Some((code, _))) => Some(code.trim().into()),
        _ => (name.starts_with("np.") || ["mpz", "Integer", "Decimal"].contains(&name))
            .then(|| inner.trim_matches('\'').into()),
    })
}
