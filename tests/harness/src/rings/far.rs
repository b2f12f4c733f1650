//! `extend` at negative and huge indices, and modulo composite numbers: a sequence, or a product u(i) v(j) of two.

use super::residues::{modulus, number};
use super::{Outcome, Trial, monic, random, texts};
use crate::Source;
use num_bigint::BigInt;
use recurra_reference::algebra::{Element, Field};
use recurra_reference::tasks::recurrence::Recurrence;
use serde_json::{Value, json};

pub fn far_indices(source: &mut Source) -> Outcome {
    let field = match source.below(4) {
        0 => Field::Rationals,
        1 => Field::Prime(source.pick(&[2u64, 7, 998244353, 2305843009213693951]).into()),
        _ => Field::Prime(modulus(source).iter().product()),
    };
    let names = &["x", "y"][..source.range(1..=2)];
    let mut axes = Vec::new();
    for _ in names {
        let degree = source.range(1..=if names.len() == 1 { 7 } else { 3 });
        axes.push((monic(source, &field, degree), random(source, &field, degree)));
    }
    let relation = |((polynomial, _), name): (&(Vec<Element>, _), &&str)| {
        let terms = polynomial.iter().zip(0..).map(|(c, k)| format!("({})*{name}^{k}", field.print(c)));
        terms.collect::<Vec<_>>().join(" + ")
    };
    let array = match &axes[..] {
        [(_, u), (_, v)] => {
            u.iter().map(|u| texts(&field, &v.iter().map(|v| field.mul(u, v)).collect::<Vec<_>>())).collect()
        }
        _ => texts(&field, &axes[0].1),
    };
    let count = source.range(1..=4);
    let at: Vec<Vec<BigInt>> = (0..count).map(|_| names.iter().map(|_| index(source, &field)).collect()).collect();
    let request = json!({
        "task": "extend",
        "field": field.size().map_or("QQ".into(), |size| format!("ZZ/{size}")),
        "relations": axes.iter().zip(names).map(relation).collect::<Value>(),
        "array": array,
        "at": at.iter().map(|index| index.iter().map(BigInt::to_string).collect::<Value>()).collect::<Value>(),
    });
    let trial = Trial::run(source, request);

    let is_unit = |c: &Element| field.size().map_or(!c.is_zero(), |size| number(c).modinv(&size).is_some());
    let mut pairs = at.iter().flat_map(|index| index.iter().zip(&axes));
    if pairs.any(|(i, (polynomial, _))| *i < BigInt::ZERO && !is_unit(&polynomial[0])) {
        return trial.require(trial.answer["error"]["kind"] == "input", "there is no way back");
    }
    let value = |index: &Vec<BigInt>| {
        let term =
            |(i, (polynomial, start)): (_, &(Vec<_>, Vec<_>))| Recurrence { field: &field, polynomial }.term(start, i);
        index.iter().zip(&axes).map(term).fold(field.one(), |product, term| field.mul(&product, &term))
    };
    let expected: Vec<Element> = at.iter().map(value).collect();
    trial.require(field.vector(&trial.answer["values"]).as_ref() == Ok(&expected), texts(&field, &expected))
}

fn index(source: &mut Source, field: &Field) -> BigInt {
    let size = match source.below(if field.size().is_some() { 5 } else { 2 }) {
        0 => source.below(4).into(),
        1 => source.below(60).into(),
        2 => (BigInt::from(1) << source.range(63..=64)) + source.signed(1),
        3 => source.integer(16),
        _ => source.integer(80),
    };
    if source.one_in(3) { -size } else { size }
}
