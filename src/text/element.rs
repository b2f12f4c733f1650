//! Reading field elements.

use super::parser::{Constants, are_digits, parse, whole_number};
use crate::error::quoted;
use crate::field::with_field;
use crate::{Control, Element, Field, Result, Vector};

impl Vector {
    /// Appends a whole number of any size, read as by [`push_word`](Self::push_word), or an expression such as
    /// `-3/4` or `a^2+1`.
    pub fn push_text(&mut self, text: &str) -> Result<()> {
        self.push_text_with(text, &Control::new())
    }

    /// [`push_text`](Self::push_text) under the caller's limits.
    pub fn push_text_with(&mut self, text: &str, control: &Control) -> Result<()> {
        let text = text.trim();
        let digits = text.strip_prefix('+').unwrap_or(text);
        if !digits.is_empty() && are_digits(digits.as_bytes()) {
            let pushed = digits.parse().map(|word| self.push_word(word));
            let pushed = pushed.unwrap_or_else(|_| self.push_integer(whole_number(digits, control)?));
            return pushed.map_err(|error| error.at(quoted(text)));
        }
        self.check_room(1)?;
        with_field!(self.field().clone(), |field| {
            let value = parse(&Constants { field, control }, text, control)?;
            self.values_mut(field).push(value);
        });
        Ok(())
    }
}

impl Field {
    /// The element that `text` stands for, read as by [`Vector::push_text`].
    pub fn element(&self, text: &str) -> Result<Element> {
        let mut single = Vector::new(self);
        single.push_text(text)?;
        Ok(single.get(0).expect("just pushed"))
    }
}
