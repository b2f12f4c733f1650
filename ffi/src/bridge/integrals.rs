//! Reductions of loop integrals.

use recurra::family;
use recurra::integrals::{Combination, Want};

use super::solvers::solve;
use super::{Result, ffi};
use crate::c::{RecurraControl, RecurraField};

fn powers(integrals: Vec<ffi::Integral>) -> impl Iterator<Item = Vec<i32>> {
    integrals.into_iter().map(|integral| integral.powers)
}

pub(super) fn reduce_integrals(
    field: &RecurraField,
    given: ffi::Family,
    targets: Vec<ffi::Integral>,
    control: &RecurraControl,
) -> Result<ffi::Reduction> {
    solve(control, |control| {
        let mut definition = family::Definition::new(given.loop_momenta, given.external_momenta)
            .with_propagators(given.propagators)
            .with_scalar_products(given.scalar_products);
        if !given.dimension.is_empty() {
            definition = definition.with_dimension(&given.dimension);
        }
        let mut problem = definition
            .check(control)?
            .with_field(field.0.clone())
            .with_symmetries(given.symmetries)
            .with_preferred_masters(powers(given.preferred_masters))
            .with_targets(powers(targets))
            .with_want([Want::Masters, Want::Reduced]);
        if !given.top_sector.is_empty() {
            problem = problem.with_top_sector(&given.top_sector);
        }
        let answer = problem.solve(control)?;
        let coefficient = |combination: &Combination, master: &Vec<i32>| {
            let term = combination.terms().iter().find(|(integral, _)| integral == master);
            term.map_or_else(|| "0".to_owned(), |(_, coefficient)| family::coefficient_text(&answer, coefficient))
        };
        let row = |combination| answer.masters().iter().map(move |master| coefficient(combination, master));
        Ok(ffi::Reduction {
            masters: answer.masters().iter().map(|master| ffi::Integral { powers: master.clone() }).collect(),
            coefficients: answer.reduced().unwrap_or_default().iter().flat_map(row).collect(),
        })
    })
}
