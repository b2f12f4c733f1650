//! A system over a field GF(p) that cannot be sampled is lifted to QQ, solved there, and brought down again.
//!
//! That is sound if the needed equations stay independent modulo p, which one point can prove: by Cramer's rule, p
//! then divides no denominator of the answer or of its derivation, and Buchberger's criterion survives as well. With
//! invertible shifts the same holds for the inverse shifts of the masters, so the basis stays saturated.

use dashu_int::{IBig, UBig};

use super::equations::{Equations, Target};
use super::learn::{self, Learner};
use super::{Task, trace};
use crate::field::{Ratio, WordPrime, clear_denominators};
use crate::integer::reconstruct_fraction;
use crate::modular::interpolate::Sampler;

use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::system::{Expression, Shift, Solution};
use crate::{Control, Error, Result, parallel};

/// Points at which independence is tried. In a small field many are special.
const POINTS: usize = 24;

/// Expressions of the problem over QQ, with each number replaced by a simple one that has its residue.
pub(super) fn lift(expressions: &[Expression], task: &Task, control: &Control) -> Result<Vec<Expression>> {
    let prime = task.characteristic;
    let ring = PolyRing::new(task.variables, &UBig::ZERO, control);
    let mut lifted = expressions.to_vec();
    let number = |residue: &IBig| {
        let balanced = if residue * 2 > *prime.as_ibig() { residue - prime } else { residue.clone() };
        let simple = residue.as_ubig().map_or(Ok(None), |residue| reconstruct_fraction(residue, prime, control))?;
        Ok(simple.unwrap_or_else(|| balanced.into()))
    };
    let polynomial = |polynomial: &Poly| {
        let numbers: Vec<Ratio> = polynomial.terms().iter().map(|term| number(&term.1)).collect::<Result<_>>()?;
        let (integers, denominator) = clear_denominators(&numbers);
        let numerator = ring.collect(polynomial.terms().iter().map(|term| term.0).zip(integers).collect());
        Ok::<_, Error>(Fraction { numerator, denominator: ring.constant(denominator.into()) })
    };
    for (_, coefficient) in lifted.iter_mut().flat_map(|each| &mut each.terms) {
        *coefficient = ring.quotient(&polynomial(&coefficient.numerator)?, &polynomial(&coefficient.denominator)?)?;
    }
    Ok(lifted)
}

/// Fails as `unsupported` unless the normal forms of the targets over QQ are shown to hold in `field` too.
pub(super) fn certify(
    equations: &Equations,
    learner: &mut Learner,
    targets: &[Target],
    field: WordPrime,
    sampler: &mut Sampler,
) -> Result<()> {
    let mut targets = targets.to_vec();
    if equations.invertible && !learner.is_contradiction() {
        let masters = learn::masters(equations, &learner.leads, sampler.control)?;
        for index in 0..equations.indices {
            let back: Shift = (0..equations.indices).map(|other| -i32::from(other == index)).collect();
            targets.extend(masters.iter().flatten().map(|master| Target::from(&master.shifted(&back))));
        }
    }
    let recipe = learner.reach(&targets, sampler)?;
    for _ in 0..POINTS {
        let point = sampler.point(&field, equations.layout.count());
        if trace::are_independent(equations, &recipe, field, &point, sampler.control)? {
            return Ok(());
        }
    }
    Err(Error::unsupported("the solution over QQ may not hold in this field"))
}

/// The solution modulo the characteristic of `ring`.
pub(super) fn descend(solution: Solution, ring: &PolyRing) -> Result<Solution> {
    let polynomial = |polynomial: &Poly| ring.collect(polynomial.terms().to_vec());
    let expressions = |expressions: Vec<Expression>| {
        let descend = |index: usize| {
            let mut terms = Vec::new();
            for (term, Fraction { numerator, denominator }) in &expressions[index].terms {
                let coefficient = ring.fraction(&polynomial(numerator), &polynomial(denominator))?;
                terms.extend((!coefficient.is_zero()).then(|| (term.clone(), coefficient)));
            }
            Ok(Expression { terms })
        };
        parallel::map(expressions.len(), descend).into_iter().collect::<Result<Vec<_>>>()
    };
    Ok(Solution {
        basis: expressions(solution.basis)?,
        extra: expressions(solution.extra)?,
        reduced: solution.reduced.map(expressions).transpose()?,
        factor_hints: solution.factor_hints.iter().map(polynomial).filter(|hint| !hint.is_constant()).collect(),
    })
}
