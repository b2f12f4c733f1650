//! Recurrences in one index as one of first order: `denominator(t) x(t+1) = rows(t) x(t)`, in the time t.
//!
//! Wherever the denominator is a unit, this says exactly what the equations say.

use dashu_int::IBig;

use super::dense::Dense;
use super::growth::Growth;
use super::problem::{Equation, Problem};
use super::scalars::Scalars;
use super::schedule::Schedule;
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::{Limit, Result};

/// An entry of the state at time t.
#[derive(Clone, PartialEq)]
pub(super) enum Component {
    /// What the function gained at time t - lag.
    Value { function: usize, lag: usize },
    /// t^power times a free term's growth. Powers of t are kept here when that makes the matrix constant.
    Forcing { equation: usize, growth: Growth, power: u32 },
}

type Row = Vec<(usize, Poly)>;

pub(super) struct Companion {
    pub(super) components: Vec<Component>,
    pub(super) rows: Vec<Row>,
    pub(super) denominator: Poly,
    /// If the matrix is constant: the equations' coefficients, with the spare variable for the shift.
    pencil: Option<Vec<Vec<Poly>>>,
}

impl Companion {
    /// x(t+1) = (t + 1) x(t).
    pub(super) fn factorial(ring: &PolyRing) -> Self {
        let rows = vec![vec![(0, ring.add(&ring.variable(0), &Poly::one()))]];
        let components = vec![Component::Value { function: 0, lag: 1 }];
        Self { components, rows, denominator: Poly::one(), pencil: None }
    }

    /// `None` unless the equations give the next value of each function. `ring` is over the integers.
    pub(super) fn new(problem: &Problem, schedule: &Schedule, ring: &PolyRing) -> Result<Option<Self>> {
        let count = problem.names.functions.len();
        let summands = || problem.recurrences.iter().flat_map(|equation| &equation.summands);
        if problem.recurrences.len() != count || summands().any(|each| each.unknown.is_some() && !each.growth.is_one())
        {
            return Ok(None);
        }
        let size = schedule.depths.iter().sum::<usize>().saturating_mul(count);
        ring.control.check(Limit::Expansion, size, "the size of the companion matrix")?;
        // A characteristic polynomial of higher degree cannot be written down, and single steps need none.
        let is_constant = schedule.depths.iter().sum::<usize>() <= ring.layout.max_exponent() as usize
            && problem.recurrences.iter().all(|equation| has_constant_coefficients(equation, ring));
        let mut components = Vec::new();
        let mut firsts = Vec::new();
        for (function, &depth) in schedule.depths.iter().enumerate() {
            firsts.push(components.len());
            components.extend((1..=depth).map(|lag| Component::Value { function, lag }));
        }

        // For each equation, the coefficients of the new values and then those of the state.
        let mut matrix = vec![vec![Poly::zero(); count + components.len()]; count];
        for (number, equation) in problem.recurrences.iter().enumerate() {
            for summand in &equation.summands {
                let c = schedule.in_time(number, &summand.coefficient, ring)?;
                if let Some(unknown) = &summand.unknown {
                    let lag = schedule.lag(number, unknown);
                    let column = if lag == 0 { unknown.function } else { count + firsts[unknown.function] + lag - 1 };
                    matrix[number][column] = c;
                    continue;
                }
                let parts = if is_constant { by_powers(&c, ring) } else { vec![c] };
                for (part, power) in parts.into_iter().zip(0..) {
                    components.push(Component::Forcing { equation: number, growth: summand.growth.clone(), power });
                    matrix.iter_mut().for_each(|row| row.push(Poly::zero()));
                    matrix[number][count + components.len() - 1] = part;
                }
            }
        }
        let Some(determinant) = eliminate(&mut matrix, ring)? else { return Ok(None) };

        let mut denominator = determinant.clone();
        for (number, equation) in problem.recurrences.iter().enumerate() {
            denominator = lcm(&denominator, &schedule.in_time(number, &equation.denominator, ring)?, ring)?;
            for summand in equation.summands.iter().filter(|summand| !summand.growth.is_one()) {
                let ratio = summand.growth.ratio(schedule.step, ring)?;
                denominator = lcm(&denominator, &schedule.in_time(number, &ratio.denominator, ring)?, ring)?;
            }
        }
        let scale = ring.neg(&ring.exact(&denominator, &determinant)?);
        let mut rows = Vec::new();
        for (position, component) in components.iter().enumerate() {
            ring.control.checkpoint()?;
            rows.push(match component {
                Component::Value { function, lag: 1 } => {
                    let entries = matrix[*function][count..].iter().enumerate().filter(|(_, c)| !c.is_zero());
                    entries.map(|(column, c)| Ok((column, ring.mul(c, &scale)?))).collect::<Result<_>>()?
                }
                Component::Value { .. } => vec![(position - 1, denominator.clone())],
                Component::Forcing { equation, growth, power } => {
                    let ratio = growth.ratio(schedule.step, ring)?;
                    let rest = ring.exact(&denominator, &schedule.in_time(*equation, &ratio.denominator, ring)?)?;
                    let factor = ring.mul(&rest, &schedule.in_time(*equation, &ratio.numerator, ring)?)?;
                    binomial_row(position, *power as usize, &factor, ring)?
                }
            });
        }
        let pencil = is_constant.then(|| pencil(problem, schedule, ring)).transpose()?;
        Ok(Some(Self { components, rows, denominator, pencil }))
    }

    pub(super) fn is_constant(&self) -> bool {
        self.pencil.is_some()
    }

    /// Of a constant matrix, over its denominator; `None` if that is no unit.
    pub(super) fn characteristic_polynomial(&self, scalars: &Scalars) -> Result<Option<Dense>> {
        let Some((pencil, scale)) = self.pencil.as_ref().zip(scalars.inverse(&scalars.image(&self.denominator))) else {
            return Ok(None);
        };
        let count = scalars.ring.layout.count();
        let integers = PolyRing::new(count, &0u8.into(), scalars.control);
        let Some(determinant) = eliminate(&mut pencil.clone(), &integers)? else { return Ok(None) };
        let mut polynomial = scalars.monic(scalars.dense(&scalars.image(&determinant).numerator, count - 1))?;
        for (component, row) in self.components.iter().zip(&self.rows) {
            if let (Component::Forcing { .. }, Some((_, diagonal))) = (component, row.last()) {
                let root = scalars.mul(&scalars.image(diagonal), &scale)?;
                polynomial = scalars.product(&polynomial, &[scalars.neg(&root), Fraction::one()])?;
            }
        }
        Ok(Some(polynomial))
    }
}

fn has_constant_coefficients(equation: &Equation, ring: &PolyRing) -> bool {
    let is_constant = |a: &Poly| ring.degrees(a)[0] == 0;
    is_constant(&equation.denominator)
        && equation.summands.iter().all(|summand| {
            summand.growth.factorials.is_empty() && (summand.unknown.is_none() || is_constant(&summand.coefficient))
        })
}

/// The coefficients of the powers of the time.
fn by_powers(a: &Poly, ring: &PolyRing) -> Vec<Poly> {
    let mut parts = vec![Vec::new(); ring.degrees(a)[0] as usize + 1];
    for (monomial, c) in a.terms() {
        let exponent = ring.layout.exponent(*monomial, 0);
        parts[exponent as usize].push((monomial - ring.layout.power(0, exponent), c.clone()));
    }
    parts.into_iter().map(|terms| ring.collect(terms)).collect()
}

/// `factor` (t + 1)^power, where t^power is the component at `position` and the lower powers precede it.
fn binomial_row(position: usize, power: usize, factor: &Poly, ring: &PolyRing) -> Result<Row> {
    ring.control.check(Limit::Expansion, power * power, "the size of the companion matrix")?;
    let mut binomial = IBig::ONE;
    let entry = |lower: usize| {
        let entry = (position - power + lower, ring.scale(factor, &binomial));
        binomial = &binomial * (power - lower) / (lower + 1);
        entry
    };
    Ok((0..=power).map(entry).collect())
}

fn lcm(a: &Poly, b: &Poly, ring: &PolyRing) -> Result<Poly> {
    ring.mul(a, &ring.cofactors(a, b)?.2)
}

/// Its determinant is a multiple of the characteristic polynomial of the values.
fn pencil(problem: &Problem, schedule: &Schedule, ring: &PolyRing) -> Result<Vec<Vec<Poly>>> {
    let count = problem.recurrences.len();
    let mut exponents = vec![0; problem.spare() + 1];
    let mut pencil = vec![vec![Poly::zero(); count]; count];
    for (number, equation) in problem.recurrences.iter().enumerate() {
        for summand in &equation.summands {
            let Some(unknown) = &summand.unknown else { continue };
            exponents[problem.spare()] = (schedule.depths[unknown.function] - schedule.lag(number, unknown)) as u32;
            let shift = ring.collect(vec![(ring.layout.pack(&exponents)?, IBig::ONE)]);
            let entry = &mut pencil[number][unknown.function];
            *entry = ring.add(entry, &ring.mul(&shift, &summand.coefficient)?);
        }
    }
    Ok(pencil)
}

/// Bareiss's elimination on the leading square, which becomes its determinant, up to sign, times the identity. Only
/// the columns after the square are kept up to date. `None` if the determinant is zero.
fn eliminate(matrix: &mut [Vec<Poly>], ring: &PolyRing) -> Result<Option<Poly>> {
    let mut previous = Poly::one();
    for column in 0..matrix.len() {
        let Some(pivot) = (column..matrix.len()).find(|&row| !matrix[row][column].is_zero()) else { return Ok(None) };
        matrix.swap(column, pivot);
        let pivot = matrix[column].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|(number, _)| *number != column) {
            let factor = ring.neg(&row[column]);
            for (entry, above) in row.iter_mut().zip(&pivot).skip(column + 1) {
                if !entry.is_zero() || !factor.is_zero() && !above.is_zero() {
                    ring.control.checkpoint()?;
                    let sum = ring.add(&ring.mul(entry, &pivot[column])?, &ring.mul(&factor, above)?);
                    *entry = ring.exact(&sum, &previous)?;
                }
            }
        }
        previous = pivot[column].clone();
    }
    Ok(Some(previous))
}
