//! Products of steps at many points, by doubling.
//!
//! The product of k steps of degree d, from the time `start + i stride`, is a polynomial of degree kd in i. It is known
//! by its values at i = 0..=kd, and k doubles until it is the stride. Lagrange's formula moves values to other points by
//! one product of polynomials. A result is `None` if that divides by something that is no unit.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::Steps;
use crate::univariate::{Convolution, Multiplier, PolynomialMatrix, View, short};
use crate::{Control, Result, check_memory, parallel};

/// For each entry of a product of steps, its values at consecutive points.
pub(super) type Samples<E> = Vec<Vec<E>>;

type Pair<E> = (Vec<E>, Vec<E>);

pub(super) struct Sampler<'a, F: Convolution> {
    field: &'a F,
    steps: Steps<F::Element>,
    multiplier: Multiplier<'a, F::Element>,
    control: &'a Control,
}

impl<'a, F: Convolution> Sampler<'a, F> {
    pub(super) fn new(field: &'a F, steps: &Steps<IBig>, control: &'a Control) -> Self {
        let entries = steps.entries.iter().map(|entry| entry.iter().map(|c| field.integer(c)).collect()).collect();
        Self { field, steps: Steps { order: steps.order, entries }, multiplier: field.multiplier(1), control }
    }

    pub(super) fn number(&self, n: u64) -> F::Element {
        self.field.integer(&n.into())
    }

    /// Single steps at `count` times, `stride` apart.
    pub(super) fn singles(&self, start: &F::Element, stride: u64, count: usize) -> Result<Samples<F::Element>> {
        let times = self.progression(start, &self.number(stride), count);
        let values =
            |entry: &Vec<F::Element>| self.control.checkpoint().map(|()| short::values(self.field, entry, &times));
        self.steps.entries.iter().map(values).collect()
    }

    fn progression(&self, first: &F::Element, step: &F::Element, count: usize) -> Vec<F::Element> {
        std::iter::successors(Some(first.clone()), |term| Some(self.field.add(term, step))).take(count).collect()
    }

    /// The first products of `stride` steps, which determine all the others.
    pub(super) fn samples(&self, start: &F::Element, stride: u64) -> Result<Option<Samples<F::Element>>> {
        let field = self.field;
        let order = self.steps.order;
        let Some(mut fraction) = field.inverse(&self.number(stride)) else { return Ok(None) };
        let mut samples = self.singles(start, stride, self.steps.degree() + 1)?;
        for _ in 0..stride.ilog2() {
            let degree = samples[0].len() - 1;
            let Some(later) = self.shift(&samples, &fraction, 2 * degree + 1)? else { return Ok(None) };
            let Some(more) = self.shift(&samples, &self.number(degree as u64 + 1), degree)? else { return Ok(None) };
            samples.iter_mut().zip(more).for_each(|(samples, more)| samples.extend(more));
            let entry = |entry: usize| {
                let (row, column) = (entry / order, entry % order);
                let pair =
                    |inner| if row == order { (entry, entry) } else { (row * order + inner, inner * order + column) };
                let mut sums = vec![field.zero(); 2 * degree + 1];
                for (left, right) in (0..if row == order { 1 } else { order }).map(pair) {
                    self.control.checkpoint()?;
                    for (sum, (a, b)) in sums.iter_mut().zip(later[left].iter().zip(&samples[right])) {
                        *sum = field.add(sum, &field.mul(a, b));
                    }
                }
                Ok(sums)
            };
            samples = parallel::map(samples.len(), entry).into_iter().collect::<Result<_>>()?;
            fraction = field.add(&fraction, &fraction);
        }
        Ok(Some(samples))
    }

    /// From the values at 0, 1, ..., d of polynomials of degree d, those at `count` points from `first` on.
    pub(super) fn shift(
        &self,
        samples: &Samples<F::Element>,
        first: &F::Element,
        count: usize,
    ) -> Result<Option<Samples<F::Element>>> {
        let field = self.field;
        let degree = samples[0].len() - 1;
        let width = size_of::<F::Element>() + field.characteristic().bit_len() / 8;
        check_memory((samples.len() + 4) * (degree + count) * 2 * width)?;
        let points = self.progression(&field.sub(first, &self.number(degree as u64)), &field.one(), degree + count);
        let Some((products, inverses)) = self.running_products(&points)? else { return Ok(None) };
        let numbers = self.progression(&field.one(), &field.one(), degree);
        let Some((_, factorials)) = self.running_products(&numbers)? else { return Ok(None) };

        let weight = |i: usize| {
            let weight = field.mul(&factorials[i], &factorials[degree - i]);
            if (degree - i) % 2 == 1 { field.neg(&weight) } else { weight }
        };
        let weights: Vec<_> = (0..=degree).map(weight).collect();
        let pointwise =
            |a: &[F::Element], b: &[F::Element]| a.iter().zip(b).map(|(a, b)| field.mul(a, b)).collect::<Vec<_>>();
        let weighted = PolynomialMatrix::new(1, samples.iter().map(|values| pointwise(values, &weights)).collect());
        let reciprocals = pointwise(&products, &inverses[1..]);
        let right = View { columns: 1, entries: smallvec::smallvec![&reciprocals[..]] };
        let sums = weighted.mul_range(&right, degree..degree + count, &self.multiplier, self.control)?;
        let windows = pointwise(&products[degree + 1..], &inverses);
        let values = |sums: Vec<F::Element>| {
            let mut values = pointwise(&sums, &windows);
            values.resize(count, field.zero());
            values
        };
        Ok(Some(sums.into_entries().into_iter().map(values).collect()))
    }

    /// The products of the first 0, 1, 2, ... factors, and their inverses.
    fn running_products(&self, factors: &[F::Element]) -> Result<Option<Pair<F::Element>>> {
        let field = self.field;
        let scan = |first: F::Element, factors: &mut dyn Iterator<Item = &F::Element>| {
            let mut products = vec![first];
            for (i, factor) in factors.enumerate() {
                if i % 4096 == 0 {
                    self.control.checkpoint()?;
                }
                products.push(field.mul(&products[i], factor));
            }
            Ok(products)
        };
        let products: Vec<_> = scan(field.one(), &mut factors.iter())?;
        let Some(last) = field.inverse(&products[factors.len()]) else { return Ok(None) };
        let mut inverses = scan(last, &mut factors.iter().rev())?;
        inverses.reverse();
        Ok(Some((products, inverses)))
    }
}
