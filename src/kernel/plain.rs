//! The Sweedler-Taylor algorithm, as in Algorithm 1.1 of Rubio, Sweedler and Heegard.
//!
//! Take the terms in ascending order, leaving out the multiples of leading terms. A term whose image depends on the
//! images of the standard terms before it leads a relation; any other is standard.

use super::{Map, Relations};
use crate::matrix::{Linear, Matrix};
use crate::multivariate::Frontier;
use crate::{Control, Order, Result};

/// A polynomial on the standard terms, and its image, which is 1 at `pivot` and 0 at the pivots before.
struct Row<E> {
    polynomial: Vec<E>,
    image: Vec<E>,
    pivot: usize,
}

pub(crate) fn sweedler_taylor<F: Linear>(
    field: &F,
    order: &Order,
    components: usize,
    map: &mut Map<F>,
    control: &Control,
) -> Result<Relations<F>> {
    let (mut staircase, mut leaders, mut forms) = (Vec::new(), Vec::new(), Vec::new());
    let mut span: Vec<Row<F::Element>> = Vec::new();
    let mut terms = Frontier::new(order, components);
    while let Some(term) = terms.next(control)? {
        // Invariant: `image` is the image of the term minus `form`.
        let mut image = map(std::slice::from_ref(&term))?.row(0).into_owned();
        let mut form = vec![field.zero(); staircase.len()];
        for row in &span {
            control.checkpoint()?;
            let factor = image[row.pivot].clone();
            field.add_scaled(&mut image, &field.neg(&factor), &row.image);
            field.add_scaled(&mut form, &factor, &row.polynomial);
        }
        let Some(pivot) = image.iter().position(|entry| !field.is_zero(entry)) else {
            terms.reject(&term);
            leaders.push(term);
            forms.push(form);
            continue;
        };
        let bytes = (span.len() + forms.len() + 1) * (image.len() + span.len()) * size_of::<F::Element>();
        control.check(crate::Limit::Size, bytes, "the elimination's size in bytes")?;
        let scale = field.inv(&image[pivot]);
        field.scale(&mut image, &scale);
        field.scale(&mut form, &field.neg(&scale));
        form.push(scale);
        span.push(Row { polynomial: form, image, pivot });
        staircase.push(term);
        control.progress("staircase", staircase.len(), 0);
    }
    let mut matrix = Matrix::zero(0, staircase.len());
    forms.iter().for_each(|form| matrix.push_row(form));
    Ok(Relations { staircase, leaders, forms: matrix })
}
