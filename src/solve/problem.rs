//! Recurrences with their initial values.

use dashu_int::{IBig, UBig};

use super::growth::Growth;
use crate::multivariate::rational::{Poly, PolyRing};
use crate::system::Names;
use crate::{Control, Field};

/// A whole number, or an index plus one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Argument {
    pub(crate) index: Option<usize>,
    pub(crate) offset: IBig,
}

/// A function with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Unknown {
    pub(crate) function: usize,
    pub(crate) arguments: Vec<Argument>,
}

impl Unknown {
    /// Whether each argument is its own index, shifted.
    pub(crate) fn is_shifted(&self) -> bool {
        self.arguments.iter().enumerate().all(|(position, argument)| argument.index == Some(position))
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.arguments.iter().all(|argument| argument.index.is_none())
    }
}

/// The product of its three parts.
#[derive(Clone, Debug)]
pub(crate) struct Summand {
    pub(crate) coefficient: Poly,
    pub(crate) growth: Growth,
    pub(crate) unknown: Option<Unknown>,
}

/// The least and the greatest value of an index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bounds {
    pub(crate) least: Option<IBig>,
    pub(crate) greatest: Option<IBig>,
}

impl Bounds {
    pub(super) fn contains(&self, value: &IBig) -> bool {
        self.least.as_ref().is_none_or(|least| least <= value)
            && self.greatest.as_ref().is_none_or(|greatest| value <= greatest)
    }

    pub(crate) fn narrow(&mut self, other: &Self) {
        other.least.iter().for_each(|least| self.raise(least.clone()));
        other.greatest.iter().for_each(|greatest| self.lower(greatest.clone()));
    }

    /// The greatest value, if it is negative and there is no least, as in `k < 0`.
    pub(super) fn negative_end(&self) -> Option<&IBig> {
        self.greatest.as_ref().filter(|greatest| self.least.is_none() && **greatest < IBig::ZERO)
    }

    pub(crate) fn raise(&mut self, least: IBig) {
        self.least = self.least.take().max(Some(least));
    }

    pub(crate) fn lower(&mut self, greatest: IBig) {
        self.greatest = self.greatest.take().into_iter().chain([greatest]).min();
    }
}

/// A sum over a denominator. As an equation it is zero, and says nothing where it is not defined.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub(crate) summands: Vec<Summand>,
    pub(crate) denominator: Poly,
    /// The terms of a recurrence as it was written. One whose coefficient vanishes still decides where it holds.
    pub(crate) written: Vec<Unknown>,
    /// For each index.
    pub(crate) bounds: Vec<Bounds>,
    /// What an error calls it.
    pub(crate) place: String,
}

impl Equation {
    /// One value of a function of one index.
    pub(super) fn value(function: usize, index: IBig) -> Self {
        let unknown = Unknown { function, arguments: vec![Argument { index: None, offset: index }] };
        Self::new(
            vec![Summand { coefficient: Poly::one(), growth: Growth::default(), unknown: Some(unknown) }],
            "terms",
        )
    }

    /// In one index.
    pub(super) fn new(summands: Vec<Summand>, place: &str) -> Self {
        let bounds = vec![Bounds::default()];
        Self { summands, denominator: Poly::one(), written: Vec::new(), bounds, place: place.into() }
    }

    pub(crate) fn unknowns(&self) -> impl Iterator<Item = &Unknown> + Clone {
        self.summands.iter().filter_map(|summand| summand.unknown.as_ref())
    }

    /// What its terms, as written, have in one position, less the index.
    pub(super) fn offsets(&self, position: usize) -> impl Iterator<Item = &IBig> + Clone {
        self.unknowns().chain(&self.written).map(move |unknown| &unknown.arguments[position].offset)
    }

    /// The least of those, if its terms have all vanished.
    pub(super) fn vanished_start(&self, position: usize) -> Option<&IBig> {
        let least = self.offsets(position).min()?;
        self.unknowns().all(|unknown| unknown.arguments[position].offset > *least).then_some(least)
    }
}

/// Polynomials have integer coefficients in every field. Their variables are the indices, the parameters, and a
/// [spare](Self::spare) one.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) names: Names,
    pub(crate) field: Field,
    /// Each has an unknown, and all its unknowns are [shifted](Unknown::is_shifted).
    pub(crate) recurrences: Vec<Equation>,
    /// Values and boundaries.
    pub(crate) initial: Vec<Equation>,
}

impl Problem {
    pub(crate) fn indices(&self) -> usize {
        self.names.indices.len()
    }

    /// The variable of characteristic polynomials and their roots.
    pub(crate) fn spare(&self) -> usize {
        self.indices() + self.names.parameters.len()
    }

    /// The names of all the variables, with this for the spare one.
    pub(crate) fn names_with(&self, spare: &str) -> Names {
        let mut names = self.names.clone();
        names.parameters.push(spare.into());
        names
    }

    pub(crate) fn integers<'a>(&self, control: &'a Control) -> PolyRing<'a> {
        PolyRing::new(self.spare() + 1, &UBig::ZERO, control)
    }

    /// In one index: the least at which a value is given, or else 0.
    pub(super) fn base(&self) -> IBig {
        self.initial.iter().flat_map(|equation| equation.offsets(0)).min().cloned().unwrap_or_default()
    }
}
