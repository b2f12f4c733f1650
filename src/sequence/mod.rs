//! The shortest linear recurrence of a sequence, or of several at once.

mod blocks;
mod composite;
mod finite;
mod halves;
mod massey;
pub(crate) mod norton;
pub(crate) mod parametric;
mod period;
pub(crate) mod rational;
mod synthesizer;

use std::str::FromStr;

use smallvec::{SmallVec, smallvec};

pub use blocks::BlockTest;
pub(crate) use finite::register;
pub(crate) use massey::Register;
pub use synthesizer::Synthesizer;

use self::composite::Shortest;
use self::period::{is_primitive, period};
use self::rational::Also;
use crate::error::choose;
use crate::field::{Rationals, Stored, with_field};
use crate::modular::factor::factors;
pub(crate) use crate::univariate::reflected;
use crate::univariate::{self, Convolution};
use crate::{Control, Error, Field, Limit, Number, Result, Vector, check_memory};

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

/// A part of the answer that is computed only if it is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// The coefficients, which over QQ may be most of the work. Wanted by default.
    MinimalPolynomial,
    /// The complexity after each term, of a single sequence.
    Profile,
    /// The irreducible factors of the minimal polynomial, over a field.
    Factors,
    /// The eventual period, over a finite field.
    Period,
    /// Whether the minimal polynomial is primitive, over a finite field.
    Primitive,
}

/// Sequences over one field or over ZZ/m, of any lengths, for which one recurrence is sought.
#[derive(Clone, Debug)]
pub struct Problem {
    sequences: Vec<Vector>,
    algorithm: Algorithm,
    want: SmallVec<[Want; 8]>,
}

/// A shortest recurrence. A monic f of degree L *fits* s when f_0 s_j + ... + f_L s_(j+L) = 0 wherever s has the terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The least L for which one f fits all the sequences.
    pub linear_complexity: usize,
    /// The coefficients of such an f, constant first; empty unless it was wanted.
    pub minimal_polynomial: Vector,
    /// Whether no other f of that degree fits.
    pub unique: bool,
    /// The equations checked, minus L.
    pub surplus: i64,
    /// The complexity after each term, if it was wanted.
    pub profile: Option<Vec<usize>>,
    /// The monic irreducible factors of f with their multiplicities, by degree, if they were wanted.
    pub factors: Option<Vec<(Vector, usize)>>,
    /// The eventual period of the sequences that f continues, if it was wanted.
    pub period: Option<Number>,
    /// Whether f is irreducible and its roots generate all nonzero elements of their field, if that was wanted.
    pub primitive: Option<bool>,
}

impl Problem {
    /// The problem for one or more nonempty sequences.
    pub fn new(sequences: Vec<Vector>) -> Self {
        Self { sequences, algorithm: Algorithm::Auto, want: smallvec![Want::MinimalPolynomial] }
    }

    /// Chooses the algorithm. Modulo a composite number there is only one.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Wants exactly these parts, beside the complexity, the uniqueness and the surplus.
    #[must_use]
    pub fn with_want(self, want: impl IntoIterator<Item = Want>) -> Self {
        Self { want: want.into_iter().collect(), ..self }
    }

    /// Wants this part too.
    #[must_use]
    pub fn also(mut self, want: Want) -> Self {
        self.want.push(want);
        self
    }

    /// Adds [`Want::Profile`] to what is wanted, or takes it away.
    #[must_use]
    #[deprecated(since = "0.2.0", note = "use `also(Want::Profile)`")]
    pub fn with_profile(mut self, profile: bool) -> Self {
        self.want.retain(|want| *want != Want::Profile);
        if profile { self.also(Want::Profile) } else { self }
    }

    /// The sequences as they were given.
    pub fn sequences(&self) -> &[Vector] {
        &self.sequences
    }

    /// Finds the recurrence.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        let field = checked_field(&self.sequences, control)?;
        if self.wants(Want::Profile) && self.sequences.len() > 1 {
            return Err(Error::input(format!("the profile needs one sequence, not {}", self.sequences.len())));
        }
        let needs_period = self.wants(Want::Period) || self.wants(Want::Primitive);
        if needs_period && (field.is_rationals() || !field.is_field()) {
            return Err(Error::unsupported(format!("period and primitive need a finite field, which {field} is not")));
        }
        let needs_factors = needs_period || self.wants(Want::Factors);
        if needs_factors {
            field.require_field("factoring")?;
        }
        let mut answer = self.recurrence(field, needs_factors || self.wants(Want::MinimalPolynomial), control)?;
        if needs_factors {
            let factors = factors(&answer.minimal_polynomial, control)?;
            answer.period = self.wants(Want::Period).then(|| period(field, &factors, control)).transpose()?;
            answer.primitive = self.wants(Want::Primitive).then(|| is_primitive(&factors, control)).transpose()?;
            answer.factors = self.wants(Want::Factors).then_some(factors);
        }
        if !self.wants(Want::MinimalPolynomial) {
            answer.minimal_polynomial = Vector::new(field);
        }
        Ok(answer)
    }

    fn wants(&self, part: Want) -> bool {
        self.want.contains(&part)
    }

    fn recurrence(&self, own: &Field, needs_polynomial: bool, control: &Control) -> Result<Answer> {
        let counts: SmallVec<[usize; 1]> = self.sequences.iter().map(Vector::len).collect();
        let has_profile = self.wants(Want::Profile);
        if !own.is_field() {
            let Shortest { polynomial, unique, profile } = composite::shortest(own, &self.sequences, control)?;
            let answer = Answer::plain(polynomial.len() - 1, polynomial, unique, &counts);
            return Ok(Answer { profile: has_profile.then_some(profile), ..answer });
        }
        with_field!(
            own,
            |field| {
                let register = register(field, &values(field, &self.sequences), self.algorithm, control)?;
                Ok(Answer::new(own, &register, &counts, has_profile))
            },
            rationals => {
                let sequences = values(&Rationals, &self.sequences);
                if !needs_polynomial && !has_profile {
                    let lengths = rational::lengths(&sequences, self.algorithm, control)?;
                    let unique = lengths.is_unique(counts.iter().copied());
                    return Ok(Answer::plain(lengths.complexity, Vector::new(own), unique, &counts));
                }
                let also = if has_profile { Also::Profile } else { Also::Nothing };
                let register = rational::register(&sequences, self.algorithm, also, control)?;
                Ok(Answer::new(own, &register, &counts, has_profile))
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
        let lengths = &register.lengths;
        let polynomial = Vector::wrap(field, register.minimal_polynomial());
        let answer = Self::plain(lengths.complexity, polynomial, lengths.is_unique(counts.iter().copied()), counts);
        Self { profile: profile.then(|| lengths.profile().collect()), ..answer }
    }

    /// `counts` are the lengths of the sequences.
    fn plain(linear_complexity: usize, minimal_polynomial: Vector, unique: bool, counts: &[usize]) -> Self {
        let equations: usize = counts.iter().map(|count| count.saturating_sub(linear_complexity)).sum();
        Self {
            linear_complexity,
            minimal_polynomial,
            unique,
            surplus: equations as i64 - linear_complexity as i64,
            profile: None,
            factors: None,
            period: None,
            primitive: None,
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
