//! Lifting images until a candidate passes the caller's exact check.

use std::time::{Duration, Instant};

use super::Primes;
use super::fractions::{Fractions, Obstacle, fractions};
use super::jobs::run_jobs;
use crate::field::{Ratio, SmallPrime};
use crate::{Control, Limit, Result};

/// An answer modulo one prime.
pub(crate) struct Image {
    /// Everything discrete about it, such as degrees or a staircase. Images are combined only if their shapes are
    /// equal, so the shape must tell an unlucky prime from a lucky one.
    pub(crate) shape: Vec<u64>,
    pub(crate) values: Vec<u32>,
}

/// The images of one shape and length.
struct Group {
    shape: Vec<u64>,
    primes: Vec<SmallPrime>,
    values: Vec<Vec<u32>>,
    obstacle: Option<Obstacle>,
}

/// Takes `image` at more and more primes, and offers each reconstruction to `accept` until it returns the answer.
///
/// `image` gives `None` for a prime that it cannot use. `accept` gets the shape and the fractions, and must prove them
/// right: they may come from unlucky primes, or from too few.
pub(crate) fn lift<T>(
    control: &Control,
    image: impl Fn(&SmallPrime) -> Result<Option<Image>> + Sync,
    mut accept: impl FnMut(&[u64], Vec<Ratio>) -> Result<Option<T>>,
) -> Result<T> {
    lift_fractions(Primes::new(control), control, image, |shape, fractions| accept(shape, fractions.values))
}

/// [`lift`] at chosen primes, for a proof that draws on the size of the modulus.
pub(crate) fn lift_fractions<T>(
    primes: Primes,
    control: &Control,
    image: impl Fn(&SmallPrime) -> Result<Option<Image>> + Sync,
    mut accept: impl FnMut(&[u64], Fractions) -> Result<Option<T>>,
) -> Result<T> {
    let mut accepted = None;
    lift_erased(primes, control, &image, &mut |shape, fractions| {
        accepted = accept(shape, fractions)?;
        Ok(accepted.is_some())
    })?;
    Ok(accepted.expect("lifting ends only on acceptance"))
}

type Imaging<'a> = dyn Fn(&SmallPrime) -> Result<Option<Image>> + Sync + 'a;
type Acceptance<'a> = dyn FnMut(&[u64], Fractions) -> Result<bool> + 'a;

fn lift_erased(mut primes: Primes, control: &Control, image: &Imaging, accept: &mut Acceptance) -> Result<()> {
    let mut groups = Vec::<Group>::new();
    let mut taken = 0;
    let started = Instant::now();
    loop {
        let batch: Vec<SmallPrime> = (0..batch_size(taken, &groups)).map(|_| primes.draw()).collect();
        taken += batch.len();
        let job = |index: usize| Ok(image(&batch[index])?.map(|image| (image.shape, image.values)));
        let is_slow = started.elapsed() > Duration::from_millis(1);
        let results = control.in_parallel(is_slow, || run_jobs(control, batch.len(), &job))?;
        control.progress("primes", taken, 0);

        let mut grown = Vec::new();
        for (&prime, result) in batch.iter().zip(results) {
            let Some((shape, values)) = result else { continue };
            let alike = groups.iter().position(|group| group.shape == shape && group.values[0].len() == values.len());
            let index = alike.unwrap_or_else(|| {
                groups.push(Group { shape, primes: Vec::new(), values: Vec::new(), obstacle: None });
                groups.len() - 1
            });
            groups[index].primes.push(prime);
            groups[index].values.push(values);
            grown.push(index);
        }
        // Unlucky primes are finitely many, so in the end the right group is the only one that grows.
        let Some(largest) = grown.into_iter().max_by_key(|&index| groups[index].primes.len()) else { continue };
        let group = &mut groups[largest];
        if let Some(fractions) = fractions(&group.primes, &group.values, &mut group.obstacle, control)?
            && accept(&group.shape, fractions)?
        {
            return Ok(());
        }
        let bytes = 4 * group.primes.len() * group.values[0].len();
        control.check(Limit::AnswerBytes, bytes, "the rational answer's size in bytes")?;
    }
}

/// A failed attempt costs one reconstruction. Beside long images that is little, so they waste fewer primes. The size
/// does not follow the clock, since the processes of a cluster must agree on it.
fn batch_size(taken: usize, groups: &[Group]) -> usize {
    const LONG_IMAGE: usize = 64;
    const FILLS_THREADS: usize = 8;
    let doubling = taken / 2 + 1;
    let are_long = groups.iter().any(|group| group.values[0].len() >= LONG_IMAGE);
    if are_long { doubling.min(FILLS_THREADS.max(taken / 8)) } else { doubling }
}
