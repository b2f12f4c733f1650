//! Powers modulo a polynomial over a field of q elements.
//!
//! The power a^(q^k) is a(x^(q^k)). So where squarings would be many, it is found by the composition of Brent and Kung,
//! "Fast algorithms for manipulating formal power series", in about the square root of the degree in products.

use dashu_base::BitTest;
use dashu_int::UBig;

use crate::tuning::crossover;
use crate::univariate::{Convolution, Modulus, trimmed};
use crate::{Control, Limit, Result};

/// `base` is reduced, and `exponent` is not zero.
pub(crate) fn power<F: Convolution>(
    modulus: &Modulus<F>,
    base: &[F::Element],
    exponent: &UBig,
    control: &Control,
) -> Result<Vec<F::Element>> {
    let mut power = base.to_vec();
    for bit in (0..exponent.bit_len() - 1).rev() {
        control.checkpoint()?;
        power = modulus.mul(&power, &power, control)?;
        if exponent.bit(bit) {
            power = modulus.mul(&power, base, control)?;
        }
    }
    Ok(power)
}

/// The map from a to a^(q^k).
pub(super) struct Frobenius<'a, F: Convolution> {
    field: &'a F,
    modulus: &'a Modulus<'a, F>,
    degree: usize,
    method: Method<F::Element>,
}

enum Method<E> {
    Exponent(UBig),
    /// The first powers of the image of x.
    Composition(Vec<Vec<E>>),
}

impl<'a, F: Convolution> Frobenius<'a, F> {
    /// `image` is x^(q^k), and `degree` is that of the modulus.
    pub(super) fn new(
        field: &'a F,
        modulus: &'a Modulus<'a, F>,
        degree: usize,
        k: usize,
        image: &[F::Element],
        control: &Control,
    ) -> Result<Self> {
        let size = field.size().expect("a finite field");
        let block = degree.isqrt() + 1;
        if k * (size.bit_len() - 1) <= crossover(2 * block, 1) {
            return Ok(Self { field, modulus, degree, method: Method::Exponent(size.pow(k)) });
        }
        let bytes = 3 * block * degree * size_of::<F::Element>().max(size.bit_len() / 8);
        control.check(Limit::Size, bytes, "the size in bytes of the tables for factoring")?;
        let mut powers = vec![vec![field.one()]];
        for last in 0..block {
            control.checkpoint()?;
            powers.push(modulus.mul(&powers[last], image, control)?);
        }
        Ok(Self { field, modulus, degree, method: Method::Composition(powers) })
    }

    pub(super) fn apply(&self, a: &[F::Element], control: &Control) -> Result<Vec<F::Element>> {
        let (giant, powers) = match &self.method {
            Method::Exponent(exponent) => return power(self.modulus, a, exponent, control),
            Method::Composition(powers) => powers.split_last().expect("there are two at least"),
        };
        let mut sum = Vec::new();
        for block in a.chunks(powers.len()).rev() {
            control.checkpoint()?;
            sum = self.modulus.mul(&sum, giant, control)?;
            sum.resize(self.degree, self.field.zero());
            for (c, power) in block.iter().zip(powers).filter(|(c, _)| !self.field.is_zero(c)) {
                self.field.add_scaled(&mut sum, c, power);
            }
        }
        Ok(trimmed(sum))
    }
}
