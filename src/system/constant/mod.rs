//! Systems with constant coefficients, which need no polynomial arithmetic: matrices over GF(p), and images of those
//! modulo primes over QQ.

mod basis;
mod change;
mod matrix;
mod sweep;

use std::hash::BuildHasher;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxBuildHasher;

use self::basis::{Basis, Equation};
use self::sweep::Sweep;
use super::row::digest;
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
            let field = WordPrime::draw(63, &mut rng);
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
        let equation =
            |row: &Row| row.terms.iter().map(|(term, c)| (term.clone(), field.integer(&c.terms()[0].1))).collect();
        let equations: Vec<Equation<F::Element>> = self.rows.iter().map(equation).collect();
        if equations.iter().flatten().any(|term| field.is_zero(&term.1)) {
            return Ok(None);
        }
        let mut basis = Basis::new(field, self.ranker, &equations, control)?;
        let extra = if basis.is_contradiction() { Vec::new() } else { (self.extra)(&basis.tree)? };
        let mut image = Image { basis: basis.leads.len(), supports: Vec::new(), values: Vec::new() };
        for relation in basis.relations([basis.leads.clone(), extra].concat(), control)? {
            let (support, values): (_, Vec<_>) = relation.into_iter().unzip();
            image.supports.push(support);
            image.values.extend(values);
        }
        Ok(Some(image))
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
