//! The choice of algorithm, and starting again when a degree outgrows its packing.

use std::path::PathBuf;

use super::exact::Exact;
use super::{Algorithm, Answer, Expression, Problem, Solution, Want, sampled};
use crate::multivariate::rational::{Fraction, Layout};
use crate::{Control, ErrorKind, Result};

impl Problem {
    /// Saves the samples to a file as they are taken, and resumes from that file if it exists. It is refused if it
    /// belongs to another problem. Only the `sampled` algorithm uses it.
    pub fn with_checkpoint(mut self, path: impl Into<PathBuf>) -> Self {
        self.sampling.checkpoint = Some(path.into());
        self
    }

    /// Completes the system to its bases, and reduces what was asked.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        let mut own = Some(self);
        self.names.layout().widening(&self.degrees(control), &mut |layout| match own.take() {
            Some(problem) => problem.solve_as_packed(control),
            None => self.repacked(layout).solve_as_packed(control),
        })
    }

    fn solve_as_packed(&self, control: &Control) -> Result<Answer> {
        let sampled = self.sample(control)?;
        let ring = self.ring(control);
        control.in_parallel(self.equations.len() > 1, || {
            let mut exact = Exact::new(self, &ring);
            let mut solution = sampled.map_or_else(|| exact.solve(), Ok)?;
            let tree = exact.fill(&mut solution)?;
            Answer::new(self, solution, &tree, exact.provenance, control)
        })
    }

    /// `None` leaves the system to Gerdt's algorithm. That alone knows cofactors, divisors and uneven layouts, and on
    /// constant coefficients there is nothing to sample.
    fn sample(&self, control: &Control) -> Result<Option<Solution>> {
        let needs_exact = self.wants(Want::Cofactors) || self.wants(Want::Divisors) || self.names.widened.is_some();
        if needs_exact || self.has_constant_coefficients() {
            return Ok(None);
        }
        let key = |part: &Want| Want::KEYS.iter().find(|key| key.1 == *part).map(|key| key.0);
        let bases = [Want::GroebnerBasis, Want::JanetLikeBasis, Want::JanetBasis];
        let task = &sampled::Task {
            variables: self.names.layout().count(),
            characteristic: &self.characteristic,
            ranker: &self.ranker,
            invertible: self.invertible,
            equations: &self.equations,
            reduce: &self.reduce,
            wants_reduced: self.wants(Want::Reduced),
            wants_basis: bases.into_iter().any(|part| self.wants(part)),
            extra_leads: &|tree| self.extra_leads(tree, control),
            wanted: &Vec::from_iter(self.wanted.iter().filter_map(key)),
            is_patient: self.algorithm == Algorithm::Sampled || self.invertible,
            options: &self.sampling,
        };
        if !(self.algorithm == Algorithm::Sampled || self.algorithm == Algorithm::Auto && sampled::suits(task)) {
            return Ok(None);
        }
        match sampled::solve(task, control) {
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The greatest exponent of each index and parameter.
    fn degrees(&self, control: &Control) -> Vec<u32> {
        let ring = self.ring(control);
        let coefficients = self.equations.iter().chain(&self.reduce).flat_map(|sum| &sum.terms).map(|(_, c)| c);
        let mut degrees = vec![0; ring.layout.count()];
        for poly in coefficients.flat_map(|c| [&c.numerator, &c.denominator]).filter(|poly| !poly.is_constant()) {
            degrees.iter_mut().zip(ring.degrees(poly)).for_each(|(most, degree)| *most = degree.max(*most));
        }
        degrees
    }

    /// `layout` has room for the [degrees](Self::degrees).
    fn repacked(&self, layout: Layout) -> Self {
        let old = self.names.layout();
        let repack =
            |monomial| old.exponents(monomial).enumerate().map(|(i, exponent)| layout.power(i, exponent)).sum();
        let mut problem = Self { names: self.names.with_layout(layout), ..self.clone() };
        for Expression { terms } in problem.equations.iter_mut().chain(&mut problem.reduce) {
            for (_, Fraction { numerator, denominator }) in terms {
                numerator.rename(repack);
                denominator.rename(repack);
            }
        }
        problem
    }
}
