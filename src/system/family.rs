//! Families of loop integrals, and their integration-by-parts identities (Chetyrkin and Tkachov).
//!
//! `J(a_1, ..., a_n)` is the integral over the loop momenta of the product of `D_j^(-a_j)`. The integral of a total
//! derivative vanishes, so for each loop momentum `k` and each momentum `v`
//!
//! ```text
//! 0 = d [k = v] J - sum over j of a_j (v . dD_j/dk) J(a_j + 1),
//! ```
//!
//! where each scalar product is written in the `D_i`, and a factor `D_i` lowers `a_i`.

use std::collections::BTreeMap;

use super::{Expression, Shift, Term};
use crate::Result;
use crate::multivariate::rational::{Fraction, PolyRing};

/// What a coefficient multiplies. Momenta are numbered with the loop momenta first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    /// A scalar product, the lesser number first.
    Product(usize, usize),
    Propagator(usize),
    One,
}

impl Symbol {
    pub fn product(a: usize, b: usize) -> Self {
        Self::Product(a.min(b), a.max(b))
    }
}

/// A linear form with no zero coefficient.
pub(crate) type Form = BTreeMap<Symbol, Fraction>;

/// The first variables of the coefficients' ring are the indices, one for each propagator.
pub(crate) struct Family {
    pub loops: usize,
    pub momenta: usize,
    pub propagators: Vec<Form>,
    /// Forms in the products of external momenta that are zero.
    pub kinematics: Vec<Form>,
    pub dimension: Fraction,
}

/// Why the scalar products cannot be written in the propagators, in exactly one way.
pub(crate) enum Defect {
    /// This relation of the kinematics contradicts the earlier ones.
    Contradiction(usize),
    /// A combination of this propagator and of those earlier ones is free of loop momenta.
    Dependent(usize, Vec<usize>),
    /// These products of external momenta have no value.
    Unvalued(Vec<(usize, usize)>),
    /// Adding these products as propagators would complete the family.
    Incomplete(Vec<(usize, usize)>),
}

impl Family {
    pub fn identities(&self, ring: &PolyRing) -> Result<Result<Vec<Expression>, Defect>> {
        let products = match self.solve(ring)? {
            Ok(products) => products,
            Err(defect) => return Ok(Err(defect)),
        };
        let pairs = (0..self.loops).flat_map(|k| (0..self.momenta).map(move |v| (k, v)));
        pairs.map(|(k, v)| self.identity(k, v, &products)).collect::<Result<_>>().map(Ok)
    }

    fn solve<'a>(&self, ring: &'a PolyRing) -> Result<Result<Products<'a>, Defect>> {
        let mut products = Products { ring, solved: BTreeMap::new() };
        for (number, relation) in self.kinematics.iter().enumerate() {
            if products.add(relation.clone())?.is_some_and(|rest| !rest.is_empty()) {
                return Ok(Err(Defect::Contradiction(number)));
            }
        }
        let unvalued = products.unsolved(self.loops..self.momenta, self.momenta);
        if !unvalued.is_empty() {
            return Ok(Err(Defect::Unvalued(unvalued)));
        }
        for (number, propagator) in self.propagators.iter().enumerate() {
            let mut definition = propagator.clone();
            definition.insert(Symbol::Propagator(number), ring.negative(&Fraction::one()));
            if let Some(rest) = products.add(definition)? {
                let earlier = (0..number).filter(|&other| rest.contains_key(&Symbol::Propagator(other)));
                return Ok(Err(Defect::Dependent(number, earlier.collect())));
            }
        }
        let missing = products.unsolved(0..self.loops, self.momenta);
        Ok(if missing.is_empty() { Ok(products) } else { Err(Defect::Incomplete(missing)) })
    }

    fn identity(&self, k: usize, v: usize, products: &Products) -> Result<Expression> {
        let (ring, count) = (products.ring, self.propagators.len());
        let mut terms: BTreeMap<Shift, Fraction> = BTreeMap::new();
        if k == v {
            add(&mut terms, Shift::from_elem(0, count), &self.dimension, ring)?;
        }
        for (raised, propagator) in self.propagators.iter().enumerate() {
            let mut derivative = Form::new();
            for (&symbol, coefficient) in propagator {
                let Symbol::Product(a, b) = symbol else { continue };
                for (_, other) in [(a, b), (b, a)].into_iter().filter(|pair| pair.0 == k) {
                    add(&mut derivative, Symbol::product(v, other), coefficient, ring)?;
                }
            }
            let minus_index = ring.neg(&ring.variable(raised)).into();
            for (symbol, coefficient) in products.reduce(derivative)? {
                let step = |index| i32::from(index == raised) - i32::from(symbol == Symbol::Propagator(index));
                add(&mut terms, (0..count).map(step).collect(), &ring.product(&coefficient, &minus_index)?, ring)?;
            }
        }
        Ok(Expression { terms: terms.into_iter().rev().map(|(shift, c)| (Term { function: 0, shift }, c)).collect() })
    }
}

/// An echelon form: each solved product equals a form in later symbols.
struct Products<'a> {
    ring: &'a PolyRing<'a>,
    solved: BTreeMap<Symbol, Form>,
}

impl Products<'_> {
    fn reduce(&self, mut form: Form) -> Result<Form> {
        for (symbol, value) in &self.solved {
            let Some(multiplier) = form.remove(symbol) else { continue };
            self.ring.control.checkpoint()?;
            for (&other, coefficient) in value {
                add(&mut form, other, &self.ring.product(coefficient, &multiplier)?, self.ring)?;
            }
        }
        Ok(form)
    }

    /// Solves `form = 0` for one more product, or else returns what is left of it.
    fn add(&mut self, form: Form) -> Result<Option<Form>> {
        let mut form = self.reduce(form)?;
        let Some(first) = form.first_entry().filter(|first| matches!(first.key(), Symbol::Product(..))) else {
            return Ok(Some(form));
        };
        let (symbol, leading) = first.remove_entry();
        let divisor = self.ring.negative(&leading);
        let value = form.iter().map(|(&other, c)| Ok((other, self.ring.quotient(c, &divisor)?)));
        self.solved.insert(symbol, value.collect::<Result<_>>()?);
        Ok(None)
    }

    fn unsolved(&self, firsts: std::ops::Range<usize>, momenta: usize) -> Vec<(usize, usize)> {
        let pairs = firsts.flat_map(|a| (a..momenta).map(move |b| (a, b)));
        pairs.filter(|&(a, b)| !self.solved.contains_key(&Symbol::Product(a, b))).collect()
    }
}

fn add<K: Ord>(terms: &mut BTreeMap<K, Fraction>, key: K, value: &Fraction, ring: &PolyRing) -> Result<()> {
    let sum = ring.sum(&terms.remove(&key).unwrap_or_else(Fraction::zero), value)?;
    if !sum.is_zero() {
        terms.insert(key, sum);
    }
    Ok(())
}
