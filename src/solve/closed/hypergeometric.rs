//! All hypergeometric solutions of a recurrence, after Petkovšek, "Hypergeometric solutions of linear recurrences with
//! polynomial coefficients", with factors chosen by classes as in van Hoeij, "Finite singularities and hypergeometric
//! solutions of linear recurrence equations".
//!
//! A solution is T(n) z^n C(n)/U(n). The ratio of T holds each class of factors at most as often as the trailing
//! coefficient does above the bar, or the leading one below it. The terms of highest degree then give z and the degree
//! of C/U, Abramov's bound gives U, and linear algebra gives C. Only z is algebraic: factors are irreducible over QQ.

use dashu_int::IBig;

use super::classes::{self, Class, degree};
use super::formula::{Part, root_power};
use super::operator::Operator;
use super::shape::Shape;
use super::span::Span;
use crate::multivariate::rational::{Fraction, Poly};
use crate::solve::dense::{Dense, trim};
use crate::solve::scalars::Scalars;
use crate::{Limit, Result};

/// A basis of the sums of hypergeometric solutions. Those that differ only in their polynomial are neighbours.
pub(super) fn solutions(operator: &Operator, first: i64, scalars: &Scalars) -> Result<Vec<Part>> {
    let classes = classes::classes(operator.trailing(), operator.leading(), scalars)?;
    match operator.order() {
        0 => return Ok(Vec::new()),
        1 => return of_shape(operator, &Shape::of_ratio(&classes, first, scalars)?, scalars),
        _ => {}
    }
    let least = |class: &Class| class.total(|_, times| times < 0);
    let greatest = |class: &Class| class.total(|_, times| times > 0);
    let count = classes.iter().fold(1, |count: i64, class| count.saturating_mul(greatest(class) - least(class) + 1));
    scalars.control.check(Limit::Expansion, count, "the number of possible hypergeometric terms")?;
    let mut solutions = Vec::new();
    for mut choice in 0..count {
        scalars.control.checkpoint()?;
        let mut exponents = Vec::new();
        for class in &classes {
            let options = greatest(class) - least(class) + 1;
            exponents.push((class, greatest(class) - choice % options));
            choice /= options;
        }
        let slope = exponents.iter().map(|(class, exponent)| degree(&class.base, scalars) as i64 * exponent).sum();
        if solutions.len() < operator.order() && operator.has_slope(slope, scalars) {
            solutions.extend(of_shape(operator, &Shape::of_bases(&exponents, scalars)?, scalars)?);
        }
    }
    Ok(solutions)
}

/// The combination of solutions that has these terms from `first` on, if any.
pub(super) fn parts(
    solutions: &[Part],
    terms: &[Fraction],
    first: i64,
    scalars: &Scalars,
) -> Result<Option<Vec<Part>>> {
    let mut span = Span::default();
    for solution in solutions {
        span.add(
            solution.values(first..first + terms.len() as i64, scalars)?.into_iter().flatten().collect(),
            scalars,
        )?;
    }
    let Some(weights) = span.add(terms.iter().map(|term| scalars.neg(term)).collect(), scalars)? else {
        return Ok(None);
    };
    let mut parts: Vec<Part> = Vec::new();
    for (solution, weight) in solutions.iter().zip(&weights).filter(|(_, weight)| !weight.is_zero()) {
        if parts.last().is_none_or(|part| part.root != solution.root || part.factors != solution.factors) {
            parts.push(Part { polynomial: Vec::new(), ..solution.clone() });
        }
        let sum = &mut parts.last_mut().expect("there is one").polynomial;
        sum.resize(sum.len().max(solution.polynomial.len()), Dense::new());
        sum.iter_mut().zip(&solution.polynomial).try_for_each(|(sum, c)| scalars.add_scaled(sum, weight, 0, c))?;
    }
    Ok(Some(parts))
}

fn of_shape(operator: &Operator, shape: &Shape, scalars: &Scalars) -> Result<Vec<Part>> {
    let ring = &scalars.ring;
    let operator = operator.divided(&shape.ratio(scalars)?, scalars)?;
    let coefficients: Vec<Dense> = operator.coefficients.iter().map(|c| scalars.dense(c, 0)).collect();
    let top = coefficients.iter().map(Vec::len).max().unwrap_or(1) - 1;
    let leading: Dense = coefficients.iter().map(|c| c.get(top).cloned().unwrap_or_else(Fraction::zero)).collect();
    let mut solutions = Vec::new();
    for (root, _) in classes::monic_factors(&leading, scalars)?.iter().filter(|(root, _)| !root[0].is_zero()) {
        let powers = (0..(coefficients.len() + root.len()) as i64).map(|i| root_power(root, i, scalars));
        let powers = powers.collect::<Result<Vec<_>>>()?;
        let Some(excess) = greatest_degree(&coefficients, &powers, scalars)? else { continue };
        let denominator = denominator(&operator, scalars)?;
        let bound = excess + degree(&denominator, scalars);
        if bound < IBig::ZERO {
            continue;
        }
        let size = (&bound + 1u8).pow(2) * (root.len() - 1).pow(2) * 16u8;
        scalars.control.check(Limit::Expansion, size, "the size of the search for polynomial solutions")?;
        let cleared = operator.divided(&ring.fraction(&denominator, &ring.shift(&denominator, &[1])?)?, scalars)?;
        let rational = ring.fraction(&Poly::one(), &denominator)?;
        for polynomial in polynomials(&cleared, &powers, root.len() - 1, super::small(&bound)?, scalars)? {
            let exponential = Part::exponential(root, polynomial);
            solutions.push(Part { rational: rational.clone(), factors: shape.factors.clone(), ..exponential });
        }
    }
    Ok(solutions)
}

/// The greatest degree that u can have in a solution u(n) z^n with a rational u; `powers` are those of z.
///
/// In differences, the operator is the sum of q_j Δ^j, where q_j is the sum of binomial(i, j) z^i p_i. On n^d its
/// leading terms give the sum of lc(q_j) d (d - 1) ... (d - j + 1), over the j with the greatest deg q_j - j.
fn greatest_degree(coefficients: &[Dense], powers: &[Dense], scalars: &Scalars) -> Result<Option<IBig>> {
    let top = coefficients.iter().map(Vec::len).max().unwrap_or(1) as i64 - 1;
    for height in (1 - coefficients.len() as i64..=top).rev() {
        // For each power of z, a polynomial in d.
        let mut indicial = vec![Dense::new(); powers.len()];
        let mut falling = vec![Fraction::one()];
        for j in 0..coefficients.len() {
            let mut binomial = IBig::ONE;
            for (i, coefficient) in coefficients.iter().enumerate().skip(j) {
                if let Some(c) = usize::try_from(height + j as i64).ok().and_then(|degree| coefficient.get(degree)) {
                    let c = scalars.mul(c, &scalars.integer(binomial.clone()))?;
                    for (sum, coordinate) in indicial.iter_mut().zip(&powers[i]) {
                        scalars.add_scaled(sum, &scalars.mul(&c, coordinate)?, 0, &falling)?;
                    }
                }
                binomial = binomial * (i + 1) / (i + 1 - j);
            }
            falling = scalars.product(&falling, &[scalars.integer(-(j as i64)), Fraction::one()])?;
        }
        if let Some(polynomial) = indicial.iter().find(|polynomial| !polynomial.iter().all(Fraction::is_zero)) {
            return Ok(classes::whole_roots(&classes::cleared(polynomial, scalars)?, scalars)?.into_iter().max());
        }
    }
    Ok(None)
}

/// A multiple of the denominator of every rational solution. Its poles in a class lie between the roots of the trailing
/// coefficient and those of the leading one.
fn denominator(operator: &Operator, scalars: &Scalars) -> Result<Poly> {
    let ring = &scalars.ring;
    let leading = ring.shift(operator.leading(), &[-(operator.order() as i32)])?;
    let mut denominator = Poly::one();
    for class in classes::classes(operator.trailing(), &leading, scalars)? {
        let shifts = || class.members.iter().map(|member| member.0);
        for shift in shifts().min().unwrap_or(0)..=shifts().max().unwrap_or(0) {
            let below = class.total(|own, times| times > 0 && own <= shift);
            let above = -class.total(|own, times| times < 0 && own >= shift);
            for _ in 0..below.min(above) {
                let size = 16 * degree(&denominator, scalars).pow(2);
                scalars.control.check(Limit::Expansion, size, "the size of the search for rational solutions")?;
                denominator = ring.mul(&denominator, &ring.shift(&class.base, &[shift])?)?;
            }
        }
    }
    Ok(denominator)
}

/// A basis over QQ of the C of degree up to `bound` for which C(n) z^n is a solution, where z has degree `width`.
fn polynomials(
    operator: &Operator,
    powers: &[Dense],
    width: usize,
    bound: i64,
    scalars: &Scalars,
) -> Result<Vec<Vec<Dense>>> {
    // p_i(n) (n + i)^k, as k rises.
    let mut terms: Vec<Dense> = operator.coefficients.iter().map(|c| scalars.dense(c, 0)).collect();
    let mut span = Span::default();
    let mut basis = Vec::new();
    for _ in 0..=bound {
        for j in 0..width {
            let mut image = Dense::new();
            for (term, power) in terms.iter().zip(&powers[j..]) {
                term.iter()
                    .enumerate()
                    .try_for_each(|(degree, c)| scalars.add_scaled(&mut image, c, degree * width, power))?;
            }
            if let Some(combination) = span.add(image, scalars)? {
                let mut polynomial: Vec<Dense> = combination.chunks(width).map(<[_]>::to_vec).collect();
                polynomial.iter_mut().for_each(trim);
                basis.push(polynomial);
            }
        }
        for (shift, term) in terms.iter_mut().enumerate() {
            *term = scalars.product(&[scalars.integer(shift), Fraction::one()], term)?;
        }
    }
    Ok(basis)
}
