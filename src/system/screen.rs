//! Telling beforehand that a prolongation reduces to zero, which exactly would cost more than all the other work.
//!
//! The same reduction runs on the coefficients' values at a random point modulo a prime. Cleared of denominators, the
//! remainder has degree at most D, the sum of the degrees of the rows used, so by Schwartz and Zippel one that is not
//! zero vanishes there with probability at most D/p. Points are drawn until the product of these is below 2^-45.
//! An error could only leave the basis incomplete: whatever enters it is computed exactly.
//!
//! Over QQ add the chance that a random 63-bit prime divides the remainder: under B/10^18 for coefficients of B bits.
//! Fields too small for the bound, and primes above 2^64, reduce everything exactly.

use std::collections::BTreeMap;

use super::completion::Placed;
use super::reduction::Setting;
use super::row::digest;
use super::{JanetTree, Row};
use crate::Result;
use crate::field::{Arithmetic, WordPrime};
use crate::multivariate::check_shift;

const ERROR_BITS: f64 = 45.0;
/// A point that tells less than this is not worth its time.
const LEAST_BITS: f64 = 3.0;

pub(super) struct Screen {
    field: WordPrime,
    rng: fastrand::Rng,
}

impl Screen {
    /// `None` in a characteristic that is no odd word.
    pub(super) fn new(setting: &Setting, equations: &[Row]) -> Option<Self> {
        let mut rng = fastrand::Rng::with_seed(digest(equations, setting.ring.control));
        let field = match setting.ring.modulus() {
            Some(p) => WordPrime::new(u64::try_from(p).ok().filter(|&p| p > 2)?),
            None => WordPrime::draw(63, &mut rng),
        };
        Some(Self { field, rng })
    }

    /// Whether a row, shifted so that `lead` leads, all but surely reduces to zero.
    pub(super) fn vanishes(
        &mut self,
        setting: &Setting,
        rows: &[Row],
        task: &Placed,
        tree: &JanetTree,
    ) -> Result<bool> {
        let mut bits = 0.0;
        while bits < ERROR_BITS {
            let point: Vec<u64> = (0..setting.ring.layout.count()).map(|_| self.field.random(&mut self.rng)).collect();
            let degree = self.degree_if_zero(setting, rows, task, tree, &point)?;
            match degree.map(|degree| (self.field.modulus() as f64 / (degree + 1) as f64).log2()) {
                Some(gain) if gain >= LEAST_BITS => bits += gain,
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// D, if the remainder vanishes at the point and no leading coefficient does.
    fn degree_if_zero(
        &self,
        setting: &Setting,
        rows: &[Row],
        (row, lead): &Placed,
        tree: &JanetTree,
        point: &[u64],
    ) -> Result<Option<u64>> {
        let (field, ranker) = (&self.field, &setting.ranker);
        // Terms stay even when their value is zero, so that D counts every row that the exact reduction would use.
        let (mut remainder, mut degree) = (BTreeMap::new(), 0);
        let mut next = (*row, lead.clone(), 1);
        let mut first = true;
        loop {
            setting.ring.control.checkpoint()?;
            let (terms, lead, value) = (&rows[next.0].terms, next.1, next.2);
            let (by, mut point) = (lead.over(&terms[0].0), point.to_vec());
            check_shift(&by)?;
            point
                .iter_mut()
                .zip(ranker.action(&by))
                .for_each(|(x, step)| *x = field.add(x, &field.integer(&step.into())));
            let terms = &terms[..terms.partition_point(|term| !term.0.is_tracer())];
            let (values, row_degree) = setting.ring.values(field, terms.iter().map(|term| &term.1), &point);
            if values[0] == 0 {
                return Ok(None);
            }
            degree += row_degree;
            let factor = field.neg(&field.div(&value, &values[0]));
            for ((term, _), value) in terms.iter().zip(values).skip(usize::from(!std::mem::take(&mut first))) {
                let term = term.shifted(&by);
                let (_, sum) = remainder.entry(ranker.key(&term)).or_insert((term, 0));
                *sum = field.add(sum, &field.mul(&factor, &value));
            }
            next = loop {
                let Some((_, (term, value))) = remainder.pop_last() else { return Ok(Some(degree)) };
                match tree.divisor(&term) {
                    Some(reducer) => break (reducer, term, value),
                    None if value != 0 => return Ok(None),
                    None => {}
                }
            };
        }
    }
}
