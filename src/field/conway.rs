//! Conway polynomials, found from their definition; quick up to 2^20 elements.

use super::primality::prime_factors;
use super::quotient::Quotient;
use super::{Arithmetic, SmallPrime};

/// The least primitive polynomial in Conway's order whose root has those of the subfields as its norms.
pub(super) fn conway_polynomial(p: u32, degree: usize) -> Vec<u32> {
    let (base, size) = (SmallPrime::new(p), |degree: usize| u64::from(p).pow(degree as u32));
    let order = size(degree) - 1;
    let subfields: Vec<Vec<u32>> =
        prime_factors(degree as u64).iter().map(|&factor| conway_polynomial(p, degree / factor as usize)).collect();
    let factors = prime_factors(order);
    let signed = |i: usize, digit: u32| if (degree - i) % 2 == 1 { base.neg(&digit) } else { digit };
    let candidate = |rank: u64| {
        let digits = (0..degree).map(|i| signed(i, (rank / size(i) % u64::from(p)) as u32));
        Quotient { base, modulus: digits.chain([1]).collect() }
    };
    let is_conway = |ring: &Quotient<SmallPrime>| {
        let is_root = |polynomial: &Vec<u32>| {
            let norm = ring.power_of_x(order / (size(polynomial.len() - 1) - 1));
            let value = polynomial.iter().rev().fold(vec![0; degree], |value, c| {
                let mut value = ring.mul(&value, &norm);
                value[0] = base.add(&value[0], c);
                value
            });
            value.iter().all(|&c| c == 0)
        };
        let is_one = |exponent: u64| ring.power_of_x(exponent) == ring.power_of_x(0);
        subfields.iter().all(is_root) && is_one(order) && !factors.iter().any(|factor| is_one(order / factor))
    };
    // The norm down to GF(p) fixes the last digit.
    let (first, step) = if degree == 1 { (1, 1) } else { (base.neg(&conway_polynomial(p, 1)[0]), p) };
    let found = (u64::from(first)..).step_by(step as usize).map(candidate).find(is_conway);
    found.expect("Conway polynomials exist").modulus
}
