//! The relations of a table, and how far its entries support them.

use std::fmt;

use crate::{Polynomial, Ring, Term};

/// The result of walking the terms upward, skipping multiples of the leading terms found.
///
/// Take the shifts at which a term and all the staircase terms before it land on known entries. If there its entries
/// are a combination of theirs, it leads a relation. Otherwise it joins the staircase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The ring that the relations lie in.
    pub ring: Ring,
    /// For vectors, the number of components of each relation.
    pub rank: Option<usize>,
    /// Monic, reduced, and by ascending leading term.
    pub relations: Vec<Polynomial>,
    /// The terms that lead no relation, ascending.
    pub staircase: Vec<Term>,
    /// The size of the staircase.
    pub linear_complexity: usize,
    /// Every relation is determined by the data.
    pub unique: bool,
    /// The relations are a Gröbner basis, and regenerate every known entry from those on the staircase.
    pub consistent: bool,
    /// One for each relation.
    pub evidence: Vec<Evidence>,
}

/// How far the data support one relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence {
    /// The number of shifts at which the walk checked it.
    pub shifts: usize,
    /// The number of its coefficients that had to be found: the staircase terms below its leading term.
    pub unknowns: usize,
    /// What that amounts to.
    pub verdict: Verdict,
}

impl Evidence {
    /// Shifts checked minus unknown coefficients.
    pub fn surplus(&self) -> i64 {
        self.shifts as i64 - self.unknowns as i64
    }
}

/// Tells the relations of an array from those that only reflect the edge of its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Determined with shifts to spare, and true wherever its own terms land on known entries.
    Confirmed,
    /// Determined, but with no shift to spare: any entries would have given such a relation.
    Fitted,
    /// Other coefficients fit as well.
    Undetermined,
    /// Determined, but false at a shift that the walk left out because some staircase term leaves the table there.
    Contradicted,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Confirmed => "confirmed",
            Self::Fitted => "fitted",
            Self::Undetermined => "undetermined",
            Self::Contradicted => "contradicted",
        })
    }
}
