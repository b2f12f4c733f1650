//! Shortest recurrences modulo a composite number, which is never factored.
//!
//! The modulus is held as a product of powers of coprime bases, at first itself alone. Each base is treated as if it
//! were prime, until a zero divisor turns up and splits it. Chinese remainders join the polynomials of the powers.

mod chain;
mod wrapping;

use dashu_base::Gcd;
use dashu_int::UBig;

use self::chain::{OrDivisor, Power, Synthesis, number, synthesise};
use self::wrapping::Wrapping;
use crate::field::{Arithmetic, BigPrime, WordPrime};
use crate::tuning::crossover;
use crate::{Control, Element, Field, Result, Vector};

/// A monic polynomial of least degree that fits.
pub(super) struct Shortest {
    pub(super) polynomial: Vector,
    pub(super) unique: bool,
    /// The complexity after each term, for one sequence.
    pub(super) profile: Vec<usize>,
}

pub(super) fn shortest(field: &Field, sequences: &[Vector], control: &Control) -> Result<Shortest> {
    /// The beginnings that are tried first grow by this factor, so that those in vain cost little.
    const GROWTH: usize = 8;
    let ring = BigPrime::new(field.characteristic());
    let code = |element: Element| number(element.code());
    let sequences: Vec<Vec<UBig>> = sequences.iter().map(|terms| terms.iter().map(code).collect()).collect();
    let longest = sequences.iter().map(Vec::len).max().unwrap_or(0);
    let mut powers = vec![Power { base: field.characteristic(), exponent: 1 }];
    let shorter = |&length: &usize| Some(length / GROWTH).filter(|&length| length >= crossover(16, 1));
    let lengths: Vec<usize> = std::iter::successors(Some(longest), shorter).collect();
    for length in lengths.into_iter().rev() {
        let beginnings: Vec<&[UBig]> = sequences.iter().map(|terms| &terms[..length.min(terms.len())]).collect();
        let parts = solve_powers(&mut powers, &beginnings, control)?;
        let polynomial = combine(&ring, &parts, control)?;
        let degree = polynomial.len() - 1;
        // If one polynomial of degree L fits all the terms, so does every other that fits the first 2L.
        if length < longest && (2 * degree > length || !fits(&ring, &polynomial, &sequences, control)?) {
            continue;
        }
        let complexity = |time: usize| parts.iter().filter_map(|(_, part)| part.profile.get(time)).max().copied();
        let mut coefficients = Vector::new(field);
        polynomial.into_iter().try_for_each(|c| coefficients.push_integer(c.into()))?;
        return Ok(Shortest {
            polynomial: coefficients,
            unique: parts.iter().all(|(_, part)| is_unique(part, degree, &beginnings)),
            profile: (0..longest).map(|time| complexity(time).unwrap_or(degree)).collect(),
        });
    }
    unreachable!("the last beginnings are the whole sequences")
}

/// Each power, with what was found modulo it. `powers` is split as far as that takes.
fn solve_powers(powers: &mut Vec<Power>, sequences: &[&[UBig]], control: &Control) -> Result<Vec<(UBig, Synthesis)>> {
    let mut parts = Vec::new();
    while let Some(power) = powers.get(parts.len()) {
        let modulus = power.base.pow(power.exponent);
        let outcome = match (Wrapping::new(&modulus), u64::try_from(&modulus)) {
            (Some(ring), _) => solve_in(&ring, power, sequences, control)?,
            (None, Ok(word)) => solve_in(&WordPrime::new(word), power, sequences, control)?,
            (None, Err(_)) => solve_in(&BigPrime::new(modulus.clone()), power, sequences, control)?,
        };
        match outcome {
            Ok(part) => parts.push((modulus, part)),
            Err(divisor) => {
                let power = powers.remove(parts.len());
                powers.extend(split(&power, divisor));
            }
        }
    }
    Ok(parts)
}

fn solve_in<F: Arithmetic>(
    ring: &F,
    power: &Power,
    sequences: &[&[UBig]],
    control: &Control,
) -> Result<OrDivisor<Synthesis>> {
    let backwards = |terms: &&[UBig]| terms.iter().rev().map(|term| ring.integer(term.as_ibig())).collect();
    synthesise(ring, power, &sequences.iter().map(backwards).collect::<Vec<_>>(), control)
}

/// The same number as powers of coprime bases, of which the divisor is a product too.
fn split(power: &Power, divisor: UBig) -> Vec<Power> {
    let cofactor = &power.base / &divisor;
    let mut pending = Vec::from([divisor, cofactor].map(|base| Power { base, exponent: power.exponent }));
    let mut coprime: Vec<Power> = Vec::new();
    while let Some(next) = pending.pop() {
        match coprime.iter().position(|other| !(&other.base).gcd(&next.base).is_one()) {
            _ if next.base.is_one() => {}
            None => coprime.push(next),
            Some(position) => {
                let other = coprime.swap_remove(position);
                let common = (&other.base).gcd(&next.base);
                let exponent = other.exponent + next.exponent;
                pending.extend([other, next].map(|power| Power { base: power.base / &common, ..power }));
                pending.push(Power { base: common, exponent });
            }
        }
    }
    coprime
}

/// The polynomial that is each part modulo its power. Short ones gain factors x - 1, which unlike x leave a recurrence
/// able to run backwards.
fn combine(ring: &BigPrime, parts: &[(UBig, Synthesis)], control: &Control) -> Result<Vec<UBig>> {
    let length = parts.iter().map(|(_, part)| part.polynomial.len()).max().unwrap_or(0);
    let mut sum = vec![UBig::ZERO; length];
    for (modulus, part) in parts {
        let mut polynomial = part.polynomial.clone();
        while polynomial.len() < length {
            control.checkpoint()?;
            polynomial.insert(0, UBig::ZERO);
            (1..polynomial.len()).for_each(|i| polynomial[i - 1] = ring.sub(&polynomial[i - 1], &polynomial[i]));
        }
        let cofactor = ring.modulus() / modulus;
        let idempotent = BigPrime::new(modulus.clone()).inv(&(&cofactor % modulus)) * cofactor;
        ring.add_scaled(&mut sum, &idempotent, &polynomial);
    }
    Ok(sum)
}

fn fits(ring: &BigPrime, polynomial: &[UBig], sequences: &[Vec<UBig>], control: &Control) -> Result<bool> {
    for window in sequences.iter().flat_map(|terms| terms.windows(polynomial.len())) {
        control.checkpoint()?;
        if !ring.dot(polynomial, window).is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Counts the digits that can be chosen in a register of this length. Those of the constant, and of the numerators past
/// the end of a short sequence, leave the monic polynomial as it is.
fn is_unique(part: &Synthesis, degree: usize, sequences: &[&[UBig]]) -> bool {
    let exponent = part.lengths.len() / (sequences.len() + 1);
    let digits: usize = part.lengths.iter().map(|&length| (degree + 1).saturating_sub(length)).sum();
    let unseen: usize = sequences.iter().map(|terms| degree.saturating_sub(terms.len())).sum();
    digits == exponent * (1 + unseen)
}
