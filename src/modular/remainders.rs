//! Chinese remaindering.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::field::{Arithmetic, SmallPrime, reconstruct_fraction, small_residue};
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
