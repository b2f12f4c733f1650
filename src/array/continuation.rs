//! The entries of the array that a Gröbner basis and the entries on its staircase determine.
//!
//! Call the entries on the staircase shifted by a the *window* at a. The entry at a + b is the product of that window
//! and the normal form of x^b. Windows move along all axes but the last, and normal forms along the last, so a box
//! costs one step for each row and each column, and one product for each entry.

use std::ops::Range;

use smallvec::SmallVec;

use super::data::Arrays;
use super::index::Index;
use crate::field::Arithmetic;
use crate::kernel::{Operator, QuotientModule};
use crate::matrix::{Applier, Linear, Matrix};
use crate::sort::Arrange;
use crate::tuning::crossover;
use crate::univariate::Convolution;
use crate::{Control, Result, Term};

/// Consecutive entries along the last axis.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// The other indices.
    pub(crate) row: SmallVec<[u64; 2]>,
    pub(crate) columns: Range<u64>,
    /// The position of the first among all the entries asked for.
    pub(crate) position: usize,
}

/// What moves: the two are multiplied by transposed matrices.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Window,
    NormalForm,
}

/// Moves a vector some distance along an axis.
pub(crate) type Mover<'a, E> = dyn FnMut(Side, usize, u64, Vec<E>) -> Result<Vec<E>> + 'a;

/// Calls `visit` with each component, position and entry of the runs, which ascend by row, until it returns false.
pub(crate) fn visit_entries<F: Arithmetic>(
    field: &F,
    generators: &[Vec<F::Element>],
    origin: &[F::Element],
    runs: &[Run],
    advance: &mut Mover<F::Element>,
    visit: &mut dyn FnMut(usize, usize, F::Element) -> Result<bool>,
) -> Result<()> {
    let Some(last_axis) = runs.first().map(|run| run.row.len()) else { return Ok(()) };
    // For each axis, an index and the window there, with the later indices zero.
    let mut path: Vec<(u64, Vec<F::Element>)> = Vec::new();
    let at_once = (crossover(1 << 19, 16) / origin.len().max(1)).max(crossover(256, 2));
    for runs in runs.chunks(at_once) {
        let mut waiting = Vec::new();
        for run in runs {
            for (axis, &index) in run.row.iter().enumerate() {
                if path.get(axis).is_none_or(|(reached, _)| *reached != index) {
                    path.truncate(axis + 1);
                    let start = || (0, axis.checked_sub(1).map_or(origin, |outer| &path[outer].1).to_vec());
                    let (reached, window) = if path.len() == axis { start() } else { path.remove(axis) };
                    path.push((index, advance(Side::Window, axis, index - reached, window)?));
                }
            }
            waiting.push((run, path.last().map_or(origin, |(_, window)| window).to_vec()));
        }
        waiting.arrange_by_key(|(run, _)| std::cmp::Reverse(run.columns.start));
        let (mut forms, mut reached, mut active) = (generators.to_vec(), 0, Vec::<(&Run, Vec<_>)>::new());
        while let Some(column) =
            active.first().map(|_| reached + 1).or(waiting.last().map(|(run, _)| run.columns.start))
        {
            active.extend(std::iter::from_fn(|| waiting.pop_if(|(run, _)| run.columns.start == column)));
            for (component, form) in forms.iter_mut().enumerate() {
                *form = advance(Side::NormalForm, last_axis, column - reached, std::mem::take(form))?;
                for (run, window) in &active {
                    if !visit(component, run.position + (column - run.columns.start) as usize, field.dot(window, form))?
                    {
                        return Ok(());
                    }
                }
            }
            reached = column;
            active.retain(|(run, _)| run.columns.end > column + 1);
        }
    }
    Ok(())
}

/// Moves windows and normal forms one step at a time.
pub(crate) struct Stepper<'a, F: Linear> {
    pub(crate) field: &'a F,
    pub(crate) control: &'a Control,
    pub(crate) staircase: Vec<Term>,
    /// The normal form of 1 in each component.
    pub(crate) generators: Vec<Vec<F::Element>>,
    operators: &'a [Operator<F>],
    transposed: Vec<Applier<'a, F::Element>>,
}

impl<'a, F: Linear + Convolution> Stepper<'a, F> {
    pub(crate) fn new(
        field: &'a F,
        quotient: &mut QuotientModule<F>,
        operators: &'a [Operator<F>],
        components: usize,
        control: &'a Control,
    ) -> Result<Self> {
        let ones: Vec<Term> = (0..components).map(|component| Term::one(operators.len(), component)).collect();
        let forms = quotient.normal_forms(&ones)?;
        let generators = (0..components).map(|component| forms.row(component).into_owned()).collect();
        let transposed = operators.iter().map(|operator| operator.on_columns(field)).collect();
        Ok(Self { field, control, staircase: quotient.staircase().to_vec(), generators, operators, transposed })
    }

    pub(crate) fn advance(
        &mut self,
        side: Side,
        axis: usize,
        steps: u64,
        vector: Vec<F::Element>,
    ) -> Result<Vec<F::Element>> {
        let steps = if vector.is_empty() { 0 } else { steps };
        (0..steps).try_fold(vector, |vector, _| match side {
            Side::Window => self.control.checkpoint().map(|()| self.transposed[axis](&vector)),
            Side::NormalForm => {
                let mut form = Matrix::zero(0, vector.len());
                form.push_row(&vector);
                Ok(self.operators[axis].apply(self.field, &form, self.control)?.row(0).into_owned())
            }
        })
    }

    /// The window at 0, with zeros for the entries that are not known.
    pub(crate) fn origin(&self, arrays: &Arrays<F::Element>) -> Vec<F::Element> {
        self.staircase.iter().map(|term| arrays.entry(term).cloned().unwrap_or_default()).collect()
    }

    /// The component and position of a known entry that differs from the one that `origin` determines, and that one.
    pub(crate) fn first_mismatch(
        &mut self,
        origin: &[F::Element],
        arrays: &Arrays<F::Element>,
    ) -> Result<Option<(usize, usize, F::Element)>> {
        let run = |(start, row): (Index, Range<usize>)| Run {
            row: start[..start.len() - 1].iter().map(|&i| i.into()).collect(),
            columns: 0..row.len() as u64,
            position: row.start,
        };
        let runs: Vec<Run> = arrays.shape.rows().map(run).collect();
        let (field, control, generators, mut mismatch) = (self.field, self.control, self.generators.clone(), None);
        let mut advance = |side, axis, steps, vector| self.advance(side, axis, steps, vector);
        visit_entries(field, &generators, origin, &runs, &mut advance, &mut |component, position, entry| {
            if size_of::<F::Element>() > 8 {
                control.checkpoint()?;
            }
            mismatch = (entry != arrays.components[component][position]).then_some((component, position, entry));
            Ok(mismatch.is_none())
        })?;
        Ok(mismatch)
    }

    /// Whether every known entry follows from the known ones on the staircase.
    pub(super) fn regenerates(&mut self, arrays: &Arrays<F::Element>) -> Result<bool> {
        let origin = self.origin(arrays);
        if self.first_mismatch(&origin, arrays)?.is_some() {
            return Ok(false);
        }
        // One array among several may be too small for the staircase. Then no entry may depend on what it lacks.
        for position in 0..origin.len() {
            if arrays.entry(&self.staircase[position]).is_none() {
                let mut other = origin.clone();
                other[position] = self.field.one();
                if self.first_mismatch(&other, arrays)?.is_some() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
