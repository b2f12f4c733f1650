//! Formulas, and their exact values.

use std::ops::Range;

use dashu_int::IBig;

use super::classes::whole_roots;
use super::factor::Factor;
use crate::Result;
use crate::multivariate::rational::Fraction;
use crate::solve::dense::Dense;
use crate::solve::scalars::Scalars;
use crate::solve::store::Point;

/// The sum of its parts, from an index on.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub(crate) parts: Vec<Part>,
    pub(crate) from: i64,
    /// The last index, if an equation has one.
    pub(crate) to: Option<IBig>,
    /// For a quasi-polynomial with a short period, its polynomial on each residue class.
    pub(crate) residues: Vec<Fraction>,
}

/// The sum over the roots z of `polynomial(n, z) z^n`, times the other fields.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) open: Option<Point>,
    /// Monic, with distinct roots that are not zero.
    pub(crate) root: Dense,
    /// For each power of n, a polynomial in z of lower degree than `root`.
    pub(crate) polynomial: Vec<Dense>,
    pub(crate) rational: Fraction,
    /// With their exponents.
    pub(crate) factors: Vec<(Factor, i64)>,
}

/// z^exponent, where z is a root of a monic polynomial.
pub(super) fn root_power(root: &[Fraction], exponent: i64, scalars: &Scalars) -> Result<Dense> {
    let mut base = scalars.product_modulo(&[Fraction::zero(), Fraction::one()], &[Fraction::one()], root)?;
    if exponent < 0 {
        base = scalars.inverse_modulo(&base, root)?;
    }
    scalars.power_modulo(&base, &exponent.unsigned_abs().into(), root)
}

/// The values of a sum of parts, where it has any.
pub(super) fn sum(parts: &[Part], indices: Range<i64>, scalars: &Scalars) -> Result<Vec<Option<Fraction>>> {
    let mut sums = vec![Some(Fraction::zero()); indices.clone().count()];
    for part in parts {
        for (sum, value) in sums.iter_mut().zip(part.values(indices.clone(), scalars)?) {
            *sum = sum.take().zip(value).map(|(sum, value)| scalars.add(&sum, &value)).transpose()?;
        }
    }
    Ok(sums)
}

impl Part {
    pub(super) fn exponential(root: &[Fraction], polynomial: Vec<Dense>) -> Self {
        Self { open: None, root: root.to_vec(), polynomial, rational: Fraction::one(), factors: Vec::new() }
    }

    /// An index from which it has a value.
    pub(super) fn defined_from(&self, scalars: &Scalars) -> Result<i64> {
        let poles = whole_roots(&self.rational.denominator, scalars)?;
        let after_poles = poles.iter().max().map(|pole| super::small(&(pole + 1))).transpose()?;
        Ok(self.factors.iter().map(|(factor, _)| factor.first()).chain(after_poles).max().unwrap_or(i64::MIN))
    }

    /// For each index, the sum over the roots of `polynomial(_, z) z^index`, as a polynomial.
    fn traces(&self, indices: Range<i64>, scalars: &Scalars) -> Result<Vec<Dense>> {
        let degree = self.root.len() - 1;
        // The sums of the roots' powers, by Newton's identities.
        let mut sums = vec![scalars.integer(degree)];
        for k in 1..degree {
            scalars.control.checkpoint()?;
            let mut sum = scalars.mul(&self.root[degree - k], &scalars.integer(k))?;
            (1..k).try_for_each(|i| scalars.add_product(&mut sum, &self.root[degree - i], &sums[k - i]))?;
            sums.push(scalars.neg(&sum));
        }
        let start = root_power(&self.root, indices.start, scalars)?;
        let mut traces = vec![Dense::new(); indices.count()];
        for coefficient in &self.polynomial {
            let mut element = scalars.product_modulo(coefficient, &start, &self.root)?;
            for polynomial in &mut traces {
                let mut trace = Fraction::zero();
                element.iter().zip(&sums).try_for_each(|(c, sum)| scalars.add_product(&mut trace, c, sum))?;
                polynomial.push(trace);
                element.insert(0, Fraction::zero());
                scalars.divide(&mut element, &self.root)?;
            }
        }
        Ok(traces)
    }

    pub(super) fn values(&self, indices: Range<i64>, scalars: &Scalars) -> Result<Vec<Option<Fraction>>> {
        let times = |a: Option<Fraction>, b: Option<Fraction>| a.zip(b).map(|(a, b)| scalars.mul(&a, &b)).transpose();
        let mut values = Vec::new();
        for (index, trace) in indices.clone().zip(self.traces(indices.clone(), scalars)?) {
            let trace = scalars.horner(&trace, &scalars.integer(index))?;
            values.push(times(Some(trace), scalars.quotient_at(&self.rational, &[index.into()])?)?);
        }
        for (factor, exponent) in &self.factors {
            for (value, own) in values.iter_mut().zip(factor.values(indices.clone(), scalars)?) {
                let power = own.map(|own| scalars.power(&own, &IBig::from(*exponent))).transpose()?;
                *value = times(value.take(), power.flatten())?;
            }
        }
        Ok(values)
    }

    /// The same times an open value, with a rational root's polynomial cancelled, and (n + 1) n! as (n + 1)!.
    pub(super) fn tidied(mut self, open: Option<Point>, scalars: &Scalars) -> Result<Self> {
        let ring = &scalars.ring;
        let index = Fraction::from(ring.variable(0));
        self.open = open;
        if self.root.len() == 2 {
            let coefficients: Dense =
                self.polynomial.iter().map(|c| c.first().cloned().unwrap_or_else(Fraction::zero)).collect();
            self.rational = ring.product(&self.rational, &scalars.horner(&coefficients, &index)?)?;
            self.polynomial = vec![vec![Fraction::one()]];
        }
        for (factor, exponent) in &mut self.factors {
            let Factor::Factorial { scale: 1, offset } = factor else { continue };
            // 1/(n - 1)! would lose the index at which n/n! is zero.
            for step in if *exponent > 0 { &[1, -1][..] } else { &[1] } {
                loop {
                    let gained = scalars.add(&index, &scalars.integer(*offset + (*step).max(0)))?;
                    let power = scalars.power(&gained, &(*exponent * step).into())?.expect("it is not zero");
                    let divides = |a, b| ring.divide(b, a).map(|quotient| quotient.is_some());
                    if !divides(&power.numerator, &self.rational.numerator)?
                        || !divides(&power.denominator, &self.rational.denominator)?
                    {
                        break;
                    }
                    let rest = ring.quotient(&self.rational, &power)?;
                    self.rational = rest;
                    *offset += step;
                }
            }
        }
        Ok(self)
    }
}

impl Formula {
    /// Empty unless all the roots are roots of unity, and not all 1.
    pub(super) fn by_residue(&self, scalars: &Scalars) -> Result<Vec<Fraction>> {
        const LONGEST_PERIOD: i64 = 60;
        let is_plain = |part: &Part| {
            part.open.is_none()
                && part.factors.is_empty()
                && part.root.len() <= LONGEST_PERIOD as usize
                && part.root.iter().all(|c| c.is_constant() && c.numerator.bits() <= 1 && c.denominator.is_one())
        };
        if !self.parts.iter().all(is_plain) {
            return Ok(Vec::new());
        }
        let index = Fraction::from(scalars.ring.variable(0));
        let mut powers = vec![vec![Fraction::one()]; self.parts.len()];
        for period in 1..=LONGEST_PERIOD {
            for (power, part) in powers.iter_mut().zip(&self.parts) {
                power.insert(0, Fraction::zero());
                scalars.divide(power, &part.root)?;
            }
            if powers.iter().all(|power| *power == [Fraction::one()]) {
                let mut sums = vec![Fraction::zero(); period as usize];
                for part in &self.parts {
                    for (sum, trace) in sums.iter_mut().zip(part.traces(0..period, scalars)?) {
                        scalars.add_product(sum, &scalars.horner(&trace, &index)?, &part.rational)?;
                    }
                }
                return Ok(if period > 1 { sums } else { Vec::new() });
            }
        }
        Ok(Vec::new())
    }
}
