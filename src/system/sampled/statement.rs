//! The way from a problem to rows of polynomials, and from interpolated quotients back to its coefficients.
//!
//! A parameter that occurs only in powers of `m^k`, as a mass does, is replaced by `m^k` on the way in. Otherwise the
//! grid would hold `k` times as many points for each such parameter.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_base::Gcd;

use super::equations::{Equations, Target};
use crate::modular::interpolate::{self, Fractions};
use crate::modular::jobs::run_jobs;
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::system::{Expression, Problem, Row, Term, Want};
use crate::{Result, parallel};

pub(super) struct Statement<'a> {
    pub equations: Equations<'a>,
    pub targets: Vec<Target>,
    /// For each variable, the power of it that is sampled.
    pub strides: Vec<u32>,
}

impl<'a> Statement<'a> {
    pub fn new(problem: &'a Problem, ring: &PolyRing) -> Result<Self> {
        let (layout, indices) = (ring.layout, problem.ranker.indices());
        let rows = problem.equations.iter().filter(|equation| !equation.terms.is_empty());
        let mut rows = rows.map(|equation| Ok(Row::new(equation, ring)?.terms)).collect::<Result<Vec<_>>>()?;
        let wanted = problem.reduce.iter().filter(|_| problem.wants(Want::Reduced));
        let targets = wanted.map(|expression| target(expression, indices, ring));
        let mut targets = targets.collect::<Result<Vec<_>>>()?;

        let mut polynomials: Vec<&mut Poly> = rows.iter_mut().flatten().map(|term| &mut term.1).collect();
        for Target { terms, denominator } in &mut targets {
            polynomials.extend(terms.iter_mut().map(|term| &mut term.1).chain([denominator]));
        }
        let stride = |variable: usize| {
            let exponents = polynomials.iter().flat_map(|p| p.terms()).map(|term| layout.exponent(term.0, variable));
            exponents.filter(|&exponent| exponent > 0 && variable >= indices).reduce(Gcd::gcd).unwrap_or(1)
        };
        let strides: Vec<u32> = (0..layout.count()).map(stride).collect();
        for polynomial in polynomials {
            *polynomial =
                with_exponents(std::mem::take(polynomial), &strides, |exponent, stride| exponent / stride, ring)?;
        }
        let equations = Equations { rows, ranker: &problem.ranker, indices, layout, invertible: problem.invertible };
        Ok(Self { equations, targets, strides })
    }

    /// The coefficients in the problem's own parameters, and the factors of their denominators.
    pub fn restore(&self, fractions: Fractions, ring: &PolyRing) -> Result<(Vec<Fraction>, Vec<Poly>)> {
        let inflate = |polynomial| with_exponents(polynomial, &self.strides, u32::saturating_mul, ring);
        let factors = fractions.factors.into_iter().map(inflate).collect::<Result<Vec<_>>>()?;
        let mut work: Vec<_> =
            fractions.quotients.into_iter().map(|quotient| (quotient, Ok(Fraction::zero()))).collect();
        let mut uses: BTreeMap<Vec<u32>, usize> = BTreeMap::new();
        work.iter().for_each(|job| *uses.entry(job.0.powers.clone()).or_default() += 1);
        let (uses, terms) =
            (Vec::from_iter(uses), AtomicUsize::new(work.iter().map(|job| job.0.numerator.len()).sum()));
        let expand = |index: usize| {
            interpolate::check_terms(terms.load(Ordering::Relaxed), ring.control)?;
            let product = interpolate::multiply(Poly::one(), &factors, &uses[index].0, ring)?;
            terms.fetch_add(product.len() * uses[index].1, Ordering::Relaxed);
            Ok(product)
        };
        let products = run_jobs(ring.control, uses.len(), &expand)?;
        let numerators = work.iter().map(|job| job.0.numerator.len());
        interpolate::check_terms(
            numerators.chain(products.iter().zip(&uses).map(|(product, uses)| product.len() * uses.1)).sum(),
            ring.control,
        )?;
        let products: BTreeMap<_, _> = uses.iter().map(|uses| &uses.0).zip(products).collect();
        parallel::for_each(&mut work, |_, (quotient, fraction)| {
            let denominator = ring.scale(&products[&quotient.powers], quotient.divisor.as_ibig());
            let numerator = ring.control.checkpoint().and_then(|()| inflate(std::mem::take(&mut quotient.numerator)));
            *fraction = numerator.map(|numerator| ring.coprime_fraction(numerator, denominator));
        });
        Ok((work.into_iter().map(|job| job.1).collect::<Result<_>>()?, factors))
    }
}

fn target(expression: &Expression, indices: usize, ring: &PolyRing) -> Result<Target> {
    // A further coefficient 1 comes back as the common denominator.
    let mut extended = expression.clone();
    extended.terms.push((Term::free(indices), Fraction::one()));
    let mut terms = Row::new(&extended, ring)?.terms;
    let (_, denominator) = terms.pop().expect("a term was added");
    Ok(Target { terms, denominator })
}

fn with_exponents(mut polynomial: Poly, strides: &[u32], change: fn(u32, u32) -> u32, ring: &PolyRing) -> Result<Poly> {
    let layout = ring.layout;
    let changed = |(&exponent, &stride)| change(exponent, stride);
    layout.pack(&ring.degrees(&polynomial).iter().zip(strides).map(changed).collect::<Vec<_>>())?;
    for (variable, &stride) in strides.iter().enumerate().filter(|(_, stride)| **stride > 1) {
        polynomial.rename(|monomial| {
            let exponent = layout.exponent(monomial, variable);
            monomial - layout.power(variable, exponent) + layout.power(variable, change(exponent, stride))
        });
    }
    Ok(polynomial)
}
