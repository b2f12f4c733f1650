//! Rational functions given by the arithmetic that computes them.

use std::ops::Range;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::multivariate::rational::{Layout, Monomial};

/// A value in a circuit: the number of the gate that makes it.
pub(crate) type Wire = u32;

#[derive(Clone)]
pub(super) enum Gate {
    Variable(usize),
    Constant(IBig),
    Sum { start: Wire, products: Range<usize> },
    NegatedInverse(Wire),
}

/// A straight-line computation over the integers, valid modulo almost every prime at almost every point.
#[derive(Clone)]
pub(crate) struct Circuit {
    pub(super) layout: Layout,
    pub(super) gates: Vec<Gate>,
    pub(super) products: Vec<[Wire; 2]>,
    known_constants: FxHashMap<IBig, Wire>,
    known_products: FxHashMap<[Wire; 2], Wire>,
}

impl Circuit {
    /// The first wires carry the variables.
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            gates: (0..layout.count()).map(Gate::Variable).collect(),
            products: Vec::new(),
            known_constants: FxHashMap::default(),
            known_products: FxHashMap::default(),
        }
    }

    fn push(&mut self, gate: Gate) -> Wire {
        self.gates.push(gate);
        (self.gates.len() - 1) as Wire
    }

    pub fn constant(&mut self, value: impl Into<IBig>) -> Wire {
        let value = value.into();
        if let Some(&wire) = self.known_constants.get(&value) {
            return wire;
        }
        let wire = self.push(Gate::Constant(value.clone()));
        self.known_constants.insert(value, wire);
        wire
    }

    /// `start`, or zero, plus the products of the pairs.
    pub fn sum(&mut self, start: Option<Wire>, products: &[[Wire; 2]]) -> Wire {
        self.sum_of(start, products.iter().copied())
    }

    pub(super) fn sum_of(&mut self, start: Option<Wire>, products: impl Iterator<Item = [Wire; 2]>) -> Wire {
        let start = start.unwrap_or_else(|| self.constant(0));
        let first = self.products.len();
        self.products.extend(products);
        if self.products.len() == first {
            return start;
        }
        self.push(Gate::Sum { start, products: first..self.products.len() })
    }

    pub fn product(&mut self, a: Wire, b: Wire) -> Wire {
        let one = self.constant(1);
        if a == one || b == one {
            return if a == one { b } else { a };
        }
        if let Some(&wire) = self.known_products.get(&[a, b]) {
            return wire;
        }
        let wire = self.sum(None, &[[a, b]]);
        self.known_products.insert([a, b], wire);
        wire
    }

    pub fn negated_inverse(&mut self, wire: Wire) -> Wire {
        self.push(Gate::NegatedInverse(wire))
    }

    pub fn inverse(&mut self, wire: Wire) -> Wire {
        if wire == self.constant(1) {
            return wire;
        }
        let negated = self.negated_inverse(wire);
        let minus_one = self.constant(-1);
        self.product(negated, minus_one)
    }

    fn power(&mut self, base: Wire, exponent: u32) -> Wire {
        if exponent == 0 {
            return self.constant(1);
        }
        let root = self.power(base, exponent / 2);
        let square = self.product(root, root);
        if exponent % 2 == 1 { self.product(square, base) } else { square }
    }

    /// The product of `bases[i]^exponents[i]`.
    pub fn monomial(&mut self, bases: &[Wire], exponents: impl Iterator<Item = u32>) -> Wire {
        let one = self.constant(1);
        bases.iter().zip(exponents).fold(one, |product, (&base, exponent)| {
            let power = self.power(base, exponent);
            self.product(product, power)
        })
    }

    pub fn polynomial(&mut self, terms: impl Iterator<Item = (Monomial, IBig)>, arguments: &[Wire]) -> Wire {
        let layout = self.layout;
        let products: Vec<_> = terms
            .map(|(monomial, c)| [self.constant(c), self.monomial(arguments, layout.exponents(monomial))])
            .collect();
        self.sum(None, &products)
    }

    /// A random linear combination, which has the poles and the monomials of all the wires.
    pub(super) fn mixture(&mut self, wires: &[Wire], mut random: impl FnMut() -> u64) -> Wire {
        let products: Vec<_> = wires.iter().map(|&wire| [wire, self.constant(random())]).collect();
        self.sum(None, &products)
    }

    pub fn set_to_one(&mut self, variable: usize) {
        self.gates[variable] = Gate::Constant(IBig::ONE);
    }

    pub(super) fn variables(&self) -> usize {
        self.layout.count()
    }

    /// Those that have not been set to one.
    pub fn free_variables(&self) -> Vec<usize> {
        (0..self.variables()).filter(|&variable| matches!(self.gates[variable], Gate::Variable(_))).collect()
    }

    pub fn variable_wires(&self) -> Vec<Wire> {
        (0..self.variables() as Wire).collect()
    }

    /// The wires that a gate reads.
    pub(super) fn operands(&self, gate: &Gate) -> impl Iterator<Item = Wire> {
        let (first, products) = match gate {
            Gate::Variable(_) | Gate::Constant(_) => (None, 0..0),
            Gate::Sum { start, products } => (Some(*start), products.clone()),
            Gate::NegatedInverse(wire) => (Some(*wire), 0..0),
        };
        first.into_iter().chain(self.products[products].as_flattened().iter().copied())
    }
}
