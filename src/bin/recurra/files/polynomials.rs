//! Lists of polynomials, as computer algebra systems print them.

use recurra::{Result, check_memory};

use super::data::ROW_BYTES;
use super::message::{refusal, refusal_at};
use super::rows::{lines, without_comment};

/// Functions whose arguments are the list.
const WRAPPERS: [&str; 7] = ["ideal", "module", "matrix", "vector", "list", "groebnerbasis", "polynomialideal"];

/// The texts of polynomials, and what the comments that msolve writes above them state.
#[derive(Debug, Default)]
pub struct Listing {
    /// Each with the line where it starts. Those of a module's element follow each other.
    pub texts: Vec<(usize, String)>,
    /// The number of components, if these are lists of equal length within a list.
    pub rank: Option<usize>,
    pub characteristic: Option<String>,
    pub variables: Option<Vec<String>>,
}

/// Commas separate the polynomials, or else line ends do.
pub fn polynomials(text: &str) -> Result<Listing> {
    check_memory(2 * ROW_BYTES * text.matches(['\n', ',']).count() + 2 * text.len())?;
    let mut splitter = Splitter::default();
    for line in lines(text, 0) {
        let content = without_comment(line.text);
        splitter.line(line.number, if splitter.open.is_empty() { without_name(content) } else { content })?;
    }
    if let Some(&(line, _)) = splitter.open.last() {
        return Err(refusal_at(line, "this bracket is never closed; is the end cut off?"));
    }
    if splitter.pieces.is_empty() && splitter.lists == 0 {
        return Err(refusal("there are no polynomials here; give one a line, or put commas between them"));
    }
    let stated = |key: &str| {
        let mut comments = text.lines().filter_map(|line| line.trim_start().strip_prefix('#'));
        comments.find_map(|comment| Some(comment.trim_start().strip_prefix(key)?.trim().to_owned()))
    };
    Ok(Listing {
        characteristic: stated("field characteristic:"),
        variables: stated("variable order:").map(|names| names.split(',').map(|name| name.trim().into()).collect()),
        ..splitter.finish()?
    })
}

/// Takes off what stands before the value in Singular's `_[1]=x+y`, Maple's `G := [x]` or Macaulay2's `I = ideal(x)`.
/// Before any other `=` stands the left side of an equation.
fn without_name(line: &str) -> &str {
    let Some((name, value)) = line.split_once('=') else { return line };
    let name = name.trim();
    // `x[1] = 2` is an equation if x is among the variables, which shows in the letter.
    let is_entry = name.strip_suffix(']').and_then(|name| name.split_once('[')).is_some_and(|(list, position)| {
        let is_list = list.chars().all(|c| c.is_alphanumeric() || c == '_') && !["x", "y", "z"].contains(&list);
        is_list && position.bytes().all(|byte| byte.is_ascii_digit()) && !value.contains(&format!("{list}["))
    });
    let is_declared = name.ends_with(':') || ["ideal ", "module ", "poly "].iter().any(|kind| name.starts_with(kind));
    let opens_list = value.trim_start().starts_with(['[', '{']) || wrapper(value.trim_start()).is_some();
    if is_entry || is_declared || opens_list && !name.contains(['(', ',']) { value } else { line }
}

/// The length of `ideal(` or its like at the start of the text.
fn wrapper(text: &str) -> Option<usize> {
    let length = text.find(|c: char| !c.is_ascii_alphabetic())?;
    let (name, rest) = text.split_at(length);
    let opens = rest.trim_start().starts_with(['(', '[', '{']);
    (opens && WRAPPERS.iter().any(|own| name.eq_ignore_ascii_case(own)))
        .then(|| text.len() - rest.trim_start().len() + 1)
}

struct Piece {
    line: usize,
    text: String,
    /// The number of the innermost list that holds it.
    list: Option<usize>,
    follows_comma: bool,
}

#[derive(Default)]
struct Splitter {
    pieces: Vec<Piece>,
    /// The line and the number of each list that is open.
    open: Vec<(usize, usize)>,
    lists: usize,
    /// The brackets that are open within the last polynomial.
    depth: usize,
    has_commas: bool,
    /// Whether a comma or a list's bracket has come since the last piece.
    is_separated: bool,
}

impl Splitter {
    fn line(&mut self, line: usize, mut rest: &str) -> Result<()> {
        let mut is_within = self.depth > 0;
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '"' || c == '\'');
            let Some(first) = rest.chars().next() else { return Ok(()) };
            let opening = wrapper(rest).or("[{<".contains(first).then_some(1)).or(is_tuple(rest).then_some(1));
            let length = match (first, opening) {
                _ if is_within => self.piece(line, rest),
                (_, Some(length)) => {
                    self.open.push((line, self.lists));
                    self.lists += 1;
                    self.is_separated = true;
                    length
                }
                (']' | '}' | ')' | '>', _) => {
                    self.open.pop().ok_or_else(|| refusal_at(line, "this bracket closes nothing; remove it"))?;
                    self.is_separated = true;
                    1
                }
                (',' | ';' | ':', _) => {
                    self.has_commas |= first == ',';
                    self.is_separated = true;
                    1
                }
                _ => self.piece(line, rest),
            };
            rest = &rest[length..];
            is_within = false;
        }
    }

    /// Takes a polynomial, or as much of it as is on this line, and returns the length.
    fn piece(&mut self, line: usize, rest: &str) -> usize {
        let continues = self.depth > 0;
        let mut ends = |c: char| {
            let is_outermost = self.depth == 0;
            match c {
                '(' | '[' | '{' => self.depth += 1,
                ')' | ']' | '}' if !is_outermost => self.depth -= 1,
                _ => return is_outermost && ",;:)]}>\"'".contains(c),
            }
            false
        };
        let length = rest.char_indices().find(|&(_, c)| ends(c)).map_or(rest.len(), |(at, _)| at);
        let text = rest[..length].trim_end();
        match self.pieces.last_mut() {
            Some(last) if continues => last.text.extend(["\n", text]),
            _ => {
                let list = self.open.last().map(|&(_, list)| list);
                self.pieces.push(Piece { line, text: text.into(), list, follows_comma: self.is_separated });
            }
        }
        self.is_separated = false;
        length
    }

    fn finish(self) -> Result<Listing> {
        let mut whole: Vec<Piece> = Vec::new();
        for piece in self.pieces {
            let is_open = |last: &Piece| self.has_commas || last.text.ends_with(['+', '-', '*', '/', '^', '=']);
            match whole.last_mut() {
                Some(last) if !piece.follows_comma && is_open(last) => last.text.extend(["\n", &piece.text]),
                _ => whole.push(piece),
            }
        }
        let lists: Vec<&[Piece]> = whole.chunk_by(|a, b| a.list == b.list).collect();
        let rank = lists.iter().map(|list| list.len()).max().filter(|&rank| rank > 1 && lists.len() > 1);
        if let Some(odd) = rank.and_then(|rank| lists.iter().find(|list| list.len() != rank)) {
            return Err(refusal_at(
                odd[0].line,
                "the lists differ in length; give polynomials, or lists of one length",
            ));
        }
        let texts = whole.into_iter().map(|piece| (piece.line, piece.text)).collect();
        Ok(Listing { texts, rank, ..Listing::default() })
    }
}

/// Whether a parenthesis opens a list, which shows in a comma before it closes.
fn is_tuple(text: &str) -> bool {
    let mut depth = 0;
    let mut decides = |c: char| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        depth == 0 || depth == 1 && c == ','
    };
    // Looking no further keeps a line of many brackets linear.
    text.starts_with('(') && text.chars().take(10_000).find(|&c| decides(c)) == Some(',')
}
