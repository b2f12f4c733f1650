//! Sequences of rational functions of parameters.
//!
//! A random point tells the order. If the terms determine a recurrence of that order, it is interpolated; no shorter
//! one then fits, since its multiples would be other solutions. Otherwise Berlekamp and Massey's algorithm runs on the
//! polynomials themselves, without fractions.

use dashu_int::IBig;

use super::{Answer, Problem};
use crate::modular::parametric::{Equations, Summand, at_random_point, over_common_denominator, remove_content};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::univariate::half_gcd::Lengths;
use crate::univariate::reflected;
use crate::{Error, Result, Vector};

/// A shortest recurrence with parameters.
pub(crate) struct Parametric {
    /// The minimal polynomial, constant first.
    pub(crate) polynomial: Vec<Fraction>,
    /// Everything else, with no polynomial.
    pub(crate) answer: Answer,
}

pub(crate) fn solve(sequences: &[Vec<Fraction>], has_profile: bool, ring: &PolyRing) -> Result<Parametric> {
    if has_profile && sequences.len() > 1 {
        return Err(Error::input(format!("the profile needs one sequence, not {}", sequences.len())));
    }
    // A constant factor does not change the recurrence of a sequence.
    let cleared = |terms: &Vec<Fraction>| Ok(over_common_denominator(terms, ring)?.0);
    let sequences: Vec<Vec<Poly>> = sequences.iter().map(cleared).collect::<Result<_>>()?;
    let counts: Vec<usize> = sequences.iter().map(Vec::len).collect();
    let rng = ring.control.random();
    let image = |terms: &Vec<Poly>| at_random_point(terms, ring, &mut rng.clone());
    let images: Vec<Vector> = sequences.iter().map(image).collect::<Result<_>>()?;
    let mut answer = Problem::new(images).with_want([]).solve(ring.control)?;

    let can_interpolate = answer.unique && !has_profile && Equations::can_sample(ring);
    let interpolated = can_interpolate.then(|| interpolated(&sequences, answer.linear_complexity, ring)).transpose()?;
    let connection = match interpolated.flatten() {
        Some(connection) => connection,
        None => {
            let (connection, lengths) = massey(&sequences, ring)?;
            let unique = lengths.is_unique(counts.iter().copied());
            answer = Answer::plain(lengths.complexity, answer.minimal_polynomial, unique, &counts);
            answer.profile = has_profile.then(|| lengths.profile().collect());
            connection
        }
    };
    let monic = |c: &Poly| ring.fraction(c, &connection[0]);
    let polynomial = reflected(&connection, answer.linear_complexity).iter().map(monic).collect::<Result<_>>()?;
    Ok(Parametric { polynomial, answer })
}

/// A multiple of the connection polynomial, if just one of this length fits.
fn interpolated(sequences: &[Vec<Poly>], length: usize, ring: &PolyRing) -> Result<Option<Vec<Poly>>> {
    let mut rows = Vec::new();
    let mut start = 0;
    for terms in sequences {
        for last in start + length..start + terms.len() {
            ring.control.checkpoint()?;
            rows.push(
                (0..=length).map(|back| Summand { unknown: back, value: last - back, factor: IBig::ONE }).collect(),
            );
        }
        start += terms.len();
    }
    Equations { values: &sequences.concat(), rows, unknowns: length + 1 }.solution(ring)
}

/// A former connection polynomial, with the time when it failed and by how much.
#[derive(Clone)]
struct Auxiliary {
    connection: Vec<Poly>,
    time: usize,
    discrepancy: Poly,
}

/// A multiple of a shortest connection polynomial. The sequences are read so that they end together.
fn massey(sequences: &[Vec<Poly>], ring: &PolyRing) -> Result<(Vec<Poly>, Lengths)> {
    let end = sequences.iter().map(Vec::len).max().unwrap_or(0);
    let mut lengths = Lengths::new(sequences.iter().map(|terms| end - terms.len()));
    let mut connection = vec![Poly::one()];
    let mut auxiliaries: Vec<Option<Auxiliary>> = vec![None; sequences.len()];
    for time in 0..end {
        for (sequence, terms) in sequences.iter().enumerate() {
            ring.control.checkpoint()?;
            let Some(last) = (terms.len() + time).checked_sub(end).filter(|&last| last >= lengths.complexity) else {
                continue;
            };
            let discrepancy = ring.dot(&connection.iter().zip(terms[..=last].iter().rev()).collect::<Vec<_>>())?;
            if discrepancy.is_zero() {
                continue;
            }
            let current = Auxiliary { connection: connection.clone(), time, discrepancy };
            if let Some(auxiliary) = &auxiliaries[sequence] {
                connection = corrected(&current, auxiliary, ring)?;
            }
            if lengths.grows_on(sequence) {
                auxiliaries[sequence] = Some(current);
            }
        }
        lengths.advance(1);
    }
    Ok((connection, lengths))
}

/// The combination of two registers in which their discrepancies cancel.
fn corrected(current: &Auxiliary, earlier: &Auxiliary, ring: &PolyRing) -> Result<Vec<Poly>> {
    let (_, earlier_factor, current_factor) = ring.cofactors(&current.discrepancy, &earlier.discrepancy)?;
    let earlier_factor = ring.neg(&earlier_factor);
    let gap = current.time - earlier.time;
    let coefficient = |i: usize| {
        let own = current.connection.get(i).map(|c| (c, &current_factor));
        let other = i.checked_sub(gap).and_then(|i| earlier.connection.get(i)).map(|c| (c, &earlier_factor));
        ring.dot(&own.into_iter().chain(other).collect::<Vec<_>>())
    };
    let length = current.connection.len().max(gap + earlier.connection.len());
    let mut connection: Vec<Poly> = (0..length).map(coefficient).collect::<Result<_>>()?;
    remove_content(&mut connection, ring)?;
    Ok(connection)
}
