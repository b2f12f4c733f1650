//! Which multiplier serves which field.

use std::ops::Range;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::elimination::Elimination;
use super::schoolbook;
use super::transform::{Additive, Kronecker, Multiplier, Residues, Spectrum};
use crate::field::{
    Arithmetic, BigPrime, Binary, Extension, Rationals, SmallPrime, TableField, WordPrime, clear_denominators,
};

/// A field with products of polynomials.
pub(crate) trait Convolution: Elimination {
    /// A multiplier for sums of up to `summands` products. It keeps its tables, so many products should share one.
    fn multiplier(&self, summands: usize) -> Box<dyn Multiplier<Self::Element> + '_>;
}

macro_rules! by_residues {
    ($($field:ty),*) => {$(
        impl Convolution for $field {
            fn multiplier(&self, summands: usize) -> Box<dyn Multiplier<Self::Element> + '_> {
                Box::new(Residues::new(self, summands))
            }
        }
    )*};
}
by_residues!(SmallPrime, WordPrime, BigPrime);

macro_rules! by_digits {
    ($($field:ty),*) => {$(
        impl Convolution for $field {
            fn multiplier(&self, summands: usize) -> Box<dyn Multiplier<Self::Element> + '_> {
                if self.characteristic() == UBig::from(2u8) {
                    return Box::new(Kronecker { field: self, inner: Box::new(Additive::new()) });
                }
                Box::new(Kronecker { field: self, inner: self.base().multiplier(summands) })
            }
        }
    )*};
}
by_digits!(TableField, Extension);

impl Convolution for Binary {
    fn multiplier(&self, _summands: usize) -> Box<dyn Multiplier<u8> + '_> {
        Box::new(Kronecker { field: self, inner: Box::new(Additive::new()) })
    }
}

impl Convolution for Rationals {
    fn multiplier(&self, _summands: usize) -> Box<dyn Multiplier<RBig> + '_> {
        Box::new(Self)
    }
}

/// Always direct, in integers: long problems over QQ are solved through their images.
impl Multiplier<RBig> for Rationals {
    fn direct_below(&self) -> usize {
        usize::MAX
    }

    fn add_product(&self, sum: &mut [RBig], start: usize, a: &[RBig], b: &[RBig]) {
        let ((a, a_scale), (b, b_scale)) = (clear_denominators(a), clear_denominators(b));
        let denominator = a_scale * b_scale;
        for (position, sum) in (start..).zip(sum) {
            let overlap = (position + 1).saturating_sub(b.len())..a.len().min(position + 1);
            *sum += RBig::from_parts(overlap.map(|i| &a[i] * &b[position - i]).sum::<IBig>(), denominator.clone());
        }
    }

    fn add(&self, sum: &mut [RBig], a: &[RBig]) {
        schoolbook::add(self, sum, a);
    }

    fn capacity(&self, length: usize) -> usize {
        length
    }

    fn forward(&self, _a: &[RBig], _capacity: usize) -> Spectrum {
        unreachable!("no length is past direct_below")
    }

    fn inverse(&self, _pairs: &[(&Spectrum, &Spectrum)], _capacity: usize, _range: Range<usize>) -> Vec<RBig> {
        unreachable!("no length is past direct_below")
    }
}
