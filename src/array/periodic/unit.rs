//! Recognising the greatest possible complexity early: it is that of the units of the torus's algebra.
//!
//! Whether s is a unit does not change when a period is divided by the characteristic and s is wrapped, nor when a
//! period is halved and s becomes s(x) s(-x), which is a polynomial in x^2.

use super::torus::{Convolver, Torus};
use crate::univariate::Convolution;
use crate::{Control, Result};

/// An array that is a unit exactly if this one is, on a torus of at most a quarter of the size, if there is one.
pub(super) fn shrunk<F: Convolution>(
    field: &F,
    torus: &Torus,
    array: &[F::Element],
    control: &Control,
) -> Result<Option<(Torus, Vec<F::Element>)>> {
    let p = usize::try_from(field.characteristic()).unwrap_or(usize::MAX);
    let mut small = torus.without(p);
    if 4 * small.without(2).size() > torus.size() || !Convolver::is_practical(&small) {
        return Ok(None);
    }
    let mut entries = torus.wrapped(field, array, &small);
    let multiplier = field.multiplier(1);
    while let Some(even) = small.lengths.iter().position(|length| length.is_multiple_of(2)) {
        let parities = small.offsets(|axis, index| if axis == even { index % 2 } else { 0 });
        let mirror =
            |(entry, &parity): (&F::Element, &usize)| if parity == 1 { field.neg(entry) } else { entry.clone() };
        let mirrored: Vec<_> = entries.iter().zip(&parities).map(mirror).collect();
        let product = Convolver::new(&small).mul(field, &multiplier, [&entries, &mirrored], control)?;
        entries =
            product.into_iter().zip(parities).filter(|(_, parity)| *parity == 0).map(|(entry, _)| entry).collect();
        small.lengths[even] /= 2;
    }
    Ok(Some((small, entries)))
}
