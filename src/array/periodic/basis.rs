//! From the triangular form to the reduced basis in any order.
//!
//! If the leading terms stay the same, reducing the tails is enough. Otherwise it takes an elimination, on a square
//! matrix whose side is the linear complexity or the number of relations within a period, whichever is less.

use super::euclid::{Euclid, Pivot, Row};
use super::shifts::{Arrays, Shifts};
use super::torus::Torus;
use super::triangular::{Triangular, widths};
use crate::kernel::Relations;
use crate::matrix::{Linear, Matrix};
use crate::univariate::Convolution;
use crate::{Control, Limit, Order, Result, Term};

pub(super) struct Basis<'a, F> {
    pub(super) field: &'a F,
    pub(super) torus: &'a Torus,
    pub(super) order: &'a Order,
    pub(super) control: &'a Control,
}

/// A staircase and its leaders, both ascending and with flat positions. A leader x_i^n_i wraps to that of 1.
struct Outline {
    staircase: (Vec<Term>, Vec<usize>),
    leaders: (Vec<Term>, Vec<usize>),
}

impl<F: Linear + Convolution> Basis<'_, F> {
    pub(super) fn of(&self, Triangular { shifts, chains }: &Triangular<F>) -> Result<Relations<F>> {
        let Self { field, torus, order, control } = *self;
        control.check(Limit::Staircase, shifts.count(), "the staircase's size")?;
        let widths = chains.iter().rev().flat_map(|chain| widths(torus, chain));
        let standard: Vec<bool> = widths.flat_map(|width| (0..torus.width()).map(move |power| power < width)).collect();
        if let Some(found) = self.fill(self.outline(&standard)?, |position| self.reduced(chains, position))? {
            return Ok(found);
        }
        let components = standard.len() / torus.size();
        let side = shifts.count().min(standard.len() - shifts.count());
        Matrix::<F>::check_size(
            side,
            3 * side / 2,
            "ask only for the linear complexity: the elimination's size in bytes",
            control,
        )?;
        if side == shifts.count() {
            shifts.walk(field, order, components, control)?.into_relations(field, control)
        } else {
            self.reversed(chains, components)
        }
    }

    /// The basis when every term within a period is standard.
    pub(super) fn of_periods(&self) -> Result<Relations<F>> {
        self.control.check(Limit::Staircase, self.torus.size(), "the staircase's size")?;
        let found =
            self.fill(self.outline(&vec![true; self.torus.size()])?, |_| unreachable!("no leader is inside"))?;
        Ok(found.expect("x^n leads x^n - 1"))
    }

    /// The leading terms of the relations are the first independent columns of their matrix, counted from the top.
    /// Reversed, the relations are periodic arrays whose staircase is exactly those terms.
    fn reversed(&self, chains: &[Vec<Pivot<F>>], components: usize) -> Result<Relations<F>> {
        let Self { field, torus, order, control } = *self;
        let (size, mut vectors, mut windows) = (components * torus.size(), Vec::new(), Vec::new());
        Matrix::<F>::check_size(chains.iter().map(Vec::len).sum(), size, "the relations' size in bytes", control)?;
        for (block, chain) in chains.iter().enumerate() {
            let ends = chain.iter().skip(1).map(Pivot::degree).chain([torus.height()]);
            for (pivot, end) in chain.iter().zip(ends) {
                control.checkpoint()?;
                let count = torus.width() + 1 - pivot.divisor.len();
                windows.extend((0..end - pivot.degree()).map(|line| (vectors.len(), line, count)));
                let mut entries = self.flat(&pivot.row, chains.len() - 1 - block, size);
                entries.reverse();
                vectors.push(Arrays::new(torus, &entries));
            }
        }
        let shifts = Shifts::new(vectors, windows);
        let walk = shifts.walk(field, order, components, control)?;
        let one = Term::one(order.variables(), 0);
        let mirror = |term: &Term| size - 1 - (term.component() * torus.size() + torus.position(term, &one));
        let (leading, mut standard): (Vec<usize>, _) = (walk.staircase.iter().map(mirror).collect(), vec![true; size]);
        leading.iter().for_each(|&position| standard[position] = false);
        let outline = self.outline(&standard)?;

        // Each minimal leader's relation is 1 there, and 0 at every other leading term.
        let inside: Vec<usize> = outline.leaders.1.iter().copied().filter(|&at| !standard[at]).collect();
        let is_unit = |i: usize, j: usize| if leading[i] == inside[j] { field.one() } else { field.zero() };
        let weights = walk.echelon.solve(field, &Matrix::from_fn(leading.len(), inside.len(), is_unit), control)?;
        drop(walk);
        let (reversed, mut rows) = (shifts.combine(field, &weights, control)?, 0..);
        let next = |_| Ok(reversed.row(rows.next().unwrap_or(0)).iter().rev().cloned().collect());
        Ok(self.fill(outline, next)?.expect("the leading terms were found in this order"))
    }

    fn outline(&self, standard: &[bool]) -> Result<Outline> {
        let (torus, mut staircase, mut leaders) = (self.torus, Vec::new(), Vec::new());
        let strides = super::torus::strides(&torus.lengths);
        for (position, &is_standard) in standard.iter().enumerate() {
            if position % 4096 == 0 {
                self.control.checkpoint()?;
                Term::check_count(2 * staircase.len(), strides.len(), "the staircase's size in bytes", self.control)?;
            }
            let has_standard_below =
                |(stride, length): (&usize, &usize)| position / stride % length == 0 || standard[position - stride];
            if is_standard {
                staircase.push((torus.term(position), position));
            } else if strides.iter().zip(&torus.lengths).rev().all(has_standard_below) {
                leaders.push((torus.term(position), position));
            }
        }
        for start in (0..standard.len()).step_by(torus.size()) {
            for ((&variable, length), stride) in torus.axes.iter().zip(&torus.lengths).zip(&strides) {
                let last = start + (length - 1) * stride;
                leaders.extend(standard[last].then(|| (torus.term(last).times(variable), start)));
            }
        }
        Ok(Outline { staircase: self.order.sorted(staircase), leaders: self.order.sorted(leaders) })
    }

    /// Takes the relation of each leader inside the box from `relation`, in ascending order. Gives `None` if one has a
    /// term above its leader.
    fn fill(
        &self,
        outline: Outline,
        mut relation: impl FnMut(usize) -> Result<Vec<F::Element>>,
    ) -> Result<Option<Relations<F>>> {
        let (field, Outline { staircase: (staircase, positions), leaders: (leaders, corners) }) = (self.field, outline);
        let mut forms = Matrix::zero(0, staircase.len());
        for (leader, position) in leaders.iter().zip(&corners) {
            Matrix::<F>::check_size(forms.rows() + 1, staircase.len(), "the relations' size in bytes", self.control)?;
            let form: Vec<_> = if self.torus.term(*position) == *leader {
                let entries = relation(*position)?;
                positions.iter().map(|at| field.neg(&entries[*at])).collect()
            } else {
                positions.iter().map(|at| if at == position { field.one() } else { field.zero() }).collect()
            };
            let below = staircase.partition_point(|term| self.order.compare(term, leader).is_lt());
            if !form[below..].iter().all(|entry| field.is_zero(entry)) {
                return Ok(None);
            }
            forms.push_row(&form);
        }
        Ok(Some(Relations { staircase, leaders, forms }))
    }

    /// The pivot that leads at this position, with its tail reduced by all the chains.
    fn reduced(&self, chains: &[Vec<Pivot<F>>], position: usize) -> Result<Vec<F::Element>> {
        let (height, width) = (self.torus.height(), self.torus.width());
        let (top, degree) = (position / (height * width), position / width % height);
        let chain = |plane: usize| &chains[chains.len() - 1 - plane];
        let pivot = chain(top).iter().find(|pivot| pivot.degree() == degree).expect("a minimal leader leads a pivot");
        let mut row = Row { head: pivot.row.head.clone(), tail: pivot.row.tail.clone() };
        let mut euclid = Euclid::new(self.field, self.torus, top, self.control);
        let mut entries = vec![self.field.zero(); chains.len() * height * width];
        for plane in (0..=top).rev() {
            if plane < top {
                euclid.blocks = plane;
                row = euclid.split(&row.tail);
            }
            euclid.reduce(&mut row, if plane == top { degree } else { height }, chain(plane))?;
            (0..row.head.rows()).for_each(|line| self.place(&mut entries, (plane, line), &row.head, line));
        }
        Ok(entries)
    }

    /// The entries of a row whose head is in this plane.
    fn flat(&self, row: &Row<F>, plane: usize, size: usize) -> Vec<F::Element> {
        let mut entries = vec![self.field.zero(); size];
        (0..row.head.rows()).for_each(|line| self.place(&mut entries, (plane, line), &row.head, line));
        (0..row.tail.rows())
            .for_each(|line| self.place(&mut entries, (plane - 1 - line % plane, line / plane), &row.tail, line));
        entries
    }

    fn place(&self, entries: &mut [F::Element], (plane, degree): (usize, usize), lines: &Matrix<F>, line: usize) {
        let start = (plane * self.torus.height() + degree) * self.torus.width();
        entries[start..][..self.torus.width()].clone_from_slice(&lines.row(line));
    }
}
