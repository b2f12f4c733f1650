//! Text that the reader, Recurra and Singular all read back.

use crate::algebra::{Element, Field, Polynomial, Ring, Term};
use num_traits::Zero;

impl Field {
    pub fn print(&self, x: &Element) -> String {
        match (self, x) {
            (_, Element::Rational(x)) => x.to_string(),
            (_, Element::Residue(x)) => x.to_string(),
            (_, Element::Digits(digits)) => {
                let nonzero = digits.iter().enumerate().rev().filter(|(_, digit)| !digit.is_zero());
                sum(nonzero.map(|(i, digit)| if i == 0 { digit.to_string() } else { format!("{digit}*a^{i}") }))
            }
            (Self::Functions(ring), Element::Fraction(x)) if x.denominator.is_constant() => ring.print(&x.numerator),
            (Self::Functions(ring), Element::Fraction(x)) => {
                format!("({})/({})", ring.print(&x.numerator), ring.print(&x.denominator))
            }
            _ => unreachable!("an element of another field"),
        }
    }
}

impl Ring {
    /// Outside a difference system, components are left out: print each of [`Ring::components`] instead.
    pub fn print(&self, f: &Polynomial) -> String {
        sum(f.terms().iter().rev().map(|(term, coefficient)| {
            let (coefficient, term) = (self.field.print(coefficient), self.print_term(term));
            let is_number = coefficient.bytes().all(|c| c.is_ascii_digit());
            match (if is_number { coefficient } else { format!("({coefficient})") }, term) {
                (coefficient, term) if term.is_empty() => coefficient,
                (coefficient, term) if coefficient == "1" => term,
                (coefficient, term) => format!("{coefficient}*{term}"),
            }
        }))
    }

    /// An element of a module as a list of polynomials.
    pub fn components(&self, f: &Polynomial, rank: usize) -> Vec<Polynomial> {
        let component = |component| {
            let terms = f.terms().iter().filter(|(term, _)| term.component == component);
            self.sum(terms.map(|(term, coefficient)| (Term { component: 0, ..term.clone() }, coefficient.clone())))
        };
        (0..rank).map(component).collect()
    }

    fn print_term(&self, term: &Term) -> String {
        let powers = self.variables.iter().zip(term.exponents.iter().copied());
        if let Some(function) = term.component.checked_sub(1).and_then(|i| self.functions.get(i)) {
            let argument =
                |(index, shift): (&String, i64)| if shift == 0 { index.clone() } else { format!("{index}{shift:+}") };
            return format!("{function}({})", powers.map(argument).collect::<Vec<_>>().join(","));
        }
        let power =
            |(name, exponent): (&String, i64)| if exponent == 1 { name.clone() } else { format!("{name}^{exponent}") };
        powers.filter(|&(_, exponent)| exponent != 0).map(power).collect::<Vec<_>>().join("*")
    }
}

fn sum(summands: impl Iterator<Item = String>) -> String {
    let summands: Vec<String> = summands.collect();
    if summands.is_empty() { "0".to_owned() } else { summands.join(" + ") }
}
