//! Expressions at whole numbers: any argument may be fixed, and terms may hold 2^n and factorial(n).

use std::cell::RefCell;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::solve::{Argument, Growth, Linear, Unknown};
use crate::sort::Arrange;
use crate::system::MAX_SHIFT;
use crate::text::parser::{Algebra, Fault, Role, Source, evaluate};
use crate::text::system::expression::{Reader, nonlinear, unknown_in_argument, unknown_in_denominator};
use crate::{Error, Limit, Result};

/// The product of its fields.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) coefficient: Fraction,
    pub(super) growth: Growth,
    pub(super) unknown: Option<Unknown>,
}

/// Like pieces are combined only when a product needs it.
pub(super) type Sum = Vec<Piece>;

/// Over QQ in every field. It leaves names and coefficients to the reader of generic expressions.
pub(super) struct Values<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) ring: &'a PolyRing<'a>,
    pub(super) indices: usize,
    pub(super) is_modular: bool,
    /// The shifted terms read since this was last emptied, whatever became of their coefficients.
    pub(super) written: RefCell<Vec<Unknown>>,
}

fn plain(coefficient: Fraction) -> Sum {
    vec![Piece { coefficient, growth: Growth::default(), unknown: None }]
}

impl Values<'_> {
    pub(super) fn combine(&self, mut sum: Sum) -> Result<Sum> {
        sum.arrange_by(|a, b| a.unknown.cmp(&b.unknown));
        let mut combined = Sum::new();
        for piece in sum {
            self.ring.control.checkpoint()?;
            let mut alike = combined.iter_mut().rev().take_while(|own| own.unknown == piece.unknown);
            match alike.find(|own| own.growth == piece.growth) {
                Some(own) => own.coefficient = self.ring.sum(&own.coefficient, &piece.coefficient)?,
                None => combined.push(piece),
            }
        }
        combined.retain(|piece| !piece.coefficient.is_zero());
        Ok(combined)
    }

    /// The value of a sum that is a rational function.
    fn rational(&self, sum: Sum, otherwise: &str) -> Result<Fraction> {
        match &self.combine(sum)?[..] {
            [] => Ok(Fraction::zero()),
            [piece] if piece.unknown.is_none() && piece.growth.is_one() => Ok(piece.coefficient.clone()),
            pieces if pieces.iter().any(|piece| piece.unknown.is_some()) => Err(unknown_in_argument()),
            _ => Err(Error::input(otherwise)),
        }
    }

    fn read_rational(&self, source: Source) -> Result<Fraction, Fault> {
        let sum = evaluate(self, source, self.ring.control)?;
        self.rational(sum, NOT_LINEAR).map_err(|error| source.fault(error))
    }

    /// The multiple of each index and the constant, if they are whole and there is nothing else.
    fn affine(&self, value: &Fraction) -> Option<(Vec<IBig>, IBig)> {
        let mut slopes = vec![IBig::ZERO; self.indices];
        let mut offset = IBig::ZERO;
        for (monomial, c) in value.numerator.terms() {
            match (0..self.indices).find(|&index| self.ring.layout.power(index, 1) == *monomial) {
                Some(index) => slopes[index] = c.clone(),
                None if *monomial == 0 => offset = c.clone(),
                None => return None,
            }
        }
        value.denominator.is_one().then_some((slopes, offset))
    }

    pub(super) fn whole_number(&self, source: Source) -> Result<IBig, Fault> {
        let affine = self.affine(&self.read_rational(source)?).filter(|(slopes, _)| slopes.iter().all(IBig::is_zero));
        affine.map(|(_, offset)| offset).ok_or_else(|| source.fault(Error::input("expected a whole number")))
    }

    fn linear(&self, value: &Fraction) -> Result<Linear> {
        let (slopes, offset) = self.affine(value).ok_or_else(|| Error::input(NOT_LINEAR))?;
        let small = |n: &IBig| {
            self.ring.control.check(Limit::Exponent, n.unsigned_abs(), "the exponent")?;
            i32::try_from(n).map(i64::from).map_err(|_| Error::limit("the exponent is past 2^31"))
        };
        Ok(Linear { slopes: slopes.iter().map(small).collect::<Result<_>>()?, offset: small(&offset)? })
    }

    fn argument(&self, position: usize, value: &Fraction) -> Result<Argument> {
        let is_plain = |(slopes, _): &(Vec<IBig>, IBig)| {
            slopes.iter().map(UnsignedAbs::unsigned_abs).sum::<dashu_int::UBig>() <= 1u8.into()
                && !slopes.contains(&IBig::NEG_ONE)
        };
        let Some((slopes, offset)) = self.affine(value).filter(is_plain) else {
            return Err(match value.is_constant() {
                true => Error::input("the index is not a whole number"),
                false => self.reader.wrong_argument(position, value)?,
            });
        };
        let index = slopes.iter().position(IBig::is_one);
        if index.is_some() {
            self.ring.control.check(Limit::Shift, (&offset).unsigned_abs(), "the shift")?;
            if (&offset).unsigned_abs() > MAX_SHIFT.unsigned_abs().into() {
                return Err(Error::limit(format!("a shift is past {MAX_SHIFT}")));
            }
        }
        Ok(Argument { index, offset })
    }

    fn growing(&self, growth: &Growth) -> Result<Sum> {
        let growth = Growth::default().times(growth, 1, self.ring.control)?;
        Ok(vec![Piece { coefficient: Fraction::one(), growth, unknown: None }])
    }

    fn growing_factorial(&self, argument: Linear) -> Result<Sum> {
        self.growing(&Growth { powers: Vec::new(), factorials: vec![(argument, 1)] })
    }

    /// x (x - 1) ... to so many factors.
    fn falling(&self, x: &Fraction, count: i64) -> Result<Fraction> {
        (0..count).try_fold(Fraction::one(), |product, step| {
            self.ring.control.checkpoint()?;
            self.reader.product(&product, &self.ring.sum(x, &self.ring.constant((-step).into()).into())?)
        })
    }

    fn factorial(&self, value: &Fraction) -> Result<Sum> {
        let argument = self.linear(value)?;
        match argument.offset {
            _ if !value.is_constant() => self.growing_factorial(argument),
            ..0 => Err(Error::input("a negative number has no factorial")),
            count => self.falling(value, count).map(plain),
        }
    }

    fn binomial(&self, top: &Fraction, bottom: &Fraction) -> Result<Sum> {
        let falling = match self.linear(bottom)?.offset {
            ..0 if bottom.is_constant() => return Ok(Sum::new()),
            count if bottom.is_constant() => plain(self.falling(top, count)?),
            _ => {
                // Modulo m, a number's factorial stays one, to cancel against those below it.
                let above = match self.linear(top)? {
                    argument if self.is_modular && argument.offset >= 0 => self.growing_factorial(argument)?,
                    _ => self.factorial(top)?,
                };
                self.div(above, self.factorial(&self.ring.sum(top, &self.ring.negative(bottom))?)?)?
            }
        };
        self.div(falling, self.factorial(bottom)?)
    }

    fn exponential(&self, base: Sum, exponent: &Fraction) -> Result<Sum> {
        const CAUSE: &str = "the base of such a power must be a number other than 0, or hold only parameters";
        let linear = self.linear(exponent)?;
        if exponent.is_constant() {
            return self.pow(base, linear.offset);
        }
        let base = self.rational(base, CAUSE)?;
        if base.is_zero()
            || self.holds_index(&base.numerator).chain(self.holds_index(&base.denominator)).next().is_some()
        {
            return Err(Error::input(CAUSE));
        }
        self.growing(&Growth { powers: vec![(base, linear)], factorials: Vec::new() })
    }

    pub(super) fn holds_index(&self, a: &Poly) -> impl Iterator<Item = usize> {
        self.ring.layout.support(self.ring.envelope(a)).filter(|&variable| variable < self.indices)
    }
}

const NOT_LINEAR: &str = "expected whole multiples of the indices plus a whole number, such as 2*n + 1";

impl Algebra for Values<'_> {
    type Value = Sum;

    fn number(&self, n: &IBig) -> Result<Sum> {
        Ok(self.reader.number(n)?.into_iter().flat_map(|term| plain(term.1)).collect())
    }

    fn name(&self, name: &str) -> Result<Sum> {
        Ok(self.reader.name(name)?.into_iter().flat_map(|term| plain(term.1)).collect())
    }

    fn role(&self, name: &str) -> Option<Role> {
        self.reader.role(name)
    }

    fn reads_decimals(&self) -> bool {
        true
    }

    fn neg(&self, mut a: Sum) -> Result<Sum> {
        a.iter_mut().for_each(|piece| piece.coefficient = self.ring.negative(&piece.coefficient));
        Ok(a)
    }

    fn add(&self, mut a: Sum, b: Sum) -> Result<Sum> {
        a.extend(b);
        self.ring.control.check(Limit::Expansion, 16 * a.len(), "the size of an expression")?;
        // Combining only at each doubling keeps a long sum nearly linear.
        if a.len() >= 64 && a.len().is_power_of_two() { self.combine(a) } else { Ok(a) }
    }

    fn mul(&self, a: Sum, b: Sum) -> Result<Sum> {
        let (a, b) = (self.combine(a)?, self.combine(b)?);
        let mut products = Sum::new();
        let mut size = 0;
        for (a, b) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            if a.unknown.is_some() && b.unknown.is_some() {
                return Err(nonlinear());
            }
            let coefficient = self.reader.product(&a.coefficient, &b.coefficient)?;
            let growth = a.growth.times(&b.growth, 1, self.ring.control)?;
            size += 16 * (1 + growth.powers.len() + growth.factorials.len());
            size += coefficient.numerator.weight() + coefficient.denominator.weight();
            self.ring.control.checkpoint()?;
            self.ring.control.check(Limit::Expansion, size, "the size of an expression")?;
            products.push(Piece { coefficient, growth, unknown: a.unknown.clone().or_else(|| b.unknown.clone()) });
        }
        Ok(products)
    }

    fn div(&self, a: Sum, b: Sum) -> Result<Sum> {
        self.mul(a, self.pow(b, -1)?)
    }

    fn pow(&self, base: Sum, exponent: i64) -> Result<Sum> {
        let base = self.combine(base)?;
        match &base[..] {
            _ if exponent == 1 => Ok(base),
            pieces if pieces.iter().any(|piece| piece.unknown.is_some()) => {
                Err(if exponent < 0 { unknown_in_denominator() } else { nonlinear() })
            }
            _ if exponent == 0 => Ok(plain(Fraction::one())),
            [] => self.reader.power(Fraction::zero(), exponent).map(plain),
            [piece] => {
                let growth = Growth::default().times(&piece.growth, exponent, self.ring.control)?;
                Ok(vec![Piece {
                    coefficient: self.reader.power(piece.coefficient.clone(), exponent)?,
                    growth,
                    unknown: None,
                }])
            }
            _ if exponent < 0 => Err(Error::input("a denominator may hold powers and factorials only as factors")),
            _ => (1..exponent).try_fold(base.clone(), |power, _| self.mul(power, base.clone())),
        }
    }

    fn symbolic_pow(&self, base: Sum, exponent: Source) -> Result<Sum, Fault> {
        self.exponential(base, &self.read_rational(exponent)?).map_err(|error| exponent.fault(error))
    }

    fn call(&self, name: Source, arguments: &[Source]) -> Result<Sum, Fault> {
        let built_in = match (name.text, arguments) {
            _ if self.role(name.text).is_some() => None,
            ("factorial", &[argument]) => Some(self.factorial(&self.read_rational(argument)?)),
            ("binomial", &[top, bottom]) => {
                Some(self.binomial(&self.read_rational(top)?, &self.read_rational(bottom)?))
            }
            ("factorial" | "binomial", _) => Some(Err(Error::input("write factorial(n) or binomial(n, k)"))),
            _ => None,
        };
        if let Some(value) = built_in {
            return value.map_err(|error| name.fault(error));
        }
        let function = self.reader.function(name, arguments.len())? as usize;
        let argument = |(position, source): (usize, &Source)| {
            self.argument(position, &self.read_rational(*source)?).map_err(|error| source.fault(error))
        };
        let arguments = arguments.iter().enumerate().map(argument).collect::<Result<_, _>>()?;
        let unknown = Unknown { function, arguments };
        self.written.borrow_mut().extend(unknown.is_shifted().then(|| unknown.clone()));
        Ok(vec![Piece { coefficient: Fraction::one(), growth: Growth::default(), unknown: Some(unknown) }])
    }
}
