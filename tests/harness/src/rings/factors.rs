//! `factors`, `period` and `primitive`, for the sequence 0, ..., 0, 1 of a planted polynomial.

use super::{Outcome, Trial, monic, texts, times};
use crate::Source;
use num_bigint::BigInt;
use recurra_reference::algebra::{Element, Field, Ring};
use recurra_reference::tasks::recurrence::Recurrence;
use serde_json::json;

/// The largest number of states that the reference steps through.
const MOST_STATES: u32 = 5000;

/// The answer, and its factors once it is known that they multiply to `polynomial`.
fn factorise(
    source: &mut Source,
    name: &str,
    field: &Field,
    polynomial: &[Element],
    want: &[&str],
) -> Result<(Trial, Vec<Vec<Element>>), String> {
    let degree = polynomial.len() - 1;
    let start = [vec![field.zero(); degree - 1], vec![field.one()]].concat();
    let terms = Recurrence { field, polynomial }.terms(&start, 2 * degree);
    let trial = Trial::run(
        source,
        json!({"task": "sequence", "field": name, "sequences": [texts(field, &terms)], "want": want}),
    );
    let mut factors = Vec::new();
    let mut product = vec![field.one()];
    for pair in trial.answer["factors"].as_array().into_iter().flatten() {
        let factor = trial.polynomial(field, &pair[0])?;
        trial.require(!factors.contains(&factor), "a factor comes twice")?;
        (0..pair[1].as_u64().unwrap_or(0)).for_each(|_| product = times(field, &product, &factor));
        factors.push(factor);
    }
    trial.require(product == polynomial, "the factors have another product")?;
    Ok((trial, factors))
}

pub fn finite_factors(source: &mut Source) -> Outcome {
    let small = ["GF(2)", "GF(2)", "GF(3)", "GF(5)", "GF(4)", "GF(9)", "GF(16)", "GF(61)"];
    let large = ["GF(65537)", "GF(2305843009213693951)", "GF(618970019642690137449562111)"];
    let is_large = source.one_in(5);
    let name = source.pick(if is_large { &large[..] } else { &small });
    let field = Ring::of_request(&json!({"field": name}), 1).expect("a field").field;
    let size = field.size().expect("it is finite");
    let largest = source.pick(if is_large { &[2, 3][..] } else { &[2, 5, 9] });
    let mut polynomial = vec![field.one()];
    while polynomial.len() == 1 || polynomial.len() < 30 && !source.one_in(3) {
        let degree = source.range(1..=largest);
        let factor = monic(source, &field, degree);
        (0..source.pick(&[1, 1, 1, 1, 2, 3, 4])).for_each(|_| polynomial = times(&field, &polynomial, &factor));
    }
    let states = size.pow(polynomial.len() as u32 - 1);
    let is_small = states <= MOST_STATES.into();
    let want = if is_small { &["factors", "period", "primitive"][..] } else { &["factors"] };
    let (trial, factors) = factorise(source, name, &field, &polynomial, want)?;
    for factor in &factors {
        trial.require(Recurrence { field: &field, polynomial: factor }.is_irreducible() == Ok(true), "reducible")?;
    }
    if is_small {
        let period = Recurrence { field: &field, polynomial: &polynomial }.period();
        trial.expect("period", period)?;
        trial.expect("primitive", !polynomial[0].is_zero() && BigInt::from(period + 1) == states)?;
    }
    Ok(())
}

pub fn rational_factors(source: &mut Source) -> Outcome {
    let field = Field::Rationals;
    let mut planted = Vec::new();
    let mut polynomial = vec![field.one()];
    while polynomial.len() == 1 || polynomial.len() < 20 && !source.one_in(4) {
        let factor = irreducible(source, &field);
        (0..source.pick(&[1, 1, 1, 1, 2, 3])).for_each(|_| polynomial = times(&field, &polynomial, &factor));
        planted.push(factor);
    }
    let (trial, factors) = factorise(source, "QQ", &field, &polynomial, &["factors"])?;
    trial.require(factors.iter().all(|factor| planted.contains(factor)), "a factor is not among those planted")
}

/// Many of these split modulo every prime.
fn irreducible(source: &mut Source, field: &Field) -> Vec<Element> {
    let known: [&[i64]; 9] = [
        &[0, 1],
        &[1, 1],
        &[1, 1, 1],
        &[1, 0, 0, 0, 1],
        &[1, -1, 0, 1, -1, 1, 0, -1, 1],
        &[1, 0, -10, 0, 1],
        &[9, 0, -14, 0, 1],
        &[576, 0, -960, 0, 352, 0, -40, 0, 1],
        &[144, 0, 192, 0, 88, 0, -16, 0, 1],
    ];
    let coefficients = if source.one_in(3) {
        // Eisenstein's criterion, at 2.
        let mut even: Vec<i64> = (0..source.range(1..=5)).map(|_| 2 * source.signed(4)).collect();
        even[0] = 2 * even[0] + 2;
        [even, vec![1]].concat()
    } else {
        source.pick(&known).to_vec()
    };
    // The roots are shifted and scaled.
    let shift = field.integer(source.pick(&[0, 0, 0, 1, -2, 1000]));
    let scale = field.inverse(&field.integer(source.pick(&[1, 1, 1, 1, 2])));
    let mut sum = vec![field.one()];
    let mut power = field.one();
    for &c in coefficients.iter().rev().skip(1) {
        sum = times(field, &sum, &[shift.clone(), field.one()]);
        power = field.mul(&power, &scale);
        sum[0] = field.add(&sum[0], &field.mul(&field.integer(c), &power));
    }
    sum
}
