//! The parser's place in the text, and all of its work that is the same in every algebra.

use dashu_int::IBig;

use super::algebra::{Fault, Role, Source};
use crate::{Control, Error, Limit, Result};

/// However far the limit is raised, a recursion must fit a host's stack.
pub(crate) const DEEPEST: usize = 400;
/// Taking a word apart has cubic cost, and no monomial that anyone prints is longer.
const LONGEST_PRODUCT: usize = 128;

pub(super) type Roles<'a> = &'a dyn Fn(&str) -> Option<Role>;

pub(super) enum Word<'a> {
    /// A name, and the digits of its exponent in the short form, if any.
    Name(Source<'a>, &'a str),
    Call(Source<'a>, Vec<Source<'a>>),
}

pub(super) struct Scanner<'a> {
    source: Source<'a>,
    pub(super) at: usize,
    pub(super) control: &'a Control,
    depth: usize,
    operations: usize,
    /// Whether the text has a `^` anywhere, once that has been asked.
    has_powers: Option<bool>,
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn count_digits(text: &[u8]) -> usize {
    let whole = text.as_chunks::<32>().0.iter().take_while(|chunk| are_digits(*chunk)).count() * 32;
    whole + text[whole..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// It does not stop early, so that long numbers are checked a vector at a time.
pub(crate) fn are_digits(text: &[u8]) -> bool {
    text.iter().fold(true, |all, byte| all & byte.is_ascii_digit())
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: Source<'a>, control: &'a Control) -> Self {
        Self { source, at: 0, control, depth: source.depth, operations: 0, has_powers: None }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.source.text.as_bytes()[self.at..]
    }

    /// Skips white space.
    pub(super) fn peek(&mut self) -> Option<u8> {
        self.at += self.rest().iter().take_while(|c| c.is_ascii_whitespace()).count();
        self.rest().first().copied()
    }

    #[inline]
    pub(super) fn take(&mut self, token: &str) -> bool {
        let found = self.peek().is_some() && self.rest().starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub(super) fn digits(&mut self) -> &'a str {
        let start = self.at;
        self.at += count_digits(self.rest());
        self.since(start).text
    }

    /// Takes the rest of a number such as `0x1F`, from the `x` on.
    pub(super) fn hexadecimal(&mut self) -> Result<IBig> {
        let start = self.at + 1;
        self.at += self.rest().iter().take_while(|&&byte| is_in_word(byte)).count();
        let digits = self.since(start).text;
        self.control.check(Limit::NumberBits, 4 * digits.len(), "a number's size in bits")?;
        let number = IBig::from_str_radix(digits, 16).ok().filter(|_| !digits.contains('_'));
        // In `0x3a(n)` the last letter may be a function's name.
        let number = number.filter(|_| !matches!(self.rest(), [b'(' | b'[', ..]));
        number.ok_or_else(|| Error::input("write * after a hexadecimal number"))
    }

    /// Takes the signs before a factor, and says whether they negate it.
    pub(super) fn signs(&mut self) -> Result<bool, Fault> {
        let mut is_negative = false;
        while let Some(sign @ (b'+' | b'-')) = self.peek() {
            is_negative ^= sign == b'-';
            self.at += 1;
        }
        self.operations += 1;
        if self.operations.is_multiple_of(64) {
            self.place(self.at, self.control.checkpoint())?;
        }
        Ok(is_negative)
    }

    /// Whether a factor follows without a sign. After a line end that is likelier a lost comma, and `5(2)` is no product.
    pub(super) fn has_adjacent_factor(&mut self) -> bool {
        let opens = self.peek().is_some_and(|next| is_letter(next) || next == b'(' && !self.has_bracketed_number());
        let before = &self.source.text.as_bytes()[..self.at];
        opens && !before[before.trim_ascii_end().len()..].contains(&b'\n')
    }

    fn has_bracketed_number(&self) -> bool {
        let inside = &self.rest()[1..];
        inside.get(count_digits(inside)) == Some(&b')')
    }

    /// Whether a function's value comes next.
    pub(super) fn has_call(&mut self, roles: Roles) -> bool {
        let start = self.at;
        let is_call = self.peek().is_some_and(is_letter) && matches!(self.word(roles, &|| false), Ok(Word::Call(..)));
        self.at = start;
        is_call
    }

    /// Takes a name with what belongs to it, or the first name of a word like `x2y`.
    pub(super) fn word(&mut self, roles: Roles, reads_short_powers: &dyn Fn() -> bool) -> Result<Word<'a>, Fault> {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| is_in_word(byte)).count();
        let name = self.since(start);
        let role = roles(name.text);
        if let Some(stem) = name.text.strip_suffix('_').filter(|_| self.rest().starts_with(b"{"))
            && (roles(stem).is_some() || first_name(stem, roles, false).is_none())
        {
            let arguments = self.arguments(b'}')?;
            return self.subscripted(Source { text: stem, ..name }, arguments);
        }
        if role.is_none() {
            if let Some(length) = subscript(name.text, roles) {
                let argument = self.since(start + length + 1);
                return self.subscripted(Source { text: &name.text[..length], ..name }, vec![argument]);
            }
            let is_short =
                reads_short_powers() && !*self.has_powers.get_or_insert_with(|| self.source.text.contains('^'));
            if let Some(length) = first_name(name.text, roles, is_short) {
                self.at = start + length;
                return Ok(Word::Name(self.since(start), self.digits()));
            }
        }
        match self.peek() {
            Some(b'(') if role != Some(Role::Value) || self.has_bracketed_number() => {
                Ok(Word::Call(name, self.arguments(b')')?))
            }
            Some(b'[') => Ok(Word::Call(name, self.arguments(b']')?)),
            _ => Ok(Word::Name(name, "")),
        }
    }

    /// Refuses `T_n(x)`, which is seldom a product.
    fn subscripted(&self, name: Source<'a>, arguments: Vec<Source<'a>>) -> Result<Word<'a>, Fault> {
        if let [b'(', first, inside @ ..] = self.rest()
            && is_letter(*first)
            && inside.iter().find(|&&byte| !is_in_word(byte)) == Some(&b')')
        {
            let cause = "this may be an argument or a factor; leave it out, or write * before it";
            return self.place(self.at, Err(Error::input(cause)));
        }
        Ok(Word::Call(name, arguments))
    }

    /// Splits the text from an opening bracket to its `closing` one at its outermost commas.
    pub(super) fn arguments(&mut self, closing: u8) -> Result<Vec<Source<'a>>, Fault> {
        self.at += 1;
        self.descend()?;
        let mut arguments = Vec::new();
        let mut start = self.at;
        let mut open = 0usize;
        while let Some(&c) = self.rest().first() {
            match c {
                _ if open == 0 && (c == b',' || c == closing) => {
                    arguments.push(self.since(start));
                    start = self.at + 1;
                    if c == closing {
                        self.at += 1;
                        self.ascend();
                        return Ok(arguments);
                    }
                }
                b'(' | b'[' | b'{' => open += 1,
                b')' | b']' | b'}' if open == 0 => break,
                b')' | b']' | b'}' => open -= 1,
                _ => {}
            }
            self.at += 1;
        }
        Err(self.unexpected(&format!("\"{}\"", char::from(closing))))
    }

    /// Takes the exponent if it holds a name.
    pub(super) fn symbolic_exponent(&mut self) -> Result<Option<Source<'a>>, Fault> {
        let start = self.at;
        self.signs()?;
        let is_unsigned = self.since(start).text.trim().is_empty();
        let exponent = match self.peek() {
            Some(b'{') if is_unsigned => self.arguments(b'}').map(|inside| (inside.len() == 1).then(|| inside[0]))?,
            Some(b'(') => self.arguments(b')').map(|_| Some(self.since(start)))?,
            Some(next) if is_letter(next) => {
                self.at += self.rest().iter().take_while(|&&byte| is_in_word(byte)).count();
                Some(self.since(start))
            }
            _ => None,
        };
        let exponent = exponent.filter(|exponent| exponent.text.bytes().any(is_letter));
        if exponent.is_none() {
            self.at = start;
        }
        Ok(exponent.map(|exponent| Source { depth: self.depth + 1, ..exponent }))
    }

    /// Takes what follows the whole part of a decimal: the digits after its point, and its power of ten.
    pub(super) fn decimal_tail(&mut self, roles: Roles) -> Result<(&'a str, i64), Fault> {
        self.at += usize::from(self.rest().starts_with(b"."));
        let fraction = self.digits();
        let [letter @ (b'e' | b'E'), rest @ ..] = self.rest() else { return Ok((fraction, 0)) };
        let sign = usize::from(matches!(rest, [b'+' | b'-', ..]));
        let length = count_digits(&rest[sign..]);
        if length == 0 {
            return Ok((fraction, 0));
        }
        let start = self.at;
        self.at += 1 + sign + length;
        if roles(if *letter == b'e' { "e" } else { "E" }).is_some() || roles(self.since(start).text).is_some() {
            return self.place(start, Err(Error::input("this may be a power of ten or a name; write * or a fraction")));
        }
        let exponent = self.since(start + 1).text.parse::<i32>().map_or(i64::from(i32::MAX), i64::from);
        self.place(start, self.control.check(Limit::Exponent, exponent.unsigned_abs(), "the exponent"))?;
        Ok((fraction, exponent))
    }

    pub(super) fn descend(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        self.place(self.at, self.control.check(Limit::Nesting, self.depth, "the depth of brackets and powers"))?;
        if self.depth > DEEPEST {
            let cause = format!("brackets and powers cannot nest deeper than {DEEPEST}");
            return self.place(self.at, Err(Error::limit(cause)));
        }
        Ok(())
    }

    pub(super) fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub(super) fn since(&self, start: usize) -> Source<'a> {
        Source { text: &self.source.text[start..self.at], offset: self.source.offset + start, depth: self.depth }
    }

    pub(super) fn place<T>(&self, at: usize, result: Result<T>) -> Result<T, Fault> {
        result.map_err(|error| Fault { offset: self.source.offset + at, error })
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        let found = self.source.text[self.at..].chars().next().map_or("the end".into(), |c| format!("\"{c}\""));
        self.since(self.at).fault(Error::input(format!("expected {expected}, found {found}")))
    }
}

/// The length of the function's name in a word like `a_n`.
fn subscript(word: &str, roles: Roles) -> Option<usize> {
    let (stem, argument) = word.rsplit_once('_')?;
    (!argument.is_empty() && roles(stem) == Some(Role::Function)).then_some(stem.len())
}

/// The length of the first name, if the word is a product of known names. Only the last may be a function.
fn first_name(word: &str, roles: Roles, reads_short_powers: bool) -> Option<usize> {
    if word.len() > LONGEST_PRODUCT {
        return None;
    }
    let is_function = |rest: &str| {
        roles(rest.strip_suffix('_').unwrap_or(rest)) == Some(Role::Function) || subscript(rest, roles).is_some()
    };
    let mut first = None;
    let mut rest = word;
    while !rest.is_empty() && !is_function(rest) {
        let length = (1..=rest.len()).rev().find(|&length| roles(&rest[..length]) == Some(Role::Value))?;
        let (exponent, after) = rest[length..].split_at(count_digits(&rest.as_bytes()[length..]));
        // Nobody prints the exponents 0 and 1, so `x1` is a name that was not declared.
        if !exponent.is_empty() && (!reads_short_powers || exponent == "1" || exponent.starts_with('0')) {
            return None;
        }
        first = first.or(Some(length));
        rest = after;
    }
    first
}
