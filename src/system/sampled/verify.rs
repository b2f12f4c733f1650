//! The final check, which shares no prime and no point with the reconstruction.

use super::equations::Equations;
use super::learn::{self, Verdict};
use super::trace::{Recipe, Trace};
use crate::modular::interpolate::{Attempt, Fault, Fractions, Program, Sampler};
use crate::system::Term;

/// Rounds are repeated until the product of their primes has this many bits.
const CHECKED_BITS: u32 = 96;

/// Whether the fractions are the last coefficients of the recipe's forms. Each round eliminates the needed equations anew, compares the values,
/// and applies Buchberger's criterion. Unlucky if the recipe itself turns out wrong.
pub(super) fn verify(
    equations: &Equations,
    leads: &[Term],
    recipe: &Recipe,
    fractions: &Fractions,
    sampler: &mut Sampler,
) -> Attempt<bool> {
    let mut bits = 0;
    while bits < CHECKED_BITS {
        sampler.control.progress("checking", bits as usize, CHECKED_BITS as usize);
        let trace = Trace::new(equations, recipe, sampler)?;
        let values = Program::new(&trace.circuit, &trace.outputs, &trace.field).run(&trace.point)?;
        if !values.ends_with(&fractions.evaluate(equations.layout, &trace.field, &trace.point, sampler.control)?) {
            return Ok(false);
        }
        if learn::judge(equations, leads, recipe, &trace, sampler.control)? != Verdict::Complete {
            return Err(Fault::Unlucky);
        }
        bits += trace.field.modulus().ilog2();
    }
    Ok(true)
}
