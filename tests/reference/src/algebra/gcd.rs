//! Greatest common divisors of polynomials: Euclid's algorithm on primitive parts, one variable at a time.
//!
//! Once the budget is spent, a gcd or quotient is 1: whatever is computed from then on is thrown away.

use super::{Polynomial, Ring};
use crate::effort;

impl Ring {
    /// The monic gcd of `f` and `g`, and each divided by it.
    pub(super) fn cancel(&self, f: &Polynomial, g: &Polynomial) -> (Polynomial, Polynomial, Polynomial) {
        let gcd = self.gcd(f, g);
        let (f, g) = (self.quotient(f, &gcd), self.quotient(g, &gcd));
        (gcd, f, g)
    }

    /// `f` with `value` in the place of a variable.
    pub fn substitute(&self, f: &Polynomial, variable: usize, value: &Polynomial) -> Polynomial {
        let horner = |sum: Polynomial, coefficient| self.add(self.mul(value, &sum), coefficient);
        self.coefficients(f, variable).into_iter().rev().fold(Polynomial::default(), horner)
    }

    fn gcd(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        if f.is_zero() || g.is_zero() || f == g {
            return self.monic(if f.is_zero() { g } else { f });
        }
        if f.is_constant() || g.is_constant() || effort::check().is_err() {
            return self.one();
        }
        let occurring = (0..self.variables.len()).filter(|&v| degree(f, v) + degree(g, v) > 0);
        let variable = occurring.min_by_key(|&v| degree(f, v).min(degree(g, v))).expect("neither is constant");
        let content = self.content(&[f, g], variable);
        if self.gcd_is_free_of(f, g, variable) {
            return content;
        }
        let (mut f, mut g) = (f.clone(), self.primitive_part(g, variable));
        while !g.is_zero() {
            if effort::check().is_err() {
                return self.one();
            }
            let remainder = self.pseudo_remainder(f, &g, variable);
            (f, g) = (g, self.primitive_part(&remainder, variable));
        }
        self.mul(&content, &f)
    }

    /// A sufficient test: with numbers for the other variables, `f` keeps its degree and is coprime to `g`.
    fn gcd_is_free_of(&self, f: &Polynomial, g: &Polynomial, variable: usize) -> bool {
        let others: Vec<usize> = (0..self.variables.len()).filter(|&v| v != variable).collect();
        let number = |v: usize| self.constant(self.field.integer(7 * v * v + 11));
        let image = |f: &Polynomial| others.iter().fold(f.clone(), |f, &v| self.substitute(&f, v, &number(v)));
        if degree(f, variable) == 0 || degree(g, variable) == 0 {
            return true;
        }
        if others.iter().all(|&v| degree(f, v) + degree(g, v) == 0) {
            return false;
        }
        let image_of_f = image(f);
        degree(&image_of_f, variable) == degree(f, variable) && self.gcd(&image_of_f, &image(g)).is_constant()
    }

    fn pseudo_remainder(&self, mut f: Polynomial, g: &Polynomial, variable: usize) -> Polynomial {
        let top = |f: &Polynomial| self.coefficients(f, variable).pop().expect("at least one coefficient");
        while !f.is_zero() && degree(&f, variable) >= degree(g, variable) && effort::check().is_ok() {
            let gap = self.unit(0).raised(variable, degree(&f, variable) - degree(g, variable));
            f = self.sub(self.mul(&top(g), &f), &self.mul(&top(&f), &self.shift(&gap.exponents, g)));
        }
        f
    }

    /// The gcd of all their coefficients as polynomials in `variable`.
    fn content(&self, polynomials: &[&Polynomial], variable: usize) -> Polynomial {
        let mut coefficients: Vec<_> = polynomials.iter().flat_map(|f| self.coefficients(f, variable)).collect();
        coefficients.sort_by_key(|coefficient| coefficient.terms().len());
        coefficients.iter().fold(Polynomial::default(), |gcd, coefficient| self.gcd(coefficient, &gcd))
    }

    fn primitive_part(&self, f: &Polynomial, variable: usize) -> Polynomial {
        self.monic(&self.quotient(f, &self.content(&[f], variable)))
    }

    /// The coefficients of `f` as a polynomial in `variable`, lowest first.
    fn coefficients(&self, f: &Polynomial, variable: usize) -> Vec<Polynomial> {
        let mut groups = vec![Vec::new(); degree(f, variable) as usize + 1];
        for (term, coefficient) in f.terms() {
            let exponent = term.exponents[variable];
            groups[exponent as usize].push((term.raised(variable, -exponent), coefficient.clone()));
        }
        groups.into_iter().map(|group| self.sum(group)).collect()
    }

    /// `f` divided by a monic factor of it.
    fn quotient(&self, f: &Polynomial, factor: &Polynomial) -> Polynomial {
        if factor.is_constant() {
            return f.clone();
        }
        let (mut rest, mut quotient) = (f.clone(), Polynomial::default());
        while !rest.is_zero() {
            if effort::check().is_err() {
                return self.one();
            }
            assert!(factor.lead().divides(rest.lead()), "the division is exact");
            let term = self.unit(0).times(&rest.lead().over(factor.lead()));
            let step = self.sum([(term, rest.leading_coefficient().clone())]);
            rest = self.sub(rest, &self.mul(&step, factor));
            quotient = self.add(quotient, step);
        }
        quotient
    }
}

fn degree(f: &Polynomial, variable: usize) -> i64 {
    f.terms().iter().map(|(term, _)| term.exponents[variable]).max().unwrap_or(0)
}
