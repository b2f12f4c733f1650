//! Guessed equations as text.

use std::fmt;

use dashu_base::Sign;

use super::print::{self, Sum};
use crate::Vector;
use crate::guess::{Equation, Kind, TableAnswer};

impl Equation {
    /// The variable of the coefficients: `n` or `x`.
    pub fn variable(&self) -> &'static str {
        if self.kind == Kind::Recurrence { "n" } else { "x" }
    }

    /// What p_`order` multiplies; empty for 1.
    pub(super) fn unknown(&self, order: usize) -> String {
        // The generator of GF(p^k) is called a.
        let letter = if self.coefficients[0].field().degree() > 1 { "s" } else { "a" };
        match (self.kind, order) {
            (Kind::Recurrence, 0) => format!("{letter}(n)"),
            (Kind::Recurrence, _) => format!("{letter}(n+{order})"),
            (Kind::Differential, 0..=3) => format!("f{}", "'".repeat(order)),
            (Kind::Differential, _) => format!("f^({order})"),
            (Kind::Algebraic, 0) => String::new(),
            (Kind::Algebraic, 1) => "f".into(),
            (Kind::Algebraic, _) => format!("f^{order}"),
        }
    }
}

fn negated(polynomial: &Vector) -> Vector {
    Vector::wrap(polynomial.field(), polynomial.iter().map(|c| -c.code().clone()).collect())
}

/// The left side, from the highest order down, as in `(n + 2)*a(n+1) - (4*n + 2)*a(n)`.
impl fmt::Display for Equation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        let mut sum = Sum::new(&mut text);
        for (order, polynomial) in self.coefficients.iter().enumerate().rev().filter(|(_, p)| !p.is_empty()) {
            let unknown = self.unknown(order);
            let is_negative = polynomial.iter().next_back().is_some_and(|c| c.code().sign() == Sign::Negative);
            let factor = match is_negative && !unknown.is_empty() {
                true => negated(polynomial).format_polynomial(self.variable()),
                false => polynomial.format_polynomial(self.variable()),
            };
            let out = sum.next(is_negative);
            match factor.as_str() {
                _ if unknown.is_empty() => out.push_str(factor.trim_start_matches('-')),
                "1" => out.push_str(&unknown),
                _ if factor.contains(' ') => print::display(out, format_args!("({factor})*{unknown}")),
                _ => print::display(out, format_args!("{factor}*{unknown}")),
            }
        }
        sum.finish();
        out.write_str(&text)
    }
}

impl TableAnswer {
    /// The left sides, such as `a(n+1,k+1) - a(n,k+1) - a(n,k)`, simplest first. Empty if none is confirmed.
    pub fn equations(&self) -> Vec<String> {
        self.equations.iter().map(|equation| self.names.expression(equation)).collect()
    }

    /// The equations as a file that [`Definition::parse`](crate::system::Definition::parse) reads.
    pub fn to_system_file(&self) -> String {
        let field = if self.field.is_rationals() { String::new() } else { format!("field: {}\n", self.field) };
        let equations: Vec<_> = self.equations().iter().map(|equation| format!("\n  {equation} = 0")).collect();
        format!("{field}indices: {}\nfunctions: a\nequations:{}\n", self.indices().join(", "), equations.join(","))
    }
}
