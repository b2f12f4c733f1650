//! The shortest linear recurrence of a sequence, or of several at once.

mod blocks;
mod finite;
mod halves;
mod massey;
pub(crate) mod norton;
pub(crate) mod rational;
mod synthesizer;

use std::str::FromStr;

use smallvec::SmallVec;

pub use blocks::BlockTest;
pub(crate) use finite::register;
pub(crate) use massey::Register;
pub use synthesizer::Synthesizer;

use self::rational::Also;
use crate::error::choose;
use crate::field::{Rationals, Stored, with_field};
pub(crate) use crate::univariate::reflected;
use crate::univariate::{self, Convolution};
use crate::{Control, Error, Field, Limit, Result, Vector, check_memory};

/// A monic polynomial of least degree that fits `terms`, constant first.
pub(crate) fn shortest<F: Convolution>(field: &F, terms: &[F::Element], control: &Control) -> Result<Vec<F::Element>> {
    common(field, &[terms], control)
}

/// The same for one or more sequences at once.
pub(crate) fn common<F: Convolution>(
    field: &F,
    sequences: &[&[F::Element]],
    control: &Control,
) -> Result<Vec<F::Element>> {
    Ok(register(field, sequences, Algorithm::Auto, control)?.minimal_polynomial())
}

/// The field of one or more nonempty sequences.
pub(crate) fn checked_field<'a>(sequences: &'a [Vector], control: &Control) -> Result<&'a Field> {
    let field = sequences.first().ok_or_else(|| Error::input("sequences: give at least one"))?.field();
    for (index, terms) in sequences.iter().enumerate() {
        let check = match () {
            _ if terms.is_empty() => Err(Error::input("there are no terms")),
            _ if terms.field() != field => Err(Error::input("its field is not that of the first")),
            _ => control.check(Limit::Size, terms.len(), "the number of terms"),
        };
        check.map_err(|error| error.at(format_args!("sequences[{index}]")))?;
    }
    // Transforms ask for their own memory, since a short recurrence needs little.
    check_memory(3 * sequences.iter().map(Vector::bytes).sum::<usize>())?;
    Ok(field)
}

/// The bare terms of each sequence.
pub(crate) fn values<'a, F: Convolution>(field: &F, sequences: &'a [Vector]) -> SmallVec<[&'a [F::Element]; 1]> {
    sequences.iter().map(|terms| terms.values(field)).collect()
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
        let own = checked_field(&self.sequences, control)?;
        let counts: SmallVec<[usize; 1]> = self.sequences.iter().map(Vector::len).collect();
        if self.profile && counts.len() > 1 {
            return Err(Error::input(format!("the profile needs one sequence, not {}", counts.len())));
        }
        with_field!(
            own,
            |field| {
                let register = register(field, &values(field, &self.sequences), self.algorithm, control)?;
                Ok(Answer::new(own, &register, &counts, self.profile))
            },
            rationals => {
                let also = if self.profile { Also::Profile } else { Also::Nothing };
                let register = rational::register(&values(&Rationals, &self.sequences), self.algorithm, also, control)?;
                Ok(Answer::new(own, &register, &counts, self.profile))
            }
        )
    }
}

impl Answer {
    fn new<E: Clone + Default + Stored>(
        field: &Field,
        register: &Register<E>,
        counts: &[usize],
        profile: bool,
    ) -> Self {
        let complexity = register.lengths.complexity;
        let equations: usize = counts.iter().map(|count| count.saturating_sub(complexity)).sum();
        Self {
            linear_complexity: complexity,
            minimal_polynomial: Vector::wrap(field, register.minimal_polynomial()),
            unique: register.lengths.is_unique(counts.iter().copied()),
            surplus: equations as i64 - complexity as i64,
            profile: profile.then(|| register.lengths.profile().collect()),
        }
    }

    /// x^L f(1/x), constant first: the taps of the shift register, and the denominator of the generating function.
    pub fn connection_polynomial(&self) -> Vector {
        let f = &self.minimal_polynomial;
        with_field!(f.field(), |field| Vector::wrap(
            f.field(),
            univariate::trimmed(reflected(f.values(field), self.linear_complexity))
        ))
    }

    /// The numerator, constant first, of the generating function of one of the sequences that were solved.
    pub fn numerator(&self, terms: &Vector, control: &Control) -> Result<Vector> {
        let denominator = self.connection_polynomial();
        if terms.field() != denominator.field() {
            return Err(Error::input("the terms belong to another field"));
        }
        let length = self.linear_complexity.min(terms.len());
        with_field!(terms.field(), |field| {
            // Products over QQ are quadratic, so they go in pieces that can be interrupted.
            let piece = if terms.field().is_rationals() { 64 } else { length.max(1) };
            let mut product = Vec::new();
            for start in (0..length).step_by(piece) {
                control.checkpoint()?;
                let range = start..length.min(start + piece);
                product.extend(univariate::mul_range(
                    field,
                    denominator.values(field),
                    terms.values(field),
                    range,
                    control,
                )?);
            }
            Ok(Vector::wrap(terms.field(), univariate::trimmed(product)))
        })
    }
}
