//! The identities of one sector on its maximal cut, where the integrals of lower sectors are left out.
//!
//! These systems are small, and they alone decide which integrals reduce. The seeds always include every integral
//! between a seed and the corner. They grow only towards what is still unreduced, which takes about a third of the
//! equations that bounds on dots and rank would.

use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::identities::{Seed, Specimen};
use super::integral::{Integral, Packing, Sector, Steps, has_line};
use crate::matrix::{Entries, SparseEchelon};
use crate::modular::interpolate::{Attempt, Fault};
use crate::{Control, Error, Limit, Result};

/// No family is known to need more.
const HIGHEST_MASTER_SEARCH: u32 = 16;

/// What a column takes in the maps and lists here, and a pivot in the echelon.
const WORDS_PER_COLUMN: usize = 12;
const WORDS_PER_PIVOT: usize = 11;

/// What all sectors share.
pub(super) struct Context<'a> {
    pub specimen: Specimen<'a>,
    pub control: &'a Control,
    pub words: AtomicUsize,
}

impl Context<'_> {
    pub fn packing(&self) -> &Packing {
        &self.specimen.identities.packing
    }

    fn check_words(&self, more: usize) -> Result<()> {
        let words = self.words.load(Ordering::Relaxed).saturating_add(more);
        self.control.checkpoint()?;
        self.control.check(Limit::Samples, words, "the number of words that the search for equations holds")
    }
}

#[derive(Clone)]
pub(super) struct Cut {
    pub sector: Sector,
    /// Ascending.
    pub masters: Vec<Steps>,
    /// The identities of the lowest seeds that say nothing new here, but may about lower sectors.
    pub redundant: Vec<Seed>,
    seeded: FxHashSet<Steps>,
    /// Each integral's number, in order of arrival, and each number's column.
    numbers: FxHashMap<Steps, u32>,
    places: Vec<u32>,
    /// Ascending, with their numbers.
    columns: Vec<(Steps, u32)>,
    echelon: SparseEchelon,
    /// The seed of each pivot.
    sources: Vec<Seed>,
}

/// A combination of integrals, as one of masters plus one of seeded identities.
pub(super) struct Solution {
    pub masters: Vec<(Steps, u64)>,
    pub identities: Vec<(Seed, u64)>,
}

impl Cut {
    /// The seeds that every sector starts with.
    pub const FIRST_LEVEL: u32 = 1;

    pub fn new(sector: Sector, context: &Context) -> Result<Self> {
        let mut cut = Self {
            sector,
            masters: Vec::new(),
            redundant: Vec::new(),
            seeded: FxHashSet::default(),
            numbers: FxHashMap::default(),
            places: Vec::new(),
            columns: Vec::new(),
            echelon: SparseEchelon::new(context.specimen.field, 0),
            sources: Vec::new(),
        };
        cut.seed_up_to(Self::FIRST_LEVEL, context)?;
        Ok(cut)
    }

    /// Raises the seeds until all integrals of some level, `lowest` or above, reduce to those below it, and one more
    /// level of seeds leaves the same masters. Returns the last level. `count` is that of an equal sector, if known.
    pub fn find_masters(&mut self, lowest: u32, count: Option<usize>, context: &Context) -> Result<u32> {
        let mut found = self.closed_masters(lowest, Self::FIRST_LEVEL, context)?;
        let is_known =
            |found: &Option<Vec<Steps>>| found.as_ref().is_some_and(|found| found.len() == count.unwrap_or(0));
        let mut level = Self::FIRST_LEVEL;
        // The copy keeps these seeds, which targets seldom need, out of their reductions.
        let mut wider = None;
        while !is_known(&found) {
            level += 1;
            if level > HIGHEST_MASTER_SEARCH {
                return Err(Error::unsupported(
                    "the masters of a sector do not settle; are the kinematics degenerate?",
                ));
            }
            let wider = wider.get_or_insert_with(|| self.clone());
            wider.seed_up_to(level, context)?;
            let earlier = std::mem::replace(&mut found, wider.closed_masters(lowest, level, context)?);
            if found.is_some() && found == earlier {
                break;
            }
        }
        context.words.fetch_sub(wider.map_or(0, |wider| wider.words() - self.words()), Ordering::Relaxed);
        self.masters = found.unwrap_or_default();
        Ok(level)
    }

    fn closed_masters(&self, lowest: u32, highest: u32, context: &Context) -> Result<Option<Vec<Steps>>> {
        let mut masters = Vec::new();
        for level in 0..=highest {
            let below = masters.len();
            masters.extend(self.layer(level, context)?.into_iter().filter(|steps| !self.is_reducible(steps)));
            if level >= lowest && masters.len() == below {
                masters.sort_unstable();
                return Ok(Some(masters));
            }
        }
        Ok(None)
    }

    /// Unlucky if the masters turn out to be too many or too few.
    pub fn solve(&mut self, combination: &[(Steps, u64)], context: &Context) -> Attempt<Solution> {
        loop {
            let mut row = Entries::new();
            let mut rest = Vec::new();
            for &(steps, value) in combination {
                match self.column(&steps) {
                    Some(column) => row.push((column, value)),
                    None => rest.push((steps, value)),
                }
            }
            let remainder = self.echelon.reduce(&row);
            rest.extend(remainder.rest.iter().map(|&(column, value)| (self.columns[column as usize].0, value)));
            let unreduced = rest.iter().map(|term| term.0).filter(|steps| self.masters.binary_search(steps).is_err());
            let unreduced: Vec<Steps> = unreduced.collect();
            if unreduced.is_empty() {
                let sources = self.echelon.sources(&remainder.used).into_iter();
                let identities = sources.map(|(pivot, weight)| (self.sources[pivot as usize], weight)).collect();
                return Ok(Solution { masters: rest, identities });
            }
            if !self.grow_towards(&unreduced, context)? || self.masters.iter().any(|master| self.is_reducible(master)) {
                return Err(Fault::Unlucky);
            }
        }
    }

    /// Adds the first of several ever larger sets of seeds that holds a new one, if any does.
    fn grow_towards(&mut self, unreduced: &[Steps], context: &Context) -> Result<bool> {
        /// Whole levels are tried up to so many past the unreduced integrals.
        const SPARE_LEVELS: u32 = 3;
        let (packing, sector) = (context.packing(), self.sector);
        let indices = |is_line: bool| (0..packing.count).filter(move |&index| has_line(sector, index) == is_line);
        let lowered = |all: &[Steps], is_line: bool| {
            let mut lower = Vec::new();
            for &steps in all {
                let before = lower.len();
                let held = indices(is_line).filter(|&index| packing.distance(steps, index) > 0);
                lower.extend(held.map(|index| steps - packing.unit(sector, index)));
                lower.extend((lower.len() == before).then_some(steps));
            }
            lower
        };
        let raised = |all: &[Steps], is_line: bool| {
            Vec::from_iter(
                all.iter().flat_map(|steps| indices(is_line).map(move |at| steps + packing.unit(sector, at))),
            )
        };
        // An identity adds at most one dot and one power of a numerator to its seed.
        let undotted = lowered(unreduced, true);
        let has_grown = self.seed(lowered(&undotted, false), context)?
            || self.seed(undotted.clone(), context)?
            || self.seed(raised(&undotted, false), context)?
            || self.seed(unreduced.to_vec(), context)?
            || self.seed(raised(unreduced, false), context)?
            || self.seed(raised(unreduced, true), context)?;
        if has_grown {
            return Ok(true);
        }
        let highest = unreduced.iter().map(|&steps| packing.level(steps)).max().unwrap_or(0);
        for level in highest..=highest + SPARE_LEVELS {
            if self.seed_up_to(level, context)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn layer(&self, level: u32, context: &Context) -> Result<Vec<Steps>> {
        let mut layer = Vec::new();
        for dots in 0..=level {
            context.packing().each(self.sector, dots, level - dots, &mut |steps| {
                layer.push(steps);
                if layer.len() % 1024 == 0 { context.check_words(WORDS_PER_COLUMN * layer.len()) } else { Ok(()) }
            })?;
        }
        Ok(layer)
    }

    fn seed_up_to(&mut self, level: u32, context: &Context) -> Result<bool> {
        self.seed(self.layer(level, context)?, context)
    }

    /// Seeds these integrals and all between them and the corner, and says whether any was new.
    fn seed(&mut self, mut pending: Vec<Steps>, context: &Context) -> Result<bool> {
        let packing = context.packing();
        let words_per_seed = 2 * context.specimen.identities.moves.iter().map(Vec::len).sum::<usize>();
        let mut fresh = Vec::new();
        while let Some(steps) = pending.pop() {
            if self.seeded.insert(steps) {
                fresh.push(steps);
                packing.check_level(packing.level(steps).into())?;
                context.check_words(words_per_seed * fresh.len())?;
                let held = (0..packing.count).filter(|&index| packing.distance(steps, index) > 0);
                pending.extend(held.map(|index| steps - packing.unit(self.sector, index)));
            }
        }
        if fresh.is_empty() {
            return Ok(false);
        }
        fresh.sort_unstable();
        self.eliminate(&fresh, context).map(|()| true)
    }

    fn eliminate(&mut self, seeds: &[Steps], context: &Context) -> Result<()> {
        let mut counted = self.words();
        let mut entries = Entries::new();
        let mut rows = Vec::new();
        for &steps in seeds {
            let integral = Integral { sector: self.sector, steps };
            let indices = context.packing().unpack(integral);
            for identity in 0..context.specimen.identities.moves.len() {
                let (seed, start) = (Seed { integral, identity }, entries.len());
                context.specimen.terms(seed, &indices, |term, value| {
                    if term.sector == integral.sector {
                        entries.push((self.number(term.steps), value));
                    }
                });
                rows.push((seed, start..entries.len()));
            }
        }
        self.sort_columns();
        entries.iter_mut().for_each(|entry| entry.0 = self.places[entry.0 as usize]);
        // Low and short rows first, which keeps the pivots sparse and the reductions short.
        let key = |(number, (_, row)): (usize, &(Seed, std::ops::Range<usize>))| {
            let lead = entries[row.clone()].iter().map(|entry| entry.0).max().unwrap_or(0);
            u128::from(lead) << 64 | (row.len() as u128) << 32 | number as u128
        };
        let mut order: Vec<u128> = rows.iter().enumerate().map(key).collect();
        order.sort_unstable();
        for (done, key) in order.iter().enumerate() {
            let (seed, row) = &rows[*key as u32 as usize];
            if self.echelon.insert(&entries[row.clone()])? {
                self.sources.push(*seed);
            } else if context.packing().level(seed.integral.steps) <= Self::FIRST_LEVEL {
                self.redundant.push(*seed);
            }
            if done % 64 == 63 || done + 1 == order.len() {
                context
                    .words
                    .fetch_add(self.words() - std::mem::replace(&mut counted, self.words()), Ordering::Relaxed);
                context.check_words(0)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn number(&mut self, steps: Steps) -> u32 {
        *self.numbers.entry(steps).or_insert_with(|| {
            self.columns.push((steps, self.columns.len() as u32));
            self.columns.len() as u32 - 1
        })
    }

    fn sort_columns(&mut self) {
        let known = self.places.len();
        self.columns[known..].sort_unstable_by_key(|column| column.0);
        self.columns.sort_by_key(|column| column.0);
        self.places.resize(self.columns.len(), 0);
        let mut moved = Vec::with_capacity(known);
        for (&(_, number), place) in self.columns.iter().zip(0..) {
            self.places[number as usize] = place;
            moved.extend(((number as usize) < known).then_some(place));
        }
        self.echelon.widen(&moved, self.columns.len());
    }

    fn column(&self, steps: &Steps) -> Option<u32> {
        self.numbers.get(steps).map(|&number| self.places[number as usize])
    }

    fn is_reducible(&self, steps: &Steps) -> bool {
        self.column(steps).is_some_and(|column| self.echelon.has_pivot(column))
    }

    fn words(&self) -> usize {
        2 * self.echelon.entries() + WORDS_PER_COLUMN * self.columns.len() + WORDS_PER_PIVOT * self.sources.len()
    }
}
