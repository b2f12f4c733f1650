//! The known entries of an array, or of a vector of arrays.

use crate::algebra::linear::Echelon;
use crate::algebra::{Element, Field, Polynomial, Ring, Term};
use crate::request::{list, one_of};
use crate::{Result, effort, invalid, unspecified};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// The entry of array j at index i is filed under the term x^i in component j.
#[derive(Clone)]
pub struct Table {
    pub entries: BTreeMap<Term, Element>,
    pub rank: usize,
    /// The extent along each axis, if the table is one period.
    periods: Option<Vec<i64>>,
}

impl Table {
    /// The ring of a request and its tables, from `array`, `arrays` or `vectors`.
    pub(super) fn of_request(request: &Value) -> Result<(Ring, Vec<Self>)> {
        let (field, periodic) = (Field::of_request(request)?, request["periodic"] == true);
        let read = |arrays: &[Value]| Self::read(&field, arrays, periodic);
        let tables = match one_of(request, &["array", "arrays", "vectors"])? {
            "array" => vec![read(std::slice::from_ref(&request["array"]))?],
            "arrays" => list(&request["arrays"], |array| read(std::slice::from_ref(array)))?,
            _ => list(&request["vectors"], |vector| read(&list(vector, |array| Ok(array.clone()))?))?,
        };
        let kind = |table: &Self| (table.indices().next().map_or(0, <[i64]>::len), table.rank);
        match tables.first().map(kind) {
            Some(first) if tables.iter().all(|table| kind(table) == first) => {
                Ok((Ring::of_request(request, first.0)?, tables))
            }
            _ => invalid("no arrays, or arrays of different dimensions"),
        }
    }

    fn read(field: &Field, arrays: &[Value], periodic: bool) -> Result<Self> {
        let mut table = Self { entries: BTreeMap::new(), rank: arrays.len(), periods: None };
        for (component, array) in arrays.iter().enumerate() {
            table.gather(field, array, Term::unit(0, component))?;
        }
        let Some(first) = table.entries.keys().next() else { return invalid("no entries") };
        let (dimension, known) = (first.exponents.len(), |term: Term| table.entries.contains_key(&term));
        let is_supported = |term: &Term| {
            term.exponents.len() == dimension
                && (0..dimension).all(|axis| term.exponents[axis] == 0 || known(term.raised(axis, -1)))
                && (0..table.rank).all(|component| known(Term { component, ..term.clone() }))
        };
        if !table.entries.keys().all(is_supported) {
            return invalid("an entry is missing below or beside a known one");
        }
        if periodic {
            let periods: Vec<i64> =
                (0..dimension).map(|axis| table.indices().fold(0, |n, at| n.max(at[axis] + 1))).collect();
            if periods.iter().product::<i64>() != table.indices().count() as i64 {
                return invalid("a ragged period");
            }
            table.periods = Some(periods);
        }
        Ok(table)
    }

    fn gather(&mut self, field: &Field, value: &Value, place: Term) -> Result<()> {
        match value.as_array() {
            None => drop(self.entries.insert(place, field.element(value)?)),
            Some(items) if items.is_empty() => return unspecified("an empty row"),
            Some(items) => {
                for (i, item) in (0..).zip(items) {
                    let mut inner = place.clone();
                    inner.exponents.push(i);
                    self.gather(field, item, inner)?;
                }
            }
        }
        Ok(())
    }

    /// The known indices, in `lex` order.
    pub fn indices(&self) -> impl Iterator<Item = &[i64]> {
        self.entries.keys().filter(|term| term.component == 0).map(|term| &term.exponents[..])
    }

    pub fn get(&self, mut term: Term) -> Option<&Element> {
        effort::spend(1);
        term.exponents.iter_mut().zip(self.periods.iter().flatten()).for_each(|(index, period)| *index %= period);
        self.entries.get(&term)
    }

    /// The entries of `terms` at each shift where all of them are known.
    pub fn equations(&self, terms: &[Term]) -> impl Iterator<Item = Vec<Element>> {
        self.indices().filter_map(|shift| terms.iter().map(|term| self.get(term.times(shift)).cloned()).collect())
    }

    /// The combination `f` of entries, if all of them are known.
    pub fn evaluate(&self, field: &Field, f: &Polynomial) -> Option<Element> {
        let entries: Option<Vec<Element>> = f.terms().iter().map(|(term, _)| self.get(term.clone()).cloned()).collect();
        Some(field.dot(f.terms().iter().map(|(_, coefficient)| coefficient), &entries?))
    }

    /// Whether a Gröbner basis regenerates every entry from those on its staircase; `None` if that needs unknown ones.
    pub fn is_regenerated_by(&self, ring: &Ring, basis: &[Polynomial]) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for (normal_form, entry) in self.normal_forms(ring, basis).zip(self.entries.values()) {
            match self.evaluate(&ring.field, &normal_form?) {
                Some(value) if value != *entry => return Ok(Some(false)),
                Some(_) => {}
                None => verdict = None,
            }
        }
        Ok(verdict)
    }

    /// The value of a normal form that is a combination of those of the known entries, on the staircase or not.
    pub fn deduce(&self, ring: &Ring, basis: &[Polynomial], wanted: Polynomial) -> Result<Option<Element>> {
        let (field, mut forms) = (&ring.field, self.normal_forms(ring, basis).collect::<Result<Vec<_>>>()?);
        forms.push(wanted);
        let terms: BTreeSet<&Term> = forms.iter().flat_map(|f| f.terms().iter().map(|(term, _)| term)).collect();
        let terms: Vec<Term> = terms.into_iter().cloned().collect();
        let echelon = Echelon::of_polynomials(ring, &forms, &terms)?;
        let entries: Vec<Element> = self.entries.values().cloned().collect();
        let combination = |column| {
            let dependency = echelon.dependency(field, column)?;
            Some(field.neg(&field.dot(&dependency[..column], &entries[..column])))
        };
        if (0..entries.len()).any(|column| combination(column).is_some_and(|value| value != entries[column])) {
            return invalid("entries that break a relation");
        }
        Ok(combination(entries.len()))
    }

    /// The normal form of each entry's term, one at a time, so that a check can stop at the first wrong entry.
    fn normal_forms(&self, ring: &Ring, basis: &[Polynomial]) -> impl Iterator<Item = Result<Polynomial>> {
        let mut normal_forms = BTreeMap::new();
        self.entries.keys().map(move |term| {
            let f = match term.exponents.iter().position(|&exponent| exponent > 0) {
                Some(axis) => ring.mul(&ring.variable(axis), &normal_forms[&term.raised(axis, -1)]),
                None => ring.term(term.clone()),
            };
            let normal_form = ring.reduce(f, basis)?;
            normal_forms.insert(term.clone(), normal_form.clone());
            Ok(normal_form)
        })
    }
}
