//! Integrals, packed so that within a sector comparing is `<` and shifting is `+`.

use crate::{Error, Result};

/// A bit for each propagator with a positive index: a line of the diagram.
pub(super) type Sector = u32;

/// How far each index is from the corner of its sector, under the number of dots, under the sum of all the distances.
pub(super) type Steps = u128;

/// Six loops take 21.
pub(super) const MOST_INDICES: usize = 24;

pub(super) type Indices = [i32; MOST_INDICES];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Integral {
    pub sector: Sector,
    pub steps: Steps,
}

impl Integral {
    /// Simpler integrals have lesser keys.
    pub fn key(&self) -> (u32, Sector, Steps) {
        (self.sector.count_ones(), self.sector, self.steps)
    }
}

pub(super) fn has_line(sector: Sector, index: usize) -> bool {
    sector >> index & 1 == 1
}

pub(super) struct Packing {
    pub count: usize,
    width: usize,
    /// For each index, one more power in the numerator, and one more dot.
    units: Vec<[Steps; 2]>,
}

impl Packing {
    /// An index times a residue below 2^49 then fits in a word.
    const WIDEST: usize = 14;

    pub fn new(count: usize) -> Self {
        debug_assert!(count <= MOST_INDICES);
        let width = (128 / (count + 2)).min(Self::WIDEST);
        let field = |position: usize| 1 << (position * width);
        let unit = |index: usize| field(count - 1 - index) + field(count + 1);
        Self { count, width, units: (0..count).map(|index| [unit(index), unit(index) + field(count)]).collect() }
    }

    /// One step further from the corner.
    pub fn unit(&self, sector: Sector, index: usize) -> Steps {
        self.units[index][usize::from(has_line(sector, index))]
    }

    pub fn distance(&self, steps: Steps, index: usize) -> u32 {
        (steps >> ((self.count - 1 - index) * self.width)) as u32 & ((1 << self.width) - 1)
    }

    /// Dots and rank together.
    pub fn level(&self, steps: Steps) -> u32 {
        (steps >> ((self.count + 1) * self.width)) as u32
    }

    /// Fails if identities seeded at this level, or their neighbours, would not fit.
    pub fn check_level(&self, level: u64) -> Result<()> {
        let most = (1 << self.width) - 4;
        if level <= most {
            return Ok(());
        }
        let count = self.count;
        Err(Error::limit(format!(
            "with {count} propagators, dots and rank together cannot pass {most}; ask for simpler integrals"
        )))
    }

    pub fn pack(&self, indices: &[i32]) -> Result<Integral> {
        let distance = |index: &i32| if *index > 0 { *index as u32 - 1 } else { index.unsigned_abs() };
        self.check_level(indices.iter().map(distance).map(u64::from).sum())?;
        let sector = indices.iter().rev().fold(0, |sector, &index| sector << 1 | u32::from(index > 0));
        let steps = indices.iter().enumerate().map(|(at, index)| self.unit(sector, at) * Steps::from(distance(index)));
        Ok(Integral { sector, steps: steps.sum() })
    }

    pub fn unpack(&self, integral: Integral) -> Indices {
        let mut indices = [0; MOST_INDICES];
        for (at, index) in indices[..self.count].iter_mut().enumerate() {
            let distance = self.distance(integral.steps, at) as i32;
            *index = if has_line(integral.sector, at) { distance + 1 } else { -distance };
        }
        indices
    }

    pub fn list(&self, integral: Integral) -> Vec<i32> {
        self.unpack(integral)[..self.count].to_vec()
    }

    /// Raises an index that is not 0, and lowers another. `indices` are the integral's.
    #[inline]
    pub fn moved(&self, mut integral: Integral, indices: &Indices, raised: usize, lowered: Option<usize>) -> Integral {
        debug_assert!(indices[raised] != 0 && lowered != Some(raised));
        let [power, dot] = self.units[raised];
        integral.steps = if indices[raised] > 0 { integral.steps + dot } else { integral.steps - power };
        match lowered.map(|lowered| (lowered, indices[lowered])) {
            None => {}
            Some((lowered, 1)) => integral.sector ^= 1 << lowered,
            Some((lowered, 2..)) => integral.steps -= self.units[lowered][1],
            Some((lowered, _)) => integral.steps += self.units[lowered][0],
        }
        integral
    }

    /// Visits the integrals of a sector that have exactly so many dots and such a rank.
    pub fn each(&self, sector: Sector, dots: u32, rank: u32, visit: &mut dyn FnMut(Steps) -> Result<()>) -> Result<()> {
        self.check_level(u64::from(dots) + u64::from(rank))?;
        let units = |is_line: bool| {
            let indices = (0..self.count).filter(|&index| has_line(sector, index) == is_line);
            Vec::from_iter(indices.map(|index| self.unit(sector, index)))
        };
        let powers = units(false);
        distribute(&units(true), dots, 0, &mut |dotted| distribute(&powers, rank, dotted, visit))
    }
}

/// Visits `start` plus each sum of `count` of the units.
fn distribute(units: &[Steps], count: u32, start: Steps, visit: &mut dyn FnMut(Steps) -> Result<()>) -> Result<()> {
    match units {
        _ if count == 0 => visit(start),
        [] => Ok(()),
        [last] => visit(start + last * Steps::from(count)),
        [first, rest @ ..] => {
            (0..=count).try_for_each(|taken| distribute(rest, count - taken, start + first * Steps::from(taken), visit))
        }
    }
}
