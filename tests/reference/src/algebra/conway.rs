//! Conway polynomials, found by trying every polynomial in Conway's order.

use super::Field;
use crate::effort;
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeMap;
use std::sync::Mutex;

static FOUND: Mutex<BTreeMap<(u64, u32), Vec<BigInt>>> = Mutex::new(BTreeMap::new());

impl Field {
    /// The field of `prime^degree` elements whose modulus is the Conway polynomial.
    pub fn conway(prime: u64, degree: u32) -> Self {
        Self::Extension { prime: prime.into(), modulus: modulus(prime, degree) }
    }
}

fn modulus(prime: u64, degree: u32) -> Vec<BigInt> {
    if let Some(known) = FOUND.lock().unwrap().get(&(prime, degree)) {
        return known.clone();
    }
    // Conway's order counts in base p, with the signs of the coefficients alternating from the top.
    let candidates = (1..prime.pow(degree)).map(|n| -> Vec<BigInt> {
        let sign = |i: u32| if (degree - i).is_even() { 1 } else { prime - 1 };
        (0..degree).map(|i| (n / prime.pow(i) % prime * sign(i) % prime).into()).collect()
    });
    // The search has a budget of its own, so that no result depends on which request came first.
    let least = effort::within(u64::MAX, || candidates.into_iter().find(|candidate| qualifies(prime, candidate)));
    let least = least.flatten().expect("every finite field has a Conway polynomial");
    FOUND.lock().unwrap().insert((prime, degree), least.clone());
    least
}

/// Whether its root is primitive, and has a root of each subfield's Conway polynomial as its norm.
fn qualifies(prime: u64, candidate: &[BigInt]) -> bool {
    let degree = candidate.len() as u32;
    let field = Field::Extension { prime: prime.into(), modulus: candidate.to_vec() };
    let (root, order) = (field.named("a").expect("an extension has a generator"), prime.pow(degree) - 1);
    let is_one = |exponent: u64| field.pow(&root, exponent) == field.one();
    let compatible = |lower: u32| {
        let norm = field.pow(&root, order / (prime.pow(lower) - 1));
        let horner = |sum, c: BigInt| field.add(&field.mul(&sum, &norm), &field.integer(c));
        modulus(prime, lower).into_iter().rev().fold(field.one(), horner).is_zero()
    };
    is_one(order)
        && (1..degree).filter(|&lower| degree.is_multiple_of(lower)).all(compatible)
        && !(1..order).filter(|&divisor| order.is_multiple_of(divisor)).any(is_one)
}
