//! Greatest common divisors: Euclid's algorithm for short polynomials, and the half-gcd for long ones.
//!
//! For a of degree n and b of lower degree, the half-gcd takes the residuals x^(n-1) b(1/x) and x^n a(1/x). The first
//! vanishes within 2n steps, at a complexity L. Then the gcd has degree n - L, and the auxiliary holds the rest of the
//! answer backwards: its residual is the gcd, and its row of the matrix the cofactors.

use super::half_gcd::{FieldSteps, HalfGcd, Lengths, PackedSteps, Steps};
use super::matrix::{Coefficient, PolynomialMatrix};
use super::{Convolution, Multiplier, div_rem, mul, reflected, short, trimmed};
use crate::tuning::crossover;
use crate::{Control, Result};

type Dense<F> = Vec<<F as crate::field::Arithmetic>::Element>;

/// The half-gcd wins from the length at which halves win for a sequence, over these; timed on word primes.
const PLAIN_DIVISOR: usize = 2;
const EXTENDED_DIVISOR: usize = 8;

/// Over GF(2) it works on words, and so is taken as soon as they fill.
const PACKED_FROM: usize = 128;

/// The monic greatest common divisor, or zero.
pub(crate) fn gcd<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    control: &Control,
) -> Result<Dense<F>> {
    let mut gcd = scaled_gcd(field, trimmed(a.to_vec()), trimmed(b.to_vec()), control)?;
    short::make_monic(field, &mut gcd);
    Ok(gcd)
}

/// The same up to a constant, which saves an inverse. The polynomials have no leading zeros.
pub(crate) fn scaled_gcd<F: Convolution>(field: &F, a: Dense<F>, b: Dense<F>, control: &Control) -> Result<Dense<F>> {
    if F::HAS_TRANSFORM && is_long(field, &a, &b, PLAIN_DIVISOR) {
        let rest = div_rem(field, &a, &b, control)?.1;
        let [gcd, ..] = by_halves(field, &b, &rest, false, control)?;
        return Ok(gcd);
    }
    short::gcd(field, a, b, control)
}

/// `[g, u, v]` with `g = u * a + v * b` the monic greatest common divisor, or zero. The cofactors have least degree.
pub(crate) fn extended_gcd<F: Convolution>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    control: &Control,
) -> Result<[Dense<F>; 3]> {
    let a = trimmed(a.to_vec());
    let b = trimmed(b.to_vec());
    let mut answer = if F::HAS_TRANSFORM && is_long(field, &a, &b, EXTENDED_DIVISOR) {
        // g = u (a - quotient b) + v b.
        let (quotient, rest) = div_rem(field, &a, &b, control)?;
        let [gcd, u, mut v] = by_halves(field, &b, &rest, true, control)?;
        let product = mul(field, &u, &quotient, control)?;
        v.resize(v.len().max(product.len()), field.zero());
        field.add_scaled(&mut v, &field.neg(&field.one()), &product);
        [gcd, u, trimmed(v)]
    } else {
        short::extended_gcd(field, a, b, control)?
    };
    if let Some(scale) = answer[0].last().map(|leading| field.inv(leading)) {
        answer.iter_mut().for_each(|polynomial| field.scale(polynomial, &scale));
    }
    Ok(answer)
}

fn is_long<F: Convolution>(field: &F, a: &[F::Element], b: &[F::Element], divisor: usize) -> bool {
    let from = if F::PACKING.is_some() { PACKED_FROM } else { field.crossovers().halves_from / divisor };
    a.len().min(b.len()) >= crossover(from, 3)
}

/// A gcd, and the cofactors of `low` and of `high`, which are left empty unless they are wanted.
fn by_halves<F: Convolution>(
    field: &F,
    high: &[F::Element],
    low: &[F::Element],
    wants_cofactors: bool,
    control: &Control,
) -> Result<[Dense<F>; 3]> {
    debug_assert!(low.len() < high.len());
    let degree = high.len() - 1;
    let residuals = [reflected(low, degree - 1), reflected(high, degree)];
    let ([gcd, u, v], lengths) = if let Some((pack, unpack)) = F::PACKING {
        let task = Task { residuals: residuals.map(|bits| pack(&bits)), degree, one: wants_cofactors.then_some(1) };
        let (words, lengths) = task.run(&PackedSteps, &Multiplier::of_packed_bits(), control)?;
        (words.map(|words| unpack(&words, 64 * words.len())), lengths)
    } else {
        let task = Task { residuals, degree, one: wants_cofactors.then(|| field.one()) };
        task.run(&FieldSteps(field), &field.multiplier(2), control)?
    };
    let span = lengths.spans[0] as usize;
    Ok([reflected(&gcd, degree - lengths.complexity), trimmed(reflected(&u, span)), trimmed(reflected(&v, span - 1))])
}

struct Task<E> {
    residuals: [Vec<E>; 2],
    degree: usize,
    /// Given if the cofactors are wanted.
    one: Option<E>,
}

impl<E: Coefficient> Task<E> {
    /// The auxiliary's residual and its row, once the register's residual is zero.
    fn run(
        self,
        steps: &dyn Steps<E>,
        multiplier: &Multiplier<E>,
        control: &Control,
    ) -> Result<([Vec<E>; 3], Lengths)> {
        /// Runs grow so that a large gcd is found early, and quickly because each ends in a pass over all the residuals.
        const GROWTH: usize = 8;
        let total = (2 * self.degree).div_ceil(steps.packing());
        let lengths = Lengths::new([0].into_iter());
        let mut half_gcd = HalfGcd { steps, multiplier, control, lengths, end: total * steps.packing(), stage: None };
        let mut residuals = PolynomialMatrix::new(1, self.residuals.into());
        let identity = |one: E| PolynomialMatrix::new(2, vec![vec![one.clone()], Vec::new(), Vec::new(), vec![one]]);
        let mut rows = self.one.map(identity);
        let mut run = steps.longest_run();
        while !residuals.entries()[0].is_empty() {
            run = run.min(total - half_gcd.lengths.time / steps.packing());
            debug_assert!(run > 0, "twice the degree in steps suffice");
            let matrix = half_gcd.matrix(&residuals.view(), run)?;
            // The degrees of the register's and the auxiliary's residuals are at most these.
            let Lengths { complexity, time, .. } = half_gcd.lengths;
            let longest = (self.degree + complexity).saturating_sub(time + 1).max(self.degree - complexity);
            let kept = run..run + (longest + 1).div_ceil(steps.packing());
            let updated = matrix.mul_range(&residuals.view(), kept, multiplier, control)?;
            residuals = updated;
            rows = rows.map(|rows| matrix.into_product(&rows, multiplier, control)).transpose()?;
            run *= GROWTH;
        }
        let mut entries = rows.map_or_else(Vec::new, PolynomialMatrix::into_entries).into_iter().skip(2);
        let u = entries.next().unwrap_or_default();
        let v = entries.next().unwrap_or_default();
        Ok(([residuals.into_entries().swap_remove(1), u, v], half_gcd.lengths))
    }
}
