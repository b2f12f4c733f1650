//! Gröbner bases of homogeneous ideals in x and z, for `grlex` with x > z.
//!
//! A *chain* is a minimal basis by falling powers of x, and so by rising powers of z. Only neighbours in a chain need
//! their S-polynomial reduced, and with z = 1 that is a division of polynomials.

use crate::field::Arithmetic;
use crate::sort::Arrange;
use crate::univariate::{Convolution, div_rem, trimmed};
use crate::{Control, Limit, Result};

/// The sum of `coefficients[i] x^i z^(degree - i)`, without leading zeros.
#[derive(Clone, Debug)]
pub(super) struct Dense<E> {
    pub(super) degree: usize,
    pub(super) coefficients: Vec<E>,
}

impl<E> Dense<E> {
    /// The exponents of x and z in the leading term of a nonzero form.
    pub(super) fn lead(&self) -> (usize, usize) {
        (self.coefficients.len() - 1, self.degree + 1 - self.coefficients.len())
    }

    /// Sorts nonzero forms by ascending leading term.
    pub(super) fn rank(&self) -> (usize, usize) {
        (self.degree, self.coefficients.len())
    }
}

pub(super) struct Forms<'a, F> {
    pub(super) field: &'a F,
    pub(super) control: &'a Control,
}

type Form<F> = Dense<<F as Arithmetic>::Element>;
/// The nonzero entries of a vector of forms, with their positions.
type Entries<F> = Vec<(usize, Form<F>)>;

impl<F: Convolution> Forms<'_, F> {
    /// Reduces `form` fully, and returns the quotients that are not zero, each with its position in the chain.
    fn reduce(&self, form: &mut Form<F>, chain: &[Form<F>]) -> Result<Entries<F>> {
        self.control.checkpoint()?;
        let mut quotients = Vec::new();
        for (position, divisor) in chain.iter().enumerate().filter(|(_, divisor)| divisor.degree <= form.degree) {
            // The terms beyond these lack the divisor's power of z.
            let reach = form.coefficients.len().min(form.degree + 1 - divisor.lead().1);
            let (quotient, mut rest) =
                div_rem(self.field, &form.coefficients[..reach], &divisor.coefficients, self.control)?;
            if !quotient.is_empty() {
                rest.resize(reach, self.field.zero());
                rest.extend_from_slice(&form.coefficients[reach..]);
                form.coefficients = trimmed(rest);
                quotients.push((position, Dense { degree: form.degree - divisor.degree, coefficients: quotient }));
            }
        }
        Ok(quotients)
    }

    /// `upper` times the power of z that lets `lower` divide its leading term: one side of their S-polynomial.
    fn raised(upper: &Form<F>, lower: &Form<F>) -> Form<F> {
        Dense { degree: upper.lead().0 + lower.lead().1, ..upper.clone() }
    }

    /// Makes a nonzero form monic, and counts it against the answer's size.
    fn admit(&self, form: &mut Form<F>, bytes: &mut usize) -> Result<()> {
        let scale = self.field.inv(&form.coefficients[form.lead().0]);
        self.field.scale(&mut form.coefficients, &scale);
        *bytes += form.coefficients.len() * (8 + size_of::<F::Element>());
        self.control.check(Limit::AnswerBytes, *bytes, "ask for less with \"want\": the basis's size in bytes")
    }

    /// Norton's form vector. By his Lemma 5.11 each form is the remainder of the two before it, so it follows from the
    /// viable pair at the cost of writing it down.
    pub(super) fn form_vector(&self, pair: &[Form<F>]) -> Result<Vec<Form<F>>> {
        let (mut chain, mut bytes) = (pair.to_vec(), 0);
        while let [.., upper, lower] = &chain[..]
            && lower.lead().0 > 0
        {
            let mut next = Self::raised(upper, lower);
            self.reduce(&mut next, std::slice::from_ref(lower))?;
            self.admit(&mut next, &mut bytes)?;
            chain.push(next);
        }
        Ok(chain)
    }

    /// The chain of the ideal that `pending` generates, by Buchberger's algorithm in rising degree.
    pub(super) fn complete(&self, mut pending: Vec<Form<F>>) -> Result<Vec<Form<F>>> {
        let (mut chain, mut bytes) = (Vec::<Form<F>>::new(), 0);
        // Each S-polynomial waits as its degree and its upper form's power of x, until it is the least.
        let mut pairs = std::collections::BTreeSet::<(usize, usize)>::new();
        let place = |chain: &[Form<F>], power: usize| chain.partition_point(|form| form.lead().0 > power);
        pending.arrange_by_key(|form| std::cmp::Reverse(form.degree));
        loop {
            let (mut form, below) = match pairs.first() {
                Some(&(degree, power)) if pending.last().is_none_or(|form| degree <= form.degree) => {
                    pairs.pop_first();
                    let upper = place(&chain, power);
                    (Dense { degree, ..chain[upper].clone() }, upper + 1)
                }
                _ => match pending.pop() {
                    Some(form) => (form, 0),
                    None => return Ok(chain),
                },
            };
            // Dividing by the lower form leaves only terms that the forms above it cannot divide.
            self.reduce(&mut form, &chain[below..])?;
            if form.coefficients.is_empty() {
                continue;
            }
            self.admit(&mut form, &mut bytes)?;
            let position = place(&chain, form.lead().0);
            chain.insert(position, form);
            for neighbours in chain[position.saturating_sub(1)..].windows(2).take(if position == 0 { 1 } else { 2 }) {
                pairs.insert((neighbours[0].lead().0 + neighbours[1].lead().1, neighbours[0].lead().0));
            }
        }
    }

    /// Only forms later in a chain can divide the tail of a form.
    pub(super) fn reduced(&self, mut chain: Vec<Form<F>>) -> Result<Vec<Form<F>>> {
        for position in 0..chain.len() {
            let (form, later) = chain[position..].split_first_mut().expect("inside the chain");
            self.reduce(form, later)?;
        }
        Ok(chain)
    }

    /// A basis of the chain's syzygies, one for each pair of neighbours.
    pub(super) fn syzygies(&self, chain: &[Form<F>]) -> Result<Vec<Entries<F>>> {
        self.control.check(
            Limit::AnswerBytes,
            4 * chain.len().pow(2),
            "ask for less with \"want\": the syzygies' size in bytes",
        )?;
        let minus_one = self.field.neg(&self.field.one());
        let syzygy = |lower: usize| {
            let mut raised = Self::raised(&chain[lower - 1], &chain[lower]);
            let power = Dense { degree: raised.degree - chain[lower - 1].degree, coefficients: vec![self.field.one()] };
            let quotients = self.reduce(&mut raised, &chain[lower..])?.into_iter().map(|(position, mut quotient)| {
                self.field.scale(&mut quotient.coefficients, &minus_one);
                (lower + position, quotient)
            });
            Ok([(lower - 1, power)].into_iter().chain(quotients).collect())
        };
        (1..chain.len()).map(syzygy).collect()
    }
}
