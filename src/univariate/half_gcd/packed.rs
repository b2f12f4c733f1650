//! The base case for one sequence over GF(2), 64 steps at a time.
//!
//! As in [`steps`](super::steps) a row is one array: the auxiliary column from word 0, the residual from word 2, a
//! word that catches the residual's overflow, and then the register's column.

use super::{Lengths, Steps};
use crate::simd::kernel;
use crate::tuning::crossover;
use crate::univariate::matrix::{PolynomialMatrix, View};

/// Timed on random bits.
const LONGEST_RUN: usize = 124;

/// After the register's column: its last word, one for a carry, and a vector that may reach past them.
const SPARE_WORDS: usize = 10;

pub(crate) struct PackedSteps;

impl Steps<u64> for PackedSteps {
    fn packing(&self) -> usize {
        64
    }

    fn longest_run(&self) -> usize {
        crossover(LONGEST_RUN, 1)
    }

    fn run(&self, residuals: &View<u64>, terms: usize, lengths: &mut Lengths) -> PolynomialMatrix<u64> {
        let words = terms.div_ceil(64);
        let own_column = words + 3;
        let mut rows = [0, 1].map(|index| {
            let residual = residuals.entries[index];
            let mut row = vec![0; own_column + words + SPARE_WORDS];
            row[2..words + 2].iter_mut().zip(residual).for_each(|(slot, word)| *slot = *word);
            row[if index == 0 { own_column } else { 0 }] = 1;
            row
        });
        run(&mut rows, terms, lengths);
        PolynomialMatrix::new(
            2,
            rows.iter().flat_map(|row| [row[own_column..].to_vec(), row[..=words].to_vec()]).collect(),
        )
    }
}

/// The matrix of up to 64 steps, without the factor x of its second row.
#[inline(always)]
fn word_steps(mut residuals: [u64; 2], steps: usize, lengths: &mut Lengths) -> [[u64; 2]; 2] {
    let [mut register, mut auxiliary] = [[1, 0], [0, 1]];
    let mut shift = 0;
    let mut jumps = 0;
    let mut complexity = lengths.complexity as isize;
    let mut excess = lengths.spans[0] - complexity;
    for step in 0..steps {
        let fails = (residuals[0] & 1).wrapping_neg();
        let grows = fails & (-excess >> 63) as u64;
        // Where the register grows, the auxiliary becomes the old register: its sum with the new one.
        let update = |register: &mut u64, auxiliary: &mut u64| {
            *register ^= *auxiliary & fails;
            *auxiliary ^= *register & grows;
        };
        let [first, second] = &mut residuals;
        update(first, second);
        *first >>= 1;
        for (register, auxiliary) in register.iter_mut().zip(&mut auxiliary) {
            *auxiliary <<= shift;
            update(register, auxiliary);
        }
        let growth = excess & grows as isize;
        complexity += growth;
        excess += 1 - 2 * growth;
        jumps |= (grows & 1) << step;
        shift = 1;
    }
    lengths.mark(lengths.time / 64, jumps);
    lengths.complexity = complexity as usize;
    lengths.spans[0] = complexity + excess;
    lengths.time += steps;
    [register, auxiliary]
}

kernel! {
    fn run(lanes, rows: &'a mut [Vec<u64>; 2], terms: usize, lengths: &'a mut Lengths) {
        let words = terms.div_ceil(64);
        let mut width = words + 5;
        let mut carries = rows.each_ref().map(|row| vec![0; row.len() + 1]);
        for word in 0..words {
            let matrix = word_steps([rows[0][word + 2], rows[1][word + 2]], (terms - 64 * word).min(64), lengths);
            let [register, auxiliary] = &mut *rows;
            let [register_carries, auxiliary_carries] = &mut carries;
            let vectors = register.chunks_exact_mut(L::WIDTH).zip(auxiliary.chunks_exact_mut(L::WIDTH));
            let carried = register_carries[1..].chunks_exact_mut(L::WIDTH).zip(auxiliary_carries[1..].chunks_exact_mut(L::WIDTH));
            for ((register, auxiliary), (register_carry, auxiliary_carry)) in vectors.zip(carried).take(width.div_ceil(L::WIDTH)) {
                let old = [lanes.load(register), lanes.load(auxiliary)];
                let mut new = [(old[0], old[0]); 2];
                for (new, row) in new.iter_mut().zip(matrix) {
                    let (a, b) = (lanes.mul_carryless(old[0], lanes.splat(row[0])), lanes.mul_carryless(old[1], lanes.splat(row[1])));
                    *new = (lanes.xor(a.0, b.0), lanes.xor(a.1, b.1));
                }
                lanes.store(register, new[0].0);
                lanes.store(register_carry, new[0].1);
                lanes.store(auxiliary, lanes.shift_left(new[1].0, 1));
                lanes.store(auxiliary_carry, lanes.xor(lanes.shift_left(new[1].1, 1), lanes.shift_right(new[1].0, 63)));
            }
            for (row, carries) in rows.iter_mut().zip(&carries) {
                row[..width].iter_mut().zip(carries).for_each(|(word, carry)| *word ^= carry);
                row[words + 2] = 0;
            }
            // The last word in use stays zero, to take the next carry.
            width += usize::from(rows[0][width - 1] | rows[1][width - 1] != 0);
        }
    }
}

/// The register and its shifted auxiliary for under 128 terms, where each of them and their residuals is one number.
pub(crate) fn short_rows(words: &[u64], terms: usize, lengths: &mut Lengths) -> [u128; 2] {
    let residual = words.iter().rev().fold(0, |bits, &word| bits << 64 | u128::from(word));
    let (mut row, mut auxiliary) = ((residual, 1), (1, 0));
    while lengths.time < terms {
        if row.0 & 1 == 1 {
            let former = row;
            row = (row.0 ^ auxiliary.0, row.1 ^ auxiliary.1);
            auxiliary = if lengths.grows_on(0) { former } else { auxiliary };
        }
        let fitting = (row.0.trailing_zeros() as usize).min(terms - lengths.time);
        (row.0, auxiliary.1) = (row.0 >> fitting, auxiliary.1 << fitting);
        lengths.advance(fitting);
    }
    [row.1, auxiliary.1]
}
