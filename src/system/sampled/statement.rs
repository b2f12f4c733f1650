//! The way from a problem to rows of polynomials, and from interpolated quotients back to its coefficients.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Task;
use super::equations::{Equations, Target};
use crate::modular::interpolate::{self, Fractions, Strides};
use crate::modular::jobs::run_jobs;
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::system::{Expression, Row, Term};
use crate::{Result, parallel};

pub(super) struct Statement<'a> {
    pub equations: Equations<'a>,
    pub targets: Vec<Target>,
    pub strides: Strides,
}

impl<'a> Statement<'a> {
    pub fn new(task: &Task<'a>, ring: &PolyRing) -> Result<Self> {
        let (layout, indices) = (ring.layout, task.ranker.indices());
        let rows = task.equations.iter().filter(|equation| !equation.terms.is_empty());
        let mut rows = rows.map(|equation| Ok(Row::new(equation, ring)?.terms)).collect::<Result<Vec<_>>>()?;
        let wanted = task.reduce.iter().filter(|_| task.wants_reduced);
        let targets = wanted.map(|expression| target(expression, indices, ring));
        let mut targets = targets.collect::<Result<Vec<_>>>()?;

        let mut polynomials: Vec<&mut Poly> = rows.iter_mut().flatten().map(|term| &mut term.1).collect();
        for Target { terms, denominator } in &mut targets {
            polynomials.extend(terms.iter_mut().map(|term| &mut term.1).chain([denominator]));
        }
        let strides = Strides::of(&Vec::from_iter(polynomials.iter().map(|polynomial| &**polynomial)), indices, layout);
        for polynomial in polynomials {
            *polynomial = strides.deflate(std::mem::take(polynomial), ring)?;
        }
        let equations = Equations { rows, ranker: task.ranker, indices, layout, invertible: task.invertible };
        Ok(Self { equations, targets, strides })
    }

    /// The coefficients in the problem's own parameters, and the factors of their denominators.
    pub fn restore(&self, fractions: Fractions, ring: &PolyRing) -> Result<(Vec<Fraction>, Vec<Poly>)> {
        let inflate = |polynomial| self.strides.inflate(polynomial, ring);
        let factors = fractions.factors.into_iter().map(inflate).collect::<Result<Vec<_>>>()?;
        let mut work: Vec<_> =
            fractions.fractions.into_iter().map(|quotient| (quotient, Ok(Fraction::zero()))).collect();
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
