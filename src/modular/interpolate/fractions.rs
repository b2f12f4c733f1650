//! The result of an interpolation.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::{Attempt, Fault, evaluate};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::jobs::{from_all_ranks, run_here, run_jobs};
use crate::multivariate::rational::{Layout, Poly};
use crate::{Control, Result};

/// So many quotients travel together, which bounds what a rank holds of the others'.
const QUOTIENTS_PER_MESSAGE: usize = 256;

/// Fractions in lowest terms whose denominators are made of the same coprime factors.
#[derive(Default)]
pub(crate) struct Fractions {
    pub factors: Vec<Poly>,
    pub fractions: Vec<Factored>,
    /// Whether each rank of a cluster holds only its share, and zero in place of the others.
    pub(super) is_split: bool,
}

/// `numerator / (divisor * product of factors[i]^powers[i])`.
pub(crate) struct Factored {
    pub numerator: Poly,
    pub divisor: UBig,
    pub powers: Vec<u32>,
}

impl Fractions {
    pub fn evaluate(&self, layout: Layout, field: &WordPrime, point: &[u64], control: &Control) -> Attempt<Vec<u64>> {
        let factors: Vec<u64> = self.factors.iter().map(|factor| evaluate(factor, layout, field, point)).collect();
        let value = |index: usize| {
            let Factored { numerator, divisor, powers } = &self.fractions[index];
            let powers = factors.iter().zip(powers).map(|(&factor, &power)| field.power(factor, power.into()));
            let denominator = powers.fold(divisor % field.modulus(), |product, power| field.mul(&product, &power));
            Ok((denominator != 0).then(|| field.div(&evaluate(numerator, layout, field, point), &denominator)))
        };
        let count = self.fractions.len();
        let shares = match self.is_split {
            true => from_all_ranks(control, run_here(control, count, &value))?,
            false => vec![run_jobs(control, count, &value)?],
        };
        let total = |index: usize| shares.iter().try_fold(0, |sum, share| Some(field.add(&sum, &share[index]?)));
        (0..count).map(total).collect::<Option<_>>().ok_or(Fault::Unlucky)
    }

    /// Moves the shares to the first rank. The others get `None`.
    pub fn gathered(mut self, control: &Control) -> Result<Option<Self>> {
        let is_first = control.cluster().is_none_or(|cluster| cluster.rank() == 0);
        for chunk in self.fractions.chunks_mut(QUOTIENTS_PER_MESSAGE).filter(|_| self.is_split) {
            let send = |fraction: &mut Factored| {
                let numerator = if is_first { Poly::zero() } else { std::mem::take(&mut fraction.numerator) };
                (numerator, (IBig::from(fraction.divisor.clone()), fraction.powers.clone()))
            };
            let shares = from_all_ranks(control, Ok(Vec::from_iter(chunk.iter_mut().map(send))))?;
            for share in shares.into_iter().filter(|_| is_first) {
                let sent = chunk.iter_mut().zip(share).filter(|(_, sent)| !sent.0.is_zero());
                for (fraction, (numerator, (divisor, powers))) in sent {
                    *fraction = Factored { numerator, divisor: divisor.unsigned_abs(), powers };
                }
            }
        }
        self.is_split = false;
        Ok(is_first.then_some(self))
    }
}
