//! The final check, which shares no prime, no point and no circuit with the reconstruction.

use super::identities::{Row, Specimen};
use super::record::{Course, System};
use crate::field::Arithmetic;
use crate::matrix::{Entries, SparseEchelon};
use crate::modular::interpolate::{Attempt, Fault, Fractions, Sampler};

/// Rounds are repeated until the product of their primes has this many bits.
const CHECKED_BITS: u32 = 96;

/// Whether a random combination of the targets, each less its claimed reduction, follows from the recipe's relations.
pub(super) fn check(system: &System, course: &Course, fractions: &Fractions, sampler: &mut Sampler) -> Attempt<bool> {
    let control = sampler.control;
    let layout = system.identities.layout;
    // With the first pivot highest, the rows fill in as little as they did when they were recorded.
    let columns = course.column_of.len() + course.pivots.len();
    let mut places: Vec<u32> = (0..course.column_of.len() as u32).collect();
    course.pivots.iter().zip((0..columns as u32).rev()).for_each(|(pivot, place)| places[pivot.1 as usize] = place);
    let placed = |row: Row<u64>| -> Attempt<Entries> {
        let nonzero = row.into_iter().filter(|term| term.1 != 0 && system.nonzero.contains(&term.0.sector));
        let place = |(integral, value)| Some((places[*course.column_of.get(&integral)? as usize], value));
        nonzero.map(place).collect::<Option<_>>().ok_or(Fault::Unlucky)
    };

    let mut bits = 0;
    while bits < CHECKED_BITS {
        control.progress("checking", bits as usize, CHECKED_BITS as usize);
        let field = sampler.field();
        let specimen = Specimen::new(system.identities, field, sampler.point(&field, layout.count()));
        let sampled = specimen.point.iter().zip(&system.strides.0).map(|(&x, &stride)| field.power(x, stride.into()));
        let mut claimed = fractions.evaluate(layout, &field, &Vec::from_iter(sampled), control)?.into_iter();
        let mut difference = Row::new();
        for (target, form) in system.targets.iter().zip(&course.forms) {
            let weight = sampler.residue(&field);
            let scale = field.neg(&field.mul(&weight, &specimen.value(&target.denominator)));
            difference.extend(specimen.values(&target.terms).iter().map(|term| (term.0, field.mul(&term.1, &weight))));
            let masters = form.iter().map(|&master| system.recipe.masters[master]);
            difference.extend(masters.zip(claimed.by_ref().map(|value| field.mul(&value, &scale))));
        }
        let mut echelon = SparseEchelon::new(field, columns);
        for &(relation, _) in &course.pivots {
            control.checkpoint()?;
            echelon.insert(&placed(system.recipe.relations[relation].row(&specimen))?)?;
        }
        if !echelon.reduce(&placed(difference)?).rest.is_empty() {
            return Ok(false);
        }
        bits += field.modulus().ilog2();
    }
    Ok(true)
}
