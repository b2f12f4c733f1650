//! Values in one index: a walk forwards from the first value given, and then backwards if one before it is wanted.
//!
//! An equation holds wherever its terms lie between the least index mentioned and the end of the walk. So
//! `a(n) = n*a(n-1)` agrees with `a(0) = 1` until `a(-1)` is asked for.

use dashu_base::{SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashSet;

use super::companion::{Companion, Component};
use super::far;
use super::instances::Instances;
use super::problem::{Bounds, Equation, Problem};
use super::schedule::Schedule;
use super::store::{self, Form, Point};
use crate::multivariate::rational::Fraction;
use crate::sort::Arrange;
use crate::{Control, Error, ErrorKind, Limit, Result};

/// A step through the store costs about so many units of the limit `size`, which count word operations in a jump.
const STEP_COST: u8 = 16;

pub(super) fn values(problem: &Problem, targets: &[Equation], control: &Control) -> Result<Vec<Form>> {
    let base = problem.base();
    let unknowns = problem.initial.iter().chain(targets).flat_map(Equation::unknowns);
    let wanted = unknowns.map(|unknown| (unknown.function, unknown.arguments[0].offset.clone()));
    let (mut ahead, behind): (Vec<_>, Vec<_>) = wanted.partition(|(_, index)| *index >= base);
    if !behind.is_empty() {
        // The walk backwards starts from these.
        let reach = problem.recurrences.iter().map(span).max().unwrap_or(0);
        let functions = problem.names.functions.len();
        control.check(Limit::Expansion, reach * functions, "the number of values in a state")?;
        ahead.extend(
            (0..functions).flat_map(|function| (0..reach).map(|step| (function, &base + step)).collect::<Vec<_>>()),
        );
    }
    let mut instances = Instances::new(problem, control);
    let kept = ahead.iter().chain(&behind).map(|(function, index)| instances.point(*function, index.clone())).collect();
    let least = behind.iter().map(|(_, index)| index).min().unwrap_or(&base);
    Walk::new(&mut instances, 1, least, &kept)?.run(&ahead, &problem.initial)?;
    if !behind.is_empty() {
        Walk::new(&mut instances, -1, least, &kept)?.run(&behind, &[]).map_err(|error| match error.kind() {
            ErrorKind::Input => Error::input(format!("{error}; the recurrence cannot run backwards past that")),
            _ => error,
        })?;
    }
    instances.values(targets)
}

/// The distance between an equation's first and last terms.
pub(super) fn span(equation: &Equation) -> usize {
    let ends = equation.offsets(0).max().zip(equation.offsets(0).min());
    ends.and_then(|(last, first)| usize::try_from(last - first).ok()).unwrap_or(0)
}

/// The indices at which a walk from `base` in this direction takes an equation. No index below `least` is mentioned.
pub(super) fn domain(equation: &Equation, base: &IBig, least: &IBig, step: i64) -> Bounds {
    let lowest = equation.unknowns().map(|unknown| &unknown.arguments[0].offset).min();
    let first = base - lowest.cloned().unwrap_or_default();
    let mut bounds = equation.bounds[0].clone();
    equation.vanished_start(0).into_iter().for_each(|start| bounds.raise(least - start));
    if step > 0 {
        bounds.raise(first)
    } else {
        bounds.lower(first - 1)
    }
    bounds
}

struct Walk<'a, 'b> {
    instances: &'b mut Instances<'a>,
    schedule: Schedule,
    companion: Option<Companion>,
    shortest_jump: Option<usize>,
    /// For each equation.
    domains: Vec<Bounds>,
    /// The values that are never forgotten.
    kept: &'b FxHashSet<Point>,
}

impl<'a, 'b> Walk<'a, 'b> {
    fn new(instances: &'b mut Instances<'a>, step: i64, least: &IBig, kept: &'b FxHashSet<Point>) -> Result<Self> {
        let problem = instances.problem;
        let integers = problem.integers(instances.scalars.control);
        let schedule = Schedule::new(problem, step, &integers)?;
        let companion = Companion::new(problem, &schedule, &integers)?;
        let base = problem.base();
        let domains = problem.recurrences.iter().map(|equation| domain(equation, &base, least, step)).collect();
        let shortest_jump = companion.as_ref().and_then(|companion| far::shortest(companion, &instances.scalars));
        Ok(Self { instances, schedule, companion, shortest_jump, domains, kept })
    }

    /// Passes all the `wanted` values, and imposes each initial value as soon as the equations have had their say.
    fn run(&mut self, wanted: &[(usize, IBig)], initial: &[Equation]) -> Result<()> {
        let schedule = &self.schedule;
        let time_of = |equation: &Equation| {
            equation.unknowns().map(|each| schedule.time_of_value(each.function, &each.arguments[0].offset)).max()
        };
        let mut initial: Vec<_> = initial.iter().map(|equation| (time_of(equation), equation)).collect();
        initial.arrange_by(|a, b| a.0.cmp(&b.0));
        let mut initial = initial.into_iter().peekable();
        let mut stops: Vec<_> =
            wanted.iter().map(|(function, index)| schedule.time_of_value(*function, index)).collect();
        stops.arrange();
        if self.companion.is_none() {
            // Later equations may yet decide earlier values.
            stops.extend(stops.last().map(|last| last + schedule.depths.iter().sum::<usize>()));
        }
        let start = |(number, domain): (usize, &Bounds)| {
            let first = if schedule.step > 0 { &domain.least } else { &domain.greatest };
            first.as_ref().map(|first| schedule.time_of_equation(number, first))
        };
        let mut time = self.domains.iter().enumerate().filter_map(start).min();
        for stop in stops {
            if let Some(time) = &mut time {
                self.pass(time, &stop)?;
            }
            while let Some((_, equation)) = initial.next_if(|(time, _)| time.as_ref().is_none_or(|time| *time <= stop))
            {
                self.instances.impose(equation, &[])?;
            }
        }
        initial.try_for_each(|(_, equation)| self.instances.impose(equation, &[]))
    }

    /// Goes on until `time` is past `stop`.
    fn pass(&mut self, time: &mut IBig, stop: &IBig) -> Result<()> {
        let mut pause = 0;
        while *time <= *stop {
            if pause == 0 {
                let length = (stop - &*time).unsigned_abs();
                // Enough to pass a coefficient that vanishes.
                pause = self.schedule.depths.iter().sum::<usize>() + 2;
                match self.shortest_jump.filter(|&shortest| length >= shortest.into()) {
                    Some(shortest) => {
                        let done = self.jump(time, &length)?;
                        pause += if done < shortest.into() { shortest } else { 0 };
                        *time += done;
                    }
                    None => self.check_steps(&length)?,
                }
            }
            self.step(time)?;
            *time += 1;
            pause -= 1;
        }
        Ok(())
    }

    fn check_steps(&self, steps: &UBig) -> Result<()> {
        self.instances.scalars.control.check(Limit::Size, steps * STEP_COST, "the work of the single steps")
    }

    fn step(&mut self, time: &IBig) -> Result<()> {
        self.instances.scalars.control.checkpoint()?;
        for (number, equation) in self.instances.problem.recurrences.iter().enumerate() {
            let index = self.schedule.index_of_equation(number, time);
            if self.domains[number].contains(&index) {
                self.instances.impose(equation, &[index])?;
            }
        }
        for (function, &depth) in self.schedule.depths.iter().enumerate() {
            let point = self.point(function, time - depth);
            if !self.kept.contains(&point) {
                self.instances.store.forget(&point);
            }
        }
        Ok(())
    }

    fn point(&self, function: usize, time: IBig) -> Point {
        self.instances.point(function, self.schedule.index_of_value(function, time))
    }

    /// How many of so many steps from `time` all the equations hold at.
    fn within_domains(&self, time: &IBig, length: &UBig) -> UBig {
        let room = |(number, domain): (usize, &Bounds)| {
            let index = self.schedule.index_of_equation(number, time);
            match if self.schedule.step > 0 { &domain.greatest } else { &domain.least } {
                _ if !domain.contains(&index) => Some(UBig::ZERO),
                end => end.as_ref().map(|end| (end - index).unsigned_abs() + 1u8),
            }
        };
        self.domains.iter().enumerate().filter_map(room).fold(length.clone(), UBig::min)
    }

    /// Takes up to `length` steps at once, and returns their number.
    fn jump(&mut self, time: &IBig, length: &UBig) -> Result<UBig> {
        let reach = self.within_domains(time, length);
        let Some(companion) = self.companion.as_ref().filter(|_| !reach.is_zero()) else {
            return self.check_idle(time, length).map(|()| UBig::ZERO);
        };
        let mut state = Vec::new();
        for component in &companion.components {
            state.push(match component {
                Component::Value { function, lag } => {
                    let form = vec![(Some(self.point(*function, time - lag)), Fraction::one())];
                    self.instances.store.reduce(form, &self.instances.scalars)?
                }
                Component::Forcing { equation, growth, power } => {
                    let index = self.schedule.index_of_equation(*equation, time);
                    let Some(value) = self.instances.growth(growth, &[index])? else {
                        return self.check_steps(length).map(|()| UBig::ZERO);
                    };
                    let scalars = &self.instances.scalars;
                    let factor = scalars.power(&scalars.integer(time.clone()), &(*power).into())?;
                    store::scaled(&vec![(None, value)], &factor.unwrap_or_else(Fraction::zero), scalars)?
                }
            });
        }
        let scalars = &self.instances.scalars;
        let support = store::support(&state);
        scalars.control.check(
            Limit::Expansion,
            support.len() * state.len(),
            "the size of a state in its open values",
        )?;
        let column = |point| state.iter().map(|form| store::coefficient(form, point)).collect();
        let mut columns: Vec<Vec<Fraction>> = support.iter().map(column).collect();
        let done = far::advance(companion, &mut columns, time, &reach, scalars)?;
        if done < reach {
            // Modulo m, what stopped the jump returns every m steps, and each stretch costs about the root of that.
            match scalars.ring.modulus().filter(|_| !companion.is_constant()) {
                Some(m) if far::is_numeric(companion, &columns, scalars) => {
                    self.check_steps(&(length / m.unsigned_abs().sqrt()))?
                }
                _ => self.check_steps(&(length - &done))?,
            }
        }
        let end = time + &done;
        for (position, component) in companion.components.iter().enumerate() {
            let Component::Value { function, lag } = component else { continue };
            if UBig::from(*lag) > done {
                continue;
            }
            let mut form = vec![(Some(self.point(*function, &end - lag)), scalars.integer(-1))];
            for (point, column) in support.iter().zip(&columns) {
                store::add_term(&mut form, point, column[position].clone(), scalars)?;
            }
            if !self.instances.store.impose(form, scalars)? {
                return Err(Error::input("the equations contradict the initial values"));
            }
            let passed = self.point(*function, time - self.schedule.depths[*function] + lag - 1);
            if !self.kept.contains(&passed) {
                self.instances.store.forget(&passed);
            }
        }
        Ok(done)
    }

    /// Refuses a long walk where not all the equations hold, unless they all will soon.
    fn check_idle(&self, time: &IBig, length: &UBig) -> Result<()> {
        let wait = |(number, domain): (usize, &Bounds)| {
            let first = if self.schedule.step > 0 { &domain.least } else { &domain.greatest };
            first.as_ref().map(|first| self.schedule.time_of_equation(number, first) - time)
        };
        let wait = self.domains.iter().enumerate().filter_map(wait).max().filter(|wait| *wait > IBig::ZERO);
        self.check_steps(&wait.map_or(length.clone(), |wait| wait.unsigned_abs().min(length.clone())))
    }
}
