//! Confirming ranks that are not full. A rank modulo a prime bounds the rank over QQ from below only, and witnesses for
//! the other side can be far larger than the answer.
//!
//! A wrong rank is confirmed only if two random primes of 63 bits both divide a nonzero minor. For minors of B bits in
//! all, the chance is below (B / 10^18)^2. The primes follow from the seed and a digest of the data.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::field::{Ratio, WordPrime};
use crate::{Control, Result};

const PRIMES: usize = 2;

pub(crate) struct Referee(fastrand::Rng);

impl Referee {
    pub(crate) fn new(data: &[&[Ratio]], control: &Control) -> Self {
        let mut digest = FxHasher::default();
        data.hash(&mut digest);
        Self(fastrand::Rng::with_seed(control.random().u64(..) ^ digest.finish()))
    }

    /// Whether the check holds at fresh primes. It gives `None` for one that it cannot use.
    pub(crate) fn confirms(&mut self, check: &dyn Fn(&WordPrime) -> Result<Option<bool>>) -> Result<bool> {
        let mut passed = 0;
        while passed < PRIMES {
            match check(&WordPrime::draw(63, &mut self.0))? {
                Some(true) => passed += 1,
                Some(false) => return Ok(false),
                None => {}
            }
        }
        Ok(true)
    }
}
