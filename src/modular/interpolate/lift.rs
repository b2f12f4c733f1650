//! From images modulo primes to fractions with integer coefficients.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use dashu_base::{BitTest, ExtendedGcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Factored, Fractions, Residues};
use crate::field::WordPrime;
use crate::integer::{NextPrime, SPARE_FRACTION_BITS, likeliest_fraction};
use crate::modular::jobs::run_here;
use crate::multivariate::rational::{Poly, PolyRing};
use crate::sort::Arrange;
use crate::{Result, parallel};

/// A residue counts as a small integer if it takes this many bits fewer than the modulus.
const SPARE_BITS: usize = 4;

/// The fractions modulo one prime.
pub(super) struct Modular {
    /// The factors, and then for each row of `powers` what is divided by those powers of them.
    pub polynomials: Vec<Residues>,
    pub powers: Vec<Vec<i32>>,
}

impl Modular {
    fn has_shape_of<'a>(&'a self, other: &'a Self) -> bool {
        let monomials = |image: &'a Self| image.polynomials.iter().map(|polynomial| &polynomial.monomials);
        self.powers == other.powers && monomials(self).eq(monomials(other))
    }
}

/// Images of one shape, combined by the Chinese remainder theorem.
pub(super) struct Combined {
    first: Modular,
    modulus: UBig,
    /// For each polynomial; empty while there is one image.
    residues: Vec<Vec<IBig>>,
    /// The fraction that last failed to lift, which is the likeliest to fail again.
    hardest: usize,
}

impl Combined {
    /// If not, one of the primes was unlucky. The next is unlikely to be, so it is best to start afresh.
    pub fn fits(&self, image: &Modular, field: &WordPrime) -> bool {
        self.first.has_shape_of(image) && &self.modulus % field.modulus() != 0
    }

    pub fn with(earlier: Option<Self>, image: Modular, field: &WordPrime) -> Self {
        let Some(mut combined) = earlier else {
            return Self { first: image, modulus: field.modulus().into(), residues: Vec::new(), hardest: 0 };
        };
        if combined.residues.is_empty() {
            let widen = |polynomial: &Residues| polynomial.coefficients.iter().map(|&c| c.into()).collect();
            combined.residues = combined.first.polynomials.iter().map(widen).collect();
        }
        let next = NextPrime::new(&combined.modulus, field);
        parallel::for_each(&mut combined.residues, |polynomial, residues| {
            let images = &image.polynomials[polynomial].coefficients;
            residues.iter_mut().zip(images).for_each(|(known, &residue)| next.adjust(known, residue));
        });
        combined.modulus *= field.modulus();
        combined
    }

    pub fn bits(&self) -> usize {
        self.modulus.bit_len()
    }

    fn residue(&self, polynomial: usize, term: usize) -> UBig {
        match self.residues.get(polynomial) {
            Some(residues) => (&residues[term]).rem_euclid(self.modulus.as_ibig()),
            None => self.first.polynomials[polynomial].coefficients[term].into(),
        }
    }

    /// A polynomial times `scale`, as integer coefficients and their least common denominator. The leading terms tend
    /// to be the simplest, and once they have shown the denominator the others may fill nearly the whole modulus.
    fn rational(&self, polynomial: usize, scale: UBig) -> Option<(Vec<IBig>, UBig)> {
        let terms = self.first.polynomials[polynomial].coefficients.len();
        let half = &self.modulus >> 1;
        let scaled = |term: usize, multiplier: &UBig| {
            let residue = self.residue(polynomial, term) * multiplier % &self.modulus;
            if residue > half { -IBig::from(&self.modulus - residue) } else { residue.into() }
        };
        let is_small = |n: &IBig, spare: usize| n.bit_len() + spare <= self.bits();
        let (mut multiplier, mut common) = (scale, UBig::ONE);
        // The coefficients before `stale` were found under an earlier multiplier.
        let (mut coefficients, mut stale) = (Vec::with_capacity(terms), 0);
        for term in 0..terms {
            let value = scaled(term, &multiplier);
            if !is_small(&value, SPARE_FRACTION_BITS) {
                match likeliest_fraction((&value).unsigned_abs(), &self.modulus) {
                    Some((_, more)) => {
                        (multiplier, common, stale) = (multiplier * &more % &self.modulus, common * more, term + 1)
                    }
                    None if is_small(&value, SPARE_BITS) => {}
                    None => return None,
                }
            }
            coefficients.push(value);
        }
        (0..stale).for_each(|term| coefficients[term] = scaled(term, &multiplier));
        coefficients[..stale].iter().all(|n| is_small(n, SPARE_BITS)).then_some((coefficients, common))
    }

    /// The simplest fractions over QQ with these images, if the modulus seems large enough; or over GF(p) the image.
    pub fn fractions(&mut self, ring: &PolyRing) -> Result<Option<Fractions>> {
        let Modular { polynomials, powers } = &self.first;
        let lift = |index: usize, scale: UBig| {
            if ring.modulus().is_some() {
                return Some((ring.collect(polynomials[index].terms().collect()), UBig::ONE));
            }
            let (coefficients, denominator) = self.rational(index, scale)?;
            Some((ring.collect(polynomials[index].monomials.iter().copied().zip(coefficients).collect()), denominator))
        };
        let count = polynomials.len() - powers.len();
        let lifted: Option<(Vec<_>, Vec<_>)> = (0..count).map(|index| lift(index, UBig::ONE)).collect();
        let Some((factors, scales)) = lifted else { return Ok(None) };
        let part =
            |index: usize, sign: i32| Vec::from_iter(powers[index].iter().map(|power| (sign * power).max(0) as u32));
        let scale =
            |powers: &[u32]| scales.iter().zip(powers).map(|(scale, &k)| scale.pow(k as usize)).product::<UBig>();
        let failed = AtomicUsize::new(usize::MAX);
        let quotient = |turn: usize| {
            if failed.load(Relaxed) != usize::MAX {
                return Ok(None);
            }
            let index = (turn + self.hardest) % powers.len();
            let (below, above) = (part(index, 1), part(index, -1));
            let inverse: UBig = scale(&above).gcd_ext(self.modulus.clone()).1.rem_euclid(self.modulus.as_ibig());
            let lifted = lift(count + index, scale(&below) * inverse % &self.modulus);
            let Some((rest, divisor)) = lifted else {
                failed.store(index, Relaxed);
                return Ok(None);
            };
            Ok(Some(Factored { numerator: multiply(rest, &factors, &above, ring)?, divisor, powers: below }))
        };
        let quotients: Option<Vec<_>> = run_here(ring.control, powers.len(), &quotient)?.into_iter().collect();
        let Some(mut fractions) = quotients else {
            self.hardest = failed.into_inner();
            return Ok(None);
        };
        fractions.rotate_right(self.hardest);
        Ok(Some(Fractions { factors, fractions, is_split: false }))
    }
}

/// `start` times the powers of the factors. Short factors go first, so that the product grows late.
pub(crate) fn multiply(start: Poly, factors: &[Poly], powers: &[u32], ring: &PolyRing) -> Result<Poly> {
    let repeated = factors.iter().zip(powers).flat_map(|(factor, &power)| std::iter::repeat_n(factor, power as usize));
    let mut repeated: Vec<&Poly> = repeated.collect();
    repeated.arrange_by_key(|factor| factor.len());
    let monomial = repeated.extract_if(.., |factor| factor.len() == 1).try_fold(Poly::one(), |a, b| ring.mul(&a, b))?;
    let start = if monomial.is_one() { start } else { ring.mul(&start, &monomial)? };
    repeated.into_iter().try_fold(start, |product, factor| ring.mul(&product, factor))
}
