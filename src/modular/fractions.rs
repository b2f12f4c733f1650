//! Lists of fractions from their images.
//!
//! The entries of an answer tend to share a denominator. Once one entry has shown it, the others need no Euclidean
//! algorithm, and only as many primes as their numerators fill.

use std::rc::Rc;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Remainders;
use super::jobs::run_here;
use crate::field::{Arithmetic, Ratio, SmallPrime};
use crate::integer::{gcd, over_common_denominator, reconstruct_fraction, small_residue};
use crate::{Control, Result};

/// With fewer primes, a second tree and threads cost more than they save.
const MANY_PRIMES: usize = 32;

pub(crate) struct Fractions {
    pub(crate) values: Vec<Ratio>,
    /// They agree with the images modulo a number of at least so many bits.
    pub(crate) agreed_bits: usize,
}

/// Where an attempt failed, and the denominator known by then. The next attempt tries there first.
pub(super) struct Obstacle {
    position: usize,
    common: UBig,
}

/// The fractions that have these images, one list for each prime, if all are small enough to stand out.
pub(super) fn fractions(
    primes: &[SmallPrime],
    images: &[Vec<u32>],
    obstacle: &mut Option<Obstacle>,
    control: &Control,
) -> Result<Option<Fractions>> {
    let mut reader = Reader::new(primes, images, control)?;
    if let Some(Obstacle { position, common }) = obstacle {
        reader.set_common(common.clone());
        if reader.read(*position)?.is_none() {
            return Ok(None);
        }
        reader.set_common(UBig::ONE);
    }
    if primes.len() >= MANY_PRIMES {
        // A numerator about as long as the denominator fills half of the primes.
        reader.fewer = Some(Remainders::new(&primes[..primes.len() * 9 / 16 + 3], control)?);
    }
    let mut entries = Vec::with_capacity(images[0].len());
    for position in 0..images[0].len() {
        if position % 64 == 0 || primes.len() >= MANY_PRIMES {
            control.checkpoint()?;
        }
        let Some(numerator) = reader.read(position)? else {
            *obstacle = Some(Obstacle { position, common: Rc::unwrap_or_clone(reader.common) });
            return Ok(None);
        };
        entries.push((numerator, reader.common.clone()));
    }
    let least = reader.fewer.as_ref().unwrap_or(&reader.all).modulus();
    let agreed_bits = if reader.agrees { least.bit_len() } else { 0 };
    Ok(Some(Fractions { values: lowest_terms(&entries, primes.len() >= MANY_PRIMES, control)?, agreed_bits }))
}

fn lowest_terms(entries: &[(IBig, Rc<UBig>)], are_long: bool, control: &Control) -> Result<Vec<Ratio>> {
    /// So many entries share a gcd. One that cancels much, as a leading 1 does, spoils that for the others.
    const BATCH: usize = 32;
    if !are_long {
        return Ok(entries.iter().map(|(numerator, common)| Ratio::new(numerator, common)).collect());
    }
    let batches = entries.chunk_by(|a, b| Rc::ptr_eq(&a.1, &b.1)).flat_map(|run| run.chunks(BATCH));
    let batches: Vec<(Vec<&IBig>, &UBig)> =
        batches.map(|batch| (batch.iter().map(|entry| &entry.0).collect(), &*batch[0].1)).collect();
    let reduce = |number: usize| over_common_denominator(&batches[number].0, batches[number].1, control);
    Ok(control.in_parallel(true, || run_here(control, batches.len(), &reduce))?.into_iter().flatten().collect())
}

struct Reader<'a> {
    primes: &'a [SmallPrime],
    images: &'a [Vec<u32>],
    control: &'a Control,
    all: Remainders,
    /// For the first primes only.
    fewer: Option<Remainders>,
    common: Rc<UBig>,
    /// The residues of `common`.
    scales: Vec<u32>,
    /// False once a fraction has ignored a prime, as reconstruction may.
    agrees: bool,
}

impl<'a> Reader<'a> {
    fn new(primes: &'a [SmallPrime], images: &'a [Vec<u32>], control: &'a Control) -> Result<Self> {
        let all = Remainders::new(primes, control)?;
        let scales = vec![1; primes.len()];
        Ok(Self { primes, images, control, all, fewer: None, common: UBig::ONE.into(), scales, agrees: true })
    }

    fn set_common(&mut self, common: UBig) {
        self.scales = self.primes.iter().map(|prime| prime.integer(common.as_ibig())).collect();
        self.common = common.into();
    }

    /// An entry's numerator over the common denominator, which changes if it must.
    fn read(&mut self, position: usize) -> Result<Option<IBig>> {
        let control = self.control;
        let residues: Vec<u32> = self.images.iter().map(|image| image[position]).collect();
        if residues.iter().all(|&residue| residue == 0) {
            return Ok(Some(IBig::ZERO));
        }
        let scaled = self.primes.iter().zip(&residues).zip(&self.scales);
        let scaled: Vec<u32> = scaled.map(|((prime, residue), scale)| prime.mul(residue, scale)).collect();
        if let Some(fewer) = &self.fewer
            && let Some(numerator) = small_residue(fewer.combine(&scaled, control)?, fewer.modulus())
        {
            return Ok(Some(numerator));
        }
        let modulus = self.all.modulus();
        let residue = self.all.combine(&scaled, control)?;
        if let Some(numerator) = small_residue(residue.clone(), modulus) {
            return Ok(Some(numerator));
        }
        let (numerator, common) = match reconstruct_fraction(&residue, modulus, control)? {
            Some(fraction) => self.widened(fraction)?,
            None if self.common.is_one() => return Ok(None),
            None => match reconstruct_fraction(&self.all.combine(&residues, control)?, modulus, control)? {
                Some(fraction) => fraction.into_parts(),
                None => return Ok(None),
            },
        };
        self.set_common(common);
        let mut images = self.primes.iter().zip(&residues).zip(&self.scales);
        self.agrees &= images
            .all(|((prime, residue), scale)| *scale != 0 && prime.integer(&numerator) == prime.mul(residue, scale));
        Ok(Some(numerator))
    }

    /// The numerator and denominator of `fraction / common`. Unrelated denominators would pile up, so a long one is
    /// cut down to the entry's own.
    fn widened(&self, fraction: Ratio) -> Result<(IBig, UBig)> {
        let (numerator, denominator) = fraction.into_parts();
        let multiple = denominator * &*self.common;
        if 4 * multiple.bit_len() < 3 * self.all.modulus().bit_len() {
            return Ok((numerator, multiple));
        }
        let shared = gcd(&(&numerator).unsigned_abs(), &self.common, self.control)?;
        Ok((numerator / &shared, multiple / shared))
    }
}
