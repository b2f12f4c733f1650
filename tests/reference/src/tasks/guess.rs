//! An equation with polynomial coefficients is a vector in the kernel of one dense matrix.

use crate::Result;
use crate::algebra::linear::{Echelon, Matrix};
use crate::algebra::{Element, Field};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Recurrence,
    Differential,
    Algebraic,
}

/// a(offset), a(offset + 1) and so on, which are also the coefficients of a Laurent series f.
pub struct Sequence {
    pub field: Field,
    pub terms: Vec<Element>,
    pub offset: i64,
}

/// A series that is known below some exponent.
struct Series {
    valuation: i64,
    coefficients: Vec<Element>,
    known_below: i64,
}

impl Sequence {
    /// A row for each n, or each power of x, that the terms decide. The unknowns are the coefficients of p_0, constant
    /// first, then those of p_1, and so on.
    pub fn matrix(&self, kind: Kind, order: usize, degree: usize) -> Matrix {
        let field = &self.field;
        if kind == Kind::Recurrence {
            let row = |(window, n): (&[Element], i64)| {
                let times_powers = |term: &Element| {
                    let next = |last: &Element| Some(field.mul(last, &field.integer(n)));
                    std::iter::successors(Some(term.clone()), next).take(degree + 1).collect::<Vec<_>>()
                };
                window.iter().flat_map(times_powers).collect()
            };
            return self.terms.windows(order + 1).zip(self.offset..).map(row).collect();
        }
        let all = if kind == Kind::Differential { self.derivatives(order) } else { self.powers(order) };
        let first = all.iter().map(|series| series.valuation).min().unwrap_or(0);
        let known_below = all.iter().map(|series| series.known_below).min();
        // The series 1 alone is known everywhere, and one row for each unknown decides.
        let end = known_below.filter(|&end| end < i64::MAX).unwrap_or(degree as i64 + 1);
        let entry = |series: &Series, exponent: i64| {
            let place = usize::try_from(exponent - series.valuation).ok();
            place.and_then(|place| series.coefficients.get(place)).cloned().unwrap_or(field.zero())
        };
        let row = |exponent: i64| {
            let entries = |series| (0..=degree as i64).map(move |power| entry(series, exponent - power));
            all.iter().flat_map(entries).collect()
        };
        (first..end).map(row).collect()
    }

    /// Whether an equation of just this order, and at most this degree, holds on all the terms.
    pub fn has_equation(&self, kind: Kind, order: usize, degree: usize) -> Result<bool> {
        let echelon = Echelon::new(&self.field, self.matrix(kind, order, degree))?;
        let mut leading = order * (degree + 1)..(order + 1) * (degree + 1);
        Ok(leading.any(|column| echelon.dependency(&self.field, column).is_some()))
    }

    /// Whether the matrix has a kernel. A vector in it may be of lower order, and then fail on the last terms.
    pub fn is_singular(&self, kind: Kind, order: usize, degree: usize) -> Result<bool> {
        Ok(Echelon::new(&self.field, self.matrix(kind, order, degree))?.rank() < (order + 1) * (degree + 1))
    }

    /// What is left of an equation in each row of its matrix.
    pub fn residuals(&self, kind: Kind, coefficients: &[Vec<Element>]) -> Vec<Element> {
        let length = coefficients.iter().map(Vec::len).max().unwrap_or(1);
        let padded = |p: &Vec<Element>| [p.clone(), vec![self.field.zero(); length - p.len()]].concat();
        let vector: Vec<_> = coefficients.iter().flat_map(padded).collect();
        self.matrix(kind, coefficients.len() - 1, length - 1).iter().map(|row| self.field.dot(row, &vector)).collect()
    }

    fn series(&self) -> Series {
        let known_below = self.offset + self.terms.len() as i64;
        Series { valuation: self.offset, coefficients: self.terms.clone(), known_below }
    }

    fn derivatives(&self, order: usize) -> Vec<Series> {
        let derivative = |f: &Series| {
            let scaled =
                f.coefficients.iter().zip(f.valuation..).map(|(c, n)| self.field.mul(c, &self.field.integer(n)));
            Some(Series { valuation: f.valuation - 1, coefficients: scaled.collect(), known_below: f.known_below - 1 })
        };
        std::iter::successors(Some(self.series()), derivative).take(order + 1).collect()
    }

    fn powers(&self, order: usize) -> Vec<Series> {
        let one = Series { valuation: 0, coefficients: vec![self.field.one()], known_below: i64::MAX };
        let times_f = |g: &Series| {
            let product = |place: usize| self.field.dot(self.terms[..=place].iter().rev(), &g.coefficients);
            let valuation = g.valuation + self.offset;
            let coefficients = (0..self.terms.len()).map(product).collect();
            Some(Series { valuation, coefficients, known_below: valuation + self.terms.len() as i64 })
        };
        std::iter::successors(Some(one), times_f).take(order + 1).collect()
    }
}
