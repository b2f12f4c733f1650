//! Quadratic methods for short polynomials, such as the images from which multivariate gcds and factors are found.

use std::convert::Infallible;

use super::trimmed;
use crate::field::{Arithmetic, WordPrime};
use crate::{Control, Result};

type Dense<F> = Vec<<F as Arithmetic>::Element>;

pub(crate) fn powers<F: Arithmetic>(field: &F, base: &F::Element, degree: u32) -> Dense<F> {
    std::iter::successors(Some(field.one()), |power| Some(field.mul(power, base))).take(degree as usize + 1).collect()
}

pub(crate) fn make_monic<F: Arithmetic>(field: &F, a: &mut [F::Element]) {
    if let Some(leading) = a.last().filter(|&leading| *leading != field.one()) {
        field.scale(a, &field.inv(leading));
    }
}

/// Long division, which returns the quotient and leaves the remainder in `rest`; `divisor` has no leading zero.
pub(crate) fn divide<F: Arithmetic>(field: &F, rest: &mut Dense<F>, divisor: &[F::Element]) -> Dense<F> {
    let Ok(quotient) = long_division(field, rest, divisor, || Ok::<(), Infallible>(()));
    quotient
}

/// [`divide`], for polynomials that may be long enough to miss the deadline.
pub(super) fn divide_checked<F: Arithmetic>(
    field: &F,
    rest: &mut Dense<F>,
    divisor: &[F::Element],
    control: &Control,
) -> Result<Dense<F>> {
    long_division(field, rest, divisor, || control.checkpoint())
}

fn long_division<F: Arithmetic, E>(
    field: &F,
    rest: &mut Dense<F>,
    divisor: &[F::Element],
    checkpoint: impl Fn() -> std::result::Result<(), E>,
) -> std::result::Result<Dense<F>, E> {
    /// Enough products to make reading the clock free.
    const WORK_BETWEEN_CHECKS: usize = 1 << 12;
    let (leading, lower) = divisor.split_last().expect("a nonzero divisor");
    let mut quotient = vec![field.zero(); rest.len().saturating_sub(lower.len())];
    let scale = (!quotient.is_empty() && *leading != field.one()).then(|| field.inv(leading));
    let mut work = 0;
    for (i, c) in quotient.iter_mut().enumerate().rev() {
        let top = rest.pop().unwrap_or_default();
        if field.is_zero(&top) {
            continue;
        }
        *c = if let Some(scale) = &scale { field.mul(&top, scale) } else { top };
        field.add_scaled(&mut rest[i..], &field.neg(c), lower);
        work += divisor.len();
        if work > WORK_BETWEEN_CHECKS {
            work = 0;
            checkpoint()?;
        }
    }
    *rest = trimmed(std::mem::take(rest));
    Ok(quotient)
}

/// The gcd, up to a constant.
pub(super) fn gcd<F: Arithmetic>(field: &F, mut a: Dense<F>, mut b: Dense<F>, control: &Control) -> Result<Dense<F>> {
    // Below this length, scaling the dividend at each step is cheaper than one inversion.
    const SHORT: usize = 32;
    while b.len() > 1 {
        if a.len() > SHORT {
            control.checkpoint()?;
            divide_checked(field, &mut a, &b, control)?;
        }
        while a.len() >= b.len() {
            let start = a.len() - b.len();
            let factor = field.neg(&a.pop().unwrap_or_default());
            field.scale(&mut a, &b[b.len() - 1]);
            a[start..].iter_mut().zip(&b).for_each(|(a, b)| *a = field.add(a, &field.mul(&factor, b)));
        }
        (a, b) = (b, trimmed(a));
    }
    Ok(if b.is_empty() { a } else { b })
}

/// `[g, u, v]` with `g = u * a + v * b` the gcd, up to a constant.
pub(super) fn extended_gcd<F: Arithmetic>(
    field: &F,
    a: Dense<F>,
    b: Dense<F>,
    control: &Control,
) -> Result<[Dense<F>; 3]> {
    let mut high = [a, vec![field.one()], Vec::new()];
    let mut low = [b, Vec::new(), vec![field.one()]];
    while !low[0].is_empty() {
        control.checkpoint()?;
        let quotient = divide_checked(field, &mut high[0], &low[0], control)?;
        for (high, low) in high.iter_mut().zip(&low).skip(1) {
            high.resize(high.len().max(quotient.len() + low.len()), field.zero());
            quotient.iter().enumerate().for_each(|(i, c)| field.add_scaled(&mut high[i..], &field.neg(c), low));
            *high = trimmed(std::mem::take(high));
        }
        std::mem::swap(&mut high, &mut low);
    }
    Ok(high)
}

/// The values of `a` at all the points.
pub(crate) fn values<F: Arithmetic>(field: &F, a: &[F::Element], points: &[F::Element]) -> Dense<F> {
    let mut values = vec![field.zero(); points.len()];
    for c in a.iter().rev() {
        values.iter_mut().zip(points).for_each(|(value, point)| *value = field.add(&field.mul(value, point), c));
    }
    values
}

/// `a` times x - `root`.
pub(crate) fn times_linear<F: Arithmetic>(field: &F, a: &[F::Element], root: &F::Element) -> Dense<F> {
    let mut product = [&[field.zero()], a].concat();
    field.add_scaled(&mut product, &field.neg(root), a);
    product
}

/// The distinct roots, by the method of Cantor and Zassenhaus.
pub(crate) fn roots(field: &WordPrime, mut a: Vec<u64>, control: &Control) -> Result<Vec<u64>> {
    // The gcd of `a` and (x - start)^exponent - x^degree.
    let common = |a: &[u64], start: u64, exponent: u64, degree: usize| -> Result<Vec<u64>> {
        let mut power = vec![1];
        for bit in (0..=exponent.ilog2()).rev() {
            control.checkpoint()?;
            let mut square = vec![0; 2 * power.len()];
            power.iter().enumerate().for_each(|(i, c)| field.add_scaled(&mut square[i..], c, &power));
            power = if exponent >> bit & 1 == 1 { times_linear(field, &square, &start) } else { square };
            divide(field, &mut power, a);
        }
        power.resize(power.len().max(degree + 1), 0);
        power[degree] = field.sub(&power[degree], &1);
        let mut common = gcd(field, a.to_vec(), trimmed(power), control)?;
        make_monic(field, &mut common);
        Ok(common)
    };
    make_monic(field, &mut a);
    let mut pieces = vec![common(&a, 0, field.modulus(), 1)?];
    let mut roots = Vec::new();
    let mut rng = control.random();
    while let Some(mut piece) = pieces.pop() {
        if let [constant, _] = piece[..] {
            roots.push(field.neg(&constant));
        } else if piece.len() > 2 {
            let part = common(&piece, field.random(&mut rng), field.modulus() / 2, 0)?;
            pieces.extend([divide(field, &mut piece, &part), part]);
        }
    }
    Ok(roots)
}
