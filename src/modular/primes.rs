//! The primes that images are taken at.

use rustc_hash::FxHashSet;

use crate::Control;
use crate::field::{Arithmetic, Ratio, SmallPrime, is_prime_word};

/// Distinct primes between 2^30 and 2^31, drawn from the seed. They never run out, so neither does luck.
pub(crate) struct Primes {
    rng: fastrand::Rng,
    used: FxHashSet<u32>,
    prefers_roots: bool,
}

impl Primes {
    pub(crate) const BITS: usize = 30;

    pub(crate) fn new(control: &Control) -> Self {
        Self { rng: control.random(), used: FxHashSet::default(), prefers_roots: false }
    }

    /// For images that multiply long polynomials. After the first few come the primes just below 2^30 that have
    /// transforms of their own, which take half the time. Those are a bit short of [`BITS`](Self::BITS).
    pub(crate) fn for_transforms(control: &Control) -> Self {
        Self { prefers_roots: true, ..Self::new(control) }
    }

    pub(crate) fn draw(&mut self) -> SmallPrime {
        const ROOT_BITS: usize = 14;
        /// There are about 3200 primes of 30 bits with such roots of unity.
        const WITH_ROOTS: std::ops::Range<usize> = 16..3000;
        let has_roots = self.prefers_roots && WITH_ROOTS.contains(&self.used.len());
        loop {
            let odd = self.rng.u32(1 << Self::BITS..2 << Self::BITS) | 1;
            let candidate = if has_roots { odd >> (ROOT_BITS + 1) << ROOT_BITS | 1 } else { odd };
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
pub(crate) fn reduce<F: Arithmetic>(field: &F, numbers: &[Ratio]) -> Option<Vec<F::Element>> {
    numbers.iter().map(|number| field.fraction(number)).collect()
}
