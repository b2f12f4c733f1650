//! Entries by plain substitution, for an infinite staircase such as that of Pascal's rule.
//!
//! An entry outside the table is a combination of earlier ones, by the first relation whose leading term divides its
//! index, and so on down to the table. Each entry on the way is found once. A relation in one variable alone covers a
//! long distance in a single move.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::job::Job;
use super::power::{bits, power_of_x};
use super::sequence::monic;
use crate::field::Stored;
use crate::tuning::crossover;
use crate::univariate::Convolution;
use crate::{Limit, Polynomial, Result};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Cell {
    component: usize,
    index: SmallVec<[u64; 2]>,
}

/// An entry, or an initial value that it needs and that is not given.
type Outcome<E> = Result<E, Cell>;

/// An entry that waits for earlier ones.
struct Pending<E> {
    cell: Cell,
    sum: E,
    /// The earlier entries still to add, with their coefficients.
    rest: Vec<(Cell, E)>,
}

pub(super) struct Substitution<E> {
    found: FxHashMap<Cell, Outcome<E>>,
    bytes: usize,
    /// One more than the number of the last relation used.
    used: usize,
    /// For each relation, the one axis that it moves along, if there is only one and it stays in its component.
    axes: Vec<Option<usize>>,
}

impl<E: Clone + Default + PartialEq + Stored> Substitution<E> {
    pub(super) fn new<F: Convolution<Element = E>>(job: &Job<F>) -> Self {
        let axis = |relation: &Polynomial| {
            let lead = relation.terms.first()?;
            let axis = lead.exponents.iter().position(|&exponent| exponent > 0)?;
            let alike = |exponents: &[u32]| (0..exponents.len()).all(|i| i == axis || exponents[i] == 0);
            relation.terms.iter().all(|term| term.component == lead.component && alike(&term.exponents)).then_some(axis)
        };
        Self { found: FxHashMap::default(), bytes: 0, used: 0, axes: job.problem.relations.iter().map(axis).collect() }
    }

    /// Finds the wanted entries, and returns how many of the first relations that took.
    pub(super) fn fill<F: Convolution<Element = E>>(&mut self, job: &mut Job<F>) -> Result<usize> {
        for run in job.runs {
            for (position, column) in (run.position..).zip(run.columns.clone()) {
                for component in 0..job.values.len() {
                    let cell = Cell { component, index: run.row.iter().copied().chain([column]).collect() };
                    let value = self.combine(job, vec![(cell, job.field.one())])?;
                    job.put(component, position, value.map_err(|cell| job.missing(cell.component, &cell.index))?)?;
                }
            }
        }
        Ok(self.used)
    }

    /// Fails if a relation gives a known entry another value.
    pub(super) fn check_known<F: Convolution<Element = E>>(&mut self, job: &Job<F>) -> Result<()> {
        for (start, row) in job.arrays.shape.rows() {
            let mut index: SmallVec<_> = start.iter().map(|&i| u64::from(i)).collect();
            for (column, position) in (0..).zip(row) {
                index[start.len() - 1] = column;
                for relation in &job.problem.relations {
                    let Some(component) = relation.terms.first().map(|lead| lead.component()) else { continue };
                    let cell = Cell { component, index: index.clone() };
                    if let Some(earlier) = earlier_entries(job.field, relation, &cell)
                        && let Ok(value) = self.combine(job, earlier)?
                        && value != job.arrays.components[component][position]
                    {
                        return Err(job.broken(component, position, &value));
                    }
                }
            }
        }
        Ok(())
    }

    /// A linear combination of entries. The stack is explicit, since a chain may be millions long.
    fn combine<F: Convolution<Element = E>>(&mut self, job: &Job<F>, rest: Vec<(Cell, E)>) -> Result<Outcome<E>> {
        let (field, nowhere) = (job.field, Cell { component: 0, index: SmallVec::new() });
        let mut stack = vec![Pending { cell: nowhere, sum: field.zero(), rest }];
        loop {
            job.control.checkpoint()?;
            let top = stack.last_mut().expect("the combination itself is the last to leave");
            let outcome = match top.rest.last() {
                None => Ok(std::mem::take(&mut top.sum)),
                Some((cell, coefficient)) => {
                    match known(job, cell).map(Ok).or_else(|| self.found.get(cell).map(Result::as_ref)) {
                        Some(Ok(value)) => {
                            top.sum = field.add(&top.sum, &field.mul(coefficient, value));
                            top.rest.pop();
                            continue;
                        }
                        Some(Err(missing)) => Err(missing.clone()),
                        None => match self.expand(job, cell)? {
                            None => Err(cell.clone()),
                            Some(rest) => {
                                self.bytes +=
                                    4 * size_of::<(Cell, Outcome<E>)>() + rest.capacity() * size_of::<(Cell, E)>();
                                let cell = cell.clone();
                                stack.push(Pending { cell, sum: field.zero(), rest });
                                self.check_size(job)?;
                                continue;
                            }
                        },
                    }
                }
            };
            let done = stack.pop().expect("not empty");
            if stack.is_empty() {
                return Ok(outcome);
            }
            self.bytes -= (done.rest.capacity() * size_of::<(Cell, E)>()).min(self.bytes);
            if let (Ok(value), 9..) = (&outcome, size_of::<E>()) {
                job.control.check(Limit::NumberBits, bits(value), "the size of an entry in bits")?;
                self.bytes += bits(value) / 8;
            }
            self.found.insert(done.cell, outcome);
            self.check_size(job)?;
        }
    }

    fn check_size<F: Convolution<Element = E>>(&self, job: &Job<F>) -> Result<()> {
        let what = "these relations give no shortcut to far entries, and the size in bytes of those on the way";
        job.control.check(Limit::Size, self.bytes, what)
    }

    /// The earlier entries that an unknown one is a combination of, unless it is an initial value.
    fn expand<F: Convolution<Element = E>>(&mut self, job: &Job<F>, cell: &Cell) -> Result<Option<Vec<(Cell, E)>>> {
        let field = job.field;
        let relations = job.problem.relations.iter().enumerate();
        let mut applicable = relations.filter(|(_, relation)| applies(relation, cell));
        let is_far = |(number, relation): &(usize, &Polynomial)| {
            let degree = |axis: usize| u64::from(relation.terms[0].exponents[axis]);
            self.axes[*number].is_some_and(|axis| cell.index[axis] / (degree(axis) + 1) > crossover(4096, 2) as u64)
        };
        let far = applicable.clone().find(is_far);
        let Some((number, relation)) = far.or_else(|| applicable.next()) else { return Ok(None) };
        self.used = self.used.max(number + 1);
        let Some(axis) = far.and(self.axes[number]) else { return Ok(earlier_entries(field, relation, cell)) };
        let power = power_of_x(field, &monic(field, relation, axis, job.control)?, cell.index[axis], job.control)?;
        let near = |(i, coefficient)| {
            let mut cell = cell.clone();
            cell.index[axis] = i;
            (cell, coefficient)
        };
        Ok(Some((0..).zip(power).filter(|(_, coefficient)| !field.is_zero(coefficient)).map(near).collect()))
    }
}

fn known<'a, F: Convolution>(job: &Job<'a, F>, cell: &Cell) -> Option<&'a F::Element> {
    let run = job.arrays.shape.run(cell.index.iter().map(|&i| i.try_into().unwrap_or(usize::MAX)));
    job.arrays.components[cell.component][run].first()
}

fn applies(relation: &Polynomial, cell: &Cell) -> bool {
    relation.terms.first().is_some_and(|lead| {
        lead.component() == cell.component && lead.exponents.iter().zip(&cell.index).all(|(&a, &b)| u64::from(a) <= b)
    })
}

/// The relation solved for the cell, the least term last.
fn earlier_entries<F: Convolution>(field: &F, relation: &Polynomial, cell: &Cell) -> Option<Vec<(Cell, F::Element)>> {
    if !applies(relation, cell) {
        return None;
    }
    let (lead, values) = (&relation.terms[0], relation.coefficients.values(field));
    let scale = if values[0] == field.one() { field.neg(&values[0]) } else { field.neg(&field.inv(&values[0])) };
    let earlier = relation.terms.iter().zip(values).skip(1).map(|(term, value)| {
        let moved = cell.index.iter().zip(&lead.exponents).zip(&term.exponents);
        let index = moved.map(|((&i, &lead), &term)| (i - u64::from(lead)).saturating_add(term.into())).collect();
        (Cell { component: term.component(), index }, field.mul(value, &scale))
    });
    Some(earlier.collect())
}
