//! Fiduccia's method: M^N x is r(M) x, where r is the remainder of x^N by a polynomial that kills x.

use dashu_base::BitTest;
use dashu_int::UBig;

use crate::field::{Ratio, Rationals, Stored, with_finite_field};
use crate::multivariate::rational::Fraction;
use crate::solve::companion::Companion;
use crate::solve::dense::Dense;
use crate::solve::scalars::{Scalars, number, whole};
use crate::univariate::{Convolution, Modulus};
use crate::{ErrorKind, Result, Vector, sequence};

struct Matrix<'a> {
    rows: Vec<Vec<(usize, Fraction)>>,
    scalars: &'a Scalars<'a>,
}

pub(super) fn advance(companion: &Companion, columns: &mut [Dense], length: &UBig, scalars: &Scalars) -> Result<UBig> {
    let scale = scalars.inverse(&scalars.image(&companion.denominator));
    let Some((polynomial, scale)) = companion.characteristic_polynomial(scalars)?.zip(scale) else {
        return Ok(UBig::ZERO);
    };
    let entry = |(column, entry): &(usize, _)| Ok((*column, scalars.mul(&scalars.image(entry), &scale)?));
    let rows = companion.rows.iter().map(|row| row.iter().map(entry).collect()).collect::<Result<_>>()?;
    let matrix = Matrix { rows, scalars };
    let remainder = power_of_x(&polynomial, length, scalars);
    for column in columns {
        *column = match &remainder {
            Ok(remainder) => matrix.apply(remainder, column)?,
            // The state may lack the roots that grow.
            Err(error) if error.kind() == ErrorKind::Limit => match matrix.least_polynomial(column)? {
                Some(least) if least.len() < polynomial.len() => {
                    matrix.apply(&power_of_x(&least, length, scalars)?, column)?
                }
                _ => return Err(error.clone()),
            },
            Err(error) => return Err(error.clone()),
        };
    }
    Ok(length.clone())
}

fn power_of_x(modulus: &[Fraction], exponent: &UBig, scalars: &Scalars) -> Result<Dense> {
    if scalars.field.is_rationals() || !modulus.iter().all(Fraction::is_constant) {
        return scalars.power_modulo(&[Fraction::zero(), Fraction::one()], exponent, modulus);
    }
    with_finite_field!(scalars.field, |field| residues_of_power(field, modulus, exponent, scalars))
}

fn residues_of_power<F: Convolution>(
    field: &F,
    modulus: &[Fraction],
    exponent: &UBig,
    scalars: &Scalars,
) -> Result<Dense> {
    let control = scalars.control;
    let modulus: Vec<_> = modulus.iter().filter_map(whole).map(|c| field.integer(c)).collect();
    let modulus = Modulus::new(field, &modulus, control)?;
    let mut power = vec![field.one()];
    for bit in (0..exponent.bit_len()).rev() {
        control.checkpoint()?;
        power = modulus.mul(&power, &power, control)?;
        if exponent.bit(bit) {
            power.insert(0, field.zero());
            power = modulus.reduce(&power, control)?;
        }
    }
    Ok(power.iter().map(|c| scalars.integer(c.code().into_parts().0)).collect())
}

impl Matrix<'_> {
    fn times(&self, state: &[Fraction]) -> Result<Dense> {
        self.scalars.control.checkpoint()?;
        let dot = |row: &Vec<(usize, Fraction)>| {
            let mut sum = Fraction::zero();
            row.iter().try_for_each(|(column, c)| self.scalars.add_product(&mut sum, c, &state[*column])).map(|()| sum)
        };
        self.rows.iter().map(dot).collect()
    }

    /// `polynomial(M) state`.
    fn apply(&self, polynomial: &[Fraction], state: &[Fraction]) -> Result<Dense> {
        let mut sum = vec![Fraction::zero(); state.len()];
        let mut power = state.to_vec();
        for c in polynomial {
            self.scalars.add_scaled(&mut sum, c, 0, &power)?;
            power = self.times(&power)?;
        }
        Ok(sum)
    }

    /// The least polynomial that kills a state over QQ: that of a random projection, if it passes the check.
    fn least_polynomial(&self, state: &[Fraction]) -> Result<Option<Dense>> {
        let scalars = self.scalars;
        if !scalars.field.is_rationals() {
            return Ok(None);
        }
        let mut random = scalars.control.random();
        let weights: Dense = state.iter().map(|_| scalars.integer(random.u32(..))).collect();
        let mut power = state.to_vec();
        let mut terms = Vec::new();
        for _ in 0..2 * state.len() {
            let mut term = Fraction::zero();
            weights.iter().zip(&power).try_for_each(|(weight, c)| scalars.add_product(&mut term, weight, c))?;
            let Some((numerator, denominator)) = number(&term) else { return Ok(None) };
            terms.push(Ratio::quotient(numerator, denominator));
            power = self.times(&power)?;
        }
        let answer = sequence::Problem::new(vec![Vector::wrap(&scalars.field, terms)]).solve(scalars.control)?;
        let coefficients = answer.minimal_polynomial.values(&Rationals).iter();
        let least: Dense =
            coefficients.map(|c| scalars.ratio(c.numerator(), c.denominator().as_ibig())).collect::<Result<_>>()?;
        Ok(self.apply(&least, state)?.iter().all(Fraction::is_zero).then_some(least))
    }
}
