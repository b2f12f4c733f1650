//! Chinese remaindering by one more prime, for loops that look at the result after each. A tree of products
//! (`modular::Remainders`) is faster only where the primes are many, and known beforehand.

use dashu_int::{IBig, UBig};

use crate::field::{Arithmetic, WordPrime};
use crate::simd::doubles::centred;

pub(crate) struct NextPrime<'a> {
    modulus: &'a UBig,
    field: &'a WordPrime,
    /// Of the modulus, which the prime does not divide.
    inverse: u64,
}

impl<'a> NextPrime<'a> {
    pub(crate) fn new(modulus: &'a UBig, field: &'a WordPrime) -> Self {
        Self { modulus, field, inverse: field.inv(&field.integer(modulus.as_ibig())) }
    }

    /// Adds the multiple of the modulus nearest to zero that gives `known` this residue modulo the prime.
    pub(crate) fn adjust(&self, known: &mut IBig, residue: u64) {
        let field = self.field;
        let digit = field.mul(&field.sub(&residue, &field.integer(known)), &self.inverse);
        *known += self.modulus.as_ibig() * centred(digit, field.modulus());
    }
}
