use arbitrary::Unstructured;
use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use std::ops::RangeInclusive;

/// The choices of a generator. The given bytes make the first ones, so that a fuzzer steers them; a generator seeded
/// by the leading bytes makes the rest, so that a short input can describe a large problem.
pub struct Source<'a> {
    bytes: Unstructured<'a>,
    rest: Rng,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut bytes = Unstructured::new(bytes);
        let seed: u32 = bytes.arbitrary().unwrap_or_default();
        Self { bytes, rest: Rng::with_seed(seed.into()) }
    }

    pub fn range(&mut self, range: RangeInclusive<usize>) -> usize {
        match self.bytes.is_empty() {
            true => self.rest.usize(range),
            false => self.bytes.int_in_range(range).expect("the range is not empty"),
        }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.range(0..=bound - 1)
    }

    pub fn signed(&mut self, bound: usize) -> i64 {
        self.range(0..=2 * bound) as i64 - bound as i64
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.range(0..=last));
        }
    }

    pub fn integer(&mut self, bits: u64) -> BigInt {
        let bytes: Vec<u8> = (0..bits.div_ceil(8)).map(|_| self.below(256) as u8).collect();
        BigInt::from_bytes_le(Sign::Plus, &bytes)
    }

    /// An integer that a fuzzer cannot steer, for data that must be generic.
    pub fn unsteered(&mut self, bits: u64) -> BigInt {
        let bytes: Vec<u8> = (0..bits.div_ceil(8)).map(|_| self.rest.u8(..)).collect();
        BigInt::from_bytes_le(Sign::Plus, &bytes)
    }

    /// A size from 1 to about `largest`, half of the time next to a power of two, where lanes, words and blocks end.
    pub fn size(&mut self, largest: usize) -> usize {
        if self.one_in(2) {
            return self.range(1..=largest);
        }
        let top = largest.ilog2() as usize;
        ((1usize << self.range(top.saturating_sub(4)..=top)) + self.below(3)).saturating_sub(1).max(1)
    }
}
