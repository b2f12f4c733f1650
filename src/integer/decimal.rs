//! Decimal digits, by halving with powers of ten.

use std::fmt::Write;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::product::product;
use super::quotient::Divisor;
use crate::tuning::crossover;
use crate::{Control, Result};

/// The digits that always fit in a word.
const WORD_DIGITS: usize = 19;

/// Up to so many words Horner's scheme is as fast as halving, as timed on AVX2.
const HORNER_WORDS: usize = 48;

/// The number with these ASCII digits. It takes half the time of `dashu`, which reads them one by one.
pub(crate) fn read_decimal(digits: &[u8], control: &Control) -> Result<IBig> {
    debug_assert!(digits.iter().all(u8::is_ascii_digit));
    let levels = digits.len().div_ceil(WORD_DIGITS * crossover(HORNER_WORDS, 2)).next_power_of_two().ilog2();
    let mut width = digits.len().div_ceil(1 << levels).max(1);
    let mut pieces: Vec<IBig> = digits.rchunks(width).map(by_horner).collect();
    // Of a power of ten only the fives need a product.
    let mut fives = IBig::from(5).pow(if pieces.len() > 1 { width } else { 0 });
    while pieces.len() > 1 {
        let joined = |pair: &[IBig]| match pair {
            [low, high] => Ok((product(high, &fives, control)? << width) + low),
            _ => Ok(pair[0].clone()),
        };
        pieces = pieces.chunks(2).map(joined).collect::<Result<_>>()?;
        if pieces.len() > 1 {
            fives = product(&fives, &fives, control)?;
            width *= 2;
        }
    }
    Ok(pieces.pop().unwrap_or_default())
}

fn by_horner(digits: &[u8]) -> IBig {
    const BASE: u128 = 10u128.pow(WORD_DIGITS as u32);
    let mut words = Vec::with_capacity(digits.len() / WORD_DIGITS + 1);
    for group in digits.rchunks(WORD_DIGITS).rev() {
        let mut carry = read_word(group);
        for word in &mut words {
            let sum = u128::from(*word) * BASE + u128::from(carry);
            *word = sum as u64;
            carry = (sum >> 64) as u64;
        }
        words.push(carry);
    }
    UBig::from_words(&words).into()
}

fn read_word(digits: &[u8]) -> u64 {
    let (first, eights) = digits.as_rchunks::<8>();
    let start = first.iter().fold(0, |word, digit| 10 * word + u64::from(digit - b'0'));
    eights.iter().fold(start, |word, eight| {
        // Neighbours are joined three times, into twos, fours and the eight. The leading digit is the lowest byte.
        let ones = u64::from_le_bytes(*eight) & 0x0f0f_0f0f_0f0f_0f0f;
        let twos = (10 * ones + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (100 * twos + (twos >> 16)) & 0x0000_ffff_0000_ffff;
        100_000_000 * word + 10_000 * (fours & 0xffff) + (fours >> 32)
    })
}

/// Appends the digits of `n`.
pub(crate) fn write_decimal(out: &mut String, n: &UBig) {
    /// Up to so many digits `dashu` is as fast, as timed on AVX2.
    const LONGEST_PIECE: usize = 40_000;
    // From above, with room for rounding.
    let digits = (n.bit_len() as f64 * std::f64::consts::LOG10_2) as usize + 2;
    let levels = digits.div_ceil(crossover(LONGEST_PIECE, 200)).next_power_of_two().ilog2();
    // If memory for the transforms is refused, the slower way needs less.
    match (levels > 0).then(|| padded(n, digits.div_ceil(1 << levels), levels, &Control::new())) {
        Some(Ok(text)) => out.push_str(text.trim_start_matches('0')),
        _ => write!(out, "{n}").expect("a string takes any text"),
    }
}

/// The digits in 2^levels pieces of one width.
fn padded(n: &UBig, width: usize, levels: u32, control: &Control) -> Result<String> {
    let mut powers = vec![IBig::from(10).pow(width)];
    while powers.len() < levels as usize {
        let last = &powers[powers.len() - 1];
        powers.push(product(last, last, control)?);
    }
    let mut pieces = vec![n.clone()];
    for power in powers.into_iter().rev() {
        // A finer reciprocal pays when several pieces share it.
        let precision = power.bit_len() / if pieces.len() < 4 { 2 } else { 1 } + 16;
        let divisor = Divisor::new(power.unsigned_abs(), precision, control)?;
        for piece in std::mem::take(&mut pieces) {
            let (high, low) = divisor.div_rem(piece, control)?;
            pieces.extend([high, low]);
        }
    }
    let mut text = String::with_capacity(width << levels);
    for piece in pieces.iter().map(UBig::to_string) {
        text.extend(std::iter::repeat_n('0', width - piece.len()));
        text.push_str(&piece);
    }
    Ok(text)
}
