//! The incremental form: push terms, ask at any time.

use std::any::Any;

use super::massey::Register;
use super::rational::{self, Also};
use super::{Algorithm, Answer, finite};
use crate::field::{Ratio, Rationals, clear_denominators, with_field};
use crate::tuning::crossover;
use crate::univariate::Convolution;
use crate::{Control, Element, Error, Field, Result, Vector};

/// So many new terms, read one by one, cost about as much as solving by halves from the start.
const RESTART_FROM: usize = 4096;

/// A sequence that grows. Asking after each term costs one step of Berlekamp-Massey, and asking after many takes the
/// quasi-linear route. Over QQ the problem is solved again only when a new term breaks the recurrence.
///
/// ```
/// use recurra::{Control, Field, sequence::Synthesizer};
///
/// let (field, control) = (Field::prime(11)?, Control::new());
/// let mut synthesizer = Synthesizer::new(&field);
/// let mut profile = Vec::new();
/// for term in ["3", "5", "9", "6"] {
///     synthesizer.push(&field.element(term)?)?;
///     profile.push(synthesizer.linear_complexity(&control)?);
/// }
/// assert_eq!(profile, [1, 1, 2, 2]);
/// assert_eq!(synthesizer.answer(&control)?.minimal_polynomial.format_polynomial("x"), "x^2 + 8*x + 2");
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Debug)]
pub struct Synthesizer {
    terms: Vector,
    /// The `Register` of the terms up to the last question.
    register: Option<Box<dyn Any + Send + Sync>>,
}

impl Synthesizer {
    /// Starts with no terms.
    pub fn new(field: &Field) -> Self {
        Self { terms: Vector::new(field), register: None }
    }

    /// Appends a term.
    pub fn push(&mut self, term: &Element) -> Result<()> {
        self.terms.push(term)
    }

    /// Appends terms.
    pub fn extend(&mut self, terms: &Vector) -> Result<()> {
        if terms.field() != self.terms.field() {
            return Err(Error::input("the terms belong to another field"));
        }
        self.terms.check_room(terms.len())?;
        with_field!(terms.field(), |field| self.terms.values_mut(field).extend_from_slice(terms.values(field)));
        Ok(())
    }

    /// The terms so far.
    pub fn terms(&self) -> &Vector {
        &self.terms
    }

    /// The complexity of the terms so far.
    pub fn linear_complexity(&mut self, control: &Control) -> Result<usize> {
        if !self.terms.field().is_field() {
            return Ok(self.answer(control)?.linear_complexity);
        }
        with_field!(
            self.terms.field().clone(),
            |field| Ok(self.catch_up(field, control)?.lengths.complexity),
            rationals => Ok(self.catch_up_rational(control)?.lengths.complexity)
        )
    }

    /// A shortest recurrence of the terms so far.
    pub fn answer(&mut self, control: &Control) -> Result<Answer> {
        let own = self.terms.field().clone();
        let counts = [self.terms.len()];
        if !own.is_field() {
            let found = super::composite::shortest(&own, std::slice::from_ref(&self.terms), control)?;
            return Ok(Answer::plain(found.polynomial.len() - 1, found.polynomial, found.unique, &counts));
        }
        with_field!(
            own,
            |field| Ok(Answer::new(&own, self.catch_up(field, control)?, &counts, false)),
            rationals => Ok(Answer::new(&own, self.catch_up_rational(control)?, &counts, false))
        )
    }

    fn take<E: 'static>(&mut self) -> Option<Box<Register<E>>> {
        self.register.take()?.downcast().ok()
    }

    fn keep<E: Send + Sync + 'static>(&mut self, register: Box<Register<E>>) -> &Register<E> {
        self.register.insert(register).downcast_ref().expect("just stored")
    }

    fn catch_up<F: Convolution>(&mut self, field: &F, control: &Control) -> Result<&Register<F::Element>> {
        let known = self.take();
        let terms = self.terms.values(field);
        let register = match known.filter(|known| terms.len() - known.lengths.time < crossover(RESTART_FROM, 8)) {
            Some(mut register) => register.read(field, &[terms], control).map(|()| register)?,
            None => Box::new(finite::register(field, &[terms], Algorithm::Auto, control)?),
        };
        Ok(self.keep(register))
    }

    fn catch_up_rational(&mut self, control: &Control) -> Result<&Register<Ratio>> {
        let known = self.take::<Ratio>();
        let terms = self.terms.values(&Rationals);
        if let Some(mut register) = known {
            let recent = clear_denominators(&terms[register.lengths.time - register.lengths.complexity..]).0;
            if rational::first_failure(&register.minimal_polynomial(), &recent, control)?.is_none() {
                register.lengths.advance(terms.len() - register.lengths.time);
                return Ok(self.keep(register));
            }
        }
        let register = rational::register(&[terms], Algorithm::Auto, Also::Nothing, control)?;
        Ok(self.keep(Box::new(register)))
    }
}
