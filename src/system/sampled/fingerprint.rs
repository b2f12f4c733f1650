//! What tells apart, in a checkpoint, any two systems whose samples differ. Format 2 fixes every byte of it.

use super::equations::Combination;
use super::statement::Statement;
use crate::field::WordPrime;
use crate::modular::interpolate::Fingerprint;
use crate::system::{Problem, Want};

/// `descent` is the field that the problem was lifted from.
pub(super) fn fingerprint(problem: &Problem, statement: &Statement, descent: Option<WordPrime>) -> u64 {
    let system = Fingerprint::default()
        .text(&settings(problem))
        .numbers(statement.strides.0.iter().map(|stride| stride.to_le_bytes()))
        .list(&statement.equations.rows, combination)
        .list(&statement.targets, |print, target| combination(print, &target.terms).polynomial(&target.denominator));
    let print = Fingerprint::default().word(system.finish());
    descent.map_or(print.word(0), |field| print.word(1).word(field.modulus())).finish()
}

fn combination(print: Fingerprint, terms: &Combination) -> Fingerprint {
    print.list(terms, |print, (term, coefficient)| {
        let shift = term.shift.iter().map(|step| step.to_le_bytes());
        print.word(term.function.into()).numbers(shift).polynomial(coefficient)
    })
}

/// The words in this text belong to the format, and do not follow the names in the code.
fn settings(problem: &Problem) -> String {
    let weights = list(problem.ranker.weight_rows(), |row| list(row, |(index, weight)| format!("({index}, {weight})")));
    let blocks = list(problem.ranker.blocks(), i64::to_string);
    let indices = problem.ranker.indices();
    let ranking = format!("Ranker {{ weights: {weights}, blocks: {blocks}, indices: {indices}, inverses: 0 }}");
    let wanted = list(&problem.wanted, |&part| name(part));
    format!("({ranking}, {}, {}, {wanted})", problem.characteristic, problem.invertible)
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(show).collect::<Vec<_>>().join(", "))
}

/// The request's key in camel case.
fn name(part: Want) -> String {
    let key = Want::KEYS.iter().find(|entry| entry.1 == part).map_or("", |entry| entry.0);
    key.split('_').filter(|word| !word.is_empty()).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
