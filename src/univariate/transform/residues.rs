//! Products over GF(p): by transforms modulo p itself if it has the roots of unity, and otherwise as products of
//! integers, modulo enough other primes.

use std::ops::Range;
use std::sync::OnceLock;

use dashu_base::BitTest;
use smallvec::SmallVec;

use super::butterflies::SMALLEST;
use super::embedding::{Embedding, Remaindering};
use super::floats::Ntt;
use super::spectrum::Pool;
use super::{Spectrum, Transform};
use crate::field::{WordPrime, is_prime_word};
use crate::simd::doubles::PRIME_BITS;
use crate::tuning::crossover;

pub(crate) struct Residues<'a, F: Embedding> {
    field: &'a F,
    /// The most products that are ever added up.
    summands: usize,
    /// By the logarithm of the size.
    plans: [OnceLock<Box<Plan<F>>>; 33],
    pool: Pool,
}

struct Plan<F: Embedding> {
    transforms: Vec<Ntt>,
    remaindering: Remaindering<F>,
}

/// The primes just below 2^49 that have roots of unity of order 2^32.
fn transform_primes() -> impl Iterator<Item = u64> {
    const FIRST: [u64; 12] =
        [131070, 131068, 131047, 131041, 131023, 131005, 130966, 130962, 130956, 130948, 130935, 130923];
    let later = (1..FIRST[11]).rev().map(|multiple| multiple << 32 | 1).filter(|&candidate| is_prime_word(candidate));
    FIRST.into_iter().map(|multiple| multiple << 32 | 1).chain(later)
}

impl<'a, F: Embedding> Residues<'a, F> {
    pub(crate) fn new(field: &'a F, summands: usize) -> Self {
        Self { field, summands, plans: [const { OnceLock::new() }; 33], pool: Pool::default() }
    }

    fn plan(&self, size: usize) -> &Plan<F> {
        self.plans[size.ilog2() as usize].get_or_init(|| {
            let primes = self.primes(size);
            let transforms = primes.iter().map(|&prime| Ntt::new(prime, size)).collect();
            Box::new(Plan { transforms, remaindering: Remaindering::new(self.field, &primes, size) })
        })
    }

    fn primes(&self, size: usize) -> Vec<WordPrime> {
        let p = self.field.characteristic();
        let has_roots = |&p: &u64| p >> PRIME_BITS == 0 && p % size as u64 == 1 && is_prime_word(p);
        if let Some(own) = u64::try_from(&p).ok().filter(has_roots) {
            return vec![WordPrime::new(own)];
        }
        // With a quarter of the primes' product to spare, a rounded sum of floats tells how often it was passed.
        let mut rest = p.sqr() * size * self.summands * 4u8;
        let needed = |prime: &u64| {
            let more = rest.bit_len() > 0;
            rest /= *prime;
            more
        };
        transform_primes().take_while(needed).map(WordPrime::new).collect()
    }
}

impl<F: Embedding> Transform<F::Element> for Residues<'_, F> {
    fn shortest(&self) -> usize {
        crossover(F::DIRECT_BELOW, 3)
    }

    fn bytes(&self, capacity: usize) -> usize {
        8 * capacity * self.primes(capacity).len()
    }

    fn capacity(&self, length: usize) -> usize {
        length.next_power_of_two().max(SMALLEST)
    }

    fn forward(&self, a: &[F::Element], capacity: usize) -> Spectrum {
        let transforms = &self.plan(capacity).transforms;
        let mut spectrum = self.pool.take(capacity * transforms.len());
        for (transform, data) in transforms.iter().zip(spectrum.chunks_exact_mut(capacity)) {
            self.field.spread(a, &transform.prime, data);
            transform.forward(data, a.len());
        }
        spectrum
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], capacity: usize, range: Range<usize>) -> Vec<F::Element> {
        let Plan { transforms, remaindering } = self.plan(capacity);
        let mut residues = self.pool.take(capacity * transforms.len());
        for (index, (transform, data)) in transforms.iter().zip(residues.chunks_exact_mut(capacity)).enumerate() {
            let part = index * capacity..(index + 1) * capacity;
            let pairs: SmallVec<[_; 4]> = pairs.iter().map(|(a, b)| (&a[part.clone()], &b[part.clone()])).collect();
            transform.inverse(data, &pairs);
        }
        self.field.gather(remaindering, &mut residues, range)
    }

    fn is_cyclic(&self) -> bool {
        true
    }
}
