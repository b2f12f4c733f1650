//! A system at particular values: its equations at the places around a point are linear equations on numbers.

use super::system::Problem;
use crate::algebra::{Polynomial, Ring, Term};
use crate::{Result, effort};
use std::collections::{BTreeMap, BTreeSet};

impl Problem {
    /// Whether the `relations` at `point`, which gives the indices and then the parameters, are combinations of the
    /// equations at most `radius` steps away. An equation says nothing at a pole, and a relation is false there.
    pub fn implies_at(&self, point: &[i64], relations: &[Polynomial], radius: usize) -> Result<bool> {
        let ring = Ring { field: self.ring.field.polynomials().field.clone(), ..self.ring.clone() };
        let at = |f: &Polynomial, place: &Term| {
            let moved: Vec<i64> =
                point.iter().zip(place.exponents.iter().chain([0].iter().cycle())).map(|(x, step)| x + step).collect();
            let terms = f.terms().iter().map(|(term, coefficient)| {
                let term = if term.component == 0 { term.clone() } else { term.times(&place.exponents) };
                Some((term, self.ring.field.evaluate(coefficient, &moved)?))
            });
            terms.collect::<Option<Vec<_>>>().map(|terms| ring.sum(terms))
        };
        let Some(mut open) = relations.iter().map(|f| at(f, &ring.unit(0))).collect::<Option<Vec<_>>>() else {
            return Ok(false);
        };
        let (mut rows, mut seen) = (BTreeMap::new(), BTreeSet::new());
        let mut places = vec![ring.unit(0)];
        for _ in 0..=radius {
            places.retain(|place| seen.insert(place.clone()));
            for equation in places.iter().flat_map(|place| self.equations.iter().filter_map(|f| at(f, place))) {
                let row = ring.monic(&eliminate(&ring, equation, &rows)?);
                if !row.is_zero() {
                    rows.insert(row.lead().clone(), row);
                }
            }
            open = open.into_iter().map(|f| eliminate(&ring, f, &rows)).collect::<Result<_>>()?;
            // If 1 = 0 follows there is no solution, and so everything holds.
            if open.iter().all(Polynomial::is_zero) || rows.contains_key(&ring.unit(0)) {
                return Ok(true);
            }
            places = places.iter().flat_map(|place| self.neighbours(place)).collect();
        }
        Ok(false)
    }

    fn neighbours(&self, place: &Term) -> Vec<Term> {
        let steps: &[i64] = if self.invertible { &[1, -1] } else { &[1] };
        (0..place.exponents.len()).flat_map(|index| steps.iter().map(move |&step| place.raised(index, step))).collect()
    }
}

/// Subtracts monic `rows` from `f` until none of them has its leading term.
fn eliminate(ring: &Ring, mut f: Polynomial, rows: &BTreeMap<Term, Polynomial>) -> Result<Polynomial> {
    while !f.is_zero()
        && let Some(row) = rows.get(f.lead())
    {
        effort::check()?;
        let multiple = ring.scale(&ring.field.neg(f.leading_coefficient()), row);
        f = ring.add(f, multiple);
    }
    Ok(f)
}
