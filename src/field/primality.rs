//! Primality: exact below 2^64, and by the Baillie-PSW test above, which no known composite passes.

use dashu_base::{BitTest, SquareRoot};
use dashu_int::UBig;
use dashu_int::monty::MontgomeryRepr;

use super::{Arithmetic, WordPrime};

/// As Miller-Rabin bases these decide every word (Sorenson and Webster, "Strong pseudoprimes to twelve prime bases").
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

pub(crate) fn is_prime_word(n: u64) -> bool {
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let (ring, twos) = (WordPrime::new(n), (n - 1).trailing_zeros());
    let needed = if n < 3_215_031_751 { 4 } else { BASES.len() };
    BASES[..needed].iter().all(|&base| {
        let odd_power = ring.power(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(odd_power), |x| Some(ring.mul(x, x)));
        odd_power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

pub(crate) fn is_prime(n: &UBig) -> bool {
    if let Ok(word) = u64::try_from(n) {
        return is_prime_word(word);
    }
    if BASES.iter().any(|&base| n % base == 0) || n.sqrt().sqr() == *n {
        return false;
    }
    let ring = MontgomeryRepr::new(n.clone());
    passes_miller_rabin(&ring, n) && passes_lucas(&ring, n)
}

fn split_twos(n: UBig) -> (UBig, usize) {
    let twos = n.trailing_zeros().unwrap_or(0);
    (n >> twos, twos)
}

fn passes_miller_rabin(ring: &MontgomeryRepr, n: &UBig) -> bool {
    let ((odd, twos), one) = (split_twos(n - 1u8), ring.reduce(1u8));
    let (power, minus_one) = (ring.reduce(2u8).pow(&odd), -one.clone());
    power == one || std::iter::successors(Some(power), |x| Some(x.sqr())).take(twos).any(|x| x == minus_one)
}

/// The strong Lucas test with Selfridge's parameters; `n` is not a square.
fn passes_lucas(ring: &MontgomeryRepr, n: &UBig) -> bool {
    // Each candidate is 1 modulo 4, so reciprocity turns (d/n) into (n/|d|).
    let mut d = 5i32;
    while jacobi(n % d.unsigned_abs(), d.unsigned_abs()) != -1 {
        d = -d - 2 * d.signum();
    }
    let (odd, twos) = split_twos(n + 1u8);
    let (u, v, q) = ring.lucas_uv(1, (1 - d) / 4, &odd);
    let doublings = std::iter::successors(Some((v, q)), |(v, q)| Some((v.sqr() - q - q, q.sqr())));
    u.is_zero() || doublings.take(twos).any(|(v, _)| v.is_zero())
}

fn jacobi(a: u32, n: u32) -> i32 {
    match a {
        0 => i32::from(n == 1),
        _ if a.is_multiple_of(2) => jacobi(a / 2, n) * if matches!(n % 8, 3 | 5) { -1 } else { 1 },
        _ => jacobi(n % a, a) * if a % 4 == 3 && n % 4 == 3 { -1 } else { 1 },
    }
}

/// The prime and the exponent, if `n` is a prime power.
pub(super) fn prime_power(n: &UBig) -> Option<(UBig, usize)> {
    if is_prime(n) {
        return Some((n.clone(), 1));
    }
    let (root, exponent) = (2..n.bit_len())
        .filter(|&exponent| is_prime_word(exponent as u64))
        .find_map(|exponent| Some((n.nth_root(exponent), exponent)).filter(|(root, _)| root.pow(exponent) == *n))?;
    prime_power(&root).map(|(prime, inner)| (prime, inner * exponent))
}

/// The distinct primes that divide a small number.
pub(crate) fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    for candidate in 2.. {
        if candidate * candidate > n {
            break;
        }
        if n.is_multiple_of(candidate) {
            factors.push(candidate);
        }
        while n.is_multiple_of(candidate) {
            n /= candidate;
        }
    }
    factors.extend((n > 1).then_some(n));
    factors
}
