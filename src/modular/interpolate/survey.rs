//! The outputs of a circuit along one line, and the poles along the further lines that single out linear factors.

use super::circuit::{Circuit, Wire};
use super::line::{self, Dense, Nodes, Restriction, SPARE_VALUES};
use super::program::{Program, WIDTH};
use super::{Attempt, Fault, Sampler, Schedule};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::jobs::run_jobs;

/// Outputs whose fractions make one job.
const OUTPUTS_PER_JOB: usize = 32;

/// The fewest values that are tried for a fraction. Each further try takes half as many more.
const FEWEST_VALUES: usize = 14;

/// The points `base + t * direction`.
pub(super) struct Line<'a> {
    pub field: &'a WordPrime,
    pub base: Vec<u64>,
    pub direction: Vec<u64>,
}

pub(super) struct Survey {
    pub restrictions: Vec<Restriction>,
    /// The slopes of all the poles along the line.
    pub slopes: Vec<u64>,
    /// For each variable, those along its axis and along the sum of that and the line, unless they were not taken.
    pub axes: Vec<Option<[Vec<u64>; 2]>>,
    /// The variable whose coefficient in a factor follows from the others and from its slope.
    pub deduced: Option<usize>,
}

impl Line<'_> {
    pub fn survey(&self, circuit: &mut Circuit, outputs: &[Wire], sampler: &mut Sampler) -> Attempt<Survey> {
        let mixture = circuit.mixture(outputs, || sampler.residue(self.field));
        match sampler.schedule {
            Schedule::Plain => self.survey_every_axis(circuit, outputs, mixture, sampler),
            Schedule::Thrifty => self.survey_few_axes(circuit, outputs, mixture, sampler),
        }
    }

    fn survey_every_axis(
        &self,
        circuit: &Circuit,
        outputs: &[Wire],
        mixture: Wire,
        sampler: &mut Sampler,
    ) -> Attempt<Survey> {
        let control = sampler.control;
        let mut directions = vec![self.direction.clone()];
        directions.extend((0..circuit.variables()).flat_map(|variable| self.turned(variable)));
        let all = Program::new(circuit, outputs, self.field);
        let mixed = Program::new(circuit, &[mixture], self.field);
        let job = |job: usize| {
            if job == 0 {
                return Ok(halves(line::restrict(&all, &self.base, &self.direction, control)?));
            }
            let poles = &line::restrict(&mixed, &self.base, &directions[job - 1], control)?[0].denominator;
            Ok(vec![line::slopes(self.field, poles, control)?])
        };
        let mut lists = Vec::new();
        sampler.run("denominators", 1 + directions.len(), 0, &job, &mut |found: Vec<Dense>| lists.extend(found))?;
        let mut slopes = lists.split_off(2 * outputs.len()).into_iter();
        Ok(Survey {
            restrictions: from_halves(lists),
            slopes: slopes.next().unwrap_or_default(),
            axes: (0..circuit.variables()).map(|_| Some([slopes.next()?, slopes.next()?])).collect(),
            deduced: None,
        })
    }

    fn survey_few_axes(
        &self,
        circuit: &Circuit,
        outputs: &[Wire],
        mixture: Wire,
        sampler: &mut Sampler,
    ) -> Attempt<Survey> {
        let control = sampler.control;
        let mut restrictions =
            self.restrict(&Program::new(circuit, &[outputs, &[mixture]].concat(), self.field), sampler)?;
        let poles = restrictions.pop().expect("the mixture is last").denominator;
        let mut free = circuit.free_variables();
        let deduced = free.pop();
        let mut axes = vec![None; circuit.variables()];
        if !free.is_empty() {
            let mixed = Program::new(circuit, &[mixture], self.field);
            let job = |job: usize| {
                let direction = &self.turned(free[job / 2])[job % 2];
                let poles = &line::restrict(&mixed, &self.base, direction, control)?[0].denominator;
                Ok(line::slopes(self.field, poles, control)?)
            };
            let mut lists = Vec::new();
            sampler.run("denominators", 2 * free.len(), 0, &job, &mut |slopes| lists.push(slopes))?;
            free.iter().zip(lists.as_chunks().0).for_each(|(&variable, pair)| axes[variable] = Some(pair.clone()));
        }
        Ok(Survey { restrictions, slopes: line::slopes(self.field, &poles, control)?, axes, deduced })
    }

    /// The axis of a variable, and its sum with the line's direction.
    fn turned(&self, variable: usize) -> [Vec<u64>; 2] {
        [vec![0; self.base.len()], self.direction.clone()].map(|mut direction| {
            direction[variable] = self.field.add(&direction[variable], &1);
            direction
        })
    }

    /// Like [`line::restrict`], but with the work shared out. The last output has the highest degrees.
    fn restrict(&self, program: &Program, sampler: &mut Sampler) -> Attempt<Vec<Restriction>> {
        let outputs = program.outputs();
        let column = |values: &[u64], output: usize, count: usize| {
            values[output..].iter().step_by(outputs).take(count).copied().collect::<Vec<u64>>()
        };
        let mut values = Vec::new();
        let mut count = 0;
        let longest = loop {
            let replays = line::further_replays(count)?;
            sampler.check_samples((count + replays * WIDTH) * outputs)?;
            let job = |job: usize| {
                let mut points = Vec::new();
                let first = count + job * WIDTH;
                line::walk(self.field, &self.base, &self.direction, first..first + WIDTH, &mut points);
                program.run(&points)
            };
            sampler.run("denominators", replays, WIDTH * outputs, &job, &mut |more: Vec<u64>| values.extend(more))?;
            count += replays * WIDTH;
            let nodes = Nodes::new(self.field, count);
            if nodes.fraction(column(&values, outputs - 1, count), SPARE_VALUES).is_some() {
                break nodes;
            }
        };
        let counts = std::iter::successors(Some(FEWEST_VALUES), |fewer| Some(fewer + fewer / 2));
        let shorter = counts.take_while(|&fewer| fewer < count).map(|fewer| (fewer, Nodes::new(self.field, fewer)));
        let tries: Vec<(usize, Nodes)> = shorter.chain([(count, longest)]).collect();
        let fraction = |output: usize| {
            tries.iter().find_map(|(count, nodes)| nodes.fraction(column(&values, output, *count), SPARE_VALUES))
        };
        let job = |job: usize| {
            let mine = job * OUTPUTS_PER_JOB..outputs.min((job + 1) * OUTPUTS_PER_JOB);
            Ok(mine.map(fraction).collect::<Option<Vec<_>>>().map(halves))
        };
        let found = run_jobs(sampler.control, outputs.div_ceil(OUTPUTS_PER_JOB), &job)?;
        let found: Vec<Vec<Dense>> = found.into_iter().collect::<Option<_>>().ok_or(Fault::Unlucky)?;
        Ok(from_halves(found.into_iter().flatten().collect()))
    }
}

/// Each numerator and then its denominator, which is how fractions travel.
fn halves(restrictions: Vec<Restriction>) -> Vec<Dense> {
    restrictions.into_iter().flat_map(|each| [each.numerator, each.denominator]).collect()
}

fn from_halves(halves: Vec<Dense>) -> Vec<Restriction> {
    let mut halves = halves.into_iter();
    std::iter::from_fn(|| Some(Restriction { numerator: halves.next()?, denominator: halves.next()? })).collect()
}
