//! Euclid's algorithm by halves, for gcds and for rational reconstruction.
//!
//! The leading bits of two remainders decide the next steps, which form a matrix of determinant 1 or -1. A wrong last
//! step therefore costs nothing: it keeps the gcd, and later steps undo it. Steps found from leading bits end before
//! any quotient large enough to mark a fraction, so the caller sees each row that stands before one.

use dashu_base::{BitTest, DivRem, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::fractions::lowest_terms;
use super::product::matrix_product;
use super::quotient::div_rem;
use crate::field::Ratio;
use crate::tuning::crossover;
use crate::{Control, Result};

/// The leading bits on which steps are taken in machine words, as in Lehmer's method.
const WINDOW: usize = 126;
/// Steps stop this far above half of the leading bits, where the bits left out begin to matter.
const MARGIN: usize = 9;
const QUOTIENT_BITS: usize = WINDOW / 2 - MARGIN;
/// The bits from which recursion beats Lehmer's method here, and from which it beats that of `dashu`.
const HALVES_FROM: usize = 4000;
const OWN_GCD_FROM: usize = 200_000;

/// Zero for two zeros.
pub(crate) fn gcd(a: &UBig, b: &UBig, control: &Control) -> Result<UBig> {
    let mut rows = Rows(vec![a.max(b).clone().into(), a.min(b).clone().into()]);
    while rows.low().bit_len() >= crossover(OWN_GCD_FROM, 300) {
        rows.advance(0, control)?;
    }
    Ok(if rows.low().is_zero() { rows.high().unsigned_abs() } else { rows.high().gcd(rows.low()) })
}

/// The bits that a fraction may take. The rest of the modulus makes a chance fit unlikely.
fn room(modulus: &UBig) -> usize {
    modulus.bit_len() - (modulus.bit_len() / 2).min(64)
}

/// The integer nearest zero with this residue, if it is well below the modulus.
pub(crate) fn small_residue(residue: UBig, modulus: &UBig) -> Option<IBig> {
    let below = modulus - &residue;
    let (sign, size) = if residue <= below { (Sign::Positive, residue) } else { (Sign::Negative, below) };
    (size.bit_len() <= room(modulus)).then(|| IBig::from_parts(sign, size))
}

/// A fraction congruent to `residue` whose numerator and denominator together are well below the modulus, in any
/// proportion (Monagan, "Maximal quotient rational reconstruction").
pub(crate) fn reconstruct_fraction(residue: &UBig, modulus: &UBig, control: &Control) -> Result<Option<Ratio>> {
    if residue.is_zero() {
        return Ok(Some(Ratio::ZERO));
    }
    let mut rows = Rows(vec![modulus.clone().into(), IBig::ZERO, residue.clone().into(), IBig::ONE]);
    while !rows.low().is_zero() {
        let (numerator, denominator) = (rows.low(), &rows.0[3]);
        if numerator.bit_len() + denominator.unsigned_abs().bit_len() <= room(modulus) + 1 {
            return lowest_terms(&(numerator.clone() * denominator.sign()), &denominator.unsigned_abs(), control)
                .map(Some);
        }
        rows.advance(0, control)?;
    }
    Ok(None)
}

/// The bits that [`likeliest_fraction`] asks the modulus to have to spare.
pub(crate) const SPARE_FRACTION_BITS: usize = 14;

/// The fraction with this residue whose two parts together are much smaller than the modulus. It shows as a large
/// quotient in Euclid's algorithm.
///
/// This asks for fewer spare bits than `reconstruct_fraction`, since the many terms of a polynomial confirm one another.
/// Which residues it accepts decides how many primes a checkpoint holds.
pub(crate) fn likeliest_fraction(residue: UBig, modulus: &UBig) -> Option<(IBig, UBig)> {
    let (mut previous, mut remainder) = (modulus.clone(), residue);
    let (mut previous_cofactor, mut cofactor) = (IBig::ZERO, IBig::ONE);
    let mut best = (UBig::ONE << (SPARE_FRACTION_BITS + modulus.bit_len().ilog2() as usize), None);
    while !remainder.is_zero() {
        let (quotient, rest) = previous.div_rem(&remainder);
        let next_cofactor = previous_cofactor - &cofactor * &quotient;
        if quotient > best.0 {
            best = (quotient, Some((cofactor.sign() * remainder.clone(), (&cofactor).unsigned_abs())));
        }
        (previous, remainder, previous_cofactor, cofactor) = (remainder, rest, cofactor, next_cofactor);
    }
    best.1
}

/// Two rows, each a remainder followed by its cofactors. The remainders are not negative, and descend.
struct Rows(Vec<IBig>);

impl Rows {
    fn width(&self) -> usize {
        self.0.len() / 2
    }

    fn high(&self) -> &IBig {
        &self.0[0]
    }

    fn low(&self) -> &IBig {
        &self.0[self.width()]
    }

    /// Takes one step or more, but none from a remainder of `floor` bits or fewer.
    fn advance(&mut self, floor: usize, control: &Control) -> Result<()> {
        debug_assert!(self.high() >= self.low() && self.low().bit_len() > floor);
        let steps = match self.leading_steps(floor, control)? {
            Some(steps) => steps,
            None => {
                let quotient = div_rem(&self.high().unsigned_abs(), &self.low().unsigned_abs(), control)?.0;
                [IBig::ZERO, IBig::ONE, IBig::ONE, -quotient]
            }
        };
        self.0 = matrix_product(&steps, &self.0, 2, control)?;
        let width = self.width();
        for row in self.0.chunks_mut(width).filter(|row| row[0].sign() == Sign::Negative) {
            row.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
        if self.high() < self.low() {
            self.0.rotate_left(width);
        }
        Ok(())
    }

    fn leading_steps(&self, floor: usize, control: &Control) -> Result<Option<[IBig; 4]>> {
        let bits = self.high().bit_len();
        let window = (2 * (bits - floor)).min(bits / 2);
        if bits >= crossover(HALVES_FROM, 300) && window > WINDOW {
            control.checkpoint()?;
            return half_steps(self.high() >> (bits - window), self.low() >> (bits - window), control);
        }
        let Some(shift) = bits.checked_sub(WINDOW) else { return Ok(None) };
        let leading = |n: &IBig| u128::try_from(n >> shift).expect("a window of bits");
        Ok(word_steps(leading(self.high()), leading(self.low()), floor.saturating_sub(shift)))
    }
}

/// The steps that take two numbers to half their length, if there are any.
fn half_steps(high: IBig, low: IBig, control: &Control) -> Result<Option<[IBig; 4]>> {
    let floor = high.bit_len() / 2 + MARGIN;
    let goes_on =
        |rows: &Rows| rows.low().bit_len() > floor && rows.high().bit_len() - rows.low().bit_len() <= QUOTIENT_BITS;
    let mut rows = Rows(vec![high, IBig::ONE, IBig::ZERO, low, IBig::ZERO, IBig::ONE]);
    if !goes_on(&rows) {
        return Ok(None);
    }
    while goes_on(&rows) {
        rows.advance(floor, control)?;
    }
    Ok(Some([1, 2, 4, 5].map(|position| std::mem::take(&mut rows.0[position]))))
}

/// The same in machine words.
fn word_steps(mut high: u128, mut low: u128, floor: usize) -> Option<[IBig; 4]> {
    const IDENTITY: [i64; 4] = [1, 0, 0, 1];
    let floor = floor.max(WINDOW / 2 + MARGIN);
    let mut steps = IDENTITY;
    while low >> floor > 0 {
        let quotient = (high / low) as i64;
        (high, low) = (low, high - quotient as u128 * low);
        steps = [steps[2], steps[3], steps[0] - quotient * steps[2], steps[1] - quotient * steps[3]];
    }
    (steps != IDENTITY).then(|| steps.map(IBig::from))
}
