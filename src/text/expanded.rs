//! A short cut for polynomials as programs print them, since a Gröbner basis can be megabytes of such text.
//!
//! It reads sums of terms like `12*x^3*y` and gives up on anything else, errors included, which the parser then takes.

use crate::field::{Arithmetic, with_field};
use crate::{Control, Limit, Polynomial, Ring, Term, Vector};

pub(super) fn read(ring: &Ring, text: &str, control: &Control) -> Option<Polynomial> {
    if ring.field().degree() > 1 {
        return None;
    }
    let names = ring.variables();
    let mut reader = Reader { rest: text.as_bytes(), names, zeros: vec![0; names.len()] };
    let (mut terms, mut sizes, mut negatives) = (Vec::new(), Vec::new(), Vec::new());
    let largest_exponent = control.limit(Limit::Exponent).min(i32::MAX as u64);
    let mut negative = reader.take(b'-');
    loop {
        negatives.extend(negative.then_some(terms.len()));
        let (size, term) = reader.term(largest_exponent)?;
        terms.push(term);
        sizes.push(size);
        if terms.len() % 4096 == 0 {
            control.checkpoint().and(Term::check_count(terms.len(), reader.names.len(), "", control)).ok()?;
        }
        negative = reader.take(b'-');
        if !negative && !reader.take(b'+') {
            break;
        }
    }
    let mut coefficients = Vector::from_words(ring.field(), &sizes).ok().filter(|_| reader.rest.is_empty())?;
    let has_zero = with_field!(ring.field(), |field| {
        let values = coefficients.values_mut(field);
        negatives.into_iter().for_each(|i| values[i] = field.neg(&values[i]));
        values.contains(&field.zero())
    });
    if has_zero || !terms.is_sorted_by(|a, b| ring.order().compare(a, b).is_gt()) {
        return Polynomial::new(terms, &coefficients, ring.order()).ok();
    }
    Some(Polynomial { terms, coefficients })
}

struct Reader<'a> {
    rest: &'a [u8],
    names: &'a [String],
    /// Copying these is faster than asking the allocator for zeros.
    zeros: Vec<u32>,
}

impl Reader<'_> {
    /// Takes the symbol, and a space on either side.
    #[inline]
    fn take(&mut self, symbol: u8) -> bool {
        let ([b' ', found, rest @ ..] | [found, rest @ ..]) = self.rest else { return false };
        if *found == symbol {
            self.rest = rest.strip_prefix(b" ").unwrap_or(rest);
        }
        *found == symbol
    }

    #[inline]
    fn number(&mut self) -> Option<u64> {
        let (mut number, length) = (0u64, self.rest.len());
        while let [digit @ b'0'..=b'9', rest @ ..] = self.rest {
            (number, self.rest) = (number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), rest);
        }
        (1..20).contains(&(length - self.rest.len())).then_some(number)
    }

    /// Variables come in their own sequence, so the search starts at `expected`.
    #[inline]
    fn variable(&mut self, expected: usize) -> Option<usize> {
        let length = self.rest.iter().position(|c| !c.is_ascii_alphanumeric() && *c != b'_');
        let (name, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest;
        let is_named = |&variable: &usize| {
            let own = self.names[variable].as_bytes();
            own.len() == name.len() && own.iter().zip(name).rev().all(|(a, b)| a == b)
        };
        (expected..self.names.len()).find(is_named).or_else(|| (0..expected).find(is_named))
    }

    fn term(&mut self, largest_exponent: u64) -> Option<(u64, Term)> {
        let (mut term, mut size, mut expected) = (Term::new(&self.zeros, 0), 1, 0);
        if self.rest.first()?.is_ascii_digit() {
            size = self.number()?;
            if !self.take(b'*') {
                return Some((size, term));
            }
        }
        loop {
            let variable = self.variable(expected)?;
            let exponent = if self.take(b'^') { self.number()? } else { 1 } + u64::from(term.exponents[variable]);
            term.exponents[variable] = (exponent <= largest_exponent).then_some(exponent as u32)?;
            expected = variable + 1;
            if !self.take(b'*') {
                return Some((size, term));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Control, Ring};

    #[test]
    fn the_short_cut_agrees_with_the_parser() {
        let (control, mut rng, mut taken) = (Control::new(), fastrand::Rng::with_seed(1), 0);
        let pieces = ["x", "y", "x", "7", "0", "12", "*", "*", "^", "+", " - ", "-", " ", "xy", "99999999999999999999"];
        for field in ["QQ", "GF(7)", "GF(2)"] {
            let ring = Ring::standard(&field.parse().unwrap(), 2);
            for _ in 0..20_000 {
                let text: String = (0..rng.usize(..8)).map(|_| rng.choice(pieces).unwrap()).collect();
                if let Some(polynomial) = super::read(&ring, &text, &control) {
                    assert_eq!(Ok(polynomial), ring.parse(&format!("({text})"), &control), "{text}");
                    taken += 1;
                }
            }
        }
        assert!(taken > 3000);
    }
}
