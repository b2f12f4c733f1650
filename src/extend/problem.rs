//! What is known, what is wanted, and the answer.

use super::wanted::Wanted;
use crate::array::{self, Table, Verdict, check_vector};
use crate::sort::Arrange;
use crate::{Error, Number, Polynomial, Result, Ring, Term, Vector};

/// Relations, known entries, and the indices at which entries are wanted.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) ring: Ring,
    pub(super) relations: Vec<Polynomial>,
    pub(super) known: Vec<Table>,
    pub(super) is_vector: bool,
    pub(super) source: Source,
    pub(super) wanted: Wanted,
}

/// Where the relations come from, and so what is asked of them.
#[derive(Clone, Debug)]
pub(super) enum Source {
    /// They must be a Gröbner basis that the known entries obey.
    Given,
    /// A consistent answer, which data may yet leave open.
    Consistent { unique: bool },
    /// An inconsistent answer, with this many confirmed relations first.
    Inconsistent { confirmed: usize },
    /// The known entries are one period, and no relation is needed.
    Period,
}

/// The entries wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// For each array of the vector, its entry at each index.
    pub values: Vec<Vector>,
    /// Why the values are a guess, if they rest on relations that the data do not determine.
    pub warning: Option<String>,
    pub(crate) is_vector: bool,
}

impl Problem {
    /// Extends one array. The relations are a Gröbner basis for the ring's order, reduced or not.
    ///
    /// If its staircase is finite, the entries on it must be known. If it is infinite, as for Pascal's rule, those
    /// must be known that the wanted entries depend on.
    pub fn new(ring: &Ring, relations: Vec<Polynomial>, known: Table) -> Self {
        Self { is_vector: false, ..Self::vector(ring, relations, vec![known]) }
    }

    /// Extends a vector of arrays of one shape, by a Gröbner basis of a module.
    pub fn vector(ring: &Ring, relations: Vec<Polynomial>, known: Vec<Table>) -> Self {
        Self { ring: ring.clone(), relations, known, is_vector: true, source: Source::Given, wanted: Wanted::default() }
    }

    /// Extends a sequence by the recurrence with these coefficients, constant first.
    pub fn sequence(recurrence: &Vector, terms: &Vector) -> Self {
        let ring = Ring::standard(recurrence.field(), 1);
        let powers = (0..recurrence.len()).map(|exponent| Term::new(&[exponent as u32], 0)).collect();
        let relation = Polynomial::new(powers, recurrence, ring.order()).expect("one power for each coefficient");
        Self::new(&ring, vec![relation], Table::new(&[terms.len()], terms.clone()).expect("one row"))
    }

    /// Extends one of the arrays or vectors of `problem`, counted from 0, by the relations found for it.
    ///
    /// If they are not consistent, each entry comes from the best supported relation that applies. The answer has a
    /// warning unless the data determine all the relations used.
    pub fn from_answer(problem: &array::Problem, answer: &array::Answer, which: usize) -> Result<Self> {
        let known = problem.vectors.get(which).ok_or_else(|| Error::input(format!("there is no array {which}")))?;
        if answer.ring != problem.ring || answer.rank != problem.rank {
            return Err(Error::input("the answer belongs to another problem"));
        }
        let mut relations: Vec<_> = answer.relations.iter().zip(&answer.evidence).collect();
        relations.arrange_by_key(|(_, evidence)| evidence.verdict as u8);
        let confirmed = relations.partition_point(|(_, evidence)| evidence.verdict == Verdict::Confirmed);
        let source = match (problem.periodic, answer.consistent) {
            (true, _) => Source::Period,
            (_, true) => Source::Consistent { unique: answer.unique },
            (_, false) => Source::Inconsistent { confirmed },
        };
        let relations = relations.into_iter().map(|(relation, _)| relation.clone()).collect();
        Ok(Self { source, is_vector: problem.rank.is_some(), ..Self::vector(&problem.ring, relations, known.clone()) })
    }

    /// Wants the entries at these indices.
    #[must_use]
    pub fn at(self, indices: impl IntoIterator<Item = Vec<u64>>) -> Self {
        Self { wanted: Wanted::Indices(indices.into_iter().collect()), ..self }
    }

    /// Wants the entries at indices of any size, each a list of whole numbers. They may be negative along an
    /// axis on which the relations can run backwards.
    #[must_use]
    pub fn at_integers(self, indices: impl IntoIterator<Item = Vec<Number>>) -> Self {
        Self { wanted: Wanted::Integers(indices.into_iter().collect()), ..self }
    }

    /// Wants the entries of a box within 2^63 of the origin, with the last index running fastest.
    #[must_use]
    pub fn block(self, start: &[u64], extents: &[usize]) -> Self {
        Self { wanted: Wanted::Block { start: start.to_vec(), extents: extents.to_vec() }, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let place = if self.is_vector { "vectors" } else { "array" };
        check_vector(&self.ring, &self.known).map_err(|error| error.at(place))?;
        if matches!(self.source, Source::Period) && (self.known[0].is_empty() || !self.known[0].is_box()) {
            return Err(Error::input("a period must be a full box").at(place));
        }
        let fits =
            |term: &Term| term.exponents.len() == self.ring.order().variables() && term.component() < self.known.len();
        let is_stranger = |relation: &Polynomial| {
            relation.coefficients.field() != self.ring.field()
                || !relation.terms.iter().all(fits)
                || !relation.terms.is_sorted_by(|a, b| self.ring.order().compare(a, b).is_gt())
        };
        if let Some(number) = self.relations.iter().position(is_stranger) {
            return Err(Error::input(format!("relations[{number}]: it was made for another ring, or more arrays")));
        }
        let is_stuck = |relation: &Polynomial| relation.coefficients.get(0).is_some_and(|c| c.inverse().is_none());
        match self.relations.iter().position(is_stuck) {
            Some(number) => Err(Error::input(format!(
                "relations[{number}]: its leading coefficient has no inverse in {}, so it does not determine an entry",
                self.ring.field()
            ))),
            None => Ok(()),
        }
    }
}
