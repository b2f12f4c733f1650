//! The named factors of a hypergeometric term. Each is 1 at its first index, and is known by its ratio.

use std::ops::Range;

use crate::multivariate::rational::{Fraction, Poly};
use crate::solve::scalars::Scalars;
use crate::{Limit, Result};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Factor {
    /// (scale n + offset)!, where the scale is 1 or the offset 0.
    Factorial { scale: i64, offset: i64 },
    /// binomial(2n, n).
    Central,
    /// binomial(top, n + offset).
    Choose { top: Fraction, offset: i64 },
    /// Γ(n + a)/Γ(a), where a is not whole.
    Rising(Fraction),
    /// The product of a polynomial's values at 0, ..., n - 1.
    Product(Poly),
}

impl Factor {
    pub(super) fn factorial(offset: i64) -> Self {
        Self::Factorial { scale: 1, offset }
    }

    pub(super) fn first(&self) -> i64 {
        match self {
            Self::Factorial { offset, .. } | Self::Choose { offset, .. } => -offset,
            _ => 0,
        }
    }

    /// Its value at n + 1 over that at n.
    pub(super) fn ratio(&self, scalars: &Scalars) -> Result<Fraction> {
        let ring = &scalars.ring;
        let linear = |slope: i64, offset: i64| {
            ring.add(&ring.scale(&ring.variable(0), &slope.into()), &ring.constant(offset.into()))
        };
        match self {
            Self::Factorial { scale, offset } => Ok((1..=*scale)
                .try_fold(Poly::one(), |product, j| ring.mul(&product, &linear(*scale, offset + j)))?
                .into()),
            Self::Central => ring.fraction(&linear(4, 2), &linear(1, 1)),
            Self::Choose { top, offset } => {
                ring.quotient(&ring.sum(top, &linear(-1, -offset).into())?, &linear(1, offset + 1).into())
            }
            Self::Rising(a) => ring.sum(a, &linear(1, 0).into()),
            Self::Product(polynomial) => Ok(polynomial.clone().into()),
        }
    }

    /// `None` before the first index.
    pub(super) fn values(&self, indices: Range<i64>, scalars: &Scalars) -> Result<Vec<Option<Fraction>>> {
        scalars.control.check(
            Limit::Shift,
            (indices.end - self.first()).max(0),
            "the index of a factorial in a closed form",
        )?;
        let ratio = self.ratio(scalars)?;
        let mut values = vec![None; (self.first().clamp(indices.start, indices.end) - indices.start) as usize];
        let mut value = Fraction::one();
        for index in self.first()..indices.end {
            scalars.control.checkpoint()?;
            if index >= indices.start {
                values.push(Some(value.clone()));
            }
            value = scalars.mul(
                &value,
                &scalars.quotient_at(&ratio, &[index.into()])?.expect("no pole from the first index on"),
            )?;
        }
        Ok(values)
    }
}
