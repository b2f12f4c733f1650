//! The polynomial `U + F` of a family at a point, and the sectors that have a scale.
//!
//! An integral without numerators depends only on the part of `U + F` in the Feynman parameters of its lines (Lee and
//! Pomeransky). A sector is scaleless, so that all its integrals vanish, if those parameters can be weighted so that
//! every term has weight 1 (Lee, "LiteRed 1.4").

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::family::{Family, Symbol};
use super::identities::Specimen;
use super::integral::{Sector, has_line};
use crate::field::{Arithmetic, Ratio, WordPrime};
use crate::matrix::SparseEchelon;
use crate::modular::interpolate::{Attempt, Fault};
use crate::multivariate::rational::{Fraction, PolyRing};
use crate::sort::Arrange;
use crate::{Control, Limit, Result};

/// Four bits for each Feynman parameter.
pub(super) type Powers = u128;

pub(super) fn power(powers: Powers, index: usize) -> u64 {
    (powers >> (4 * index)) as u64 & 15
}

/// A coefficient for each Feynman parameter.
type Linear = Vec<u64>;

/// The minors of the rows so far, by their sets of columns.
type Minors = BTreeMap<u64, FxHashMap<Powers, u64>>;

pub(super) struct Term {
    pub powers: Powers,
    pub support: Sector,
    pub coefficient: u64,
}

/// `U + F`, for the propagators divided by their `scales`.
pub(super) struct Symanzik {
    pub count: usize,
    /// Ascending.
    pub terms: Vec<Term>,
    /// They let `m^2 - k^2` match `k^2 - m^2`.
    pub scales: Vec<Ratio>,
    field: WordPrime,
}

impl Symanzik {
    /// With `A`, `B` and `C` the quadratic, linear and constant parts of the sum of `x_j D_j` in the loop momenta, it is
    /// `det A (1 + C - B A^-1 B)`, whose last part is a sum of bordered determinants.
    pub fn new(family: &Family, lines: Sector, specimen: &Specimen, ring: &PolyRing) -> Attempt<Self> {
        let Family { loops, momenta, .. } = *family;
        let field = specimen.field;
        let value = |c: &Fraction| match specimen.value(&c.denominator) {
            0 => Err(Fault::Unlucky),
            denominator => Ok(field.div(&specimen.value(&c.numerator), &denominator)),
        };
        let scales: Vec<Ratio> = family.propagators.iter().map(|form| scale(form.iter().next(), loops)).collect();
        let mut gram = vec![vec![0; momenta]; momenta];
        for (a, b) in (loops..momenta).flat_map(|a| (loops..momenta).map(move |b| (a, b))) {
            gram[a][b] = value(&family.invariant(a, b, ring)?)?;
        }
        let half = field.inv(&2);
        let mut rows = vec![vec![vec![0; family.indices()]; momenta]; loops];
        let mut constant = vec![0; family.indices()];
        for (index, propagator) in family.propagators.iter().enumerate().filter(|line| has_line(lines, line.0)) {
            let scale = field.fraction(&scales[index].inverse()).ok_or(Fault::Unlucky)?;
            for (&symbol, c) in propagator {
                let c = field.mul(&value(c)?, &scale);
                match symbol {
                    Symbol::Product(a, b) if a < loops => {
                        rows[a][b][index] = if a == b { c } else { field.mul(&c, &half) };
                        if b < loops {
                            rows[b][a][index] = rows[a][b][index];
                        }
                    }
                    Symbol::Product(a, b) => constant[index] = field.add(&constant[index], &field.mul(&c, &gram[a][b])),
                    _ => constant[index] = field.add(&constant[index], &c),
                }
            }
        }

        let square = (1 << loops) - 1;
        let mut minors: Minors = [(0, [(0, 1)].into_iter().collect())].into();
        for row in &rows {
            minors = with_row(&minors, row, &|columns| (columns & !square).count_ones() <= 1, &field, ring.control)?;
        }
        let mut sum = minors.get(&square).cloned().unwrap_or_default();
        add_product(&mut sum, &minors.get(&square).cloned().unwrap_or_default(), &constant, false, &field);
        for (border, products) in gram.iter().enumerate().skip(loops) {
            let contracted = |row: &Vec<Linear>| -> Linear {
                let entry = |index: usize| field.dot(&Vec::from_iter(row.iter().map(|each| each[index])), products);
                (0..family.indices()).map(entry).collect()
            };
            let last: Vec<Linear> = rows.iter().map(contracted).collect();
            let bordered = with_row(&minors, &last, &|columns| columns == square | 1 << border, &field, ring.control)?;
            for (powers, c) in bordered.into_values().flatten() {
                let entry = sum.entry(powers).or_default();
                *entry = field.add(entry, &c);
            }
        }
        let term = |(powers, coefficient): (Powers, u64)| {
            let support = (0..family.indices()).map(|index| u32::from(power(powers, index) > 0) << index).sum();
            Term { powers, support, coefficient }
        };
        let mut terms: Vec<Term> = sum.into_iter().filter(|term| term.1 != 0).map(term).collect();
        terms.arrange_by_key(|term| term.powers);
        Ok(Self { count: family.indices(), terms, scales, field })
    }

    pub fn terms_in(&self, sector: Sector) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(move |term| term.support & !sector == 0)
    }

    fn has_scale(&self, sector: Sector) -> Result<bool> {
        // The weights are the unknowns of columns 1 and up, so a pivot in column 0 says that 1 = 0.
        let mut echelon = SparseEchelon::new(self.field, self.count + 1);
        let mut row = Vec::new();
        for term in self.terms_in(sector) {
            row.clear();
            row.push((0, 1));
            row.extend(self.exponents(term));
            if echelon.insert(&row)? && echelon.has_pivot(0) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether only the weights 0 give every term the weight 0. If others do, the integral over that scaling diverges
    /// in every dimension, as it does for a light-like linear propagator.
    pub fn is_regulated(&self, sector: Sector) -> Result<bool> {
        let mut echelon = SparseEchelon::new(self.field, self.count + 1);
        for term in self.terms_in(sector) {
            echelon.insert(&Vec::from_iter(self.exponents(term)))?;
        }
        Ok(echelon.rank() == sector.count_ones() as usize)
    }

    /// As a row, from column 1 on.
    fn exponents(&self, term: &Term) -> impl Iterator<Item = (u32, u64)> {
        let held = (0..self.count).filter(|&index| has_line(term.support, index));
        held.map(|index| (index as u32 + 1, power(term.powers, index)))
    }

    /// The sectors at and below `tops` that have a scale and all the `cut` lines, the simplest first.
    pub fn nonzero_sectors(&self, tops: &[Sector], cut: Sector, control: &Control) -> Result<Vec<Sector>> {
        let mut seen: FxHashSet<Sector> = tops.iter().copied().collect();
        let mut pending: Vec<Sector> = seen.iter().copied().collect();
        let mut sectors = Vec::new();
        while let Some(sector) = pending.pop() {
            control.checkpoint()?;
            control.check(Limit::Staircase, seen.len(), "the number of sectors")?;
            if sector & cut == cut && self.has_scale(sector)? {
                sectors.push(sector);
                let below = (0..self.count).map(|index| sector & !(1 << index));
                pending.extend(below.filter(|&lower| seen.insert(lower)));
            }
        }
        sectors.arrange_by_key(|&sector| (sector.count_ones(), sector));
        Ok(sectors)
    }
}

/// The first coefficient of a propagator, if it is a number and the propagator is quadratic in the loop momenta.
fn scale(first: Option<(&Symbol, &Fraction)>, loops: usize) -> Ratio {
    let number = |c: &Fraction| Some(Ratio::quotient(c.numerator.as_constant()?, c.denominator.as_constant()?));
    match first {
        Some((&Symbol::Product(_, b), c)) if b < loops => number(c).unwrap_or(Ratio::ONE),
        _ => Ratio::ONE,
    }
}

/// The minors on the `wanted` columns after one more row, by expansion along it.
fn with_row(
    minors: &Minors,
    row: &[Linear],
    wanted: &dyn Fn(u64) -> bool,
    field: &WordPrime,
    control: &Control,
) -> Result<Minors> {
    let mut larger = Minors::new();
    for (&columns, minor) in minors {
        control.checkpoint()?;
        for (column, entry) in row.iter().enumerate().filter(|(column, _)| columns >> column & 1 == 0) {
            if wanted(columns | 1 << column) {
                let is_odd = (columns >> column).count_ones() % 2 == 1;
                add_product(larger.entry(columns | 1 << column).or_default(), minor, entry, is_odd, field);
            }
        }
    }
    Ok(larger)
}

fn add_product(
    sum: &mut FxHashMap<Powers, u64>,
    a: &FxHashMap<Powers, u64>,
    b: &Linear,
    negated: bool,
    field: &WordPrime,
) {
    for (index, factor) in b.iter().enumerate().filter(|term| *term.1 != 0) {
        let factor = if negated { field.neg(factor) } else { *factor };
        for (powers, c) in a.iter().filter(|term| *term.1 != 0) {
            let entry = sum.entry(powers + (1 << (4 * index))).or_default();
            *entry = field.add(entry, &field.mul(c, &factor));
        }
    }
}

/// The sectors at and below `tops` that vanish, but lie just below none that does. Each has a flag for each line.
pub(super) fn largest_zero(tops: &[Sector], nonzero: &FxHashSet<Sector>, lines: usize) -> Vec<Vec<bool>> {
    let below = nonzero.iter().flat_map(|sector| (0..lines).map(move |line| sector & !(1 << line)));
    let zero: FxHashSet<Sector> =
        below.chain(tops.iter().copied()).filter(|sector| !nonzero.contains(sector)).collect();
    let is_largest =
        |sector: &&Sector| (0..lines).all(|line| has_line(**sector, line) || !zero.contains(&(**sector | 1 << line)));
    let mut largest = Vec::from_iter(zero.iter().filter(is_largest).copied());
    largest.arrange();
    largest.into_iter().map(|sector| (0..lines).map(|line| has_line(sector, line)).collect()).collect()
}
