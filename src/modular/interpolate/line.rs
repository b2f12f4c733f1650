//! Rational functions restricted to a line, and the small dense polynomials in `t` that describe them.
//!
//! A polynomial is its list of coefficients, lowest first, with no zero at the end.

use super::Attempt;
use super::program::{Program, WIDTH};
use crate::field::{Arithmetic, WordPrime};
use crate::sort::Arrange;
use crate::univariate::short::{divide, roots, times_linear};
use crate::univariate::{scaled_gcd, trimmed};
use crate::{Control, Error, Result};

/// Values that a fraction must predict before its unknown degrees are believed.
pub(super) const SPARE_VALUES: usize = 2;

/// The work on a line grows as the square of its length.
const MOST_VALUES: usize = 1500;

pub(super) type Dense = Vec<u64>;

/// A fraction in `t`, whose denominator has constant term 1; the numerator is known up to a constant.
#[derive(Clone)]
pub(super) struct Restriction {
    pub numerator: Dense,
    pub denominator: Dense,
}

/// The program's outputs along a line, from as many values as it takes.
pub(super) fn restrict(
    program: &Program,
    base: &[u64],
    direction: &[u64],
    control: &Control,
) -> Attempt<Vec<Restriction>> {
    let mut found: Vec<Option<Restriction>> = vec![None; program.outputs()];
    let (field, mut values, mut count) = (&program.field, Vec::new(), 0);
    while found.iter().any(Option::is_none) {
        for _ in 0..further_replays(count)? {
            control.checkpoint()?;
            let mut points = Vec::new();
            walk(field, base, direction, count..count + WIDTH, &mut points);
            values.extend(program.run(&points)?);
            count += WIDTH;
        }
        let nodes = Nodes::new(field, count);
        for (output, slot) in found.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            control.checkpoint()?;
            let values = values[output..].iter().step_by(program.outputs()).copied().collect();
            *slot = nodes.fraction(values, SPARE_VALUES);
        }
    }
    Ok(found.into_iter().flatten().collect())
}

/// How many replays to add when so many values were too few.
pub(super) fn further_replays(count: usize) -> Result<usize> {
    if count > MOST_VALUES {
        return Err(Error::unsupported("the degrees of the answer are too high for sampling"));
    }
    Ok((count / WIDTH).div_ceil(2).max(1))
}

/// The points `base + t * direction` for `t` in `steps`, appended to `points`.
pub(super) fn walk(
    field: &WordPrime,
    base: &[u64],
    direction: &[u64],
    steps: std::ops::Range<usize>,
    points: &mut Vec<u64>,
) {
    for t in steps {
        points.extend(base.iter().zip(direction).map(|(&x, &step)| field.add(&x, &field.mul(&step, &(t as u64)))));
    }
}

/// Rational interpolation at `t = 0, 1, ..., count - 1`.
pub(super) struct Nodes<'a> {
    field: &'a WordPrime,
    inverse_factorials: Vec<u64>,
    vanishing: Dense,
}

impl<'a> Nodes<'a> {
    pub fn new(field: &'a WordPrime, count: usize) -> Self {
        let vanishing = (0..count as u64).fold(vec![1], |product, t| times_linear(field, &product, &t));
        Self { field, inverse_factorials: inverse_factorials(field, count), vanishing }
    }

    fn polynomial(&self, mut values: Vec<u64>) -> Dense {
        let field = self.field;
        for start in 1..values.len() {
            for t in (start..values.len()).rev() {
                values[t] = field.sub(&values[t], &values[t - 1]);
            }
        }
        // Horner's scheme on Newton's form: the entries after `t` hold the polynomial so far.
        for t in (0..values.len()).rev() {
            values[t] = field.mul(&values[t], &self.inverse_factorials[t]);
            for at in t..values.len() - 1 {
                values[at] = field.sub(&values[at], &field.mul(&values[at + 1], &(t as u64)));
            }
        }
        trimmed(values)
    }

    /// The fraction that takes the values with `spare` of them to spare, by Euclid's algorithm.
    pub fn fraction(&self, values: Vec<u64>, spare: usize) -> Option<Restriction> {
        let field = self.field;
        let (mut previous, mut remainder) = (self.vanishing.clone(), self.polynomial(values));
        let (mut previous_cofactor, mut cofactor) = (Vec::new(), vec![1]);
        while previous.len() - remainder.len() <= spare {
            if remainder.is_empty() {
                return None;
            }
            let quotient = divide(field, &mut previous, &remainder);
            previous_cofactor.resize(cofactor.len() + quotient.len() - 1, 0);
            for (at, &q) in quotient.iter().enumerate() {
                field.add_scaled(&mut previous_cofactor[at..][..cofactor.len()], &field.neg(&q), &cofactor);
            }
            std::mem::swap(&mut previous, &mut remainder);
            std::mem::swap(&mut previous_cofactor, &mut cofactor);
        }
        (cofactor[0] != 0)
            .then(|| Restriction { numerator: remainder, denominator: starting_with_one(field, cofactor) })
    }
}

/// `1/0!, 1/1!, ..., 1/top!`.
pub(super) fn inverse_factorials(field: &WordPrime, top: usize) -> Vec<u64> {
    let mut table = vec![field.inv(&(1..=top as u64).fold(1, |product, k| field.mul(&product, &k))); top + 1];
    for k in (1..=top).rev() {
        table[k - 1] = field.mul(&table[k], &(k as u64));
    }
    table
}

fn starting_with_one(field: &WordPrime, mut polynomial: Dense) -> Dense {
    let inverse = field.inv(&polynomial[0]);
    field.scale(&mut polynomial, &inverse);
    polynomial
}

/// Divides by `factor` as often as it goes, and says how often.
pub(super) fn remove(field: &WordPrime, polynomial: &mut Dense, factor: &[u64]) -> i32 {
    let mut power = 0;
    if let [1, slope] = factor {
        // From the constant term upwards no inverse is needed, and the last entry is the remainder.
        let next = |previous: u64, c: &u64| field.sub(c, &field.mul(&previous, slope));
        while polynomial.len() > 1 && polynomial.iter().fold(0, next) == 0 {
            polynomial.pop();
            (1..polynomial.len()).for_each(|at| polynomial[at] = next(polynomial[at - 1], &polynomial[at]));
            power += 1;
        }
        return power;
    }
    loop {
        let mut remainder = polynomial.clone();
        let quotient = divide(field, &mut remainder, factor);
        if !remainder.is_empty() || quotient.is_empty() {
            return power;
        }
        (*polynomial, power) = (quotient, power + 1);
    }
}

/// The greatest common divisor of polynomials that do not both vanish at 0, with constant term 1.
fn gcd(field: &WordPrime, a: &Dense, b: Dense, control: &Control) -> Result<Dense> {
    Ok(starting_with_one(field, scaled_gcd(field, a.clone(), b, control)?))
}

/// Splits and extends a list of coprime squarefree polynomials until `polynomial` too is a product of their powers.
/// Their constant terms are 1. The order of the list depends only on which factors are shared, so it is the same on
/// every generic line.
pub(super) fn refine(field: &WordPrime, basis: &mut Vec<Dense>, polynomial: &Dense, control: &Control) -> Result<()> {
    let derivative = polynomial.iter().enumerate().skip(1).map(|(k, &c)| field.mul(&c, &(k as u64))).collect();
    let mut pending = vec![polynomial.clone(), gcd(field, polynomial, derivative, control)?];
    while let Some(mut next) = pending.pop() {
        let mut at = 0;
        while next.len() > 1 && at < basis.len() {
            remove(field, &mut next, &basis[at]);
            let common = gcd(field, &next, basis[at].clone(), control)?;
            if common.len() > 1 {
                pending.push(divide(field, &mut basis[at], &common));
                basis[at] = common;
            } else {
                at += 1;
            }
        }
        if next.len() > 1 {
            basis.push(next);
        }
    }
    Ok(())
}

/// The distinct `s`, ascending, for which `1 + s t` divides a polynomial with a constant term.
pub(super) fn slopes(field: &WordPrime, polynomial: &Dense, control: &Control) -> Result<Vec<u64>> {
    let reversed: Dense = polynomial.iter().rev().copied().collect();
    let mut slopes = if reversed.len() > 1 { roots(field, reversed, control)? } else { Vec::new() };
    slopes.iter_mut().for_each(|root| *root = field.neg(root));
    slopes.arrange();
    Ok(slopes)
}
