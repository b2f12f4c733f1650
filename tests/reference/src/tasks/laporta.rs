//! Laporta's elimination for a family whose parameters are numbers, modulo 2^31 - 1.
//!
//! Every identity is applied to every integral up to some level, in every sector. Scaleless sectors get no special
//! treatment, since their identities make them vanish. Symmetries are found by trying every order of the lines.

use super::family::{Family, with_defaults};
use super::system;
use crate::Result;
use crate::algebra::{Element, Field, Polynomial};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

pub const PRIME: u64 = (1 << 31) - 1;

/// An integral under its lines, their places, its level and its dots, so that the simpler is the lesser.
pub type Key = (usize, Vec<bool>, i64, i64, Vec<i64>);

pub type Row = BTreeMap<Key, u64>;

pub fn key(indices: &[i64]) -> Key {
    let lines: Vec<bool> = indices.iter().map(|&index| index > 0).collect();
    let dots: i64 = indices.iter().map(|index| (index - 1).max(0)).sum();
    let rank: i64 = indices.iter().map(|index| (-index).max(0)).sum();
    (lines.iter().filter(|&&line| line).count(), lines, dots + rank, dots, indices.to_vec())
}

pub struct Laporta {
    cut: Vec<bool>,
    seeds: Vec<Key>,
    /// What each reducible integral equals, in simpler ones.
    rules: BTreeMap<Key, Row>,
}

impl Laporta {
    /// `description` is a request's `family`, with a top sector and no symbol.
    pub fn new(description: &Value, level: i64) -> Result<Self> {
        let flags =
            |name: &str| Vec::from_iter(description[name].as_array().into_iter().flatten().map(|flag| flag == 1));
        let shifts = system::ring(&with_defaults(&json!({"field": format!("GF({PRIME})"), "family": description}))?)?;
        let family = Family::read(description, &shifts)?;
        let top = flags("top_sector");
        let mut seeds = vec![Vec::new()];
        for &is_line in &top {
            let range = -level..=if is_line { level + 1 } else { 0 };
            let longer =
                seeds.iter().flat_map(|seed: &Vec<i64>| range.clone().map(move |index| [&seed[..], &[index]].concat()));
            seeds = longer.filter(|seed| key(seed).2 <= level).collect();
        }
        let mut seeds: Vec<Key> = seeds.iter().map(|seed| key(seed)).collect();
        seeds.sort();

        // A coefficient is linear in the indices: its value at 0, and then its slope in each.
        let slopes = |c: &Element| {
            let at =
                |unit: usize| residue(&shifts.field, c, &Vec::from_iter((1..=top.len()).map(|j| i64::from(j == unit))));
            Vec::from_iter(
                (0..=top.len()).map(|unit| if unit == 0 { at(0) } else { (at(unit) + PRIME - at(0)) % PRIME }),
            )
        };
        let mut identities = family.null_identities(&shifts)?;
        for k in 0..family.loops {
            for v in 0..family.ring.variables.len() {
                identities.push(family.identity(&shifts, k, v)?);
            }
        }
        let with_slopes = |identity: &Polynomial| {
            Vec::from_iter(identity.terms().iter().map(|(term, c)| (term.exponents.to_vec(), slopes(c))))
        };
        let identities = Vec::from_iter(identities.iter().map(with_slopes));
        let mut laporta = Self { cut: flags("cut"), seeds: seeds.clone(), rules: BTreeMap::new() };
        for (.., seed) in &seeds {
            for identity in &identities {
                laporta.impose(identity.iter().map(|(shift, slopes)| {
                    let factors = [1].iter().chain(seed).map(|index| index.rem_euclid(PRIME as i64) as u64);
                    let value = factors.zip(slopes).map(|(factor, slope)| factor * slope % PRIME).sum::<u64>();
                    (seed.iter().zip(shift).map(|(index, step)| index + step).collect(), value)
                }));
            }
        }
        if description["symmetries"] != false {
            laporta.impose_symmetries(&family)?;
        }
        Ok(laporta)
    }

    /// Integrals without numerators are equal if their lines, in some orders, have the same indices, cuts and `U + F`.
    fn impose_symmetries(&mut self, family: &Family) -> Result<()> {
        let mut polynomials = BTreeMap::new();
        let mut first = BTreeMap::new();
        for (count, lines, level, dots, indices) in self.seeds.clone() {
            let mut orders = vec![Vec::new(); usize::from(level == dots)];
            for _ in 0..count {
                let unused =
                    |order: &Vec<usize>| Vec::from_iter((0..lines.len()).filter(|j| lines[*j] && !order.contains(j)));
                orders = orders
                    .iter()
                    .flat_map(|order| unused(order).into_iter().map(move |j| [&order[..], &[j]].concat()))
                    .collect();
            }
            for order in orders {
                let value = match polynomials.entry(order.clone()) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(place) => *place.insert(symanzik(family, &order)?),
                };
                let marks = Vec::from_iter(order.iter().map(|&j| (indices[j], self.cut.get(j) == Some(&true))));
                if value.is_some() && self.has_cut_lines(&indices) {
                    let equal = first.entry((value, marks)).or_insert_with(|| indices.clone()).clone();
                    self.impose([(indices.clone(), 1), (equal, PRIME - 1)]);
                }
            }
        }
        Ok(())
    }

    fn has_cut_lines(&self, indices: &[i64]) -> bool {
        self.cut.iter().zip(indices).all(|(&is_cut, &index)| !is_cut || index > 0)
    }

    /// Says that a combination vanishes, and returns whether that is new.
    pub fn impose(&mut self, terms: impl IntoIterator<Item = (Vec<i64>, u64)>) -> bool {
        let mut row = self.reduce(terms);
        let Some((lead, value)) = row.pop_last() else { return false };
        let inverse = (0..31)
            .rev()
            .fold(1, |power, bit| power * power % PRIME * if (PRIME - 2) >> bit & 1 == 1 { value } else { 1 } % PRIME);
        row.values_mut().for_each(|value| *value = (PRIME - *value) * inverse % PRIME);
        self.rules.insert(lead, row);
        true
    }

    pub fn reduce(&self, terms: impl IntoIterator<Item = (Vec<i64>, u64)>) -> Row {
        let mut row = Row::new();
        for (indices, value) in terms.into_iter().filter(|term| self.has_cut_lines(&term.0)) {
            *row.entry(key(&indices)).or_default() += value % PRIME;
        }
        let mut irreducible = Row::new();
        while let Some((lead, value)) = row.pop_last() {
            match (value % PRIME, self.rules.get(&lead)) {
                (0, _) => {}
                (value, None) => _ = irreducible.insert(lead, value),
                (value, Some(rule)) => {
                    rule.iter().for_each(|(term, c)| *row.entry(term.clone()).or_default() += c * value % PRIME)
                }
            }
        }
        irreducible
    }

    /// The integrals up to a level that do not reduce to zero.
    pub fn survivors(&self, level: i64) -> Vec<Vec<i64>> {
        let low = self.seeds.iter().filter(|seed| seed.2 <= level).map(|seed| seed.4.clone());
        low.filter(|indices| !self.reduce([(indices.clone(), 1)]).is_empty()).collect()
    }
}

fn residue(field: &Field, x: &Element, point: &[i64]) -> u64 {
    match field.evaluate(x, point) {
        Some(Element::Residue(residue)) => residue.try_into().expect("it is below the prime"),
        _ => unreachable!("a polynomial modulo a prime"),
    }
}

/// `U + F` at arbitrary weights for the lines in this order, by completing the squares. `None` if `U` vanishes.
fn symanzik(family: &Family, order: &[usize]) -> Result<Option<u64>> {
    const WEIGHTS: [u64; 6] = [918_273_645, 271_828_183, 1_414_213_562, 577_215_665, 1_618_033_989, 693_147_181];
    let (ring, field) = (&family.ring, &family.ring.field);
    let weighted =
        order.iter().zip(WEIGHTS).map(|(&j, weight)| ring.scale(&field.integer(weight), &family.propagators[j]));
    let mut form = weighted.fold(Polynomial::default(), |sum, term| ring.add(sum, term));
    let mut determinant = field.one();
    for k in 0..family.loops {
        let Some(square) = form.coefficient(&ring.unit(0).raised(k, 2)).cloned() else { return Ok(None) };
        let terms = form.terms().iter().filter(|(term, _)| term.exponents[k] > 0);
        let slope =
            ring.sum(terms.map(|(term, c)| (term.raised(k, -1), field.mul(c, &field.integer(term.exponents[k])))));
        form = ring
            .sub(form, &ring.scale(&field.inverse(&field.mul(&square, &field.integer(4))), &ring.mul(&slope, &slope)));
        determinant = field.mul(&determinant, &square);
    }
    let rest = family.in_propagators(form)?.pop().expect("the coefficient of 1 is last");
    Ok(Some(residue(
        field,
        &field.mul(&determinant, &field.add(&rest, &field.one())),
        &vec![0; family.propagators.len()],
    )))
}
