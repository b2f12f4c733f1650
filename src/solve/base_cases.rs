//! Base cases that are given as a range, such as `a(n) = 1 for n <= 2`. Written out as values, they leave one equation
//! for each function, which far terms and closed forms need.

use dashu_int::IBig;

use super::growth::Linear;
use super::line::span;
use super::problem::{Argument, Bounds, Equation, Problem};
use crate::multivariate::rational::{Poly, PolyRing};
use crate::{Control, Error, Result};

/// A longer range stays an equation.
const MOST_VALUES: i64 = 1 << 16;

impl Problem {
    /// A range without a lower end goes back as far as the first step and the targets reach.
    pub(crate) fn write_out_base_cases(&mut self, targets: &[Equation], control: &Control) -> Result<()> {
        let reach = self.recurrences.iter().map(span).max().unwrap_or(0);
        if self.indices() > 1 || reach == 0 {
            return Ok(());
        }
        let ring = &self.integers(control);
        let first_given = self.initial.iter().flat_map(|equation| equation.offsets(0)).min().cloned();
        let first_wanted = targets.iter().flat_map(|target| target.offsets(0)).min();
        let mut room = MOST_VALUES;
        for equation in std::mem::take(&mut self.recurrences) {
            let range = || {
                let Bounds { least, greatest } = &equation.bounds[0];
                let offset = equation.offsets(0).next().filter(|_| span(&equation) == 0)?;
                let last = greatest.as_ref()?;
                let known = first_given.iter().fold(last + offset, |known: IBig, given| known.max(given.clone()));
                let needed =
                    first_wanted.into_iter().fold(known + 1 - reach, |needed: IBig, wanted| needed.min(wanted.clone()));
                let first = least.clone().unwrap_or_else(|| (needed - offset).min(last.clone()));
                let range = i32::try_from(first).ok()?..=i32::try_from(last).ok()?;
                let count = (i64::from(*range.end()) - i64::from(*range.start()) + 1).max(0);
                (count <= room).then_some((range, count))
            };
            let Some((range, count)) = range() else {
                self.recurrences.push(equation);
                continue;
            };
            room -= count;
            for index in range {
                control.checkpoint()?;
                self.initial.push(at(&equation, index, ring)?);
            }
        }
        Ok(())
    }
}

/// The equation with a number for its index.
fn at(equation: &Equation, index: i32, ring: &PolyRing) -> Result<Equation> {
    let value = |polynomial: &Poly| -> Result<Poly> {
        let shifted = ring.shift(polynomial, &[index])?;
        Ok(ring.collect(shifted.terms().iter().filter(|term| ring.layout.exponent(term.0, 0) == 0).cloned().collect()))
    };
    let fix = |linear: &mut Linear| -> Result<()> {
        linear.offset = linear.at(&[index.into()]).try_into().map_err(|_| Error::limit("an exponent is past 2^63"))?;
        linear.slopes[0] = 0;
        Ok(())
    };
    let mut fixed = Equation {
        denominator: value(&equation.denominator)?,
        ..Equation::new(equation.summands.clone(), &equation.place)
    };
    for summand in &mut fixed.summands {
        summand.coefficient = value(&summand.coefficient)?;
        summand.growth.powers.iter_mut().try_for_each(|(_, exponent)| fix(exponent))?;
        summand.growth.factorials.iter_mut().try_for_each(|(argument, _)| fix(argument))?;
        for argument in summand.unknown.iter_mut().flat_map(|unknown| &mut unknown.arguments) {
            *argument = Argument { index: None, offset: &argument.offset + IBig::from(index) };
        }
    }
    Ok(fixed)
}
