//! A smaller period on which arrays fall short of the greatest complexity by just as much.
//!
//! The algebra of a torus is a product of local rings, one for each class of roots of unity. Arrays lose complexity
//! only at the roots where they all vanish, and random ones vanish only at roots of low order. Those are counted
//! with the characteristic taken out of the periods, which is cheap, and wrapping to a period that has them all
//! keeps their rings whole.

use super::torus::Torus;
use super::triangular::Triangular;
use crate::matrix::Linear;
use crate::univariate::Convolution;
use crate::{Control, Result};

/// The torus's size less the complexity of the arrays.
pub(super) fn shortfall<F: Linear + Convolution>(
    field: &F,
    torus: &Torus,
    arrays: &[Vec<F::Element>],
    control: &Control,
) -> Result<usize> {
    let wrapped = |from: &Torus, arrays: &[Vec<F::Element>], to: &Torus| {
        Vec::from_iter(arrays.iter().map(|array| from.wrapped(field, array, to)))
    };
    let count = |torus: &Torus, arrays: &[Vec<F::Element>]| {
        Triangular::new(field, torus, arrays, false, control).map(|form| torus.size() - form.shifts.count())
    };
    let roots = torus.without(usize::try_from(field.characteristic()).unwrap_or(usize::MAX));
    if 4 * roots.size() > torus.size() {
        return count(torus, arrays);
    }
    let values = wrapped(torus, arrays, &roots);
    let zeros = count(&roots, &values)?;
    let (mut kept, mut core) = (roots.clone(), torus.clone());
    for (axis, &length) in roots.lengths.iter().enumerate() {
        for factor in (2..=length).filter(|&factor| length.is_multiple_of(factor)) {
            while kept.lengths[axis].is_multiple_of(factor) {
                let mut fewer = kept.clone();
                fewer.lengths[axis] /= factor;
                if count(&fewer, &wrapped(&roots, &values, &fewer))? < zeros {
                    break;
                }
                kept = fewer;
                core.lengths[axis] /= factor;
            }
        }
    }
    count(&core, &wrapped(torus, arrays, &core))
}
