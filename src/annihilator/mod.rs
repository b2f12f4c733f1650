//! Norton's annihilator ideal of a sequence: a homogeneous ideal in x and z, under `grlex` with x > z.
//!
//! The sequence s_0, ..., s_(n-1) is the inverse form with the terms s_i x^-i z^(i+1-n). See Norton, "On the
//! annihilator ideal of an inverse form".
//!
//! ```
//! use recurra::{Control, Field, Vector, annihilator::Problem};
//!
//! let terms = Vector::from_words(&Field::rationals(), &[2, 1, 2])?;
//! let answer = Problem::new(vec![terms]).solve(&Control::new())?;
//! let basis: Vec<String> = answer.groebner_basis.iter().flatten().map(ToString::to_string).collect();
//! assert_eq!(basis, ["x*z - (1/2)*z^2", "x^2 - z^2", "z^3"]);
//! # Ok::<(), recurra::Error>(())
//! ```

mod forms;
mod ideal;

use self::ideal::Solver;
use crate::field::with_field;
use crate::sequence::{Algorithm, checked_field};
use crate::{Control, Element, Error, Result, Vector};

/// A homogeneous polynomial in x and z.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Form {
    /// The total degree.
    pub degree: usize,
    /// At i the coefficient of x^i z^(degree - i), up to the last that is not zero.
    pub coefficients: Vector,
}

/// A part of the [`Answer`] that is computed only if asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// The reduced Gröbner basis, whose size is quadratic in the complexity.
    GroebnerBasis,
    /// The viable pair, and with it the auxiliary polynomial. It needs a single sequence.
    ViablePair,
    /// A minimal Gröbner basis; for a single sequence, also the form and degree vectors.
    MinimalBasis,
    /// The syzygies of that basis.
    Syzygies,
    /// Each step of Algorithm 6.2. It needs a single sequence.
    Steps,
}

/// The former name of [`Want`].
#[doc(hidden)]
pub use Want as Part;

/// One sequence, or several whose ideals are intersected.
#[derive(Clone, Debug)]
pub struct Problem {
    sequences: Vec<Vector>,
    algorithm: Algorithm,
    parts: Vec<Want>,
}

/// The ideal. Bases are monic, and sorted by ascending leading term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The dimension of the quotient.
    pub dimension: u64,
    /// The reduced Gröbner basis.
    pub groebner_basis: Option<Vec<Form>>,
    /// Two generators, of which z divides only the second; (1, 0) if all the terms are zero. With z = 1 they are a
    /// minimal polynomial and its auxiliary polynomial.
    pub viable_pair: Option<[Form; 2]>,
    /// The form vector, sorted. For several sequences, the reduced basis.
    pub minimal_basis: Option<Vec<Form>>,
    /// The viable pair, then the earlier minimal polynomials times powers of z.
    pub form_vector: Option<Vec<Form>>,
    /// For each form in the form vector, the total degree of the inverse form that it was made for.
    pub degree_vector: Option<Vec<i64>>,
    /// A basis of the syzygies of `minimal_basis`: each is its nonzero entries, with their positions.
    pub syzygies: Option<Vec<Vec<(usize, Form)>>>,
    /// One for each term.
    pub steps: Option<Vec<Step>>,
}

/// The state of Algorithm 6.2 after a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The term's discrepancy, over that of the second form.
    pub q: Element,
    /// The degree of the second form less that of the first.
    pub d: i64,
    /// Whether the term raised the degree of the first form.
    pub grew: bool,
    /// The viable pair.
    pub pair: [Form; 2],
}

impl Problem {
    /// Asks for the dimension and the reduced Gröbner basis.
    pub fn new(sequences: Vec<Vector>) -> Self {
        Self { sequences, algorithm: Algorithm::Auto, parts: vec![Want::GroebnerBasis] }
    }

    /// Chooses the algorithm that finds the generators.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Asks for the dimension and exactly these parts.
    #[must_use]
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        Self { parts: parts.into_iter().collect(), ..self }
    }

    /// Asks for this part too.
    #[must_use]
    pub fn also(mut self, part: Want) -> Self {
        self.parts.push(part);
        self
    }

    /// The former name of [`with_want`](Self::with_want).
    #[must_use]
    #[deprecated(since = "0.2.0", note = "use `with_want`")]
    pub fn with_parts(self, parts: &[Want]) -> Self {
        self.with_want(parts.iter().copied())
    }

    /// The sequences as they were given.
    pub fn sequences(&self) -> &[Vector] {
        &self.sequences
    }

    /// Finds the ideal.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        let solver = Solver { problem: self, field: checked_field(&self.sequences, control)?, control };
        solver.field.require_field("the annihilator")?;
        let count = self.sequences.len();
        if count > 1 && self.parts.iter().any(|part| matches!(part, Want::ViablePair | Want::Steps)) {
            return Err(Error::input(format!(
                "the viable pair, its auxiliary polynomial and its steps need one sequence, not {count}"
            )));
        }
        with_field!(solver.field, |field| solver.finite(field), rationals => solver.rational())
    }
}
