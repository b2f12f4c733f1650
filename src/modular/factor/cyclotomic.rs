//! Cyclotomic factors, which split into many pieces modulo every prime and are common in counting problems.
//!
//! The n-th divides f only if f vanishes at an element of order n modulo a prime, which takes one evaluation to see.

use dashu_int::IBig;

use super::whole::exact_quotient;
use crate::field::{Arithmetic, WordPrime, is_prime_word, prime_factors};
use crate::{Control, Result};

/// No number below 10^13 is more than this many times its totient.
const GREATEST_RATIO: u64 = 7;

/// Divides a squarefree polynomial by its cyclotomic factors, and returns them.
pub(super) fn divide_out(f: &mut Vec<IBig>, control: &Control) -> Result<Vec<Vec<IBig>>> {
    let mut factors = Vec::new();
    let mut order = 0;
    while f.len() > 2 && order < GREATEST_RATIO * f.len() as u64 {
        control.checkpoint()?;
        order += 1;
        let primes = prime_factors(order);
        let degree = primes.iter().fold(order, |totient, p| totient / p * (p - 1)) as usize;
        if degree >= f.len() || !vanishes_at_root_of_unity(f, order, &primes) {
            continue;
        }
        let factor = cyclotomic(order, &primes, degree);
        if let Some(quotient) = exact_quotient(f, &factor, control)? {
            *f = quotient;
            factors.push(factor);
        }
    }
    Ok(factors)
}

fn vanishes_at_root_of_unity(f: &[IBig], order: u64, primes: &[u64]) -> bool {
    /// A false alarm costs a division, and comes once in about this many tests.
    const LEAST_PRIME: u64 = 1 << 16;
    let mut candidates = (LEAST_PRIME / order + 1..).map(|multiple| multiple * order + 1);
    let field = WordPrime::new(candidates.find(|&n| is_prime_word(n)).expect("Dirichlet's theorem"));
    let mut roots = (2..field.modulus()).map(|base| field.power(base, (field.modulus() - 1) / order));
    let root = roots.find(|&root| primes.iter().all(|p| field.power(root, order / p) != 1)).expect("a cyclic group");
    f.iter().rev().fold(0, |value, c| field.add(&field.mul(&value, &root), &field.integer(c))) == 0
}

/// The product of the (1 - x^(order/d))^mu(d), as a power series.
fn cyclotomic(order: u64, primes: &[u64], degree: usize) -> Vec<IBig> {
    let mut series = vec![IBig::ZERO; degree + 1];
    series[0] = if order == 1 { IBig::NEG_ONE } else { IBig::ONE };
    for subset in 0..1u32 << primes.len() {
        let divisor: u64 = (0..).zip(primes).filter(|(i, _)| subset >> i & 1 == 1).map(|(_, p)| p).product();
        let step = (order / divisor) as usize;
        if subset.count_ones().is_multiple_of(2) {
            (step..=degree).rev().for_each(|i| series[i] = &series[i] - &series[i - step]);
        } else {
            (step..=degree).for_each(|i| series[i] = &series[i] + &series[i - step]);
        }
    }
    series
}
