//! A monic polynomial, constant first, as a recurrence: its terms by stepping, and whether it is irreducible.

use crate::Result;
use crate::algebra::linear::{Echelon, Matrix, apply, identity, product};
use crate::algebra::{Element, Field};
use num_bigint::BigInt;
use num_traits::Signed;

pub struct Recurrence<'a> {
    pub field: &'a Field,
    pub polynomial: &'a [Element],
}

impl Recurrence<'_> {
    fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// The first `count` terms that start so.
    pub fn terms(&self, start: &[Element], count: usize) -> Vec<Element> {
        let mut terms = start[..self.degree()].to_vec();
        while terms.len() < count {
            terms.push(self.field.neg(&self.field.dot(&terms[terms.len() - self.degree()..], self.polynomial)));
        }
        terms
    }

    /// The term of any index. For a negative one, the constant must have an inverse.
    pub fn term(&self, start: &[Element], index: &BigInt) -> Element {
        let start = &start[..self.degree()];
        if index.is_negative() {
            let scale = self.field.inverse(&self.polynomial[0]);
            let polynomial: Vec<Element> = self.polynomial.iter().rev().map(|c| self.field.mul(c, &scale)).collect();
            let start: Vec<Element> = start.iter().rev().cloned().collect();
            return Recurrence { field: self.field, polynomial: &polynomial }
                .term(&start, &(self.degree() - 1 - index));
        }
        apply(self.field, &self.power(index), start).swap_remove(0)
    }

    /// The least p for which the terms repeat after p steps from some point on.
    pub fn period(&self) -> usize {
        let degree = self.degree();
        let mut state = vec![self.field.zero(); degree - 1];
        state.push(self.field.one());
        let first = self.terms(&state, 2 * degree).split_off(degree);
        let states =
            std::iter::successors(Some(first.clone()), |state| Some(self.terms(state, degree + 1).split_off(1)));
        1 + states.skip(1).position(|state| state == first).expect("the field is finite")
    }

    /// Berlekamp's test: modulo the polynomial, the q-th power is one to one, and fixes only the constants.
    pub fn is_irreducible(&self) -> Result<bool> {
        let (field, degree) = (self.field, self.degree());
        let leap = self.power(&field.size().expect("the field is finite"));
        let one = identity(field, degree).swap_remove(0);
        let mut powers: Matrix = vec![one];
        while powers.len() < degree {
            powers.extend(product(field, &vec![powers[powers.len() - 1].clone()], &leap));
        }
        let rank = Echelon::new(field, powers.clone())?.rank();
        (0..degree).for_each(|i| powers[i][i] = field.add(&powers[i][i], &field.integer(-1)));
        Ok(rank == degree && Echelon::new(field, powers)?.rank() == degree - 1)
    }

    /// The matrix that moves the first terms on by so many steps. Its row i is x^(steps + i) modulo the polynomial.
    fn power(&self, steps: &BigInt) -> Matrix {
        let (field, degree) = (self.field, self.degree());
        let mut step = identity(field, degree).split_off(1);
        step.push(self.polynomial[..degree].iter().map(|c| field.neg(c)).collect());
        (0..steps.bits()).rev().fold(identity(field, degree), |power, bit| {
            let square = product(field, &power, &power);
            if steps.bit(bit) { product(field, &step, &square) } else { square }
        })
    }
}
