//! Baby and giant steps modulo m, after Bostan, Gaudry and Schost, "Linear recurrences with polynomial coefficients and
//! application to integer factorization and Cartier-Manin operator".
//!
//! A giant step is the product of `stride` single ones, and [`samples`](super::samples) gives them all at once. That
//! divides by small numbers, so a modulus with small factors gets a stride of 1.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Steps;
use super::samples::{Sampler, Samples};
use crate::field::{Stored, with_finite_field};
use crate::multivariate::rational::Fraction;
use crate::solve::scalars::{Scalars, whole};
use crate::tuning::crossover;
use crate::univariate::Convolution;
use crate::{Limit, Result};

/// The words of samples held at once. A longer jump keeps the stride that fits, and takes linear time.
const MOST_WORDS: usize = 1 << 22;

/// From this stride on, the transforms take longer than starting threads.
const PARALLEL_STRIDE: u64 = 1 << 12;

/// Single steps are evaluated so many at a time.
const BATCH: u64 = 128;

pub(super) fn advance(
    steps: &Steps<IBig>,
    columns: &mut [Vec<Fraction>],
    start: &IBig,
    length: &UBig,
    scalars: &Scalars,
) -> Result<UBig> {
    with_finite_field!(scalars.field, |field| {
        Giant { field, steps, sampler: Sampler::new(field, steps, scalars.control), scalars }
            .advance(columns, start, length)
    })
}

struct Giant<'a, F: Convolution> {
    field: &'a F,
    steps: &'a Steps<IBig>,
    sampler: Sampler<'a, F>,
    scalars: &'a Scalars<'a>,
}

impl<F: Convolution> Giant<'_, F> {
    fn advance(&self, columns: &mut [Vec<Fraction>], start: &IBig, length: &UBig) -> Result<UBig> {
        let field = self.field;
        let order = self.steps.order;
        let residues = |column: &Vec<Fraction>| column.iter().filter_map(whole).map(|c| field.integer(c)).collect();
        let mut states: Vec<Vec<F::Element>> = columns.iter().map(residues).collect();
        let start = field.integer(start);
        let period = field.characteristic();
        let mut done = UBig::ZERO;
        let mut rest = length.clone();
        if *length >= &period * 2u8 {
            // The steps repeat after m, so all the whole periods are a power of one matrix.
            let unit = |i: usize| (0..order).map(|j| if i == j { field.one() } else { field.zero() }).collect();
            let mut matrix: Vec<Vec<F::Element>> = (0..order).map(unit).collect();
            rest = self.run(&mut matrix, start.clone(), &period)?.into();
            if rest == period {
                self.apply_power(matrix, &(length / &period), &mut states)?;
                rest = length % &period;
                done = length - &rest;
            }
        }
        done += self.run(&mut states, start, &rest)?;
        for (column, state) in columns.iter_mut().zip(states) {
            *column = state.iter().map(|c| self.scalars.integer(c.code().into_parts().0)).collect();
        }
        Ok(done)
    }

    /// `matrix` is a list of columns.
    fn apply_power(
        &self,
        mut matrix: Samples<F::Element>,
        exponent: &UBig,
        states: &mut Samples<F::Element>,
    ) -> Result<()> {
        let times = |matrix: &Samples<F::Element>, states: &Samples<F::Element>| {
            let image = |state: &Vec<F::Element>| {
                let mut sum = vec![self.field.zero(); state.len()];
                state.iter().zip(matrix).for_each(|(c, column)| self.field.add_scaled(&mut sum, c, column));
                sum
            };
            states.iter().map(image).collect()
        };
        for bit in 0..exponent.bit_len() {
            self.scalars.control.checkpoint()?;
            if exponent.bit(bit) {
                *states = times(&matrix, states);
            }
            matrix = times(&matrix, &matrix);
        }
        Ok(())
    }

    /// A power of two, for which the points of all the samples are distinct.
    fn stride(&self, length: u64) -> u64 {
        let degree = self.steps.degree() as u64;
        let modulus = self.field.characteristic();
        let words = self.steps.entries.len() * modulus.bit_len().div_ceil(64);
        let room = length.min(u64::try_from(modulus / 2u8).unwrap_or(u64::MAX));
        let stride = (room / degree).isqrt().min((MOST_WORDS / words) as u64 / degree);
        if stride < crossover(32, 2) as u64 { 1 } else { 1 << stride.ilog2() }
    }

    /// Takes up to `length` steps, with shorter strides for the remainder and to close in on a singular step.
    fn run(&self, states: &mut Samples<F::Element>, start: F::Element, length: &UBig) -> Result<u64> {
        let field = self.field;
        let control = self.scalars.control;
        let mut end = u64::try_from(length).unwrap_or(u64::MAX);
        let mut done = 0;
        let mut scale = field.one();
        let mut can_stride = true;
        while done < end {
            let stride = if can_stride { self.stride(end - done) } else { 1 };
            let count = (end - done) / stride;
            let work =
                count.saturating_mul(if stride > 1 { self.steps.entries.len() } else { self.steps.order } as u64);
            control.check(Limit::Size, work, "the work of the giant steps")?;
            let time = field.add(&start, &self.sampler.number(done));
            let first = match stride {
                1 => Some(self.sampler.singles(&time, 1, count.min(BATCH) as usize)?),
                _ => control.in_parallel(stride >= PARALLEL_STRIDE, || self.sampler.samples(&time, stride))?,
            };
            let Some(first) = first else {
                can_stride = false;
                continue;
            };
            let mut taken = 0;
            let mut later = None;
            loop {
                let samples: &Samples<_> = later.as_ref().unwrap_or(&first);
                let available = samples[0].len().min((count - taken) as usize);
                let regular = self.apply(samples, available, states, &mut scale)?;
                taken += regular as u64;
                if regular < available {
                    // At the latest, the singular step is the last of this stride.
                    end = done + taken * stride + stride - 1;
                    break;
                }
                if stride == 1 || taken == count {
                    break;
                }
                let more = (count - taken).min(2 * first[0].len() as u64) as usize;
                later = control.in_parallel(stride >= PARALLEL_STRIDE, || {
                    self.sampler.shift(&first, &self.sampler.number(taken), more)
                })?;
                if later.is_none() {
                    can_stride = false;
                    break;
                }
            }
            done += taken * stride;
        }
        let inverse = field.inverse(&scale).expect("a product of units");
        states.iter_mut().for_each(|state| field.scale(state, &inverse));
        Ok(done)
    }

    /// Applies samples until one has a denominator that is no unit, and returns their number.
    fn apply(
        &self,
        samples: &Samples<F::Element>,
        count: usize,
        states: &mut Samples<F::Element>,
        scale: &mut F::Element,
    ) -> Result<usize> {
        let field = self.field;
        let order = self.steps.order;
        let denominators = &samples[order * order][..count];
        let product = |factors: &[F::Element]| factors.iter().fold(field.one(), |product, c| field.mul(&product, c));
        let mut regular = denominators;
        let mut total = product(regular);
        if field.inverse(&total).is_none() {
            let is_unit = |c: &F::Element| {
                if self.scalars.field.is_field() { !field.is_zero(c) } else { field.inverse(c).is_some() }
            };
            regular = &denominators[..denominators.iter().take_while(|c| is_unit(c)).count()];
            total = product(regular);
        }
        *scale = field.mul(scale, &total);
        let mut matrix = vec![field.zero(); order * order];
        let mut image = vec![field.zero(); order];
        for i in 0..regular.len() {
            if i % 1024 == 0 {
                self.scalars.control.checkpoint()?;
            }
            matrix.iter_mut().zip(samples).for_each(|(entry, samples)| entry.clone_from(&samples[i]));
            for state in states.iter_mut() {
                image.iter_mut().zip(matrix.chunks(order)).for_each(|(image, row)| *image = field.dot(row, state));
                std::mem::swap(state, &mut image);
            }
        }
        Ok(regular.len())
    }
}
