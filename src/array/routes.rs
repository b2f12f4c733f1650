//! Which method finds the relations of a table over a finite field.
//!
//! On an initial segment of the order, Sakata's minimal set is the answer. On any other table it is a proposal, from
//! the longest segment inside. If its relations are determined there and regenerate every known entry, then they hold
//! at every shift and the staircase's entries are independent, so the walk would find the same. Otherwise the walk runs,
//! in cubic time. Sakata's algorithm also stops early on that proof, so a large table with a staircase of n terms costs
//! about n operations an entry.

use super::continuation::Stepper;
use super::data::Data;
use super::evidence::{all_hold, unscaled};
use super::fit::Fit;
use super::problem::Algorithm;
use super::sakata;
use super::task::Task;
use super::walk::walk;
use crate::kernel::QuotientModule;
use crate::matrix::Linear;
use crate::univariate::Convolution;
use crate::{Error, Field, Result};

/// The relations over `field`, whose public name is `name`, with `consistent` decided.
pub(super) fn fit<F: Linear + Convolution>(
    field: &F,
    name: &Field,
    task: &Task,
    data: &Data<F::Element>,
) -> Result<Fit<F::Element>> {
    let Task { problem, segments, control, .. } = task;
    let order = problem.ring.order();
    let is_auto = problem.algorithm == Algorithm::Auto;
    let explains = |fit: &Fit<F::Element>| is_consistent(field, name, task, data, fit);
    let decided = |fit: Fit<F::Element>| Ok(Fit { consistent: fit.consistent || explains(&fit)?, ..fit });
    if problem.algorithm != Algorithm::SweedlerTaylor {
        let proposal = sakata::minimal_set(field, order, data, segments, is_auto, explains, control)?;
        if proposal.consistent || segments.are_whole() {
            return decided(proposal);
        }
    }
    if is_auto {
        let hasty = decided(walk(field, order, data, true, control)?)?;
        if hasty.consistent || all_hold(field, data, &hasty, unscaled, control)? {
            return Ok(hasty);
        }
    }
    decided(walk(field, order, data, false, control)?)
}

fn is_consistent<F: Linear + Convolution>(
    field: &F,
    name: &Field,
    task: &Task,
    data: &Data<F::Element>,
    fit: &Fit<F::Element>,
) -> Result<bool> {
    let basis = fit.polynomials(field, name);
    let quotient = QuotientModule::new(field, task.problem.ring.order(), &basis, data.components(), task.control)?;
    let mut quotient = quotient.map_err(|_| Error::internal("the walk left an infinite staircase"))?;
    if !fit.groebner && quotient.flaw()?.is_some() {
        return Ok(false);
    }
    let operators = quotient.operators()?;
    let mut stepper = Stepper::new(field, &mut quotient, &operators, data.components(), task.control)?;
    for arrays in &data.vectors {
        if !stepper.regenerates(arrays)? {
            return Ok(false);
        }
    }
    Ok(true)
}
