//! The recurrences of a table, with coefficients that are polynomials in its indices.

mod implied;
mod relation;
mod search;

use dashu_int::IBig;

use self::relation::{Grid, Relation};
use self::search::Bounds;
use super::problem::check_offset;
use super::rational::{self, Reduction, at_lucky_prime};
use crate::array::Table;
use crate::field::{Rationals, SmallPrime, Stored, with_finite_field};
use crate::multivariate::check_names;
use crate::multivariate::rational::Layout;
use crate::system::{Expression, Names};
use crate::{Control, Error, Field, Result, check_memory};

/// A table over QQ or GF(p), whose recurrences are sought.
#[derive(Clone, Debug)]
#[must_use]
pub struct TableProblem {
    table: Table,
    offset: Vec<i64>,
    indices: Vec<String>,
    max_order: Option<usize>,
    max_degree: Option<usize>,
}

/// The recurrences that a table confirms, none of which follows from the others.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableAnswer {
    /// The fewest entries at the far edges of the table that one of the equations predicts; 0 if there are none.
    pub predicted: usize,
    /// The highest shift that the entries and the bounds allowed to try.
    pub order: usize,
    /// The same for the total degree of the coefficients.
    pub degree: usize,
    pub(crate) field: Field,
    pub(crate) names: Names,
    pub(crate) equations: Vec<Expression>,
}

impl TableAnswer {
    /// The names of the indices in the equations.
    pub fn indices(&self) -> &[String] {
        &self.names.indices
    }
}

impl TableProblem {
    /// The problem for a table whose indices start at 0, and are called n, k, l and m, or n1, n2, ... if they are more.
    pub fn new(table: Table) -> Self {
        let dimension = table.dimension();
        let indices = match ["n", "k", "l", "m"].get(..dimension) {
            Some(names) => names.iter().map(|&name| name.into()).collect(),
            None => (1..=dimension).map(|number| format!("n{number}")).collect(),
        };
        Self { table, offset: vec![0; dimension], indices, max_order: None, max_degree: None }
    }

    /// The indices of the first entry.
    pub fn with_offset(self, offset: Vec<i64>) -> Self {
        Self { offset, ..self }
    }

    /// Names the indices.
    pub fn with_indices(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { indices: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// The highest shift of an index; 4 by default.
    pub fn with_max_order(self, order: usize) -> Self {
        Self { max_order: Some(order), ..self }
    }

    /// The highest total degree of a coefficient; 6 by default.
    pub fn with_max_degree(self, degree: usize) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Searches, and returns the equations that the entries confirm.
    pub fn solve(&self, control: &Control) -> Result<TableAnswer> {
        self.check()?;
        let own = self.table.entries().field();
        let grid = Grid::new(&self.table, &self.offset);
        let mut bounds = Bounds::new(own, self.max_order, self.max_degree);
        let relations = with_finite_field!(
            own,
            |field| {
                let relations = search::relations(field, &grid, &self.table.entries().values_in(field), &mut bounds, control)?;
                let integers = |relation: &Relation<_>| {
                    relation.with(relation.coefficients.iter().map(|c| Stored::code(c).numerator().clone()).collect())
                };
                relations.iter().map(integers).collect()
            },
            rationals => self.over_rationals(&grid, &mut bounds, control)?
        );
        let names = Names::new(self.indices.clone(), vec!["a".into()], Vec::new());
        let kept = implied::independent(&relations, &names, &own.characteristic(), control)?;
        Ok(TableAnswer {
            predicted: kept.iter().map(|(number, _)| relations[*number].predicted).min().unwrap_or(0),
            order: bounds.tried_order,
            degree: bounds.tried_degree,
            field: own.clone(),
            names,
            equations: kept.into_iter().map(|(_, equation)| equation).collect(),
        })
    }

    fn check(&self) -> Result<()> {
        /// For an entry's index, and its place in the lists of conditions.
        const ENTRY_BYTES: usize = 160;
        let (field, dimension) = (self.table.entries().field(), self.table.dimension());
        field.require_field("guess")?;
        if field.degree() > 1 {
            return Err(Error::unsupported(format!("field: a table's equations are over QQ or GF(p), not {field}")));
        }
        if self.table.is_empty() {
            return Err(Error::input("array: there are no entries"));
        }
        if dimension > Layout::MAX_VARIABLES {
            return Err(Error::limit(format!("array: more than {} indices", Layout::MAX_VARIABLES)));
        }
        for (key, count) in [("offset", self.offset.len()), ("variables", self.indices.len())] {
            if count != dimension {
                return Err(Error::input(format!("{key}: give one for each of the {dimension} indices, not {count}")));
            }
        }
        self.offset.iter().try_for_each(|&offset| check_offset(offset))?;
        check_names(&self.indices, field).map_err(|error| error.at("variables"))?;
        if self.indices.iter().any(|name| name == "a") {
            return Err(Error::input("variables: \"a\" names the table; give the index another name"));
        }
        check_memory(self.table.len().saturating_mul(ENTRY_BYTES))
    }

    fn over_rationals(&self, grid: &Grid, bounds: &mut Bounds, control: &Control) -> Result<Vec<Relation<IBig>>> {
        let entries = self.table.entries().values(&Rationals);
        at_lucky_prime(entries, control, &mut |prime, images| {
            let mut lifted = Vec::new();
            for relation in search::relations(prime, grid, images, bounds, control)? {
                let reduce =
                    |prime: &SmallPrime| -> Result<Reduction> { relation.reduction(prime, grid, entries, control) };
                let holds = |lists: &[Vec<IBig>]| relation.with(lists[0].clone()).holds(grid, entries, control);
                let Some(mut lists) = rational::lift(prime.modulus().into(), &reduce, &holds, control)? else {
                    return Ok(None);
                };
                lifted.push(relation.with(lists.remove(0)));
            }
            Ok(Some(lifted))
        })
    }
}
