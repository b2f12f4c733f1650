//! What tells apart, in a checkpoint, any two systems whose samples differ. Format 2 fixes every byte of it.

use super::Task;
use super::equations::Combination;
use super::statement::Statement;
use crate::field::WordPrime;
use crate::modular::interpolate::Fingerprint;

/// `descent` is the field that the problem was lifted from.
pub(super) fn fingerprint(task: &Task, statement: &Statement, descent: Option<WordPrime>) -> u64 {
    let system = Fingerprint::default()
        .text(&settings(task))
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
fn settings(task: &Task) -> String {
    let weights = list(task.ranker.weight_rows(), |row| list(row, |(index, weight)| format!("({index}, {weight})")));
    let blocks = list(task.ranker.blocks(), i64::to_string);
    let indices = task.ranker.indices();
    let ranking = format!("Ranker {{ weights: {weights}, blocks: {blocks}, indices: {indices}, inverses: 0 }}");
    let wanted = list(task.wanted, |key| camel_case(key));
    format!("({ranking}, {}, {}, {wanted})", task.characteristic, task.invertible)
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(show).collect::<Vec<_>>().join(", "))
}

fn camel_case(key: &str) -> String {
    key.split('_').filter(|word| !word.is_empty()).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
