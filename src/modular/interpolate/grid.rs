//! Newton interpolation of many polynomials on a staircase of points that is discovered along the way.
//!
//! The point of the exponent vector `e` is `origin + e`, for a random origin. The divided difference of a polynomial
//! at `e` is nonzero exactly when `e` divides one of its monomials, so the staircase is grown a degree at a time, and
//! only above nonzero differences. That takes one sample for each divisor of a monomial, about one a term for the
//! dense numerators met here, and the linear algebra is a triangular pass along each axis.

use std::cmp::Reverse;
use std::ops::Range;

use super::lanes::{Modulus, PRODUCTS_PER_SUM, Sum};
use super::{Attempt, Residues, Sampler, line};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::jobs::run_jobs;
use crate::multivariate::rational::Layout;
use crate::simd::kernel;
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
    order.sort_by_key(|&polynomial| Reverse(degrees[polynomial]));
    let groups: Vec<&[usize]> = order.chunks(BLOCK).collect();
    let mut blocks: Vec<Vec<[u64; BLOCK]>> = vec![Vec::new(); groups.len()];
    let Some(top) = degrees.iter().copied().max() else { return Ok(Vec::new()) };
    let mut grid = Grid::new(field, sampler.point(field, variables), top);
    let (mut selected, mut job_size) = (0, 0);

    let mut layer = 0..0;
    for degree in 0..=top {
        let candidates = grid.candidates(layer.clone(), degree == 0);
        let alive = groups.iter().take_while(|group| degrees[group[0]] >= degree).count();
        let width = order.len().min(alive * BLOCK);
        let held = blocks.iter().map(Vec::len).sum::<usize>() * BLOCK + grid.len() * 3 * variables;
        sampler.check_samples(held + candidates.len() * (width + 3 * variables))?;
        if width != selected {
            (selected, job_size) = (width, source.select(&order[..width]));
        }
        blocks[..alive].iter_mut().for_each(|block| block.reserve_exact(candidates.len()));
        let points = grid.points(&candidates);
        let jobs: Vec<&[u64]> = points.chunks(job_size * variables).collect();
        let mut candidates = candidates.into_iter();
        sampler.run(stage, jobs.len(), &|job| source.evaluate(jobs[job]), &mut |values: Vec<u64>| {
            for (values, candidate) in values.chunks(1 + width).zip(candidates.by_ref()) {
                if grid.admit(candidate, values[0]) {
                    for (block, values) in blocks.iter_mut().zip(values[1..].chunks(BLOCK)) {
                        let padded = || std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(0));
                        block.push(values.try_into().unwrap_or_else(|_| padded()));
                    }
                }
            }
        })?;
        layer = layer.end..grid.len();
    }

    let mut polynomials = vec![Residues::default(); degrees.len()];
    for (polynomial, residues) in order.into_iter().zip(grid.coefficients(blocks, layout, sampler.control)?) {
        polynomials[polynomial] = residues;
    }
    Ok(polynomials)
}

/// The point one step from `parent` along `variable`; the origin has no parent.
#[derive(Clone, Copy)]
struct Candidate {
    parent: u32,
    variable: usize,
}

/// The staircase so far, in order of degree. Each table has a row for each point and a column for each variable.
struct Grid<'a> {
    field: &'a WordPrime,
    origin: Vec<u64>,
    /// For each `k`, the weights of the nodes `k` down to 0 in the divided difference over them.
    weights: Vec<Vec<u64>>,
    exponents: Vec<u32>,
    below: Vec<u32>,
    above: Vec<u32>,
    /// The random combination, differenced along the variables before the column's.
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
        let [exponents, below, above] = Default::default();
        Self { field, origin, weights, exponents, below, above, differences: Vec::new() }
    }

    fn len(&self) -> usize {
        self.exponents.len() / self.origin.len()
    }

    fn row<'t, T>(&self, table: &'t [T], point: usize) -> &'t [T] {
        &table[point * self.origin.len()..][..self.origin.len()]
    }

    fn exponent(&self, candidate: Candidate, variable: usize) -> u32 {
        if candidate.parent == ABSENT {
            return 0;
        }
        self.row(&self.exponents, candidate.parent as usize)[variable] + u32::from(variable == candidate.variable)
    }

    /// The point one step back from a candidate along `variable`.
    fn predecessor(&self, candidate: Candidate, variable: usize) -> u32 {
        if variable == candidate.variable || candidate.parent == ABSENT {
            return candidate.parent;
        }
        match self.row(&self.below, candidate.parent as usize)[variable] {
            ABSENT => ABSENT,
            corner => self.row(&self.above, corner as usize)[candidate.variable],
        }
    }

    /// The points of the next degree whose predecessors are all on the staircase.
    fn candidates(&self, layer: Range<usize>, is_first: bool) -> Vec<Candidate> {
        if is_first {
            return vec![Candidate { parent: ABSENT, variable: 0 }];
        }
        let mut candidates = Vec::new();
        for parent in layer {
            let exponents = self.row(&self.exponents, parent);
            let last = exponents.iter().rposition(|&exponent| exponent > 0).unwrap_or(0);
            let children = (last..exponents.len()).map(|variable| Candidate { parent: parent as u32, variable });
            candidates.extend(children.filter(|&child| {
                (0..child.variable).all(|other| exponents[other] == 0 || self.predecessor(child, other) != ABSENT)
            }));
        }
        candidates
    }

    fn points(&self, candidates: &[Candidate]) -> Vec<u64> {
        let mut points = Vec::with_capacity(candidates.len() * self.origin.len());
        for &candidate in candidates {
            let coordinate = |(variable, &start)| self.field.add(&start, &self.exponent(candidate, variable).into());
            points.extend(self.origin.iter().enumerate().map(coordinate));
        }
        points
    }

    /// Adds the candidate unless the divided difference of the random combination vanishes there.
    fn admit(&mut self, candidate: Candidate, value: u64) -> bool {
        let (variables, point) = (self.origin.len(), self.len());
        let mut difference = value;
        for variable in 0..variables {
            let (exponent, predecessor) = (self.exponent(candidate, variable), self.predecessor(candidate, variable));
            self.exponents.push(exponent);
            self.below.push(predecessor);
            self.differences.push(difference);
            if exponent > 0 {
                let (mut at, mut sum) = (point, 0);
                for &weight in &self.weights[exponent as usize] {
                    sum += u128::from(weight) * u128::from(self.differences[at * variables + variable]);
                    at = self.below[at * variables + variable] as usize;
                }
                difference = self.field.reduce(sum);
            }
        }
        if difference == 0 {
            self.exponents.truncate(point * variables);
            self.below.truncate(point * variables);
            self.differences.truncate(point * variables);
            return false;
        }
        self.above.resize(self.below.len(), ABSENT);
        for (variable, &predecessor) in self.below[point * variables..].iter().enumerate() {
            if predecessor != ABSENT {
                self.above[predecessor as usize * variables + variable] = point as u32;
            }
        }
        true
    }

    /// The polynomials that take the values in `blocks`, lane after lane.
    fn coefficients(self, blocks: Vec<Vec<[u64; BLOCK]>>, layout: Layout, control: &Control) -> Result<Vec<Residues>> {
        let monomials = self.exponents.chunks(layout.count()).map(|exponents| layout.pack(exponents));
        let monomials = monomials.collect::<Result<Vec<_>>>()?;
        let mut descending: Vec<u32> = (0..monomials.len() as u32).collect();
        // Each layer is in order already, which the stable sort exploits.
        descending.sort_by_key(|&point| Reverse(monomials[point as usize]));
        let (axes, modulus) = (self.axes(), Modulus::new(self.field));
        drop(self);
        let results = run_jobs(control, blocks.len(), &|block| {
            let mut values = load(&blocks[block], modulus);
            for axis in &axes {
                control.checkpoint()?;
                transform(axis, &mut values, modulus);
            }
            let mut lanes = vec![Vec::new(); BLOCK];
            for (point, values) in descending.iter().filter_map(|&point| Some((point, values.get(point as usize)?))) {
                for (lane, &value) in lanes.iter_mut().zip(values).filter(|(_, value)| **value != 0.0) {
                    lane.push((point, modulus.store(value)));
                }
            }
            Ok(lanes)
        })?;
        drop(blocks);
        let polynomial = |pairs: Vec<(u32, u64)>| {
            let (monomials, coefficients) = pairs.into_iter().map(|(point, c)| (monomials[point as usize], c)).unzip();
            Residues { monomials, coefficients }
        };
        Ok(results.into_iter().flatten().map(polynomial).collect())
    }

    /// The passes that turn values into divided differences, and then those into coefficients.
    fn axes(&self) -> Vec<Axis> {
        let (field, modulus, variables) = (self.field, Modulus::new(self.field), self.origin.len());
        let (mut to_newton, mut to_monomials) = (Vec::new(), Vec::new());
        for (variable, &start) in self.origin.iter().enumerate() {
            let column = |table: &[u32]| table.iter().skip(variable).step_by(variables).copied().collect::<Vec<_>>();
            let exponents = column(&self.exponents);
            let top = exponents.iter().copied().max().unwrap_or(0) as usize;
            if top == 0 {
                continue;
            }
            let weights =
                self.weights[..=top].iter().map(|row| row.iter().map(|&w| modulus.load(w)).collect()).collect();
            to_newton.push(Axis { exponents: exponents.clone(), next: column(&self.below), weights, is_upward: false });

            let (mut weights, mut newton) = (vec![Vec::new(); top + 1], vec![1]);
            for k in 0..=top {
                weights.iter_mut().zip(&newton).for_each(|(weights, &c)| weights.push(modulus.load(c)));
                newton = times_linear(field, &newton, &field.add(&start, &(k as u64)));
            }
            to_monomials.push(Axis { exponents, next: column(&self.above), weights, is_upward: true });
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
