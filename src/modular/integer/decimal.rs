//! Decimal digits, by halving with powers of ten.

use std::fmt::Write;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::product::product;
use super::quotient::Divisor;
use crate::tuning::crossover;
use crate::{Control, Result};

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
