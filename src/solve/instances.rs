//! Equations at particular points, and the store that they go into.

use std::collections::BTreeMap;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::companion::Companion;
use super::factorials::SplitFactorials;
use super::far;
use super::growth::Growth;
use super::problem::{Argument, Equation, Problem, Unknown};
use super::scalars::{Scalars, number};
use super::store::{self, Form, Point, Store};
use crate::multivariate::rational::Fraction;
use crate::{Control, Error, Limit, Result};

pub(super) struct Instances<'a> {
    pub(super) problem: &'a Problem,
    pub(super) scalars: Scalars<'a>,
    pub(super) store: Store,
    /// In one index.
    base: Option<IBig>,
    /// The last few, from which the next ones are a short step.
    factorials: BTreeMap<IBig, Fraction>,
    split: SplitFactorials,
}

impl<'a> Instances<'a> {
    pub(super) fn new(problem: &'a Problem, control: &'a Control) -> Self {
        Self {
            problem,
            scalars: Scalars::new(problem, control),
            store: Store::default(),
            base: (problem.indices() == 1).then(|| problem.base()),
            factorials: BTreeMap::new(),
            split: SplitFactorials::default(),
        }
    }

    /// In one index.
    pub(super) fn point(&self, function: usize, index: IBig) -> Point {
        Point::new(function, [index].into_iter().collect(), self.base.as_ref())
    }

    pub(super) fn point_of(&self, unknown: &Unknown, at: &[IBig]) -> Point {
        let value =
            |argument: &Argument| argument.index.map_or_else(|| argument.offset.clone(), |i| &at[i] + &argument.offset);
        Point::new(unknown.function, unknown.arguments.iter().map(value).collect(), self.base.as_ref())
    }

    /// The numerator of an equation at these indices, if it is defined there.
    pub(super) fn form(&mut self, equation: &Equation, at: &[IBig]) -> Result<Option<Form>> {
        self.scalars.control.checkpoint()?;
        if !equation.denominator.is_one()
            && self.scalars.inverse(&self.scalars.at(&equation.denominator, at)?).is_none()
        {
            return Ok(None);
        }
        let mut form = Form::with_capacity(equation.summands.len());
        for summand in &equation.summands {
            let mut c = self.scalars.at(&summand.coefficient, at)?;
            if !summand.growth.is_one() {
                let Some(growth) = self.growth(&summand.growth, at)? else { return Ok(None) };
                c = self.scalars.mul(&c, &growth)?;
            }
            let point = summand.unknown.as_ref().map(|unknown| self.point_of(unknown, at));
            store::add_term(&mut form, &point, c, &self.scalars)?;
        }
        Ok(Some(form))
    }

    pub(super) fn growth(&mut self, growth: &Growth, at: &[IBig]) -> Result<Option<Fraction>> {
        let factorials = growth.factorials.iter().map(|(argument, exponent)| (argument.at(at), *exponent));
        let Some(factorials) = self.product_of_factorials(&Vec::from_iter(factorials))? else { return Ok(None) };
        let mut powers = vec![(factorials, IBig::ONE)];
        for (base, exponent) in &growth.powers {
            let Some(base) = self.scalars.quotient_at(base, &[])? else { return Ok(None) };
            powers.push((base, exponent.at(at)));
        }
        self.scalars.product_of_powers(&powers)
    }

    fn product_of_factorials(&mut self, factorials: &[(IBig, i64)]) -> Result<Option<Fraction>> {
        let mut powers = Vec::new();
        for (n, exponent) in factorials {
            powers.push(match self.factorial(n.clone())? {
                Some(value) => (value, (*exponent).into()),
                None if *exponent < 0 => (Fraction::zero(), IBig::ONE),
                None => return Ok(None),
            });
        }
        match self.scalars.product_of_powers(&powers)? {
            None => self.split.product(factorials, &self.scalars),
            product => Ok(product),
        }
    }

    /// `None` for a negative number.
    fn factorial(&mut self, n: IBig) -> Result<Option<Fraction>> {
        const KEPT: usize = 64;
        const FEW_FACTORS: u8 = 64;
        if n < IBig::ZERO || self.scalars.ring.modulus().is_some_and(|m| n >= *m) {
            return Ok((n >= IBig::ZERO).then(Fraction::zero));
        }
        let nearest = self.factorials.range(..=&n).next_back();
        let (mut known, mut value) =
            nearest.map_or((IBig::ZERO, Fraction::one()), |(k, value)| (k.clone(), value.clone()));
        if &n - &known > FEW_FACTORS.into() {
            let mut columns = [vec![value]];
            let factorial = Companion::factorial(&self.scalars.ring);
            known += far::advance(&factorial, &mut columns, &known, &(&n - &known).unsigned_abs(), &self.scalars)?;
            value = columns[0].remove(0);
        }
        while known < n {
            known += 1;
            value = self.scalars.mul(&value, &self.scalars.integer(known.clone()))?;
        }
        if self.factorials.len() == KEPT {
            self.factorials.clear();
        }
        self.factorials.insert(n, value.clone());
        Ok(Some(value))
    }

    /// Adds an equation at these indices, if it is defined there.
    pub(super) fn impose(&mut self, equation: &Equation, at: &[IBig]) -> Result<()> {
        let Some(form) = self.form(equation, at)? else { return Ok(()) };
        if self.store.impose(form, &self.scalars)? { Ok(()) } else { Err(self.contradiction(equation, at)?) }
    }

    pub(super) fn contradiction(&self, equation: &Equation, at: &[IBig]) -> Result<Error> {
        const LONGEST_BITS: usize = 200;
        const MOST_VALUES: usize = 4;
        let names = &self.problem.names;
        let arguments = || equation.unknowns().flat_map(|unknown| &unknown.arguments);
        let running = (0..at.len()).filter(|&index| arguments().any(|argument| argument.index == Some(index)));
        let running: Vec<_> = running.map(|index| format!("{} = {}", names.indices[index], at[index])).collect();
        let mut known = Vec::new();
        for point in equation.unknowns().map(|unknown| self.point_of(unknown, at)).take(MOST_VALUES) {
            let form = self.store.reduce(vec![(Some(point.clone()), Fraction::one())], &self.scalars)?;
            let value = store::coefficient(&form, &None);
            let is_short = value.numerator.bits() + value.denominator.bits() < LONGEST_BITS;
            if let Some((numerator, denominator)) = number(&value).filter(|_| is_short && store::is_determined(&form)) {
                let over = if denominator.is_one() { String::new() } else { format!("/{denominator}") };
                known.push(format!("{} = {numerator}{over}", point.name(&names.functions)));
            }
        }
        let mut message = if running.is_empty() { String::new() } else { format!("at {}, ", running.join(", ")) };
        message += "this contradicts the equations and the other values";
        if !known.is_empty() {
            message += &format!(", which give {}", known.join(", "));
        }
        Ok(Error::input(message).at(&equation.place))
    }

    /// The targets in terms of the values that are open so far.
    pub(super) fn values(&mut self, targets: &[Equation]) -> Result<Vec<Form>> {
        let mut bytes = 0;
        let value = |target: &Equation| {
            let scale = self.scalars.inverse(&self.scalars.image(&target.denominator));
            let Some((form, scale)) = self.form(target, &[])?.zip(scale) else {
                return Err(Error::input("division by zero").at(&target.place));
            };
            let form = self.store.reduce(store::scaled(&form, &scale, &self.scalars)?, &self.scalars)?;
            bytes += store::bytes(&form);
            self.scalars.control.check(Limit::Size, bytes, "the size in bytes of the values wanted").map(|()| form)
        };
        targets.iter().map(value).collect()
    }
}
