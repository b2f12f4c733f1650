//! Checking an equation on all the terms, in a finite field.

use super::Kind;
use super::ansatz::{Ansatz, Series};
use super::operator::{Operator, on_coefficients};
use super::rule::Evidence;
use crate::Result;
use crate::univariate::approximant::{Approximable, Approximator, Row, values_from};
use crate::univariate::{PolynomialMatrix, View, mul_range};

/// What the terms say of a primitive equation, unless they refute it.
pub(super) fn weigh<F: Approximable>(series: &Series<F>, operator: &Operator<F::Element>) -> Result<Option<Evidence>> {
    match operator.kind {
        Kind::Recurrence => recurrence(series, operator),
        Kind::Differential => differential(series, operator),
        Kind::Algebraic => algebraic(series, operator),
    }
}

fn recurrence<F: Approximable>(series: &Series<F>, operator: &Operator<F::Element>) -> Result<Option<Evidence>> {
    let Series { field, terms, offset, control, .. } = *series;
    let order = operator.order();
    let Some(rows) = terms.len().checked_sub(order) else { return Ok(None) };
    let residuals = if operator.degree() == 0 {
        let taps: Vec<_> = operator.coefficients.iter().rev().map(|p| p.first().cloned().unwrap_or_default()).collect();
        mul_range(field, &taps, terms, order..terms.len(), control)?
    } else {
        let (row, conditions) = (Row::of_entries(&operator.coefficients), series.conditions(&[], order));
        Approximator::new(field, order + 1, control).residuals(&[row], &conditions, 0..rows)?.remove(0)
    };
    let start = residuals.iter().rposition(|residual| !field.is_zero(residual)).map_or(0, |last| last + 1);
    if start == rows {
        return Ok(None);
    }
    let leading = values_from(field, operator.leading(), offset, rows, control)?;
    let roots = (start..rows).filter(|&row| field.is_zero(&leading[row]));
    let shifts: Vec<_> = (0..=order).filter(|&shift| !operator.coefficients[shift].is_empty()).collect();
    let mut telling = 0;
    for row in start..rows {
        if row % 1024 == 0 {
            control.checkpoint()?;
        }
        telling += usize::from(shifts.iter().any(|shift| !field.is_zero(&terms[row + shift])));
    }
    Ok(Some(Evidence {
        order,
        start,
        initial: (0..start + order).chain(roots.map(|row| row + order)).collect(),
        unknowns: operator.size() - 1,
        used: operator.support().len() - 1,
        conditions: rows - start,
        telling,
    }))
}

/// It must hold as a recurrence on the terms with zeros before them.
fn differential<F: Approximable>(series: &Series<F>, operator: &Operator<F::Element>) -> Result<Option<Evidence>> {
    let on_terms = on_coefficients(series.field, operator, series.control)?;
    let zeros = on_terms.order();
    let terms = [&vec![series.field.zero(); zeros], series.terms].concat();
    let padded = Series { ansatz: Ansatz::Shifts, terms: &terms, offset: series.offset - zeros as i64, ..*series };
    let Some(evidence) = recurrence(&padded, &on_terms)?.filter(|evidence| evidence.start == 0) else {
        return Ok(None);
    };
    Ok(Some(Evidence {
        order: operator.order(),
        initial: evidence.initial.iter().filter_map(|position| position.checked_sub(zeros)).collect(),
        unknowns: (operator.order() + 1) * (operator.degree().min(zeros) + 1) - 1,
        used: operator.support().len() - 1,
        ..evidence
    }))
}

/// If the derivative of P(x, y) in y has valuation v at f, a term of f first shows v places later in P(x, f). So the
/// first v + 1 terms choose the branch, and P(x, f) must vanish for v places past the terms.
fn algebraic<F: Approximable>(series: &Series<F>, operator: &Operator<F::Element>) -> Result<Option<Evidence>> {
    let Series { field, terms, .. } = *series;
    let Some(valuation) = branching(series, &derivative(field, &operator.coefficients))? else { return Ok(None) };
    if value(series, &operator.coefficients, terms.len() + valuation)?.iter().any(|c| !field.is_zero(c)) {
        return Ok(None);
    }
    Ok(Some(Evidence {
        order: 1,
        start: 0,
        initial: (0..=valuation).collect(),
        unknowns: operator.size() - 1,
        used: operator.support().len() - 1,
        conditions: terms.len(),
        telling: telling_places(series, operator)?,
    }))
}

/// The powers of x at which some term of P(x, f) is not zero.
fn telling_places<F: Approximable>(series: &Series<F>, operator: &Operator<F::Element>) -> Result<usize> {
    let Series { field, terms, control, .. } = *series;
    let mut silent: Vec<usize> = (0..terms.len()).collect();
    let mut power = vec![field.one()];
    for (order, polynomial) in operator.coefficients.iter().enumerate() {
        if order > 0 && !silent.is_empty() {
            power = mul_range(field, &power, terms, 0..terms.len(), control)?;
        }
        for exponent in (0..polynomial.len()).filter(|&exponent| !field.is_zero(&polynomial[exponent])) {
            control.checkpoint()?;
            silent.retain(|place| {
                place.checked_sub(exponent).and_then(|at| power.get(at)).is_none_or(|c| field.is_zero(c))
            });
        }
    }
    Ok(terms.len() - silent.len())
}

/// The coefficients of the derivative of P(x, y) in y.
pub(super) fn derivative<F: Approximable>(field: &F, coefficients: &[Vec<F::Element>]) -> Vec<Vec<F::Element>> {
    let mut derivative = coefficients[1..].to_vec();
    derivative
        .iter_mut()
        .zip(1u64..)
        .for_each(|(polynomial, power)| field.scale(polynomial, &field.integer(&power.into())));
    derivative
}

/// The valuation of that derivative at f, if the terms show it.
pub(super) fn branching<F: Approximable>(series: &Series<F>, derivative: &[Vec<F::Element>]) -> Result<Option<usize>> {
    let field = series.field;
    let mut precision = 1;
    loop {
        let valuation = value(series, derivative, precision)?.iter().position(|c| !field.is_zero(c));
        if valuation.is_some() || precision == series.terms.len() {
            return Ok(valuation);
        }
        precision = series.terms.len().min(8 * precision);
    }
}

/// The first coefficients of the sum of the p_i f^i, with zeros after the terms.
pub(super) fn value<F: Approximable>(
    series: &Series<F>,
    coefficients: &[Vec<F::Element>],
    precision: usize,
) -> Result<Vec<F::Element>> {
    let Series { field, terms, control, .. } = *series;
    let multiplier = field.multiplier(1);
    // As a matrix it is transformed only once.
    let f = PolynomialMatrix::new(1, vec![terms[..terms.len().min(precision)].to_vec()]);
    let mut sum = Vec::new();
    for polynomial in coefficients.iter().rev() {
        control.checkpoint()?;
        if !sum.is_empty() {
            sum.resize(precision, field.zero());
            let right = View { columns: 1, entries: smallvec::smallvec![&sum[..]] };
            let product = f.mul_range(&right, 0..precision, &multiplier, control)?;
            drop(right);
            sum = product.into_entries().remove(0);
        }
        sum.resize(sum.len().max(polynomial.len().min(precision)), field.zero());
        field.add_scaled(&mut sum, &field.one(), polynomial);
    }
    sum.resize(precision, field.zero());
    Ok(sum)
}
