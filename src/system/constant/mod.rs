//! Systems with constant coefficients, which need no polynomial arithmetic: matrices over GF(p), and images of those
//! modulo primes over QQ.

mod matrix;
mod sweep;

use std::hash::BuildHasher;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxBuildHasher;

use self::matrix::Matrices;
use self::sweep::Sweep;
use super::completion::{Completion, Strategy};
use super::row::{digest, random_prime};
use super::{Expression, JanetTree, Ranker, Row, Solution, Term};
use crate::field::{BigPrime, SmallPrime, WordPrime};
use crate::modular::{self, lift};
use crate::multivariate::rational::{Fraction, PolyRing};
use crate::{Control, Result};

/// Chooses more leading terms, for which to compute relations.
type Extra<'a> = dyn Fn(&JanetTree) -> Result<Vec<Term>> + Sync + 'a;

struct System<'a> {
    ranker: &'a Ranker,
    rows: &'a [Row],
    extra: &'a Extra<'a>,
}

/// The reduced basis over one field, and then the extra relations.
struct Image<E> {
    basis: usize,
    supports: Vec<Vec<Term>>,
    values: Vec<E>,
}

pub(super) fn solve(ring: &PolyRing, ranker: &Ranker, rows: &[Row], extra: &Extra) -> Result<Solution> {
    let system = System { ranker, rows, extra };
    match ring.modulus().map(|p| (p, u64::try_from(p))) {
        None => system.over_rationals(ring),
        Some((_, Ok(p))) if p < SmallPrime::BOUND => system.over(&SmallPrime::new(p as u32), ring),
        Some((_, Ok(p))) => system.over(&WordPrime::new(p), ring),
        Some((p, Err(_))) => system.over(&BigPrime::new(p.clone().into_parts().1), ring),
    }
}

impl System<'_> {
    fn over<F: Sweep<Element: Into<UBig>>>(&self, field: &F, ring: &PolyRing) -> Result<Solution> {
        let Image { basis, supports, values } = self.image(field, ring.control)?.expect("no coefficient is zero");
        Ok(solution(basis, supports, values.into_iter().map(|value| ring.constant(value.into().into()).into())))
    }

    /// A reconstruction is accepted when the whole computation, run again modulo a fresh prime of 63 bits, agrees.
    fn over_rationals(&self, ring: &PolyRing) -> Result<Solution> {
        let seed = digest(self.rows, ring.control);
        let (control, mut rng) = (&ring.control.clone().with_seed(seed), fastrand::Rng::with_seed(!seed));
        let image = |field: &SmallPrime| {
            Ok(self.image(field, control)?.map(|image| modular::Image { shape: image.shape(), values: image.values }))
        };
        lift(control, image, |shape, values| {
            let field = random_prime(&mut rng);
            let agrees = |check: &Image<u64>| {
                check.shape() == shape && modular::reduce(&field, &values).is_some_and(|values| values == check.values)
            };
            let fraction = |value: RBig| {
                let (numerator, denominator) = value.into_parts();
                Fraction { numerator: ring.constant(numerator), denominator: ring.constant(IBig::from(denominator)) }
            };
            let check = self.image(&field, control)?.filter(agrees);
            Ok(check.map(|check| solution(check.basis, check.supports, values.into_iter().map(fraction))))
        })
    }

    /// `None` if a coefficient vanishes in the field.
    fn image<F: Sweep>(&self, field: &F, control: &Control) -> Result<Option<Image<F::Element>>> {
        let mut matrices = Matrices::new(field, self.ranker, control);
        for row in self.rows {
            let coefficients: Vec<_> = row.terms.iter().map(|term| field.integer(&term.1.terms()[0].1)).collect();
            if coefficients.contains(&field.zero()) {
                return Ok(None);
            }
            matrices.push(row.terms.iter().map(|term| &term.0), coefficients);
        }
        let commutative = self.rows.iter().flat_map(|row| &row.terms).all(|term| term.0.function == 0);
        let degrees: Vec<_> = self.rows.iter().map(Row::degree).collect();
        let (basis, tree) =
            Completion::new(&mut matrices, self.ranker, Strategy::Degree, commutative).run(&degrees, control)?;
        let (basis, mut leads) = (basis.len(), basis.into_iter().map(|element| element.1).collect::<Vec<_>>());
        if leads.first().is_some_and(Term::is_free) {
            return Ok(Some(Image { basis, supports: vec![leads], values: vec![field.one()] }));
        }
        leads.extend((self.extra)(&tree)?);
        let (supports, values) = matrices.relations(leads, &tree)?;
        Ok(Some(Image { basis, supports, values }))
    }
}

impl<E> Image<E> {
    fn shape(&self) -> Vec<u64> {
        vec![FxBuildHasher.hash_one(&self.supports)]
    }
}

fn solution(basis: usize, supports: Vec<Vec<Term>>, mut values: impl Iterator<Item = Fraction>) -> Solution {
    let mut elements =
        supports.into_iter().map(|terms| Expression { terms: terms.into_iter().zip(&mut values).collect() });
    Solution { basis: elements.by_ref().take(basis).collect(), extra: elements.collect(), ..Solution::default() }
}
