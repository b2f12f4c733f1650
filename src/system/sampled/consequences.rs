//! Gaussian elimination of shifted equations at one point, to learn the leading terms and which equations matter.

use rustc_hash::FxHashMap;

use super::equations::{Equations, Seed, Target, evaluate, shifted_point};
use crate::field::{Arithmetic, WordPrime};
use crate::matrix::{Entries, SparseEchelon};
use crate::modular::interpolate::Sampler;
use crate::multivariate::rational::Layout;
use crate::sort::Arrange;
use crate::system::Term;
use crate::{Limit, Result};

/// In the budget, a stored entry counts as so many multiplications.
const COST_OF_AN_ENTRY: usize = 32;

pub(super) struct Consequences {
    field: WordPrime,
    layout: Layout,
    point: Vec<u64>,
    /// The seed of each pivot.
    seeds: Vec<Seed>,
    /// Ascending.
    columns: Vec<Term>,
    column_of: FxHashMap<Term, u32>,
    echelon: SparseEchelon,
}

/// What is left of a target, and how it got there.
pub(super) struct Remainder {
    pub terms: Vec<Term>,
    used: Entries,
}

impl Consequences {
    /// `None` if that takes more than `budget` multiplications.
    pub fn new(equations: &Equations, seeds: Vec<Seed>, budget: usize, sampler: &mut Sampler) -> Result<Option<Self>> {
        const HELD: &str = "the number of words that the search for the basis holds";
        let control = sampler.control;
        let layout = equations.layout;
        let field = sampler.field();
        let point = sampler.point(&field, layout.count());
        let mut column_of = FxHashMap::default();
        let mut rows = Vec::with_capacity(seeds.len());
        let mut words = 0;
        for seed in &seeds {
            control.checkpoint()?;
            let point = shifted_point(&field, &point, &seed.shift);
            let entries = evaluate(&equations.rows[seed.equation], layout, &field, &point).map(|(term, value)| {
                let fresh = column_of.len() as u32;
                (*column_of.entry(term.shifted(&seed.shift)).or_insert(fresh), value)
            });
            let row: Entries = entries.collect();
            words += 2 * row.len();
            control.check(Limit::Samples, words, HELD)?;
            rows.push(row);
        }
        let columns = sort_columns(equations, &mut column_of, &mut rows);
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_cached_key(|&row| (rows[row].iter().map(|entry| entry.0).max(), rows[row].len()));

        let mut echelon = SparseEchelon::new(field, columns.len());
        let mut independent = Vec::new();
        for (done, &row) in order.iter().enumerate() {
            if done % 1024 == 0 {
                control.progress("learning", done, order.len());
            }
            control.checkpoint()?;
            if echelon.insert(&rows[row])? {
                independent.push(seeds[row].clone());
            }
            if echelon.products() + COST_OF_AN_ENTRY * echelon.entries() > budget {
                return Ok(None);
            }
            control.check(Limit::Samples, 2 * echelon.entries(), HELD)?;
        }
        Ok(Some(Self { field, layout, point, seeds: independent, columns, column_of, echelon }))
    }

    /// The minimal leading terms without a negative shift, ascending.
    pub fn leading_terms(&self) -> Vec<Term> {
        let mut minimal: Vec<Term> = Vec::new();
        for (term, _) in self.columns.iter().zip(0..).filter(|&(_, column)| self.echelon.has_pivot(column)) {
            if term.shift.iter().all(|&step| step >= 0) && !minimal.iter().any(|lead| lead.divides(term)) {
                minimal.push(term.clone());
            }
        }
        minimal
    }

    pub fn remainder(&mut self, target: &Target) -> Remainder {
        let mut row = Vec::new();
        let mut terms = Vec::new();
        for (term, value) in evaluate(&target.terms, self.layout, &self.field, &self.point) {
            match self.column_of.get(term) {
                Some(&column) => row.push((column, value)),
                None => terms.push(term.clone()),
            }
        }
        let reduced = self.echelon.reduce(&row);
        terms.extend(reduced.rest.iter().map(|&(column, _)| self.columns[column as usize].clone()));
        Remainder { terms, used: reduced.used }
    }

    /// The seeds that occur when a random combination of the remainders is written in terms of the equations.
    pub fn needed_seeds(&self, remainders: &[Remainder], sampler: &mut Sampler) -> Vec<Seed> {
        let field = &self.field;
        let mut combination: Entries = (0..self.seeds.len() as u32).map(|pivot| (pivot, 0)).collect();
        for remainder in remainders {
            let weight = sampler.residue(field);
            for (pivot, multiplier) in &remainder.used {
                let sum = &mut combination[*pivot as usize].1;
                *sum = field.add(sum, &field.mul(multiplier, &weight));
            }
        }
        self.echelon.sources(&combination).iter().map(|&(pivot, _)| self.seeds[pivot as usize].clone()).collect()
    }
}

/// Renumbers the columns in ascending order, and returns their terms.
fn sort_columns(equations: &Equations, column_of: &mut FxHashMap<Term, u32>, rows: &mut [Entries]) -> Vec<Term> {
    let mut columns: Vec<_> = column_of.iter_mut().collect();
    columns.arrange_by(|a, b| equations.compare(a.0, b.0));
    let mut renumbered = vec![0; columns.len()];
    for (new, (_, column)) in columns.iter_mut().enumerate() {
        renumbered[std::mem::replace(*column, new as u32) as usize] = new as u32;
    }
    rows.iter_mut().flatten().for_each(|(column, _)| *column = renumbered[*column as usize]);
    columns.into_iter().map(|(term, _)| term.clone()).collect()
}
