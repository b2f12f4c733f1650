//! What a guess returns.

use std::str::FromStr;

use crate::error::choose;
use crate::{Error, Result, Vector};

/// A part of the [`Answer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// [`Answer::recurrence`].
    Recurrence,
    /// [`Answer::smaller_recurrence`].
    SmallerRecurrence,
    /// [`Answer::differential_equation`].
    DifferentialEquation,
    /// [`Answer::algebraic_equation`].
    AlgebraicEquation,
    /// [`Answer::ruled_out`], in JSON. The typed answer always has it.
    RuledOut,
}

impl Want {
    pub(crate) const KEYS: [(&str, Self); 5] = [
        ("recurrence", Self::Recurrence),
        ("smaller_recurrence", Self::SmallerRecurrence),
        ("differential_equation", Self::DifferentialEquation),
        ("algebraic_equation", Self::AlgebraicEquation),
        ("ruled_out", Self::RuledOut),
    ];

    /// The key in a request.
    pub fn key(self) -> &'static str {
        Self::KEYS.iter().find(|(_, part)| *part == self).expect("each has one").0
    }
}

impl FromStr for Want {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("answer", name, &Self::KEYS)
    }
}

/// The three kinds of equation, each with polynomial coefficients p_0 to p_r.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// p_0(n) a(n) + ... + p_r(n) a(n+r) = 0.
    Recurrence,
    /// p_0(x) f + p_1(x) f' + ... = 0, for the generating function f.
    Differential,
    /// p_0(x) + p_1(x) f + ... + p_r(x) f^r = 0.
    Algebraic,
}

/// What confirms an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The terms determine it, with some to spare.
    Linear,
    /// It is a right factor of an equation of higher order that they so determine.
    Gcd,
    /// The terms are too few for that. Lattice reduction found it without the last of them, which it predicts.
    Lattice,
    /// The terms are too few for that, but confirm an algebraic equation, and the series that solves it obeys this.
    Algebraic,
}

impl Method {
    /// The name that JSON answers use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Gcd => "gcd",
            Self::Lattice => "lattice",
            Self::Algebraic => "algebraic",
        }
    }
}

/// An equation that the terms confirm. `Display` gives its left side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// What the coefficients multiply.
    pub kind: Kind,
    /// p_0 to p_r, each constant first, with no common factor. Over QQ they are integers, and p_r leads with a positive
    /// one. Over a finite field p_r is monic.
    pub coefficients: Vec<Vector>,
    /// A recurrence holds for every n from this one on. For the other kinds it is the offset.
    pub from: i64,
    /// The indices of the given terms that the equation leaves free, and from which it determines the others.
    pub initial: Vec<i64>,
    /// The terms to spare, in the sense of the method.
    pub surplus: usize,
    /// What confirms it.
    pub method: Method,
}

impl Equation {
    /// r, the highest shift, derivative or power.
    pub fn order(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// The highest degree of a coefficient.
    pub fn degree(&self) -> usize {
        self.coefficients.iter().map(Vector::len).max().unwrap_or(0).saturating_sub(1)
    }
}

/// What a search that found nothing has proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// The equation that was sought.
    pub kind: Kind,
    /// Pairs of an order and a degree, by ascending order. No equation within both bounds of a pair holds on all terms.
    pub shapes: Vec<(usize, usize)>,
    /// How many terms it solved for equations in. Constant coefficients are sought in more.
    pub terms: usize,
    /// The highest order that it tried, constant coefficients aside.
    pub order: usize,
    /// False if the default bounds stopped it before the terms ran out.
    pub complete: bool,
}

/// The equations of a sequence. Each is `None` unless it was [wanted](Want) and the terms confirm it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The recurrence of least order.
    pub recurrence: Option<Equation>,
    /// One of higher order with at most three quarters of its coefficients.
    pub smaller_recurrence: Option<Equation>,
    /// The homogeneous linear differential equation of least order.
    pub differential_equation: Option<Equation>,
    /// The minimal polynomial of the generating function.
    pub algebraic_equation: Option<Equation>,
    /// One for each kind that was sought and not found.
    pub ruled_out: Vec<Search>,
    pub(crate) wanted: Vec<Want>,
}
