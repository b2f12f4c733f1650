//! Which shifts of the equations to try, as in Laporta's method.

use rustc_hash::FxHashSet;

use super::equations::{Equations, Seed, Target, depth, height};
use crate::system::Shift;
use crate::{Control, Error, Result};

/// The shifts whose positive parts sum to at most `height`, and whose negative parts to at most `depth`.
#[derive(Clone, Copy)]
pub(super) struct Region {
    height: i32,
    depth: i32,
}

impl Region {
    pub fn first(equations: &Equations) -> Self {
        let highest = equations.rows.iter().flatten().map(|(term, _)| height(&term.shift)).max();
        if equations.invertible {
            Self { height: 1, depth: 1 }
        } else {
            Self { height: highest.unwrap_or(0), depth: 0 }
        }
    }

    /// A larger region. In the end every shift that the system allows is reached.
    pub fn next(self) -> Self {
        let Self { height, depth } = self;
        if depth > 0 && height > 2 * depth {
            Self { height, depth: depth + 1 + depth / 8 }
        } else {
            Self { height: height + 1 + height / 8, depth }
        }
    }

    fn contains(self, shift: &[i32]) -> bool {
        height(shift) <= self.height && depth(shift) <= self.depth
    }

    /// Calls `visit` with each completion of `shift`, until it fails.
    fn each(self, indices: usize, shift: &mut Shift, visit: &mut dyn FnMut(&Shift) -> Result<()>) -> Result<()> {
        if shift.len() == indices {
            return visit(shift);
        }
        for step in -self.depth..=self.height {
            shift.push(step);
            Self { height: self.height - step.max(0), depth: self.depth + step.min(0) }.each(indices, shift, visit)?;
            shift.pop();
        }
        Ok(())
    }

    /// The shifted equations that lie within this region around one of the centres, unless they are more than `most`.
    pub fn seeds(self, equations: &Equations, centres: &[Shift], most: usize, control: &Control) -> Result<Vec<Seed>> {
        /// Places that are tried for each seed that is allowed.
        const TRIES_PER_SEED: usize = 20;
        let mut seeds = Vec::new();
        let mut seen = FxHashSet::default();
        let mut tries = 0;
        for (equation, row) in equations.rows.iter().enumerate() {
            let mut terms = row.iter().map(|(term, _)| term).filter(|term| !term.is_free());
            let Some(anchor) = terms.next() else {
                seeds.push(Seed { equation, shift: Shift::from_elem(0, equations.indices) });
                continue;
            };
            // Without inverses the shift itself runs over a region; with them, the place of the first term does.
            let top = terms.clone().map(|term| height(&term.shift)).fold(height(&anchor.shift), i32::max);
            let range = if equations.invertible { self } else { Self { height: self.height - top, depth: 0 } };
            range.each(equations.indices, &mut Shift::new(), &mut |place| {
                control.checkpoint()?;
                let shift = if equations.invertible { combine(place, &anchor.shift, -1) } else { place.clone() };
                if terms.clone().all(|term| self.contains(&combine(&term.shift, &shift, 1))) {
                    let moved = centres.iter().map(|centre| Seed { equation, shift: combine(&shift, centre, 1) });
                    let room = (most + 1).saturating_sub(seeds.len());
                    seeds.extend(moved.filter(|seed| seen.insert(seed.clone())).take(room));
                }
                tries += 1;
                if seeds.len() <= most && tries <= TRIES_PER_SEED * most { Ok(()) } else { Err(too_many()) }
            })?;
        }
        Ok(seeds)
    }
}

/// Leaves the system to the exact algorithm.
pub(super) fn too_many() -> Error {
    Error::unsupported("too many shifted equations are needed")
}

fn combine(a: &[i32], b: &[i32], sign: i32) -> Shift {
    a.iter().zip(b).map(|(a, b)| a + sign * b).collect()
}

/// The origin, and a walk in unit steps from each term of the targets towards it. A far term is then reached through
/// a thin tube of seeds. Each centre takes a seed, so there can be no more than `most`.
pub(super) fn paths<'a>(indices: usize, targets: impl Iterator<Item = &'a Target>, most: usize) -> Result<Vec<Shift>> {
    let mut centres = vec![Shift::from_elem(0, indices)];
    let mut seen: FxHashSet<Shift> = centres.iter().cloned().collect();
    for (term, _) in targets.flat_map(|target| &target.terms) {
        let mut shift = term.shift.clone();
        while seen.insert(shift.clone()) {
            if centres.len() >= most {
                return Err(too_many());
            }
            centres.push(shift.clone());
            shift.iter_mut().max_by_key(|step| step.abs()).into_iter().for_each(|step| *step -= step.signum());
        }
    }
    Ok(centres)
}
