//! Euclid's algorithm in A[x], where A = k[y]/(y^n - 1) has zero divisors but only principal ideals.
//!
//! It brings a submodule of (A[x]/(x^m - 1))^r to triangular form (Howell's form, or a strong Gröbner basis), one
//! block at a time. A block's *chain* is rows of rising degree whose leading coefficients are falling divisors of
//! y^n - 1. Each round takes one step on every new pair of neighbours in the chain, and on the other rows of the
//! highest degree. Those of lower degree wait, so that redundant rows catch up and vanish instead of piling up. When a
//! round has nothing to do, Buchberger's criterion holds.
//!
//! A step multiplies a whole row by one element of A, which is a product with a circulant matrix. No step rests on
//! luck, and none needs y^n - 1 factored or squarefree.

use super::torus::Torus;
use crate::matrix::{Linear, Matrix};
use crate::sort::Arrange;
use crate::tuning::crossover;
use crate::univariate::{self, Convolution};
use crate::{Control, Result};

/// An element of the module, with an element of A in each line and no zero lines at the end.
pub(super) struct Row<F: Linear> {
    /// The first block, by powers of x.
    pub(super) head: Matrix<F>,
    /// The later blocks, by powers of x and within those by block.
    pub(super) tail: Matrix<F>,
}

/// A row of a chain.
pub(super) struct Pivot<F: Linear> {
    pub(super) row: Row<F>,
    /// The leading coefficient.
    pub(super) divisor: Vec<F::Element>,
}

impl<F: Linear> Pivot<F> {
    pub(super) fn degree(&self) -> usize {
        self.row.head.rows() - 1
    }
}

/// A row for the chain, and one that needs more steps.
type Step<F> = (Option<Pivot<F>>, Option<Row<F>>);

pub(super) struct Euclid<'a, F: Linear> {
    field: &'a F,
    control: &'a Control,
    height: usize,
    width: usize,
    /// The blocks not yet taken.
    pub(super) blocks: usize,
    /// The lines that may still be multiplied.
    pub(super) budget: usize,
}

impl<'a, F: Linear + Convolution> Euclid<'a, F> {
    pub(super) fn new(field: &'a F, torus: &Torus, blocks: usize, control: &'a Control) -> Self {
        Self { field, control, height: torus.height(), width: torus.width(), blocks, budget: usize::MAX }
    }

    /// Takes the next block off generators laid out like tails, and leaves in their place generators of the submodule
    /// that is zero there. Returns the block's chain, or `None` if the budget ran out.
    pub(super) fn next_chain(&mut self, generators: &mut Vec<Matrix<F>>) -> Result<Option<Vec<Pivot<F>>>> {
        let field = self.field;
        self.blocks -= 1;
        let mut period = Matrix::zero(self.height + 1, self.width);
        period.set(0, 0, field.neg(&field.one()));
        period.set(self.height, 0, field.one());
        let mut modulus = vec![field.zero(); self.width + 1];
        (modulus[0], modulus[self.width]) = (field.neg(&field.one()), field.one());

        // A row of the chain comes with the divisor that preceded it when their pair was last dealt with.
        let mut rows: Vec<_> = generators.drain(..).map(|lines| (self.split(&lines), None)).collect();
        rows.push((Row { head: period, tail: self.empty() }, None));
        loop {
            rows.arrange_by_key(|(row, paired)| (row.head.rows(), paired.is_none()));
            let (mut chain, mut pending) = (Vec::<(Pivot<F>, Vec<F::Element>)>::new(), Vec::new());
            let highest = rows.iter().rfind(|(_, paired)| paired.is_none()).map_or(0, |(row, _)| row.head.rows());
            for (row, paired) in rows {
                if row.head.rows() == 0 {
                    generators.extend(Some(row.tail).filter(|tail| tail.rows() > 0));
                    continue;
                }
                let below = chain.last().map(|(pivot, _)| pivot);
                let earlier = below.map_or(&modulus, |pivot| &pivot.divisor).clone();
                let (pivot, rest) = match paired {
                    Some(paired) if paired == earlier => (Some(Pivot { divisor: self.leading(&row), row }), None),
                    None if row.head.rows() < highest => (None, Some(row)),
                    _ => self.step(row, below, &earlier)?,
                };
                pending.extend(rest);
                let Some(pivot) = pivot else { continue };
                // The step was invertible, so a neighbour of the same degree is redundant.
                let replaced = chain.pop_if(|(below, _)| below.degree() == pivot.degree());
                chain.push((pivot, replaced.map_or(earlier, |(_, paired)| paired)));
            }
            if pending.is_empty() {
                let chain = chain.into_iter().map(|(pivot, _)| pivot);
                return Ok(Some(chain.filter(|pivot| pivot.degree() < self.height).collect()));
            }
            if self.budget == 0 {
                return Ok(None);
            }
            let lowest = chain.first().map_or(0, |(pivot, _)| pivot.degree());
            self.control.progress("Euclid's algorithm", self.height - lowest, self.height);
            rows = chain.into_iter().map(|(pivot, paired)| (pivot.row, Some(paired))).collect();
            rows.extend(pending.into_iter().map(|row| (row, None)));
        }
    }

    /// Combines a row with the pivot below it, whose divisor is `earlier`. Gives a pivot if together they lead with a
    /// smaller divisor, and the combination in which the leading coefficients cancel.
    fn step(&mut self, mut row: Row<F>, below: Option<&Pivot<F>>, earlier: &[F::Element]) -> Result<Step<F>> {
        let (field, degree) = (self.field, row.head.rows() - 1);
        let (quotient, leading) = univariate::div_rem(field, &self.leading(&row), earlier, self.control)?;
        if let Some(below) = below {
            self.subtract(&mut row, &quotient, &below.row, degree - below.degree())?;
        }
        if leading.is_empty() {
            return Ok((None, Some(row)));
        }
        let [divisor, u, v] = univariate::extended_gcd(field, earlier, &leading, self.control)?;
        let earlier_part = univariate::div_rem(field, earlier, &divisor, self.control)?.0;
        let leading_part = univariate::div_rem(field, &leading, &divisor, self.control)?.0;
        let mut combination = |of_row: &[F::Element], of_below: &[F::Element]| -> Result<Row<F>> {
            let mut sum = Row { head: self.empty(), tail: self.empty() };
            self.subtract(&mut sum, &negated(field, of_row), &row, 0)?;
            if let Some(below) = below {
                self.subtract(&mut sum, of_below, &below.row, degree - below.degree())?;
            }
            Ok(sum)
        };
        let rest = combination(&earlier_part, &leading_part)?;
        let row = combination(&v, &negated(field, &u))?;
        Ok((Some(Pivot { row, divisor }), Some(rest)))
    }

    /// Reduces the coefficients of the powers of x below `degree` in a row's head by a chain of the same block.
    pub(super) fn reduce(&mut self, row: &mut Row<F>, degree: usize, chain: &[Pivot<F>]) -> Result<()> {
        for degree in (0..degree).rev() {
            let Some(pivot) = chain.iter().rfind(|pivot| pivot.degree() <= degree) else { break };
            if degree < row.head.rows() {
                let coefficient = univariate::trimmed(row.head.row(degree).into_owned());
                let quotient = univariate::div_rem(self.field, &coefficient, &pivot.divisor, self.control)?.0;
                self.subtract(row, &quotient, &pivot.row, degree - pivot.degree())?;
            }
        }
        Ok(())
    }

    /// Makes the first block of the lines the head; `blocks` does not count it.
    pub(super) fn split(&self, lines: &Matrix<F>) -> Row<F> {
        let part = |is_head: bool| {
            let mut part =
                lines.select_rows((0..lines.rows()).filter(|line| (line % (self.blocks + 1) == 0) == is_head));
            self.trim(&mut part);
            part
        };
        Row { head: part(true), tail: part(false) }
    }

    fn empty(&self) -> Matrix<F> {
        Matrix::zero(0, self.width)
    }

    fn leading(&self, row: &Row<F>) -> Vec<F::Element> {
        univariate::trimmed(row.head.row(row.head.rows() - 1).into_owned())
    }

    fn trim(&self, lines: &mut Matrix<F>) {
        lines.resize((0..lines.rows()).rposition(|line| !lines.is_zero_row(line)).map_or(0, |last| last + 1));
    }

    /// `target -= factor x^shift source`.
    fn subtract(&mut self, target: &mut Row<F>, factor: &[F::Element], source: &Row<F>, shift: usize) -> Result<()> {
        let (field, lines) = (self.field, source.head.rows() + source.tail.rows());
        self.control.checkpoint()?;
        let factor = univariate::trimmed(wrapped(field, negated(field, factor), self.width));
        if factor.is_empty() {
            return Ok(());
        }
        self.budget = self.budget.saturating_sub(lines);
        let multiplier = Multiplier::new(field, factor, self.width, lines);
        multiplier.add_to(field, &mut target.head, shift, &source.head, self.control)?;
        multiplier.add_to(field, &mut target.tail, shift * self.blocks, &source.tail, self.control)?;
        if target.tail.rows() > self.height * self.blocks {
            let beyond = target.tail.split_off(self.height * self.blocks);
            target.tail.add_rows(field, 0, &field.one(), &beyond, 0..beyond.rows());
        }
        self.trim(&mut target.head);
        self.trim(&mut target.tail);
        Ok(())
    }
}

fn negated<F: Linear>(field: &F, polynomial: &[F::Element]) -> Vec<F::Element> {
    polynomial.iter().map(|c| field.neg(c)).collect()
}

/// Modulo y^width - 1, for a degree below twice the width.
fn wrapped<F: Linear>(field: &F, mut polynomial: Vec<F::Element>, width: usize) -> Vec<F::Element> {
    if polynomial.len() > width {
        let (low, high) = polynomial.split_at_mut(width);
        field.add_scaled(low, &field.one(), high);
        polynomial.truncate(width);
    }
    polynomial
}

/// An element of A, in the form that multiplies some number of lines fastest.
enum Multiplier<F: Linear> {
    /// Its few terms.
    Sparse(Vec<(usize, F::Element)>),
    Circulant(Matrix<F>),
    Long(Vec<F::Element>),
}

impl<F: Linear + Convolution> Multiplier<F> {
    fn new(field: &F, factor: Vec<F::Element>, width: usize, lines: usize) -> Self {
        let terms = || factor.iter().cloned().enumerate().filter(|(_, c)| !field.is_zero(c));
        if terms().nth(1 + width / (4 + 4 * F::PER_WORD)).is_none() {
            return Self::Sparse(terms().collect());
        }
        if width > crossover(6 * F::BLOCK, 5).min(64 * lines) {
            return Self::Long(factor);
        }
        let mut doubled = vec![field.zero(); 2 * width];
        [0, width].into_iter().for_each(|start| doubled[start..][..factor.len()].clone_from_slice(&factor));
        let (mut line, mut circulant) = (Matrix::zero(0, 2 * width), Matrix::zero(width, width));
        line.push_row(&doubled);
        (0..width).for_each(|i| circulant.copy_entries((i, 0), &line, (0, width - i), width));
        Self::Circulant(circulant)
    }

    /// Adds the multiples of the lines of `source` to those of `target` from `first` on.
    fn add_to(
        &self,
        field: &F,
        target: &mut Matrix<F>,
        first: usize,
        source: &Matrix<F>,
        control: &Control,
    ) -> Result<()> {
        let (lines, width) = (source.rows(), source.columns());
        if lines == 0 {
            return Ok(());
        }
        target.resize(target.rows().max(first + lines));
        match self {
            Self::Sparse(terms) => {
                for (power, c) in terms {
                    let rotated = (*power > 0).then(|| source.rotated(*power));
                    target.add_rows(field, first, c, rotated.as_ref().unwrap_or(source), 0..lines);
                }
            }
            Self::Circulant(circulant) => target.add_product(field, first, source, circulant, control)?,
            Self::Long(factor) => {
                let entries = (0..lines).map(|line| univariate::trimmed(source.row(line).into_owned()));
                let right = univariate::PolynomialMatrix::new(lines, entries.collect());
                let long = univariate::PolynomialMatrix::new(1, vec![factor.clone()]).mul(
                    &right,
                    &field.multiplier(1),
                    control,
                )?;
                let mut products = Matrix::zero(0, width);
                long.into_entries().into_iter().for_each(|line| products.push_row(&wrapped(field, line, width)));
                target.add_rows(field, first, &field.one(), &products, 0..lines);
            }
        }
        Ok(())
    }
}
