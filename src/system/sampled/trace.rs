//! The elimination of the needed equations, recorded as a circuit that can be replayed at any point.
//!
//! The ranking has done its work once the irreducible terms are known: every other term may now go in any order, so
//! pivots are chosen by Markowitz's rule to keep the rows short. Each entry carries its value at one random point,
//! which tells when it cancels, and the products that it still has to add up.

use rustc_hash::FxHashMap;

use super::equations::{Combination, Equations, Seed, Target, shifted_point};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::interpolate::{Attempt, Circuit, Fault, Sampler, Wire, evaluate};
use crate::multivariate::rational::{Layout, Poly};
use crate::system::{Shift, Term};
use crate::{Control, Limit, Result};

/// What learning found out. It does not depend on the prime or the point.
pub(super) struct Plan {
    pub seeds: Vec<Seed>,
    pub targets: Vec<Target>,
    /// For each target, the terms of its normal form, descending.
    pub forms: Vec<Vec<Term>>,
}

pub(super) struct Trace {
    pub circuit: Circuit,
    /// The coefficients of the plan's forms, one form after another.
    pub outputs: Vec<Wire>,
    /// Where the elimination was carried out, so that the circuit is exact there.
    pub field: WordPrime,
    pub point: Vec<u64>,
}

impl Trace {
    /// Unlucky if the elimination at a fresh point, under a fresh prime, does not bear the plan out.
    pub fn new(equations: &Equations, plan: &Plan, sampler: &mut Sampler) -> Attempt<Self> {
        let field = sampler.field();
        let point = sampler.point(&field, equations.layout.count());
        let mut matrix = Matrix::new(field, equations.layout, &point, plan.forms.iter().flatten());
        matrix.reduce(equations, plan, sampler.control)?;
        let mut outputs = Vec::new();
        for ((target, form), row) in plan.targets.iter().zip(&plan.forms).zip(matrix.rows.split_off(plan.seeds.len())) {
            if row.len() != form.len() {
                return Err(Fault::Unlucky);
            }
            let scale = matrix.reciprocal(&target.denominator);
            for term in form {
                let entry = row.iter().find(|entry| entry.column == matrix.column_of[term]).ok_or(Fault::Unlucky)?;
                let wire = matrix.wire(entry);
                outputs.push(matrix.circuit.product(wire, scale));
            }
        }
        Ok(Self { circuit: matrix.circuit, outputs, field, point })
    }
}

/// Whether the plan's equations, without the irreducible terms, are linearly independent at a point.
pub(super) fn are_independent(
    equations: &Equations,
    plan: &Plan,
    field: WordPrime,
    point: &[u64],
    control: &Control,
) -> Result<bool> {
    let mut matrix = Matrix::new(field, equations.layout, point, plan.forms.iter().flatten());
    Ok(matrix.reduce(equations, plan, control)? == plan.seeds.len())
}

#[derive(Clone, Copy)]
struct Entry {
    column: u32,
    value: u64,
    start: Option<Wire>,
    /// The last of a chain of products to add to `start`.
    pending: Option<u32>,
}

struct Matrix<'a> {
    field: WordPrime,
    layout: Layout,
    point: &'a [u64],
    circuit: Circuit,
    /// Each ascending by column.
    rows: Vec<Vec<Entry>>,
    column_of: FxHashMap<Term, u32>,
    /// Columns below this are the irreducible terms, which stay.
    kept: u32,
    /// For each column, the rows with an entry in it.
    occupants: Vec<Vec<u32>>,
    products: Vec<([Wire; 2], Option<u32>)>,
    /// By polynomial, and by the shifts of the indices that it contains.
    coefficients: FxHashMap<(&'a Poly, Shift), Wire>,
    shifted_indices: FxHashMap<(usize, i32), Wire>,
}

impl<'a> Matrix<'a> {
    fn new(field: WordPrime, layout: Layout, point: &'a [u64], irreducible: impl Iterator<Item = &'a Term>) -> Self {
        let mut matrix = Self {
            field,
            layout,
            point,
            circuit: Circuit::new(layout),
            rows: Vec::new(),
            column_of: FxHashMap::default(),
            kept: 0,
            occupants: Vec::new(),
            products: Vec::new(),
            coefficients: FxHashMap::default(),
            shifted_indices: FxHashMap::default(),
        };
        irreducible.for_each(|term| _ = matrix.column(term.clone()));
        matrix.kept = matrix.occupants.len() as u32;
        matrix
    }

    /// Enters the plan's equations and then its targets, eliminates, and returns the number of pivots.
    fn reduce(&mut self, equations: &'a Equations, plan: &'a Plan, control: &Control) -> Result<usize> {
        let unshifted = Shift::from_elem(0, equations.indices);
        let seeds = plan.seeds.iter().map(|seed| (&equations.rows[seed.equation], &seed.shift));
        for (combination, shift) in seeds.chain(plan.targets.iter().map(|target| (&target.terms, &unshifted))) {
            control.checkpoint()?;
            self.push(combination, shift);
        }
        let mut unused: Vec<usize> = (0..plan.seeds.len()).collect();
        while let Some((position, column)) = self.cheapest_pivot(&unused) {
            control.checkpoint()?;
            control.check(Limit::Samples, 4 * self.products.len(), "the number of words that one elimination takes")?;
            self.eliminate(unused.swap_remove(position), column);
        }
        Ok(plan.seeds.len() - unused.len())
    }

    fn column(&mut self, term: Term) -> u32 {
        *self.column_of.entry(term).or_insert_with(|| {
            self.occupants.push(Vec::new());
            self.occupants.len() as u32 - 1
        })
    }

    fn push(&mut self, combination: &'a Combination, shift: &Shift) {
        let point = shifted_point(&self.field, self.point, shift);
        let mut row = Vec::new();
        for (term, coefficient) in combination {
            let value = evaluate(coefficient, self.layout, &self.field, &point);
            if value != 0 {
                let column = self.column(term.shifted(shift));
                self.occupants[column as usize].push(self.rows.len() as u32);
                row.push(Entry { column, value, start: Some(self.coefficient(coefficient, shift)), pending: None });
            }
        }
        row.sort_unstable_by_key(|entry| entry.column);
        self.rows.push(row);
    }

    fn coefficient(&mut self, polynomial: &'a Poly, shift: &Shift) -> Wire {
        let occurs = |index: usize| polynomial.terms().iter().any(|term| self.layout.exponent(term.0, index) > 0);
        let shift: Shift =
            shift.iter().enumerate().map(|(index, &step)| if occurs(index) { step } else { 0 }).collect();
        *self.coefficients.entry((polynomial, shift)).or_insert_with_key(|(_, shift)| {
            let mut arguments = self.circuit.variable_wires();
            for (index, &step) in shift.iter().enumerate().filter(|(_, step)| **step != 0) {
                arguments[index] = *self.shifted_indices.entry((index, step)).or_insert_with(|| {
                    let product = [self.circuit.constant(step), self.circuit.constant(1)];
                    self.circuit.sum(Some(index as Wire), &[product])
                });
            }
            self.circuit.polynomial(polynomial.terms().iter().cloned(), &arguments)
        })
    }

    fn reciprocal(&mut self, polynomial: &'a Poly) -> Wire {
        let (wire, minus_one) = (self.coefficient(polynomial, &Shift::new()), self.circuit.constant(-1));
        if wire == self.circuit.constant(1) {
            return wire;
        }
        let negated = self.circuit.negated_inverse(wire);
        self.circuit.product(negated, minus_one)
    }

    /// Adds up an entry, which will not change any more.
    fn wire(&mut self, entry: &Entry) -> Wire {
        let chain = std::iter::successors(entry.pending, |&link| self.products[link as usize].1);
        let products: Vec<[Wire; 2]> = chain.map(|link| self.products[link as usize].0).collect();
        self.circuit.sum(entry.start, &products)
    }

    /// The position among `unused`, and the column, of the pivot that takes the fewest products.
    fn cheapest_pivot(&self, unused: &[usize]) -> Option<(usize, u32)> {
        let mut best: Option<(usize, usize, u32)> = None;
        for (position, &row) in unused.iter().enumerate() {
            let row = &self.rows[row];
            if best.is_some_and(|best| best.0 == 0) {
                break;
            }
            for entry in row.iter().rev().take_while(|entry| entry.column >= self.kept) {
                let cost = (row.len() - 1) * (self.occupants[entry.column as usize].len() - 1);
                if best.is_none_or(|best| cost < best.0) {
                    best = Some((cost, position, entry.column));
                }
            }
        }
        best.map(|(_, position, column)| (position, column))
    }

    fn eliminate(&mut self, pivot_row: usize, column: u32) {
        let (field, mut tail) = (self.field, std::mem::take(&mut self.rows[pivot_row]));
        for entry in &mut tail {
            self.occupants[entry.column as usize].retain(|&row| row as usize != pivot_row);
        }
        let pivot = tail.remove(tail.partition_point(|entry| entry.column < column));
        let pivot_wire = self.wire(&pivot);
        let (inverse, inverse_wire) = (field.neg(&field.inv(&pivot.value)), self.circuit.negated_inverse(pivot_wire));
        let others = std::mem::take(&mut self.occupants[column as usize]);

        // The division goes into the pivot's row or into its column, whichever is shorter.
        let scales_row = tail.len() < others.len();
        let scaled = |matrix: &mut Self, entry: &Entry, is_scaled: bool| {
            let wire = matrix.wire(entry);
            if is_scaled { matrix.circuit.product(wire, inverse_wire) } else { wire }
        };
        let wires: Vec<Wire> = tail.iter().map(|entry| scaled(self, entry, scales_row)).collect();
        for other in others {
            let mut row = std::mem::take(&mut self.rows[other as usize]);
            let entry = row.remove(row.partition_point(|entry| entry.column < column));
            let (multiplier, multiplier_wire) = (field.mul(&entry.value, &inverse), scaled(self, &entry, !scales_row));
            let (mut merged, mut rest) = (Vec::with_capacity(row.len() + tail.len()), row.into_iter().peekable());
            for (source, &wire) in tail.iter().zip(&wires) {
                merged.extend(std::iter::from_fn(|| rest.next_if(|entry| entry.column < source.column)));
                let occupants = &mut self.occupants[source.column as usize];
                let mut entry = rest.next_if(|entry| entry.column == source.column).unwrap_or_else(|| {
                    occupants.push(other);
                    Entry { column: source.column, value: 0, start: None, pending: None }
                });
                entry.value = field.add(&entry.value, &field.mul(&multiplier, &source.value));
                if entry.value == 0 {
                    occupants.retain(|&row| row != other);
                } else {
                    self.products.push(([multiplier_wire, wire], entry.pending));
                    merged.push(Entry { pending: Some(self.products.len() as u32 - 1), ..entry });
                }
            }
            merged.extend(rest);
            self.rows[other as usize] = merged;
        }
    }
}
