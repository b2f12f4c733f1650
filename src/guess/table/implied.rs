//! Dropping the equations that follow from others, by their Gröbner basis.

use dashu_int::{IBig, UBig};

use super::relation::Relation;
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::system::{Algorithm, Expression, Names, Problem, Ranker, Ranking, Term, Want};
use crate::{Control, Order, Result};

/// Equations that imply all, each with its number. The earlier ones are preferred.
pub(super) fn independent(
    relations: &[Relation<IBig>],
    names: &Names,
    characteristic: &UBig,
    control: &Control,
) -> Result<Vec<(usize, Expression)>> {
    let ranker = Ranker::new(&Order::grevlex(names.indices.len()), Ranking::Orderly, &[false]);
    let ring = PolyRing::new(names.indices.len(), characteristic, control);
    let equations =
        relations.iter().map(|relation| expression(relation, &ring, &ranker)).collect::<Result<Vec<_>>>()?;
    let select = |numbers: &[usize]| numbers.iter().map(|&number| equations[number].clone()).collect();
    // Those of `targets` that do not follow from `given`.
    let new_among = |given: &[usize], targets: &[usize]| -> Result<Vec<usize>> {
        if given.is_empty() || targets.is_empty() {
            return Ok(targets.to_vec());
        }
        let problem = Problem {
            names: names.clone(),
            characteristic: characteristic.clone(),
            ranker: ranker.clone(),
            invertible: false,
            equations: select(given),
            reduce: select(targets),
            algorithm: Algorithm::Auto,
            wanted: vec![Want::Reduced],
            sampling: Default::default(),
        };
        let answer = problem.solve(control)?;
        let rests = targets.iter().zip(answer.reduced().unwrap_or_default());
        Ok(rests.filter(|(_, rest)| !rest.terms.is_empty()).map(|(&number, _)| number).collect())
    };
    let mut kept = Vec::new();
    let mut open: Vec<_> = (0..equations.len()).collect();
    while let Some((&first, later)) = open.split_first() {
        kept.push(first);
        open = new_among(&kept, later)?;
    }
    for place in (0..kept.len().saturating_sub(1)).rev() {
        let number = kept.remove(place);
        kept.splice(place..place, new_among(&kept, &[number])?);
    }
    Ok(kept.into_iter().map(|number| (number, equations[number].clone())).collect())
}

fn expression(relation: &Relation<IBig>, ring: &PolyRing, ranker: &Ranker) -> Result<Expression> {
    let pairs: Vec<_> = relation.terms.iter().zip(&relation.coefficients).collect();
    let mut terms = Vec::new();
    for alike in pairs.chunk_by(|a, b| a.0.shift == b.0.shift) {
        let monomials = alike.iter().map(|(term, c)| Ok((ring.layout.pack(&term.powers)?, (*c).clone())));
        let numerator = ring.collect(monomials.collect::<Result<_>>()?);
        let shift = alike[0].0.shift.iter().map(|&step| step as i32).collect();
        if !numerator.is_zero() {
            terms.push((Term { function: 0, shift }, Fraction { numerator, denominator: Poly::one() }));
        }
    }
    Ok(Expression::sorted(terms, ranker))
}
