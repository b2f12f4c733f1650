//! The values of polynomials at consecutive integers, in quasi-linear time.
//!
//! By Lagrange's formula, the first values of a polynomial give all later ones by one product with the series of the
//! 1/k. The first ones come from the two halves of its coefficients.

use dashu_int::UBig;

use crate::tuning::crossover;
use crate::univariate::{Convolution, Multiplier, mul_range_by, short};
use crate::{Control, Result};

pub(super) struct Progression<'a, F: Convolution> {
    field: &'a F,
    multiplier: Multiplier<'a, F::Element>,
    points: Vec<F::Element>,
    factorials: Vec<F::Element>,
    inverse_factorials: Vec<F::Element>,
    /// 0, 1, 1/2, 1/3 and so on.
    reciprocals: Vec<F::Element>,
}

fn integers<F: Convolution>(field: &F, first: i64, count: usize) -> Vec<F::Element> {
    std::iter::successors(Some(field.integer(&first.into())), |n| Some(field.add(n, &field.one())))
        .take(count)
        .collect()
}

/// Below this length Horner's rule wins.
fn is_short(length: usize) -> bool {
    length <= crossover(32, 2)
}

/// The values of a polynomial at `count` integers from `first` on.
pub(crate) fn values_from<F: Convolution>(
    field: &F,
    polynomial: &[F::Element],
    first: i64,
    count: usize,
    control: &Control,
) -> Result<Vec<F::Element>> {
    let is_long = !is_short(polynomial.len() / 4);
    if let Some(points) = is_long.then(|| Progression::new(field, first, count.max(polynomial.len()))).flatten() {
        return points.values(polynomial, count, control);
    }
    let mut values = Vec::with_capacity(count);
    for points in integers(field, first, count).chunks(1024) {
        control.checkpoint()?;
        values.extend(short::values(field, polynomial, points));
    }
    Ok(values)
}

impl<'a, F: Convolution> Progression<'a, F> {
    /// For up to `count` values and coefficients, unless the field has fewer integers.
    pub(super) fn new(field: &'a F, first: i64, count: usize) -> Option<Self> {
        if field.characteristic() < UBig::from(count) {
            return None;
        }
        let naturals = integers(field, 0, count);
        let mut factorials = vec![field.one()];
        (1..count).for_each(|k| factorials.push(field.mul(&factorials[k - 1], &naturals[k])));
        let mut inverse_factorials = vec![field.inv(&factorials[count - 1]); count];
        let mut reciprocals = vec![field.zero(); count];
        for k in (1..count).rev() {
            inverse_factorials[k - 1] = field.mul(&inverse_factorials[k], &naturals[k]);
            reciprocals[k] = field.mul(&inverse_factorials[k], &factorials[k - 1]);
        }
        let points = integers(field, first, count);
        Some(Self { field, multiplier: field.multiplier(1), points, factorials, inverse_factorials, reciprocals })
    }

    pub(super) fn values(&self, polynomial: &[F::Element], count: usize, control: &Control) -> Result<Vec<F::Element>> {
        let field = self.field;
        let points = &self.points[..count.min(polynomial.len().max(1))];
        if is_short(polynomial.len()) {
            return self.extended(short::values(field, polynomial, points), count, control);
        }
        control.checkpoint()?;
        let squarings = (polynomial.len() - 1).ilog2();
        let (low, high) = polynomial.split_at(1 << squarings);
        let mut powers = points.to_vec();
        (0..squarings).for_each(|_| powers.iter_mut().for_each(|power| *power = field.mul(power, power)));
        let mut values = self.values(low, points.len(), control)?;
        for (value, (power, high)) in
            values.iter_mut().zip(powers.iter().zip(self.values(high, points.len(), control)?))
        {
            *value = field.add(value, &field.mul(power, &high));
        }
        self.extended(values, count, control)
    }

    /// Continues the values of a polynomial that they determine.
    fn extended(&self, mut values: Vec<F::Element>, count: usize, control: &Control) -> Result<Vec<F::Element>> {
        let (field, known) = (self.field, values.len());
        if known == count {
            return Ok(values);
        }
        let weigh = |(i, value): (usize, &F::Element)| {
            let later = known - 1 - i;
            let size = field.mul(value, &field.mul(&self.inverse_factorials[i], &self.inverse_factorials[later]));
            if later % 2 == 0 { size } else { field.neg(&size) }
        };
        let weighted: Vec<_> = values.iter().enumerate().map(weigh).collect();
        let sums = mul_range_by(&self.multiplier, &weighted, &self.reciprocals, known..count, control)?;
        for (sum, k) in sums.iter().zip(known..) {
            values.push(field.mul(sum, &field.mul(&self.factorials[k], &self.inverse_factorials[k - known])));
        }
        Ok(values)
    }
}
