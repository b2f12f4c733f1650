//! Which method finds the answer for a table.
//!
//! On an initial segment of the order, Sakata's minimal set is the answer. On any other table it is a proposal, from
//! the longest segment inside. If its relations are determined there and regenerate every known entry, then they hold
//! at every shift and the staircase's entries are independent, so the walk would find the same. Otherwise the walk runs.

use super::continuation::Stepper;
use super::data::{Arrays, Data};
use super::fit::{Fit, Relation};
use super::index::Index;
use super::sakata::{self, Segments, Step};
use super::walk::walk;
use super::{Algorithm, Answer, Problem, Table, evidence, rational};
use crate::field::{Arithmetic, with_field};
use crate::kernel::Quotient;
use crate::matrix::Linear;
use crate::tuning::crossover;
use crate::univariate::Convolution;
use crate::{Control, Error, Field, Limit, Result, Term, sequence};

/// A checked problem, with any periods written out.
pub(super) struct Task<'a> {
    pub(super) problem: &'a Problem,
    pub(super) vectors: &'a [Vec<Table>],
    pub(super) periods: &'a [Index],
    pub(super) segments: Segments,
    pub(super) control: &'a Control,
}

impl<'a> Task<'a> {
    pub(super) fn solve(&self) -> Result<Answer> {
        let Problem { ring, algorithm, .. } = self.problem;
        if let (Algorithm::Sakata, Some((vector, gap))) = (algorithm, &self.segments.gap) {
            return Err(Error::unsupported(format!(
                "sakata needs an initial segment of the order, but {} lacks the entry at {gap:?} and has later ones; \
                 leave the algorithm out",
                self.problem.place(*vector)
            )));
        }
        let is_sequence = ring.order().variables() == 1 && self.vectors[0].len() == 1;
        if *algorithm == Algorithm::Auto && is_sequence && self.vectors[0][0].len() >= crossover(64, 4) {
            return with_field!(ring.field(), |field| self.answer(
                field,
                &self.data(field),
                &self.sequence_fit(field)?
            ));
        }
        with_field!(ring.field(), |field| self.solve_in(field), rationals => rational::solve(self))
    }

    pub(super) fn trace(&self) -> Result<Vec<Step>> {
        let ring = &self.problem.ring;
        with_field!(ring.field(), |field| sakata::trace(field, ring, &self.data(field), &self.segments, self.control))
    }

    pub(super) fn data<F: Arithmetic>(&self, field: &F) -> Data<'a, F::Element> {
        Data::new(self.vectors.iter().map(|tables| Arrays::new(field, tables)).collect(), self.periods)
    }

    /// By arithmetic in the problem's own field.
    pub(super) fn solve_in<F: Linear + Convolution>(&self, field: &F) -> Result<Answer> {
        let data = self.data(field);
        self.answer(field, &data, &self.fit(field, self.problem.ring.field(), &data)?)
    }

    /// The relations over `field`, whose public name is `name`, with `consistent` decided.
    pub(super) fn fit<F: Linear + Convolution>(
        &self,
        field: &F,
        name: &Field,
        data: &Data<F::Element>,
    ) -> Result<Fit<F::Element>> {
        let (order, algorithm) = (self.problem.ring.order(), self.problem.algorithm);
        let explains = |fit: &Fit<F::Element>| self.is_consistent(field, name, data, fit);
        let proposal = (algorithm != Algorithm::SweedlerTaylor).then(|| {
            sakata::minimal_set(
                field,
                order,
                data,
                &self.segments,
                algorithm == Algorithm::Auto,
                explains,
                self.control,
            )
        });
        let decided = |fit: Fit<F::Element>| Ok(Fit { consistent: fit.consistent || explains(&fit)?, ..fit });
        if let Some(fit) = proposal.transpose()?.filter(|fit| fit.consistent || self.segments.are_whole()) {
            return decided(fit);
        }
        if algorithm == Algorithm::Auto {
            let fit = decided(walk(field, order, data, true, self.control)?)?;
            if fit.consistent || evidence::all_hold(field, data, &fit, |coefficients| coefficients, self.control)? {
                return Ok(fit);
            }
        }
        decided(walk(field, order, data, false, self.control)?)
    }

    pub(super) fn is_consistent<F: Linear + Convolution>(
        &self,
        field: &F,
        name: &Field,
        data: &Data<F::Element>,
        fit: &Fit<F::Element>,
    ) -> Result<bool> {
        let (order, control) = (self.problem.ring.order(), self.control);
        let basis = fit.polynomials(field, name);
        let quotient = Quotient::new(field, order, &basis, data.components(), control)?;
        let mut quotient = quotient.map_err(|_| Error::internal("the walk left an infinite staircase"))?;
        if !fit.groebner && quotient.flaw()?.is_some() {
            return Ok(false);
        }
        let operators = quotient.operators()?;
        let mut stepper = Stepper::new(field, &mut quotient, &operators, data.components(), control)?;
        for arrays in &data.vectors {
            if !stepper.regenerates(arrays)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// In one variable the answer is the shortest recurrence.
    fn sequence_fit<F: Arithmetic>(&self, field: &F) -> Result<Fit<F::Element>> {
        let sequences = self.vectors.iter().map(|tables| tables[0].entries.clone()).collect();
        let answer = sequence::Problem::new(sequences).solve(self.control)?;
        let (degree, power) = (answer.linear_complexity, |exponent: usize| Term::new(&[exponent as u32], 0));
        self.control.check(Limit::Staircase, degree, "the staircase's size")?;
        let tail = answer.minimal_polynomial.values(field)[..degree].to_vec();
        let relations = vec![Relation { lead: power(degree), tail, determined: answer.unique }];
        Ok(Fit {
            staircase: (0..degree).map(power).collect(),
            relations,
            groebner: true,
            consistent: true,
            full_rank: false,
            pivots: 0,
        })
    }

    pub(super) fn answer<F: Arithmetic>(
        &self,
        field: &F,
        data: &Data<F::Element>,
        fit: &Fit<F::Element>,
    ) -> Result<Answer> {
        let ring = &self.problem.ring;
        Ok(Answer {
            ring: ring.clone(),
            rank: self.problem.rank,
            relations: fit.polynomials(field, ring.field()),
            staircase: fit.staircase.clone(),
            linear_complexity: fit.staircase.len(),
            unique: fit.is_unique(),
            consistent: fit.consistent,
            evidence: evidence::weigh(field, self, data, fit)?,
        })
    }
}
