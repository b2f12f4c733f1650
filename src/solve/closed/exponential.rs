//! Constant coefficients: a polynomial in n times z^n, for each root z of the characteristic polynomial.
//!
//! The terms are peeled off one by one. If f is a factor of multiplicity j + 1, the cofactor g kills all of the sequence
//! but its term p n^j z^n, which it turns into p z^n times the sum of g_l l^j z^l. A sequence c that f kills is the sum
//! over the roots of z^n N(z)/f'(z), where N is the polynomial part of f(x) (c_0/x + c_1/x^2 + ...).

use super::classes::monic_factors;
use super::formula::{Part, root_power};
use crate::Result;
use crate::multivariate::rational::Fraction;
use crate::solve::dense::{Dense, trim};
use crate::solve::scalars::Scalars;

pub(super) struct Roots {
    /// The multiplicity of the root 0.
    pub(super) transient: usize,
    /// Without that root.
    polynomial: Dense,
    factors: Vec<(Dense, usize)>,
}

impl Roots {
    pub(super) fn new(mut polynomial: Dense, scalars: &Scalars) -> Result<Self> {
        let transient = polynomial.iter().take_while(|c| c.is_zero()).count();
        polynomial.drain(..transient);
        Ok(Self { transient, factors: monic_factors(&polynomial, scalars)?, polynomial })
    }

    pub(super) fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// The formula of the solution that has these terms from `first` on.
    pub(super) fn parts(&self, terms: &[Fraction], first: i64, scalars: &Scalars) -> Result<Vec<Part>> {
        let mut terms = terms[..self.degree()].to_vec();
        let mut cofactor = self.polynomial.clone();
        let mut parts = Vec::new();
        for (root, multiplicity) in &self.factors {
            let mut polynomial = vec![Dense::new(); *multiplicity];
            for power in (0..*multiplicity).rev() {
                cofactor = scalars.divide(&mut cofactor, root)?;
                let leading = leading_coefficient(&terms, root, &cofactor, power, scalars)?;
                terms.truncate(cofactor.len() - 1);
                if leading.is_empty() {
                    continue;
                }
                let mut monomial = vec![Dense::new(); power];
                monomial.push(scalars.product_modulo(&leading, &root_power(root, -first, scalars)?, root)?);
                polynomial[power] = monomial[power].clone();
                let values = Part::exponential(root, monomial).values(first..first + terms.len() as i64, scalars)?;
                scalars.add_scaled(
                    &mut terms,
                    &scalars.integer(-1),
                    0,
                    &values.into_iter().flatten().collect::<Dense>(),
                )?;
            }
            if polynomial.iter().any(|c| !c.is_empty()) {
                parts.push(Part::exponential(root, polynomial));
            }
        }
        Ok(parts)
    }
}

/// The coefficient of n^power z^n, with n counted from the first term.
fn leading_coefficient(
    terms: &[Fraction],
    root: &[Fraction],
    cofactor: &[Fraction],
    power: usize,
    scalars: &Scalars,
) -> Result<Dense> {
    let mut numerator = Dense::new();
    for start in 0..root.len() - 1 {
        let mut term = Fraction::zero();
        scalars.control.checkpoint()?;
        cofactor.iter().zip(&terms[start..]).try_for_each(|(c, own)| scalars.add_product(&mut term, c, own))?;
        scalars.add_scaled(&mut numerator, &term, 0, &root[start + 1..])?;
    }
    trim(&mut numerator);
    if numerator.is_empty() {
        return Ok(numerator);
    }
    let weighted = |a: &[Fraction], power: usize| -> Result<Dense> {
        let weight = |l: usize| scalars.integer(dashu_int::IBig::from(l).pow(power));
        a.iter().enumerate().map(|(l, c)| scalars.mul(c, &weight(l))).collect()
    };
    let divisor = scalars.product_modulo(&weighted(root, 1)?[1..], &weighted(cofactor, power)?, root)?;
    scalars.product_modulo(&numerator, &scalars.inverse_modulo(&divisor, root)?, root)
}
