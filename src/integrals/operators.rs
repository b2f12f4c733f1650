//! What derivatives do to the integrals of a family.
//!
//! Moving momenta changes each propagator by some `dD_j`, and so changes `J` by the sum of `-a_j dD_j J(a_j + 1)`. In
//! `dD_j` every scalar product is written in the propagators, and a factor `D_i` lowers `a_i`. Moving a loop momentum
//! `k` along a momentum `v` gives a total derivative once `d [k = v] J` is added (Chetyrkin and Tkachov). Rotating the
//! external momenta changes nothing (Gehrmann and Remiddi), and nor does moving them along a combination that is
//! orthogonal to them all. Other motions of them change the invariants.

use std::collections::BTreeMap;

use super::family::{Family, Form, Products, Symbol};
use super::linear::{add, derivative, repacked};
use crate::multivariate::rational::{Fraction, PolyRing};
use crate::system::{Expression, Ranker, Shift, Term};
use crate::{Error, Result};

/// Multiplies by the index `raised`, raises it, and lowers another or the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub raised: usize,
    pub lowered: Option<usize>,
}

/// A combination of moves. `None` leaves the integral as it is.
pub(super) type Operator = BTreeMap<Option<Move>, Fraction>;

/// The momentum `moved` changes by `rate` times the momentum `along`.
struct Motion {
    moved: usize,
    along: usize,
    rate: Fraction,
}

impl Family {
    /// One for each loop momentum and each momentum.
    pub(super) fn integration_by_parts(&self, dimension: &Fraction, ring: &PolyRing) -> Result<Vec<Operator>> {
        let pairs = (0..self.loops).flat_map(|moved| (0..self.momenta).map(move |along| (moved, along)));
        let identity = |(moved, along)| {
            let mut operator = self.operator(&[Motion { moved, along, rate: Fraction::one() }], None, ring)?;
            if moved == along {
                add(&mut operator, None, dimension, ring)?;
            }
            Ok(operator)
        };
        pairs.map(identity).collect()
    }

    /// One for each plane of two external momenta. They follow from integration by parts, but at higher seeds.
    pub(super) fn lorentz_identities(&self, ring: &PolyRing) -> Result<Vec<Operator>> {
        let planes = (self.loops..self.momenta).flat_map(|a| (a + 1..self.momenta).map(move |b| (a, b)));
        let identity = |(a, b)| {
            let mut motions = Vec::new();
            for moved in self.loops..self.momenta {
                motions.push(Motion { moved, along: b, rate: self.invariant(moved, a, ring)? });
                motions.push(Motion { moved, along: a, rate: ring.negative(&self.invariant(moved, b, ring)?) });
            }
            self.operator(&motions, None, ring)
        };
        planes.map(identity).collect()
    }

    /// Where the Gram determinant vanishes: one for each external momentum and each combination orthogonal to them all.
    pub(super) fn null_identities(&self, ring: &PolyRing) -> Result<Vec<Operator>> {
        let externals = self.loops..self.momenta;
        let weight = |momentum: usize| Symbol::Product(momentum, momentum);
        let mut weights = Products::default();
        for a in externals.clone() {
            let mut equation = Form::new();
            externals.clone().try_for_each(|b| add(&mut equation, weight(b), &self.invariant(a, b, ring)?, ring))?;
            weights.add(equation, ring)?;
        }
        let solve = |momentum: usize| weights.reduce([(weight(momentum), Fraction::one())].into(), ring);
        let solved: Vec<Form> = externals.clone().map(solve).collect::<Result<_>>()?;
        let mut identities = Vec::new();
        for free in externals.clone().map(weight).filter(|free| solved.iter().any(|form| form.contains_key(free))) {
            for moved in externals.clone() {
                let motion =
                    |(along, form): (usize, &Form)| Some(Motion { moved, along, rate: form.get(&free)?.clone() });
                let motions = Vec::from_iter(externals.clone().zip(&solved).filter_map(motion));
                identities.push(self.operator(&motions, None, ring)?);
            }
        }
        Ok(identities)
    }

    /// The derivative by a parameter. The rates `A` of the motion solve `A G + G A^T = dG`, for the Gram matrix `G`.
    pub(super) fn derivative(&self, parameter: usize, ring: &PolyRing) -> Result<Operator> {
        let externals = self.loops..self.momenta;
        let mut rates = Products::default();
        for (a, b) in externals.clone().flat_map(|a| (a..self.momenta).map(move |b| (a, b))) {
            let mut equation = Form::new();
            let change = derivative(&self.invariant(a, b, ring)?, parameter, ring)?;
            add(&mut equation, Symbol::One, &ring.negative(&change), ring)?;
            for along in externals.clone() {
                add(&mut equation, Symbol::Product(a, along), &self.invariant(along, b, ring)?, ring)?;
                add(&mut equation, Symbol::Product(b, along), &self.invariant(along, a, ring)?, ring)?;
            }
            if rates.add(equation, ring)?.is_some_and(|rest| !rest.is_empty()) {
                return Err(Error::unsupported(format!(
                    "the external momenta have a vanishing Gram determinant, and no motion of them changes {} alone; \
                     give it a value, or state the family with fewer external momenta",
                    self.parameters[parameter]
                )));
            }
        }
        let mut motions = Vec::new();
        for (moved, along) in externals.clone().flat_map(|a| externals.clone().map(move |b| (a, b))) {
            let rate =
                rates.reduce([(Symbol::Product(moved, along), Fraction::one())].into(), ring)?.remove(&Symbol::One);
            motions.extend(rate.map(|rate| Motion { moved, along, rate }));
        }
        self.operator(&motions, Some(parameter), ring)
    }

    /// `parameter` also changes where it stands in a propagator.
    fn operator(&self, motions: &[Motion], parameter: Option<usize>, ring: &PolyRing) -> Result<Operator> {
        let mut operator = Operator::new();
        for (raised, propagator) in self.propagators.iter().enumerate() {
            let mut change = Form::new();
            for (&symbol, coefficient) in propagator {
                if let Some(parameter) = parameter {
                    add(&mut change, symbol, &derivative(coefficient, parameter, ring)?, ring)?;
                }
                let Symbol::Product(a, b) = symbol else { continue };
                for (moved, other) in [(a, b), (b, a)] {
                    for motion in motions.iter().filter(|motion| motion.moved == moved) {
                        let rate = ring.product(coefficient, &motion.rate)?;
                        add(&mut change, Symbol::product(motion.along, other), &rate, ring)?;
                    }
                }
            }
            for (symbol, coefficient) in self.products.reduce(change, ring)? {
                let lowered = if let Symbol::Propagator(index) = symbol { Some(index) } else { None };
                operator.insert(Some(Move { raised, lowered }), ring.negative(&coefficient));
            }
        }
        Ok(operator)
    }

    /// The identities of integration by parts at symbolic indices, for the first function of a system. The variables of
    /// `system` have these `names`: the indices, and then parameters, among which are ours.
    pub(crate) fn equations(&self, names: &[String], ranker: &Ranker, system: &PolyRing) -> Result<Vec<Expression>> {
        let places = &Vec::from_iter(self.parameters.iter().map(|own| names.iter().position(|name| name == own)));
        let ring = &self.ring(system.control);
        let equation = |operator: &Operator| {
            let mut terms = BTreeMap::new();
            for (step, coefficient) in operator {
                let mut coefficient = repacked(coefficient, ring.layout, places, system)?;
                let mut shift = Shift::from_elem(0, self.indices());
                if let Some(Move { raised, lowered }) = *step {
                    coefficient = system.product(&coefficient, &system.variable(raised).into())?;
                    shift[raised] += 1;
                    lowered.iter().for_each(|&lowered| shift[lowered] -= 1);
                }
                add(&mut terms, shift, &coefficient, system)?;
            }
            let terms = terms.into_iter().map(|(shift, c)| (Term { function: 0, shift }, c));
            Expression::sorted(terms.collect(), ranker).raised(system)
        };
        self.integration_by_parts(&self.dimension, ring)?.iter().map(equation).collect()
    }
}
