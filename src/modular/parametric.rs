//! Linear equations whose coefficients are polynomials in parameters.
//!
//! An elimination at one random point is recorded as a circuit, and the solution is interpolated from its values, so the
//! time follows the size of the solution and not that of the minors. A field with no room for samples takes an exact
//! elimination. Either way the solution is put into every equation.

use dashu_int::IBig;

use super::interpolate::{self, Attempt, Entry, Fault, Fractions, Recorder, Sampler, Schedule};
use crate::field::{Arithmetic, WordPrime, with_finite_field};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::{Field, Result, Vector};

/// The term `factor * values[value] * unknown` of an equation.
pub(crate) struct Summand {
    pub(crate) unknown: usize,
    pub(crate) value: usize,
    pub(crate) factor: IBig,
}

/// Sums that must vanish, each with an unknown at most once.
pub(crate) struct Equations<'a> {
    pub(crate) values: &'a [Poly],
    pub(crate) rows: Vec<Vec<Summand>>,
    pub(crate) unknowns: usize,
}

impl Equations<'_> {
    /// Whether solutions over this ring are interpolated.
    pub(crate) fn can_sample(ring: &PolyRing) -> bool {
        sampler(ring).is_some()
    }

    /// Polynomials with no common factor that solve the equations, if those determine the others from unknown 0. An
    /// unlucky point may miss them, but what is returned is proved to be the only solution up to a factor.
    pub(crate) fn solution(&self, ring: &PolyRing) -> Result<Option<Vec<Poly>>> {
        const ATTEMPTS: usize = 3;
        let Some(mut sampler) = sampler(ring) else { return self.verified(self.eliminated(ring)?, ring) };
        for _ in 0..ATTEMPTS {
            if let Some(solution) = Fault::split(self.interpolated(ring, &mut sampler))? {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    fn interpolated(&self, ring: &PolyRing, sampler: &mut Sampler) -> Attempt<Vec<Poly>> {
        // The first equations are the simplest, and usually enough.
        let mut count = self.unknowns.min(self.rows.len());
        let mut recorder = loop {
            match self.record(count, ring, sampler)? {
                Some(recorder) => break recorder,
                None if count == self.rows.len() => return Err(Fault::Unlucky),
                None => count = self.rows.len().min(2 * count),
            }
        };
        let forms = recorder.rows.split_off(count);
        let outputs: Vec<_> = forms.iter().flatten().map(|entry| recorder.wire(entry)).collect();
        let mut solution = None;
        let mut accept = |found: &Fractions, _: &mut Sampler| -> Attempt<bool> {
            let mut found = expanded(found, ring)?.into_iter();
            let value = |form: &Vec<Entry>| form.first().and_then(|_| found.next()).unwrap_or_else(Fraction::zero);
            let values = std::iter::once(Fraction::one()).chain(forms.iter().map(value)).collect();
            solution = self.verified(Some(values), ring)?;
            Ok(solution.is_some())
        };
        // No parameter may be set to 1, even if the solution is homogeneous: Legendre's polynomials are all 1 there.
        interpolate::reconstruct(recorder.circuit, &outputs, &[], ring, sampler, &mut accept)?;
        solution.ok_or(Fault::Unlucky)
    }

    /// Eliminates with the first `count` equations. The rows after them give each other unknown as a multiple of the
    /// first, unless some stay free.
    fn record(&self, count: usize, ring: &PolyRing, sampler: &mut Sampler) -> Attempt<Option<Recorder>> {
        let field = sampler.field();
        let point = sampler.point(&field, ring.layout.count());
        let residues = ring.values(&field, self.values.iter(), &point).0;
        let mut recorder = Recorder::new(field, ring.layout, 1, Schedule::Plain);
        let variables = recorder.circuit.variable_wires();
        let mut wires = vec![None; self.values.len()];
        for row in &self.rows[..count] {
            ring.control.checkpoint()?;
            let mut entries = Vec::new();
            for &Summand { unknown, value, ref factor } in row {
                let residue @ 1.. = field.mul(&residues[value], &field.integer(factor)) else { continue };
                let circuit = &mut recorder.circuit;
                let terms = self.values[value].terms().iter().cloned();
                let wire = *wires[value].get_or_insert_with(|| circuit.polynomial(terms, &variables));
                let factor = circuit.constant(factor.clone());
                entries.push(Entry::new(unknown as u32, residue, circuit.product(wire, factor)));
            }
            recorder.push(entries);
        }
        let one = recorder.circuit.constant(1);
        (1..self.unknowns).for_each(|unknown| recorder.push(vec![Entry::new(unknown as u32, 1, one)]));
        let rank = recorder.eliminate(count, ring.control)?.len();
        if recorder.rows[..count].iter().any(|row| !row.is_empty()) {
            return Err(Fault::Unlucky);
        }
        Ok((rank + 1 == self.unknowns).then_some(recorder))
    }

    /// Gauss-Jordan elimination in fractions, until the unknowns are determined.
    fn eliminated(&self, ring: &PolyRing) -> Result<Option<Vec<Fraction>>> {
        let clear = |row: &mut [Fraction], column: usize, pivot: &[Fraction]| -> Result<()> {
            let factor = ring.negative(&row[column]);
            for (entry, other) in row.iter_mut().zip(pivot).filter(|(_, other)| !other.is_zero() && !factor.is_zero()) {
                ring.control.checkpoint()?;
                *entry = ring.sum(entry, &ring.product(&factor, other)?)?;
            }
            Ok(())
        };
        let mut pivots: Vec<(usize, Vec<Fraction>)> = Vec::new();
        for summands in &self.rows {
            if pivots.len() + 1 == self.unknowns {
                break;
            }
            let mut row = vec![Fraction::zero(); self.unknowns];
            summands.iter().for_each(|summand| row[summand.unknown] = self.coefficient(summand, ring).into());
            pivots.iter().try_for_each(|(column, pivot)| clear(&mut row, *column, pivot))?;
            let Some(column) = (1..self.unknowns).find(|&column| !row[column].is_zero()) else { continue };
            let row: Vec<_> = row.iter().map(|entry| ring.quotient(entry, &row[column])).collect::<Result<_>>()?;
            pivots.iter_mut().try_for_each(|(_, pivot)| clear(pivot, column, &row))?;
            pivots.push((column, row));
        }
        let mut solution = vec![Fraction::one(); self.unknowns];
        pivots.iter().for_each(|(column, row)| solution[*column] = ring.negative(&row[0]));
        Ok((pivots.len() + 1 == self.unknowns).then_some(solution))
    }

    fn coefficient(&self, summand: &Summand, ring: &PolyRing) -> Poly {
        ring.scale(&self.values[summand.value], &summand.factor)
    }

    /// The candidate without its denominators, if it solves every equation.
    fn verified(&self, candidate: Option<Vec<Fraction>>, ring: &PolyRing) -> Result<Option<Vec<Poly>>> {
        let Some(candidate) = candidate else { return Ok(None) };
        let solution = over_common_denominator(&candidate, ring)?.0;
        for row in &self.rows {
            ring.control.checkpoint()?;
            let coefficients: Vec<Poly> = row.iter().map(|summand| self.coefficient(summand, ring)).collect();
            let pairs: Vec<_> =
                coefficients.iter().zip(row).map(|(c, summand)| (c, &solution[summand.unknown])).collect();
            if !ring.dot(&pairs)?.is_zero() {
                return Ok(None);
            }
        }
        Ok(Some(solution))
    }
}

fn sampler<'a>(ring: &PolyRing<'a>) -> Option<Sampler<'a>> {
    Sampler::new(ring.modulus().map_or(Ok(0), u64::try_from).ok()?, ring.control)
}

fn expanded(found: &Fractions, ring: &PolyRing) -> Result<Vec<Fraction>> {
    let mut fractions = Vec::new();
    for fraction in &found.fractions {
        let mut denominator = ring.constant(fraction.divisor.clone().into());
        for (factor, &power) in found.factors.iter().zip(&fraction.powers) {
            denominator = (0..power).try_fold(denominator, |product, _| ring.mul(&product, factor))?;
        }
        fractions.push(ring.fraction(&fraction.numerator, &denominator)?);
    }
    Ok(fractions)
}

/// The fractions times their least common denominator, and that denominator.
pub(crate) fn over_common_denominator(fractions: &[Fraction], ring: &PolyRing) -> Result<(Vec<Poly>, Poly)> {
    let mut common = Poly::one();
    for fraction in fractions {
        ring.control.checkpoint()?;
        common = ring.mul(&common, &ring.cofactors(&common, &fraction.denominator)?.2)?;
    }
    let scaled = |fraction: &Fraction| ring.mul(&fraction.numerator, &ring.exact(&common, &fraction.denominator)?);
    Ok((fractions.iter().map(scaled).collect::<Result<_>>()?, common))
}

/// Divides polynomials by their greatest common divisor.
pub(crate) fn remove_content(polys: &mut [Poly], ring: &PolyRing) -> Result<()> {
    ring.remove_content(&mut polys.iter_mut().filter(|poly| !poly.is_zero()).collect::<Vec<_>>()).map(drop)
}

/// The values at one random point of a large finite field: modulo a random prime, or in an extension of the ring's own.
pub(crate) fn at_random_point(polys: &[Poly], ring: &PolyRing, rng: &mut fastrand::Rng) -> Result<Vector> {
    const PRIME_BITS: u32 = 61;
    let own = match ring.evaluation_field()? {
        Some(field) => field.clone(),
        None => Field::of_prime(WordPrime::draw(PRIME_BITS, rng).characteristic()),
    };
    with_finite_field!(own, |field| {
        let point: Vec<_> = (0..ring.layout.count()).map(|_| field.random(rng)).collect();
        Ok(Vector::wrap(&own, ring.values(field, polys.iter(), &point).0))
    })
}
