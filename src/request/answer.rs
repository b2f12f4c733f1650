//! Writing an answer as one line of JSON. Expressions go straight into it, since they need no escapes.

use crate::text::print;
use crate::{Control, Limit, Polynomial, Result, Ring, Term};

pub(crate) struct Writer<'a> {
    text: String,
    want: &'a [&'a str],
    control: &'a Control,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(want: &'a [&'a str], control: &'a Control) -> Self {
        Self { text: "{".into(), want, control }
    }

    /// Adds the key if it is wanted; `write` gives its value.
    pub(crate) fn key(&mut self, key: &str, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if !self.want.contains(&key) {
            return Ok(());
        }
        print::display(&mut self.text, format_args!("\"{key}\":"));
        write(self)?;
        self.text.push(',');
        self.check()
    }

    /// A number, a Boolean, `null` or other finished JSON.
    pub(crate) fn plain(&mut self, value: impl std::fmt::Display) -> Result<()> {
        print::display(&mut self.text, value);
        Ok(())
    }

    /// A string that needs no escapes.
    pub(crate) fn string(&mut self, write: impl FnOnce(&mut String)) -> Result<()> {
        self.text.push('"');
        write(&mut self.text);
        self.text.push('"');
        Ok(())
    }

    pub(crate) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.text.push('[');
        let mut checked = self.text.len();
        for item in items {
            write(self, item)?;
            self.text.push(',');
            if self.text.len() > checked + (1 << 16) {
                checked = self.text.len();
                self.check()?;
            }
        }
        self.close(']');
        Ok(())
    }

    /// Polynomials, or with a `rank` elements of a module.
    pub(crate) fn polynomials(&mut self, ring: &Ring, rank: Option<usize>, polynomials: &[Polynomial]) -> Result<()> {
        self.list(polynomials, |writer, polynomial| {
            writer.components(rank, |out, component| ring.write_component(out, polynomial, component))
        })
    }

    /// Monomials, or with a `rank` terms of a module.
    pub(crate) fn terms(&mut self, ring: &Ring, rank: Option<usize>, terms: &[Term]) -> Result<()> {
        self.list(terms, |writer, term| {
            writer.components(rank, |out, component| match component == term.component() {
                true => print::monomial(out, ring.variables(), term.exponents()),
                false => out.push('0'),
            })
        })
    }

    fn components(&mut self, rank: Option<usize>, write: impl Fn(&mut String, usize)) -> Result<()> {
        match rank {
            None => self.string(|out| write(out, 0)),
            Some(rank) => self.list(0..rank, |writer, component| writer.string(|out| write(out, component))),
        }
    }

    fn check(&self) -> Result<()> {
        self.control.checkpoint()?;
        check_answer_size(self.control, self.text.len())
    }

    fn close(&mut self, bracket: char) {
        if self.text.ends_with(',') {
            self.text.pop();
        }
        self.text.push(bracket);
    }

    pub(crate) fn finish(mut self) -> String {
        self.close('}');
        self.text
    }
}

fn check_answer_size(control: &Control, bytes: usize) -> Result<()> {
    control.check(Limit::AnswerBytes, bytes, "ask for less with \"want\": the answer's size in bytes")
}
