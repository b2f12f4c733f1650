//! Exact checks over QQ, on every term.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::Kind;
use super::ansatz::{Ansatz, Series};
use super::evidence::value;
use super::operator::{Operator, on_coefficients};
use super::words::{Digits, Horner};
use crate::field::{Arithmetic, Ratio, Rationals};
use crate::modular::Primes;
use crate::{Control, Limit, Result, check_memory, parallel};

/// The jobs of one round, between two looks at the outcome.
const ROUND: usize = 64;

/// Whether `holds` is true of each number below `count`.
fn all(
    count: usize,
    is_heavy: bool,
    control: &Control,
    holds: &(dyn Fn(usize) -> Result<bool> + Sync),
) -> Result<bool> {
    control.in_parallel(is_heavy, || {
        for start in (0..count).step_by(ROUND) {
            let outcomes = parallel::map(ROUND.min(count - start), |index| {
                control.checkpoint().and_then(|()| holds(start + index))
            });
            if outcomes.into_iter().collect::<Result<Vec<_>>>()?.contains(&false) {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

fn is_heavy(terms: &[Ratio]) -> bool {
    terms.iter().map(|term| 64 + term.numerator().bit_len()).sum::<usize>() > 1 << 20
}

/// Neighbouring denominators tend to differ by small factors, so each sum is formed over those alone.
pub(super) fn recurrence(coefficients: &[Vec<IBig>], terms: &[Ratio], offset: i64, control: &Control) -> Result<bool> {
    let mut steps = Vec::with_capacity(terms.len());
    for pair in terms.windows(2) {
        control.checkpoint()?;
        let (earlier, later) = (pair[0].denominator(), pair[1].denominator());
        let common = earlier.gcd(later);
        steps.push((earlier / &common, later / &common));
    }
    let rows = (terms.len() + 1).saturating_sub(coefficients.len());
    let largest = offset.unsigned_abs() + rows as u64;
    let polynomials: Vec<_> = coefficients.iter().map(|polynomial| Horner::new(polynomial, largest)).collect();
    all(rows, is_heavy(terms), control, &|row| {
        // The sum so far is `sum` over the product of `scale` and the last term's denominator.
        let (mut sum, mut scale) = (IBig::ZERO, UBig::ONE);
        for (position, polynomial) in (row..).zip(&polynomials) {
            if position > row {
                let (lost, gained) = &steps[position - 1];
                scale *= lost;
                if !gained.is_one() {
                    sum *= gained;
                }
            }
            sum += polynomial.value(offset + row as i64) * &scale * terms[position].numerator();
        }
        Ok(sum.is_zero())
    })
}

pub(super) fn differential(
    coefficients: &[Vec<IBig>],
    terms: &[Ratio],
    offset: i64,
    control: &Control,
) -> Result<bool> {
    let fractions = coefficients.iter().map(|p| p.iter().cloned().map(Ratio::from).collect()).collect();
    let on_terms = on_coefficients(&Rationals, &Operator::new(Kind::Differential, fractions), control)?;
    let integers: Vec<Vec<_>> =
        on_terms.coefficients.iter().map(|p| p.iter().map(|c| c.numerator().clone()).collect()).collect();
    let padded = [&vec![Ratio::ZERO; on_terms.order()], terms].concat();
    recurrence(&integers, &padded, offset - on_terms.order() as i64, control)
}

/// Whether P(x, f) vanishes for `beyond` places past the terms. Its coefficients, with their denominators cleared, are
/// integers of bounded size, so they are zero if they are so modulo enough primes.
pub(super) fn algebraic(coefficients: &[Vec<IBig>], terms: &[Ratio], beyond: usize, control: &Control) -> Result<bool> {
    let precision = terms.len() + beyond;
    let (first_bits, step_bits) = growth(terms, precision, coefficients.len() - 1, control)?;
    let height = coefficients.iter().flatten().map(IBig::bit_len).max().unwrap_or(0);
    let summands = coefficients.iter().map(Vec::len).sum::<usize>().bit_len();
    let bits =
        height + summands + (coefficients.len() - 1) * (first_bits + precision.bit_len()) + step_bits * precision;
    control.check(Limit::NumberBits, bits, "the size in bits of the numbers that verify the equation")?;

    check_memory(terms.iter().map(|term| 64 + (term.numerator().bit_len() + term.denominator().bit_len()) / 7).sum())?;
    let digits = Digits::new(terms);
    let mut primes = Primes::for_transforms(control);
    let mut missing = bits / (Primes::BITS - 1) + 1;
    while missing > 0 {
        let batch: Vec<_> = (0..missing.min(16 * ROUND)).map(|_| primes.draw()).collect();
        let usable = AtomicUsize::new(0);
        let vanishes = |index: usize| {
            let field = &batch[index];
            let Some(terms) = digits.reduce(field) else { return Ok(true) };
            usable.fetch_add(1, Ordering::Relaxed);
            let reduced: Vec<Vec<_>> =
                coefficients.iter().map(|p| p.iter().map(|c| field.integer(c)).collect()).collect();
            let series = Series { field, ansatz: Ansatz::Powers, terms: &terms, offset: 0, control };
            Ok(value(&series, &reduced, precision)?.iter().all(|&c| c == 0))
        };
        if !all(batch.len(), batch.len() * precision > 1 << 13, control, &vanishes)? {
            return Ok(false);
        }
        missing -= usable.into_inner();
    }
    Ok(true)
}

/// Bits (a, b) such that, for some c < 2^a and d < 2^b, each c d^n a(n) is an integer below 2^(a + b n). By Eisenstein's
/// theorem an algebraic series has small ones. The pair is chosen for a small product of `factors` series.
fn growth(terms: &[Ratio], precision: usize, factors: usize, control: &Control) -> Result<(usize, usize)> {
    let first = terms[0].denominator();
    let (mut step, mut multiple) = (UBig::ONE, first.clone());
    for (n, term) in terms.iter().enumerate().skip(1) {
        control.checkpoint()?;
        multiple *= &step;
        if !(&multiple % term.denominator()).is_zero() {
            step *= term.denominator() / (&multiple).gcd(term.denominator());
            control.check(
                Limit::NumberBits,
                step.bit_len() * n,
                "the size in bits of the terms' common denominator",
            )?;
            multiple = first * step.pow(n);
        }
    }
    let step_bits = if step.is_one() { 0 } else { step.bit_len() };
    let size = |(n, term): (usize, &Ratio)| {
        (first.bit_len() + step_bits * n + term.numerator().bit_len() + 1).saturating_sub(term.denominator().bit_len())
    };
    let sizes: Vec<_> = terms.iter().enumerate().map(size).collect();
    let pair = |slope: usize| {
        let slope = slope.max(step_bits);
        let excess = sizes.iter().enumerate().map(|(n, size)| size.saturating_sub(slope * n)).max();
        (excess.unwrap_or(0).max(first.bit_len()), slope)
    };
    let slope = sizes.iter().max().unwrap_or(&0) / terms.len();
    let cost = |&(first, step): &(usize, usize)| factors * first + step * precision;
    Ok(std::cmp::min_by_key(pair(slope), pair(slope + 1), cost))
}
