//! The promise of `divisors`: where none of them vanishes, the bases and normal forms hold on every solution.

use super::answer::{Answer, Judgement, Stop, require};
use super::system::cofactors;
use super::{BUDGET, finishes};
use recurra_reference::algebra::{Element, Field, Polynomial};
use recurra_reference::tasks::system::Problem;
use std::collections::BTreeSet;

/// Relations that follow from the equations within `NEAR` steps of one point must follow within `FAR` steps of any
/// other. No bound is known, but a solver that went so much further would not have finished.
const NEAR: usize = 3;
const FAR: usize = 9;
const POINTS: usize = 24;

pub fn certify(problem: &Problem, answer: &Answer) -> Judgement {
    let (ring, field) = (&problem.ring, &problem.ring.field);
    let Some(divisors) = answer.read("divisors", |value| field.vector(value))? else { return Ok(()) };
    let is_polynomial = |x: &Element| !x.is_zero() && field.denominator(x) == field.one();
    require(divisors.iter().all(is_polynomial), "divisors", "not nonzero polynomials")?;

    let mut relations = Vec::new();
    for key in ["groebner_basis", "janet_like_basis", "janet_basis"] {
        relations.extend(answer.basis(key, ring)?.unwrap_or_default());
    }
    let reduced = answer.read("reduced", |value| ring.polynomials(value))?.unwrap_or_default();
    relations.extend(reduced.into_iter().zip(&problem.expressions).map(|(form, f)| ring.sub(form, f)));
    let cofactors = cofactors(problem, answer)?.unwrap_or_default();
    for (_, coefficient) in relations.iter().chain(&cofactors).flat_map(Polynomial::terms) {
        let rest = divisors.iter().fold(field.denominator(coefficient), |rest, divisor| without(field, rest, divisor));
        require(rest == field.one(), "divisors", &format!("miss the denominator {}", field.print(&rest)))?;
    }
    // On a budget of its own, so that the other certificates keep theirs.
    finishes(BUDGET, || hold_at_points(problem, &relations, &divisors)).map(drop).map_err(Stop::Wrong)
}

/// A monic polynomial rid of every factor that it shares with `divisor`.
fn without(field: &Field, polynomial: Element, divisor: &Element) -> Element {
    let rest = field.denominator(&field.mul(divisor, &field.inverse(&polynomial)));
    if rest == polynomial { rest } else { without(field, rest, divisor) }
}

/// Finds a factor that was cancelled, and so shows in no denominator. Such factors vanish at small whole numbers.
fn hold_at_points(problem: &Problem, relations: &[Polynomial], divisors: &[Element]) -> Judgement {
    let (field, mut random) = (&problem.ring.field, fastrand::Rng::with_seed(0));
    let point = |_| field.polynomials().variables.iter().map(|_| random.i64(-3..=3)).collect();
    let mut points: BTreeSet<Vec<i64>> = (0..POINTS).map(point).collect();
    points.retain(|point| divisors.iter().all(|x| field.evaluate(x, point).is_some_and(|value| !value.is_zero())));
    let mut doubtful = Vec::new();
    for point in &points {
        if !problem.implies_at(point, relations, NEAR)? {
            doubtful.push(point);
        }
    }
    for point in doubtful.iter().filter(|_| doubtful.len() < points.len()) {
        let fault = format!("none vanishes at {point:?}, where the answer does not follow from the equations");
        require(problem.implies_at(point, relations, FAR)?, "divisors", &fault)?;
    }
    Ok(())
}
