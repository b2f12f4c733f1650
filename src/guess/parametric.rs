//! Equations of a sequence of rational functions of parameters.
//!
//! The search runs on the terms at a random point. An equation found there tells which coefficients are not zero, and
//! those are then solved for with the parameters left in, and checked on every term.

use dashu_int::IBig;

use super::{Answer, Equation, Kind, Method, Problem};
use crate::modular::parametric::{Equations, Summand, at_random_point, over_common_denominator, remove_content};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::{Error, Result, Vector};

/// For each p_i its coefficients, constant first, as polynomials in the parameters with no common factor.
pub(crate) type Coefficients = Vec<Vec<Poly>>;

/// The answer at a random point, and the true coefficients of each of its equations, in the order of its fields.
pub(crate) struct Parametric {
    pub(crate) answer: Answer,
    pub(crate) coefficients: Vec<Option<Coefficients>>,
}

/// `problem` states the problem for given values of the terms.
pub(crate) fn solve(
    terms: &[Fraction],
    problem: &dyn Fn(Vector) -> Result<Problem>,
    ring: &PolyRing,
) -> Result<Parametric> {
    const ATTEMPTS: usize = 3;
    let (numerators, denominator) = over_common_denominator(terms, ring)?;
    let mut rng = ring.control.random();
    let mut failed = None;
    for _ in 0..ATTEMPTS {
        let problem = problem(at_random_point(&numerators, ring, &mut rng)?)?;
        let answer = problem.solve(ring.control)?;
        let mut coefficients = Vec::new();
        let equations =
            [&answer.recurrence, &answer.smaller_recurrence, &answer.differential_equation, &answer.algebraic_equation];
        failed = None;
        for equation in equations {
            let Some(equation) = equation else {
                coefficients.push(None);
                continue;
            };
            let lifted = match equation.kind {
                Kind::Recurrence => lift(equation, &numerators, problem.offset, &denominator, ring)?,
                _ if !problem.exponential => lift(equation, &numerators, problem.offset, &denominator, ring)?,
                _ => {
                    let (terms, denominator) = over_factorials(terms, problem.offset, ring)?;
                    lift(equation, &terms, problem.offset, &denominator, ring)?
                }
            };
            failed = failed.or(lifted.is_none().then(|| equation.clone()));
            coefficients.push(lifted);
        }
        if failed.is_none() {
            return Ok(Parametric { answer, coefficients });
        }
    }
    let failed = failed.expect("the last attempt failed");
    let cause = match failed.method {
        Method::Linear => "it fails for the parameters themselves; the field may be too small to sample",
        _ => "the terms are too few to determine it with the parameters left in; give more",
    };
    let shape = format!("order {} and degree {}", failed.order(), failed.degree());
    Err(Error::limit(format!("an equation of {shape} holds at random values of the parameters, but {cause}")))
}

fn over_factorials(terms: &[Fraction], offset: i64, ring: &PolyRing) -> Result<(Vec<Poly>, Poly)> {
    let mut factorial: IBig = (1..offset).map(IBig::from).product();
    let mut divided = Vec::new();
    for (term, index) in terms.iter().zip(offset..) {
        factorial *= index.max(1);
        divided.push(ring.quotient(term, &ring.constant(factorial.clone()).into())?);
    }
    over_common_denominator(&divided, ring)
}

/// The equation with the same nonzero coefficients as `image`, for the sequence `terms` over `denominator`.
fn lift(
    image: &Equation,
    terms: &[Poly],
    offset: i64,
    denominator: &Poly,
    ring: &PolyRing,
) -> Result<Option<Coefficients>> {
    // The coefficient of n^j or x^j in p_i, with the leading one first.
    let mut support: Vec<(usize, usize)> = Vec::new();
    for (i, p) in image.coefficients.iter().enumerate() {
        support.extend(p.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(j, _)| (i, j)));
    }
    support.reverse();
    let (values, rows) = match image.kind {
        Kind::Recurrence => (terms.to_vec(), shifts(image, &support, terms.len(), offset)),
        Kind::Differential => (terms.to_vec(), derivatives(&support, terms.len(), offset)),
        Kind::Algebraic => powers(&support, terms, offset, ring)?,
    };
    let Some(mut solution) = Equations { values: &values, rows, unknowns: support.len() }.solution(ring)? else {
        return Ok(None);
    };
    if image.kind == Kind::Algebraic {
        for (c, &(i, _)) in solution.iter_mut().zip(&support) {
            *c = (0..i).try_fold(c.clone(), |c, _| ring.mul(&c, denominator))?;
        }
        remove_content(&mut solution, ring)?;
    }
    let is_negative = solution[0].is_negative();
    let mut coefficients: Coefficients = image.coefficients.iter().map(|p| vec![Poly::zero(); p.len()]).collect();
    for (c, (i, j)) in solution.into_iter().zip(support) {
        coefficients[i][j] = if is_negative { ring.neg(&c) } else { c };
    }
    Ok(Some(coefficients))
}

type Rows = Vec<Vec<Summand>>;

/// The recurrence at each n.
fn shifts(image: &Equation, support: &[(usize, usize)], count: usize, offset: i64) -> Rows {
    let row = |n: i64| {
        let summand = |(unknown, &(i, j)): (usize, &(usize, usize))| Summand {
            unknown,
            value: (n - offset) as usize + i,
            factor: IBig::from(n).pow(j),
        };
        support.iter().enumerate().map(summand).collect()
    };
    (image.from.max(offset)..offset + count as i64 - image.order() as i64).map(row).collect()
}

/// The known coefficients of the sum of the x^j times the i-th derivative.
fn derivatives(support: &[(usize, usize)], count: usize, offset: i64) -> Rows {
    let start = |&(i, j): &(usize, usize)| offset + j as i64 - i as i64;
    let first = support.iter().map(start).min().unwrap_or(0);
    let row = |exponent: i64| {
        let summand = |(unknown, part): (usize, &(usize, usize))| {
            let value = usize::try_from(exponent - start(part)).ok()?;
            let factor = (0..part.0 as i64).map(|k| IBig::from(offset + value as i64 - k)).product();
            Some(Summand { unknown, value, factor })
        };
        support.iter().enumerate().filter_map(summand).collect()
    };
    (first..first + count as i64).map(row).collect()
}

/// The coefficients of the powers of the series, one power after another, and the known ones of the sum of the x^j f^i.
fn powers(support: &[(usize, usize)], terms: &[Poly], offset: i64, ring: &PolyRing) -> Result<(Vec<Poly>, Rows)> {
    let zeros = terms.iter().position(|term| !term.is_zero()).unwrap_or(0);
    let terms = &terms[zeros..];
    let count = terms.len();
    let mut values = vec![Poly::zero(); count];
    values[0] = Poly::one();
    for i in 0..support[0].0 {
        for end in 1..=count {
            let pairs: Vec<_> = values[i * count..][..end].iter().rev().zip(terms).collect();
            values.push(ring.control.checkpoint().and_then(|()| ring.dot(&pairs))?);
        }
    }
    let start = |&(i, j): &(usize, usize)| i as i128 * (i128::from(offset) + zeros as i128) + j as i128;
    // The power f^0 is known beyond the others.
    let first = support.iter().filter(|(i, _)| *i > 0).map(start).min().unwrap_or(0);
    let row = |exponent: i128| {
        let summand = |(unknown, part): (usize, &(usize, usize))| {
            let place = usize::try_from(exponent - start(part)).ok().filter(|&place| place < count)?;
            Some(Summand { unknown, value: part.0 * count + place, factor: IBig::ONE })
        };
        support.iter().enumerate().filter_map(summand).collect()
    };
    Ok((values, (first..first + count as i128).map(row).collect()))
}
