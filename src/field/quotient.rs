//! Polynomials over a prime field modulo a monic one, by schoolbook methods: what extension fields are built from.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::Arithmetic;

/// Residues have exactly `degree` coefficients, constant first.
pub(super) struct Quotient<F: Arithmetic> {
    pub(super) base: F,
    pub(super) modulus: Vec<F::Element>,
}

type Residue<F> = Vec<<F as Arithmetic>::Element>;

impl<F: Arithmetic> Quotient<F> {
    pub(super) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub(super) fn reduce(&self, mut a: Residue<F>) -> Residue<F> {
        let degree = self.degree();
        for top in (degree..a.len()).rev() {
            let factor = self.base.neg(&a[top]);
            if !self.base.is_zero(&factor) {
                self.base.add_scaled(&mut a[top - degree..top], &factor, &self.modulus);
            }
        }
        a.resize(degree, self.base.zero());
        a
    }

    pub(super) fn power_of_x(&self, exponent: u64) -> Residue<F> {
        self.pow(&self.reduce(vec![self.base.zero(), self.base.one()]), &exponent.into())
    }

    pub(super) fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Residue<F> {
        let reversed: Residue<F> = b.iter().rev().cloned().collect();
        let last = b.len() - 1;
        let coefficient = |i: usize| self.base.dot(&a[i.saturating_sub(last)..], &reversed[last.saturating_sub(i)..]);
        self.reduce((0..a.len() + last).map(coefficient).collect())
    }

    pub(super) fn pow(&self, a: &[F::Element], exponent: &UBig) -> Residue<F> {
        (0..exponent.bit_len()).rev().fold(self.reduce(vec![self.base.one()]), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, a) } else { square }
        })
    }

    /// `None` if `a` shares a factor with the modulus.
    pub(super) fn inv(&self, a: &[F::Element]) -> Option<Residue<F>> {
        let base = &self.base;
        let degree = |a: &[F::Element]| a.iter().rposition(|c| !base.is_zero(c));
        // Each pair is a remainder and its cofactor of `a`.
        let mut high = (self.modulus.clone(), self.reduce(Vec::new()));
        let mut low = (a.to_vec(), self.reduce(vec![base.one()]));
        loop {
            let low_degree = degree(&low.0)?;
            let scale = base.inv(&low.0[low_degree]);
            if low_degree == 0 {
                base.scale(&mut low.1, &scale);
                return Some(low.1);
            }
            while let Some(shift) = degree(&high.0).and_then(|top| top.checked_sub(low_degree)) {
                let factor = base.neg(&base.mul(&high.0[low_degree + shift], &scale));
                base.add_scaled(&mut high.0[shift..], &factor, &low.0);
                base.add_scaled(&mut high.1[shift..], &factor, &low.1);
            }
            std::mem::swap(&mut high, &mut low);
        }
    }
}
