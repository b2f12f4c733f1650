//! The relations of tables and of periodic arrays.

use super::{Relation, Table, Walk};
use crate::Result;
use crate::algebra::linear::Matrix;
use crate::algebra::{Polynomial, Ring, Term};
use serde_json::Value;

pub struct Problem {
    pub ring: Ring,
    pub tables: Vec<Table>,
    pub periodic: bool,
}

impl Problem {
    pub fn read(request: &Value) -> Result<Self> {
        let (ring, tables) = Table::of_request(request)?;
        Ok(Self { ring, tables, periodic: request["periodic"] == true })
    }

    pub fn rank(&self) -> usize {
        self.tables[0].rank
    }

    /// The entries of `terms`, for each table and each shift at which all of them are known.
    pub fn equations(&self, terms: &[Term]) -> Matrix {
        self.tables.iter().flat_map(|table| table.equations(terms)).collect()
    }

    pub fn walk(&self) -> Result<Walk> {
        Walk::new(&self.ring, self.rank(), |terms| Ok(self.equations(terms)))
    }

    /// `None` where the definition is silent: a shorter table lacks entries of the staircase.
    pub fn is_consistent(&self, relations: &[Polynomial]) -> Result<Option<bool>> {
        if !self.ring.is_groebner_basis(relations)? {
            return Ok(Some(false));
        }
        let mut verdict = Some(true);
        for table in &self.tables {
            match table.is_regenerated_by(&self.ring, relations)? {
                Some(false) => return Ok(Some(false)),
                regenerated => verdict = verdict.and(regenerated),
            }
        }
        Ok(verdict)
    }

    /// How far the entries support one relation of the walk.
    pub fn evidence(&self, relation: &Relation) -> &'static str {
        let (terms, coefficients): (Vec<_>, Vec<_>) = relation.polynomial.terms().iter().cloned().unzip();
        if !relation.unique {
            "undetermined"
        } else if self.equations(&terms).iter().any(|row| !self.ring.field.dot(row, &coefficients).is_zero()) {
            "contradicted"
        } else if relation.surplus == 0 && !self.periodic {
            "fitted"
        } else {
            "confirmed"
        }
    }

    /// Whether all tables have the same indices, and those are the first ones of a degree order.
    pub fn is_initial_segment(&self) -> bool {
        let (ring, first) = (&self.ring, &self.tables[0]);
        let known = || first.indices().map(|index| ring.unit(0).times(index));
        let last = known().max_by(|a, b| ring.order.compare(a, b)).expect("a table has entries");
        let mut neighbours = known().flat_map(|term| (0..ring.variables.len()).map(move |axis| term.raised(axis, 1)));
        ring.order.is_graded()
            && self.tables.iter().all(|table| table.indices().eq(first.indices()))
            && neighbours.all(|term| first.entries.contains_key(&term) || ring.order.compare(&term, &last).is_gt())
    }
}
