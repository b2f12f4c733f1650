//! Monomial orders.

use std::cmp::Ordering;

use super::{Term, Weighing};
use crate::{Error, Result};

/// A monomial order on a fixed number of variables. Terms of a module compare by monomial, and then the later
/// component is greater.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub(crate) kind: OrderKind,
    /// The variables, greatest first.
    pub(crate) precedence: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum OrderKind {
    Lex,
    Grlex,
    Grevlex,
    /// Row by row, then `Lex`.
    Weights(Vec<Vec<i64>>),
    /// One that may look at components early. No caller outside the crate gets it.
    Weighed(Box<Weighing>),
}

impl Order {
    fn new(kind: OrderKind, variables: usize) -> Self {
        Self { kind, precedence: (0..variables).collect() }
    }

    /// Lexicographic, the first variable greatest.
    pub fn lex(variables: usize) -> Self {
        Self::new(OrderKind::Lex, variables)
    }

    /// By total degree, then lexicographic.
    pub fn grlex(variables: usize) -> Self {
        Self::new(OrderKind::Grlex, variables)
    }

    /// By total degree, then reverse lexicographic.
    pub fn grevlex(variables: usize) -> Self {
        Self::new(OrderKind::Grevlex, variables)
    }

    /// Compares by each row of weights in turn, then lexicographically.
    pub fn weights(variables: usize, rows: Vec<Vec<i64>>) -> Result<Self> {
        if let Some(row) = rows.iter().position(|row| row.len() != variables) {
            return Err(Error::input(format!("row {row} has {} weights for {variables} variables", rows[row].len())));
        }
        let first_weight = |variable: usize| rows.iter().map(|row| row[variable]).find(|&weight| weight != 0);
        if let Some(column) = (0..variables).find(|&variable| first_weight(variable).is_some_and(i64::is_negative)) {
            let cause =
                format!("the first nonzero weight in column {column} is negative, so this is no monomial order");
            return Err(Error::input(cause));
        }
        Ok(Self::new(OrderKind::Weights(rows), variables))
    }

    /// The same kind of order with the variables, counted from 0, listed greatest first.
    pub fn with_precedence(self, precedence: Vec<usize>) -> Result<Self> {
        let count = self.variables();
        if precedence.len() != count || !(0..count).all(|variable| precedence.contains(&variable)) {
            return Err(Error::input(format!("the order must list each of the {count} variables once")));
        }
        Ok(Self { precedence, ..self })
    }

    pub(crate) fn of_weighing(variables: usize, weighing: Weighing) -> Self {
        Self::new(OrderKind::Weighed(Box::new(weighing)), variables)
    }

    /// The same order as rows of weights.
    pub(crate) fn weighing(&self) -> Weighing {
        let sparse = |row: &Vec<i64>| row.iter().copied().enumerate().filter(|entry| entry.1 != 0).collect();
        let total = [(0..self.variables()).map(|variable| (variable, 1)).collect()].into_iter();
        let lex = self.precedence.iter().map(|&variable| vec![(variable, 1)]);
        let reverse = self.precedence.iter().skip(1).rev().map(|&variable| vec![(variable, -1)]);
        let rows = match &self.kind {
            OrderKind::Lex => lex.collect(),
            OrderKind::Grlex => total.chain(lex).collect(),
            OrderKind::Grevlex => total.chain(reverse).collect(),
            OrderKind::Weights(rows) => rows.iter().map(sparse).chain(lex).collect(),
            OrderKind::Weighed(weighing) => return Weighing::clone(weighing),
        };
        Weighing { rows, ahead: 0, ranks: Vec::new() }
    }

    /// With one more variable, which only breaks ties between monomials.
    pub(crate) fn with_last_variable(&self) -> Self {
        let mut weighing = self.weighing();
        weighing.rows.push(vec![(self.variables(), 1)]);
        Self::of_weighing(self.variables() + 1, weighing)
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.precedence.len()
    }

    /// Compares two terms in as many variables as the order has.
    pub fn compare(&self, a: &Term, b: &Term) -> Ordering {
        if let OrderKind::Weighed(weighing) = &self.kind {
            return weighing.compare((&a.exponents, a.component), (&b.exponents, b.component));
        }
        self.compare_monomials(&a.exponents, &b.exponents).then(a.component.cmp(&b.component))
    }

    /// The terms in ascending order, and their labels in the same. Runs that ascend already make it faster.
    pub(crate) fn sorted(&self, mut labelled: Vec<(Term, usize)>) -> (Vec<Term>, Vec<usize>) {
        labelled.sort_by(|a, b| self.compare(&a.0, &b.0));
        labelled.into_iter().unzip()
    }

    pub(crate) fn compare_monomials(&self, a: &[u32], b: &[u32]) -> Ordering {
        let differences = || a.iter().zip(b).map(|(&a, &b)| i64::from(a) - i64::from(b));
        let by_degree = || differences().sum::<i64>().cmp(&0);
        let differs = |&&variable: &&usize| a[variable] != b[variable];
        let by_first = || self.precedence.iter().find(differs).map_or(Ordering::Equal, |&i| a[i].cmp(&b[i]));
        let by_last = || self.precedence.iter().rfind(differs).map_or(Ordering::Equal, |&i| b[i].cmp(&a[i]));
        match &self.kind {
            OrderKind::Lex => by_first(),
            OrderKind::Grlex => by_degree().then_with(by_first),
            OrderKind::Grevlex => by_degree().then_with(by_last),
            OrderKind::Weighed(weighing) => weighing.compare((a, 0), (b, 0)),
            OrderKind::Weights(rows) => {
                let weigh = |row: &Vec<i64>| -> i128 {
                    row.iter().zip(differences()).map(|(&weight, more)| i128::from(weight) * i128::from(more)).sum()
                };
                rows.iter().map(weigh).find(|&weight| weight != 0).map_or_else(by_first, |weight| weight.cmp(&0))
            }
        }
    }
}
