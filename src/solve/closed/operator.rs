//! One homogeneous recurrence with polynomial coefficients.

use dashu_int::IBig;

use super::classes::{self, degree};
use super::span::Span;
use crate::multivariate::rational::{Fraction, Poly};
use crate::solve::companion::{Companion, Component};
use crate::solve::scalars::Scalars;
use crate::solve::schedule::Schedule;
use crate::{Limit, Result};

/// p_0(n) y(n) + ... + p_r(n) y(n+r), where p_0 and p_r are not zero.
pub(super) struct Operator {
    pub(super) coefficients: Vec<Poly>,
    /// It starts to hold so much later than the companion matrix does.
    transient: i64,
}

impl Operator {
    /// The first dependence among a function's shifts, as combinations of the state.
    pub(super) fn of_function(
        function: usize,
        companion: &Companion,
        schedule: &Schedule,
        scalars: &Scalars,
    ) -> Result<Self> {
        let ring = &scalars.ring;
        let size = companion.rows.len();
        scalars.control.check(Limit::Expansion, size * size, "the size of the companion matrix")?;
        // From the oldest value, the first shifts are the state's own entries.
        let lag = schedule.depths[function];
        let unit = |own: &Component| {
            if *own == (Component::Value { function, lag }) { Fraction::one() } else { Fraction::zero() }
        };
        let mut shifted: Vec<Fraction> = companion.components.iter().map(unit).collect();
        let mut span = Span::default();
        let relation = loop {
            if let Some(relation) = span.add(shifted.clone(), scalars)? {
                break relation;
            }
            let mut next = vec![Fraction::zero(); size];
            for (c, row) in shifted.iter().zip(&companion.rows).filter(|(c, _)| !c.is_zero()) {
                let c = ring.quotient(&ring.shift_fraction(c, &[1])?, &companion.denominator.clone().into())?;
                row.iter().try_for_each(|(column, entry)| {
                    scalars.add_product(&mut next[*column], &c, &entry.clone().into())
                })?;
            }
            shifted = next;
        };
        let zeros = relation.iter().take_while(|c| c.is_zero()).count();
        let by = super::small(&IBig::from(lag as i64 + schedule.delays[function] - zeros as i64))? as i32;
        let in_index = relation[zeros..].iter().map(|c| ring.shift_fraction(c, &[by])).collect::<Result<Vec<_>>>()?;
        Ok(Self { transient: zeros as i64 + 1 - lag as i64, ..Self::cleared(&in_index, scalars)? })
    }

    fn cleared(coefficients: &[Fraction], scalars: &Scalars) -> Result<Self> {
        let ring = &scalars.ring;
        let lcm = coefficients
            .iter()
            .try_fold(Poly::one(), |lcm, c| ring.mul(&lcm, &ring.cofactors(&lcm, &c.denominator)?.2))?;
        let whole = |c: &Fraction| ring.mul(&c.numerator, &ring.exact(&lcm, &c.denominator)?);
        let mut coefficients: Vec<Poly> = coefficients.iter().map(whole).collect::<Result<_>>()?;
        ring.remove_content(&mut coefficients.iter_mut().filter(|c| !c.is_zero()).collect::<Vec<_>>())?;
        Ok(Self { coefficients, transient: 0 })
    }

    pub(super) fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(super) fn trailing(&self) -> &Poly {
        &self.coefficients[0]
    }

    pub(super) fn leading(&self) -> &Poly {
        &self.coefficients[self.order()]
    }

    /// An index from which it holds and gives each next value, if the companion matrix holds from the function's value
    /// at `first`. Above order 1 it also runs backwards to there, so a solution has no formula unless it has one from
    /// there.
    pub(super) fn regular_from(&self, first: i64, scalars: &Scalars) -> Result<i64> {
        let mut roots = classes::whole_roots(self.leading(), scalars)?;
        if self.order() > 1 {
            roots.extend(classes::whole_roots(self.trailing(), scalars)?);
        }
        let after = roots.iter().max().map(|root| super::small(&(root + 1))).transpose()?;
        Ok((first + self.transient).max(after.unwrap_or(i64::MIN)))
    }

    /// The operator that y/T obeys, where T(n+1)/T(n) is `ratio`.
    pub(super) fn divided(&self, ratio: &Fraction, scalars: &Scalars) -> Result<Self> {
        let ring = &scalars.ring;
        let mut product = Fraction::one();
        let mut coefficients = vec![self.trailing().clone().into()];
        for (c, shift) in self.coefficients[1..].iter().zip(0..) {
            scalars.control.checkpoint()?;
            product = ring.product(&product, &ring.shift_fraction(ratio, &[shift])?)?;
            coefficients.push(ring.product(&product, &c.clone().into())?);
        }
        Self::cleared(&coefficients, scalars)
    }

    /// Whether a solution's ratio can grow like n^slope: two terms at least must then lead.
    pub(super) fn has_slope(&self, slope: i64, scalars: &Scalars) -> bool {
        let terms = self.coefficients.iter().zip(0..).filter(|(c, _)| !c.is_zero());
        let heights: Vec<i64> = terms.map(|(c, shift)| degree(c, scalars) as i64 + shift * slope).collect();
        let greatest = heights.iter().max();
        heights.iter().filter(|height| Some(*height) == greatest).count() > 1
    }
}
