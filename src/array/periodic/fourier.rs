//! The Fourier transform of a period, when the field holds all its roots of unity.
//!
//! The relations are then the polynomials that vanish on the points where the transform is not zero.

use dashu_int::UBig;

use super::torus::Torus;
use crate::matrix::{Linear, Matrix};
use crate::{Control, Result};

/// The bound on the matrix that transforms one axis.
const MOST_BYTES: usize = 1 << 26;

pub(super) struct Fourier<'a, F: Linear> {
    field: &'a F,
    control: &'a Control,
    /// For each axis, the powers of a root of unity whose order is the period.
    roots: Vec<Vec<F::Element>>,
}

impl<'a, F: Linear> Fourier<'a, F> {
    pub(super) fn new(field: &'a F, torus: &Torus, control: &'a Control) -> Option<Self> {
        let (units, mut rng) = (field.size()? - UBig::ONE, control.random());
        let mut roots = |length: usize| loop {
            let root = field.pow(&field.random(&mut rng), &(&units / length));
            let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, &root)));
            let powers: Vec<_> = powers.take(length).collect();
            if !field.is_zero(&root) && !powers[1..].contains(&field.one()) {
                return powers;
            }
        };
        let suits = |&length: &usize| &units % length == 0 && length <= (MOST_BYTES / size_of::<F::Element>()).isqrt();
        let lengths = Some(&torus.lengths).filter(|lengths| lengths.iter().all(suits))?;
        Some(Self { field, control, roots: lengths.iter().map(|&length| roots(length)).collect() })
    }

    /// For each point, whether the transforms of all the arrays are zero there.
    pub(super) fn zeros(&self, arrays: &[Vec<F::Element>]) -> Result<Vec<bool>> {
        let mut zeros = vec![true; arrays[0].len()];
        for array in arrays {
            let spectrum = self.transform(array.clone(), false)?;
            zeros.iter_mut().zip(&spectrum).for_each(|(zero, value)| *zero &= self.field.is_zero(value));
        }
        Ok(zeros)
    }

    /// The idempotent that is 1 exactly where all the arrays are zero.
    pub(super) fn complement(&self, arrays: &[Vec<F::Element>]) -> Result<Vec<F::Element>> {
        let (field, zeros) = (self.field, self.zeros(arrays)?);
        let scale = field.inv(&field.integer(&zeros.len().into()));
        self.transform(zeros.iter().map(|&zero| if zero { scale.clone() } else { field.zero() }).collect(), true)
    }

    /// Transforms the last axis and makes it the first, until all are back in place.
    fn transform(&self, mut entries: Vec<F::Element>, inverse: bool) -> Result<Vec<F::Element>> {
        let field = self.field;
        for powers in self.roots.iter().rev() {
            let (length, lines) = (powers.len(), entries.len() / powers.len());
            let power = |i: usize, j: usize| powers[if inverse { length - i } else { i } * j % length].clone();
            let columns = Matrix::from_fn(length, lines, |i, j| entries[j * length + i].clone());
            let product = Matrix::from_fn(length, length, power).times(field, &columns, self.control)?;
            entries.clear();
            (0..length).for_each(|i| entries.extend_from_slice(&product.row(i)));
        }
        Ok(entries)
    }
}
