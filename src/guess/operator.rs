//! Equations as operators with polynomial coefficients, and their greatest common right divisors.

use crate::field::Arithmetic;
use crate::guess::Kind;
use crate::univariate::{self, Convolution, Multiplier, short, trimmed};
use crate::{Control, Result};

/// p_0 + p_1 X + ... + p_r X^r, where X shifts, differentiates, or is the generating function. Zero has no p_i.
#[derive(Clone, PartialEq)]
pub(super) struct Operator<E> {
    pub(super) kind: Kind,
    pub(super) coefficients: Vec<Vec<E>>,
}

impl<E: Default + PartialEq> Operator<E> {
    pub(super) fn new(kind: Kind, coefficients: Vec<Vec<E>>) -> Self {
        Self { kind, coefficients: trimmed(coefficients.into_iter().map(trimmed).collect()) }
    }

    pub(super) fn order(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub(super) fn degree(&self) -> usize {
        self.coefficients.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }

    /// The coefficients of an equation of this order and degree.
    pub(super) fn size(&self) -> usize {
        (self.order() + 1) * (self.degree() + 1)
    }

    pub(super) fn leading(&self) -> &[E] {
        self.coefficients.last().map_or(&[], Vec::as_slice)
    }

    /// The powers of X and of the variable in each term.
    pub(super) fn support(&self) -> Vec<(usize, usize)> {
        let mut support = Vec::new();
        for (order, polynomial) in self.coefficients.iter().enumerate() {
            let powers = (0..polynomial.len()).filter(|&power| polynomial[power] != E::default());
            support.extend(powers.map(|power| (order, power)));
        }
        support
    }

    /// The least and the greatest amount by which a term of a differential operator lowers exponents.
    pub(super) fn reach(&self) -> (i64, i64) {
        let support = self.support();
        let amounts = || support.iter().map(|&(order, power)| order as i64 - power as i64);
        (amounts().min().unwrap_or(0), amounts().max().unwrap_or(0))
    }
}

/// The recurrence that a differential operator puts on the coefficients of a series, for every integer n.
pub(super) fn on_coefficients<F: Arithmetic>(
    field: &F,
    operator: &Operator<F::Element>,
    control: &Control,
) -> Result<Operator<F::Element>> {
    let (least, greatest) = operator.reach();
    let mut coefficients = Vec::new();
    for lowered in least..=greatest {
        control.checkpoint()?;
        // Horner's rule in the falling powers of n + shift.
        let (shift, mut sum) = (lowered - least, Vec::new());
        for (order, polynomial) in operator.coefficients.iter().enumerate().rev() {
            sum = short::times_linear(field, &sum, &field.integer(&(order as i64 - shift).into()));
            if let Some(c) = usize::try_from(order as i64 - lowered).ok().and_then(|power| polynomial.get(power)) {
                sum[0] = field.add(&sum[0], c);
            }
        }
        coefficients.push(sum);
    }
    Ok(Operator::new(Kind::Recurrence, coefficients))
}

/// The arithmetic of operators over a finite field.
pub(super) struct Algebra<'a, F: Convolution> {
    field: &'a F,
    multiplier: Multiplier<'a, F::Element>,
    control: &'a Control,
}

impl<'a, F: Convolution> Algebra<'a, F> {
    pub(super) fn new(field: &'a F, control: &'a Control) -> Self {
        Self { field, multiplier: field.multiplier(1), control }
    }

    /// Without a common factor of the p_i, without a power of X that can be cancelled, and with p_r monic.
    pub(super) fn primitive(&self, mut operator: Operator<F::Element>) -> Result<Operator<F::Element>> {
        let (field, coefficients) = (self.field, &mut operator.coefficients);
        let Some(absent) = coefficients.iter().position(|p| !p.is_empty()) else { return Ok(operator) };
        let mut content = coefficients[absent].clone();
        for polynomial in &coefficients[absent + 1..] {
            if content.len() > 1 && !polynomial.is_empty() {
                content = univariate::gcd(field, &content, polynomial, self.control)?;
            }
        }
        if content.len() > 1 {
            for polynomial in coefficients.iter_mut() {
                *polynomial = univariate::div_rem(field, polynomial, &content, self.control)?.0;
            }
        }
        match operator.kind {
            Kind::Recurrence if absent > 0 => {
                let shifted = coefficients[absent..].iter().map(|p| self.translated(p, -(absent as i64)));
                *coefficients = shifted.collect::<Result<_>>()?;
            }
            // The equation f = 0 keeps its one factor.
            Kind::Algebraic => drop(coefficients.drain(..absent.min(coefficients.len().saturating_sub(2)))),
            _ => {}
        }
        let scale = field.inv(operator.leading().last().expect("a nonzero operator"));
        operator.coefficients.iter_mut().for_each(|polynomial| field.scale(polynomial, &scale));
        Ok(operator)
    }

    /// p(n + `by`).
    fn translated(&self, polynomial: &[F::Element], by: i64) -> Result<Vec<F::Element>> {
        let root = self.field.integer(&(-by).into());
        let mut sum = Vec::new();
        for c in polynomial.iter().rev() {
            if sum.len() % 256 == 255 {
                self.control.checkpoint()?;
            }
            sum = short::times_linear(self.field, &sum, &root);
            sum[0] = self.field.add(&sum[0], c);
        }
        Ok(sum)
    }

    /// X times the operator.
    fn raised(&self, operator: &Operator<F::Element>) -> Result<Operator<F::Element>> {
        let field = self.field;
        let mut raised = vec![Vec::new()];
        for (order, polynomial) in operator.coefficients.iter().enumerate() {
            if operator.kind == Kind::Recurrence {
                raised.push(self.translated(polynomial, 1)?);
                continue;
            }
            let times_power = |(c, power): (&F::Element, u64)| field.mul(c, &field.integer(&power.into()));
            let derivative: Vec<_> = polynomial.iter().zip(0..).skip(1).map(times_power).collect();
            self.add_scaled(&mut raised[order], &field.one(), &derivative);
            raised.push(polynomial.clone());
        }
        Ok(Operator::new(operator.kind, raised))
    }

    fn add_scaled(&self, sum: &mut Vec<F::Element>, factor: &F::Element, polynomial: &[F::Element]) {
        sum.resize(sum.len().max(polynomial.len()), self.field.zero());
        self.field.add_scaled(sum, factor, polynomial);
    }

    fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Result<Vec<F::Element>> {
        if a.is_empty() || b.is_empty() {
            return Ok(Vec::new());
        }
        univariate::mul_range_by(&self.multiplier, a, b, 0..a.len() + b.len() - 1, self.control)
    }

    /// What right division leaves, up to a polynomial factor.
    fn remainder(
        &self,
        mut rest: Operator<F::Element>,
        divisor: &Operator<F::Element>,
    ) -> Result<Operator<F::Element>> {
        let minus_one = self.field.neg(&self.field.one());
        let mut multiples = vec![divisor.clone()];
        for last in 0..rest.order().saturating_sub(divisor.order()) {
            multiples.push(self.raised(&multiples[last])?);
        }
        for multiple in multiples.iter().rev() {
            if rest.coefficients.len() != multiple.coefficients.len() {
                continue;
            }
            self.control.checkpoint()?;
            let mut lower = Vec::new();
            for (own, other) in rest.coefficients.iter().zip(&multiple.coefficients).take(rest.order()) {
                let mut difference = self.mul(multiple.leading(), own)?;
                self.add_scaled(&mut difference, &minus_one, &self.mul(rest.leading(), other)?);
                lower.push(difference);
            }
            rest = Operator::new(rest.kind, lower);
        }
        Ok(rest)
    }

    /// The primitive operator of greatest order that divides both on the right, by Euclid's algorithm. Both are
    /// primitive, and are recurrences or differential operators.
    pub(super) fn right_gcd(&self, a: &Operator<F::Element>, b: &Operator<F::Element>) -> Result<Operator<F::Element>> {
        let (mut high, mut low) = if a.order() >= b.order() { (a.clone(), b.clone()) } else { (b.clone(), a.clone()) };
        while !low.coefficients.is_empty() {
            let rest = self.primitive(self.remainder(high, &low)?)?;
            (high, low) = (low, rest);
        }
        Ok(high)
    }
}
