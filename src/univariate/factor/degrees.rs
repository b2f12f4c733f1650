//! Splitting a squarefree polynomial over a field of q elements.
//!
//! An irreducible polynomial divides x^(q^i) - x^(q^j) exactly when its degree divides i - j. Giant steps for i and baby
//! steps for j sort the factors by degree (Kaltofen and Shoup, "Subquadratic-time factoring of polynomials over finite
//! fields"). Factors of one degree are told apart by the trace of a random residue, which is a constant modulo each.

use dashu_base::BitTest;

use super::frobenius::{Frobenius, power};
use super::{Parts, plus_scaled};
use crate::univariate::{Convolution, Modulus, div_rem, gcd, trimmed};
use crate::{Control, Result};

/// For each degree, the product of the irreducible factors that have it.
pub(crate) fn distinct_degrees<F: Convolution>(
    field: &F,
    f: &[F::Element],
    control: &Control,
) -> Result<Parts<F::Element>> {
    let degree = f.len() - 1;
    let modulus = Modulus::new(field, f, control)?;
    let minus_one = field.neg(&field.one());
    let x = modulus.reduce(&[field.zero(), field.one()], control)?;
    let mut giant = power(&modulus, &x, &field.size().expect("a finite field"), control)?;
    let stride = (degree / 2).isqrt().max(1);
    let step = Frobenius::new(field, &modulus, degree, 1, &giant, control)?;
    let mut babies = vec![x];
    while babies.len() < stride {
        let next = step.apply(&giant, control)?;
        babies.push(std::mem::replace(&mut giant, next));
    }
    let step = Frobenius::new(field, &modulus, degree, stride, &giant, control)?;

    let mut parts = Vec::new();
    let mut rest = f.to_vec();
    // The factors left have degrees above this, and `giant` is x to the power q^(`passed` + `stride`).
    let mut passed = 0;
    while rest.len() > 2 * (passed + 1) {
        control.progress("factors", passed, rest.len() / 2);
        let mut product = vec![field.one()];
        for baby in &babies {
            control.checkpoint()?;
            product = modulus.mul(&product, &plus_scaled(field, &giant, &minus_one, baby), control)?;
        }
        let mut found = gcd(field, &rest, &product, control)?;
        rest = div_rem(field, &rest, &found, control)?.0;
        for (baby, degree) in babies.iter().rev().zip(passed + 1..) {
            if found.len() <= degree {
                break;
            }
            let part = gcd(field, &found, &plus_scaled(field, &giant, &minus_one, baby), control)?;
            if part.len() > 1 {
                found = div_rem(field, &found, &part, control)?.0;
                parts.push((part, degree));
            }
        }
        giant = step.apply(&giant, control)?;
        passed += stride;
    }
    if let degree @ 1.. = rest.len() - 1 {
        parts.push((rest, degree));
    }
    Ok(parts)
}

/// The irreducible factors of a polynomial whose factors all have this degree.
pub(crate) fn equal_degrees<F: Convolution>(
    field: &F,
    f: Vec<F::Element>,
    degree: usize,
    control: &Control,
) -> Result<Vec<Vec<F::Element>>> {
    let size = field.size().expect("a finite field");
    let mut rng = control.random();
    let mut factors = Vec::new();
    let mut pieces = vec![f];
    while let Some(piece) = pieces.pop() {
        control.checkpoint()?;
        if piece.len() == degree + 1 {
            factors.push(piece);
            continue;
        }
        let modulus = Modulus::new(field, &piece, control)?;
        let random = trimmed(piece[1..].iter().map(|_| field.random(&mut rng)).collect());
        let constant = trace(field, &modulus, piece.len() - 1, random, degree, control)?;
        // This vanishes at about half of the constants.
        let test = if size.bit(0) {
            plus_scaled(field, &power(&modulus, &constant, &(&size >> 1), control)?, &field.one(), &[field.one()])
        } else {
            let mut sum = constant.clone();
            for _ in 1..field.degree() {
                control.checkpoint()?;
                sum = plus_scaled(field, &modulus.mul(&sum, &sum, control)?, &field.one(), &constant);
            }
            sum
        };
        let part = gcd(field, &piece, &test, control)?;
        pieces.extend([div_rem(field, &piece, &part, control)?.0, part].into_iter().filter(|piece| piece.len() > 1));
    }
    Ok(factors)
}

/// The sum of a^(q^i) for i below `count`, by doubling; `degree` is that of the modulus.
fn trace<F: Convolution>(
    field: &F,
    modulus: &Modulus<F>,
    degree: usize,
    a: Vec<F::Element>,
    count: usize,
    control: &Control,
) -> Result<Vec<F::Element>> {
    if count == 1 {
        return Ok(a);
    }
    let mut image = power(modulus, &[field.zero(), field.one()], &field.size().expect("a finite field"), control)?;
    let step = Frobenius::new(field, modulus, degree, 1, &image, control)?;
    let mut sum = a.clone();
    for bit in (0..count.ilog2()).rev() {
        let leap = Frobenius::new(field, modulus, degree, count >> (bit + 1), &image, control)?;
        sum = plus_scaled(field, &leap.apply(&sum, control)?, &field.one(), &sum);
        image = leap.apply(&image, control)?;
        if count >> bit & 1 == 1 {
            sum = plus_scaled(field, &step.apply(&sum, control)?, &field.one(), &a);
            image = step.apply(&image, control)?;
        }
    }
    Ok(sum)
}
