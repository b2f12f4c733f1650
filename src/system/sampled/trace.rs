//! The elimination of the needed equations, recorded as a circuit that can be replayed at any point.
//! The ranking has done its work once the irreducible terms are known: they stay, and all others go.

use rustc_hash::FxHashMap;

use super::equations::{Combination, Equations, Seed, Target, shifted_point};
use crate::field::WordPrime;
use crate::modular::interpolate::{Attempt, Circuit, Entry, Fault, Recorder, Sampler, Schedule, Wire, evaluate};
use crate::multivariate::rational::{Layout, Poly};
use crate::system::{Shift, Term};
use crate::{Control, Result};

/// What learning found out. It does not depend on the prime or the point.
pub(super) struct Recipe {
    pub seeds: Vec<Seed>,
    pub targets: Vec<Target>,
    /// For each target, the terms of its normal form, descending.
    pub forms: Vec<Vec<Term>>,
}

pub(super) struct Trace {
    pub circuit: Circuit,
    /// The coefficients of the recipe's forms, one form after another.
    pub outputs: Vec<Wire>,
    /// Where the elimination was carried out, so that the circuit is exact there.
    pub field: WordPrime,
    pub point: Vec<u64>,
}

impl Trace {
    /// Unlucky if the elimination at a fresh point, under a fresh prime, does not bear the recipe out.
    pub fn new(equations: &Equations, recipe: &Recipe, sampler: &mut Sampler) -> Attempt<Self> {
        let field = sampler.field();
        let point = sampler.point(&field, equations.layout.count());
        let mut rows = Rows::new(field, equations.layout, &point, recipe.forms.iter().flatten());
        rows.reduce(equations, recipe, sampler.control)?;
        let mut outputs = Vec::new();
        for ((target, form), row) in
            recipe.targets.iter().zip(&recipe.forms).zip(rows.recorder.rows.split_off(recipe.seeds.len()))
        {
            if row.len() != form.len() {
                return Err(Fault::Unlucky);
            }
            let denominator = rows.coefficient(&target.denominator, &Shift::new());
            let scale = rows.recorder.circuit.inverse(denominator);
            for term in form {
                let entry = row.iter().find(|entry| entry.column == rows.column_of[term]).ok_or(Fault::Unlucky)?;
                let wire = rows.recorder.wire(entry);
                outputs.push(rows.recorder.circuit.product(wire, scale));
            }
        }
        Ok(Self { circuit: rows.recorder.circuit, outputs, field, point })
    }
}

/// Whether the recipe's equations, without the irreducible terms, are linearly independent at a point.
pub(super) fn are_independent(
    equations: &Equations,
    recipe: &Recipe,
    field: WordPrime,
    point: &[u64],
    control: &Control,
) -> Result<bool> {
    let mut rows = Rows::new(field, equations.layout, point, recipe.forms.iter().flatten());
    Ok(rows.reduce(equations, recipe, control)? == recipe.seeds.len())
}

/// The rows of a recipe at one point.
struct Rows<'a> {
    field: WordPrime,
    layout: Layout,
    point: &'a [u64],
    recorder: Recorder,
    /// The irreducible terms come first.
    column_of: FxHashMap<Term, u32>,
    /// By polynomial, and by the shifts of the indices that it contains.
    coefficients: FxHashMap<(&'a Poly, Shift), Wire>,
    shifted_indices: FxHashMap<(usize, i32), Wire>,
}

impl<'a> Rows<'a> {
    fn new(field: WordPrime, layout: Layout, point: &'a [u64], irreducible: impl Iterator<Item = &'a Term>) -> Self {
        let mut column_of = FxHashMap::default();
        irreducible.for_each(|term| _ = column(&mut column_of, term.clone()));
        Self {
            field,
            layout,
            point,
            recorder: Recorder::new(field, layout, column_of.len(), Schedule::Plain),
            column_of,
            coefficients: FxHashMap::default(),
            shifted_indices: FxHashMap::default(),
        }
    }

    /// Enters the recipe's equations and then its targets, eliminates, and returns the number of pivots.
    fn reduce(&mut self, equations: &'a Equations, recipe: &'a Recipe, control: &Control) -> Result<usize> {
        let unshifted = Shift::from_elem(0, equations.indices);
        let seeds = recipe.seeds.iter().map(|seed| (&equations.rows[seed.equation], &seed.shift));
        for (combination, shift) in seeds.chain(recipe.targets.iter().map(|target| (&target.terms, &unshifted))) {
            control.checkpoint()?;
            self.push(combination, shift);
        }
        Ok(self.recorder.eliminate(recipe.seeds.len(), control)?.len())
    }

    fn push(&mut self, combination: &'a Combination, shift: &Shift) {
        let point = shifted_point(&self.field, self.point, shift);
        let mut row = Vec::new();
        for (term, coefficient) in combination {
            let value = evaluate(coefficient, self.layout, &self.field, &point);
            if value != 0 {
                let column = column(&mut self.column_of, term.shifted(shift));
                row.push(Entry::new(column, value, self.coefficient(coefficient, shift)));
            }
        }
        self.recorder.push(row);
    }

    fn coefficient(&mut self, polynomial: &'a Poly, shift: &Shift) -> Wire {
        let occurs = |index: usize| polynomial.terms().iter().any(|term| self.layout.exponent(term.0, index) > 0);
        let shift: Shift =
            shift.iter().enumerate().map(|(index, &step)| if occurs(index) { step } else { 0 }).collect();
        *self.coefficients.entry((polynomial, shift)).or_insert_with_key(|(_, shift)| {
            let mut arguments = self.recorder.circuit.variable_wires();
            for (index, &step) in shift.iter().enumerate().filter(|(_, step)| **step != 0) {
                arguments[index] = *self.shifted_indices.entry((index, step)).or_insert_with(|| {
                    let product = [self.recorder.circuit.constant(step), self.recorder.circuit.constant(1)];
                    self.recorder.circuit.sum(Some(index as Wire), &[product])
                });
            }
            self.recorder.circuit.polynomial(polynomial.terms().iter().cloned(), &arguments)
        })
    }
}

fn column(column_of: &mut FxHashMap<Term, u32>, term: Term) -> u32 {
    let fresh = column_of.len() as u32;
    *column_of.entry(term).or_insert(fresh)
}
