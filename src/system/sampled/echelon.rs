//! Gaussian elimination of shifted equations at one point, to learn the leading terms and which equations matter.

use rustc_hash::FxHashMap;

use super::equations::{Equations, Seed, Target, evaluate, shifted_point};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::interpolate::Sampler;
use crate::multivariate::rational::Layout;
use crate::system::Term;
use crate::{Control, Limit, Result};

/// Pairs of a column and a value, or of a pivot and a multiplier.
type Entries = Vec<(u32, u64)>;

struct Pivot {
    seed: usize,
    /// The row is its leading column minus these.
    tail: Entries,
    /// The row is `scale` times: the seed, less these multiples of earlier pivots.
    used: Entries,
    scale: u64,
}

pub(super) struct Echelon {
    field: WordPrime,
    layout: Layout,
    point: Vec<u64>,
    seeds: Vec<Seed>,
    /// Ascending.
    columns: Vec<Term>,
    column_of: FxHashMap<Term, u32>,
    pivot_of: Vec<Option<u32>>,
    pivots: Vec<Pivot>,
    /// The row being reduced, and a bit for each of its entries that may be nonzero.
    values: Vec<u64>,
    touched: Vec<u64>,
    work: usize,
}

/// What is left of a target, and how it got there.
pub(super) struct Remainder {
    pub terms: Vec<Term>,
    used: Entries,
}

impl Echelon {
    /// `None` if that takes more than `budget` multiplications, with a stored entry counting for many.
    pub fn new(equations: &Equations, seeds: Vec<Seed>, budget: usize, sampler: &mut Sampler) -> Result<Option<Self>> {
        let (field, layout, control) = (sampler.field(), equations.layout, sampler.control);
        let point = sampler.point(&field, layout.count());
        let (mut column_of, mut rows) = (FxHashMap::default(), Vec::with_capacity(seeds.len()));
        for seed in &seeds {
            control.checkpoint()?;
            let point = shifted_point(&field, &point, &seed.shift);
            let entries = evaluate(&equations.rows[seed.equation], layout, &field, &point).map(|(term, value)| {
                let fresh = column_of.len() as u32;
                (*column_of.entry(term.shifted(&seed.shift)).or_insert(fresh), value)
            });
            rows.push(entries.collect::<Entries>());
        }
        let columns = sort_columns(equations, &mut column_of, &mut rows);
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_cached_key(|&row| (rows[row].iter().map(|entry| entry.0).max(), rows[row].len()));

        let count = columns.len();
        let (pivot_of, values, touched) = (vec![None; count], vec![0; count], vec![0; count.div_ceil(64)]);
        let mut echelon = Self {
            field,
            layout,
            point,
            seeds,
            columns,
            column_of,
            pivot_of,
            pivots: Vec::new(),
            values,
            touched,
            work: 0,
        };
        let mut entries = 0;
        for (done, &row) in order.iter().enumerate() {
            if done % 1024 == 0 {
                control.progress("learning", done, order.len());
            }
            entries += echelon.insert(row, &rows[row], control)?;
            if echelon.work + 32 * entries > budget {
                return Ok(None);
            }
            control.check(Limit::Samples, 2 * entries, "the number of words that the search for the basis holds")?;
        }
        Ok(Some(echelon))
    }

    /// Returns how many entries it stored.
    fn insert(&mut self, seed: usize, row: &Entries, control: &Control) -> Result<usize> {
        control.checkpoint()?;
        let (mut tail, mut used) = self.reduce(row);
        if tail.is_empty() {
            return Ok(0);
        }
        let (column, leading) = tail.remove(0);
        let (field, stored) = (self.field, tail.len() + used.len());
        let scale = field.inv(&leading);
        tail.iter_mut().for_each(|(_, value)| *value = field.neg(&field.mul(value, &scale)));
        tail.shrink_to_fit();
        used.shrink_to_fit();
        self.pivot_of[column as usize] = Some(self.pivots.len() as u32);
        self.pivots.push(Pivot { seed, tail, used, scale });
        Ok(stored)
    }

    /// The entries outside the pivots' columns, descending, and the multiples of pivots that were subtracted.
    fn reduce(&mut self, row: &Entries) -> (Entries, Entries) {
        let Self { field, values, touched, .. } = self;
        let mut add = |touched: &mut [u64], values: &mut [u64], entries: &Entries, multiplier: u64| {
            for &(column, value) in entries {
                let column = column as usize;
                values[column] = field.reduce(u128::from(value) * u128::from(multiplier) + u128::from(values[column]));
                touched[column / 64] |= 1 << (column % 64);
            }
            self.work += entries.len();
        };
        add(touched, values, row, 1);
        let (mut rest, mut used) = (Vec::new(), Vec::new());
        for word in (0..touched.len()).rev() {
            while let Some(bit) = touched[word].checked_ilog2() {
                touched[word] ^= 1 << bit;
                let column = word * 64 + bit as usize;
                match (std::mem::take(&mut values[column]), self.pivot_of[column]) {
                    (0, _) => {}
                    (value, None) => rest.push((column as u32, value)),
                    (value, Some(pivot)) => {
                        add(touched, values, &self.pivots[pivot as usize].tail, value);
                        used.push((pivot, value));
                    }
                }
            }
        }
        (rest, used)
    }

    /// The minimal leading terms without a negative shift, ascending.
    pub fn leading_terms(&self) -> Vec<Term> {
        let mut minimal: Vec<Term> = Vec::new();
        for (term, _) in self.columns.iter().zip(&self.pivot_of).filter(|(_, pivot)| pivot.is_some()) {
            if term.shift.iter().all(|&step| step >= 0) && !minimal.iter().any(|lead| lead.divides(term)) {
                minimal.push(term.clone());
            }
        }
        minimal
    }

    pub fn remainder(&mut self, target: &Target) -> Remainder {
        let (mut row, mut terms) = (Vec::new(), Vec::new());
        for (term, value) in evaluate(&target.terms, self.layout, &self.field, &self.point) {
            match self.column_of.get(term) {
                Some(&column) => row.push((column, value)),
                None => terms.push(term.clone()),
            }
        }
        let (rest, used) = self.reduce(&row);
        terms.extend(rest.iter().map(|&(column, _)| self.columns[column as usize].clone()));
        Remainder { terms, used }
    }

    /// The seeds that occur when a random combination of the remainders is written in terms of the equations.
    pub fn needed_seeds(&self, remainders: &[Remainder], sampler: &mut Sampler) -> Vec<Seed> {
        let field = &self.field;
        let mut weights = vec![0; self.pivots.len()];
        let spread = |weights: &mut [u64], used: &Entries, weight: u64| {
            for &(pivot, multiplier) in used {
                weights[pivot as usize] = field.add(&weights[pivot as usize], &field.mul(&multiplier, &weight));
            }
        };
        remainders.iter().for_each(|remainder| spread(&mut weights, &remainder.used, sampler.residue(field)));
        let mut seeds = Vec::new();
        for (index, pivot) in self.pivots.iter().enumerate().rev() {
            let weight = field.neg(&field.mul(&weights[index], &pivot.scale));
            if weight != 0 {
                spread(&mut weights, &pivot.used, weight);
                seeds.push(self.seeds[pivot.seed].clone());
            }
        }
        seeds.reverse();
        seeds
    }
}

/// Renumbers the columns in ascending order, and returns their terms.
fn sort_columns(equations: &Equations, column_of: &mut FxHashMap<Term, u32>, rows: &mut [Entries]) -> Vec<Term> {
    let mut columns: Vec<_> = column_of.iter_mut().collect();
    columns.sort_unstable_by(|a, b| equations.compare(a.0, b.0));
    let mut renumbered = vec![0; columns.len()];
    for (new, (_, column)) in columns.iter_mut().enumerate() {
        renumbered[std::mem::replace(*column, new as u32) as usize] = new as u32;
    }
    rows.iter_mut().flatten().for_each(|(column, _)| *column = renumbered[*column as usize]);
    columns.into_iter().map(|(term, _)| term.clone()).collect()
}
