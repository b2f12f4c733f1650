//! Sequences over QQ: solved modulo primes, lifted, and then proved, minimality included.
//!
//! A lifted polynomial is checked to fit. If modulo the prime not even a polynomial that is not monic fits with a lower
//! degree, the columns of that linear system are independent there, hence over QQ, so nothing shorter fits. Otherwise,
//! for one sequence, Massey's lemma serves: when a polynomial of degree l first fails at position m, none shorter than
//! m + 1 - l fits. What neither settles goes to a [`Referee`].

use dashu_base::BitTest;
use dashu_int::IBig;

use super::massey::{Auxiliary, Register, delays};
use super::{Algorithm, finite};
use crate::field::{Arithmetic, Ratio, SmallPrime, clear_denominators};
use crate::modular::{Fractions, Image, Primes, Referee, lift_fractions, reduce};
use crate::univariate::Convolution;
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
    sequences: &[&[Ratio]],
    algorithm: Algorithm,
    also: Also,
    control: &Control,
) -> Result<Register<Ratio>> {
    let integers: Vec<Vec<IBig>> = sequences.iter().map(|terms| clear_denominators(terms).0).collect();
    let is_single = sequences.len() == 1;
    let image = |field: &SmallPrime| {
        let Some(register) = image(field, sequences, algorithm, control)? else { return Ok(None) };
        let mut values = register.minimal_polynomial();
        if is_single && (also == Also::Auxiliary || !Ranks::new(&register.lengths, sequences).prove_least()) {
            values.extend(register.auxiliary_polynomial(0).unwrap_or_default());
        }
        Ok(Some(Image { shape: register.lengths.jumps.into_vec(), values }))
    };
    let mut referee = None;
    let primes = Primes::for_transforms(control);
    lift_fractions(primes, control, image, |jumps, Fractions { values: mut polynomial, agreed_bits }| {
        let (lengths, failed_at) = replay(jumps, sequences);
        let auxiliary = polynomial.split_off(lengths.complexity + 1);
        if !fits(&polynomial, &integers, agreed_bits, control)? {
            return Ok(None);
        }
        if !is_single && !Ranks::new(&lengths, sequences).prove_lower_bounds() {
            let referee = referee.get_or_insert_with(|| Referee::new(sequences, control));
            if !confirms(referee, &lengths, sequences, control)? {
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

/// The complexity, and whether one polynomial has it, without lifting any. The jumps may be those of an unlucky prime.
pub(crate) fn lengths(sequences: &[&[Ratio]], algorithm: Algorithm, control: &Control) -> Result<Lengths> {
    let mut primes = Primes::new(control);
    let mut referee = Referee::new(sequences, control);
    loop {
        let Some(Register { lengths, .. }) = image(&primes.draw(), sequences, algorithm, control)? else { continue };
        let ranks = Ranks::new(&lengths, sequences);
        if ranks.prove_lower_bounds() && ranks.prove_solvable() || confirms(&mut referee, &lengths, sequences, control)?
        {
            return Ok(lengths);
        }
    }
}

fn confirms(referee: &mut Referee, lengths: &Lengths, sequences: &[&[Ratio]], control: &Control) -> Result<bool> {
    let outline = |lengths: &Lengths| (lengths.complexity, Ranks::new(lengths, sequences).freedom == 0);
    referee.confirms(&|field| {
        let register = image(field, sequences, Algorithm::Auto, control)?;
        Ok(register.map(|register| outline(&register.lengths) == outline(lengths)))
    })
}

/// The linear systems for the coefficients, modulo a prime. A rank that is full there is full over QQ.
struct Ranks {
    unknowns: usize,
    equations: usize,
    /// The dimension of the solutions, and that of the homogeneous system for one degree less.
    freedom: usize,
    freedom_below: usize,
}

impl Ranks {
    fn new(lengths: &Lengths, sequences: &[&[Ratio]]) -> Self {
        let unknowns = lengths.complexity;
        // Multiples of the auxiliaries span the solutions, of which some only change a short sequence's initial values.
        let freedom = |degree: isize| {
            let multiples: isize = lengths.spans.iter().map(|span| (degree + 1 - span).max(0)).sum();
            let idle: isize = sequences.iter().map(|terms| (degree - terms.len() as isize).max(0)).sum();
            (multiples - idle) as usize
        };
        Self {
            unknowns,
            equations: sequences.iter().map(|terms| terms.len().saturating_sub(unknowns)).sum(),
            freedom: freedom(unknowns as isize),
            freedom_below: if unknowns == 0 { 0 } else { freedom(unknowns as isize - 1) },
        }
    }

    /// No shorter polynomial fits over QQ.
    fn prove_least(&self) -> bool {
        self.freedom_below == 0
    }

    /// Given one polynomial that fits, it is the least, and unique exactly if the image is.
    fn prove_lower_bounds(&self) -> bool {
        self.prove_least() && (self.freedom == 0 || self.equations < self.unknowns)
    }

    fn prove_solvable(&self) -> bool {
        self.equations + self.freedom == self.unknowns
    }
}

/// Each image fits, so the sums vanish modulo a number of `agreed_bits` bits. If they are smaller, they are zero.
fn fits(polynomial: &[Ratio], sequences: &[Vec<IBig>], agreed_bits: usize, control: &Control) -> Result<bool> {
    let bits = |numbers: &[IBig]| numbers.iter().map(IBig::bit_len).max().unwrap_or(0) + 1;
    let sum_bits = bits(&clear_denominators(polynomial).0) + polynomial.len().ilog2() as usize + 1;
    for terms in sequences {
        if sum_bits + bits(terms) >= agreed_bits && first_failure(polynomial, terms, control)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The register modulo a prime, unless that divides a denominator.
pub(crate) fn image<F: Convolution>(
    field: &F,
    sequences: &[&[Ratio]],
    algorithm: Algorithm,
    control: &Control,
) -> Result<Option<Register<F::Element>>> {
    let images: Option<Vec<_>> = sequences.iter().map(|terms| reduce(field, terms)).collect();
    let solve = |images: Vec<Vec<F::Element>>| {
        finite::register(field, &Vec::from_iter(images.iter().map(Vec::as_slice)), algorithm, control)
    };
    images.map(solve).transpose()
}

/// The lengths that these jumps lead to, and the time of the last one.
fn replay(jumps: &[u64], sequences: &[&[Ratio]]) -> (Lengths, usize) {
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
pub(crate) fn first_failure(polynomial: &[Ratio], terms: &[IBig], control: &Control) -> Result<Option<usize>> {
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
fn profile_holds(terms: &[Ratio], integers: &[IBig], lengths: &Lengths, control: &Control) -> Result<bool> {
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
