//! Terms of one sequence.
//!
//! If f fits the sequence u, then u_0/x + u_1/x^2 + ... = A/f for a polynomial A of lower degree. Dividing x^k A by f
//! gives the first k terms as the quotient, and as the remainder the numerator of the sequence from u_k on.

use dashu_base::Signed;
use dashu_int::IBig;

use super::job::{Job, no_way_back, not_a_basis};
use super::power::{bits, minimal_polynomial, power_of_x};
use crate::array::fit::check_size;
use crate::field::Stored;
use crate::modular::{Primes, reduce};
use crate::tuning::crossover;
use crate::univariate::{Convolution, Modulus, Transform, div_rem, gcd, inverse_series, mul_range, trimmed};
use crate::{Control, Limit, Polynomial, Result, Term, parallel};

/// A sequence from some term on.
#[derive(Clone)]
struct Series<E> {
    numerator: Vec<E>,
    denominator: Vec<E>,
}

pub(super) fn fill<F: Convolution>(job: &mut Job<F>) -> Result<()> {
    let (field, control, terms) = (job.field, job.control, job.arrays.components[0]);
    let recurrence = generator(job)?;
    let degree = recurrence.len() - 1;
    let mut series = Series::new(field, recurrence, terms, control)?;
    if terms.len() > degree {
        series.clone().read(field, terms.len(), control, |position, term| match term == terms[position] {
            true => Ok(()),
            false => Err(job.broken(0, position, &term)),
        })?;
    }
    let near = (crossover(8, 1) * (degree + 2)) as u64;
    if job.far.iter().any(|far| far.index[0].is_negative()) && field.inverse(&series.denominator[0]).is_none() {
        return Err(no_way_back(&job.problem.ring.variables()[0]));
    }
    let has_jumps = !job.far.is_empty() || job.runs.iter().any(|run| run.columns.start > near);
    if field.size().is_none() && has_jumps && !series.is_reduced(control)? {
        // A root that the sequence does not have must not count as growth.
        let mut start = Vec::new();
        series.read(field, 2 * degree, control, |_, term| {
            start.push(term);
            Ok(())
        })?;
        series =
            Series::new(field, minimal_polynomial(field, job.problem.ring.field(), start, control)?, terms, control)?;
    }
    for far in job.far {
        let mut moved = series.clone();
        moved.jump(field, &far.index[0], control)?;
        moved.read(field, 1, control, |_, term| job.put(0, far.position, term))?;
    }
    let multiplier = field.multiplier(2);
    let mut reached = 0;
    for (number, run) in job.runs.iter().enumerate() {
        let (gap, count) = (run.columns.start - reached, (run.columns.end - run.columns.start) as usize);
        let is_alone =
            count == 1 && job.runs.get(number + 1).is_none_or(|next| next.columns.start - run.columns.start > near);
        if let Some(transform) = multiplier.transform(degree / 2).filter(|_| is_alone && gap > near) {
            job.put(0, run.position, series.term(field, transform, gap, control)?)?;
            continue;
        }
        match gap <= near {
            true => series.read(field, gap as usize, control, |_, _| Ok(()))?,
            false => series.jump(field, &gap.into(), control)?,
        }
        reached = run.columns.start;
        series.clone().read(field, count, control, |offset, term| job.put(0, run.position + offset, term))?;
    }
    Ok(())
}

/// The monic relation of least degree. In a Gröbner basis it divides the others.
fn generator<F: Convolution>(job: &Job<F>) -> Result<Vec<F::Element>> {
    let (field, relations) = (job.field, &job.problem.relations);
    let degrees = relations.iter().enumerate().filter_map(|(number, relation)| Some((degree(relation)?, number)));
    let (degree, least) = degrees.clone().min().expect("a relation that is not zero");
    if degree > job.arrays.shape.len() {
        return Err(job.missing(0, &[job.arrays.shape.len()]));
    }
    let generator = monic(field, &relations[least], |term| term.exponents[0], job.control)?;
    for (_, number) in degrees.filter(|&(_, number)| number != least) {
        let mut rest = Series { numerator: Vec::new(), denominator: generator.clone() };
        for part in
            monic(field, &relations[number], |term| term.exponents[0], job.control)?.rchunks(rest.stretch(field))
        {
            job.control.checkpoint()?;
            rest.numerator = div_rem(field, &[part, &rest.numerator].concat(), &generator, job.control)?.1;
        }
        if !rest.numerator.is_empty() {
            return Err(not_a_basis(format!("relation {least} does not divide relation {number}")));
        }
    }
    Ok(generator)
}

fn degree(relation: &Polynomial) -> Option<usize> {
    relation.terms.first().map(|lead| lead.exponents[0] as usize)
}

/// A relation whose terms lie on a line, as a monic polynomial in the step along it, constant first. `exponent`
/// gives each term's place on the line.
pub(super) fn monic<F: Convolution>(
    field: &F,
    relation: &Polynomial,
    exponent: impl Fn(&Term) -> u32,
    control: &Control,
) -> Result<Vec<F::Element>> {
    let (length, values) = (exponent(&relation.terms[0]) as usize + 1, relation.coefficients.values(field));
    check_size::<F::Element>(control, 1, length)?;
    let (mut coefficients, scale) = (vec![field.zero(); length], field.inv(&values[0]));
    for (term, value) in relation.terms.iter().zip(values) {
        coefficients[exponent(term) as usize] = field.mul(value, &scale);
    }
    Ok(coefficients)
}

impl<E: Clone + Default + Send + Sync + Stored> Series<E> {
    /// `terms` has at least as many as the degree.
    fn new<F: Convolution<Element = E>>(
        field: &F,
        denominator: Vec<E>,
        terms: &[E],
        control: &Control,
    ) -> Result<Self> {
        let degree = denominator.len() - 1;
        let reversed: Vec<E> = terms[..degree].iter().rev().cloned().collect();
        Ok(Self { numerator: mul_range(field, &denominator, &reversed, degree..2 * degree, control)?, denominator })
    }

    /// Over QQ, whether a prime shows the numerator and the denominator to be coprime.
    fn is_reduced(&self, control: &Control) -> Result<bool> {
        let prime = Primes::new(control).draw();
        let image = |polynomial: &[E]| reduce(&prime, &polynomial.iter().map(E::code).collect::<Vec<_>>()).map(trimmed);
        let Some((numerator, denominator)) = image(&self.numerator).zip(image(&self.denominator)) else {
            return Ok(false);
        };
        Ok(gcd(&prime, &denominator, &numerator, control)?.len() == 1)
    }

    /// How many terms to find between checkpoints.
    fn stretch<F: Convolution<Element = E>>(&self, field: &F) -> usize {
        if field.size().is_none() { 32 } else { self.denominator.len().max(crossover(4096, 3)) }
    }

    /// Passes over `count` terms, giving each to `visit`.
    fn read<F: Convolution<Element = E>>(
        &mut self,
        field: &F,
        count: usize,
        control: &Control,
        mut visit: impl FnMut(usize, E) -> Result<()>,
    ) -> Result<()> {
        let stretch = self.stretch(field);
        for start in (0..count).step_by(stretch) {
            control.checkpoint()?;
            let length = stretch.min(count - start);
            let mut raised = vec![field.zero(); length];
            raised.append(&mut self.numerator);
            let (mut terms, rest) = div_rem(field, &raised, &self.denominator, control)?;
            control.check(Limit::NumberBits, rest.last().map_or(0, bits), "the size of a term in bits")?;
            self.numerator = rest;
            terms.resize(length, field.zero());
            (start..).zip(terms.into_iter().rev()).try_for_each(|(position, term)| visit(position, term))?;
        }
        Ok(())
    }

    /// One term, in two thirds of the time of a jump (Bostan and Mori). With the series written P(t)/Q(t), multiplying
    /// both by Q(-t) leaves an even denominator, so the terms of one parity form a series of the same order.
    fn term<F: Convolution<Element = E>>(
        &self,
        field: &F,
        transform: &dyn Transform<E>,
        mut index: u64,
        control: &Control,
    ) -> Result<E> {
        let degree = self.denominator.len() - 1;
        let capacity = transform.capacity(degree + 2);
        let (mut p, mut q) = (self.numerator.clone(), self.denominator.clone());
        p.resize(degree, field.zero());
        p.reverse();
        q.reverse();
        while index > degree as u64 {
            let half =
                |polynomial: &[E], parity: u64| polynomial[parity as usize..].iter().step_by(2).cloned().collect();
            let parity = index % 2;
            let mut parts: [Vec<E>; 5] =
                [half(&q, 0), half(&q, 1), half(&q, 1), half(&p, parity), half(&p, 1 - parity)];
            let minus_one = field.neg(&field.one());
            field.scale(&mut parts[2], &minus_one);
            parts[2].insert(0, field.zero());
            if parity == 1 {
                field.scale(&mut parts[4], &minus_one);
            }
            let spectra = parallel::map(5, |i| control.checkpoint().map(|()| transform.forward(&parts[i], capacity)));
            let spectra: Vec<_> = spectra.into_iter().collect::<Result<_>>()?;
            let [even, odd, minus_t_odd, kept, other] = [0, 1, 2, 3, 4].map(|i| &spectra[i]);
            let cross = if parity == 1 { odd } else { minus_t_odd };
            (p, q) = parallel::join(
                || transform.inverse(&[(kept, even), (other, cross)], capacity, 0..degree),
                || transform.inverse(&[(even, even), (odd, minus_t_odd)], capacity, 0..degree + 1),
            );
            p.resize(degree, field.zero());
            q.resize(degree + 1, field.zero());
            index /= 2;
        }
        let inverse = inverse_series(field, &q, index as usize + 1, control)?;
        Ok(mul_range(field, &p, &inverse, index as usize..index as usize + 1, control)?.remove(0))
    }

    fn jump<F: Convolution<Element = E>>(&mut self, field: &F, gap: &IBig, control: &Control) -> Result<()> {
        if self.denominator.len() > 1 {
            let power = power_of_x(field, &self.denominator, gap, control)?;
            self.numerator = Modulus::new(field, &self.denominator, control)?.mul(&self.numerator, &power, control)?;
        }
        Ok(())
    }
}
