//! Masters, and combinations of them with factored denominators.

use std::sync::Arc;

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::problem::Want;
use crate::modular::interpolate::{Factored, Fractions, Strides};
use crate::multivariate::rational::{Fraction, Layout, Poly, PolyRing};
use crate::sort::Arrange;
use crate::{Field, Result, parallel};

/// The result of a reduction. The functions of [`family`](crate::family) print it.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) function: String,
    pub(crate) parameters: Vec<String>,
    pub(crate) field: Field,
    pub(crate) wanted: Vec<Want>,
    pub(super) masters: Vec<Vec<i32>>,
    pub(super) targets: Vec<Combination>,
    pub(super) reduced: Option<Vec<Combination>>,
    pub(super) derivatives: Option<Vec<(String, Vec<Combination>)>>,
    pub(super) evidence: Evidence,
    /// With all integrals up to some bounds as targets, the largest sectors that vanish. Each has a flag for each line.
    pub(crate) zero_sectors: Vec<Vec<bool>>,
}

/// How the masters were found and confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence {
    /// The sectors that do not vanish.
    pub sectors: usize,
    /// Each sector kept its masters when its seeds gained one more dot or power. This is the most that any then had.
    pub seed_level: u32,
    /// The masters that symmetries removed.
    pub symmetry_relations: usize,
    /// The masters that identities of higher sectors removed.
    pub other_relations: usize,
}

/// A linear combination of integrals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Combination {
    pub(super) terms: Vec<(Vec<i32>, Coefficient)>,
}

/// A rational function of [`Answer::parameters`] that is not zero, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coefficient {
    pub(crate) numerator: Poly,
    pub(crate) divisor: UBig,
    /// With positive leading coefficients, the shortest first.
    pub(crate) factors: Vec<(Arc<Poly>, u32)>,
    parameters: usize,
}

impl Answer {
    /// The names of the variables of the coefficients.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The indices of the masters of the top sector and all below it: the preferred ones, then the simplest first.
    pub fn masters(&self) -> &[Vec<i32>] {
        &self.masters
    }

    /// What was to be reduced.
    pub fn targets(&self) -> &[Combination] {
        &self.targets
    }

    /// Each target in terms of the masters. On a cluster only the first rank has them.
    pub fn reduced(&self) -> Option<&[Combination]> {
        self.reduced.as_deref()
    }

    /// For each parameter that the dimension does not hold, the derivative of each master by it, in terms of the
    /// masters. On a cluster only the first rank has them.
    pub fn differential_equations(&self) -> Option<&[(String, Vec<Combination>)]> {
        self.derivatives.as_deref()
    }

    /// A name for each variable of the coefficients' ring, whose last never occurs.
    pub(crate) fn variables(&self) -> Vec<String> {
        self.parameters.iter().cloned().chain([String::new()]).collect()
    }

    /// How far to trust the masters.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }
}

impl Combination {
    /// The indices of each integral, with its coefficient. Masters come in the order of [`Answer::masters`].
    pub fn terms(&self) -> &[(Vec<i32>, Coefficient)] {
        &self.terms
    }
}

impl Coefficient {
    /// The terms of the numerator: an exponent for each parameter, and a whole number.
    pub fn numerator(&self) -> Vec<(Vec<u32>, IBig)> {
        self.unpacked(&self.numerator)
    }

    /// The whole number in the denominator.
    pub fn divisor(&self) -> &UBig {
        &self.divisor
    }

    /// The other factors of the denominator, written like the numerator, with their powers. They are coprime, and those
    /// of degree above 1 need not be irreducible.
    pub fn factors(&self) -> impl Iterator<Item = (Vec<(Vec<u32>, IBig)>, u32)> {
        self.factors.iter().map(|(factor, power)| (self.unpacked(factor), *power))
    }

    pub(crate) fn is_one(&self) -> bool {
        self.numerator.is_one() && self.divisor.is_one() && self.factors.is_empty()
    }

    fn unpacked(&self, polynomial: &Poly) -> Vec<(Vec<u32>, IBig)> {
        let exponents = |monomial| Layout::new(self.parameters + 1).exponents(monomial).take(self.parameters).collect();
        polynomial.terms().iter().map(|(monomial, c)| (exponents(*monomial), c.clone())).collect()
    }

    pub(super) fn of(fraction: Fraction, ring: &PolyRing) -> Result<Self> {
        let (unit, factors) = ring.factors(&fraction.denominator)?;
        debug_assert!(unit.sign() == Sign::Positive);
        let factors = factors.into_iter().map(|(factor, power)| (Arc::new(factor), power)).collect();
        Ok(Self::new(fraction.numerator, unit.unsigned_abs(), factors, ring))
    }

    fn new(numerator: Poly, divisor: UBig, mut factors: Vec<(Arc<Poly>, u32)>, ring: &PolyRing) -> Self {
        factors.arrange_by(|a, b| a.0.len().cmp(&b.0.len()).then_with(|| b.0.cmp(&a.0)));
        // A variable that was set to 1 while sampling comes back as a factor of its own.
        factors.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0 };
            is_same
        });
        Self { numerator, divisor, factors, parameters: ring.layout.count() - 1 }
    }

    /// From the variables that were sampled.
    pub(super) fn all_of(fractions: Fractions, strides: &Strides, ring: &PolyRing) -> Result<Vec<Self>> {
        // Each factor as a sign, and a power of a polynomial with a positive leading coefficient.
        let mut bases = Vec::new();
        for factor in fractions.factors {
            let factor = strides.inflate(factor, ring)?;
            let is_negative = factor.is_negative();
            bases.push(match (factor.terms(), ring.layout.first_variable(factor.terms()[0].0)) {
                ([(monomial, c)], Some(variable))
                    if c.is_one() && *monomial == ring.layout.power(variable, strides.0[variable]) =>
                {
                    (false, Arc::new(ring.variable(variable)), strides.0[variable])
                }
                _ => (is_negative, Arc::new(if is_negative { ring.neg(&factor) } else { factor }), 1),
            });
        }
        let finish = |Factored { numerator, divisor, powers }: Factored| {
            ring.control.checkpoint()?;
            let used = || bases.iter().zip(&powers).filter(|factor| *factor.1 > 0);
            let is_negated = used().filter(|(base, power)| base.0 && *power % 2 == 1).count() % 2 == 1;
            let numerator = strides.inflate(if is_negated { ring.neg(&numerator) } else { numerator }, ring)?;
            let factors = used().map(|(base, power)| (Arc::clone(&base.1), base.2 * power)).collect();
            Ok(Self::new(numerator, divisor, factors, ring))
        };
        let mut work: Vec<_> = fractions.fractions.into_iter().map(|fraction| (Some(fraction), None)).collect();
        parallel::for_each(&mut work, |_, (fraction, finished)| *finished = fraction.take().map(finish));
        work.into_iter().filter_map(|job| job.1).collect()
    }

    /// With `change` applied to the numerator, the divisor and each factor, and the result in `ring`. That fails with
    /// `pole` if a denominator vanishes, and is `None` if the numerator does.
    pub(super) fn changed(
        &self,
        change: &dyn Fn(&Poly) -> Result<Fraction>,
        pole: &dyn Fn() -> crate::Error,
        ring: &PolyRing,
    ) -> Result<Option<Self>> {
        let divisor = Poly::of_sorted(vec![(0, self.divisor.clone().into())]);
        let mut value = change(&self.numerator)?;
        for (factor, power) in self.factors.iter().map(|(factor, power)| (&**factor, *power)).chain([(&divisor, 1)]) {
            let factor = Some(change(factor)?).filter(|factor| !factor.is_zero()).ok_or_else(pole)?;
            value = (0..power).try_fold(value, |value, _| ring.quotient(&value, &factor))?;
        }
        (!value.is_zero()).then(|| Self::of(value, ring)).transpose()
    }
}
