//! The integration-by-parts identities of a family of loop integrals.
//!
//! Momenta are commuting variables here, so a scalar product is a monomial of degree two, and the derivative by `k` in
//! the direction `v` is `v` times the ordinary one.

use super::system;
use crate::algebra::linear::Echelon;
use crate::algebra::{Element, Order, Polynomial, Ring, Term};
use crate::request::{names, text};
use crate::{Result, invalid};
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// The request with its `family`, if it has one, written out as equations.
pub fn expand(request: &Value) -> Result<Value> {
    let Some(description) = request.get("family") else { return Ok(request.clone()) };
    let mut request = with_defaults(request)?;
    // The identities have rational numbers, whichever field they are then solved in.
    let mut rational = request.clone();
    rational["field"] = json!("QQ");
    let shifts = system::ring(&rational)?;
    let family = Family::read(description, &shifts)?;
    let mut equations = names(&request["equations"])?;
    for k in 0..family.loops {
        for v in 0..family.ring.variables.len() {
            equations.push(shifts.print(&family.identity(&shifts, k, v)?));
        }
    }
    request["equations"] = json!(equations);
    Ok(request)
}

pub(super) fn with_defaults(request: &Value) -> Result<Value> {
    let (mut request, family) = (request.clone(), &request["family"]);
    let (propagators, momenta) = (names(&family["propagators"])?, momenta(family)?);
    let texts = [vec![dimension(family)?], names(&family["scalar_products"])?, propagators.clone()].concat();
    let words = texts.iter().flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
    let is_parameter = |word: &&str| word.starts_with(char::is_alphabetic) && momenta.iter().all(|name| name != word);
    let parameters: BTreeSet<&str> = words.filter(is_parameter).collect();
    let indices: Vec<String> = (1..=propagators.len()).map(|j| format!("a{j}")).collect();
    let defaults = json!({"indices": indices, "functions": ["J"], "parameters": parameters, "invertible": true});
    for (key, default) in defaults.as_object().into_iter().flatten() {
        if request.get(key).is_none() {
            request[key] = default.clone();
        }
    }
    if propagators.is_empty() || names(&request["indices"])?.len() != propagators.len() {
        return invalid("no propagators, or not one index for each");
    }
    Ok(request)
}

fn momenta(family: &Value) -> Result<Vec<String>> {
    Ok([names(&family["loop_momenta"])?, names(&family["external_momenta"])?].concat())
}

fn dimension(family: &Value) -> Result<String> {
    family.get("dimension").map_or(Ok("d".to_owned()), text)
}

pub(super) struct Family {
    /// Its variables are the loop momenta, then the external ones.
    pub ring: Ring,
    pub loops: usize,
    pub propagators: Vec<Polynomial>,
    /// Forms that vanish.
    kinematics: Vec<Polynomial>,
    dimension: Element,
}

impl Family {
    pub fn read(family: &Value, shifts: &Ring) -> Result<Self> {
        let ring = Ring::new(shifts.field.clone(), momenta(family)?, Order::default());
        let form = |text: &str| match ring.read(&text.replace('.', "*"))? {
            f if f.terms().iter().all(|(term, _)| [0, 2].contains(&term.degree())) => Ok(f),
            _ => invalid("a term that holds neither two momenta nor none"),
        };
        let loops = names(&family["loop_momenta"])?.len();
        let is_external = |f: &Polynomial| {
            !f.is_constant()
                && f.terms().iter().all(|(term, _)| term.exponents[..loops].iter().all(|&power| power == 0))
        };
        let relation = |text: &String| match text.split_once('=').map(|(a, b)| form(&format!("({a}) - ({b})"))) {
            Some(Ok(f)) if is_external(&f) => Ok(f),
            Some(Err(refusal)) => Err(refusal),
            _ => invalid("not an equation between products of external momenta"),
        };
        let family = Self {
            propagators: names(&family["propagators"])?.iter().map(|text| form(text)).collect::<Result<_>>()?,
            kinematics: names(&family["scalar_products"])?.iter().map(relation).collect::<Result<_>>()?,
            dimension: ring.field.read(&dimension(family)?)?,
            loops,
            ring,
        };
        family.check().map(|()| family)
    }

    /// The kinematics must fix the external products, and the propagators and 1 must be a basis of all that is left.
    fn check(&self) -> Result<()> {
        let externals = self.ring.variables.len() - self.loops;
        let fixed = self.echelon(&self.kinematics)?.rank();
        if fixed != externals * (externals + 1) / 2 {
            return invalid("scalar products that are incomplete or contradictory");
        }
        let rank = self.echelon(&self.generators())?.rank();
        if rank < fixed + 1 + self.propagators.len() {
            return invalid("dependent propagators, or contradictory scalar products");
        }
        if rank < self.monomials().len() { invalid("incomplete propagators") } else { Ok(()) }
    }

    /// The integral of the divergence, by `k`, of `v` over the product of all D_j^(a_j). For an external `k` it is the
    /// integral's derivative along `v`.
    pub fn identity(&self, shifts: &Ring, k: usize, v: usize) -> Result<Polynomial> {
        let (field, integral) = (&shifts.field, shifts.unit(shifts.functions.len()));
        let mut terms =
            vec![(integral.clone(), if k == v && k < self.loops { self.dimension.clone() } else { field.zero() })];
        for (j, propagator) in self.propagators.iter().enumerate() {
            let derivative = self.ring.sum(propagator.terms().iter().map(|(term, coefficient)| {
                (term.raised(k, -1).raised(v, 1), field.mul(coefficient, &field.integer(term.exponents[k])))
            }));
            // The derivative of D_j^(-a_j) raises a_j, and a factor D_i then lowers a_i.
            let (raised, factor) = (integral.raised(j, 1), field.neg(&field.read(&shifts.variables[j])?));
            let places = (0..self.propagators.len()).map(|i| raised.raised(i, -1)).chain([raised.clone()]);
            terms.extend(places.zip(self.in_propagators(derivative)?.iter().map(|x| field.mul(&factor, x))));
        }
        Ok(shifts.sum(terms))
    }

    /// The integrals depend only on the products of the external momenta. So their derivatives vanish along any
    /// combination of those that is orthogonal to them all.
    pub fn null_identities(&self, shifts: &Ring) -> Result<Vec<Polynomial>> {
        let (ring, field) = (&self.ring, &self.ring.field);
        let externals = self.loops..ring.variables.len();
        let momenta = Vec::from_iter(externals.clone().map(|a| ring.unit(0).raised(a, 1)));
        let entry = |a: usize, b: &Term| {
            let product = self.in_propagators(ring.sum([(b.raised(a, 1), field.one())]))?.pop();
            Ok((b.clone(), product.expect("the coefficient of 1 is last")))
        };
        let column = |a: usize| Ok(ring.sum(momenta.iter().map(|b| entry(a, b)).collect::<Result<Vec<_>>>()?));
        let gram =
            Echelon::of_polynomials(ring, &externals.clone().map(column).collect::<Result<Vec<_>>>()?, &momenta)?;
        let mut identities = Vec::new();
        for weights in (0..momenta.len()).filter_map(|column| gram.dependency(field, column)) {
            for moved in externals.clone() {
                let mut sum = Polynomial::default();
                for (along, weight) in externals.clone().zip(&weights) {
                    sum = shifts.add(sum, shifts.scale(weight, &self.identity(shifts, moved, along)?));
                }
                identities.push(sum);
            }
        }
        Ok(identities)
    }

    /// The coefficients of the propagators, and then of 1, in a combination that equals `f` under the kinematics.
    pub fn in_propagators(&self, f: Polynomial) -> Result<Vec<Element>> {
        let (field, generators) = (&self.ring.field, self.generators());
        let count = generators.len();
        let relation = self.echelon(&[generators, vec![f]].concat())?.dependency(field, count).expect("they span");
        Ok(relation[self.kinematics.len()..count].iter().map(|x| field.neg(x)).collect())
    }

    fn generators(&self) -> Vec<Polynomial> {
        [&self.kinematics[..], &self.propagators, &[self.ring.one()]].concat()
    }

    /// With a column for each form.
    fn echelon(&self, forms: &[Polynomial]) -> Result<Echelon> {
        Echelon::of_polynomials(&self.ring, forms, &self.monomials())
    }

    /// The scalar products, and 1.
    fn monomials(&self) -> Vec<Term> {
        let (count, one) = (self.ring.variables.len(), self.ring.unit(0));
        let pairs = (0..count).flat_map(|a| (a..count).map(move |b| (a, b)));
        pairs.map(|(a, b)| one.raised(a, 1).raised(b, 1)).chain([one.clone()]).collect()
    }
}
