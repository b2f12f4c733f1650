//! Greatest common divisors. Luck affects only the time: univariate images bound the gcd's degrees from above, and a
//! candidate that reaches the bound is accepted once it divides both polynomials.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::poly::bits;
use super::zippel::GcdScheme;
use super::{Monomial, Poly, PolyRing, spread};
use crate::field::{Kind, WordPrime};
use crate::integer::NextPrime;
use crate::sort::Arrange;
use crate::univariate::{Convolution, scaled_gcd, trimmed};
use crate::{Error, Field, Result, parallel};

/// Only a field with too few points for the degrees at hand fails this often.
const ATTEMPTS: usize = 200;

/// Primes of 62 bits. They are scattered, since modulo those near 2^62 large powers of two would pass for small numbers.
pub(super) fn primes() -> impl Iterator<Item = WordPrime> {
    fn drawn(seed: u64) -> impl Iterator<Item = WordPrime> {
        let mut rng = fastrand::Rng::with_seed(seed);
        std::iter::repeat_with(move || WordPrime::draw(62, &mut rng))
    }
    static FIRST: LazyLock<Vec<WordPrime>> = LazyLock::new(|| drawn(0).take(4).collect());
    FIRST.iter().copied().chain(drawn(1))
}

/// Runs the body in the field where a ring of characteristic p evaluates.
macro_rules! with_evaluation_field {
    ($field:expr, |$name:ident| $body:expr) => {
        match $field.kind() {
            Kind::Table($name) => $body,
            Kind::WordPrime($name) => $body,
            Kind::Wide($name) => $body,
            _ => {
                let $name = &WordPrime::new($field.size().expect("a small prime"));
                $body
            }
        }
    };
}

impl PolyRing<'_> {
    /// Positive or monic; `a` and `b` are not zero.
    pub(crate) fn gcd(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        Ok(self.cofactors(a, b)?.0)
    }

    /// The gcd, and `a` and `b` over it; neither is zero.
    pub(crate) fn cofactors(&self, a: &Poly, b: &Poly) -> Result<(Poly, Poly, Poly)> {
        let (a_term, b_term) = (self.term_content(a), self.term_content(b));
        let monomial = self.layout.gcd(a_term.0, b_term.0);
        let number = if self.modulus().is_some() { IBig::ONE } else { (&a_term.1).gcd(&b_term.1).into() };
        let core = match a.len().min(b.len()) {
            1 => None,
            _ => {
                self.primitive_cofactors(&self.cancel(a, a_term.0, &a_term.1), &self.cancel(b, b_term.0, &b_term.1))?
            }
        };
        let Some((gcd, a_rest, b_rest)) = core else {
            let (a, b) = (self.cancel(a, monomial, &number), self.cancel(b, monomial, &number));
            return Ok((Poly(vec![(monomial, number)]), a, b));
        };
        let times =
            |a: Poly, monomial: Monomial, c: IBig| self.keep(a.0.into_iter().map(|(m, x)| (m + monomial, x * &c)));
        let a = times(a_rest, a_term.0 - monomial, a_term.1 / &number);
        let b = times(b_rest, b_term.0 - monomial, b_term.1 / &number);
        Ok((times(gcd, monomial, number), a, b))
    }

    /// Divides polynomials, none of them zero, by their gcd, and returns it.
    pub(crate) fn remove_content(&self, polys: &mut [&mut Poly]) -> Result<Poly> {
        polys.arrange_by_key(|poly| (poly.len(), bits(&poly.0[0].1)));
        let Some((first, others)) = polys.split_first_mut() else { return Ok(Poly::one()) };
        let sign = if self.modulus().is_some() { self.unit(first) } else { first.0[0].1.signum() };
        let mut content = self.cancel(first, 0, &sign);
        let mut quotients = vec![self.constant(sign)];
        let mut known: Vec<Option<Poly>> = Vec::new();
        for (i, poly) in others.iter().enumerate() {
            if content.is_one() {
                return Ok(content);
            }
            if i == 2 && content.len() > 1 && parallel::threads() > 1 {
                // By now the content is nearly always final.
                let (count, size) = (others.len() - i, others[i..].iter().map(|poly| poly.len()).sum());
                known = spread(count, size, |j| self.divide(others[others.len() - 1 - j], &content))?;
            }
            let quotient = match known.pop() {
                Some(quotient) => quotient,
                None => self.divide(poly, &content)?,
            };
            let quotient = match quotient {
                Some(quotient) => quotient,
                None => {
                    let (gcd, excess, quotient) = self.cofactors(&content, poly)?;
                    if gcd.is_one() {
                        return Ok(gcd);
                    }
                    quotients = quotients.iter().map(|earlier| self.mul(earlier, &excess)).collect::<Result<_>>()?;
                    (content, known) = (gcd, Vec::new());
                    quotient
                }
            };
            quotients.push(quotient);
        }
        polys.iter_mut().zip(quotients).for_each(|(poly, quotient)| **poly = quotient);
        Ok(content)
    }

    /// The gcd of the coefficients of the polynomials with respect to the variables under `mask`.
    pub(super) fn content(&self, polys: &[&Poly], mask: Monomial) -> Result<Poly> {
        let mut coefficients: Vec<Poly> = polys.iter().flat_map(|poly| self.coefficients(poly, mask)).collect();
        self.remove_content(&mut coefficients.iter_mut().collect::<Vec<_>>())
    }

    /// The greatest monomial that divides `a`, and its [unit](Self::unit).
    pub(super) fn term_content(&self, a: &Poly) -> (Monomial, IBig) {
        (a.0.iter().fold(a.0[0].0, |gcd, term| self.layout.gcd(gcd, term.0)), self.unit(a))
    }

    /// `a / b`, where `b` is known to divide.
    pub(crate) fn exact(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.divide(a, b)?.ok_or_else(|| Error::internal("a common factor does not divide"))
    }

    /// The same as `cofactors` for polynomials with no term content; `None` if they are coprime.
    fn primitive_cofactors(&self, a: &Poly, b: &Poly) -> Result<Option<(Poly, Poly, Poly)>> {
        if a == b {
            return Ok(Some((a.clone(), Poly::one(), Poly::one())));
        }
        let (layout, envelopes) = (self.layout, [self.envelope(a), self.envelope(b)]);
        let (mut rng, mut bound) = (self.control.random(), layout.gcd(envelopes[0], envelopes[1]));
        let mut primes = primes();
        for _ in 0..ATTEMPTS {
            self.control.checkpoint()?;
            bound = match self.evaluation_field()? {
                Some(field) => with_evaluation_field!(field, |field| self.probe(field, [a, b], bound, &mut rng)?),
                None => self.probe(&primes.next().expect("there are enough"), [a, b], bound, &mut rng)?,
            };
            if bound == 0 {
                return Ok(None);
            }
            let absent = layout.support(envelopes[0] | envelopes[1]).filter(|&v| layout.exponent(bound, v) == 0);
            let absent: Monomial = absent.map(|variable| layout.mask(variable)).sum();
            if envelopes[0] == bound
                && let Some(quotient) = self.divide(b, a)?
            {
                return Ok(Some((a.clone(), Poly::one(), quotient)));
            }
            if envelopes[1] == bound
                && let Some(quotient) = self.divide(a, b)?
            {
                return Ok(Some((b.clone(), quotient, Poly::one())));
            }
            let candidate = match absent {
                0 => self.interpolate([a, b], bound, &mut primes, &mut rng)?,
                _ => Some(self.content(&[a, b], absent)?),
            };
            let Some(mut gcd) = candidate else { continue };
            let mut rests = spread(2, a.len().min(b.len()), |i| self.divide([a, b][i], &gcd))?.into_iter().flatten();
            let Some((mut a_rest, mut b_rest)) = rests.next().zip(rests.next()) else { continue };
            if absent == 0 && self.envelope(&gcd) != bound {
                // The factors that are free of the main variable.
                let more;
                (more, a_rest, b_rest) = self.cofactors(&a_rest, &b_rest)?;
                gcd = self.mul(&gcd, &more)?;
            }
            return Ok(Some((gcd, a_rest, b_rest)));
        }
        Err(Error::limit("the field is too small for a gcd of coefficients of this degree"))
    }

    /// GF(p), or an extension if that has too few points; `None` over ZZ.
    pub(crate) fn evaluation_field(&self) -> Result<Option<&Field>> {
        let Some(p) = self.modulus() else { return Ok(None) };
        if self.evaluation_field.get().is_none() {
            let field = match u32::try_from(p) {
                Ok(small @ ..=1024) => {
                    let degree = (1u32 << 16).ilog(small).max(2) + u32::from((41..100).contains(&small));
                    Field::extension(p.unsigned_abs(), degree as usize, None, self.control)?
                }
                _ => Field::of_prime(p.unsigned_abs()),
            };
            self.evaluation_field.get_or_init(|| field);
        }
        Ok(self.evaluation_field.get())
    }

    /// Lowers `bound`, a multiple of the gcd's envelope, by one univariate image in each variable.
    fn probe<F: Convolution>(
        &self,
        field: &F,
        polys: [&Poly; 2],
        bound: Monomial,
        rng: &mut fastrand::Rng,
    ) -> Result<Monomial> {
        let layout = self.layout;
        let point: Vec<_> = (0..layout.count()).map(|_| field.random(rng)).collect();
        let [a, b] = polys.map(|poly| self.images(field, poly, &point));
        let mut lowered = 0;
        for ((variable, a), b) in a.into_iter().enumerate().zip(b) {
            let mut degree = layout.exponent(bound, variable);
            if degree > 0 && [&a, &b].iter().any(|image| !field.is_zero(&image[image.len() - 1])) {
                let gcd = scaled_gcd(field, trimmed(a), trimmed(b), self.control)?;
                degree = degree.min(gcd.len() as u32 - 1);
            }
            lowered |= layout.power(variable, degree);
        }
        Ok(lowered)
    }

    /// A candidate for the gcd's factors that hold one variable, whose degree in it is that of `bound`.
    fn interpolate(
        &self,
        mut polys: [&Poly; 2],
        bound: Monomial,
        primes: &mut dyn Iterator<Item = WordPrime>,
        rng: &mut fastrand::Rng,
    ) -> Result<Option<Poly>> {
        let layout = self.layout;
        polys.arrange_by_key(|poly| poly.len());
        let [a, b] = polys;
        let (envelope, degree) = (self.envelope(a), |monomial, variable| layout.exponent(monomial, variable));
        // A small leading coefficient adds little to what is interpolated.
        let leading_terms = |v| a.0.iter().filter(|term| degree(term.0, v) == degree(envelope, v)).count();
        let main = layout.support(bound).min_by_key(|&v| (leading_terms(v), !degree(bound, v))).expect("a variable");
        let mask = layout.mask(main);
        let leading = self.coefficients(a, mask).swap_remove(0);
        let common = self.gcd(&leading, &self.coefficients(b, mask).swap_remove(0))?;
        let size = |monomial| layout.exponents(monomial).sum::<u32>();
        let cofactor = size(envelope - bound) + size(self.envelope(&common)) < size(bound);
        let most = if cofactor { envelope } else { bound + self.envelope(&common) };
        let others = layout.support(bound & !mask).map(|v| {
            let sum = (most >> layout.offset(v)) as u32 & (2 * layout.most(v) + 1);
            (v, sum.min(degree(envelope, v)))
        });
        let plan = GcdScheme::new(layout, [a, b, &common], (main, degree(bound, main)), others.collect(), cofactor);
        let terms = match self.evaluation_field()? {
            Some(field) => with_evaluation_field!(field, |field| {
                let terms = plan.run(field, rng, self.control)?;
                terms.map(|terms| terms.into_iter().map(|(monomial, c)| (monomial, IBig::from(c))).collect())
            }),
            None => self.lift(&plan, primes, rng)?,
        };
        let Some(scaled) = terms.map(|terms| self.collect(terms)).filter(|poly| !poly.is_zero()) else {
            return Ok(None);
        };
        let primitive_part = |a: &Poly| Ok(self.primitive(&self.exact(a, &self.content(&[a], mask)?)?));
        let mut part: Option<Poly> = Some(primitive_part(&scaled)?);
        if cofactor && let Some(known) = part {
            part = self.divide(a, &known)?.as_ref().map(primitive_part).transpose()?;
        }
        Ok(part.filter(|gcd| degree(self.envelope(gcd), main) == degree(bound, main)))
    }

    /// Combines images until the coefficients are much smaller than the modulus.
    fn lift(
        &self,
        plan: &GcdScheme,
        primes: &mut dyn Iterator<Item = WordPrime>,
        rng: &mut fastrand::Rng,
    ) -> Result<Option<Vec<(Monomial, IBig)>>> {
        const MARGIN: usize = 12;
        let mut terms = BTreeMap::<Monomial, IBig>::new();
        let mut modulus = UBig::ONE;
        for field in primes {
            let Some(image) = plan.run(&field, rng, self.control)? else { break };
            image.iter().for_each(|term| _ = terms.entry(term.0).or_default());
            let image = FxHashMap::from_iter(image);
            let next = NextPrime::new(&modulus, &field);
            terms.iter_mut().for_each(|(monomial, c)| next.adjust(c, image.get(monomial).copied().unwrap_or(0)));
            modulus *= field.modulus();
            if terms.values().all(|c| bits(c) + MARGIN < bits(modulus.as_ibig())) {
                return Ok(Some(terms.into_iter().collect()));
            }
        }
        Ok(None)
    }
}
