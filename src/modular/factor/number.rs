//! Factors of integers, within a budget: Lenstra's elliptic curves, in the form of Montgomery, "Speeding the Pollard
//! and elliptic curve methods of factorization", with Suyama's choice of curves.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;
use rustc_hash::FxHashMap;

use crate::field::{Arithmetic, BigPrime, is_prime, is_prime_word};
use crate::{Control, Result};

/// The values at `base` of the cyclotomic polynomials of the divisors of `n`. Their product is base^n - 1.
pub(crate) fn cyclotomic_values(base: &UBig, n: usize) -> Vec<UBig> {
    let mut values: Vec<(usize, UBig)> = Vec::new();
    for divisor in (1..=n).filter(|&divisor| n.is_multiple_of(divisor)) {
        let earlier = values.iter().filter(|(earlier, _)| divisor.is_multiple_of(*earlier));
        let value = earlier.fold(base.pow(divisor) - 1u8, |rest, (_, value)| rest / value);
        values.push((divisor, value));
    }
    values.into_iter().map(|(_, value)| value).collect()
}

/// What is known of a number above 1.
#[derive(Clone)]
pub(crate) enum Verdict {
    Prime,
    Divisor(UBig),
    /// The budget ran out.
    Unknown,
}

/// Splits numbers, and remembers how.
pub(crate) struct Splitter<'a> {
    /// The products of words that curves may still take.
    budget: u64,
    known: FxHashMap<UBig, Verdict>,
    control: &'a Control,
}

impl<'a> Splitter<'a> {
    pub(crate) fn new(budget: u64, control: &'a Control) -> Self {
        Self { budget, known: FxHashMap::default(), control }
    }

    pub(crate) fn split(&mut self, n: &UBig) -> Result<Verdict> {
        if let Some(verdict) = self.known.get(n) {
            return Ok(verdict.clone());
        }
        let verdict = self.examine(n)?;
        self.known.insert(n.clone(), verdict.clone());
        Ok(verdict)
    }

    fn examine(&mut self, n: &UBig) -> Result<Verdict> {
        const TRIAL_BOUND: u64 = 1 << 14;
        if let Some(divisor) = (2..TRIAL_BOUND).find(|&divisor| n % divisor == 0) {
            return Ok(if *n == divisor.into() { Verdict::Prime } else { Verdict::Divisor(divisor.into()) });
        }
        if is_prime_within(n, self.control)? {
            return Ok(Verdict::Prime);
        }
        // A curve that finds a prime finds its square too.
        let root = |exponent: usize| Some(n.nth_root(exponent)).filter(|root| root.pow(exponent) == *n);
        if let Some(root) = [2, 3, 5, 7].into_iter().find_map(root) {
            return Ok(Verdict::Divisor(root));
        }
        let ring = BigPrime::new(n.clone());
        let words = n.as_words().len() as u64;
        for curve in 0u64.. {
            // Small bounds come first, or a small number would lose all its factors at once.
            let bound = 20 + 10 * curve + curve * curve / 2;
            let Some(left) = self.budget.checked_sub(PRODUCTS_PER_BOUND * bound * (words + OVERHEAD_WORDS).pow(2))
            else {
                break;
            };
            self.budget = left;
            self.control.progress("curves", curve as usize, 0);
            let divisor = try_curve(&ring, 6 + curve, bound, self.control)?;
            if !divisor.is_one() && divisor != *n {
                return Ok(Verdict::Divisor(divisor));
            }
        }
        Ok(Verdict::Unknown)
    }
}

/// A curve takes about this many products for each unit of its first bound.
const PRODUCTS_PER_BOUND: u64 = 32;
/// A product of short numbers takes as long as if they had this many more words.
const OVERHEAD_WORDS: u64 = 4;

/// A test of primality that can be interrupted: Lucas and Lehmer's for 2^k - 1, else Fermat's before the full one.
fn is_prime_within(n: &UBig, control: &Control) -> Result<bool> {
    let bits = n.bit_len();
    if bits <= 64 {
        return Ok(is_prime(n));
    }
    if n.count_ones() == bits {
        let mut value = UBig::from(4u8);
        for _ in 2..bits {
            control.checkpoint()?;
            let (low, high) = (value.sqr() + n - 2u8).split_bits(bits);
            let (low, high) = (low + high).split_bits(bits);
            value = low + high;
        }
        return Ok((value % n).is_zero());
    }
    let ring = BigPrime::new(n.clone());
    let mut power = UBig::ONE;
    for bit in (0..bits).rev() {
        control.checkpoint()?;
        power = ring.mul(&power, &power);
        if n.bit(bit) {
            power = ring.add(&ring.add(&power, &power), &power);
        }
    }
    Ok(power == 3u8.into() && is_prime(n))
}

/// A point without its second coordinate, as a quotient.
#[derive(Clone)]
struct Point {
    x: UBig,
    z: UBig,
}

struct Curve<'a> {
    ring: &'a BigPrime,
    /// (A + 2)/4, for y^2 = x^3 + A x^2 + x.
    constant: UBig,
}

impl Curve<'_> {
    fn square(&self, a: &UBig) -> UBig {
        self.ring.mul(a, a)
    }

    fn double(&self, p: &Point) -> Point {
        let ring = self.ring;
        let sum = self.square(&ring.add(&p.x, &p.z));
        let difference = self.square(&ring.sub(&p.x, &p.z));
        let cross = ring.sub(&sum, &difference);
        let x = ring.mul(&sum, &difference);
        Point { x, z: ring.mul(&cross, &ring.add(&difference, &ring.mul(&self.constant, &cross))) }
    }

    fn add(&self, p: &Point, q: &Point, difference: &Point) -> Point {
        let ring = self.ring;
        let u = ring.mul(&ring.sub(&p.x, &p.z), &ring.add(&q.x, &q.z));
        let v = ring.mul(&ring.add(&p.x, &p.z), &ring.sub(&q.x, &q.z));
        let x = ring.mul(&difference.z, &self.square(&ring.add(&u, &v)));
        Point { x, z: ring.mul(&difference.x, &self.square(&ring.sub(&u, &v))) }
    }

    /// Montgomery's ladder.
    fn times(&self, p: &Point, k: u64) -> Point {
        let mut pair = [p.clone(), self.double(p)];
        for bit in (0..k.ilog2()).rev() {
            let doubled = (k >> bit & 1) as usize;
            pair[1 - doubled] = self.add(&pair[0], &pair[1], p);
            pair[doubled] = self.double(&pair[doubled]);
        }
        let [multiple, _] = pair;
        multiple
    }
}

/// A divisor of the modulus, perhaps trivial. It has each prime modulo which the curve's order has no prime factor
/// above `bound`, but for one that may be a hundred times larger.
fn try_curve(ring: &BigPrime, sigma: u64, bound: u64, control: &Control) -> Result<UBig> {
    const GIANT_STEP: u64 = 210;
    const SECOND_BOUND_RATIO: u64 = 100;
    let n = ring.modulus();
    let u = UBig::from(sigma * sigma - 5) % n;
    let v = UBig::from(4 * sigma) % n;
    let denominator = u.pow(3) * &v * 16u8 % n;
    let Some(inverse) = ring.inverse(&denominator) else { return Ok(n.gcd(denominator)) };
    let curve = Curve { ring, constant: ring.sub(&v, &u).pow(3) * (&u * 3u8 + &v) * inverse % n };
    let mut point = Point { x: u.pow(3) % n, z: v.pow(3) % n };
    for prime in (2..=bound).filter(|&candidate| is_prime_word(candidate)) {
        control.checkpoint()?;
        point = curve.times(&point, prime.pow(bound.ilog(prime)));
    }

    // Modulo a prime where the point's order is i GIANT_STEP ± j, the multiples by those two have one x.
    let mut babies = Vec::new();
    for j in (1..GIANT_STEP / 2).filter(|&j| j.gcd(GIANT_STEP) == 1) {
        let baby = curve.times(&point, j);
        let Some(inverse) = ring.inverse(&baby.z) else { return Ok(n.gcd(baby.z)) };
        babies.push(ring.mul(&baby.x, &inverse));
    }
    let step = curve.times(&point, GIANT_STEP);
    let mut giants = [step.clone(), curve.double(&step)];
    let mut product = UBig::ONE;
    for _ in 0..SECOND_BOUND_RATIO * bound / GIANT_STEP {
        control.checkpoint()?;
        let [giant, next] = giants;
        let Some(inverse) = ring.inverse(&giant.z) else { return Ok(n.gcd(giant.z)) };
        let x = ring.mul(&giant.x, &inverse);
        product = babies.iter().fold(product, |product, baby| ring.mul(&product, &ring.sub(&x, baby)));
        giants = [next.clone(), curve.add(&next, &step, &giant)];
    }
    Ok(n.gcd(product))
}
