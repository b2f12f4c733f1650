//! Products of short polynomials.

use crate::field::Arithmetic;

/// Adds the coefficients of `a * b` from position `start` on to `sum`.
pub(super) fn add_product<F: Arithmetic>(
    field: &F,
    sum: &mut [F::Element],
    start: usize,
    a: &[F::Element],
    b: &[F::Element],
) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    // Wide elements gain from reducing once for each sum, and narrow ones from filling vectors.
    let by_dots = short.len() > 1 && (size_of::<F::Element>() >= 8 || sum.len() < short.len());
    if !by_dots {
        for (i, c) in short.iter().enumerate().take(start + sum.len()).filter(|(_, c)| !field.is_zero(c)) {
            field.add_scaled(
                &mut sum[i.saturating_sub(start)..],
                c,
                long.get(start.saturating_sub(i)..).unwrap_or_default(),
            );
        }
        return;
    }
    let (reversed, last): (Vec<_>, _) = (short.iter().rev().cloned().collect(), short.len() - 1);
    for (position, sum) in (start..long.len() + last).zip(sum) {
        *sum = field
            .add(sum, &field.dot(&reversed[last.saturating_sub(position)..], &long[position.saturating_sub(last)..]));
    }
}

pub(super) fn add<F: Arithmetic>(field: &F, sum: &mut [F::Element], a: &[F::Element]) {
    sum.iter_mut().zip(a).for_each(|(sum, a)| *sum = field.add(sum, a));
}
