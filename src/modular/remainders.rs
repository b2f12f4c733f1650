//! Chinese remaindering and rational reconstruction.

use dashu_base::{Abs, BitTest, DivRem, Gcd, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::field::{Arithmetic, SmallPrime};
use crate::{Control, Result};

/// A tree of products of distinct primes, which combines residues in quasi-linear time.
pub(crate) struct Remainders {
    product: UBig,
    node: Node,
}

enum Node {
    /// A prime, and the inverse there of the product of all the others.
    Leaf(SmallPrime, u32),
    Branch(usize, Box<[Remainders; 2]>),
}

impl Remainders {
    pub(crate) fn new(primes: &[SmallPrime]) -> Self {
        let mut tree = Self::multiply(primes);
        tree.invert(&UBig::ONE);
        tree
    }

    fn multiply(primes: &[SmallPrime]) -> Self {
        if let [prime] = primes {
            return Self { product: prime.characteristic(), node: Node::Leaf(*prime, 0) };
        }
        let middle = primes.len() / 2;
        let halves = [&primes[..middle], &primes[middle..]].map(Self::multiply);
        Self { product: &halves[0].product * &halves[1].product, node: Node::Branch(middle, Box::new(halves)) }
    }

    fn invert(&mut self, others: &UBig) {
        let others = others % &self.product;
        match &mut self.node {
            Node::Leaf(prime, inverse) => *inverse = prime.inv(&prime.integer(others.as_ibig())),
            Node::Branch(_, halves) => {
                let [left, right] = &mut **halves;
                left.invert(&(&others * &right.product));
                right.invert(&(&others * &left.product));
            }
        }
    }

    /// Congruent to `images[i][position]` modulo the i-th prime.
    fn combine(&self, images: &[Vec<u32>], position: usize) -> UBig {
        match &self.node {
            Node::Leaf(prime, inverse) => prime.mul(&images[0][position], inverse).into(),
            Node::Branch(middle, halves) => {
                let [left, right] = &**halves;
                left.combine(&images[..*middle], position) * &right.product
                    + right.combine(&images[*middle..], position) * &left.product
            }
        }
    }

    /// The fractions that have these images, one list for each prime, if all are small enough to stand out.
    pub(crate) fn fractions(&self, images: &[Vec<u32>], control: &Control) -> Result<Option<Vec<RBig>>> {
        let modulus = &self.product;
        // The entries of an answer tend to share a denominator, and then need no Euclidean algorithm.
        let mut common = UBig::ONE;
        let mut fractions = Vec::with_capacity(images[0].len());
        for position in 0..images[0].len() {
            if position % 64 == 0 || images.len() > 64 {
                control.checkpoint()?;
            }
            let residue = self.combine(images, position) % modulus;
            if let Some(numerator) = small_residue(&residue * &common % modulus, modulus) {
                fractions.push(RBig::from_parts(numerator, common.clone()));
                continue;
            }
            let Some(fraction) = reconstruct_fraction(&residue, modulus) else { return Ok(None) };
            let denominator = fraction.denominator();
            let multiple = &common / (&common).gcd(denominator) * denominator;
            common = if 4 * multiple.bit_len() < 3 * modulus.bit_len() { multiple } else { denominator.clone() };
            fractions.push(fraction);
        }
        Ok(Some(fractions))
    }
}

/// The bits that a fraction may take. The rest of the modulus makes a chance fit unlikely.
fn room(modulus: &UBig) -> usize {
    modulus.bit_len() - (modulus.bit_len() / 2).min(64)
}

fn small_residue(residue: UBig, modulus: &UBig) -> Option<IBig> {
    let below = modulus - &residue;
    let (sign, size) = if residue <= below { (Sign::Positive, residue) } else { (Sign::Negative, below) };
    (size.bit_len() <= room(modulus)).then(|| IBig::from_parts(sign, size))
}

/// A fraction congruent to `residue` whose numerator and denominator together are well below the modulus, in any
/// proportion (Monagan, "Maximal quotient rational reconstruction").
pub(crate) fn reconstruct_fraction(residue: &UBig, modulus: &UBig) -> Option<RBig> {
    // Each row is a remainder and its cofactor of `residue`.
    let mut rows = [(IBig::from(modulus.clone()), IBig::ZERO), (IBig::from(residue.clone()), IBig::ONE)];
    loop {
        let [high, low] = rows;
        if low.0.is_zero() {
            return residue.is_zero().then_some(RBig::ZERO);
        }
        if low.0.bit_len() + low.1.clone().abs().bit_len() <= room(modulus) + 1 {
            return Some(RBig::from_parts_signed(low.0, low.1));
        }
        rows = match leading_steps(&high.0, &low.0) {
            Some(steps) => steps.map(|(a, b)| {
                let row = (&high.0 * a + &low.0 * b, &high.1 * a + &low.1 * b);
                if row.0.sign() == Sign::Negative { (-row.0, -row.1) } else { row }
            }),
            None => {
                let (quotient, rest) = (&high.0).div_rem(&low.0);
                let next = (rest, high.1 - quotient * &low.1);
                [low, next]
            }
        };
        if rows[0].0 < rows[1].0 {
            rows.swap(0, 1);
        }
    }
}

/// Lehmer's method: the Euclidean steps that the leading bits decide. They end before any quotient large enough to
/// mark a fraction, and a wrong last one costs nothing, since every step can be undone.
fn leading_steps(high: &IBig, low: &IBig) -> Option<[(i64, i64); 2]> {
    let shift = high.bit_len().checked_sub(126)?;
    let leading = |n: &IBig| u128::try_from(n >> shift).ok();
    let (mut high, mut low, mut rows) = (leading(high)?, leading(low)?, [(1, 0), (0, 1)]);
    while low >> 72 > 0 {
        let quotient = (high / low) as i64;
        (high, low) = (low, high - quotient as u128 * low);
        rows = [rows[1], (rows[0].0 - quotient * rows[1].0, rows[0].1 - quotient * rows[1].1)];
    }
    (rows[0] != (1, 0)).then_some(rows)
}
