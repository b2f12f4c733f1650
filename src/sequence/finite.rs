//! Chooses among the algorithms, for sequences over a finite field.

use std::borrow::Cow;

use smallvec::smallvec;

use super::massey::{Auxiliary, Register, delays};
use super::{Algorithm, halves, norton};
use crate::tuning::crossover;
use crate::univariate::half_gcd::{FieldSteps, HalfGcd, Lengths, PackedSteps, Steps, short_rows};
use crate::univariate::{Convolution, Multiplier, Packing, View, trimmed};
use crate::{Control, Result, check_memory};

/// The matrices of halves have a row and a column for each sequence, so their products grow with its cube.
const MOST_SEQUENCES: usize = 32;

/// Several sequences need at least this many terms for each before halves win; timed on random ones.
const HALVES_FROM_FOR_EACH: usize = 2000;

/// Threads start from so many base cases. Over word primes a second one timed no faster at 200, and faster at 400.
const THREADS_FROM_RUNS: usize = 400;
const PACKED_THREADS_FROM_RUNS: usize = 32;

pub(crate) fn register<F: Convolution>(
    field: &F,
    sequences: &[&[F::Element]],
    algorithm: Algorithm,
    control: &Control,
) -> Result<Register<F::Element>> {
    let count = sequences.len();
    let end = sequences.iter().map(|terms| terms.len()).max().unwrap_or(0);
    let halves_from = match field.crossovers().halves_from {
        alone if count == 1 => alone,
        alone => alone.max(HALVES_FROM_FOR_EACH).saturating_mul(count),
    };
    let wants_halves =
        algorithm == Algorithm::HalfGcd || algorithm == Algorithm::Auto && end >= crossover(halves_from, 8);
    match (algorithm, sequences, F::PACKING) {
        (Algorithm::Norton, [terms], _) => norton::register(field, terms, control),
        (Algorithm::Auto | Algorithm::HalfGcd, [terms], Some(packing)) => {
            by_packed_halves(field, packing, terms, control)
        }
        _ if F::HAS_TRANSFORM && wants_halves && count <= MOST_SEQUENCES => by_halves(field, sequences, end, control),
        _ => {
            let mut register = Register::new(field, sequences);
            register.read(field, sequences, control).map(|()| register)
        }
    }
}

fn by_halves<F: Convolution>(
    field: &F,
    sequences: &[&[F::Element]],
    end: usize,
    control: &Control,
) -> Result<Register<F::Element>> {
    check_memory(delays(sequences).filter(|&delay| delay > 0).count() * end * size_of::<F::Element>())?;
    let delayed = |(&terms, delay)| {
        if delay == 0 { Cow::Borrowed(terms) } else { [&vec![field.zero(); delay][..], terms].concat().into() }
    };
    let padded: Vec<Cow<[F::Element]>> = sequences.iter().zip(delays(sequences)).map(delayed).collect();
    let view = View { columns: padded.len(), entries: padded.iter().map(|terms| &**terms).collect() };
    let multiplier = &field.multiplier(sequences.len() + 1);
    let lengths = Lengths::new(delays(sequences));
    let half_gcd = HalfGcd { steps: &FieldSteps(field), multiplier, control, lengths, end, stage: Some("terms") };
    let uses_threads = end >= crossover(THREADS_FROM_RUNS * field.crossovers().longest_run, 40);
    let outcome = halves::solve(half_gcd, &view, &field.one(), uses_threads)?;
    Ok(normalised(field, outcome.rows, outcome.idle, outcome.lengths))
}

fn by_packed_halves<F: Convolution>(
    field: &F,
    (pack, unpack): Packing<F::Element>,
    terms: &[F::Element],
    control: &Control,
) -> Result<Register<F::Element>> {
    let words = pack(terms);
    let end = terms.len();
    let mut lengths = Lengths::new([0].into_iter());
    let unpacked =
        |row: &[u64]| unpack(row, row.last().map_or(0, |last| 64 * row.len() - last.leading_zeros() as usize));
    // Short sequences come by the million, so they skip the tables and matrices that they do not need.
    if end < crossover(u128::BITS as usize, 8) {
        let rows = short_rows(&words, end, &mut lengths)
            .map(|row| unpack(&[row as u64, (row >> 64) as u64], 128 - row.leading_zeros() as usize));
        return Ok(normalised(field, rows, 0, lengths));
    }
    if words.len() <= PackedSteps.longest_run() {
        let matrix = PackedSteps.run(&View { columns: 1, entries: smallvec![&words[..], &[1][..]] }, end, &mut lengths);
        return Ok(normalised(field, matrix.entries().iter().step_by(2).map(|row| unpacked(row)), 0, lengths));
    }
    let view = View { columns: 1, entries: smallvec![&words[..]] };
    let multiplier = &Multiplier::of_packed_bits();
    let half_gcd = HalfGcd { steps: &PackedSteps, multiplier, control, lengths, end, stage: Some("terms") };
    let outcome =
        halves::solve(half_gcd, &view, &1, words.len() >= PACKED_THREADS_FROM_RUNS * PackedSteps.longest_run())?;
    // The last word may be idle for less than its whole length.
    let idle = (64 * outcome.idle).saturating_sub(64 * words.len() - end);
    Ok(normalised(field, outcome.rows.iter().map(|row| unpacked(row)), idle, outcome.lengths))
}

fn normalised<F: Convolution>(
    field: &F,
    rows: impl IntoIterator<Item = Vec<F::Element>>,
    idle: usize,
    lengths: Lengths,
) -> Register<F::Element> {
    let mut rows = rows.into_iter().map(|mut row| {
        let gap = row.iter().position(|c| !field.is_zero(c))?;
        row.drain(..gap);
        if row[0] != field.one() {
            let scale = field.inv(&row[0]);
            field.scale(&mut row, &scale);
        }
        Some((trimmed(row), gap))
    });
    let (connection, _) = rows.next().flatten().expect("the register's constant is never zero");
    let auxiliaries = rows.map(|row| row.map(|(row, gap)| Auxiliary::new(row, lengths.time - idle - gap))).collect();
    Register { connection, auxiliaries, lengths }
}
