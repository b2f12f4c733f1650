//! Sequences over QQ: solved modulo primes, lifted, and then proved, minimality included.
//!
//! A lifted polynomial is checked to fit. If it is unique modulo the prime, the columns of its linear system are
//! independent there, hence over QQ, so nothing shorter fits. Otherwise Massey's lemma serves: when a polynomial of
//! degree l first fails at position m, none shorter than m + 1 - l fits.

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::massey::{Auxiliary, Register, delays};
use super::{Algorithm, finite};
use crate::field::{Arithmetic, Rationals, SmallPrime, clear_denominators};
use crate::modular::{Image, Primes, lift, reduce};
use crate::univariate::half_gcd::Lengths;
use crate::{Control, Result};

/// What must be proved of a register besides its polynomial.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Also {
    Nothing,
    Auxiliary,
    Profile,
}

/// The register of the sequences. Its auxiliaries and jumps hold only if they were asked for.
pub(crate) fn register(
    sequences: &[&[RBig]],
    algorithm: Algorithm,
    also: Also,
    control: &Control,
) -> Result<Register<RBig>> {
    let integers: Vec<Vec<IBig>> = sequences.iter().map(|terms| clear_denominators(terms).0).collect();
    let counts = || sequences.iter().map(|terms| terms.len());
    let image = |field: &SmallPrime| {
        let Some(register) = image(field, sequences, algorithm, control)? else { return Ok(None) };
        let values = match (register.lengths.is_unique(counts()), sequences.len()) {
            (true, _) if also != Also::Auxiliary => register.minimal_polynomial(),
            (_, 1) => [register.minimal_polynomial(), register.auxiliary_polynomial(0).unwrap_or_default()].concat(),
            _ => Vec::new(),
        };
        Ok(Some(Image { shape: register.lengths.jumps.into_vec(), values }))
    };
    lift(control, image, |jumps, mut polynomial| {
        if polynomial.is_empty() {
            // Several sequences that leave the answer open have no short proof, so they are solved in fractions.
            return finite::register(&Rationals, sequences, Algorithm::BerlekampMassey, control).map(Some);
        }
        let (lengths, failed_at) = replay(jumps, sequences);
        let auxiliary = polynomial.split_off(lengths.complexity + 1);
        for terms in &integers {
            if first_failure(&polynomial, terms, control)?.is_some() {
                return Ok(None);
            }
        }
        if !auxiliary.is_empty() && first_failure(&auxiliary, &integers[0], control)? != Some(failed_at)
            || also == Also::Profile && !profile_holds(sequences[0], &integers[0], &lengths, control)?
        {
            return Ok(None);
        }
        let auxiliary =
            (!auxiliary.is_empty()).then(|| Auxiliary::new(auxiliary.into_iter().rev().collect(), failed_at));
        polynomial.reverse();
        Ok(Some(Register { connection: polynomial, auxiliaries: [auxiliary].into(), lengths }))
    })
}

/// The register modulo a prime, unless that divides a denominator.
pub(crate) fn image(
    field: &SmallPrime,
    sequences: &[&[RBig]],
    algorithm: Algorithm,
    control: &Control,
) -> Result<Option<Register<u32>>> {
    let images: Option<Vec<_>> = sequences.iter().map(|terms| reduce(field, terms)).collect();
    let solve = |images: Vec<Vec<u32>>| {
        finite::register(field, &Vec::from_iter(images.iter().map(Vec::as_slice)), algorithm, control)
    };
    images.map(solve).transpose()
}

/// The lengths that these jumps lead to, and the time of the last one.
fn replay(jumps: &[u64], sequences: &[&[RBig]]) -> (Lengths, usize) {
    let (mut lengths, mut last, count) = (Lengths::new(delays(sequences)), 0, sequences.len());
    for bit in (0..64 * jumps.len()).filter(|bit| jumps[bit / 64] >> (bit % 64) & 1 == 1) {
        last = bit / count;
        lengths.advance(last - lengths.time);
        lengths.grows_on(bit % count);
    }
    lengths.advance(sequences.iter().map(|terms| terms.len()).max().unwrap_or(0) - lengths.time);
    (lengths, last)
}

/// The position of the first term that `polynomial` does not predict.
pub(crate) fn first_failure(polynomial: &[RBig], terms: &[IBig], control: &Control) -> Result<Option<usize>> {
    let coefficients = clear_denominators(polynomial).0;
    let taps: Vec<(usize, &IBig)> = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
    for (start, window) in terms.windows(polynomial.len()).enumerate() {
        if taps.len() > 16 || start % 64 == 0 {
            control.checkpoint()?;
        }
        if !taps.iter().map(|&(i, c)| c * &window[i]).sum::<IBig>().is_zero() {
            return Ok(Some(start + polynomial.len() - 1));
        }
    }
    Ok(None)
}

/// The complexities in a profile are the sizes of the nonsingular leading Hankel matrices. Those found modulo a prime
/// are nonsingular over QQ too; what needs proof is that the sizes skipped between them are singular.
fn profile_holds(terms: &[RBig], integers: &[IBig], lengths: &Lengths, control: &Control) -> Result<bool> {
    const NARROW: usize = 8;
    let mut sizes: Vec<usize> = [0].into_iter().chain(lengths.profile()).collect();
    sizes.dedup();
    let gaps = sizes.windows(2).map(|pair| (pair[0], pair[1])).filter(|(low, high)| high - low > 1);
    let (mut wide, mut narrow): (Vec<_>, Vec<_>) = gaps.partition(|(low, high)| high - low > NARROW);
    if narrow.len() <= NARROW {
        wide.append(&mut narrow);
    }
    for (low, high) in wide {
        let before_jump = register(&[&terms[..low + high - 1]], Algorithm::Auto, Also::Nothing, control)?;
        if before_jump.lengths.complexity != low {
            return Ok(false);
        }
    }
    // Many narrow gaps are settled together: a determinant that vanishes modulo more than Hadamard's bound is zero.
    let Some(&(low, high)) = narrow.last() else { return Ok(true) };
    let prefix = &integers[..integers.len().min(2 * high - 3).max(low + high - 1)];
    let row_bits =
        |row: &[IBig]| row.iter().take(high).map(IBig::bit_len).max().unwrap_or(0) + high.ilog2() as usize + 2;
    let bound: usize = (0..high.min(prefix.len())).map(|row| row_bits(&prefix[row..])).sum();
    let mut primes = Primes::new(control);
    for _ in 0..=bound / Primes::BITS {
        let field = primes.draw();
        let image: Vec<u32> = prefix.iter().map(|term| field.integer(term)).collect();
        let found = finite::register(&field, &[&image], Algorithm::Auto, control)?.lengths;
        if found
            .profile()
            .any(|size| size < high && 2 * size <= prefix.len() + 1 && sizes.binary_search(&size).is_err())
        {
            return Ok(false);
        }
    }
    Ok(true)
}
