//! The elimination of a recipe's relations, as a circuit whose outputs are the coefficients of the masters.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::basis::{Recipe, Relation};
use super::identities::{Identities, Row, Seed};
use super::integral::{Integral, Sector};
use crate::Result;
use crate::field::{Arithmetic, WordPrime};
use crate::modular::interpolate::{Attempt, Circuit, Entry, Fault, Recorder, Schedule, Strides, Wire, evaluate};
use crate::multivariate::rational::{Poly, PolyRing};

/// Something to reduce: `terms / denominator`.
pub(super) struct Target {
    pub terms: Row<Poly>,
    pub denominator: Poly,
}

/// Whole numbers times the identities' coefficients, by their numbers.
type Multiples = SmallVec<[(i32, usize); 2]>;

/// All that an elimination needs, at any point.
pub(super) struct System<'a> {
    pub identities: &'a Identities,
    pub nonzero: &'a FxHashSet<Sector>,
    pub recipe: Recipe,
    pub targets: Vec<Target>,
    pub strides: Strides,
}

/// The course of an elimination.
pub(super) struct Course {
    /// The masters come first.
    pub column_of: FxHashMap<Integral, u32>,
    /// The relation and the column of each pivot.
    pub pivots: Vec<(usize, u32)>,
    /// For each target, the numbers of its masters, ascending.
    pub forms: Vec<Vec<usize>>,
}

pub(super) struct Record {
    pub circuit: Circuit,
    /// The coefficients of the forms, one form after another.
    pub outputs: Vec<Wire>,
    /// Theirs at the point of the recording.
    pub values: Vec<u64>,
    pub course: Course,
}

impl System<'_> {
    /// `point` is in the variables that are sampled. Unlucky if the elimination there does not bear the recipe out.
    pub fn record(&self, field: WordPrime, point: &[u64], ring: &PolyRing) -> Attempt<Record> {
        let Recipe { masters, relations } = &self.recipe;
        let mut rows = Rows {
            system: self,
            ring,
            field,
            point,
            recorder: Recorder::new(field, ring.layout, masters.len(), Schedule::Thrifty),
            column_of: masters.iter().copied().zip(0..).collect(),
            known: FxHashMap::default(),
        };
        for relation in relations {
            ring.control.checkpoint()?;
            match relation {
                Relation::Identity(seed) => rows.push_identity(*seed)?,
                Relation::Symmetry(_, row) => rows.push(row)?,
            }
        }
        self.targets.iter().try_for_each(|target| rows.push(&target.terms))?;
        let pivots = rows.recorder.eliminate(relations.len(), ring.control)?;

        let reduced = rows.recorder.rows.split_off(relations.len());
        let is_unreduced = |entry: &Entry| entry.column as usize >= masters.len();
        if rows.recorder.rows.iter().any(|row| !row.is_empty()) || reduced.iter().flatten().any(is_unreduced) {
            return Err(Fault::Unlucky);
        }
        let mut outputs = Vec::new();
        let mut values = Vec::new();
        for (target, row) in self.targets.iter().zip(&reduced) {
            let (denominator, wire) = rows.coefficient(target.denominator.clone())?;
            if denominator == 0 {
                return Err(Fault::Unlucky);
            }
            let inverse = field.inv(&denominator);
            let scale = rows.recorder.circuit.inverse(wire);
            for entry in row {
                let wire = rows.recorder.wire(entry);
                outputs.push(rows.recorder.circuit.product(wire, scale));
                values.push(field.mul(&entry.value, &inverse));
            }
        }
        let forms = reduced.iter().map(|row| row.iter().map(|entry| entry.column as usize).collect()).collect();
        let course = Course { column_of: rows.column_of, pivots, forms };
        Ok(Record { circuit: rows.recorder.circuit, outputs, values, course })
    }
}

struct Rows<'a> {
    system: &'a System<'a>,
    ring: &'a PolyRing<'a>,
    field: WordPrime,
    point: &'a [u64],
    recorder: Recorder,
    column_of: FxHashMap<Integral, u32>,
    known: FxHashMap<Multiples, (u64, Wire)>,
}

impl Rows<'_> {
    fn push(&mut self, row: &Row<Poly>) -> Result<()> {
        let mut entries = Vec::new();
        for (integral, coefficient) in row.iter().filter(|term| self.system.nonzero.contains(&term.0.sector)) {
            let coefficient = self.coefficient(coefficient.clone())?;
            entries.extend(self.entry(*integral, coefficient));
        }
        self.recorder.push(entries);
        Ok(())
    }

    fn push_identity(&mut self, seed: Seed) -> Result<()> {
        let System { identities, nonzero, .. } = self.system;
        let mut terms = vec![(seed.integral, Multiples::new())];
        identities.terms(seed, &identities.packing.unpack(seed.integral), |integral, factor, number| match integral {
            None => terms[0].1.push((factor, number)),
            Some(integral) if nonzero.contains(&integral.sector) => {
                terms.push((integral, [(factor, number)][..].into()))
            }
            Some(_) => {}
        });
        let mut entries = Vec::with_capacity(terms.len());
        for (integral, multiples) in terms {
            let coefficient = match self.known.get(&multiples) {
                Some(&known) => known,
                None => {
                    let ring = self.ring;
                    let scaled =
                        multiples.iter().map(|&(factor, at)| ring.scale(&identities.coefficients[at], &factor.into()));
                    let coefficient = self.coefficient(scaled.fold(Poly::zero(), |sum, term| ring.add(&sum, &term)))?;
                    *self.known.entry(multiples).or_insert(coefficient)
                }
            };
            entries.extend(self.entry(integral, coefficient));
        }
        self.recorder.push(entries);
        Ok(())
    }

    fn entry(&mut self, integral: Integral, (value, wire): (u64, Wire)) -> Option<Entry> {
        let fresh = self.column_of.len() as u32;
        (value != 0).then(|| Entry::new(*self.column_of.entry(integral).or_insert(fresh), value, wire))
    }

    fn coefficient(&mut self, polynomial: Poly) -> Result<(u64, Wire)> {
        let polynomial = self.system.strides.deflate(polynomial, self.ring)?;
        let circuit = &mut self.recorder.circuit;
        let wire = match polynomial.as_constant() {
            Some(constant) => circuit.constant(constant.clone()),
            None => circuit.polynomial(polynomial.terms().iter().cloned(), &circuit.variable_wires()),
        };
        Ok((evaluate(&polynomial, self.ring.layout, &self.field, self.point), wire))
    }
}
