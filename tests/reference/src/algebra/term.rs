/// A monomial in one component of a module; in a ring the component is 0.
///
/// An exponent is negative only in an inverse form, or in a difference equation as it was typed. The derived `Ord` is
/// `lex`, then component.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub exponents: Vec<i64>,
    pub component: usize,
}

impl Term {
    pub fn unit(variables: usize, component: usize) -> Self {
        Self { exponents: vec![0; variables], component }
    }

    pub fn degree(&self) -> i64 {
        self.exponents.iter().sum()
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.component == other.component && self.exponents.iter().zip(&other.exponents).all(|(a, b)| a <= b)
    }

    pub fn times(&self, monomial: &[i64]) -> Self {
        self.combine(monomial, |a, b| a + b)
    }

    /// This term times a power of one variable.
    pub fn raised(&self, variable: usize, exponent: i64) -> Self {
        let mut raised = self.clone();
        raised.exponents[variable] += exponent;
        raised
    }

    /// The monomial that takes `divisor` to this term.
    pub fn over(&self, divisor: &Self) -> Vec<i64> {
        self.combine(&divisor.exponents, |a, b| a - b).exponents
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.combine(&other.exponents, i64::max)
    }

    /// Those of `terms` that no other divides, once each.
    pub fn minimal(mut terms: Vec<Self>) -> Vec<Self> {
        terms.sort();
        terms.dedup();
        terms.iter().filter(|&term| !terms.iter().any(|other| other != term && other.divides(term))).cloned().collect()
    }

    fn combine(&self, exponents: &[i64], operation: fn(i64, i64) -> i64) -> Self {
        let exponents = self.exponents.iter().zip(exponents).map(|(&a, &b)| operation(a, b)).collect();
        Self { exponents, component: self.component }
    }
}
