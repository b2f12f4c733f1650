//! Dimensional analysis. If scaling some variables together only multiplies each output by a power of the factor,
//! one of them can be set to 1 while sampling, and put back afterwards.

use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Wire};
use super::program::Program;
use super::{Attempt, Fractions, Sampler, Schedule, line};
use crate::field::Arithmetic;
use crate::multivariate::rational::{Monomial, Poly, PolyRing};
use crate::{Result, parallel};

/// Outputs of a higher degree than this are not recognised as homogeneous, which only costs time.
const LARGEST_DEGREE: i64 = 200;

/// The thrifty schedule chooses the variable to set to 1 by about so many of the outputs.
const TELLING_OUTPUTS: usize = 32;

pub(super) struct Scaling {
    variables: Vec<usize>,
    /// The one that is set to 1.
    pub unit: usize,
    degrees: Vec<i64>,
}

impl Scaling {
    /// Tries all the candidates together, then all but one, then all but two.
    pub fn find(
        circuit: &Circuit,
        outputs: &[Wire],
        candidates: &[usize],
        sampler: &mut Sampler,
    ) -> Attempt<Option<Self>> {
        let field = sampler.field();
        let (point, factor) = (sampler.point(&field, circuit.variables()), sampler.residue(&field));
        let without =
            |left_out: [usize; 2]| Vec::from_iter(candidates.iter().copied().filter(|v| !left_out.contains(v)));
        let mut subsets = vec![candidates.to_vec()];
        subsets.extend(candidates.iter().map(|&one| without([one, one])));
        for (position, &one) in candidates.iter().enumerate() {
            subsets.extend(candidates[position + 1..].iter().map(|&two| without([one, two])));
        }
        subsets.retain(|subset| !subset.is_empty());

        let mut points = point.clone();
        for subset in &subsets {
            points.extend(
                point.iter().enumerate().map(|(v, &x)| if subset.contains(&v) { field.mul(&x, &factor) } else { x }),
            );
        }
        let program = Program::new(circuit, outputs, &field);
        let values = program.run(&points)?;
        let (plain, scaled) = values.split_at(outputs.len());
        let lowest = field.power(field.inv(&factor), LARGEST_DEGREE as u64);
        let powers = std::iter::successors(Some(lowest), |&power| Some(field.mul(&power, &factor)));
        let logarithms: FxHashMap<u64, i64> = powers.zip(-LARGEST_DEGREE..=LARGEST_DEGREE).collect();
        let found = subsets.into_iter().zip(scaled.chunks(outputs.len())).find_map(|(variables, scaled)| {
            let degree = |(&scaled, &plain): (&u64, &u64)| match plain {
                0 => None,
                _ => logarithms.get(&field.mul(&scaled, &field.inv(&plain))).copied(),
            };
            let degrees = scaled.iter().zip(plain).map(degree).collect::<Option<Vec<_>>>()?;
            Some((variables, degrees))
        });
        let Some((variables, degrees)) = found else { return Ok(None) };
        let unit = match sampler.schedule {
            Schedule::Plain => highest_degree(&program, &point, &variables, sampler)?,
            // Either of two leaves as many terms.
            Schedule::Thrifty if variables.len() <= 2 => variables[0],
            Schedule::Thrifty => {
                let some = Vec::from_iter(outputs.iter().copied().step_by(outputs.len().div_ceil(TELLING_OUTPUTS)));
                highest_degree(&Program::new(circuit, &some, &field), &point, &variables, sampler)?
            }
        };
        Ok(Some(Self { variables, unit, degrees }))
    }

    /// Puts the variable back.
    pub fn restore(&self, mut fractions: Fractions, ring: &PolyRing) -> Result<Fractions> {
        let factor_degrees = fractions.factors.iter_mut().map(|factor| self.homogenise(factor, 0, ring));
        let factor_degrees = factor_degrees.collect::<Result<Vec<_>>>()?;
        let mut work: Vec<_> = fractions.fractions.iter_mut().map(|quotient| (quotient, Ok(()))).collect();
        parallel::for_each(&mut work, |index, (quotient, outcome)| {
            if quotient.numerator.is_zero() {
                return;
            }
            let below = quotient.powers.iter().zip(&factor_degrees).map(|(&power, degree)| i64::from(power) * degree);
            let wanted = self.degrees[index] + below.sum::<i64>();
            let degree = self.homogenise(&mut quotient.numerator, wanted, ring);
            *outcome = degree.map(|degree| quotient.powers.push((degree - wanted) as u32));
        });
        work.into_iter().try_for_each(|(_, outcome)| outcome)?;
        fractions.factors.push(ring.variable(self.unit));
        Ok(fractions)
    }

    /// Brings every term to one degree, the least possible that is at least `wanted`, and returns it.
    fn homogenise(&self, polynomial: &mut Poly, wanted: i64, ring: &PolyRing) -> Result<i64> {
        ring.control.checkpoint()?;
        let layout = ring.layout;
        let degree_of =
            |monomial: Monomial| self.variables.iter().map(|&v| i64::from(layout.exponent(monomial, v))).sum::<i64>();
        let degree = polynomial.terms().iter().map(|term| degree_of(term.0)).fold(wanted, i64::max);
        layout.pack(&[degree as u32])?;
        polynomial.rename(|monomial| monomial + layout.power(self.unit, (degree - degree_of(monomial)) as u32));
        Ok(degree)
    }
}

/// The variable in which the numerators have the highest degrees. Without it their terms leave the fewest gaps in a grid.
fn highest_degree(program: &Program, point: &[u64], variables: &[usize], sampler: &mut Sampler) -> Attempt<usize> {
    let control = sampler.control;
    let job = |job: usize| {
        let axis: Vec<u64> = (0..point.len()).map(|variable| (variable == variables[job]).into()).collect();
        let restrictions = line::restrict(program, point, &axis, control)?;
        Ok(restrictions.iter().map(|each| (each.numerator.len() as u64).pow(3)).sum::<u64>())
    };
    let mut sizes = Vec::new();
    sampler.run("denominators", variables.len(), 0, &job, &mut |size| sizes.push(size))?;
    Ok(sizes.into_iter().zip(variables).max().map_or(0, |(_, &variable)| variable))
}
