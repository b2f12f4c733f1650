//! Orders of every kind, and polynomials.

use super::values::Values;
use crate::Source;
use recurra_reference::algebra::{Polynomial, Ring, Term};
use serde_json::{Value, json};

/// Gives the request an order, and sometimes names for its variables.
pub fn ring(source: &mut Source, request: &mut Value, count: usize) -> Ring {
    let mut variables = Ring::default_variables(count);
    if source.one_in(8) {
        variables = ["z", "x", "t_1", "Y2"][..count].iter().map(|&name| name.to_owned()).collect();
        request["variables"] = json!(variables);
    }
    request["order"] = order(source, &variables);
    Ring::of_request(request, count).expect("a valid ring")
}

pub fn order(source: &mut Source, variables: &[String]) -> Value {
    let name = source.pick(&["grevlex", "grlex", "lex"]);
    match source.below(6) {
        0..=2 => json!(name),
        3 | 4 => {
            let mut listed = variables.to_vec();
            source.shuffle(&mut listed);
            json!(format!("{name}({})", listed.join(",")))
        }
        _ => {
            // Zeros make block orders; a weight may be negative once its variable has had a positive one.
            let first: Vec<i64> = variables.iter().map(|_| source.pick(&[0, 1, 1, 2, 3])).collect();
            let second = first.iter().map(|&weight| if weight > 0 { source.signed(1) } else { source.below(3) as i64 });
            let rows = [first.clone(), second.collect()];
            json!(rows[..source.range(1..=2)])
        }
    }
}

pub fn monomial(source: &mut Source, ring: &Ring, degree: usize) -> Term {
    (0..source.range(0..=degree)).fold(ring.unit(0), |term, _| term.raised(source.below(ring.variables.len()), 1))
}

pub fn polynomial(source: &mut Source, ring: &Ring, values: &Values, terms: usize, degree: usize) -> Polynomial {
    ring.sum((0..terms).map(|_| (monomial(source, ring, degree), values.nonzero(source))))
}

/// The same Gröbner basis, no longer reduced, monic or sorted.
pub fn disguise(source: &mut Source, ring: &Ring, values: &Values, basis: &mut Vec<Polynomial>) {
    for _ in 0..source.range(1..=3) {
        let multiple = ring.mul(&polynomial(source, ring, values, 1, 1), &source.pick(basis));
        let target = source.below(basis.len());
        if ring.order.compare(multiple.lead(), basis[target].lead()).is_lt() {
            basis[target] = ring.scale(&values.nonzero(source), &ring.add(basis[target].clone(), multiple));
        } else {
            basis.push(multiple);
        }
    }
    source.shuffle(basis);
}

/// Drops or changes an element, after which the basis is most often not one, or not zero-dimensional.
pub fn damage(source: &mut Source, ring: &Ring, basis: &mut Vec<Polynomial>) {
    let f = basis.swap_remove(source.below(basis.len()));
    if basis.is_empty() || source.one_in(2) {
        basis.push(ring.add(f, ring.one()));
    }
}

/// A string or, in a module of that rank, a list of strings.
pub fn polynomial_to_json(ring: &Ring, f: &Polynomial, rank: Option<usize>) -> Value {
    rank.map_or_else(
        || json!(ring.print(f)),
        |rank| ring.components(f, rank).iter().map(|part| ring.print(part)).collect(),
    )
}

/// The monomials with exponents below `sides`, in `lex` order.
pub fn box_of(sides: &[usize]) -> Vec<Term> {
    sides.iter().enumerate().fold(vec![Term::unit(sides.len(), 0)], |terms, (axis, &side)| {
        terms.iter().flat_map(|term| (0..side as i64).map(move |exponent| term.raised(axis, exponent))).collect()
    })
}

/// Sides for a box of at most about `volume` entries.
pub fn sides(source: &mut Source, count: usize, volume: usize) -> Vec<usize> {
    let (mut sides, mut left) = (Vec::new(), volume as f64);
    for axes in (1..=count).rev() {
        let even = left.powf(1.0 / axes as f64).max(1.0);
        let side = source.range((even / 3.0).ceil() as usize..=(even * if axes > 1 { 1.5 } else { 1.0 }) as usize);
        left /= side as f64;
        sides.push(side);
    }
    sides
}
