use super::Term;
use std::cmp::Ordering;

/// Terms compare by each row in turn, then by `lex`, then by component.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Order {
    rows: Vec<Row>,
}

/// A weight for each variable and one for each component; those left out are zero.
#[derive(Clone, Debug, PartialEq)]
struct Row {
    variables: Vec<i64>,
    components: Vec<i64>,
}

impl Row {
    fn weigh(&self, term: &Term) -> i64 {
        let monomial: i64 =
            self.variables.iter().zip(&term.exponents).map(|(weight, exponent)| weight * exponent).sum();
        monomial + self.components.get(term.component).unwrap_or(&0)
    }
}

impl Order {
    pub fn weighted(rows: Vec<Vec<i64>>) -> Self {
        Self { rows: rows.into_iter().map(|variables| Row { variables, components: Vec::new() }).collect() }
    }

    /// `lex`, `grlex` or `grevlex`, on the variables listed greatest first.
    pub fn named(name: &str, variables: &[usize]) -> Option<Self> {
        let count = variables.len();
        let only = |variable: usize, weight: i64| (0..count).map(|i| if i == variable { weight } else { 0 }).collect();
        let (degree, lex) = (std::iter::once(vec![1; count]), variables.iter().map(|&variable| only(variable, 1)));
        Some(Self::weighted(match name {
            "lex" => lex.collect(),
            "grlex" => degree.chain(lex).collect(),
            "grevlex" => degree.chain(variables.iter().rev().map(|&variable| only(variable, -1))).collect(),
            _ => return None,
        }))
    }

    /// This order as the tie-break of one that weighs variables and components first.
    pub fn after(mut self, variables: Vec<i64>, components: Vec<i64>) -> Self {
        self.rows.insert(0, Row { variables, components });
        self
    }

    /// Whether total degree is compared first.
    pub fn is_graded(&self) -> bool {
        self.rows.first().is_some_and(|row| row.variables.iter().all(|&weight| weight == 1))
    }

    pub fn compare(&self, a: &Term, b: &Term) -> Ordering {
        let mut by_row = self.rows.iter().map(|row| row.weigh(a).cmp(&row.weigh(b)));
        by_row.find(|ordering| ordering.is_ne()).unwrap_or_else(|| a.cmp(b))
    }
}
