//! A generator of the relations from powers alone, when the characteristic divides no period.
//!
//! The algebra is then a product of fields, all inside GF(q^t), so s^(q^t - 1) is 1 where s is not zero and 0
//! elsewhere. Raising to the power q only permutes the entries, which leaves about log q + log t products.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::torus::{Convolver, Torus};
use crate::univariate::Convolution;
use crate::{Control, Result};

pub(super) struct Powers<'a> {
    torus: &'a Torus,
    /// q - 1.
    units: UBig,
    /// q modulo each period.
    frobenius: Vec<usize>,
    /// t, the order of q modulo the periods.
    degree: usize,
}

impl<'a> Powers<'a> {
    pub(super) fn new(field: &impl Convolution, torus: &'a Torus) -> Option<Self> {
        let size = field.size()?;
        let frobenius: Vec<usize> = torus.lengths.iter().map(|&length| &size % length).collect();
        let mut degree = 1;
        for (&q, &length) in frobenius.iter().zip(&torus.lengths) {
            let powers = std::iter::successors(Some(q), |power| Some(power * q % length));
            degree = super::lcm(degree, 1 + powers.take(length).position(|power| power == 1 % length)?)?;
        }
        Some(Self { torus, units: size - UBig::ONE, frobenius, degree })
    }

    /// About how many products an array takes.
    pub(super) fn products(&self) -> usize {
        3 * (self.units.bit_len() + self.degree.ilog2() as usize) / 2
    }

    /// The idempotent that is 1 exactly where all the arrays are zero. Its shifts, reversed, span their relations.
    pub(super) fn complement<F: Convolution>(
        &self,
        field: &F,
        arrays: &[Vec<F::Element>],
        control: &Control,
    ) -> Result<Vec<F::Element>> {
        let (convolver, multiplier) = (Convolver::new(self.torus), field.multiplier(1));
        let mul = |a: &[F::Element], b: &[F::Element]| convolver.mul(field, &multiplier, [a, b], control);
        let mut zeros: Option<Vec<F::Element>> = None;
        for array in arrays {
            // The product of the first k conjugates, and q^k, for k the leading bits of t.
            let (mut norm, mut conjugation) = (array.clone(), self.frobenius.clone());
            for bit in (0..self.degree.ilog2()).rev() {
                norm = mul(&norm, &self.torus.moved(&norm, |axis, index| index * conjugation[axis]))?;
                conjugation = self.compose(&conjugation, &conjugation);
                if self.degree >> bit & 1 == 1 {
                    norm = mul(&norm, &self.torus.moved(array, |axis, index| index * conjugation[axis]))?;
                    conjugation = self.compose(&conjugation, &self.frobenius);
                }
            }
            let mut support = norm.clone();
            for bit in (0..self.units.bit_len() - 1).rev() {
                control.progress("powers", self.units.bit_len() - bit, self.units.bit_len());
                support = mul(&support, &support)?;
                if self.units.bit(bit) {
                    support = mul(&support, &norm)?;
                }
            }
            let own = one_minus(field, &support);
            zeros = Some(if let Some(zeros) = zeros { mul(&zeros, &own)? } else { own });
        }
        Ok(zeros.expect("there is an array"))
    }

    fn compose(&self, a: &[usize], b: &[usize]) -> Vec<usize> {
        a.iter().zip(b).zip(&self.torus.lengths).map(|((a, b), length)| a * b % length).collect()
    }
}

pub(super) fn one_minus<F: Convolution>(field: &F, array: &[F::Element]) -> Vec<F::Element> {
    let mut difference: Vec<_> = array.iter().map(|entry| field.neg(entry)).collect();
    difference[0] = field.add(&difference[0], &field.one());
    difference
}
