//! What Sakata's algorithm remembers about the shifts of one vector of arrays.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::array::index::{Index, divides};
use crate::tuning::crossover;

/// A former relation, scaled so that it vanishes at every shift before `span` and is 1 there.
pub(super) struct Witness<E> {
    pub(super) span: Index,
    pub(super) coefficients: Vec<E>,
}

/// Work that the relations share when they meet the same shift, each at its own point.
#[derive(Default)]
pub(super) struct Shared<E> {
    /// The entries on which the support lands; zero where they are unknown.
    pub(super) entries: Vec<E>,
    /// How many of those, from the first, were known.
    pub(super) known: usize,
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
    pub(super) cache: FxHashMap<Index, Shared<E>>,
    survivors: usize,
}

impl<E: Clone + Default> Dual<E> {
    pub(super) fn shared(&mut self, shift: &Index) -> &mut Shared<E> {
        let shared = self.cache.entry(shift.clone()).or_default();
        shared.recent = true;
        shared
    }

    pub(super) fn add_witness(&mut self, witness: Witness<E>) {
        self.witnesses.retain(|old| !divides(&old.span, &witness.span));
        self.shared(&witness.span).witness = Some(witness.coefficients.clone());
        self.witnesses.push(witness);
    }

    /// Forgets the shifts that no relation met since the last sweep, which keeps the memory near that of the answer.
    pub(super) fn sweep(&mut self) {
        if self.cache.len() > (2 * self.survivors).max(crossover(16, 1)) {
            self.cache.retain(|_, shared| std::mem::take(&mut shared.recent));
            self.survivors = self.cache.len();
        }
    }
}
