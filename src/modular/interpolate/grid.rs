//! Newton interpolation of many polynomials on a staircase of points that is discovered along the way.
//!
//! The point of the exponent vector `e` is `origin + e`, for a random origin. The divided difference of a polynomial
//! at `e` is nonzero exactly when `e` divides one of its monomials, so the staircase is grown a degree at a time, and
//! only above nonzero differences. That takes one sample for each divisor of a monomial, about one a term for the
//! dense numerators met here, and the linear algebra is a triangular pass along each axis.

use std::cmp::Reverse;
use std::ops::Range;

use super::foresight::{Foresight, NARROW_LAYER};
use super::{Attempt, Residues, Sampler, Schedule, line};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::jobs::run_here;
use crate::multivariate::rational::Layout;
use crate::simd::doubles::{Modulus, PRODUCTS_PER_SUM, Sum};
use crate::simd::kernel;
use crate::sort::Arrange;
use crate::univariate::short::times_linear;
use crate::{Control, Result};

/// Polynomials that are transformed together.
const BLOCK: usize = 8;

const ABSENT: u32 = u32::MAX;

/// Polynomials that can be evaluated.
pub(super) trait Source: Sync {
    /// Readies the source for points where only the polynomials `wanted` are asked for, and returns the size of a job.
    fn select(&mut self, wanted: &[usize]) -> usize;

    /// At each point, a fixed random combination of all the polynomials, and then the selected ones.
    fn evaluate(&self, points: &[u64]) -> Attempt<Vec<u64>>;

    /// The variables that the polynomials may hold, if further points cost nothing until a replay is full.
    fn looks_ahead(&self) -> Option<Vec<usize>> {
        None
    }

    /// Whether this rank keeps the polynomials of a block. The others come out as zero.
    fn keeps(&self, _block: usize) -> bool {
        true
    }
}

/// The polynomials of `source`, whose total degrees are given.
pub(super) fn interpolate(
    source: &mut dyn Source,
    degrees: &[usize],
    layout: Layout,
    field: &WordPrime,
    sampler: &mut Sampler,
    stage: &'static str,
) -> Attempt<Vec<Residues>> {
    let variables = layout.count();
    let mut order: Vec<usize> = (0..degrees.len()).collect();
    order.arrange_by_key(|&polynomial| Reverse(degrees[polynomial]));
    let groups: Vec<&[usize]> = order.chunks(BLOCK).collect();
    let mut blocks: Vec<Vec<[u64; BLOCK]>> = vec![Vec::new(); groups.len()];
    let Some(top) = degrees.iter().copied().max() else { return Ok(Vec::new()) };
    let kept: Vec<bool> = (0..groups.len()).map(|block| source.keeps(block)).collect();
    let origin = sampler.point(field, variables);
    let mut foresight = source.looks_ahead().map(|free| Foresight::new(*field, origin.clone(), free));
    let mut grid = Grid::new(field, origin, top);
    let mut selection = Selection { source, order: &order, width: 0, points_per_job: 0, variables, stage };

    let mut held = 0;
    let mut layer = 0..0;
    for degree in 0..=top {
        let mut candidates = grid.candidates(layer.clone(), degree == 0);
        if let Some(foresight) = foresight.as_ref().filter(|_| degree > 0) {
            candidates.retain(|candidate| foresight.free.contains(&candidate.variable));
        }
        let alive = groups.iter().take_while(|group| degrees[group[0]] >= degree).count();
        let width = order.len().min(alive * BLOCK);
        let mut growing: Vec<_> = blocks[..alive].iter_mut().enumerate().filter(|block| kept[block.0]).collect();
        let growth = width.min(growing.len() * BLOCK) + 3 * variables;
        held += candidates.len() * growth;
        sampler.check_samples(held)?;
        growing.iter_mut().for_each(|(_, block)| block.reserve_exact(candidates.len()));
        let points = grid.points(&candidates);
        let is_narrow = candidates.len() <= NARROW_LAYER;
        let mut candidates = candidates.into_iter();
        let mut take = |values: &[u64]| {
            if !grid.admit(candidates.next().expect("a value for each candidate"), values[0]) {
                held -= growth;
                return;
            }
            for (number, block) in &mut growing {
                let values = &values[1 + *number * BLOCK..];
                let padded = || std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(0));
                block.push(values.first_chunk().copied().unwrap_or_else(padded));
            }
        };
        match foresight.as_mut().filter(|_| is_narrow) {
            Some(foresight) => {
                let batch = foresight.batch(points.chunks(variables).map(Vec::from).collect(), top - degree);
                let flat = batch.concat();
                let mut batch = batch.into_iter();
                let mut remember = |values: &[u64]| foresight.known.extend(batch.next().zip(Some(values.to_vec())));
                selection.evaluate(&flat, width, sampler, &mut remember)?;
                points.chunks(variables).for_each(|point| take(&foresight.known.remove(point).expect("it is known")));
            }
            None => selection.evaluate(&points, width, sampler, &mut take)?,
        }
        layer = layer.end..grid.len();
    }

    let mut polynomials = vec![Residues::default(); degrees.len()];
    for (polynomial, residues) in order.into_iter().zip(grid.coefficients(blocks, layout, sampler.control)?) {
        polynomials[polynomial] = residues;
    }
    Ok(polynomials)
}

/// A source, and how many of its polynomials, from the highest degree down, it is asked for.
struct Selection<'a> {
    source: &'a mut dyn Source,
    order: &'a [usize],
    width: usize,
    points_per_job: usize,
    variables: usize,
    stage: &'static str,
}

impl Selection<'_> {
    /// Hands `take` the values at each point: of the random combination, and of at least `width` polynomials.
    fn evaluate(
        &mut self,
        points: &[u64],
        width: usize,
        sampler: &mut Sampler,
        take: &mut dyn FnMut(&[u64]),
    ) -> Attempt<()> {
        if points.is_empty() {
            return Ok(());
        }
        // Selecting compiles the circuit again, which costs about as much as a replay.
        let is_close_enough = sampler.schedule == Schedule::Thrifty && width <= self.width && 2 * width > self.width;
        if width != self.width && !is_close_enough {
            self.points_per_job = self.source.select(&self.order[..width]);
            self.width = width;
        }
        let jobs: Vec<&[u64]> = points.chunks(self.points_per_job * self.variables).collect();
        let source = &*self.source;
        let words = self.points_per_job * (1 + self.width);
        let mut take_all = |values: Vec<u64>| values.chunks(1 + self.width).for_each(&mut *take);
        sampler.run(self.stage, jobs.len(), words, &|job| source.evaluate(jobs[job]), &mut take_all)
    }
}

/// The point one step from `parent` along `variable`; the origin has no parent.
#[derive(Clone, Copy)]
struct Candidate {
    parent: u32,
    variable: usize,
}

/// The staircase so far, in order of degree.
struct Grid<'a> {
    field: &'a WordPrime,
    /// For each `k`, the weights of the nodes `k` down to 0 in the divided difference over them.
    weights: Vec<Vec<u64>>,
    columns: Vec<Column>,
}

/// What each point has in one variable. Kept apart from the others, since a walk along an axis reads just this.
#[derive(Default)]
struct Column {
    origin: u64,
    exponents: Vec<u32>,
    below: Vec<u32>,
    above: Vec<u32>,
    /// The random combination, differenced along the earlier variables.
    differences: Vec<u64>,
}

impl<'a> Grid<'a> {
    fn new(field: &'a WordPrime, origin: Vec<u64>, degree: usize) -> Self {
        let inverse_factorials = line::inverse_factorials(field, degree);
        let weight = |k: usize, distance: usize| {
            let weight = field.mul(&inverse_factorials[distance], &inverse_factorials[k - distance]);
            if distance % 2 == 1 { field.neg(&weight) } else { weight }
        };
        let weights = (0..=degree).map(|k| (0..=k).map(|distance| weight(k, distance)).collect()).collect();
        let columns = origin.into_iter().map(|origin| Column { origin, ..Column::default() }).collect();
        Self { field, weights, columns }
    }

    fn len(&self) -> usize {
        self.columns[0].above.len()
    }

    fn exponent(&self, candidate: Candidate, variable: usize) -> u32 {
        if candidate.parent == ABSENT {
            return 0;
        }
        self.columns[variable].exponents[candidate.parent as usize] + u32::from(variable == candidate.variable)
    }

    /// The point one step back from a candidate along `variable`.
    fn predecessor(&self, candidate: Candidate, variable: usize) -> u32 {
        if variable == candidate.variable || candidate.parent == ABSENT {
            return candidate.parent;
        }
        match self.columns[variable].below[candidate.parent as usize] {
            ABSENT => ABSENT,
            corner => self.columns[candidate.variable].above[corner as usize],
        }
    }

    /// The points of the next degree whose predecessors are all on the staircase.
    fn candidates(&self, layer: Range<usize>, is_first: bool) -> Vec<Candidate> {
        if is_first {
            return vec![Candidate { parent: ABSENT, variable: 0 }];
        }
        let mut candidates = Vec::new();
        for parent in layer {
            let occurs = |variable: &usize| self.columns[*variable].exponents[parent] > 0;
            let last = (0..self.columns.len()).rfind(occurs).unwrap_or(0);
            let children = (last..self.columns.len()).map(|variable| Candidate { parent: parent as u32, variable });
            candidates.extend(children.filter(|&child| {
                (0..child.variable).filter(occurs).all(|other| self.predecessor(child, other) != ABSENT)
            }));
        }
        candidates
    }

    fn points(&self, candidates: &[Candidate]) -> Vec<u64> {
        let mut points = Vec::with_capacity(candidates.len() * self.columns.len());
        for &candidate in candidates {
            for (variable, column) in self.columns.iter().enumerate() {
                points.push(self.field.add(&column.origin, &self.exponent(candidate, variable).into()));
            }
        }
        points
    }

    /// Adds the candidate unless the divided difference of the random combination vanishes there.
    fn admit(&mut self, candidate: Candidate, value: u64) -> bool {
        let (point, mut difference) = (self.len(), value);
        for variable in 0..self.columns.len() {
            let (exponent, predecessor) = (self.exponent(candidate, variable), self.predecessor(candidate, variable));
            let column = &mut self.columns[variable];
            column.exponents.push(exponent);
            column.below.push(predecessor);
            column.differences.push(difference);
            if exponent > 0 {
                let (mut at, mut sum) = (point, 0);
                for &weight in &self.weights[exponent as usize] {
                    sum += u128::from(weight) * u128::from(column.differences[at]);
                    at = column.below[at] as usize;
                }
                difference = self.field.reduce(sum);
            }
        }
        for column in &mut self.columns {
            if difference == 0 {
                column.exponents.pop();
                column.below.pop();
                column.differences.pop();
                continue;
            }
            column.above.push(ABSENT);
            if let Some(above) = column.above.get_mut(column.below[point] as usize) {
                *above = point as u32;
            }
        }
        difference != 0
    }

    /// The polynomials that take the values in `blocks`, lane after lane.
    fn coefficients(self, blocks: Vec<Vec<[u64; BLOCK]>>, layout: Layout, control: &Control) -> Result<Vec<Residues>> {
        let mut monomials = vec![0; self.len()];
        let tops = self.columns.iter().map(|column| column.exponents.iter().copied().max().unwrap_or(0));
        layout.pack(&tops.collect::<Vec<_>>())?;
        for (variable, column) in self.columns.iter().enumerate() {
            for (monomial, &exponent) in monomials.iter_mut().zip(&column.exponents) {
                *monomial += layout.power(variable, exponent);
            }
        }
        let mut descending: Vec<u32> = (0..monomials.len() as u32).collect();
        // Each layer is in order already, which the stable sort exploits.
        descending.sort_by_key(|&point| Reverse(monomials[point as usize]));
        let (modulus, axes) = (Modulus::new(self.field.modulus()), self.axes());
        let results = run_here(control, blocks.len(), &|block| {
            let mut values = load(&blocks[block], modulus);
            for axis in &axes {
                control.checkpoint()?;
                transform(axis, &mut values, modulus);
            }
            let mut lanes = vec![Residues::default(); BLOCK];
            for (point, values) in descending.iter().filter_map(|&point| Some((point, values.get(point as usize)?))) {
                for (lane, &value) in lanes.iter_mut().zip(values).filter(|(_, value)| **value != 0.0) {
                    lane.monomials.push(monomials[point as usize]);
                    lane.coefficients.push(modulus.store(value));
                }
            }
            Ok(lanes)
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    /// The passes that turn values into divided differences, and then those into coefficients.
    fn axes(self) -> Vec<Axis> {
        let (field, modulus) = (self.field, Modulus::new(self.field.modulus()));
        let (mut to_newton, mut to_monomials) = (Vec::new(), Vec::new());
        for Column { origin, exponents, below, above, .. } in self.columns {
            let top = exponents.iter().copied().max().unwrap_or(0) as usize;
            if top == 0 {
                continue;
            }
            let weights =
                self.weights[..=top].iter().map(|row| row.iter().map(|&w| modulus.load(w)).collect()).collect();
            to_newton.push(Axis { exponents: exponents.clone(), next: below, weights, is_upward: false });

            let (mut weights, mut newton) = (vec![Vec::new(); top + 1], vec![1]);
            for k in 0..=top {
                weights.iter_mut().zip(&newton).for_each(|(weights, &c)| weights.push(modulus.load(c)));
                newton = times_linear(field, &newton, &field.add(&origin, &(k as u64)));
            }
            to_monomials.push(Axis { exponents, next: above, weights, is_upward: true });
        }
        to_newton.extend(to_monomials);
        to_newton
    }
}

/// A triangular map along one variable: each entry becomes a weighted sum of itself and those that follow it.
struct Axis {
    exponents: Vec<u32>,
    next: Vec<u32>,
    /// By the entry's exponent, then by distance.
    weights: Vec<Vec<f64>>,
    is_upward: bool,
}

kernel! {
    fn load(_lanes, residues: &'a [[u64; BLOCK]], modulus: Modulus) -> Vec<[f64; BLOCK]> {
        let mut values = vec![[0.0; BLOCK]; residues.len()];
        for (value, &residue) in values.as_flattened_mut().iter_mut().zip(residues.as_flattened()) {
            *value = modulus.load(residue);
        }
        values
    }

    fn transform(_lanes, axis: &'a Axis, values: &'a mut [[f64; BLOCK]], modulus: Modulus) {
        let count = values.len();
        for step in 0..count {
            // An entry is overwritten only after all that read it.
            let point = if axis.is_upward { step } else { count - 1 - step };
            if axis.next[point] as usize >= count {
                continue;
            }
            let (mut at, mut value) = (point, [0.0; BLOCK]);
            for weights in axis.weights[axis.exponents[point] as usize].chunks(PRODUCTS_PER_SUM) {
                let mut sum = Sum::new(value);
                for &weight in weights {
                    let Some(entry) = values.get(at) else { break };
                    sum.add_product(entry, &[weight; BLOCK]);
                    at = axis.next[at] as usize;
                }
                value = sum.reduced(modulus);
                if at >= count {
                    break;
                }
            }
            values[point] = value;
        }
    }
}
