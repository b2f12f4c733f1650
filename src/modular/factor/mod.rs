//! Factoring polynomials in one variable, dense and constant first.
//!
//! Over QQ the repeated and the cyclotomic factors go first. What is left is factored modulo a prime, those factors are
//! lifted to a power of it, and a lattice tells which of them belong together. Every factor is checked by division.

mod cyclotomic;
mod hensel;
mod knapsack;
mod number;
mod whole;

use dashu_base::{BitTest, Signed};
use dashu_int::IBig;

pub(crate) use self::number::{Splitter, Verdict, cyclotomic_values};
use self::whole::{centred, exact_quotient, primitive, product};
use super::{Image, Primes, lift};
use crate::field::{Arithmetic, Ratio, Rationals, SmallPrime, WordPrime, clear_denominators, with_field};
use crate::sort::Arrange;
use crate::univariate::factor::{Parts, derivative, distinct_degrees, equal_degrees, irreducible, squarefree};
use crate::univariate::{Convolution, gcd, short, trimmed};
use crate::{Control, Element, Result, Vector};

/// The monic irreducible factors of a nonzero polynomial over a field, with multiplicities, by degree.
pub(crate) fn factors(polynomial: &Vector, control: &Control) -> Result<Vec<(Vector, usize)>> {
    fn finite<F: Convolution>(field: &F, polynomial: &Vector, control: &Control) -> Result<Vec<(Vector, usize)>> {
        let mut monic = trimmed(polynomial.values(field).to_vec());
        short::make_monic(field, &mut monic);
        let factors = irreducible(field, &monic, control)?.into_iter();
        Ok(factors.map(|(factor, count)| (Vector::wrap(polynomial.field(), factor), count)).collect())
    }
    let own = polynomial.field();
    let mut factors = with_field!(own, |field| finite(field, polynomial, control)?, rationals => {
        let factors = over_integers(&clear_denominators(polynomial.values(&Rationals)).0, control)?;
        let monic = |f: &[IBig]| f.iter().map(|c| Ratio::quotient(c, &f[f.len() - 1])).collect();
        factors.iter().map(|(factor, count)| (Vector::wrap::<Ratio>(own, monic(factor)), *count)).collect()
    });
    let code = |c: Element| c.code().clone();
    factors.arrange_by(|(a, _), (b, _)| {
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().map(code).cmp(b.iter().rev().map(code)))
    });
    Ok(factors)
}

/// The irreducible factors over QQ of a nonzero polynomial, each primitive with a positive leading coefficient, with
/// multiplicities, by degree and then by coefficients.
pub(crate) fn over_integers(polynomial: &[IBig], control: &Control) -> Result<Parts<IBig>> {
    let mut factors = Vec::new();
    for (mut part, multiplicity) in squarefree_parts(polynomial, control)? {
        let mut found = cyclotomic::divide_out(&mut part, control)?;
        if part.len() > 2 {
            let (prime, local) = fewest_local_factors(&part, control)?;
            found.extend(knapsack::recombine(part, &prime, local, control)?);
        } else if part.len() == 2 {
            found.push(part);
        }
        factors.extend(found.into_iter().map(|factor| (factor, multiplicity)));
    }
    factors.arrange_by(|(a, _), (b, _)| a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())));
    Ok(factors)
}

/// The distinct rational roots of a nonzero polynomial, ascending.
pub(crate) fn rational_roots(polynomial: &[IBig], control: &Control) -> Result<Vec<Ratio>> {
    let mut roots = Vec::new();
    for (f, _) in squarefree_parts(polynomial, control)? {
        let leading = &f[f.len() - 1];
        if f.len() == 2 {
            roots.push(Ratio::quotient(&-&f[0], leading));
            continue;
        }
        let (prime, image) = squarefree_image(&f, &mut Primes::new(control), control)?;
        let word = WordPrime::new(prime.modulus().into());
        // A root's numerator divides the constant, and its denominator the leading coefficient.
        let rings = hensel::rings(&prime, f[0].bit_len() + leading.bit_len() + 2);
        for root in short::roots(&word, image.into_iter().map(u64::from).collect(), control)? {
            let ring = rings.last().expect("one at least");
            let scaled = ring.mul(&hensel::lift_root(&f, root, &rings, control)?, &ring.integer(leading));
            let factor = primitive(vec![-centred(&scaled, &ring.characteristic()), leading.clone()]);
            if exact_quotient(&f, &factor, control)?.is_some() {
                roots.push(Ratio::quotient(&-&factor[0], &factor[1]));
            }
        }
    }
    roots.arrange_by(|a, b| a.cmp(b));
    Ok(roots)
}

/// Coprime squarefree factors with their multiplicities. One is x, or none vanishes at 0.
fn squarefree_parts(polynomial: &[IBig], control: &Control) -> Result<Parts<IBig>> {
    let zeros = polynomial.iter().position(|c| !c.is_zero()).expect("a nonzero polynomial");
    let f = primitive(trimmed(polynomial[zeros..].to_vec()));
    let image = |prime: &SmallPrime| {
        let Some(image) = monic_image(prime, &f) else { return Ok(None) };
        let parts = squarefree(prime, &image, control)?;
        let shape = parts.iter().flat_map(|(part, count)| [part.len() as u64, *count as u64]).collect();
        let is_squarefree = parts.iter().all(|(_, count)| *count == 1);
        let values = if is_squarefree { Vec::new() } else { parts.into_iter().flat_map(|(part, _)| part).collect() };
        Ok(Some(Image { shape, values }))
    };
    // The parts are squarefree and coprime because their images are.
    let mut parts = lift(control, image, |shape, values| {
        if values.is_empty() {
            return Ok(Some(shape.first().map(|_| (f.clone(), 1)).into_iter().collect()));
        }
        let mut rest = &values[..];
        let mut parts = Vec::new();
        let mut whole = vec![IBig::ONE];
        for pair in shape.chunks(2) {
            let part = primitive(clear_denominators(rest.split_off(..pair[0] as usize).expect("in the shape")).0);
            for _ in 0..pair[1] {
                whole = product(&whole, &part, control)?;
            }
            parts.push((part, pair[1] as usize));
        }
        Ok((whole == f).then_some(parts))
    })?;
    if zeros > 0 {
        parts.push((vec![IBig::ZERO, IBig::ONE], zeros));
    }
    debug_assert!(parts.iter().all(|(part, _)| part[part.len() - 1].is_positive()));
    Ok(parts)
}

/// `None` if the prime divides the leading coefficient.
fn monic_image(prime: &SmallPrime, f: &[IBig]) -> Option<Vec<u32>> {
    let mut image: Vec<u32> = f.iter().map(|c| prime.integer(c)).collect();
    (*image.last()? != 0).then(|| {
        short::make_monic(prime, &mut image);
        image
    })
}

/// The next prime modulo which a squarefree polynomial stays so, and the monic image there.
fn squarefree_image(f: &[IBig], primes: &mut Primes, control: &Control) -> Result<(SmallPrime, Vec<u32>)> {
    loop {
        control.checkpoint()?;
        let prime = primes.draw();
        if let Some(image) = monic_image(&prime, f)
            && gcd(&prime, &image, &derivative(&prime, &image), control)?.len() == 1
        {
            return Ok((prime, image));
        }
    }
}

/// The factors modulo the best of a few primes.
fn fewest_local_factors(f: &[IBig], control: &Control) -> Result<(SmallPrime, Vec<Vec<u32>>)> {
    const MOST_PRIMES: usize = 5;
    /// A lattice of this dimension costs less than another prime.
    const FEW: usize = 12;
    let count = |parts: &Parts<u32>| parts.iter().map(|(part, degree)| (part.len() - 1) / degree).sum::<usize>();
    let mut primes = Primes::new(control);
    let mut tried: Vec<(SmallPrime, Parts<u32>)> = Vec::new();
    while tried.len() < MOST_PRIMES && tried.last().is_none_or(|(_, parts)| count(parts) > FEW) {
        let (prime, image) = squarefree_image(f, &mut primes, control)?;
        tried.push((prime, distinct_degrees(&prime, &image, control)?));
    }
    let (prime, parts) = tried.into_iter().min_by_key(|(_, parts)| count(parts)).expect("one was tried");
    let mut factors = Vec::new();
    for (part, degree) in parts {
        factors.extend(equal_degrees(&prime, part, degree, control)?);
    }
    Ok((prime, factors))
}
