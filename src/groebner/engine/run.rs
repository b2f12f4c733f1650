//! One run of F4, and then the normal forms by its basis.
//!
//! Invariant: the rules with the waiting generators generate the ideal, and every S-pair that is not waiting has a
//! standard representation by the rules.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::macaulay::Macaulay;
use super::numbers::Numbers;
use super::rules::{Placement, Rules};
use super::table::{TermTable, parts, words};
use super::trace::{Step, Trace};
use crate::groebner::job::{Job, Outline};
use crate::groebner::pairs::{Pair, Pairs};
use crate::multivariate::Weighing;
use crate::sort::Arrange;
use crate::tuning::crossover;
use crate::{Control, Limit, Result, Term};

/// Remainders are dense, so only this many normal forms are taken at once.
const BATCH: usize = 1024;

struct Run<'a> {
    job: &'a Job<'a>,
    order: Weighing,
    rules: Rules,
    numbers: &'a mut dyn Numbers,
    pairs: Pairs,
    /// The steps so far, if they are recorded.
    steps: Option<Vec<Step>>,
    recorded_bytes: usize,
    control: &'a Control,
}

/// Without `is_recorded` the trace has no steps.
pub(super) fn run(job: &Job, numbers: &mut dyn Numbers, is_recorded: bool, control: &Control) -> Result<Trace> {
    let variables = job.order.variables();
    let order = job.order.weighing();
    let mut rules = Rules::new(variables);
    job.generators.iter().for_each(|generator| rules.push(&generator.terms[0], &generator.terms[1..]));
    job.targets.iter().for_each(|target| rules.push(&Term::one(variables, 0), &target.terms));

    let pairs = Pairs::new(job.components, order.is_graded(variables));
    let steps = is_recorded.then(Vec::new);
    let mut run = Run { job, order, rules, numbers, pairs, steps, recorded_bytes: 0, control };
    if job.is_basis {
        job.generators.iter().enumerate().for_each(|(rule, element)| run.pairs.leads.insert(rule, &element.terms[0]));
    } else {
        run.complete()?;
    }
    let outline = Arc::new(run.normal_forms()?);
    let inputs = job.generators.iter().chain(job.targets).filter(|_| is_recorded).map(|input| input.terms.clone());
    Ok(Trace { inputs: inputs.collect(), steps: run.steps.unwrap_or_default(), outline })
}

impl Run<'_> {
    fn complete(&mut self) -> Result<()> {
        // Each generator waits for its degree, the lowest last.
        let degrees = self.job.generators.iter().map(|generator| generator.terms.iter().map(Term::degree).max());
        let mut waiting: Vec<(u64, usize)> = degrees.flatten().zip(0..).collect();
        waiting.arrange_by(|a, b| b.cmp(a));
        let mut rng = fastrand::Rng::with_seed(self.job.digest(self.control));
        let mut done = 0;
        while let Some(sugar) = waiting.last().map(|next| next.0).into_iter().chain(self.pairs.least_sugar()).min() {
            self.control.progress("pairs", done, done + self.pairs.len());
            let pairs = self.pairs.take(sugar);
            done += pairs.len();
            let mut builder = Builder::new(&self.rules, self.control);
            self.add_pairs(&pairs, &mut builder)?;
            while let Some((_, rule)) = waiting.pop_if(|next| next.0 == sugar) {
                builder.add_task(rule, &self.rules.rules[rule].lead)?;
            }
            let (mut matrix, free_terms) = builder.finish(&self.pairs.leads, &self.order)?;

            if self.steps.is_some() {
                let mut independent = self.numbers.eliminate(&matrix, self.control)?.into_iter();
                matrix.tasks.retain(|_| independent.next() == Some(true));
            } else {
                self.numbers.eliminate_by_chance(&matrix, &mut rng, self.control)?;
            }
            let first = self.rules.rules.len();
            let rows = (0..self.numbers.rows()).map(|row| self.numbers.nonzero(row));
            let placements = self.rules.push_echelon(rows, &free_terms);
            self.keep(matrix, placements)?;

            // The leads descend, so none has a divisor when it enters.
            for (rule, new) in self.rules.rules.iter().enumerate().skip(first) {
                let (exponents, component) = parts(&new.lead);
                debug_assert!(self.pairs.leads.divisor(exponents, component).is_none());
                self.pairs.insert(rule, &Term::new(exponents, component as usize), sugar, self.control)?;
            }
            if self.pairs.leads.divide_everything() {
                break;
            }
        }
        Ok(())
    }

    /// Of the rules that meet at a common multiple, the oldest reduces the others.
    fn add_pairs(&self, pairs: &[Pair], builder: &mut Builder) -> Result<()> {
        let mut meetings: FxHashMap<&Term, Vec<usize>> = FxHashMap::default();
        pairs.iter().for_each(|pair| meetings.entry(&pair.multiple).or_default().extend(pair.elements));
        for (multiple, mut rules) in meetings {
            rules.arrange();
            rules.dedup();
            let lead = words(multiple);
            builder.add_reducer(rules[0], &lead)?;
            rules[1..].iter().try_for_each(|&rule| builder.add_task(rule, &lead))?;
        }
        Ok(())
    }

    /// Keeps the coefficients of the rows that the matrix has left.
    fn keep(&mut self, matrix: Macaulay, placements: Vec<Placement>) -> Result<()> {
        for (row, placement) in placements.iter().enumerate() {
            let fits = self.numbers.keep(row, placement);
            debug_assert!(fits);
        }
        if let Some(steps) = self.steps.as_mut().filter(|_| !placements.is_empty()) {
            self.recorded_bytes += matrix.bytes();
            steps.push(Step { matrix, placements });
        }
        let bytes = self.rules.bytes + self.numbers.bytes() + self.recorded_bytes;
        self.control.check(Limit::Size, bytes, "the size of the basis")
    }

    /// The relations that the job chooses, and the normal forms of its targets.
    fn normal_forms(&mut self) -> Result<Outline> {
        let mut leads: Vec<Term> = self.pairs.leads.minimal().cloned().collect();
        leads.arrange_by(|a, b| self.job.order.compare(a, b));
        let chosen = self.job.relations.map_or(Ok(Vec::new()), |choose| choose(&leads))?;

        let mut terms = TermTable::new(self.rules.variables);
        let mut rows: Vec<Vec<u32>> = Vec::new();
        let first_target = self.job.generators.len();
        let tasks: Vec<_> = (0..chosen.len() + self.job.targets.len()).collect();
        for batch in tasks.chunks(crossover(BATCH, 3)) {
            self.control.progress("normal forms", rows.len(), tasks.len());
            let mut builder = Builder::new(&self.rules, self.control);
            for &task in batch {
                if let Some(lead) = chosen.get(task) {
                    let rule = self.pairs.leads.divisor(&lead.exponents, lead.component);
                    builder.add_tail(rule.expect("a chosen term has a divisor"), &words(lead))?;
                } else {
                    let rule = first_target + task - chosen.len();
                    builder.add_tail(rule, &self.rules.rules[rule].lead)?;
                }
            }
            let (matrix, free_terms) = builder.finish(&self.pairs.leads, &self.order)?;
            self.numbers.reduce(&matrix, self.control)?;

            // Terms are numbered as the answer meets them, which does not depend on the course of the run.
            let mut numbers = vec![None; free_terms.len()];
            let mut placements = Vec::new();
            for (row, &task) in batch.iter().enumerate() {
                let positions = self.numbers.nonzero(row);
                let mut numbered = Vec::from_iter(chosen.get(task).map(|lead| terms.number(&words(lead))));
                numbered.extend(positions.iter().map(|&position| {
                    *numbers[position as usize].get_or_insert_with(|| terms.number(free_terms.words(position)))
                }));
                self.rules.bytes += 2 * size_of_val(&numbered[..]);
                rows.push(numbered);
                placements.push(Placement::of_form(&positions));
            }
            self.keep(matrix, placements)?;
        }
        let terms = (0..terms.terms.len() as u32).map(|number| terms.terms.term(number)).collect();
        Ok(Outline::new(leads, terms, rows))
    }
}
