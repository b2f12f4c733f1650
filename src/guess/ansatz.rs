//! Each kind of equation as a problem of approximants or interpolants.

use std::ops::Range;

use super::Kind;
use super::operator::{Algebra, Operator};
use crate::sort::Arrange;
use crate::univariate::approximant::{Approximable, Approximator, Basis, Conditions, Place};
use crate::univariate::mul_range_by;
use crate::{Control, Limit, Result, check_memory, sequence};

/// What the polynomials of an equation multiply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ansatz {
    /// a(n), a(n+1), ...
    Shifts,
    /// f, f', f'', ...
    Derivatives,
    /// f, x f', x^2 f'', ..., in which an equation that is regular singular at 0 has a lower degree.
    Euler,
    /// 1, f, f^2, ..., for terms whose offset is 0.
    Powers,
}

impl Ansatz {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Shifts => Kind::Recurrence,
            Self::Derivatives | Self::Euler => Kind::Differential,
            Self::Powers => Kind::Algebraic,
        }
    }

    /// The degree that an equation has in this form.
    pub(super) fn degree<E: Default + PartialEq>(self, operator: &Operator<E>) -> usize {
        if self != Self::Euler {
            return operator.degree();
        }
        let (least, greatest) = operator.reach();
        (greatest - least) as usize
    }

    /// The conditions that so many terms put on an equation of this order.
    pub(super) fn conditions(self, order: usize, terms: usize, offset: i64) -> usize {
        match self {
            Self::Shifts => terms.saturating_sub(order),
            Self::Derivatives => (terms + lowered(order, offset)).saturating_sub(order),
            Self::Euler | Self::Powers => terms,
        }
    }
}

/// How far below the offset the exponents of a derivative reach.
fn lowered(order: usize, offset: i64) -> usize {
    usize::try_from(offset).map_or(order, |offset| offset.min(order))
}

/// The least few solutions of one order, on some of the terms. They are the same for all lucky primes.
#[derive(Clone)]
pub(super) struct Source {
    pub(super) window: Range<usize>,
    pub(super) order: usize,
    /// No solution has a higher one.
    pub(super) degree: usize,
    pub(super) count: usize,
}

/// Terms in a finite field, and the form in which their equation is sought.
pub(super) struct Series<'a, F: Approximable> {
    pub(super) field: &'a F,
    pub(super) ansatz: Ansatz,
    pub(super) terms: &'a [F::Element],
    pub(super) offset: i64,
    pub(super) control: &'a Control,
}

impl<'a, F: Approximable> Series<'a, F> {
    pub(super) fn within(&self, window: Range<usize>) -> Self {
        Self { offset: self.offset + window.start as i64, terms: &self.terms[window], ..*self }
    }

    /// Fails if the basis for this order would take more bytes than the size limit.
    pub(super) fn check_size(&self, order: usize) -> Result<()> {
        /// For each coefficient of a basis, with the transforms of its factors.
        const BYTES: usize = 96;
        let bytes = (order + 1).saturating_mul(self.terms.len() + order).saturating_mul(BYTES);
        self.control.check(Limit::Size, bytes, "lower \"max_order\" or \"max_degree\": the search's size in bytes")?;
        check_memory(bytes)
    }

    /// The series that the polynomials multiply, up to this order; none for a recurrence, which reads the terms.
    pub(super) fn columns(&self, order: usize) -> Result<Vec<Vec<F::Element>>> {
        let (field, count) = (self.field, self.terms.len());
        let mut columns = Vec::new();
        match self.ansatz {
            Ansatz::Shifts => {}
            Ansatz::Powers => {
                let multiplier = field.multiplier(1);
                columns.push(vec![field.zero(); count]);
                columns[0][0] = field.one();
                for power in 0..order {
                    self.control.checkpoint()?;
                    columns.push(match power {
                        0 => self.terms.to_vec(),
                        _ => mul_range_by(&multiplier, &columns[power], self.terms, 0..count, self.control)?,
                    });
                }
            }
            Ansatz::Derivatives | Ansatz::Euler => {
                let mut column = self.terms.to_vec();
                for derivative in 0..=order {
                    self.control.checkpoint()?;
                    columns.push(column.clone());
                    let mut exponent = field.integer(&(self.offset - derivative as i64).into());
                    for c in &mut column {
                        *c = field.mul(c, &exponent);
                        exponent = field.add(&exponent, &field.one());
                    }
                }
            }
        }
        if self.ansatz == Ansatz::Derivatives {
            let zeros = vec![field.zero(); lowered(order, self.offset)];
            for (derivative, column) in columns.iter_mut().enumerate() {
                *column = zeros.iter().chain(&*column).skip(derivative).cloned().collect();
            }
        }
        Ok(columns)
    }

    /// `columns` are those of this order or a higher one.
    pub(super) fn conditions<'c>(&'c self, columns: &'c [Vec<F::Element>], order: usize) -> Conditions<'c, F::Element> {
        if self.ansatz != Ansatz::Shifts {
            return Conditions::new(&columns[..=order], Place::Origin);
        }
        let columns = (0..=order).map(|shift| self.terms.get(shift..).unwrap_or_default()).collect();
        Conditions { columns, place: Place::Integers(self.offset) }
    }

    /// Up to `count` of the least rows whose degree is at most `most`, as equations, with those degrees.
    pub(super) fn least(
        &self,
        basis: &Basis<F::Element>,
        count: usize,
        most: usize,
    ) -> Vec<(Operator<F::Element>, usize)> {
        let mut rows: Vec<_> = basis.rows.iter().filter(|row| row.degree <= most).collect();
        rows.arrange_by_key(|row| row.degree);
        let mut least = Vec::new();
        for row in rows.into_iter().take(count) {
            let mut entries = row.entries(basis.width);
            if self.ansatz == Ansatz::Euler {
                for (order, entry) in entries.iter_mut().enumerate() {
                    entry.splice(..0, vec![self.field.zero(); order]);
                }
            }
            least.push((Operator::new(self.ansatz.kind(), entries), row.degree));
        }
        least
    }

    /// The shortest recurrence with constant coefficients.
    pub(super) fn constant(&self) -> Result<Operator<F::Element>> {
        let polynomial = sequence::shortest(self.field, self.terms, self.control)?;
        Ok(Operator::new(Kind::Recurrence, polynomial.into_iter().map(|c| vec![c]).collect()))
    }

    /// The primitive solutions that a source names, if it has so many. The terms are those of its window.
    pub(super) fn solutions(&self, source: &Source) -> Result<Option<Vec<Operator<F::Element>>>> {
        let solutions = if self.ansatz == Ansatz::Shifts && source.degree == 0 && source.count == 1 {
            Vec::from_iter(Some(self.constant()?).filter(|operator| operator.order() <= source.order))
        } else {
            let columns = self.columns(source.order)?;
            let conditions = self.conditions(&columns, source.order);
            let approximator = Approximator::new(self.field, source.order + 1, self.control);
            let basis = approximator.basis(&conditions, &vec![0; source.order + 1], source.degree)?;
            self.least(&basis, source.count, source.degree).into_iter().map(|(operator, _)| operator).collect()
        };
        if solutions.len() < source.count {
            return Ok(None);
        }
        let algebra = Algebra::new(self.field, self.control);
        solutions.into_iter().map(|operator| algebra.primitive(operator)).collect::<Result<_>>().map(Some)
    }
}
