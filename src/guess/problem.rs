//! A sequence whose equations are sought, and the forms that are tried for each.

use super::ansatz::Ansatz;
use super::attempt::{Attempt, Outcome};
use super::expansion::expand;
use super::{Answer, Equation, Method, Want};
use crate::{Control, Element, Error, Limit, Result, Vector, check_memory};

/// A sequence over QQ or a finite field, whose equations are sought.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    terms: Vector,
    pub(super) offset: i64,
    max_order: Option<usize>,
    max_degree: Option<usize>,
    pub(super) exponential: bool,
    wanted: Vec<Want>,
}

/// Keeps every index far from overflow.
pub(super) fn check_offset(offset: i64) -> Result<()> {
    if offset.unsigned_abs() > 1 << 62 {
        return Err(Error::input(format!("offset: {offset} is past 2^62")));
    }
    Ok(())
}

impl Problem {
    /// The problem of finding a recurrence for a(0), a(1) and so on.
    pub fn new(terms: Vector) -> Self {
        let wanted = vec![Want::Recurrence, Want::RuledOut];
        Self { terms, offset: 0, max_order: None, max_degree: None, exponential: false, wanted }
    }

    /// The index of the first term.
    pub fn with_offset(self, offset: i64) -> Self {
        Self { offset, ..self }
    }

    /// Tries every order up to this one and no other, in place of the default bound.
    pub fn with_max_order(self, order: usize) -> Self {
        Self { max_order: Some(order), ..self }
    }

    /// The same for the degree of the coefficients.
    pub fn with_max_degree(self, degree: usize) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Whether the generating function is the sum of a(n) x^n/n!, not that of a(n) x^n.
    pub fn with_exponential(self, exponential: bool) -> Self {
        Self { exponential, ..self }
    }

    /// Seeks just these parts of the answer.
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        Self { wanted: parts.into_iter().collect(), ..self }
    }

    /// Seeks this part of the answer too.
    pub fn also(mut self, part: Want) -> Self {
        self.wanted.push(part);
        self
    }

    /// The terms as they were given.
    pub fn terms(&self) -> &Vector {
        &self.terms
    }

    /// Searches, and returns the equations that the terms confirm.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        if self.terms.is_empty() {
            return Err(Error::input("sequence: there are no terms"));
        }
        self.terms.field().require_field("guess")?;
        check_offset(self.offset)?;
        control.check(Limit::Size, self.terms.len(), "the number of terms")?;
        check_memory(self.terms.len().saturating_mul(128))?;
        let wants = |part| self.wanted.contains(&part);
        let mut answer = Answer { wanted: self.wanted.clone(), ..Answer::default() };
        let mut ruled_out = Vec::new();
        let mut settle = |outcome: Outcome| {
            ruled_out.extend(outcome.least.is_none().then_some(outcome.search));
            outcome.least
        };
        if wants(Want::Recurrence) || wants(Want::SmallerRecurrence) {
            let attempt = self.attempt(Ansatz::Shifts, &self.terms, self.offset, control);
            let mut outcome = Attempt { wants_smaller: wants(Want::SmallerRecurrence), ..attempt }.run()?;
            if outcome.least.is_none() {
                outcome.least = self.through_algebraic(control)?;
            }
            answer.smaller_recurrence = outcome.smaller.take();
            answer.recurrence = settle(outcome).filter(|_| wants(Want::Recurrence));
        }
        if wants(Want::DifferentialEquation) || wants(Want::AlgebraicEquation) {
            let divided = self.exponential.then(|| self.over_factorials(control)).transpose()?;
            let terms = divided.as_ref().unwrap_or(&self.terms);
            if wants(Want::DifferentialEquation) {
                answer.differential_equation = settle(self.differential(terms, control)?);
            }
            if wants(Want::AlgebraicEquation) {
                answer.algebraic_equation = settle(self.algebraic(terms, control)?);
            }
        }
        Ok(Answer { ruled_out, ..answer })
    }

    fn attempt<'a>(&self, ansatz: Ansatz, terms: &'a Vector, offset: i64, control: &'a Control) -> Attempt<'a> {
        let Self { max_order, max_degree, .. } = *self;
        Attempt { ansatz, terms, offset, max_order, max_degree, wants_smaller: false, control }
    }

    /// An algebraic equation often has far fewer coefficients than the recurrence, and gives the terms for it.
    fn through_algebraic(&self, control: &Control) -> Result<Option<Equation>> {
        const MOST_GIVEN: usize = 100;
        const EXPANDED: usize = 400;
        let before = usize::try_from(self.offset).ok().filter(|&before| before <= self.terms.len());
        let is_suited = self.terms.field().is_rationals() && self.terms.len() <= MOST_GIVEN;
        let Some(before) = before.filter(|_| is_suited) else { return Ok(None) };
        let unbounded = Self { max_order: None, max_degree: None, ..self.clone() };
        // Of order 1 it is a rational function, which the terms would have confirmed as a recurrence.
        let algebraic = unbounded.algebraic(&self.terms, control)?.least.filter(|equation| equation.order() > 1);
        let Some(algebraic) = algebraic else { return Ok(None) };
        let Some(series) = expand(&algebraic.coefficients, &moved(&self.terms, 0, before)?, EXPANDED, control)? else {
            return Ok(None);
        };
        let found = self.attempt(Ansatz::Shifts, &moved(&series, before, 0)?, self.offset, control).run()?.least;
        let end = self.offset + self.terms.len() as i64;
        let found = found.filter(|equation| equation.from + (equation.order() as i64) < end);
        Ok(found.map(|mut equation| {
            equation.initial.retain(|&index| index < end);
            Equation { method: Method::Algebraic, surplus: algebraic.surplus, ..equation }
        }))
    }

    fn differential(&self, terms: &Vector, control: &Control) -> Result<Outcome> {
        let mut outcome = self.attempt(Ansatz::Derivatives, terms, self.offset, control).run()?;
        let mut euler = self.attempt(Ansatz::Euler, terms, self.offset, control);
        match outcome.least.as_ref().map(Equation::order) {
            Some(0 | 1) => return Ok(outcome),
            Some(order) => euler.max_order = Some(order - 1),
            None => {}
        }
        outcome.least = euler.run()?.least.or(outcome.least);
        Ok(outcome)
    }

    /// With f = x^v g and g(0) not zero, either of f and g may have the equation of lower degree.
    fn algebraic(&self, terms: &Vector, control: &Control) -> Result<Outcome> {
        let zeros = terms.iter().take_while(Element::is_zero).count() % terms.len();
        let valuation = self.offset + zeros as i64;
        let mut whole = None;
        if let Some(before) = usize::try_from(self.offset).ok().filter(|&before| before <= terms.len()) {
            let padded = (before > 0).then(|| moved(terms, 0, before)).transpose()?;
            let mut outcome = self.attempt(Ansatz::Powers, padded.as_ref().unwrap_or(terms), 0, control).run()?;
            if let Some(equation) = &mut outcome.least {
                equation.from = self.offset;
                equation.initial.retain(|&index| index >= self.offset);
            }
            if outcome.least.is_some() || valuation == 0 {
                return Ok(outcome);
            }
            whole = Some(outcome.search);
        }
        let mut outcome = self.attempt(Ansatz::Powers, &moved(terms, zeros, 0)?, 0, control).run()?;
        outcome.search.shapes.clear();
        let least = outcome.least.map(|equation| self.for_multiple(equation, valuation, control)).transpose()?;
        let least = least.filter(|equation| self.max_degree.is_none_or(|most| equation.degree() <= most));
        Ok(Outcome { least, smaller: None, search: whole.unwrap_or(outcome.search) })
    }

    /// The algebraic equation of x^`exponent` g, from that of g.
    fn for_multiple(&self, mut equation: Equation, exponent: i64, control: &Control) -> Result<Equation> {
        let zeros = |p: &Vector| p.iter().take_while(Element::is_zero).count();
        let valuation = |(p, power): (&Vector, i128)| zeros(p) as i128 - power * i128::from(exponent);
        let present = || equation.coefficients.iter().zip(0..).filter(|(p, _)| !p.is_empty());
        let least = present().map(valuation).min().unwrap_or(0);
        let spread = present().map(valuation).max().unwrap_or(0) - least;
        control.check(Limit::Shift, spread, "the power of x that the offset puts in the algebraic equation")?;
        for (p, power) in equation.coefficients.iter_mut().zip(0..).filter(|(p, _)| !p.is_empty()) {
            *p = moved(p, zeros(p), (valuation((p, power)) - least) as usize)?;
        }
        equation.initial = (self.offset..exponent + equation.initial.len() as i64).collect();
        equation.from = self.offset;
        Ok(equation)
    }

    fn over_factorials(&self, control: &Control) -> Result<Vector> {
        let field = self.terms.field();
        let refusal = |cause: String| Error::input(format!("exponential: {cause}"));
        let first = u64::try_from(self.offset).map_err(|_| refusal("a negative index has no factorial".into()))?;
        let last = first + self.terms.len() as u64 - 1;
        control.check(Limit::Shift, first, "the offset of an exponential generating function")?;
        if field.is_rationals() {
            let bytes = u128::from(last) * u128::from(last.max(2).ilog2()) * self.terms.len() as u128 / 8;
            control.check(Limit::Size, bytes, "the size in bytes of the terms over their factorials")?;
        }
        let one = Element::new(field, &1u8);
        let mut weight = one.clone();
        let mut n = Element::new(field, &0u8);
        let mut divided = Vector::new(field);
        for index in 0..=last {
            control.checkpoint()?;
            if index > 0 {
                n = &n + &one;
                weight = &weight * &n.inverse().ok_or_else(|| refusal(format!("{index}! is zero in {field}")))?;
            }
            if let Some(term) = index.checked_sub(first).and_then(|position| self.terms.get(position as usize)) {
                divided.push(&(&term * &weight))?;
            }
        }
        Ok(divided)
    }
}

/// The elements after the first `skipped`, behind so many zeros.
fn moved(vector: &Vector, skipped: usize, zeros: usize) -> Result<Vector> {
    let mut moved = Vector::from_words(vector.field(), &vec![0; zeros])?;
    vector.iter().skip(skipped).try_for_each(|element| moved.push(&element))?;
    Ok(moved)
}
