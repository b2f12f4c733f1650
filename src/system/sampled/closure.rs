//! Buchberger's criterion at one point: is a set of consequences of the equations already their Gröbner basis?

use rustc_hash::FxHashMap;

use super::equations::{Equations, evaluate, shifted_point};
use super::trace::Trace;
use crate::Control;
use crate::field::Arithmetic;
use crate::modular::interpolate::{Attempt, Program, WIDTH};
use crate::multivariate::unit_shift;
use crate::system::{Shift, Term};

/// Coefficients that are kept for reuse.
const MOST_REMEMBERED: usize = 1 << 23;

type Values = FxHashMap<Term, u64>;

/// The rules `leads[i] = forms[i]`, whose coefficients at any shift come from replaying the trace there.
pub(super) struct Rules<'a> {
    equations: &'a Equations<'a>,
    leads: &'a [Term],
    forms: &'a [Vec<Term>],
    trace: &'a Trace,
    program: Program,
    outputs: usize,
    coefficients: FxHashMap<Shift, Vec<u64>>,
    control: &'a Control,
}

impl<'a> Rules<'a> {
    /// The trace's first forms are those of `leads`.
    pub fn new(
        equations: &'a Equations,
        leads: &'a [Term],
        forms: &'a [Vec<Term>],
        trace: &'a Trace,
        control: &'a Control,
    ) -> Self {
        let outputs = forms[..leads.len()].iter().map(Vec::len).sum();
        let program = Program::new(&trace.circuit, &trace.outputs[..outputs], &trace.field);
        Self { equations, leads, forms, trace, program, outputs, coefficients: FxHashMap::default(), control }
    }

    /// Whether the equations, and the differences of the rules' prolongations to a common term, reduce to zero.
    pub fn are_closed(&mut self) -> Attempt<bool> {
        let Trace { field, point, .. } = self.trace;
        for row in &self.equations.rows {
            let values =
                evaluate(row, self.equations.layout, field, point).map(|(term, value)| (term.clone(), value)).collect();
            if !self.normal_form(values)?.is_empty() {
                return Ok(false);
            }
        }
        for (second, b) in self.leads.iter().enumerate() {
            for (first, a) in self.leads[..second].iter().enumerate().filter(|(_, a)| a.function == b.function) {
                let common = a.lcm(b);
                let is_chain = |c: &Term| c.divides(&common) && a.lcm(c) != common && b.lcm(c) != common;
                if self.leads.iter().any(is_chain) {
                    continue;
                }
                let mut difference = Values::default();
                self.substitute(first, &common, 1, &mut difference)?;
                self.substitute(second, &common, field.neg(&1), &mut difference)?;
                if !self.normal_form(difference)?.is_empty() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether each shift is one-to-one on the span of the masters, so that saturating adds nothing.
    pub fn are_saturated(&mut self, masters: &[Term]) -> Attempt<bool> {
        let field = &self.trace.field;
        for index in 0..self.equations.indices {
            let step = unit_shift(self.equations.indices, index);
            let mut pivots: Vec<(Term, Values)> = Vec::new();
            for master in masters {
                let mut image = self.normal_form([(master.shifted(&step), 1)].into_iter().collect())?;
                image.retain(|term, _| !term.is_free());
                for (term, row) in &pivots {
                    self.control.checkpoint()?;
                    let Some(&value) = image.get(term) else { continue };
                    let multiplier = field.neg(&field.mul(&value, &field.inv(&row[term])));
                    row.iter()
                        .for_each(|(term, &value)| self.add(&mut image, term.clone(), field.mul(&multiplier, &value)));
                }
                let Some(term) = image.keys().next().cloned() else { return Ok(false) };
                pivots.push((term, image));
            }
        }
        Ok(true)
    }

    fn add(&self, values: &mut Values, term: Term, value: u64) {
        match self.trace.field.add(&values.remove(&term).unwrap_or(0), &value) {
            0 => {}
            sum => _ = values.insert(term, sum),
        }
    }

    /// Adds `multiplier` times what a rule makes of `term`.
    fn substitute(&mut self, rule: usize, term: &Term, multiplier: u64, values: &mut Values) -> Attempt<()> {
        self.control.checkpoint()?;
        let (field, shift) = (&self.trace.field, term.over(&self.leads[rule]));
        if !self.coefficients.contains_key(&shift) {
            self.replay(&shift, values)?;
        }
        let first: usize = self.forms[..rule].iter().map(Vec::len).sum();
        for (term, &coefficient) in self.forms[rule].iter().zip(&self.coefficients[&shift][first..]) {
            self.add(values, term.shifted(&shift), field.mul(&multiplier, &coefficient));
        }
        Ok(())
    }

    /// Evaluates the rules at a shift, and in the spare lanes at those that the terms of `waiting` will need.
    fn replay(&mut self, shift: &Shift, waiting: &Values) -> Attempt<()> {
        if self.coefficients.len() * self.outputs > MOST_REMEMBERED {
            self.coefficients.clear();
        }
        let mut shifts = vec![shift.clone()];
        for term in waiting.keys() {
            let Some(next) = self.rule_for(term).map(|rule| term.over(&self.leads[rule])) else { continue };
            if shifts.len() < WIDTH && !self.coefficients.contains_key(&next) && !shifts.contains(&next) {
                shifts.push(next);
            }
        }
        let points: Vec<u64> =
            shifts.iter().flat_map(|shift| shifted_point(&self.trace.field, &self.trace.point, shift)).collect();
        let values = self.program.run(&points)?;
        for (lane, shift) in shifts.into_iter().enumerate() {
            self.coefficients.insert(shift, values[lane * self.outputs..][..self.outputs].to_vec());
        }
        Ok(())
    }

    fn rule_for(&self, term: &Term) -> Option<usize> {
        self.leads.iter().position(|lead| lead.divides(term))
    }

    fn normal_form(&mut self, mut values: Values) -> Attempt<Values> {
        let mut irreducible = Values::default();
        while let Some(term) = values.keys().max_by(|a, b| self.equations.ranker.compare(a, b)).cloned() {
            let value = values.remove(&term).unwrap_or(0);
            match self.rule_for(&term) {
                Some(rule) => self.substitute(rule, &term, value, &mut values)?,
                None => _ = irreducible.insert(term, value),
            }
        }
        Ok(irreducible)
    }
}
