//! A far entry is the normal form of its term, evaluated on the known entries.

use super::{Table, leads};
use crate::algebra::{Element, Polynomial, Ring};
use crate::request::list;
use crate::{Refusal, Result, invalid, unspecified};
use serde_json::Value;

pub struct Problem {
    pub ring: Ring,
    relations: Vec<Polynomial>,
    table: Table,
    at: Vec<Vec<u64>>,
}

impl Problem {
    pub fn read(request: &Value) -> Result<Self> {
        let (ring, mut tables) = Table::of_request(request)?;
        let table = tables.pop().expect("at least one table");
        let index =
            |value: &Value| value.as_u64().filter(|&i| i <= 1 << 63).map_or_else(|| unspecified("no index"), Ok);
        let at = list(&request["at"], |indices| list(indices, index))?;
        if !tables.is_empty() || at.iter().any(|indices| indices.len() != ring.variables.len()) {
            return invalid("several vectors, or the wrong number of indices");
        }
        let lengths = list(&request["relations"], |relation| Ok(relation.as_array().map(Vec::len)))?;
        let expected = request.get("vectors").map(|_| table.rank);
        if at.is_empty() || lengths.iter().any(|&length| length != expected) {
            return unspecified("no indices, or relations of another module");
        }
        let relations = ring.claimed_basis(&request["relations"])?;
        if table.is_regenerated_by(&ring, &relations)? == Some(false) {
            return invalid("entries that break a relation");
        }
        Ok(Self { ring, relations, table, at })
    }

    /// For each index, the entry of each array.
    pub fn values(&self) -> Result<Vec<Vec<Element>>> {
        let values = |index: &Vec<u64>| (0..self.table.rank).map(|component| self.value(index, component)).collect();
        self.at.iter().map(values).collect()
    }

    /// Whether the staircase is finite, and every entry on it known.
    pub fn has_all_initial_values(&self) -> bool {
        let staircase = self.ring.staircase(&leads(&self.relations), self.table.rank);
        staircase.is_ok_and(|staircase| staircase.iter().all(|term| self.table.entries.contains_key(term)))
    }

    fn value(&self, index: &[u64], component: usize) -> Result<Element> {
        let ring = &self.ring;
        let exponents: Vec<i64> = index.iter().map(|&i| i64::try_from(i).unwrap_or(i64::MAX)).collect();
        if let Some(known) = self.table.entries.get(&ring.unit(component).times(&exponents)) {
            return Ok(known.clone());
        }
        let monomial = self.congruent(index)?;
        let normal_form = ring.reduce(ring.mul(&monomial, &ring.term(ring.unit(component))), &self.relations)?;
        let value = match self.table.evaluate(&ring.field, &normal_form) {
            None if self.has_infinite_staircase() => self.table.deduce(ring, &self.relations, normal_form)?,
            value => value,
        };
        value.map_or_else(|| invalid("missing initial values"), Ok)
    }

    fn has_infinite_staircase(&self) -> bool {
        matches!(self.ring.staircase(&leads(&self.relations), self.table.rank), Err(Refusal::Invalid(_)))
    }

    /// A small polynomial that acts on the arrays as x^index does, by repeated squaring.
    fn congruent(&self, index: &[u64]) -> Result<Polynomial> {
        let (ring, annihilator) = (&self.ring, self.annihilator()?);
        (0..u64::BITS).rev().try_fold(ring.one(), |power, bit| {
            let bits: Vec<i64> = index.iter().map(|i| (i >> bit & 1) as i64).collect();
            let power = ring.reduce(ring.shift(&bits, &ring.mul(&power, &power)), &annihilator)?;
            let is_small = power.terms().iter().all(|(term, _)| term.degree() < 1 << 20);
            if is_small { Ok(power) } else { unspecified("a far entry of an infinite staircase") }
        })
    }

    /// The polynomials that send every component into the relations.
    fn annihilator(&self) -> Result<Vec<Polynomial>> {
        let (ring, rank) = (&self.ring, self.table.rank);
        if rank == 1 {
            return Ok(self.relations.clone());
        }
        (0..rank).try_fold(vec![ring.one()], |ideal, kept| {
            let others_first = (0..rank).map(|component| i64::from(component != kept)).collect();
            let basis =
                ring.with_order(ring.order.clone().after(Vec::new(), others_first)).groebner_basis(&self.relations)?;
            let alone = basis.iter().filter(|f| f.lead().component == kept);
            ring.intersection(&ideal, &alone.map(|f| ring.components(f, rank).swap_remove(kept)).collect::<Vec<_>>())
        })
    }
}
