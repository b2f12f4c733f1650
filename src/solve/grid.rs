//! Values in several indices, from the equations that lie within a box.
//!
//! The box starts at the boundaries and ends at the last index mentioned. Most values follow from one equation in
//! which all the others are known, which needs no elimination. While a target stays open the box is widened, as far
//! as the shifts could carry a dependence, and what is left at the end is eliminated.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::instances::Instances;
use super::problem::{Equation, Problem};
use super::store::{self, Form, Index, Point};
use crate::{Control, Limit, Result, check_memory};

/// So many equations are eliminated in well under a second, to find a contradiction or to spare a wider box.
const FEW_EQUATIONS: usize = 4000;

/// What an equation takes while it waits.
const WAITING_BYTES: usize = 256;

pub(super) fn values(problem: &Problem, targets: &[Equation], control: &Control) -> Result<Vec<Form>> {
    let positions = 0..problem.indices();
    let ends: Vec<_> = positions.clone().map(|position| ends(problem, targets, position)).collect();
    let extent = ends.iter().map(|(low, high)| high - low).sum::<IBig>();
    let widest = |position: usize| {
        let span = |equation: &Equation| Some(equation.offsets(position).max()? - equation.offsets(position).min()?);
        let others = &extent - (&ends[position].1 - &ends[position].0);
        problem.recurrences.iter().filter_map(span).max().unwrap_or_default() * (others + 1)
    };
    let widest: Vec<IBig> = positions.map(widest).collect();
    let mut instances = Instances::new(problem, control);
    let mut margin = IBig::ZERO;
    loop {
        let widened = |position: usize| {
            let (low, high) = &ends[position];
            let more = (&widest[position]).min(&margin);
            (if negative_ends(problem, position).next().is_some() { low - more } else { low.clone() }, high + more)
        };
        let families = families(problem, &Vec::from_iter((0..ends.len()).map(widened)), control)?;
        let left = propagate(&families, &mut instances)?;
        let is_last = widest.iter().all(|widest| *widest <= margin);
        let values = instances.values(targets)?;
        let is_done = values.iter().all(store::is_determined);
        if is_done && left.len() > FEW_EQUATIONS {
            return Ok(values);
        }
        if is_done || is_last || margin.is_zero() && left.len() <= FEW_EQUATIONS {
            let before = (!is_done && !is_last).then(|| instances.store.clone());
            for (family, number) in left {
                instances.impose(families[family].equation, &families[family].indices(number))?;
            }
            let values = instances.values(targets)?;
            match before.filter(|_| !values.iter().all(store::is_determined)) {
                Some(before) => instances.store = before,
                None => return Ok(values),
            }
        }
        margin = (margin * 2u8).max(4.into());
    }
}

/// Where the equations that hold only below zero in this position end. The box then reaches that way too.
fn negative_ends(problem: &Problem, position: usize) -> impl Iterator<Item = IBig> {
    problem.initial.iter().chain(&problem.recurrences).flat_map(move |equation| {
        let arguments = equation.unknowns().map(move |unknown| &unknown.arguments[position]);
        arguments.filter_map(|argument| Some(equation.bounds[argument.index?].negative_end()? + &argument.offset))
    })
}

/// The first and the last index of the box in one position.
fn ends(problem: &Problem, targets: &[Equation], position: usize) -> (IBig, IBig) {
    let mut fixed = Vec::new();
    let mut starts = Vec::new();
    let mut has_boundary = false;
    for equation in &problem.initial {
        let is_boundary = !equation.unknowns().all(|unknown| unknown.is_fixed());
        for argument in equation.unknowns().map(|unknown| &unknown.arguments[position]) {
            has_boundary |= is_boundary && argument.index.is_none();
            match argument.index {
                None => fixed.push(argument.offset.clone()),
                Some(index) => starts.push(equation.bounds[index].least.clone().unwrap_or_default()),
            }
        }
    }
    // A boundary across this position is where the box starts, unless another is said to run from before it.
    starts.retain(|start| !has_boundary || *start < IBig::ZERO);
    starts.extend(negative_ends(problem, position));
    starts.extend(fixed.is_empty().then_some(IBig::ZERO));
    fixed.extend(targets.iter().flat_map(|target| target.offsets(position)).cloned());
    let low = fixed.iter().chain(&starts).min().cloned().unwrap_or_default();
    let high = fixed.into_iter().max().unwrap_or_else(|| low.clone());
    (low, high)
}

/// An equation at all the points of a box.
struct Family<'a> {
    equation: &'a Equation,
    /// For each index, its first value and how many it takes.
    ranges: Vec<(IBig, usize)>,
    count: usize,
}

impl Family<'_> {
    fn indices(&self, mut number: usize) -> Index {
        let mut indices: Index = self.ranges.iter().map(|range| range.0.clone()).collect();
        for (index, (_, count)) in indices.iter_mut().zip(&self.ranges).rev() {
            *index += number % count;
            number /= count;
        }
        indices
    }
}

/// The boundaries first, and among them those that give one value.
fn families<'a>(problem: &'a Problem, ends: &[(IBig, IBig)], control: &Control) -> Result<Vec<Family<'a>>> {
    let mut families = Vec::new();
    for (number, equation) in problem.initial.iter().chain(&problem.recurrences).enumerate() {
        let range = |index: usize| {
            let mut bounds = equation.bounds[index].clone();
            if number < problem.initial.len() && bounds.negative_end().is_none() {
                bounds.least.get_or_insert_default();
            }
            let mut is_running = false;
            for (argument, (low, high)) in equation.unknowns().flat_map(|unknown| unknown.arguments.iter().zip(ends)) {
                if argument.index == Some(index) {
                    is_running = true;
                    bounds.raise(low - &argument.offset);
                    bounds.lower(high - &argument.offset);
                }
            }
            equation.vanished_start(index).into_iter().for_each(|start| bounds.raise(&ends[index].0 - start));
            bounds.least.zip(bounds.greatest).filter(|_| is_running).map_or((IBig::ZERO, 1), |(least, greatest)| {
                let count = (greatest - &least + 1u8).max(IBig::ZERO);
                (least, usize::try_from(count).unwrap_or(usize::MAX))
            })
        };
        let ranges: Vec<_> = (0..ends.len()).map(range).collect();
        let count = ranges.iter().fold(1, |count: usize, range| count.saturating_mul(range.1));
        families.push(Family { equation, ranges, count });
    }
    let bytes =
        families.iter().fold(0, |sum: usize, family| sum.saturating_add(family.count.saturating_mul(WAITING_BYTES)));
    control.check(Limit::Size, bytes, "the size in bytes of the table of values")?;
    check_memory(bytes)?;
    Ok(families)
}

/// Imposes each equation once it has at most one open value, and returns those that never do.
fn propagate(families: &[Family], instances: &mut Instances) -> Result<Vec<(usize, usize)>> {
    let mut waiting: FxHashMap<Point, Vec<usize>> = FxHashMap::default();
    let mut deferred: Vec<Option<(usize, usize)>> = Vec::new();
    for instance in
        families.iter().enumerate().flat_map(|(family, own)| (0..own.count).map(move |number| (family, number)))
    {
        deferred.push(Some(instance));
        let new = deferred.len() - 1;
        let mut ready = vec![new];
        let mut is_first_try = true;
        while let Some(slot) = ready.pop() {
            let Some((family, number)) = deferred[slot] else { continue };
            let equation = families[family].equation;
            let at = families[family].indices(number);
            let form = instances.form(equation, &at)?.unwrap_or_default();
            let form = instances.store.reduce(form, &instances.scalars)?;
            let open: Vec<_> = form.iter().filter_map(|term| term.0.clone()).collect();
            if open.len() <= 1 {
                deferred[slot] = None;
                if !instances.store.impose(form, &instances.scalars)? {
                    return Err(instances.contradiction(equation, &at)?);
                }
                ready.extend(open.first().and_then(|point| waiting.remove(point)).unwrap_or_default());
            } else if is_first_try {
                open.into_iter().for_each(|point| waiting.entry(point).or_default().push(slot));
            }
            is_first_try = false;
        }
    }
    Ok(deferred.into_iter().flatten().collect())
}
