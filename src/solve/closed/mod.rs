//! Closed forms in one index, over QQ and its parameters: sums of terms z^n r(n) T(n), where z is algebraic, r is a
//! rational function, and T(n+1)/T(n) is one too.
//!
//! Each function obeys one homogeneous recurrence from some index on. A formula is built from exact solutions of that
//! recurrence, and agrees with the function at as many indices as its order, which proves it from there on. Before
//! that index it is compared value by value.

mod classes;
mod exponential;
mod factor;
mod formula;
mod hypergeometric;
mod operator;
mod shape;
mod span;

use std::ops::Range;

use dashu_base::DivEuclid;
use dashu_int::IBig;

pub(crate) use self::factor::Factor;
pub(crate) use self::formula::{Formula, Part};
use self::operator::Operator;
use super::companion::Companion;
use super::dense::Dense;
use super::line;
use super::problem::{Equation, Problem};
use super::scalars::Scalars;
use super::schedule::Schedule;
use super::store::{self, Point};
use crate::multivariate::rational::Fraction;
use crate::{Control, Error, Limit, Result};

/// So many values past those that prove a formula are compared too.
const SPARE_VALUES: i64 = 2;

/// For each function its formula, if it has one.
pub(crate) fn closed_forms(problem: &Problem, control: &Control) -> Result<Vec<Option<Formula>>> {
    if problem.indices() > 1 || !problem.field.is_rationals() {
        return Err(Error::unsupported("closed forms are found in one index, over QQ"));
    }
    let mut problem = problem.clone();
    let ends: Vec<_> = problem.recurrences.iter_mut().map(|equation| equation.bounds[0].greatest.take()).collect();
    let scalars = Scalars::new(&problem, control);
    let schedule = Schedule::new(&problem, 1, &scalars.ring)?;
    let Some(companion) = Companion::new(&problem, &schedule, &scalars.ring)? else {
        return Err(Error::unsupported(
            "a closed form needs one equation for each function, rational coefficients, and next values that follow \
             from the last ones",
        ));
    };
    let time = regular_time(&problem, &schedule, &companion, &scalars)?;
    let search = Search { problem: &problem, scalars: &scalars, base: small(&problem.base())? };
    let roots =
        companion.characteristic_polynomial(&scalars)?.map(|polynomial| exponential::Roots::new(polynomial, &scalars));
    let roots = roots.transpose()?;
    let formula = |function: usize| {
        let first = small(&schedule.index_of_value(function, &time - 1))?;
        let last_times =
            ends.iter().enumerate().filter_map(|(number, end)| Some(schedule.time_of_equation(number, end.as_ref()?)));
        let to = last_times.min().map(|time| schedule.index_of_value(function, time));
        let formula = match &roots {
            Some(roots) => search.exponential(function, roots, first),
            None => search.hypergeometric(
                function,
                Operator::of_function(function, &companion, &schedule, &scalars)?,
                first,
            ),
        }?;
        Ok(formula.map(|formula| Formula { to, ..formula }))
    };
    (0..problem.names.functions.len()).map(formula).collect()
}

fn small(index: &IBig) -> Result<i64> {
    i32::try_from(index).map(i64::from).map_err(|_| Error::limit("a closed form would start past the index 2^31"))
}

/// From this time on, every step is the companion matrix's.
fn regular_time(problem: &Problem, schedule: &Schedule, companion: &Companion, scalars: &Scalars) -> Result<IBig> {
    let base = problem.base();
    let mut times: Vec<_> =
        classes::whole_roots(&companion.denominator, scalars)?.into_iter().map(|root| root + 1).collect();
    for (number, equation) in problem.recurrences.iter().enumerate() {
        let mut domain = line::domain(equation, &base, &base, 1);
        let factorials = equation.summands.iter().flat_map(|summand| &summand.growth.factorials);
        for (argument, _) in factorials.filter(|(_, exponent)| *exponent > 0) {
            if argument.slopes[0] < 0 {
                return Err(Error::unsupported("a closed form needs factorials that stay defined as the index rises"));
            }
            domain.raise(-IBig::from(argument.offset).div_euclid(IBig::from(argument.slopes[0])));
        }
        times.extend(domain.least.map(|least| schedule.time_of_equation(number, &least)));
    }
    Ok(times.into_iter().max().unwrap_or(base))
}

struct Search<'a> {
    problem: &'a Problem,
    scalars: &'a Scalars<'a>,
    base: i64,
}

/// A function's values from the base on: those that multiply 1, and each open value.
type Columns = Vec<(Option<Point>, Dense)>;

/// The parts of the solution that starts with some values, if it has a formula.
type Fit<'a> = dyn Fn(&[Fraction]) -> Result<Option<Vec<Part>>> + 'a;

impl Search<'_> {
    fn exponential(&self, function: usize, roots: &exponential::Roots, first: i64) -> Result<Option<Formula>> {
        let first = (first + roots.transient as i64).max(self.base);
        self.formula(function, first, roots.degree(), &|terms| roots.parts(terms, first, self.scalars).map(Some))
    }

    fn hypergeometric(&self, function: usize, operator: Operator, first: i64) -> Result<Option<Formula>> {
        let first = operator.regular_from(first, self.scalars)?.max(self.base);
        let solutions = hypergeometric::solutions(&operator, first, self.scalars)?;
        let first = solutions
            .iter()
            .try_fold(first, |first, part| part.defined_from(self.scalars).map(|own| own.max(first)))?;
        let order = operator.order();
        self.formula(function, first, order, &|terms| {
            hypergeometric::parts(&solutions, &terms[..order], first, self.scalars)
        })
    }

    /// `fit` gets values from `first` on, of which `order` determine the rest.
    fn formula(&self, function: usize, first: i64, order: usize, fit: &Fit<'_>) -> Result<Option<Formula>> {
        let indices = self.base..first + order as i64 + SPARE_VALUES;
        let mut formula = Formula { parts: Vec::new(), from: self.base, to: None, residues: Vec::new() };
        for (open, terms) in self.columns(function, indices.clone())? {
            let Some(parts) = fit(&terms[(first - self.base) as usize..])? else { return Ok(None) };
            let parts: Vec<_> =
                parts.into_iter().map(|part| part.tidied(open.clone(), self.scalars)).collect::<Result<_>>()?;
            let values = formula::sum(&parts, indices.clone(), self.scalars)?;
            let last_wrong = values.iter().zip(&terms).rposition(|(value, term)| value.as_ref() != Some(term));
            formula.from = formula.from.max(last_wrong.map_or(self.base, |position| self.base + position as i64 + 1));
            formula.parts.extend(parts);
        }
        if formula.from > first {
            return Err(Error::internal("a closed form failed its check"));
        }
        formula.residues = formula.by_residue(self.scalars)?;
        Ok(Some(formula))
    }

    fn columns(&self, function: usize, indices: Range<i64>) -> Result<Columns> {
        let control = self.scalars.control;
        control.check(Limit::Shift, indices.end - indices.start, "the number of values that a closed form rests on")?;
        let targets: Vec<_> = indices.map(|index| Equation::value(function, index.into())).collect();
        let forms = line::values(self.problem, &targets, control)?;
        let support = store::support(&forms);
        control.check(Limit::Expansion, support.len() * forms.len(), "the size of a closed form")?;
        let column = |open: Option<Point>| {
            let terms = forms.iter().map(|form| store::coefficient(form, &open)).collect();
            (open, terms)
        };
        Ok(support.into_iter().rev().map(column).collect())
    }
}
