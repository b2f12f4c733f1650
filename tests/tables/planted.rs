//! Tables with a known origin.

use recurra::array::Table;
use recurra::{Element, Field, Order, Ring, Vector};

pub fn ring(field: &Field, order: Order) -> Ring {
    Ring::new(field, Ring::standard(field, order.variables()).variables().to_vec(), order).unwrap()
}

/// The entries at the indices that pass `is_known`, which must be closed below.
pub fn table(
    field: &Field,
    dimension: usize,
    is_known: impl Fn(&[u32]) -> bool,
    mut entry: impl FnMut(&[u32]) -> Element,
) -> Table {
    let (mut lengths, mut indices) = (Vec::new(), vec![vec![0; dimension]]);
    for axis in 0..dimension {
        let line = |start: &Vec<u32>| -> Vec<Vec<u32>> {
            (0..)
                .map(|i| [&start[..axis], &[i], &start[axis + 1..]].concat())
                .take_while(|index| is_known(index))
                .collect()
        };
        let lines: Vec<_> = indices.iter().map(line).collect();
        lengths.push(lines.iter().map(Vec::len).collect());
        indices = lines.concat();
    }
    let mut entries = Vector::new(field);
    indices.iter().for_each(|index| entries.push(&entry(index)).unwrap());
    Table::ragged(&lengths, entries).unwrap()
}

pub fn random(field: &Field, rng: &mut fastrand::Rng) -> Element {
    let word = rng.u64(..field.size().unwrap_or(if field.is_rationals() { 5 } else { u64::MAX }));
    Vector::from_words(field, &[word]).unwrap().get(0).unwrap()
}

pub fn power(base: &Element, exponent: u64) -> Element {
    let one = Vector::from_words(base.field(), &[1]).unwrap().get(0).unwrap();
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(one, |power, bit| {
        let square = &power * &power;
        if exponent >> bit & 1 == 1 { &square * base } else { square }
    })
}

/// A weight and a point for each exponential.
pub struct Exponentials(pub Vec<(Element, Vec<Element>)>);

impl Exponentials {
    pub fn new(field: &Field, dimension: usize, count: usize, rng: &mut fastrand::Rng) -> Self {
        Self((0..count).map(|_| (random(field, rng), (0..dimension).map(|_| random(field, rng)).collect())).collect())
    }

    /// The same points with other weights.
    pub fn reweighted(&self, rng: &mut fastrand::Rng) -> Self {
        Self(self.0.iter().map(|(weight, point)| (random(weight.field(), rng), point.clone())).collect())
    }

    pub fn at(&self, index: &[impl Copy + Into<u64>]) -> Element {
        let term = |(weight, point): &(Element, Vec<Element>)| {
            point.iter().zip(index).fold(weight.clone(), |product, (base, &i)| &product * &power(base, i.into()))
        };
        self.0.iter().map(term).reduce(|a, b| &a + &b).unwrap()
    }
}

pub fn pascal(side: u32) -> Table {
    let field = Field::rationals();
    let binomial =
        |index: &[u32]| (0..index[1]).fold(1, |c, k| c * u64::from(index[0].saturating_sub(k)) / u64::from(k + 1));
    table(
        &field,
        2,
        |index| index.iter().all(|&i| i < side),
        |index| field.element(&binomial(index).to_string()).unwrap(),
    )
}
