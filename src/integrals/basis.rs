//! The true masters: those of the cuts, less the relations among them, and with the preferred ones put in.
//!
//! A relation comes from a symmetry, or from an identity that is redundant on its own cut and still says something
//! about lower sectors. Nearly all candidates reduce to zero, so they are tested in random combinations, by halves.

use std::collections::hash_map::Entry;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::descent::{Class, Descent};
use super::identities::{Row, Seed, Specimen};
use super::integral::{Integral, Steps};
use super::symmetry::{Order, Symmetry};
use crate::field::{Arithmetic, WordPrime};
use crate::matrix::SparseEchelon;
use crate::modular::interpolate::{Attempt, Fault};
use crate::multivariate::rational::Poly;

/// Integrals with so many dots more than the level of the masters span them in every family tried.
const SPARE_DOTS: u32 = 3;

/// A combination of integrals that vanishes.
#[derive(Clone)]
pub(super) enum Relation {
    Identity(Seed),
    Symmetry(Symmetry, Row<Poly>),
}

#[derive(Clone)]
enum Member {
    Relation(Relation),
    Master(Integral),
}

/// What learning found out. It does not depend on the prime or the point.
pub(super) struct Recipe {
    pub masters: Vec<Integral>,
    /// With these, and no others, the targets reduce to the masters.
    pub relations: Vec<Relation>,
}

pub(super) struct Basis<'a> {
    pub descent: Descent<'a>,
    field: WordPrime,
    /// On the masters of the cuts. Each pivot is a member.
    echelon: SparseEchelon,
    members: Vec<Member>,
    random: Rng,
}

impl<'a> Basis<'a> {
    pub fn new(descent: Descent<'a>, random: Rng) -> Self {
        let field = descent.context.specimen.field;
        Self { echelon: SparseEchelon::new(field, descent.masters.len()), descent, field, members: Vec::new(), random }
    }

    pub fn relations(&self) -> impl Iterator<Item = &Relation> {
        self.members
            .iter()
            .filter_map(|member| if let Member::Relation(relation) = member { Some(relation) } else { None })
    }

    pub fn masters(&self) -> Vec<Integral> {
        let master = |member: &Member| if let Member::Master(master) = member { Some(*master) } else { None };
        self.members.iter().filter_map(master).collect()
    }

    /// The pairs of equal integrals in a class, with just enough dots to span its masters.
    pub fn symmetries(&mut self, class: &Class) -> Attempt<Vec<Symmetry>> {
        let context = self.descent.context;
        let packing = context.packing();
        let cut = self.descent.cut(class[0].0);
        let Some(highest) = cut.masters.last().map(|&master| packing.level(master)) else { return Ok(Vec::new()) };
        if class.len() == 1 && class[0].1.len() == 1 {
            return Ok(Vec::new());
        }
        let mut span = SparseEchelon::new(self.field, cut.masters.len());
        let mut first: FxHashMap<Vec<u32>, (Integral, Order)> = FxHashMap::default();
        let mut symmetries = Vec::new();
        for dots in 0..=highest + SPARE_DOTS {
            for (sector, orders) in class {
                let mut dotted: Vec<Steps> = Vec::new();
                packing.each(*sector, dots, 0, &mut |steps| {
                    dotted.push(steps);
                    Ok(())
                })?;
                for steps in dotted {
                    context.control.checkpoint()?;
                    if *sector == cut.sector && span.rank() < cut.masters.len() {
                        let solved = cut.solve(&[(steps, 1)], context)?.masters;
                        let column = |master: &Steps| cut.masters.partition_point(|other| other < master) as u32;
                        span.insert(&Vec::from_iter(solved.iter().map(|(master, value)| (column(master), *value))))?;
                    }
                    let renamed =
                        |order: &Order| Vec::from_iter(order.iter().map(|&line| packing.distance(steps, line)));
                    let (key, order) =
                        orders.iter().map(|order| (renamed(order), order)).min().expect("there is an order");
                    let own = (Integral { sector: *sector, steps }, order.clone());
                    match first.entry(key) {
                        Entry::Occupied(equal) => symmetries.push(Symmetry([own, equal.get().clone()])),
                        Entry::Vacant(place) => _ = place.insert(own),
                    }
                }
            }
            if span.rank() == cut.masters.len() {
                break;
            }
        }
        Ok(symmetries)
    }

    /// Takes in the candidates that say something new, the earliest first.
    pub fn sift(&mut self, candidates: &[Relation]) -> Attempt<()> {
        if let [relation] = candidates {
            return self.admit(Member::Relation(relation.clone())).map(drop);
        }
        let rows: Vec<Row<u64>> = candidates.iter().map(|relation| self.row(relation)).collect();
        let combination = self.mix(rows);
        let coordinates = self.descent.reduce(&combination)?.coordinates;
        if self.echelon.reduce(&coordinates).rest.is_empty() {
            return Ok(());
        }
        let (earlier, later) = candidates.split_at(candidates.len() / 2);
        self.sift(earlier)?;
        self.sift(later)
    }

    /// Whether the integral is independent of the masters so far. If so, it is one from now on.
    pub fn prefer(&mut self, integral: Integral) -> Attempt<bool> {
        self.admit(Member::Master(integral))
    }

    /// Adds the simplest masters of the cuts until there are enough.
    pub fn complete(&mut self) -> Attempt<()> {
        for (&master, column) in self.descent.masters.iter().zip(0..) {
            if self.echelon.insert(&[(column, 1)])? {
                self.members.push(Member::Master(master));
            }
        }
        Ok(())
    }

    /// The recipe for all that went into a random combination.
    pub fn recipe(&mut self, mut combination: Row<u64>) -> Attempt<Recipe> {
        let coordinates = self.descent.reduce(&combination)?.coordinates;
        let used = self.echelon.reduce(&coordinates).used;
        let mut relations = Vec::new();
        for (member, weight) in self.echelon.sources(&used) {
            let member = &self.members[member as usize];
            let negated = self.field.neg(&weight);
            combination.extend(self.member_row(member).iter().map(|term| (term.0, self.field.mul(&term.1, &negated))));
            if let Member::Relation(relation) = member {
                relations.push(relation.clone());
            }
        }
        let reduced = self.descent.reduce(&combination)?;
        if !reduced.coordinates.is_empty() {
            return Err(Fault::Unlucky);
        }
        relations.extend(reduced.seeds.into_iter().map(Relation::Identity));
        Ok(Recipe { masters: self.masters(), relations })
    }

    /// A random combination.
    pub fn mix(&mut self, rows: impl IntoIterator<Item = Row<u64>>) -> Row<u64> {
        let mut combination = Vec::new();
        for row in rows {
            let weight = self.random.u64(1..self.field.modulus());
            combination.extend(row.into_iter().map(|(integral, value)| (integral, self.field.mul(&value, &weight))));
        }
        combination
    }

    fn admit(&mut self, member: Member) -> Attempt<bool> {
        let coordinates = self.descent.reduce(&self.member_row(&member))?.coordinates;
        let is_new = self.echelon.insert(&coordinates)?;
        self.members.extend(is_new.then_some(member));
        Ok(is_new)
    }

    fn member_row(&self, member: &Member) -> Row<u64> {
        match member {
            Member::Relation(relation) => self.row(relation),
            Member::Master(integral) => vec![(*integral, 1)],
        }
    }

    fn row(&self, relation: &Relation) -> Row<u64> {
        relation.row(&self.descent.context.specimen)
    }
}

impl Relation {
    pub fn row(&self, specimen: &Specimen) -> Row<u64> {
        match self {
            Self::Identity(seed) => specimen.row(*seed),
            Self::Symmetry(_, row) => specimen.values(row),
        }
    }
}
