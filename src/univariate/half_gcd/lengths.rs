//! The bookkeeping that every algorithm shares: when the register grows, and by how much.
//!
//! Sequences of different lengths are read so that they end together, as in Schmidt and Sidorenko, "Multi-sequence
//! linear shift-register synthesis: the varying length case". Each has its own auxiliary register.

use smallvec::SmallVec;

#[derive(Clone, Debug)]
pub(crate) struct Lengths {
    /// The linear complexity of what has been read.
    pub(crate) complexity: usize,
    /// For each sequence, the length that a correction by its auxiliary register would need now.
    pub(crate) spans: SmallVec<[isize; 1]>,
    /// The terms read from the longest sequence.
    pub(crate) time: usize,
    /// One bit for each time and sequence, set where the register grew.
    pub(crate) jumps: SmallVec<[u64; 2]>,
}

impl Lengths {
    /// Each sequence starts after its delay.
    pub(crate) fn new(delays: impl Iterator<Item = usize>) -> Self {
        Self { complexity: 0, spans: delays.map(|delay| 1 - delay as isize).collect(), time: 0, jumps: SmallVec::new() }
    }

    /// Records that the register fails on this sequence now. If it must grow, it becomes that sequence's auxiliary.
    #[inline]
    pub(crate) fn grows_on(&mut self, sequence: usize) -> bool {
        let span = self.spans[sequence];
        if span <= self.complexity as isize {
            return false;
        }
        (self.spans[sequence], self.complexity) = (self.complexity as isize, span as usize);
        let bit = self.time * self.spans.len() + sequence;
        self.mark(bit / 64, 1 << (bit % 64));
        true
    }

    #[inline]
    pub(crate) fn mark(&mut self, word: usize, bits: u64) {
        if self.jumps.len() <= word {
            self.jumps.resize(word + 1, 0);
        }
        self.jumps[word] |= bits;
    }

    #[inline]
    pub(crate) fn advance(&mut self, terms: usize) {
        self.time += terms;
        self.spans.iter_mut().for_each(|span| *span += terms as isize);
        debug_assert!(self.spans.len() > 1 || self.spans[0] + self.complexity as isize == self.time as isize + 1);
    }

    /// Whether the register is the only one of its length, given how many terms each sequence has. Any auxiliary
    /// that fits in it could be added, but for a short sequence that much freedom lies in the initial values.
    pub(crate) fn is_unique(&self, counts: impl Iterator<Item = usize>) -> bool {
        let room = |span: isize| (self.complexity as isize + 1 - span).max(0);
        self.spans.iter().map(|&span| room(span)).sum::<isize>()
            == counts.map(|count| room(count as isize + 1)).sum::<isize>()
    }

    /// For one sequence, the complexity after each term.
    pub(crate) fn profile(&self) -> impl Iterator<Item = usize> {
        (0..self.time).scan(0, |length, position| {
            if self.jumps.get(position / 64).is_some_and(|word| word >> (position % 64) & 1 == 1) {
                *length = position + 1 - *length;
            }
            Some(*length)
        })
    }
}
