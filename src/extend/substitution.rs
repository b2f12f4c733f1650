//! Entries by plain substitution, for an infinite staircase such as that of Pascal's rule.
//!
//! An entry outside the table is a combination of earlier ones, by the first relation whose leading term divides its
//! index, and so on down to the table. Each entry on the way is found once. A relation whose terms lie on a line, such as
//! xy - 2, covers a long distance in a single move.

use dashu_base::{Gcd, Signed};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::job::Job;
use super::power::{bits, power_of_x};
use super::sequence::monic;
use crate::array::index::{Index, difference};
use crate::field::Stored;
use crate::tuning::crossover;
use crate::univariate::Convolution;
use crate::{Error, Limit, Polynomial, Result, Term};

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
    /// For each relation, the step along the line through its terms, if there is one.
    steps: Vec<Option<Index>>,
}

impl<E: Clone + Default + PartialEq + Stored> Substitution<E> {
    pub(super) fn new<F: Convolution<Element = E>>(job: &Job<F>) -> Self {
        Self { found: FxHashMap::default(), bytes: 0, used: 0, steps: job.problem.relations.iter().map(step).collect() }
    }

    /// Finds the wanted entries, and returns how many of the first relations that took.
    pub(super) fn fill<F: Convolution<Element = E>>(&mut self, job: &mut Job<F>) -> Result<usize> {
        if let Some(far) = job.far.first() {
            let error = match far.index.iter().any(Signed::is_negative) {
                true => Error::input("a negative index needs a Gröbner basis with a finite staircase"),
                false => Error::limit("an index above 2^63 needs a Gröbner basis with a finite staircase"),
            };
            return Err(error.at(format_args!("at[{}]", far.position)));
        }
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
                                    3 * size_of::<(Cell, Outcome<E>)>() + rest.capacity() * size_of::<(Cell, E)>();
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
        let mut applicable = job.problem.relations.iter().enumerate().filter(|(_, relation)| applies(relation, cell));
        let Some((first, relation)) = applicable.clone().next() else { return Ok(None) };
        let far = applicable.find_map(|(number, relation)| {
            let step = self.steps[number].as_ref()?;
            let room = cell.index.iter().zip(&relation.terms[0].exponents).zip(step);
            let room = room.filter_map(|((&i, &lead), &step)| (i - u64::from(lead)).checked_div(step.into())).min()?;
            (room > crossover(4096, 2) as u64).then_some((number, relation, step, room))
        });
        self.used = self.used.max(far.map_or(first, |far| far.0) + 1);
        let Some((_, relation, step, room)) = far else { return Ok(earlier_entries(job.field, relation, cell)) };

        let (axis, least) =
            (step.iter().position(|&i| i > 0).expect("a step"), &relation.terms[relation.terms.len() - 1]);
        let place = |term: &Term| (term.exponents[axis] - least.exponents[axis]) / step[axis];
        let recurrence = monic(job.field, relation, place, job.control)?;
        let distance = room + recurrence.len() as u64 - 1;
        let earlier = |(k, coefficient): (u64, E)| {
            let index = cell.index.iter().zip(step).map(|(&i, &step)| i - (distance - k) * u64::from(step)).collect();
            (Cell { component: cell.component, index }, coefficient)
        };
        let power = (0..).zip(power_of_x(job.field, &recurrence, &distance.into(), job.control)?);
        Ok(Some(power.filter(|(_, coefficient)| !job.field.is_zero(coefficient)).map(earlier).collect()))
    }
}

/// The longest monomial such that the terms are the least one times its powers, as for x^2 y^2 - xy - 1.
fn step(relation: &Polynomial) -> Option<Index> {
    let (least, others) = relation.terms.split_last()?;
    let offset =
        |term: &Term| difference(&term.exponents, &least.exponents).filter(|_| term.component == least.component);
    let offsets: Vec<Index> = others.iter().map(offset).collect::<Option<_>>()?;
    let axis = offsets.first()?.iter().position(|&i| i > 0)?;
    let count = offsets[0][axis] / offsets.iter().fold(offsets[0][axis], |common, offset| common.gcd(offset[axis]));
    let step: Index = offsets[0].iter().map(|i| i / count).collect();
    let is_power = |offset: &Index| {
        offset.iter().zip(&step).all(|(&i, &unit)| Some(i) == unit.checked_mul(offset[axis] / step[axis]))
    };
    offsets.iter().all(is_power).then_some(step)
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
