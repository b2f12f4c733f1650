//! Products over GF(p): by transforms modulo p itself if it has the roots of unity, and otherwise as products of
//! integers, modulo enough other primes. Where products may wrap modulo x^n + 1, an [estimate](super::estimate)
//! takes the place of one prime.

use std::ops::Range;
use std::sync::OnceLock;

use dashu_int::UBig;

use super::butterflies::SMALLEST;
use super::embedding::Embedding;
use super::estimate::{Fourier, largest_error};
use super::floats::Ntt;
use super::remaindering::Remaindering;
use super::spectrum::Pool;
use super::{Spectrum, Transform, factors};
use crate::field::{WordPrime, is_prime_word};
use crate::simd::doubles::PRIME_BITS;
use crate::tuning::crossover;

pub(crate) struct Residues<'a, F: Embedding> {
    field: &'a F,
    /// The most products that are ever added up.
    summands: usize,
    /// Whether this is the transform modulo x^n + 1.
    is_estimated: bool,
    /// By the logarithm of the size.
    sizes: [OnceLock<Box<Moduli<F>>>; 33],
    pool: Pool,
    estimated: OnceLock<Option<Box<Estimated<'a, F>>>>,
}

struct Estimated<'a, F: Embedding> {
    transform: Residues<'a, F>,
    /// By the logarithm of the size, whether it saves a prime.
    pays: [OnceLock<bool>; 33],
}

/// The transforms of one size, and the way back from them. A spectrum has a part for each prime, then the estimate.
struct Moduli<F: Embedding> {
    transforms: Vec<Ntt>,
    estimate: Option<Fourier>,
    remaindering: Remaindering<F>,
}

const LISTED: usize = 12;

/// One of the first primes below 2^49, counted downwards, that have roots of unity of order 2^32.
pub(crate) const fn transform_prime(number: usize) -> u64 {
    const MULTIPLES: [u64; LISTED] =
        [131070, 131068, 131047, 131041, 131023, 131005, 130966, 130962, 130956, 130948, 130935, 130923];
    MULTIPLES[number] << 32 | 1
}

fn transform_primes() -> impl Iterator<Item = u64> {
    let later = (1..transform_prime(LISTED - 1) >> 32).rev().map(|multiple| multiple << 32 | 1);
    (0..LISTED).map(transform_prime).chain(later.filter(|&candidate| is_prime_word(candidate)))
}

/// Primes that fix a coefficient of a sum of products over GF(p), alone or with an estimate.
fn primes(p: &UBig, size: usize, summands: usize, is_estimated: bool) -> Vec<WordPrime> {
    let has_roots = |p: &u64| !is_estimated && p >> PRIME_BITS == 0 && p % size as u64 == 1 && is_prime_word(*p);
    if let Some(own) = u64::try_from(p).ok().filter(has_roots) {
        return vec![WordPrime::new(own)];
    }
    // What is unknown stays below a quarter of the primes' product, so a rounded sum of floats finds the multiple.
    let mut rest = if is_estimated { largest_error(p, size, summands, 4) } else { p.sqr() * size * summands * 4u8 };
    let needed = |prime: &u64| {
        let more = !rest.is_zero();
        rest /= *prime;
        more
    };
    transform_primes().take_while(needed).map(WordPrime::new).collect()
}

impl<'a, F: Embedding> Residues<'a, F> {
    pub(crate) fn new(field: &'a F, summands: usize) -> Self {
        let sizes = [const { OnceLock::new() }; 33];
        Self { field, summands, is_estimated: false, sizes, pool: Pool::default(), estimated: OnceLock::new() }
    }

    fn primes(&self, size: usize) -> Vec<WordPrime> {
        primes(&self.field.characteristic(), size, self.summands, self.is_estimated)
    }

    fn moduli(&self, size: usize) -> &Moduli<F> {
        self.sizes[size.ilog2() as usize].get_or_init(|| {
            let primes = self.primes(size);
            Box::new(Moduli {
                transforms: primes.iter().map(|&prime| Ntt::new(prime, size, self.is_estimated)).collect(),
                estimate: self.is_estimated.then(|| Fourier::new(size)),
                remaindering: Remaindering::new(self.field, &primes, size, self.is_estimated),
            })
        })
    }

    fn words(&self, primes: usize, size: usize) -> usize {
        size * (primes + usize::from(self.is_estimated))
    }
}

impl<F: Embedding> Transform<F::Element> for Residues<'_, F> {
    fn shortest(&self) -> usize {
        crossover(F::DIRECT_BELOW, 3)
    }

    fn bytes(&self, capacity: usize) -> usize {
        8 * self.words(self.primes(capacity).len(), capacity)
    }

    fn capacity(&self, length: usize) -> usize {
        length.next_power_of_two().max(SMALLEST)
    }

    fn prepare(&self, capacity: usize) {
        self.moduli(capacity);
    }

    fn forward(&self, a: &[F::Element], capacity: usize) -> Spectrum {
        debug_assert!(a.len() <= capacity);
        let Moduli { transforms, estimate, .. } = self.moduli(capacity);
        let mut spectrum = self.pool.take(self.words(transforms.len(), capacity));
        for (index, transform) in transforms.iter().enumerate() {
            let data = &mut spectrum[index * capacity..][..capacity];
            self.field.spread(a, &transform.prime, data);
            transform.forward(data, a.len());
        }
        if let (Some(fourier), Some(round)) = (estimate, F::ROUND) {
            let data = &mut spectrum[transforms.len() * capacity..];
            round(a, data);
            fourier.forward(data);
        }
        spectrum
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<F::Element> {
        debug_assert!(range.end <= capacity && pairs.len() <= self.summands);
        let Moduli { transforms, estimate, remaindering } = self.moduli(capacity);
        let mut residues = self.pool.take(self.words(transforms.len(), capacity));
        let part = |index: usize| index * capacity..(index + 1) * capacity;
        for (index, transform) in transforms.iter().enumerate() {
            transform.inverse(&mut residues[part(index)], &factors(pairs, part(index)));
        }
        if let Some(fourier) = estimate {
            fourier.inverse(&mut residues[part(transforms.len())], &factors(pairs, part(transforms.len())));
        }
        self.field.gather(remaindering, &residues, range)
    }

    fn is_cyclic(&self) -> bool {
        !self.is_estimated
    }

    fn negacyclic(&self, capacity: usize) -> Option<&dyn Transform<F::Element>> {
        let estimated = self.estimated.get_or_init(|| {
            let fits = F::ROUND.is_some() && i64::try_from(self.field.characteristic()).is_ok();
            let transform = || Self { is_estimated: true, ..Self::new(self.field, self.summands) };
            fits.then(|| Box::new(Estimated { transform: transform(), pays: [const { OnceLock::new() }; 33] }))
        });
        let Estimated { transform, pays } = estimated.as_deref()?;
        let saves_a_prime = || transform.primes(capacity).len() < self.primes(capacity).len();
        pays[capacity.ilog2() as usize].get_or_init(saves_a_prime).then_some(transform as _)
    }
}
