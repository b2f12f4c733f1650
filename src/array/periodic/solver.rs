//! Choosing the route for periods over one field.

use std::borrow::Cow;

use super::basis::Basis;
use super::fourier::Fourier;
use super::shifts::{Arrays, Shifts};
use super::torus::{Torus, strides};
use super::triangular::Triangular;
use super::{Period, lcm, unit, vanishing};
use crate::kernel::{self, Relations};
use crate::matrix::{Linear, Matrix};
use crate::tuning::crossover;
use crate::univariate::{self, Convolution};
use crate::{Control, Limit, Order, Result, Term, sequence};

pub(super) struct Solver<'a, F: Linear> {
    pub(super) field: &'a F,
    pub(super) order: &'a Order,
    pub(super) control: &'a Control,
    pub(super) vectors: Vec<Periodic<'a, F::Element>>,
}

/// One period of a vector of arrays.
pub(super) struct Periodic<'a, E: Clone> {
    pub(super) periods: &'a [usize],
    pub(super) components: Vec<Cow<'a, [E]>>,
}

impl<E: Clone> Periodic<'_, E> {
    pub(super) fn tiled(&self, torus: &Torus) -> Vec<E> {
        self.components.iter().flat_map(|entries| torus.tiled(self.periods, entries)).collect()
    }
}

impl<'a, F: Linear + Convolution> Solver<'a, F> {
    pub(super) fn new(field: &'a F, order: &'a Order, vectors: &'a [Vec<Period>], control: &'a Control) -> Self {
        let periodic = |arrays: &'a Vec<Period>| Periodic {
            periods: &arrays[0].lengths,
            components: arrays.iter().map(|array| array.entries.values(field).into()).collect(),
        };
        Self { field, order, control, vectors: vectors.iter().map(periodic).collect() }
    }

    pub(super) fn plain(&self) -> Result<Relations<F>> {
        let (field, shifts) = (self.field, self.all_shifts());
        kernel::sweedler_taylor(
            field,
            self.order,
            self.components(),
            &mut |terms| Ok(shifts.images(terms)),
            self.control,
        )
    }

    pub(super) fn complexity(&self) -> Result<usize> {
        if let Some(polynomial) = self.folded()? {
            return Ok(polynomial.len() - 1);
        }
        let Self { field, order, control, .. } = *self;
        let Some(torus) = &self.torus(None) else {
            return Ok(self.all_shifts().walk(field, order, self.components(), control)?.staircase.len());
        };
        let vectors = self.tiled(torus)?;
        match Fourier::new(field, torus, control).filter(|_| self.components() == 1) {
            Some(fourier) => Ok(fourier.zeros(&vectors)?.into_iter().filter(|zero| !zero).count()),
            None if self.is_unit(torus, &vectors[0])? => Ok(torus.size()),
            None if self.is_large_scalar(torus) => {
                Ok(torus.size() - vanishing::shortfall(field, torus, &vectors, control)?)
            }
            None => Ok(Triangular::new(field, torus, &vectors, false, control)?.shifts.count()),
        }
    }

    pub(super) fn relations(&self) -> Result<Relations<F>> {
        let Self { field, order, control, .. } = *self;
        let folded = self.folded()?;
        if let Some(polynomial) = folded.as_ref().filter(|_| order.variables() == 1) {
            let degree = polynomial.len() - 1;
            control.check(Limit::Staircase, degree, "the staircase's size")?;
            let mut staircase: Vec<Term> = (0..=degree).map(|exponent| Term::new(&[exponent as u32], 0)).collect();
            let forms = Matrix::from_fn(1, degree, |_, j| field.neg(&polynomial[j]));
            return Ok(Relations { leaders: staircase.split_off(degree), staircase, forms });
        }
        let Some(torus) = &self.torus(Some(order)) else {
            return self.all_shifts().walk(field, order, self.components(), control)?.into_relations(field, control);
        };
        let basis = Basis { field, torus, order, control };
        let vectors = self.tiled(torus)?;
        if folded.map_or_else(|| self.is_unit(torus, &vectors[0]), |polynomial| Ok(polynomial.len() > torus.size()))? {
            return basis.of_periods();
        }
        basis.of(&Triangular::new(field, torus, &vectors, true, control)?)
    }

    /// Whether a much smaller problem shows that this one array has the greatest possible complexity.
    fn is_unit(&self, torus: &Torus, array: &[F::Element]) -> Result<bool> {
        let Self { field, control, .. } = *self;
        if !self.is_large_scalar(torus) {
            return Ok(false);
        }
        let Some((small, entries)) = unit::shrunk(field, torus, array, control)? else { return Ok(false) };
        Ok(Triangular::new(field, &small, &[entries], false, control)?.shifts.count() == small.size())
    }

    fn is_large_scalar(&self, torus: &Torus) -> bool {
        self.components() == 1 && torus.size() >= crossover(10_000, 16)
    }

    pub(super) fn components(&self) -> usize {
        self.vectors[0].components.len()
    }

    /// The entries in a period of each vector, which bounds the complexity.
    pub(super) fn shift_count(&self) -> usize {
        self.vectors.iter().map(|vector| vector.components[0].len()).sum()
    }

    /// The periods of all the vectors together, unless they overflow.
    pub(super) fn common_periods(&self) -> Option<Vec<usize>> {
        let common = |variable| self.vectors.iter().try_fold(1, |common, vector| lcm(common, vector.periods[variable]));
        (0..self.order.variables()).map(common).collect()
    }

    /// The common torus, if Euclid's algorithm on it beats eliminating among all the shifts.
    fn torus(&self, order: Option<&Order>) -> Option<Torus> {
        let periods = self.common_periods()?;
        let size = periods.iter().try_fold(1usize, |size, &period| size.checked_mul(period))?;
        let torus = Torus::new(&periods, order);
        let euclid = (self.vectors.len() * torus.planes()) as f64 * (size as f64).powi(2);
        let advantage = (self.shift_count() as f64).powi(3) / euclid;
        let is_long = torus.width() * torus.height() >= crossover(100, 2);
        (is_long && advantage >= crossover(32, 1) as f64 && size <= u32::MAX as usize / 2).then_some(torus)
    }

    fn tiled(&self, torus: &Torus) -> Result<Vec<Vec<F::Element>>> {
        let bytes = (self.vectors.len() * self.components() * size_of::<F::Element>() + 8).saturating_mul(torus.size());
        self.control.check(Limit::Size, bytes, "the common period's size in bytes")?;
        Ok(self.vectors.iter().map(|vector| vector.tiled(torus)).collect())
    }

    fn all_shifts(&self) -> Shifts<F> {
        let arrays = |vector: &Periodic<F::Element>| {
            let torus = Torus::new(vector.periods, None);
            Arrays::new(&torus, &vector.tiled(&torus))
        };
        Shifts::all(self.vectors.iter().map(arrays).collect())
    }

    /// With pairwise coprime periods, the diagonal passes through every entry. This is its minimal polynomial.
    fn folded(&self) -> Result<Option<Vec<F::Element>>> {
        let are_coprime = |periods: Vec<usize>| {
            periods.iter().try_fold(1usize, |size, &period| {
                size.checked_mul(period).filter(|&both| lcm(size, period) == Some(both))
            })
        };
        if self.components() > 1 || self.order.variables() > 1 && self.common_periods().and_then(are_coprime).is_none()
        {
            return Ok(None);
        }
        let (field, mut common) = (self.field, vec![self.field.one()]);
        for Periodic { periods, components } in &self.vectors {
            // The factor still missing is the minimal polynomial of what the others leave of this sequence.
            let (size, degree, strides) = (components[0].len(), common.len() - 1, strides(periods));
            let position =
                |k: usize| periods.iter().zip(&strides).map(|(period, stride)| k % period * stride).sum::<usize>();
            let diagonal: Vec<_> = (0..size + degree).map(|k| components[0][position(k)].clone()).collect();
            let reversed: Vec<_> = common.iter().rev().cloned().collect();
            let mut rest = univariate::mul_range(field, &reversed, &diagonal, degree..degree + size, self.control)?;
            rest.extend_from_within(..);
            common = univariate::mul(field, &common, &sequence::shortest(field, &rest, self.control)?, self.control)?;
        }
        Ok(Some(common))
    }
}
