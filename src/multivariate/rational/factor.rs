//! Splitting a polynomial for people to read. The factors that difference systems divide by are nearly all linear, so
//! this finds those, contents and repeated factors, and leaves the rest whole.

use std::collections::BTreeMap;

use dashu_int::{IBig, UBig};

use super::gcd::primes;
use super::{Poly, PolyRing};
use crate::Result;
use crate::field::{Arithmetic, Ratio, WordPrime};
use crate::integer::reconstruct_fraction;
use crate::univariate::{short, trimmed};

impl PolyRing<'_> {
    /// A constant, and primitive or monic factors with their multiplicities, whose product is `a`, which is not zero.
    pub(crate) fn factors(&self, a: &Poly) -> Result<(IBig, Vec<(Poly, u32)>)> {
        let (layout, (monomial, unit)) = (self.layout, self.term_content(a));
        let variables =
            layout.support(monomial).map(|variable| (self.variable(variable), layout.exponent(monomial, variable)));
        let (mut factors, mut pending) = (BTreeMap::from_iter(variables), vec![self.cancel(a, monomial, &unit)]);
        while let Some(piece) = pending.pop() {
            match self.split(&piece)? {
                pieces if pieces.len() > 1 => pending.extend(pieces),
                _ if piece.is_one() => {}
                _ => *factors.entry(piece).or_default() += 1,
            }
        }
        Ok((unit, factors.into_iter().collect()))
    }

    /// Factors whose product is `a`; fewer than two if none was found.
    fn split(&self, a: &Poly) -> Result<Vec<Poly>> {
        let layout = self.layout;
        if a.terms().iter().all(|term| layout.exponents(term.0).sum::<u32>() < 2) {
            return Ok(Vec::new());
        }
        let variables: Vec<usize> = layout.support(self.envelope(a)).collect();
        for &variable in &variables {
            let content = self.content(&[a], layout.mask(variable))?;
            if !content.is_one() {
                return Ok(vec![self.exact(a, &content)?, content]);
            }
        }
        // Now every factor holds every variable.
        let slope = self.derivative(a, variables[0]);
        if !slope.is_zero() {
            let (repeated, rest, _) = self.cofactors(a, &slope)?;
            if !repeated.is_one() {
                return Ok(vec![repeated, rest]);
            }
        }
        let (mut rest, mut pieces) = (a.clone(), Vec::new());
        for candidate in self.linear_candidates(a, &variables)? {
            if let Some(quotient) = self.divide(&rest, &candidate)? {
                rest = quotient;
                pieces.push(candidate);
            }
        }
        pieces.push(rest);
        Ok(pieces)
    }

    /// A linear factor is its own tangent plane, so take those at the zeros of `a` on a random line.
    fn linear_candidates(&self, a: &Poly, variables: &[usize]) -> Result<Vec<Poly>> {
        let field = &match self.modulus().map(u64::try_from) {
            None => primes().next().expect("there are enough"),
            Some(Ok(p)) if p > 2 => WordPrime::new(p),
            Some(_) => return Ok(Vec::new()),
        };
        let (main, mut rng) = (variables[0], self.control.random());
        let point: Vec<u64> =
            (0..self.layout.count()).map(|v| if v == main { 1 } else { field.random(&mut rng) }).collect();
        let on_line = |a: &Poly| match self.images(field, a, &point).swap_remove(main) {
            image if image.is_empty() => self.values(field, [a].into_iter(), &point).0,
            image => trimmed(image),
        };
        let image = on_line(a);
        let roots = if image.len() > 1 { short::roots(field, image, self.control)? } else { Vec::new() };
        let slopes: Vec<_> =
            variables.iter().map(|&v| short::values(field, &on_line(&self.derivative(a, v)), &roots)).collect();
        let lift = |residue: u64| match self.modulus() {
            Some(_) => Some(Ratio::from(residue)),
            None => reconstruct_fraction(&residue.into(), &field.characteristic(), self.control).ok()?,
        };
        let plane =
            |(i, root): (usize, &u64)| {
                let inverse = field.inv(Some(&slopes[0][i]).filter(|&&slope| slope != 0)?);
                let (mut terms, mut constant) = (Vec::new(), 0);
                for (&variable, slopes) in variables.iter().zip(&slopes) {
                    let slope = field.mul(&slopes[i], &inverse);
                    constant = field
                        .sub(&constant, &field.mul(&slope, if variable == main { root } else { &point[variable] }));
                    terms.push((self.layout.power(variable, 1), lift(slope)?));
                }
                terms.push((0, lift(constant)?));
                let scale = Ratio::from(terms.iter().map(|term| term.1.denominator()).product::<UBig>());
                Some(self.primitive(
                    &self.keep(terms.into_iter().map(|(monomial, c)| (monomial, (&c * &scale).into_parts().0))),
                ))
            };
        Ok(roots.iter().enumerate().filter_map(plane).collect())
    }
}
