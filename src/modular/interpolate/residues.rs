//! Polynomials modulo a word-sized prime.

use dashu_int::IBig;

use crate::field::{Arithmetic, WordPrime};
use crate::multivariate::rational::{Layout, Monomial, Poly};

/// The image of a polynomial, its terms in the order of [`Poly`].
#[derive(Clone, Default)]
pub(super) struct Residues {
    pub monomials: Vec<Monomial>,
    pub coefficients: Vec<u64>,
}

impl Residues {
    pub fn monic(mut self, field: &WordPrime) -> Self {
        let inverse = self.coefficients.first().map_or(1, |leading| field.inv(leading));
        field.scale(&mut self.coefficients, &inverse);
        self
    }

    pub fn terms(&self) -> impl Iterator<Item = (Monomial, IBig)> {
        self.monomials.iter().zip(&self.coefficients).map(|(&monomial, &c)| (monomial, c.into()))
    }
}

/// The value at a point, by Horner's scheme in each variable: about one product a term if the polynomial is dense.
pub(crate) fn evaluate(polynomial: &Poly, layout: Layout, field: &WordPrime, point: &[u64]) -> u64 {
    fn horner(
        terms: &mut &[(Monomial, IBig)],
        variable: usize,
        layout: Layout,
        field: &WordPrime,
        point: &[u64],
    ) -> u64 {
        let (first, coefficient) = &terms[0];
        let Some(x) = point.get(variable) else {
            *terms = &terms[1..];
            return field.integer(coefficient);
        };
        let times_power = |value, exponent: u32| match exponent {
            0 => value,
            1 => field.mul(&value, x),
            _ => field.mul(&value, &field.power(*x, exponent.into())),
        };
        // Terms that share the earlier exponents differ from the first in lower bits only.
        let same_run = layout.power(variable, layout.max_exponent() + 1);
        let (mut value, mut exponent) = (0, layout.exponent(*first, variable));
        while let Some((next, _)) = terms.first().filter(|term| term.0 ^ first < same_run) {
            let lower = layout.exponent(*next, variable);
            value =
                field.add(&times_power(value, exponent - lower), &horner(terms, variable + 1, layout, field, point));
            exponent = lower;
        }
        times_power(value, exponent)
    }
    if polynomial.is_zero() { 0 } else { horner(&mut polynomial.terms(), 0, layout, field, point) }
}
