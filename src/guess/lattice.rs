//! Recurrences over QQ from too few terms to determine them, after Kauers and Koutschan, "Guessing with little data".
//!
//! The solutions then form a lattice, in which the true one stands out by its small coefficients. We take the solutions
//! modulo a prime that floats can hold, and keep only the free coordinates and some others: few vectors are short in all
//! of those. The last terms are held back, and a short vector counts only if it predicts them.

use dashu_int::IBig;

use super::Kind;
use super::evidence::weigh;
use super::operator::{Algebra, Operator};
use super::plan::Plan;
use super::rational::{Exact, Reduction, lift};
use super::rule::{Evidence, Rule};
use crate::field::{Arithmetic, SmallPrime, WordPrime};
use crate::matrix::{Echelon, Matrix, lattice};
use crate::{Control, ErrorKind, Result, modular};

pub(super) const HELD_BACK: usize = 2;
const PRIME_BITS: u32 = 49;
/// With more terms, the few conditions that a lattice saves make little difference.
const MOST_TERMS: usize = 64;
/// The most unknowns beyond the conditions.
const MOST_FREE: usize = 14;
/// The shortest vectors that are tried.
const VECTORS: usize = 3;

type Integers = Vec<Vec<IBig>>;

/// The coefficients of a recurrence that holds exactly on the terms, and how it fits them.
pub(super) fn recurrence(exact: &Exact, plan: &Plan, rule: &Rule) -> Result<Option<(Integers, Evidence)>> {
    let (count, control) = (exact.terms.len(), exact.image.control);
    if count > MOST_TERMS || !rule.is_uneven() {
        return Ok(None);
    }
    let field = WordPrime::draw(PRIME_BITS, &mut control.random());
    let Some(terms) = modular::reduce(&field, &exact.terms[..count.saturating_sub(HELD_BACK)]) else { return Ok(None) };
    for (order, degree) in shapes(terms.len(), plan) {
        let mut vectors: Vec<Integers> = Vec::new();
        let mut best = None;
        for vector in short_vectors(&field, &terms, exact.image.offset, order, degree, control)? {
            vectors.push(vector);
            let divisor = right_gcd(exact.image.field, &vectors, control)?;
            let is_lower = best.as_ref().is_none_or(|best: &Evidence| divisor.order() < best.order);
            let is_within = (1..=plan.max_order).contains(&divisor.order()) && divisor.degree() <= plan.max_degree;
            let evidence = if is_lower && is_within { weigh(exact.image, &divisor)? } else { None };
            match evidence.filter(|evidence| rule.confirms_held_back(evidence, HELD_BACK)) {
                Some(evidence) => best = Some(evidence),
                None => drop(vectors.pop()),
            }
        }
        let Some(evidence) = best else { continue };
        let reduce = |prime: &SmallPrime| Ok(Reduction::Present(right_gcd(prime, &vectors, control)?.coefficients));
        if let Some(coefficients) = lift(
            exact.image.field.modulus().into(),
            &reduce,
            &|coefficients| exact.holds(coefficients, &evidence),
            control,
        )? {
            return Ok(Some((coefficients, evidence)));
        }
    }
    Ok(None)
}

/// The largest orders and degrees that so many terms may serve, by ascending order.
fn shapes(count: usize, plan: &Plan) -> Vec<(usize, usize)> {
    let mut shapes: Vec<(usize, usize)> = Vec::new();
    for order in 1..=(2 * count / 3).min(plan.max_order) {
        let conditions = count - order;
        let unknowns = conditions + MOST_FREE.min(conditions);
        let Some(degree) = (unknowns / (order + 1)).checked_sub(1) else { break };
        let degree = degree.min(plan.max_degree);
        shapes.pop_if(|last| last.1 == degree);
        shapes.push((order, degree));
    }
    shapes
}

fn right_gcd(prime: &SmallPrime, vectors: &[Integers], control: &Control) -> Result<Operator<u32>> {
    let algebra = Algebra::new(prime, control);
    let mut divisor = Operator::new(Kind::Recurrence, Vec::new());
    for vector in vectors {
        let reduced = vector.iter().map(|p| p.iter().map(|c| prime.integer(c)).collect()).collect();
        divisor = algebra.right_gcd(&algebra.primitive(Operator::new(Kind::Recurrence, reduced))?, &divisor)?;
    }
    Ok(divisor)
}

/// Solutions modulo the prime that are short in every coordinate, as lists of polynomials.
fn short_vectors(
    field: &WordPrime,
    terms: &[u64],
    offset: i64,
    order: usize,
    degree: usize,
    control: &Control,
) -> Result<Vec<Integers>> {
    let unknowns = (order + 1) * (degree + 1);
    let matrix = Matrix::<WordPrime>::from_fn(unknowns, terms.len() - order, |unknown, row| {
        let n = field.integer(&(offset + row as i64).into());
        field.mul(&field.power(n, (unknown % (degree + 1)) as u64), &terms[row + unknown / (degree + 1)])
    });
    let mut echelon = Echelon::new(matrix.columns());
    let is_bound = echelon.absorb(field, &matrix, control)?;
    let (bound, free): (Vec<usize>, Vec<usize>) = (0..unknowns).partition(|&unknown| is_bound[unknown]);
    if free.is_empty() || bound.is_empty() || free.len() > MOST_FREE {
        return Ok(Vec::new());
    }
    let combinations = echelon.express(field, &matrix.select_rows(free.iter().copied()), control)?;

    let kept = bound.len().min(3 * free.len() / 2 + 2);
    let mut basis = vec![vec![IBig::ZERO; kept + free.len()]; kept + free.len()];
    let (moduli, solutions) = basis.split_at_mut(kept);
    moduli.iter_mut().enumerate().for_each(|(number, row)| row[number] = field.modulus().into());
    for (number, row) in solutions.iter_mut().enumerate() {
        (0..kept).for_each(|column| row[column] = field.neg(&combinations.get(number, column)).into());
        row[kept + number] = IBig::ONE;
    }
    match lattice::reduce(&mut basis, control) {
        // Floats that prove too coarse cost only this shape. A deadline that has passed is met again at once.
        Err(error) if error.kind() == ErrorKind::Limit => return control.checkpoint().map(|()| Vec::new()),
        outcome => outcome?,
    }

    let p = field.modulus();
    let complete = |row: &Vec<IBig>| {
        let mut residues = vec![0; bound.len()];
        let mut vector = vec![IBig::ZERO; unknowns];
        for (number, (&unknown, value)) in free.iter().zip(&row[kept..]).enumerate() {
            field.add_scaled(&mut residues, &field.neg(&field.integer(value)), &combinations.row(number));
            vector[unknown] = value.clone();
        }
        for (&unknown, &residue) in bound.iter().zip(&residues) {
            vector[unknown] = if residue > p / 2 { IBig::from(residue) - p } else { residue.into() };
        }
        vector.chunks(degree + 1).map(<[IBig]>::to_vec).collect()
    };
    Ok(basis.iter().take(VECTORS).map(complete).collect())
}
