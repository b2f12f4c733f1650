//! `sequence` modulo composite numbers, on terms that are rich in zero divisors.

use super::{Outcome, Trial, monic, random};
use crate::Source;
use num_bigint::BigInt;
use recurra_reference::algebra::{Element, Field};
use recurra_reference::tasks::recurrence::Recurrence;
use recurra_reference::tasks::residues::Problem;
use serde_json::{Value, json};

/// The factors of a composite modulus, with repeats.
pub(super) fn modulus(source: &mut Source) -> Vec<BigInt> {
    let primes: [u64; 8] = [2, 2, 3, 3, 5, 65537, 4294967291, 2305843009213693951];
    let mut factors = Vec::new();
    while factors.len() < 2 || source.one_in(3) {
        let prime = source.pick(&primes);
        let count = source.pick(if prime <= 5 { &[1, 1, 2, 3, 9, 32, 64, 65][..] } else { &[1, 1, 2] });
        factors.extend(vec![BigInt::from(prime); count]);
    }
    factors
}

pub fn residues(source: &mut Source) -> Outcome {
    let factors = modulus(source);
    let modulus: BigInt = factors.iter().product();
    let ring = Field::Prime(modulus.clone());
    let count = source.pick(&[1, 1, 1, 2, 3]);
    let degree = source.range(1..=4);
    let polynomial = monic(source, &ring, degree);
    let divisor = |source: &mut Source| {
        let odds = source.pick(&[1, 2, 8, 100, 100]);
        factors.iter().filter(|_| source.one_in(odds)).product::<BigInt>()
    };
    let mut sequences = Vec::new();
    for _ in 0..count {
        let length = source.range(1..=if count == 1 { 18 } else { 10 });
        let planted =
            Recurrence { field: &ring, polynomial: &polynomial }.terms(&random(source, &ring, degree), length);
        let scale = divisor(source);
        let noise = source.pick(&[1, 8, 1000]);
        let mut terms: Vec<BigInt> = planted[..length].iter().map(|term| number(term) * &scale).collect();
        for term in &mut terms {
            if source.one_in(noise) {
                *term += source.integer(modulus.bits()) * divisor(source);
            }
        }
        sequences.push(terms);
    }

    let mut want = vec!["linear_complexity", "minimal_polynomial", "unique"];
    want.extend((count == 1).then_some("profile"));
    let texts: Value = sequences.iter().map(|terms| terms.iter().map(BigInt::to_string).collect::<Value>()).collect();
    let request = json!({"task": "sequence", "field": format!("ZZ/{modulus}"), "sequences": texts, "want": want});
    let trial = Trial::run(source, request);
    let problem = Problem { modulus, sequences };
    let complexity = problem.linear_complexity();
    trial.expect("linear_complexity", complexity)?;
    trial.expect("unique", problem.is_unique(complexity))?;
    let found: Vec<BigInt> = trial.polynomial(&ring, &trial.answer["minimal_polynomial"])?.iter().map(number).collect();
    trial.require(found.len() == complexity + 1 && problem.fits(&found), "the polynomial does not fit")?;
    if let [terms] = &problem.sequences[..] {
        let last = source.below(terms.len());
        let beginning = Problem { modulus: problem.modulus.clone(), sequences: vec![terms[..=last].to_vec()] };
        trial
            .require(trial.answer["profile"][last] == beginning.linear_complexity(), format_args!("profile[{last}]"))?;
    }
    Ok(())
}

pub(super) fn number(element: &Element) -> BigInt {
    let Element::Residue(number) = element else { unreachable!("an element of another ring") };
    number.clone()
}
