//! Which multiplier serves which field.
//!
//! | field | long products |
//! |---|---|
//! | GF(p), p below 2^30 with enough roots of unity | transforms modulo p, in 32-bit lanes |
//! | the same, p below 2^49 | transforms modulo p, in doubles |
//! | any other GF(p) | the same modulo 49-bit primes, with a Fourier estimate in place of one: a prime and the estimate for 31-bit p, two and the estimate for 60-bit p |
//! | GF(2) | 64 coefficients to a word; carry-less schoolbook, then an additive transform over GF(2^64) |
//! | GF(p^k) | packed into one of those |

use dashu_int::UBig;

use super::elimination::Elimination;
use super::transform::{Additive, Kronecker, Paired, Residues};
use super::{Multiplier, rational, short};
use crate::field::{Arithmetic, Binary, Ratio, Rationals, SmallPrime, TableField, Wide, WordPrime};
use crate::{Control, Result};

/// A field with products of polynomials.
pub(crate) trait Convolution: Elimination + Sized {
    /// If not, the methods that need one are never compiled for this field.
    const HAS_TRANSFORM: bool = true;

    /// A multiplier for sums of up to `summands` products.
    fn multiplier(&self, summands: usize) -> Multiplier<'_, Self::Element>;

    /// Long division, which returns the quotient and leaves the remainder in `rest`.
    fn divide(
        &self,
        rest: &mut Vec<Self::Element>,
        divisor: &[Self::Element],
        control: &Control,
    ) -> Result<Vec<Self::Element>> {
        short::divide_checked(self, rest, divisor, control)
    }
}

impl Convolution for Binary {
    fn multiplier(&self, _summands: usize) -> Multiplier<'_, u8> {
        Multiplier::new(self, Kronecker::new(self, Additive::new()))
    }
}

impl Convolution for SmallPrime {
    fn multiplier(&self, summands: usize) -> Multiplier<'_, u32> {
        Multiplier::new(self, Paired::new(self, summands))
    }
}

impl Convolution for WordPrime {
    fn multiplier(&self, summands: usize) -> Multiplier<'_, u64> {
        Multiplier::new(self, Residues::new(self, summands))
    }
}

impl Convolution for TableField {
    fn multiplier(&self, summands: usize) -> Multiplier<'_, u32> {
        if self.characteristic() == UBig::from(2u8) {
            return Multiplier::new(self, Kronecker::new(self, Additive::new()));
        }
        Multiplier::new(self, Kronecker::new(self, Residues::new(self.base(), summands)))
    }
}

impl Convolution for Wide {
    fn multiplier(&self, summands: usize) -> Multiplier<'_, UBig> {
        match self {
            Self::Prime(field) => Multiplier::new(self, Residues::new(field, summands)),
            Self::Extension(field) if field.characteristic() == UBig::from(2u8) => {
                Multiplier::new(self, Kronecker::new(field, Additive::new()))
            }
            Self::Extension(field) => {
                Multiplier::new(self, Kronecker::new(field, Residues::new(field.base(), summands)))
            }
        }
    }
}

impl Convolution for Rationals {
    const HAS_TRANSFORM: bool = false;

    fn multiplier(&self, _summands: usize) -> Multiplier<'_, Ratio> {
        Multiplier::of_rationals()
    }

    fn divide(&self, rest: &mut Vec<Ratio>, divisor: &[Ratio], control: &Control) -> Result<Vec<Ratio>> {
        rational::divide(rest, divisor, control)
    }
}
