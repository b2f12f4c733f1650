//! Reducing one combination of integrals, from the top sector down.
//!
//! In each sector the combination is solved on the cut. The identities that this takes also have terms in lower
//! sectors, which join the combination there. Only their sum has to reduce, not each of them, so the seeds shrink
//! quickly on the way down. A random combination of the targets stands for them all.

use rustc_hash::FxHashMap;

use super::cut::{Context, Cut};
use super::identities::{Row, Seed};
use super::integral::{Integral, Sector, Steps};
use super::sectors::Symanzik;
use super::symmetry::{self, Order, Shape};
use crate::field::Arithmetic;
use crate::matrix::Entries;
use crate::modular::interpolate::Attempt;
use crate::sort::Arrange;
use crate::{Result, parallel};

/// Sectors of one shape, each with its canonical orders. The first is the simplest.
pub(super) type Class = Vec<(Sector, Vec<Order>)>;

pub(super) struct Descent<'a> {
    pub context: &'a Context<'a>,
    /// The nonzero sectors, the simplest first.
    cuts: Vec<Cut>,
    place_of: FxHashMap<Sector, usize>,
    /// Of all the cuts, the simplest first.
    pub masters: Vec<Integral>,
    pub classes: Vec<Class>,
    /// The highest that confirmed the masters of a sector.
    pub seed_level: u32,
}

/// A combination of integrals as one of the cuts' masters, by their numbers, and the identities that show it.
#[derive(Default)]
pub(super) struct Reduced {
    pub coordinates: Entries,
    pub seeds: Vec<Seed>,
}

impl<'a> Descent<'a> {
    /// No sector's masters are believed before the level `lowest` is seen to reduce.
    pub fn new(
        context: &'a Context,
        sectors: &[Sector],
        polynomial: &Symanzik,
        cut: Sector,
        lowest: u32,
    ) -> Result<Self> {
        let mut classes: Vec<Class> = Vec::new();
        let mut class_of: FxHashMap<Shape, usize> = FxHashMap::default();
        for &sector in sectors {
            let orders = symmetry::canonical_orders(polynomial, sector, cut, context.control)?;
            let class = *class_of.entry(symmetry::shape(polynomial, &orders[0], cut)).or_insert(classes.len());
            classes.resize(classes.len().max(class + 1), Vec::new());
            classes[class].push((sector, orders));
        }
        let search = |class: usize| {
            context.control.progress("masters", class, classes.len());
            let mut found: Vec<(Cut, u32)> = Vec::new();
            for &(sector, _) in &classes[class] {
                let mut cut = Cut::new(sector, context)?;
                let level = cut.find_masters(lowest, found.first().map(|first| first.0.masters.len()), context)?;
                found.push((cut, level));
            }
            Ok(found)
        };
        let found = parallel::map(classes.len(), search).into_iter().collect::<Result<Vec<_>>>()?;
        let (mut cuts, levels): (Vec<Cut>, Vec<u32>) = found.into_iter().flatten().unzip();
        cuts.arrange_by_key(|cut| (cut.sector.count_ones(), cut.sector));
        let masters =
            cuts.iter().flat_map(|cut| cut.masters.iter().map(|&steps| Integral { sector: cut.sector, steps }));
        Ok(Self {
            context,
            masters: masters.collect(),
            place_of: cuts.iter().enumerate().map(|(place, cut)| (cut.sector, place)).collect(),
            cuts,
            classes,
            seed_level: levels.into_iter().max().unwrap_or(0),
        })
    }

    pub fn cut(&mut self, sector: Sector) -> &mut Cut {
        &mut self.cuts[self.place_of[&sector]]
    }

    pub fn redundant(&self) -> impl Iterator<Item = Seed> {
        self.cuts.iter().flat_map(|cut| cut.redundant.iter().copied())
    }

    /// The terms may repeat, and their values be unreduced.
    pub fn reduce(&mut self, combination: &[(Integral, u64)]) -> Attempt<Reduced> {
        let context = self.context;
        let field = context.specimen.field;
        let mut pending: Vec<FxHashMap<Steps, u128>> = vec![FxHashMap::default(); self.cuts.len()];
        let add = |pending: &mut [FxHashMap<Steps, u128>], terms: &[(Integral, u64)]| {
            for (integral, value) in terms {
                if let Some(&place) = self.place_of.get(&integral.sector) {
                    *pending[place].entry(integral.steps).or_default() += u128::from(*value);
                }
            }
        };
        add(&mut pending, combination);
        let mut reduced = Reduced::default();
        // Sectors with equally many lines do not touch one another.
        for cuts in self.cuts.chunk_by_mut(|a, b| a.sector.count_ones() == b.sector.count_ones()).rev() {
            let sums = pending.split_off(pending.len() - cuts.len());
            let residues = |sums: FxHashMap<Steps, u128>| {
                Vec::from_iter(
                    sums.into_iter().map(|(steps, sum)| (steps, field.reduce(sum))).filter(|term| term.1 != 0),
                )
            };
            let parts = cuts.iter_mut().zip(sums.into_iter().map(residues)).filter(|part| !part.1.is_empty());
            let mut work: Vec<_> = parts.map(|(cut, part)| (cut, part, None)).collect();
            parallel::for_each(&mut work, |_, (cut, part, outcome)| *outcome = Some(step(cut, part, context)));
            for outcome in work.into_iter().filter_map(|job| job.2) {
                let Step { masters, seeds, lower } = outcome?;
                let number = |master: Integral| self.masters.partition_point(|other| other.key() < master.key()) as u32;
                reduced.coordinates.extend(masters.into_iter().map(|(master, value)| (number(master), value)));
                reduced.seeds.extend(seeds);
                add(&mut pending, &lower);
            }
        }
        Ok(reduced)
    }
}

/// What one sector makes of its part of a combination.
struct Step {
    masters: Row<u64>,
    seeds: Vec<Seed>,
    lower: Row<u64>,
}

fn step(cut: &mut Cut, part: &[(Steps, u64)], context: &Context) -> Attempt<Step> {
    let field = &context.specimen.field;
    let solution = cut.solve(part, context)?;
    let mut lower = Vec::new();
    for &(seed, weight) in &solution.identities {
        let negated = field.neg(&weight);
        context.specimen.terms(seed, &context.packing().unpack(seed.integral), |integral, value| {
            if integral.sector != cut.sector {
                lower.push((integral, field.mul(&value, &negated)));
            }
        });
    }
    Ok(Step {
        masters: solution
            .masters
            .iter()
            .map(|&(steps, value)| (Integral { sector: cut.sector, steps }, value))
            .collect(),
        seeds: solution.identities.into_iter().map(|identity| identity.0).collect(),
        lower,
    })
}
