//! Factors such as 2^n and factorial(n), which no rational function can hold.

use dashu_int::IBig;

use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::{Control, Limit, Result};

/// Whole multiples of the indices, plus a whole number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Linear {
    pub(crate) slopes: Vec<i64>,
    pub(crate) offset: i64,
}

impl Linear {
    pub(super) fn at(&self, point: &[IBig]) -> IBig {
        self.slopes.iter().zip(point).map(|(&slope, value)| value * slope).sum::<IBig>() + self.offset
    }
}

/// A product of powers and factorials. A negative number's factorial is undefined, and its reciprocal zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Growth {
    /// A base, which is not zero and holds no index, and its exponent.
    pub(crate) powers: Vec<(Fraction, Linear)>,
    /// With their exponents.
    pub(crate) factorials: Vec<(Linear, i64)>,
}

/// What a growth is multiplied by in one step.
pub(super) struct StepFactor {
    pub(super) numerator: Poly,
    pub(super) denominator: Poly,
}

impl Growth {
    pub(crate) fn is_one(&self) -> bool {
        self.powers.is_empty() && self.factorials.is_empty()
    }

    /// `self` times a power of `other`. Nothing is cancelled, since it may be undefined.
    pub(crate) fn times(&self, other: &Self, exponent: i64, control: &Control) -> Result<Self> {
        let scaled = |n: &i64| n.saturating_mul(exponent);
        let linear =
            |own: &Linear| Linear { slopes: own.slopes.iter().map(scaled).collect(), offset: scaled(&own.offset) };
        let mut product = self.clone();
        product.powers.extend(other.powers.iter().map(|(base, own)| (base.clone(), linear(own))));
        product.factorials.extend(other.factorials.iter().map(|(argument, own)| (argument.clone(), scaled(own))));
        let slope = |own: &Linear| own.slopes.iter().map(|slope| u128::from(slope.unsigned_abs())).sum::<u128>();
        let factorials =
            product.factorials.iter().map(|(argument, own)| slope(argument).saturating_mul(own.unsigned_abs().into()));
        let factors = product.powers.iter().map(|(_, own)| slope(own)).chain(factorials).fold(0, u128::saturating_add);
        control.check(Limit::Expansion, factors.saturating_mul(factors), "the size of a term's ratio")?;
        Ok(product)
    }

    /// In one index, which changes by `step`, 1 or -1. Its denominator vanishes where a step may not be taken.
    pub(super) fn ratio(&self, step: i64, ring: &PolyRing) -> Result<StepFactor> {
        let mut ratio = StepFactor { numerator: Poly::one(), denominator: Poly::one() };
        for (base, exponent) in &self.powers {
            let change = exponent.slopes[0] * step;
            let (above, below) =
                if change > 0 { (&base.numerator, &base.denominator) } else { (&base.denominator, &base.numerator) };
            for _ in 0..change.abs() {
                ring.control.checkpoint()?;
                ratio.numerator = ring.mul(&ratio.numerator, above)?;
                ratio.denominator = ring.mul(&ratio.denominator, below)?;
            }
        }
        for (argument, exponent) in &self.factorials {
            let change = argument.slopes[0] * step;
            let scaled = ring.scale(&ring.variable(0), &argument.slopes[0].into());
            for gained in change.min(0) + 1..=change.max(0) {
                ring.control.checkpoint()?;
                let factor = ring.add(&scaled, &ring.constant(IBig::from(argument.offset) + gained));
                let side = if change * exponent > 0 { &mut ratio.numerator } else { &mut ratio.denominator };
                for _ in 0..exponent.abs() {
                    *side = ring.mul(side, &factor)?;
                }
            }
        }
        Ok(ratio)
    }
}
