//! A parameter that occurs only in powers of `m^k`, as a mass does, is replaced by `m^k` while sampling. Otherwise the
//! grid would hold `k` times as many points for each such parameter.

use dashu_base::Gcd;

use crate::Result;
use crate::multivariate::rational::{Layout, Poly, PolyRing};

/// For each variable, the power of it that is sampled.
pub(crate) struct Strides(pub Vec<u32>);

impl Strides {
    /// The variables before `first` keep the stride 1.
    pub fn of(polynomials: &[&Poly], first: usize, layout: Layout) -> Self {
        let stride = |variable: usize| {
            let exponents = polynomials.iter().flat_map(|p| p.terms()).map(|term| layout.exponent(term.0, variable));
            exponents.filter(|&exponent| exponent > 0 && variable >= first).reduce(Gcd::gcd).unwrap_or(1)
        };
        Self((0..layout.count()).map(stride).collect())
    }

    /// In the variables that are sampled.
    pub fn deflate(&self, polynomial: Poly, ring: &PolyRing) -> Result<Poly> {
        self.change(polynomial, |exponent, stride| exponent / stride, ring)
    }

    /// In the problem's own variables.
    pub fn inflate(&self, polynomial: Poly, ring: &PolyRing) -> Result<Poly> {
        self.change(polynomial, u32::saturating_mul, ring)
    }

    fn change(&self, mut polynomial: Poly, change: fn(u32, u32) -> u32, ring: &PolyRing) -> Result<Poly> {
        let layout = ring.layout;
        for (variable, &stride) in self.0.iter().enumerate().filter(|(_, stride)| **stride > 1) {
            layout.pack(&[change(ring.degrees(&polynomial)[variable], stride)])?;
            polynomial.rename(|monomial| {
                let exponent = layout.exponent(monomial, variable);
                monomial - layout.power(variable, exponent) + layout.power(variable, change(exponent, stride))
            });
        }
        Ok(polynomial)
    }
}
