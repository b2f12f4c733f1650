//! The primes that images are taken at.

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use crate::Control;
use crate::field::{Arithmetic, SmallPrime, is_prime_word};

/// Distinct primes between 2^30 and 2^31, drawn from the seed. They never run out, so neither does luck.
pub(crate) struct Primes {
    rng: fastrand::Rng,
    used: FxHashSet<u32>,
}

impl Primes {
    pub(crate) const BITS: usize = 30;

    pub(crate) fn new(control: &Control) -> Self {
        Self { rng: control.random(), used: FxHashSet::default() }
    }

    pub(crate) fn draw(&mut self) -> SmallPrime {
        loop {
            let candidate = self.rng.u32(1 << Self::BITS..2 << Self::BITS) | 1;
            if is_prime_word(candidate.into()) && self.used.insert(candidate) {
                return SmallPrime::new(candidate);
            }
        }
    }
}

/// The primes that modular methods try under this seed, in order, so that tests can make them unlucky.
pub fn first_primes(seed: u64) -> impl Iterator<Item = u32> {
    let mut primes = Primes::new(&Control::new().with_seed(seed));
    std::iter::repeat_with(move || primes.draw().modulus())
}

/// The images of fractions, unless the prime divides a denominator.
pub(crate) fn reduce<F: Arithmetic>(field: &F, numbers: &[RBig]) -> Option<Vec<F::Element>> {
    numbers.iter().map(|number| field.fraction(number)).collect()
}
