//! The factors of the denominators of a circuit's outputs, found on lines through one random base point `b`.
//!
//! On the line `b + t u`, a linear factor `L` shows as `1 + s t`, and its slope `s` is linear in `u`. So the slopes
//! along `u`, along an axis and along their sum single out that coefficient of `L`. What is left of the denominators
//! is split into coprime parts on the line; the value at `t = 1` of a part `F` is `F(b + u) / F(b)`, which lets the
//! parts be interpolated one by one, each far smaller than their product. These factors, and the variables, often
//! divide other numerators too, and taking them out there shrinks the grid.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::circuit::{Circuit, Wire};
use super::grid::{self, Source};
use super::line::{self, Dense, Nodes, Restriction};
use super::program::{Program, WIDTH};
use super::survey::{Line, Survey};
use super::{Attempt, Fault, Residues, Sampler};
use crate::field::{Arithmetic, WordPrime};
use crate::integer::likeliest_fraction;
use crate::multivariate::rational::Layout;
use crate::sort::Arrange;
use crate::{Control, Result, parallel};

/// Every prime recognises a fraction of this size, so all primes agree on which linear factors are split off.
const SIMPLE_BITS: usize = 24;

#[derive(Clone)]
pub(super) struct Denominators {
    /// Coprime, squarefree and monic.
    pub factors: Vec<Residues>,
    /// For each output, the power of each factor: negative if it is in the numerator.
    pub powers: Vec<Vec<i32>>,
    /// Of what the factors leave.
    pub numerator_degrees: Vec<usize>,
}

/// The coefficients of the factors, as fractions.
pub(super) type Simple = Vec<Vec<(IBig, UBig)>>;

impl Denominators {
    /// `None` unless all coefficients are simple enough to be recognised under one prime.
    pub fn simple(&self, field: &WordPrime) -> Option<Simple> {
        let lift = |factor: &Residues| factor.coefficients.iter().map(|&c| simple_fraction(c, field)).collect();
        self.factors.iter().map(lift).collect()
    }

    /// Carries the factors over to another prime.
    pub fn carry(&mut self, simple: &Simple, field: &WordPrime) {
        let residue = |(top, bottom): &(IBig, UBig)| field.div(&field.integer(top), &(bottom % field.modulus()));
        for (factor, fractions) in self.factors.iter_mut().zip(simple) {
            factor.coefficients = fractions.iter().map(residue).collect();
        }
    }
}

fn simple_fraction(residue: u64, field: &WordPrime) -> Option<(IBig, UBig)> {
    let fraction = likeliest_fraction(residue.into(), &field.modulus().into());
    fraction.filter(|(top, bottom)| (top * bottom).bit_len() <= SIMPLE_BITS)
}

pub(super) fn find(
    circuit: &mut Circuit,
    outputs: &[Wire],
    field: &WordPrime,
    sampler: &mut Sampler,
) -> Attempt<Denominators> {
    let base = sampler.point(field, circuit.variables());
    let line = Line { field, base, direction: sampler.point(field, circuit.variables()) };
    let survey = line.survey(circuit, outputs, sampler)?;
    let mut linear = linear_factors(&line, &survey, circuit.layout, sampler);
    for variable in 0..circuit.variables() {
        let slope = field.div(&line.direction[variable], &line.base[variable]);
        if linear.iter().all(|known| known.1 != slope) {
            linear
                .push((Residues { monomials: vec![circuit.layout.power(variable, 1)], coefficients: vec![1] }, slope));
        }
    }
    let mut rest = Rest { field, restrictions: survey.restrictions };
    let mut powers = vec![Vec::new(); outputs.len()];
    rest.remove(&Vec::from_iter(linear.iter().map(|&(_, slope)| vec![1, slope])), &mut powers);
    let mut factors: Vec<Residues> = linear.into_iter().map(|(factor, _)| factor).collect();
    let (witnesses, parts) = rest.coprime_parts(sampler.control)?;
    let witness_powers: Vec<_> = witnesses.iter().map(|&output| powers[output].clone()).collect();
    let cleared = clear(circuit, &Vec::from_iter(witnesses.iter().map(|&at| outputs[at])), &factors, &witness_powers);
    let count = witnesses.iter().map(|&output| rest.restrictions[output].size()).max().unwrap_or(0) + 1;
    let mut source = Parts {
        program: Program::new(circuit, &cleared, field),
        field,
        base: &line.base,
        nodes: Nodes::new(field, count),
        count,
        degrees: parts.iter().map(|part| part.len() - 1).collect(),
        mixture: sampler.point(field, parts.len()),
        selected: Vec::new(),
        control: sampler.control,
    };
    let degrees = source.degrees.clone();
    let found = grid::interpolate(&mut source, &degrees, circuit.layout, field, sampler, "denominators")?;
    factors.extend(found.into_iter().map(|part| part.monic(field)));
    rest.remove(&parts, &mut powers);
    let numerator_degrees = rest.restrictions.iter().map(Restriction::numerator_degree).collect();
    Ok(Denominators { factors, powers, numerator_degrees })
}

/// The outputs, each multiplied by its powers of the factors.
pub(super) fn clear(circuit: &mut Circuit, outputs: &[Wire], factors: &[Residues], powers: &[Vec<i32>]) -> Vec<Wire> {
    let (variables, minus_one) = (circuit.variable_wires(), circuit.constant(-1));
    let mut bases = Vec::new();
    for factor in factors {
        let wire = circuit.polynomial(factor.terms(), &variables);
        let negated = circuit.negated_inverse(wire);
        bases.extend([wire, circuit.product(negated, minus_one)]);
    }
    let clear = |(&output, powers): (&Wire, &Vec<i32>)| {
        let exponents = powers.iter().flat_map(|&power| [power.max(0), -power.min(0)].map(i32::unsigned_abs));
        let multiplier = circuit.monomial(&bases, exponents);
        circuit.product(output, multiplier)
    };
    outputs.iter().zip(powers).map(clear).collect()
}

impl Restriction {
    fn numerator_degree(&self) -> usize {
        self.numerator.len().saturating_sub(1)
    }

    /// How many values determine the fraction.
    fn size(&self) -> usize {
        self.numerator_degree() + self.denominator.len()
    }
}

/// Each linear factor with its slope along the line, in an order that does not depend on the prime.
fn linear_factors(line: &Line, survey: &Survey, layout: Layout, sampler: &Sampler) -> Vec<(Residues, u64)> {
    let field = line.field;
    let mut factors = Vec::new();
    for &slope in &survey.slopes {
        let coefficient = |axis: &Option<[Vec<u64>; 2]>| {
            let Some([alone, with_line]) = axis else { return Some(0) };
            let mut candidates = alone.iter().copied().chain([0]);
            candidates.find(|along_axis| with_line.binary_search(&field.add(&slope, along_axis)).is_ok())
        };
        let Some(mut gradient) = survey.axes.iter().map(coefficient).collect::<Option<Vec<_>>>() else { continue };
        let missing = field.sub(&slope, &field.dot(&gradient, &line.direction));
        match survey.deduced {
            Some(variable) => gradient[variable] = field.div(&missing, &line.direction[variable]),
            None if missing != 0 => continue,
            None => {}
        }
        let constant = (0, field.sub(&1, &field.dot(&gradient, &line.base)));
        let terms = gradient.into_iter().enumerate().map(|(variable, c)| (layout.power(variable, 1), c));
        let (monomials, coefficients) = terms.chain([constant]).filter(|term| term.1 != 0).unzip();
        let factor = Residues { monomials, coefficients }.monic(field);
        // Over QQ, a factor such as `x^2 + 1` splits modulo some primes only, and is left whole for the next stage.
        let lift = |&c: &u64| match sampler.prime {
            Some(_) => Some((c.into(), 1u8.into())),
            None => simple_fraction(c, field),
        };
        let rational: Option<Vec<_>> = factor.coefficients.iter().map(lift).collect();
        factors.extend(rational.map(|rational| ((factor.monomials.clone(), rational), (factor, slope))));
    }
    factors.arrange_by(|a, b| a.0.cmp(&b.0));
    factors.into_iter().map(|(_, factor)| factor).collect()
}

/// The outputs along the line, less the factors found so far.
struct Rest<'a> {
    field: &'a WordPrime,
    restrictions: Vec<Restriction>,
}

impl Rest<'_> {
    fn remove(&mut self, factors: &[Dense], powers: &mut [Vec<i32>]) {
        let field = self.field;
        let mut work: Vec<_> = self.restrictions.iter_mut().zip(powers).collect();
        parallel::for_each(&mut work, |_, (restriction, powers)| {
            for factor in factors {
                let below = line::remove(field, &mut restriction.denominator, factor);
                powers.push(below - line::remove(field, &mut restriction.numerator, factor));
            }
        });
    }

    /// The coprime parts of the denominators, and a few cheap outputs that suffice to tell them apart.
    fn coprime_parts(&self, control: &Control) -> Result<(Vec<usize>, Vec<Dense>)> {
        let mut outputs: Vec<usize> = (0..self.restrictions.len()).collect();
        outputs.arrange_by_key(|&output| self.restrictions[output].size());
        let (mut witnesses, mut parts) = (Vec::new(), Vec::new());
        for output in outputs {
            let mut rest = self.restrictions[output].denominator.clone();
            parts.iter().for_each(|part: &Dense| _ = line::remove(self.field, &mut rest, part));
            if rest.len() > 1 {
                line::refine(self.field, &mut parts, &self.restrictions[output].denominator, control)?;
                witnesses.push(output);
            }
        }
        Ok((witnesses, parts))
    }
}

/// The coprime parts as polynomials to interpolate: one value of each costs a line of values of the witnesses.
struct Parts<'a> {
    program: Program,
    field: &'a WordPrime,
    base: &'a [u64],
    nodes: Nodes<'a>,
    count: usize,
    degrees: Vec<usize>,
    mixture: Vec<u64>,
    selected: Vec<usize>,
    control: &'a Control,
}

impl Source for Parts<'_> {
    fn select(&mut self, wanted: &[usize]) -> usize {
        self.selected = wanted.to_vec();
        (4 * WIDTH).div_ceil(self.count)
    }

    fn evaluate(&self, points: &[u64]) -> Attempt<Vec<u64>> {
        let (field, witnesses) = (self.field, self.program.outputs());
        let mut lines = Vec::new();
        for point in points.chunks(self.base.len()) {
            let direction: Vec<u64> = point.iter().zip(self.base).map(|(&x, &start)| field.sub(&x, &start)).collect();
            line::walk(field, self.base, &direction, 0..self.count, &mut lines);
        }
        let mut results = Vec::new();
        for values in self.program.run(&lines)?.chunks(self.count * witnesses) {
            let mut parts = Vec::new();
            for witness in 0..witnesses {
                let values = values[witness..].iter().step_by(witnesses).copied().collect();
                let restriction = self.nodes.fraction(values, 1).ok_or(Fault::Unlucky)?;
                line::refine(field, &mut parts, &restriction.denominator, self.control)?;
            }
            if !parts.iter().map(|part| part.len() - 1).eq(self.degrees.iter().copied()) {
                return Err(Fault::Unlucky);
            }
            let at_one: Vec<u64> =
                parts.iter().map(|part| part.iter().fold(0, |sum, &c| field.add(&sum, &c))).collect();
            results.push(field.dot(&at_one, &self.mixture));
            results.extend(self.selected.iter().map(|&part| at_one[part]));
        }
        Ok(results)
    }
}
