//! The shortest linear recurrence of a sequence, or of several at once.

mod blocks;
mod massey;

use std::str::FromStr;

pub use self::blocks::BlockTest;
use crate::error::choose;
use crate::field::with_field;
use crate::univariate::{self, Convolution};
use crate::{Control, Error, Result, Vector};

/// A monic polynomial of least degree that fits `terms`, constant first.
pub(crate) fn shortest<F: Convolution>(field: &F, terms: &[F::Element], control: &Control) -> Result<Vec<F::Element>> {
    let mut register = massey::Register::new(field);
    register.read(field, terms, control)?;
    Ok(register.minimal_polynomial())
}

/// How to find the recurrence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the size and the field.
    #[default]
    Auto,
    /// Norton's Algorithm 6.2, in quadratic time.
    Norton,
    /// One term at a time, in quadratic time.
    BerlekampMassey,
    /// Divide and conquer, in quasi-linear time.
    HalfGcd,
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = [
            ("auto", Self::Auto),
            ("norton", Self::Norton),
            ("berlekamp-massey", Self::BerlekampMassey),
            ("half-gcd", Self::HalfGcd),
        ];
        choose("algorithm", name, &names)
    }
}

/// Sequences over one field, of any lengths, for which one recurrence is sought.
#[derive(Clone, Debug)]
pub struct Problem {
    sequences: Vec<Vector>,
    algorithm: Algorithm,
    profile: bool,
}

/// A shortest recurrence. A monic f of degree L *fits* s when f_0 s_j + ... + f_L s_(j+L) = 0 wherever s has the terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The least L for which one f fits all the sequences.
    pub linear_complexity: usize,
    /// The coefficients of such an f, constant first.
    pub minimal_polynomial: Vector,
    /// Whether no other f of that degree fits.
    pub unique: bool,
    /// The equations checked, minus L.
    pub surplus: i64,
    /// The complexity after each term, if it was asked for.
    pub profile: Option<Vec<usize>>,
}

impl Problem {
    /// The problem for one or more nonempty sequences.
    pub fn new(sequences: Vec<Vector>) -> Self {
        Self { sequences, algorithm: Algorithm::Auto, profile: false }
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Asks for the complexity profile too, which needs a single sequence.
    #[must_use]
    pub fn with_profile(self, profile: bool) -> Self {
        Self { profile, ..self }
    }

    /// The sequences as they were given.
    pub fn sequences(&self) -> &[Vector] {
        &self.sequences
    }

    /// Finds the recurrence.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        let [terms] = &self.sequences[..] else {
            return Err(Error::unsupported("several sequences are beyond this version"));
        };
        with_field!(terms.field(), |field| {
            let mut register = massey::Register::new(field);
            register.read(field, terms.values(field), control)?;
            let mut length = 0;
            let step = |position| {
                length = if register.jumps.binary_search(&position).is_ok() { position + 1 - length } else { length };
                length
            };
            let surplus = terms.len() as i64 - 2 * register.length as i64;
            Ok(Answer {
                linear_complexity: register.length,
                minimal_polynomial: Vector::wrap(terms.field(), register.minimal_polynomial()),
                unique: surplus >= 0,
                surplus,
                profile: self.profile.then(|| (0..terms.len()).map(step).collect()),
            })
        })
    }
}

impl Answer {
    /// x^L f(1/x), constant first: the taps of the shift register, and the denominator of the generating function.
    pub fn connection_polynomial(&self) -> Vector {
        let f = &self.minimal_polynomial;
        with_field!(f.field(), |field| Vector::wrap(
            f.field(),
            univariate::trimmed(massey::reflected(f.values(field), self.linear_complexity))
        ))
    }

    /// The numerator, constant first, of the generating function of one of the sequences that were solved.
    pub fn numerator(&self, terms: &Vector) -> Result<Vector> {
        let denominator = self.connection_polynomial();
        if terms.field() != denominator.field() {
            return Err(Error::input("the terms belong to another field"));
        }
        let length = self.linear_complexity.min(terms.len());
        Ok(with_field!(terms.field(), |field| {
            let product =
                univariate::mul_range(field, denominator.values(field), &terms.values(field)[..length], 0..length);
            Vector::wrap(terms.field(), univariate::trimmed(product))
        }))
    }
}
