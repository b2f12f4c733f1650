//! What tells apart, in a checkpoint, any two reductions whose samples differ.

use super::identities::Identities;
use super::problem::{Problem, Want};
use crate::modular::interpolate::Fingerprint;

pub(super) fn fingerprint(problem: &Problem, identities: &Identities) -> u64 {
    let indices = |print: Fingerprint, indices: &[i32]| print.numbers(indices.iter().map(|index| index.to_le_bytes()));
    let flags = |print: Fingerprint, flags: &[bool]| print.numbers(flags.iter().map(|&flag| [flag.into()]));
    let switches = [problem.symmetries, problem.wants(Want::Reduced), problem.wants(Want::DifferentialEquations)];
    let print = Fingerprint::default()
        .text("whole indices")
        .text(&problem.field.characteristic().to_string())
        .list(&identities.coefficients, Fingerprint::polynomial)
        .list(&identities.moves, |print, identity| {
            print.list(identity, |print, (step, coefficient)| {
                let ends = [step.map(|step| step.raised), step.and_then(|step| step.lowered), Some(*coefficient)];
                print.list(&ends, |print, end| print.count(end.map_or(0, |end| end + 1)))
            })
        })
        .list(&problem.tops, |print, top| flags(print, top))
        .list(&problem.preferred, |print, master| indices(print, master))
        .list(problem.up_to.as_slice(), |print, bounds| print.numbers(bounds.map(u32::to_le_bytes)))
        .list(&problem.targets, |print, target| {
            print.list(target, |print, (integral, c)| {
                indices(print, integral).polynomial(&c.numerator).polynomial(&c.denominator)
            })
        });
    flags(flags(print, &problem.cut), &switches).finish()
}
