//! A checked system.

use std::str::FromStr;

use dashu_int::UBig;

use super::{Expression, JanetTree, Ranker, Term, sampled};
use crate::error::choose;
use crate::multivariate::rational::{Layout, PolyRing};
use crate::{Control, Error, Result};

/// How a system is solved. The answer is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whichever suits the system.
    #[default]
    Auto,
    /// Gerdt's algorithm, on exact coefficients.
    JanetLike,
    /// Elimination at numeric points modulo primes, from which only the answer is reconstructed.
    Sampled,
    /// Buchberger's algorithm with no criterion: slow, but with no random choice that the answer depends on.
    PlainBuchberger,
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose(
            "algorithm",
            name,
            &[
                ("auto", Self::Auto),
                ("janet-like", Self::JanetLike),
                ("sampled", Self::Sampled),
                ("plain-buchberger", Self::PlainBuchberger),
            ],
        )
    }
}

/// A part of the [`Answer`](super::Answer). The first four are computed by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// [`Answer::janet_like_basis`](super::Answer::janet_like_basis).
    JanetLikeBasis,
    /// [`Answer::groebner_basis`](super::Answer::groebner_basis).
    GroebnerBasis,
    /// [`Answer::masters`](super::Answer::masters).
    Masters,
    /// [`Answer::reduced`](super::Answer::reduced).
    Reduced,
    /// [`Answer::janet_basis`](super::Answer::janet_basis).
    JanetBasis,
    /// [`Answer::hilbert_series`](super::Answer::hilbert_series).
    HilbertSeries,
    /// [`Answer::cofactors`](super::Answer::cofactors).
    Cofactors,
    /// [`Answer::divisors`](super::Answer::divisors).
    Divisors,
    /// [`recurrence::Answer::closed_forms`](crate::recurrence::Answer::closed_forms).
    ClosedForms,
}

impl Want {
    pub(crate) const DEFAULT: [Self; 4] = [Self::JanetLikeBasis, Self::GroebnerBasis, Self::Masters, Self::Reduced];
    pub(crate) const KEYS: [(&str, Self); 9] = [
        ("janet_like_basis", Self::JanetLikeBasis),
        ("groebner_basis", Self::GroebnerBasis),
        ("masters", Self::Masters),
        ("reduced", Self::Reduced),
        ("janet_basis", Self::JanetBasis),
        ("hilbert_series", Self::HilbertSeries),
        ("cofactors", Self::Cofactors),
        ("divisors", Self::Divisors),
        ("closed_forms", Self::ClosedForms),
    ];
}

impl FromStr for Want {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("answer", name, &Self::KEYS)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Names {
    pub(crate) indices: Vec<String>,
    pub(crate) functions: Vec<String>,
    pub(crate) parameters: Vec<String>,
    /// How coefficients are packed, if not in the first layout for so many variables.
    pub(crate) widened: Option<Layout>,
}

impl Names {
    pub(crate) fn new(indices: Vec<String>, functions: Vec<String>, parameters: Vec<String>) -> Self {
        Self { indices, functions, parameters, widened: None }
    }

    pub(crate) fn layout(&self) -> Layout {
        self.widened.unwrap_or_else(|| Layout::new(self.indices.len() + self.parameters.len()))
    }

    pub(crate) fn with_layout(&self, layout: Layout) -> Self {
        Self { widened: Some(layout).filter(|layout| !layout.is_first()), ..self.clone() }
    }

    /// The variables of the coefficients.
    pub(crate) fn variables(&self) -> Vec<String> {
        [&self.indices[..], &self.parameters].concat()
    }
}

/// A system that is ready to solve, from [`Definition::check`](super::Definition::check).
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    pub(crate) names: Names,
    pub(crate) characteristic: UBig,
    pub(crate) ranker: Ranker,
    pub(crate) invertible: bool,
    /// With no negative shift. Those that say nothing are empty, so that the others keep their numbers.
    pub(crate) equations: Vec<Expression>,
    pub(crate) reduce: Vec<Expression>,
    pub(crate) algorithm: Algorithm,
    pub(crate) wanted: Vec<Want>,
    pub(crate) sampling: sampled::Options,
}

impl Problem {
    /// Chooses the algorithm.
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Computes just these parts of the answer.
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        Self { wanted: parts.into_iter().collect(), ..self }
    }

    /// Computes this part of the answer too.
    pub fn also(mut self, part: Want) -> Self {
        self.wanted.push(part);
        self
    }

    pub(crate) fn wants(&self, part: Want) -> bool {
        self.wanted.contains(&part)
    }

    pub(super) fn has_constant_coefficients(&self) -> bool {
        self.equations.iter().all(Expression::has_constant_coefficients)
    }

    pub(crate) fn ring<'a>(&self, control: &'a Control) -> PolyRing<'a> {
        PolyRing::of_layout(self.names.layout(), &self.characteristic, control)
    }

    /// The leading terms of the wanted bases that the reduced Gröbner basis lacks.
    pub(crate) fn extra_leads(&self, tree: &JanetTree, control: &Control) -> Result<Vec<Term>> {
        if !self.wants(Want::JanetLikeBasis) && !self.wants(Want::JanetBasis) {
            return Ok(Vec::new());
        }
        let mut leads = tree.leads(self.wants(Want::JanetBasis), control)?;
        leads.retain(|lead| {
            let mut lower = lead.clone();
            (0..lead.shift.len()).any(|index| {
                lower.shift.copy_from_slice(&lead.shift);
                lower.shift[index] -= 1;
                tree.divisor(&lower).is_some()
            })
        });
        Ok(leads)
    }
}
