//! Janet-like reduction with variable coefficients, free of fractions.
//!
//! A step takes `y * row - x * shifted reducer`, where x and y are the two coefficients over their gcd, and then
//! removes the content. The coefficients of a step are computed side by side, so no result depends on the threads.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::completion::Placed;
use super::{Expression, JanetTree, Ranker, Row, Shift, Term};
use crate::multivariate::rational::{Fraction, Poly, PolyRing, spread};
use crate::multivariate::{Key, check_shift, lowest_shift};
use crate::sort::Arrange;
use crate::{Limit, Result};

/// What all rows of a computation share.
#[derive(Clone)]
pub(super) struct Setting<'a> {
    pub(super) ring: &'a PolyRing<'a>,
    pub(super) ranker: Ranker,
    pub(super) invertible: bool,
    pub(super) keeps_divisors: bool,
}

impl Setting<'_> {
    /// Records that the row has been divided by `poly`.
    pub(super) fn note(&self, poly: &Poly, divisors: &mut BTreeSet<Poly>) -> Result<()> {
        if self.keeps_divisors {
            divisors.extend(self.ring.factors(poly)?.1.into_iter().map(|factor| factor.0));
        }
        Ok(())
    }

    fn shift(&self, row: &Row, by: &[i32]) -> Result<Row> {
        let action = self.ranker.action(by);
        let terms = spread(row.terms.len(), row.size(), |i| {
            let (term, c) = &row.terms[i];
            let term = term.shifted(if term.is_tracer() { &action } else { by });
            check_shift(&term.shift)?;
            Ok((term, self.ring.shift(c, &action)?))
        })?;
        let divisors = row.divisors.iter().map(|divisor| self.ring.shift(divisor, &action));
        Ok(Row { terms, divisors: divisors.collect::<Result<_>>()? })
    }

    /// The row shifted down as far as it goes, if shifts can be undone.
    pub(super) fn lowered(&self, row: Row) -> Result<Row> {
        match lowest_shift(row.terms.iter().map(|term| &term.0)).filter(|_| self.invertible) {
            Some(low) if low.iter().any(|&step| step > 0) => {
                self.shift(&row, &low.iter().map(|step| -step).collect::<Shift>())
            }
            _ => Ok(row),
        }
    }
}

/// Rows to reduce by.
pub(super) struct Reducers<'a> {
    pub(super) setting: Setting<'a>,
    pub(super) rows: Vec<Row>,
    shifted: Mutex<Cache>,
}

/// The shifted rows that were used lately.
#[derive(Default)]
struct Cache {
    rows: FxHashMap<(usize, Term), Arc<Row>>,
    size: usize,
}

/// A row on its way to normal form.
struct Remainder {
    terms: BTreeMap<Key, (Term, Poly)>,
    divisors: BTreeSet<Poly>,
}

impl<'a> Reducers<'a> {
    pub(super) fn new(setting: Setting<'a>, rows: Vec<Row>) -> Self {
        Self { setting, rows, shifted: Mutex::default() }
    }

    /// A row, shifted so that `lead` leads.
    pub(super) fn shifted(&self, row: usize, lead: &Term) -> Result<Arc<Row>> {
        const MOST_TERMS: usize = 1 << 20;
        let (key, cache) = ((row, lead.clone()), || self.shifted.lock().expect("nothing panics under the lock"));
        if let Some(known) = cache().rows.get(&key) {
            return Ok(Arc::clone(known));
        }
        let shifted = Arc::new(self.setting.shift(&self.rows[row], &lead.over(&self.rows[row].terms[0].0))?);
        let mut cache = cache();
        if cache.size > MOST_TERMS {
            *cache = Default::default();
        }
        cache.size += shifted.size() + 16 * shifted.terms.len();
        cache.rows.insert(key, Arc::clone(&shifted));
        Ok(shifted)
    }

    /// The primitive normal form of a row, whose first `kept` terms are left alone.
    pub(super) fn normal_form(&self, row: Row, kept: usize, tree: &JanetTree) -> Result<Row> {
        let Setting { ring, ranker, .. } = &self.setting;
        let mut bound =
            row.terms[..kept].last().map_or_else(|| Key::from_slice(&[i128::MAX]), |term| ranker.key(&term.0));
        let mut remainder = Remainder::new(row, ranker);
        while let Some((key, reducer)) =
            remainder.terms.range(..bound).rev().find_map(|(key, term)| Some((key.clone(), tree.divisor(&term.0)?)))
        {
            ring.control.checkpoint()?;
            let (term, c) = remainder.terms.remove(&key).expect("it was just found");
            if self.step(&mut remainder, &c, &*self.shifted(reducer, &term)?)? {
                ring.control.check(Limit::Expansion, remainder.size(), "the size of an equation")?;
                self.remove_content(&mut remainder)?;
            }
            ring.control.check(Limit::Expansion, 8 * remainder.terms.len(), "the size of an equation")?;
            bound = key;
        }
        self.remove_content(&mut remainder)?;
        Ok(remainder.into_row())
    }

    /// Cancels a term, already removed, with coefficient `c`. True if that scaled the remainder.
    fn step(&self, remainder: &mut Remainder, c: &Poly, reducer: &Row) -> Result<bool> {
        let Setting { ring, ranker, .. } = &self.setting;
        let (_, x, y) = ring.cofactors(c, &reducer.terms[0].1)?;
        let Fraction { numerator: x, denominator: y } = ring.coprime_fraction(ring.neg(&x), y);
        let zero = Poly::zero();
        let mut changes = Vec::new();
        for (term, theirs) in &reducer.terms[1..] {
            let key = ranker.key(term);
            let own = remainder.terms.remove(&key).map(|own| own.1).unwrap_or_default();
            changes.push((key, term.clone(), own, theirs));
        }
        if !y.is_one() {
            changes.extend(
                std::mem::take(&mut remainder.terms).into_iter().map(|(key, (term, own))| (key, term, own, &zero)),
            );
        }
        let size = changes.iter().map(|change| change.2.len() * y.len() + change.3.len() * x.len()).sum::<usize>() / 8;
        let sums = spread(changes.len(), size, |i| ring.dot(&[(&y, &changes[i].2), (&x, changes[i].3)]))?;
        let changed = changes.into_iter().zip(sums).filter(|(_, sum)| !sum.is_zero());
        remainder.terms.extend(changed.map(|((key, term, ..), sum)| (key, (term, sum))));
        remainder.divisors.extend(reducer.divisors.iter().cloned());
        Ok(!y.is_one())
    }

    fn remove_content(&self, remainder: &mut Remainder) -> Result<()> {
        let mut coefficients: Vec<_> = remainder.terms.values_mut().map(|term| &mut term.1).collect();
        self.setting.note(&self.setting.ring.remove_content(&mut coefficients)?, &mut remainder.divisors)
    }

    /// The exact normal form, and what it was divided by.
    pub(super) fn reduce_exactly(
        &self,
        expression: &Expression,
        tree: &JanetTree,
    ) -> Result<(Expression, BTreeSet<Poly>)> {
        let Setting { ring, ranker, .. } = &self.setting;
        let mut marked = expression.clone();
        marked.terms.push((Term::unshifted(Term::SCALE, ranker.indices()), Fraction::one()));
        let mut row = self.normal_form(Row::new(&marked, ring)?, 0, tree)?;
        let scale = row.terms.len() - 1;
        self.setting.note(&row.terms[scale].1, &mut row.divisors)?;
        let mut reduced = row.over(scale, ring)?;
        reduced.terms.pop();
        Ok((reduced, row.divisors))
    }

    /// The difference of two rows that are shifted so that `multiple` leads both.
    pub(super) fn s_polynomial(&self, first: usize, second: usize, multiple: &Term) -> Result<Row> {
        let mut remainder = Remainder::new(Row::clone(&*self.shifted(first, multiple)?), &self.setting.ranker);
        let (_, (_, c)) = remainder.terms.pop_last().expect("the row is not zero");
        self.step(&mut remainder, &c, &*self.shifted(second, multiple)?)?;
        Ok(remainder.into_row())
    }

    pub(super) fn replace(&mut self, row: usize, by: Row) {
        self.rows[row] = by;
        self.shifted.get_mut().expect("nothing panics under the lock").rows.retain(|key, _| key.0 != row);
    }

    /// Lowest first, which is the order in which they are returned.
    pub(super) fn reduce_tails(&mut self, basis: &[Placed], tree: &JanetTree) -> Result<Vec<usize>> {
        let mut basis: Vec<_> = basis.iter().collect();
        basis.arrange_by(|a, b| self.setting.ranker.compare(&a.1, &b.1));
        for &&(row, _) in &basis {
            if self.rows[row].terms[1..].iter().any(|term| tree.divisor(&term.0).is_some()) {
                self.replace(row, self.normal_form(self.rows[row].clone(), 1, tree)?);
            }
        }
        Ok(basis.iter().map(|element| element.0).collect())
    }

    /// The reduced basis, ascending, from a minimal one.
    pub(super) fn into_basis(mut self, basis: &[Placed], tree: &JanetTree) -> Result<Vec<Row>> {
        Ok(self.reduce_tails(basis, tree)?.into_iter().map(|row| std::mem::take(&mut self.rows[row])).collect())
    }
}

impl Remainder {
    fn new(row: Row, ranker: &Ranker) -> Self {
        Self { terms: row.terms.into_iter().map(|term| (ranker.key(&term.0), term)).collect(), divisors: row.divisors }
    }

    fn into_row(self) -> Row {
        Row { terms: self.terms.into_values().rev().collect(), divisors: self.divisors }
    }

    fn size(&self) -> usize {
        self.terms.values().map(|term| term.1.weight()).sum()
    }
}
