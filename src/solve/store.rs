//! What is known about the values: a sparse echelon form, to which equations are added one at a time.
//!
//! Invariant: a row gives a multiple of its value in terms of lower ones. The multiple is 1, except modulo a composite
//! m, where it may be a divisor of m. The rows are then a Howell form, so that a value that they determine reduces to
//! a number and a contradiction is always seen.

use std::cmp::Reverse;

use dashu_base::{DivRem, ExtendedGcd};
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::scalars::{Scalars, whole};
use crate::multivariate::rational::Fraction;
use crate::{Limit, Result, check_memory};

pub(super) type Index = SmallVec<[IBig; 2]>;

/// A function at whole numbers. The lowest are left open: in one index those from the base on, then those behind it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Point {
    is_behind: bool,
    /// Negated if it is behind.
    index: Index,
    function: Reverse<usize>,
}

impl Point {
    pub(super) fn new(function: usize, mut index: Index, base: Option<&IBig>) -> Self {
        let is_behind = base.is_some_and(|base| index[0] < *base);
        if is_behind {
            index[0] = -&index[0];
        }
        Self { is_behind, index, function: Reverse(function) }
    }

    pub(crate) fn function(&self) -> usize {
        self.function.0
    }

    /// In decimal.
    pub(crate) fn arguments(&self) -> Vec<String> {
        self.index.iter().map(|value| if self.is_behind { (-value).to_string() } else { value.to_string() }).collect()
    }

    /// Such as `a(3,0)`.
    pub(crate) fn name(&self, functions: &[String]) -> String {
        format!("{}({})", functions[self.function()], self.arguments().join(","))
    }
}

/// A linear combination of values and of 1, which is `None`. It ascends, and has no zero coefficient.
pub(crate) type Form = Vec<(Option<Point>, Fraction)>;

/// `form += c * point`.
pub(super) fn add_term(form: &mut Form, point: &Option<Point>, c: Fraction, scalars: &Scalars) -> Result<()> {
    match form.binary_search_by(|term| term.0.cmp(point)) {
        _ if c.is_zero() => {}
        Err(at) => form.insert(at, (point.clone(), c)),
        Ok(at) => {
            form[at].1 = scalars.add(&form[at].1, &c)?;
            if form[at].1.is_zero() {
                form.remove(at);
            }
        }
    }
    Ok(())
}

fn add_scaled(form: &mut Form, factor: &Fraction, other: &Form, scalars: &Scalars) -> Result<()> {
    other.iter().try_for_each(|(point, c)| add_term(form, point, scalars.mul(factor, c)?, scalars))
}

pub(super) fn scaled(form: &Form, factor: &Fraction, scalars: &Scalars) -> Result<Form> {
    let mut product = Form::with_capacity(form.len());
    add_scaled(&mut product, factor, form, scalars).map(|()| product)
}

/// The coefficient of a value, or of 1.
pub(super) fn coefficient(form: &Form, point: &Option<Point>) -> Fraction {
    form.binary_search_by(|term| term.0.cmp(point)).map_or_else(|_| Fraction::zero(), |at| form[at].1.clone())
}

/// 1 and the values that occur in the forms, ascending.
pub(super) fn support(forms: &[Form]) -> Vec<Option<Point>> {
    let points = forms.iter().flatten().map(|term| term.0.clone());
    points.chain([None]).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

pub(super) fn is_determined(form: &Form) -> bool {
    form.last().is_none_or(|term| term.0.is_none())
}

/// Roughly the memory that a form takes as a row.
pub(super) fn bytes(form: &Form) -> usize {
    const UNIT: usize = 48;
    let term = |(_, c): &(_, Fraction)| 3 + c.numerator.weight() + c.denominator.weight();
    UNIT * (4 + form.iter().map(term).sum::<usize>())
}

/// `multiple` times the value is `tail`.
#[derive(Clone)]
struct Row {
    multiple: IBig,
    tail: Form,
}

#[derive(Clone, Default)]
pub(super) struct Store {
    rows: FxHashMap<Point, Row>,
    /// The values that tails have held.
    mentioned: FxHashSet<Point>,
    bytes: usize,
    /// So many bytes have been asked of the system.
    granted: usize,
}

impl Store {
    /// The same combination in terms of open values.
    pub(super) fn reduce(&self, mut form: Form, scalars: &Scalars) -> Result<Form> {
        let mut reduced = Form::new();
        while let Some((point, c)) = form.pop() {
            let Some(row) = point.as_ref().and_then(|point| self.rows.get(point)) else {
                reduced.push((point, c));
                continue;
            };
            if !is_determined(&row.tail) {
                scalars.control.checkpoint()?;
            }
            match whole(&c).filter(|_| !row.multiple.is_one()) {
                None => add_scaled(&mut form, &c, &row.tail, scalars)?,
                Some(residue) => {
                    let (times, rest) = residue.div_rem(&row.multiple);
                    add_scaled(&mut form, &scalars.integer(times), &row.tail, scalars)?;
                    reduced.extend((!rest.is_zero()).then(|| (point, scalars.integer(rest))));
                }
            }
        }
        reduced.reverse();
        Ok(reduced)
    }

    /// Adds the equation `form` = 0, and tells whether it agrees with the others.
    pub(super) fn impose(&mut self, form: Form, scalars: &Scalars) -> Result<bool> {
        let mut pending = vec![form];
        while let Some(form) = pending.pop() {
            let mut form = self.reduce(form, scalars)?;
            let (point, lead) = match form.pop() {
                None => continue,
                Some((None, _)) => return Ok(false),
                Some((Some(point), lead)) => (point, lead),
            };
            let row = match (scalars.inverse(&lead), scalars.ring.modulus().zip(whole(&lead))) {
                (Some(inverse), _) => {
                    Row { multiple: IBig::ONE, tail: scaled(&form, &scalars.neg(&inverse), scalars)? }
                }
                (None, None) => unreachable!("only a residue can be a divisor of zero"),
                (None, Some((m, residue))) => {
                    let (multiple, factor, _) = residue.gcd_ext(m);
                    let tail = scaled(&form, &scalars.integer(-factor), scalars)?;
                    pending.push(scaled(&tail, &scalars.integer(m / &multiple), scalars)?);
                    // The factor need not be a unit, so the equation may say more than the row.
                    form.push((Some(point.clone()), lead));
                    pending.push(form);
                    Row { multiple: multiple.into(), tail }
                }
            };
            self.account(&row.tail, scalars)?;
            if let Some(mut displaced) = self.rows.insert(point.clone(), row) {
                displaced.tail.push((Some(point), scalars.integer(-displaced.multiple)));
                pending.push(displaced.tail);
            }
        }
        Ok(true)
    }

    fn account(&mut self, tail: &Form, scalars: &Scalars) -> Result<()> {
        for point in tail.iter().filter_map(|term| term.0.as_ref()) {
            if !self.mentioned.contains(point) {
                self.mentioned.insert(point.clone());
                self.bytes += 2 * size_of::<Point>();
            }
        }
        self.bytes += bytes(tail);
        if self.bytes > self.granted {
            self.granted = 2 * self.bytes;
            check_memory(self.granted)?;
        }
        scalars.control.check(Limit::Size, self.bytes, "the size in bytes of the values held")
    }

    /// Drops a value that no later equation holds, unless the rows need it.
    pub(super) fn forget(&mut self, point: &Point) {
        if !self.mentioned.contains(point) {
            self.bytes -= self.rows.remove(point).map_or(0, |row| bytes(&row.tail));
        }
    }
}
