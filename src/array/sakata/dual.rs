//! What Sakata's algorithm remembers about the shifts of one vector of arrays.

use rustc_hash::{FxHashMap, FxHashSet};

use super::support::Support;
use crate::Term;
use crate::array::index::{Index, divides};
use crate::tuning::crossover;

/// The entry of one vector on which a term lands at a shift, if it is known.
pub(super) type Entries<'a, E> = &'a (dyn Fn(&[u32], &Term) -> Option<E> + Sync);

/// A former relation, scaled so that it vanishes at every shift before `span` and is 1 there.
pub(super) struct Witness<E> {
    pub(super) span: Index,
    pub(super) coefficients: Vec<E>,
}

/// Work that the relations share when they meet the same shift, each at its own point.
#[derive(Default)]
pub(super) struct Shared<E> {
    pub(super) shift: Index,
    /// The entries on which the support lands; zero where they are unknown.
    pub(super) entries: Vec<E>,
    /// How many of those, from the first, were known.
    known: usize,
    /// A witness moved to this shift.
    pub(super) witness: Option<Vec<E>>,
    recent: bool,
}

/// The dual staircase: the shifts at which a discrepancy can be cancelled. It is as large as the staircase, and for
/// a single array it is the staircase.
#[derive(Default)]
pub(super) struct Dual<E> {
    pub(super) shifts: FxHashSet<Index>,
    pub(super) greatest: Option<Index>,
    /// One for each corner of `shifts`.
    pub(super) witnesses: Vec<Witness<E>>,
    pub(super) cache: Vec<Shared<E>>,
    slots: FxHashMap<Index, usize>,
    survivors: usize,
}

impl<E: Clone + Default> Dual<E> {
    /// The place of a shift in the cache, which holds until the next sweep.
    pub(super) fn slot(&mut self, shift: &Index) -> usize {
        let slot = self.slots.get(shift).copied().unwrap_or_else(|| {
            self.slots.insert(shift.clone(), self.cache.len());
            self.cache.push(Shared { shift: shift.clone(), ..Shared::default() });
            self.cache.len() - 1
        });
        self.cache[slot].recent = true;
        slot
    }

    /// Brings the entries of a slot up to `length`. Most are found faster among those of the shift one step back.
    pub(super) fn gather(&mut self, slot: usize, support: &Support, length: usize, table: Entries<E>) {
        let mut known = self.cache[slot].known;
        if known >= length {
            return;
        }
        let mut entries = std::mem::take(&mut self.cache[slot].entries);
        entries.truncate(known);
        entries.reserve(length - known);
        let shift = &self.cache[slot].shift;
        let step_back = |variable: usize| {
            let mut before = Index::from_slice(shift);
            before[variable] = before[variable].checked_sub(1)?;
            let shared = &self.cache[*self.slots.get(&before)?];
            Some((variable, &shared.entries[..shared.known]))
        };
        let variables = 0..if length - known >= crossover(32, 1) { shift.len() } else { 0 };
        let neighbour = variables.filter_map(step_back).max_by_key(|(_, entries)| entries.len());
        for position in entries.len()..length {
            let near = neighbour.and_then(|(variable, entries)| entries.get(support.successor(position, variable)?));
            let entry = near.cloned().or_else(|| table(shift, &support.terms[position]));
            known += usize::from(entry.is_some() && known == position);
            entries.push(entry.unwrap_or_default());
        }
        (self.cache[slot].entries, self.cache[slot].known) = (entries, known);
    }

    pub(super) fn add_witness(&mut self, witness: Witness<E>) {
        self.witnesses.retain(|old| !divides(&old.span, &witness.span));
        let slot = self.slot(&witness.span);
        self.cache[slot].witness = Some(witness.coefficients.clone());
        self.witnesses.push(witness);
    }

    /// Forgets the shifts that no relation met since the last sweep, which keeps the memory near that of the answer.
    pub(super) fn sweep(&mut self) {
        if self.cache.len() > (2 * self.survivors).max(crossover(16, 1)) {
            self.cache.retain_mut(|shared| std::mem::take(&mut shared.recent));
            self.slots = self.cache.iter().map(|shared| shared.shift.clone()).zip(0..).collect();
            self.survivors = self.cache.len();
        }
    }
}
