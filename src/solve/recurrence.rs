//! One recurrence with its first terms, from typed values.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::growth::Growth;
use super::problem::{Argument, Equation, Problem, Summand, Unknown};
use super::scalars::number;
use super::store;
use crate::field::{Ratio, clear_denominators};
use crate::multivariate::rational::Poly;
use crate::system::Names;
use crate::{Control, Element, Error, Limit, Result, Vector, check_memory};

/// p_0(n) a(n) + ... + p_r(n) a(n+r) = 0, with the first terms of a.
///
/// ```
/// use recurra::{Control, Field, Vector, recurrence::Recurrence};
///
/// let field = Field::prime(1_000_000_007)?;
/// let vector = |words: &[u64]| Vector::from_words(&field, words);
/// // (n + 1) a(n) - a(n+1) = 0 and a(0) = 1.
/// let factorials = Recurrence::new(&[vector(&[1, 1])?, vector(&[1_000_000_006])?], 0, &vector(&[1])?, 0)?;
/// let terms = factorials.terms(&[1_000_000_006], &Control::new())?;
/// assert_eq!(terms[0].as_ref().unwrap().to_word(), Some(1_000_000_006));
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recurrence {
    coefficients: Vec<Vector>,
    from: i64,
    terms: Vector,
    offset: i64,
}

impl Recurrence {
    /// Each coefficient is a polynomial, constant first. The equation holds from n = `from` on, and the terms start at
    /// a(`offset`). If it holds for all the terms, it is also run backwards.
    pub fn new(coefficients: &[Vector], from: i64, terms: &Vector, offset: i64) -> Result<Self> {
        if coefficients.iter().any(|polynomial| polynomial.field() != terms.field()) {
            return Err(Error::input("the coefficients and the terms lie in different fields"));
        }
        if coefficients.last().is_none_or(|leading| leading.iter().all(|c| c.is_zero())) {
            return Err(Error::input("the last coefficient is zero"));
        }
        Ok(Self { coefficients: coefficients.to_vec(), from, terms: terms.clone(), offset })
    }

    /// The recurrence with this characteristic polynomial, constant first. It reads as many terms as its degree.
    pub fn constant(polynomial: &Vector, terms: &Vector, offset: i64) -> Result<Self> {
        let vector = |elements: &mut dyn Iterator<Item = Element>, like: &Vector| {
            let mut vector = Vector::new(like.field());
            for element in elements {
                vector.push(&element)?;
            }
            Ok(vector)
        };
        check_memory(polynomial.len().saturating_mul(256))?;
        let coefficients = polynomial.iter().map(|c| vector(&mut [c].into_iter(), polynomial));
        let first = vector(&mut terms.iter().take(polynomial.len().saturating_sub(1)), terms)?;
        Self::new(&coefficients.collect::<Result<Vec<_>>>()?, offset, &first, offset)
    }

    /// The terms at these indices; `None` for one that a vanishing coefficient or a lack of terms leaves open.
    pub fn terms(&self, indices: &[i64], control: &Control) -> Result<Vec<Option<Element>>> {
        let field = self.terms.field();
        if field.degree() > 1 {
            return self.stepped(indices, control);
        }
        check_memory(indices.len().saturating_mul(1024))?;
        let targets: Vec<_> = indices.iter().map(|&index| Equation::value(0, index.into())).collect();
        let element = |form: store::Form| {
            let value = store::coefficient(&form, &None);
            let (numerator, denominator) = number(&value).filter(|_| store::is_determined(&form))?;
            Some(Element::new(
                field,
                &Ratio::of_coprime(numerator.clone() * denominator.sign(), denominator.unsigned_abs()),
            ))
        };
        Ok(super::values(&self.problem(control)?, &targets, control)?.into_iter().map(element).collect())
    }

    /// Whether a closed form is worth a try that nobody asked for.
    pub(crate) fn is_small_and_rational(&self) -> bool {
        const HIGHEST_ORDER: usize = 500;
        self.terms.field().is_rationals() && self.coefficients.len() <= HIGHEST_ORDER
    }

    /// Over QQ, GF(p) or ZZ/m.
    pub(crate) fn problem(&self, control: &Control) -> Result<Problem> {
        let names = Names::new(vec!["n".into()], vec!["a".into()], Vec::new());
        let field = self.terms.field().clone();
        let mut problem = Problem { names, field, recurrences: Vec::new(), initial: Vec::new() };
        let ring = problem.integers(control);
        check_memory((self.coefficients.len() + self.terms.len()).saturating_mul(1024))?;
        let summand = |coefficient: Poly, argument: Option<Argument>| Summand {
            coefficient,
            growth: Growth::default(),
            unknown: argument.map(|argument| Unknown { function: 0, arguments: vec![argument] }),
        };
        let codes: Vec<Ratio> = self.coefficients.iter().flat_map(Vector::iter).map(|c| c.code().clone()).collect();
        let mut numerators = clear_denominators(&codes).0.into_iter();
        let mut summands = Vec::new();
        for (shift, polynomial) in self.coefficients.iter().enumerate() {
            let term = |(degree, c): (u32, IBig)| Ok((ring.layout.pack(&[degree])?, c));
            let terms = (0..).zip(numerators.by_ref().take(polynomial.len())).map(term).collect::<Result<_>>()?;
            summands.push(summand(ring.collect(terms), Some(Argument { index: Some(0), offset: shift.into() })));
        }
        summands.retain(|summand| !summand.coefficient.is_zero());
        let mut equation = Equation::new(summands, "the recurrence");
        // Without its first coefficients, the equation says nothing about the first terms.
        if self.from > self.offset || self.coefficients[0].iter().all(|c| c.is_zero()) {
            equation.bounds[0].raise(self.from.into());
        }
        problem.recurrences.push(equation);
        for (position, term) in self.terms.iter().enumerate() {
            control.checkpoint()?;
            let (numerator, denominator) = term.code().clone().into_parts();
            let argument = Argument { index: None, offset: IBig::from(self.offset) + position };
            let sides = vec![
                summand(ring.constant(denominator.into()), Some(argument)),
                summand(ring.constant(-numerator), None),
            ];
            problem.initial.push(Equation::new(sides, &format!("terms[{position}]")));
        }
        Ok(problem)
    }

    /// Over GF(p^k): one step at a time, forwards only.
    fn stepped(&self, indices: &[i64], control: &Control) -> Result<Vec<Option<Element>>> {
        let field = self.terms.field();
        let order = self.coefficients.len() - 1;
        let position = |index: i64| usize::try_from(i128::from(index) - i128::from(self.offset)).ok();
        let last = indices.iter().filter_map(|&index| position(index)).max().unwrap_or(0);
        let bytes = last.saturating_mul(2 * size_of::<Element>());
        control.check(Limit::Size, bytes, "the size in bytes of the terms on the way")?;
        check_memory(bytes)?;
        let zero = field.element_of(0)?;
        let mut terms: Vec<_> = self.terms.iter().map(Some).collect();
        while terms.len() <= last {
            control.checkpoint()?;
            let first = terms.len() as i128 - order as i128;
            let index = first + i128::from(self.offset);
            let n = Element::new(
                field,
                &Ratio::from(dashu_base::RemEuclid::rem_euclid(IBig::from(index), IBig::from(field.characteristic()))),
            );
            let value =
                |polynomial: &Vector| polynomial.iter().rev().fold(zero.clone(), |value, c| &(&value * &n) + &c);
            let next = || {
                let earlier = terms.get(usize::try_from(first).ok()?..).filter(|_| index >= self.from.into())?;
                let mut sum = zero.clone();
                for (c, term) in self.coefficients.iter().map(value).zip(earlier).filter(|(c, _)| !c.is_zero()) {
                    sum = &sum - &(&c * term.as_ref()?);
                }
                Some(&sum * &value(&self.coefficients[order]).inverse()?)
            };
            terms.push(next());
        }
        Ok(indices.iter().map(|&index| terms[position(index)?].clone()).collect())
    }
}
