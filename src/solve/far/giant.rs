//! Baby and giant steps modulo m, after Bostan, Gaudry and Schost, "Linear recurrences with polynomial coefficients and
//! application to integer factorization and Cartier-Manin operator".
//!
//! The product of k steps of degree d, from the time `start + i stride`, is a polynomial of degree kd in i. It is known
//! by its values at i = 0..=kd, and k doubles until it is the stride. Lagrange's formula moves values to other points by
//! one product of polynomials. It divides by small numbers, so a modulus with small factors gets a stride of 1.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Steps;
use crate::field::{Stored, with_finite_field};
use crate::multivariate::rational::Fraction;
use crate::solve::scalars::{Scalars, whole};
use crate::tuning::crossover;
use crate::univariate::{Convolution, Multiplier, PolynomialMatrix, View, short};
use crate::{Limit, Result, check_memory, parallel};

/// For each entry of a product of steps, its values at consecutive points.
type Samples<E> = Vec<Vec<E>>;

type Pair<E> = (Vec<E>, Vec<E>);

/// The words of samples held at once. A longer jump keeps the stride that fits, and takes linear time.
const MOST_WORDS: usize = 1 << 22;

/// Single steps are evaluated so many at a time.
const BATCH: u64 = 128;

pub(super) fn advance(
    steps: &Steps<IBig>,
    columns: &mut [Vec<Fraction>],
    start: &IBig,
    length: &UBig,
    scalars: &Scalars,
) -> Result<UBig> {
    with_finite_field!(scalars.field, |field| Giant::new(field, steps, scalars).advance(columns, start, length))
}

struct Giant<'a, F: Convolution> {
    field: &'a F,
    steps: Steps<F::Element>,
    multiplier: Multiplier<'a, F::Element>,
    scalars: &'a Scalars<'a>,
}

impl<'a, F: Convolution> Giant<'a, F> {
    fn new(field: &'a F, steps: &Steps<IBig>, scalars: &'a Scalars<'a>) -> Self {
        let entries = steps.entries.iter().map(|entry| entry.iter().map(|c| field.integer(c)).collect()).collect();
        Self { field, steps: Steps { order: steps.order, entries }, multiplier: field.multiplier(1), scalars }
    }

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
            let time = field.add(&start, &self.number(done));
            let first = match stride {
                1 => Some(self.singles(&time, 1, count.min(BATCH) as usize)?),
                _ => control.in_parallel(stride >= 1 << 12, || self.samples(&time, stride))?,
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
                later = control.in_parallel(stride >= 1 << 12, || self.shift(&first, &self.number(taken), more))?;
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

    fn number(&self, n: u64) -> F::Element {
        self.field.integer(&n.into())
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

    /// Single steps at `count` times, `stride` apart.
    fn singles(&self, start: &F::Element, stride: u64, count: usize) -> Result<Samples<F::Element>> {
        let times = self.progression(start, &self.number(stride), count);
        let values = |entry: &Vec<F::Element>| {
            self.scalars.control.checkpoint().map(|()| short::values(self.field, entry, &times))
        };
        self.steps.entries.iter().map(values).collect()
    }

    fn progression(&self, first: &F::Element, step: &F::Element, count: usize) -> Vec<F::Element> {
        std::iter::successors(Some(first.clone()), |term| Some(self.field.add(term, step))).take(count).collect()
    }

    /// The first products of `stride` steps, which determine all the others.
    fn samples(&self, start: &F::Element, stride: u64) -> Result<Option<Samples<F::Element>>> {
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
                    self.scalars.control.checkpoint()?;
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
    fn shift(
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
        let sums = weighted.mul_range(&right, degree..degree + count, &self.multiplier, self.scalars.control)?;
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
                    self.scalars.control.checkpoint()?;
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
