//! What the leading terms of one component decide: Janet's completions and the Hilbert series.

use crate::algebra::{Element, Field, Term};

/// The leading terms of the minimal Janet basis or, with `skip_gaps`, of the minimal Janet-like basis.
///
/// Janet's groups slice the ideal by the degree of each variable in turn, and every slice must be complete by itself.
/// Janet's division needs a slice at each degree; the Janet-like one only where the slice changes.
pub fn completion(generators: Vec<Term>, variable: usize, skip_gaps: bool) -> Vec<Term> {
    let generators = Term::minimal(generators);
    if generators.len() <= 1 {
        return generators;
    }
    let degree = |term: &Term| term.exponents[variable];
    let degrees: Vec<i64> = generators.iter().map(degree).collect();
    let levels = (0..=degrees.iter().copied().max().unwrap_or(0)).filter(|level| !skip_gaps || degrees.contains(level));
    let slice = |level: i64| {
        let below = generators.iter().filter(|term| degree(term) <= level);
        completion(below.map(|term| term.raised(variable, level - degree(term))).collect(), variable + 1, skip_gaps)
    };
    levels.flat_map(slice).collect()
}

/// The Hilbert series of the quotient times (1 - t)^n, by inclusion and exclusion, in a field that has `t`.
pub fn hilbert_numerator(field: &Field, generators: Vec<Term>) -> Element {
    let mut others = Term::minimal(generators);
    let Some(last) = others.pop() else { return field.one() };
    let colon = others.iter().map(|term| Term { exponents: term.lcm(&last).over(&last), component: 0 }).collect();
    let weight = field.neg(&field.pow(&field.named("t").expect("the field has t"), last.degree()));
    field.add(&hilbert_numerator(field, others), &field.mul(&weight, &hilbert_numerator(field, colon)))
}
